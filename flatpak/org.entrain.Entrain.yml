# SPDX-License-Identifier: GPL-3.0-or-later
# build-aux/flatpak builds this, and docs/installing.md says what has been run.
id: org.entrain.Entrain
runtime: org.gnome.Platform
runtime-version: '50'
sdk: org.gnome.Sdk
command: entrain
# A lab's operators may not share the language of whoever installed it.
separate-locales: false

finish-args:
  # The window.
  - --socket=wayland
  - --socket=fallback-x11
  # X11 passes pictures through shared memory.
  - --share=ipc
  # Serial ports, which nothing narrower covers. It includes the graphics processor.
  - --device=all
  # Devices on the network, which Entrain calls or listens for.
  - --share=network
  # Bluetooth devices. BlueZ hands over the sockets, so --allow=bluetooth is not needed.
  - --system-talk-name=org.bluez
  # The tones of alarms and of the fatigue protocol.
  - --socket=pulseaudio
  # Sessions, with their journals and analysis files. All else is picked through the portal.
  - --filesystem=xdg-documents/Entrain:create

build-options:
  libdir: /app/lib
  strip: true

cleanup:
  - '*.a'
  - '*.la'

modules:
  - modules/hdf5.yml
  - modules/libdeflate.yml
  - modules/libserialport.yml
  - modules/edflib.yml
  - modules/qhull.yml
  - name: entrain
    buildsystem: meson
    config-opts:
      - -Dtests=false
      - -Ddebug=false
    build-options:
      env:
        # Lets ccache keep what is compiled with precompiled headers.
        CCACHE_SLOPPINESS: pch_defines,time_macros,include_file_mtime,include_file_ctime
    sources:
      - type: dir
        path: ..
        skip: [.git, _build, _build-flatpak, _build-fuzz, _build-sanitized, _build-threads]
