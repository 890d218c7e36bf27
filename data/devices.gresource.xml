<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/entrain/Entrain">
    <file>devices/ble-sensor.ini</file>
    <file>devices/serial-board.ini</file>
  </gresource>
</gresources>
