#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# What a script in the guest needs. It runs in /tmp, whose logs and sessions go to the host at
# the end.

export ENTRAIN_PLUGIN_PATH=/build/plugins GIO_USE_VFS=local
cli=/build/entrain-cli
PATIENCE_S=60

step() {
  IFS=. read -r uptime _ < /proc/uptime
  echo "[$((uptime - ${first_step:=$uptime})) s] $*"
}

# Repeats a command until it succeeds. It gives up on the whole script if that takes too long.
await() {
  tries=$((PATIENCE_S * 5))
  until "$@" > /dev/null 2>&1; do
    if [ $((tries -= 1)) = 0 ]; then
      step "Gave up waiting for: $*"
      exit 1
    fi
    sleep 0.2
  done
}

# await_words NAME WORDS [TIMES]
await_words() {
  await has_said "$@"
}

has_said() {
  [ "$(grep -c -- "$2" "$1.log")" -ge "${3:-1}" ]
}

# await_return NAME DEVICE WORDS [TIMES]: until the device is live after it has said that.
await_return() {
  await has_returned "$@"
}

has_returned() {
  awk -v device="$2:" -v words="$3" -v times="${4:-1}" '
    $1 == device && index($0, words) { n++ }
    $0 == device " live" && n >= times { back = 1 }
    END { exit !back }' "$1.log"
}

# start NAME COMMAND…: runs it in the background, with NAME.log for what it prints.
start() {
  name=$1
  shift
  : > "$name.log"
  "$@" >> "$name.log" 2>&1 &
  echo $! > "$name.pid"
}

has_ended() {
  ! grep -q '^State:.[^Z]' "/proc/$1/status"
}

# Waits for the end of what was started, and leaves its exit status in NAME.status.
finish() {
  for name; do
    await has_ended "$(cat "$name.pid")"
    status=0
    wait "$(cat "$name.pid")" || status=$?
    echo "$status" > "$name.status"
  done
}

stop() {
  for name; do
    kill "$(cat "$name.pid")" || true
  done
  finish "$@"
}

# simulate NAME SPEC…
simulate() {
  name=$1
  shift
  start "$name" "$cli" simulate "$@"
  await_words "$name" Simulating
}

# record NAME OPTION…: records NAME.h5 in the background.
record() {
  name=$1
  shift
  start "$name" "$cli" record -o "$name.h5" "$@"
}

# The user is in no group. She may read any file, since the build folder may be private.
record_as_user() {
  name=$1
  shift
  start "$name" env HOME=/tmp/ada /usr/bin/setpriv --reuid ada --regid ada --clear-groups \
    --inh-caps +dac_read_search --ambient-caps +dac_read_search "$cli" record -o "$name.h5" "$@"
}

scan() {
  start scan "$cli" scan --json "$@"
}

# The clock races while the guest waits for a file of the host, so those are read beforehand.
warm_up() {
  dbus-send --help 2> /dev/null || true
  bluetoothd --version > /dev/null
  bluetoothctl --version > /dev/null
  dbus-daemon --version > /dev/null
  /usr/bin/setpriv --version > /dev/null
  "$cli" modules > /dev/null
  LD_TRACE_LOADED_OBJECTS=1 "$cli" |
    awk '$1 ~ /^lib([cmz]\.|glib|gobject|gio|hdf5|json|serialport)/ { print $3 }' |
    xargs cat "$cli" /build/plugins/*.so > /dev/null
}

start_bus() {
  start dbus dbus-daemon --config-file /etc/system-bus.conf
  await test -S /run/dbus/system_bus_socket
}

bluez() {
  dbus-send --system --print-reply --dest=org.bluez "$@"
}

start_bluez() {
  start bluetoothd bluetoothd --nodetach
  await bluez / org.freedesktop.DBus.ObjectManager.GetManagedObjects
}

# power NUMBER true|false
power() {
  bluez "/org/bluez/hci$1" org.freedesktop.DBus.Properties.Set string:org.bluez.Adapter1 \
    string:Powered "variant:boolean:$2" > /dev/null
}

# Plugs in this many dual-mode adapters, hci0 and on. They are switched off.
plug_adapters() {
  start btvirt btvirt "-l$1"
  for number in $(seq 0 $(($1 - 1))); do
    await power "$number" false
  done
}

# manage NUMBER COMMAND…: btmgmt ends with its input, so it gets one that stays open.
manage() {
  btmgmt --index "$@" <> /dev/ptmx >> btmgmt.log
}

# Most sensors have no classic radio. The adapters must be off.
make_le_only() {
  for number; do
    manage "$number" bredr off
  done
}

# Makes an adapter pair by PIN. The kernel does not tell the controller, so this does.
make_legacy() {
  manage "$1" ssp off
  hcitool -i "hci$1" cmd 0x03 0x0056 0 > /dev/null
}

# Ends an adapter's LE link behind BlueZ's back.
cut_link() {
  hcitool -i "hci$1" ledc "$(hcitool -i "hci$1" con | sed -n 's/.* handle \([0-9]*\).*/\1/p')"
}

# bluetoothctl answers for the device's side of a pairing.
start_device_agent() {
  [ -p answers ] || mkfifo answers
  start agent sh -c 'exec bluetoothctl --agent KeyboardOnly <> answers'
  await_words agent "Agent registered"
}

# answer QUESTION TIME ANSWER
answer() {
  await_words agent "$1" "$2"
  echo "$3" > answers
}

address_of() {
  printf '00:AA:01:%02X:00:%02X' "$1" "$1"
}

# The empty line ends whatever the port echoed of the monitor's greeting.
tell_qemu() {
  if [ ! -e monitor.pid ]; then
    stty -F /dev/ttyS3 raw -echo
    start monitor cat /dev/ttyS3
  fi
  printf '\n%s\n' "$*" > /dev/ttyS3
}

# An FTDI adapter, whose other end is /dev/ttyS4.
plug_cable() {
  tell_qemu device_add usb-serial,id=cable,chardev=usb-a
  await test -e /dev/ttyUSB0
}

pull_cable() {
  tell_qemu device_del cable
  await test ! -e /dev/ttyUSB0
}
