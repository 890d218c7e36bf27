<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/entrain/Entrain">
    <file>setups/coupling.json</file>
    <file>setups/fatigue.json</file>
    <file>setups/metabolic.json</file>
  </gresource>
</gresources>
