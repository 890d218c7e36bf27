<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-3.0-or-later -->
<gresources>
  <gresource prefix="/org/entrain/Entrain">
    <file>activity.ui</file>
    <file>alarm.ui</file>
    <file>band.frag</file>
    <file>band.vert</file>
    <file>belt-board.ui</file>
    <file>belt-tile.ui</file>
    <file>calibration-dialog.ui</file>
    <file>chart-window.ui</file>
    <file>command-dialog.ui</file>
    <file>device-dialog.ui</file>
    <file>device-row.ui</file>
    <file>edit-list.ui</file>
    <file>export-dialog.ui</file>
    <file>fatigue-panel.ui</file>
    <file>form-dialog.ui</file>
    <file>found-row.ui</file>
    <file>help-window.ui</file>
    <file>import-dialog.ui</file>
    <file alias="icons/scalable/apps/org.entrain.Entrain.svg">../data/desktop/org.entrain.Entrain.svg</file>
    <file alias="icons/scalable/actions/ent-signal-symbolic.svg">icons/ent-signal-symbolic.svg</file>
    <file>offsets-dialog.ui</file>
    <file>muscle-tile.ui</file>
    <file>place-picker.ui</file>
    <file>preferences-window.ui</file>
    <file>protocol-bar.ui</file>
    <file>record-controls.ui</file>
    <file>record-view.ui</file>
    <file>recovery-row.ui</file>
    <file>result-card.ui</file>
    <file>result-page.ui</file>
    <file>result-table.ui</file>
    <file>result-tabs.ui</file>
    <file>review-view.ui</file>
    <file>rig-panel.ui</file>
    <file>sessions-view.ui</file>
    <file>shortcuts.ui</file>
    <file>signal-choices.ui</file>
    <file>signals.ui</file>
    <file>span-row.ui</file>
    <file>study-pane.ui</file>
    <file>style.css</file>
    <file>summary.ui</file>
    <file>tuner.ui</file>
    <file>tuning-bar.ui</file>
    <file>verdict.ui</file>
    <file>welcome.ui</file>
    <file>window.ui</file>
    <file>workbench.ui</file>
  </gresource>
</gresources>
