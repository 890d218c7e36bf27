<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/entrain/Entrain">
    <file>setups/coupling.json</file>
  </gresource>
</gresources>
