<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-3.0-or-later -->
<schemalist gettext-domain="entrain">
  <schema id="org.entrain.Entrain" path="/org/entrain/Entrain/">
    <key name="window-width" type="i">
      <range min="0" max="32767"/>
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="0" max="32767"/>
      <default>720</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="color-scheme" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Colour scheme</summary>
    </key>
    <key name="sessions-folder" type="s">
      <default>''</default>
      <summary>Sessions folder</summary>
      <description>The URI of the folder for new sessions. If empty, it is “Entrain” in the documents folder.</description>
    </key>
    <key name="export-folder" type="s">
      <default>''</default>
      <summary>Export folder</summary>
      <description>The URI of the folder that is proposed for exports. If empty, it is the recording’s own.</description>
    </key>
  </schema>
</schemalist>
