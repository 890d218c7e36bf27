# SPDX-License-Identifier: GPL-3.0-or-later
"""Judges what tests/vm/scenario left. build-aux/test-vm runs both."""

import json
import os
from collections import namedtuple
from pathlib import Path

import h5py
import numpy as np
import pytest

pytestmark = pytest.mark.skipif("ENTRAIN_VM_RESULTS" not in os.environ,
                                reason="build-aux/test-vm runs these")
RESULTS = Path(os.environ.get("ENTRAIN_VM_RESULTS", ""))

# A clock pattern is low + slope × (t mod period). Rounding on the wire moves t by up to `grain`.
Pattern = namedtuple("Pattern", "rate low slope period grain")
BELT_MM_PER_COUNT = 5 / 256 / 0.144
BELT = Pattern(40, 222 * BELT_MM_PER_COUNT - 4.095 / 0.144, 13 * BELT_MM_PER_COUNT, 1, 1 / 26)
FLOW = Pattern(40, -190, 2000, 0.19, 0.00003)
ECG = Pattern(1000, -1, 2, 1, 0.001)
ACC = Pattern(20, -5, 1, 10, 0.0006)
SOUND = Pattern(8000, -4, 8, 1, 0.001)
Stream = namedtuple("Stream", "data time gaps")
STREAMS = [
    # session, stream, pattern, dropped links
    ("air", "gas-mask.flow", FLOW, 2),
    ("air", "sensortile.acc", ACC, 2),
    ("air", "sensortile.gyro", Pattern(20, -500, 100, 10, 0.0006), 2),
    ("air", "custom.acc", Pattern(100, -16, 65535 / 2048, 1, 0.00002), 1),
    ("download", "gas-mask.flow", FLOW, 0),
    ("remembered", "bitalino.analog", ECG, 0),
    ("le", "bitalino.analog", ECG, 0),
    ("paired", "bitalino.analog", ECG, 0),
    ("classic", "bitalino.analog", ECG, 1),
    ("serial", "uart.belt", BELT, 0),
    ("serial", "usb.belt", BELT, 1),
]
each_stream = pytest.mark.parametrize("session, name, pattern, drops", STREAMS,
                                      ids=[f"{row[0]}-{row[1]}" for row in STREAMS])


def said(name):
    return (RESULTS / f"{name}.log").read_text(errors="replace")


def status(name):
    return int((RESULTS / f"{name}.status").read_text())


def read(session, name):
    with h5py.File(RESULTS / f"{session}.h5") as file:
        return Stream(*(file["streams"][name][part][:] for part in Stream._fields))


def address(adapter):
    return f"00:AA:01:{adapter:02X}:00:{adapter:02X}"


def wrapped(seconds, period):
    return (seconds + period / 2) % period - period / 2


def taken_at(stream, pattern):
    return (stream.data - pattern.low) / pattern.slope


def stretches(stream):
    """The rows between the gaps."""
    cuts = np.searchsorted(stream.time, stream.gaps.mean(axis=1))
    return np.split(np.arange(len(stream.time)), cuts)


def clock_errors(stream, pattern, origin):
    return wrapped(taken_at(stream, pattern) - stream.time[:, None] - origin, pattern.period)


def first_origin(stream, pattern):
    return taken_at(stream, pattern)[0, 0] - stream.time[0]


@pytest.mark.parametrize("name", ["air", "classic", "download", "le", "paired", "radios",
                                  "remembered", "scan", "serial", "sound", "wires"])
def test_program_ends_cleanly(name):
    assert status(name) == 0, said(name)
    assert "CRITICAL" not in said(name) and "WARNING" not in said(name)


@each_stream
def test_no_sample_is_missing_or_twice(session, name, pattern, drops):
    stream = read(session, name)
    assert len(stream.gaps) == drops
    for rows in stretches(stream):
        assert len(rows) > pattern.rate / 4
        taken = taken_at(stream, pattern)[rows]
        expected = taken[0, 0] + np.arange(len(rows))[:, None] / pattern.rate
        assert abs(wrapped(taken - expected, pattern.period)).max() <= 2 * pattern.grain + 1e-5


@each_stream
def test_times_stay_true_across_gaps(session, name, pattern, drops):
    stream = read(session, name)
    errors = clock_errors(stream, pattern, first_origin(stream, pattern))
    assert np.all(np.diff(stream.time) > 0)
    assert abs(errors).max() < 0.05 + 2 * pattern.grain


def test_devices_share_a_clock():
    # A pattern gives the origin only within its period, which the other periods do not divide.
    launched = float(said("air-uptime").split()[0])
    origin = first_origin(read("air", "sensortile.acc"), ACC)
    origin = launched + (origin - launched + 1) % ACC.period - 1
    for session, name, pattern, _ in STREAMS:
        if session == "air":
            assert abs(np.median(clock_errors(read(session, name), pattern, origin))) < 0.05, name


def test_strap_beats_twice_a_second():
    rate, intervals = read("air", "heart-rate.hr"), read("air", "heart-rate.rr")
    assert np.all(rate.data == 120) and np.allclose(intervals.data, 500, atol=1)
    assert len(rate.gaps) == len(intervals.gaps) == 1
    for stream, spacing in (rate, 1), (intervals, 0.5):
        for rows in stretches(stream):
            assert len(rows) >= 2
            assert np.diff(stream.time[rows]).mean() == pytest.approx(spacing, rel=0.2)


def test_microphone_loses_nothing():
    sound = read("sound", "sensortile.sound")
    assert len(sound.gaps) == 0 and len(sound.data) > SOUND.rate
    starts = taken_at(sound, SOUND)[:, 0] - np.arange(len(sound.data)) / SOUND.rate
    errors = wrapped(starts - starts[SOUND.rate // 10], SOUND.period)
    # ADPCM needs a few samples to follow each jump of the pattern.
    assert np.mean(abs(errors) < SOUND.grain) > 0.98


def test_download_is_whole():
    assert len(read("download", "gas-mask.flow").data) == 60 * FLOW.rate


def test_pairing_leaves_keys():
    assert "LongTermKey]" in said("bonds") and "[LinkKey]" in said("bonds")


def test_scan_finds_simulators_and_ports():
    found = json.loads(said("scan").splitlines()[-1])
    devices = {device["address"]: device for device in found["bluetooth"]}
    for adapter, name, module in [(1, "Gas mask", "gas-mask"), (3, "Heart strap", "heart-rate"),
                                  (5, "SensorTile", "sensortile"), (7, "Ankle sensor", "custom"),
                                  (9, "BITalino BLE", "bitalino")]:
        device = devices[address(adapter)]
        assert device["name"] == name and module in device["modules"]
        # btvirt reports 127, which stands for "not measured".
        assert device["signal_dbm"] is None

    ports = {port["path"]: port["name"] for port in found["serial"]}
    assert "/dev/ttyS1" in ports and "QEMU USB SERIAL" in ports["/dev/ttyUSB0"]
    assert found["warnings"] == []


@pytest.mark.parametrize("name, cause, remedy", [
    ("absent", "service is not running", "systemctl start bluetooth"),
    ("absent", "has no Bluetooth adapter", "Plug one in"),
    ("absent", "Bluetooth is switched off", "bluetoothctl power on"),
    ("absent", "C2:00:00:00:00:01 is out of range", "bring it closer"),
    ("air", f"link to {address(1)} has dropped", "Bring the device closer"),
    ("air", "sensortile: Bluetooth is switched off", "Switch it on"),
    ("remembered", f"{address(9)} is out of range", "bring it closer"),
    ("wrong-pin", "refused to pair", "Set “pin”"),
    ("forbidden", "no permission to open /dev/ttyS1", "usermod -aG dialout ada"),
    ("serial", "/dev/ttyUSB0 has gone", "Plug its cable in again"),
])
def test_message_says_what_to_do(name, cause, remedy):
    assert any(cause in line and remedy in line for line in said(name).splitlines()), said(name)


@pytest.mark.parametrize("name", ["air", "download", "sound"])
def test_device_in_range_is_reached_at_once(name):
    """The last two start while BlueZ is still ending the links of the first."""
    assert "out of range" not in said(name)


@pytest.mark.parametrize("name", ["absent", "forbidden", "wrong-pin"])
def test_failure_leaves_no_session(name):
    assert status(name) == 1 and not (RESULTS / f"{name}.h5").exists()
