<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/entrain/Entrain">
    <file>setups/belt.json</file>
    <file>setups/chest-wall.json</file>
    <file>setups/coupling.json</file>
    <file>setups/custom.json</file>
    <file>setups/fatigue.json</file>
    <file>setups/metabolic.json</file>
  </gresource>
</gresources>
