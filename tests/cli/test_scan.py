# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding devices with `scan`, and reaching simulators where `simulate` says that they are."""

import contextlib
import shlex
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

MOCK = Path(__file__).resolve().parent.parent / "plugins" / "mock_bluez.py"


@contextlib.contextmanager
def bluez(*arguments):
    pytest.importorskip("gi")
    with subprocess.Popen([sys.executable, MOCK, *arguments], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as mock:
        yield {"DBUS_SYSTEM_BUS_ADDRESS": mock.stdout.readline().strip()}


def test_devices_come_strongest_first_with_their_modules(cli):
    with bluez() as env:
        result = cli.json("scan", "--duration", 0.1, env=env)
        text = cli.run("scan", "--duration", 0.1, env=env).stdout
    assert [(found["name"], found["signal_dbm"], found["modules"])
            for found in result["bluetooth"]] == [
        ("Polar H10 5E3A", -52, ["heart-rate"]), ("Mask 2", -67, ["gas-mask", "custom"]),
        ("BITalino-41-7C", -74, ["bitalino"]), ("<b>Headphones</b>", -88, [])]
    assert result["warnings"] == []
    assert f"{result['bluetooth'][0]['address']}   -52 dBm  Polar H10 5E3A  → heart-rate" in text


@pytest.mark.parametrize("trouble, reason", [("off", "switched off"), ("no-adapter", "adapter")])
def test_without_bluetooth_it_lists_ports_and_says_why(cli, trouble, reason):
    with bluez(trouble) as env:
        result = cli.json("scan", env=env)
        done = cli.run("scan", env=env)
    assert result["bluetooth"] is None and reason in result["warnings"][0]
    assert all(port["path"] in done.stdout for port in result["serial"])
    assert "Serial ports:" in done.stdout and reason in done.stderr


def test_simulate_prints_the_options_that_reach_it(cli, tmp_path):
    specs = ["belt:name=chest", f"belt:path={tmp_path}/a port", "heart-rate"]
    with subprocess.Popen([cli.path, "simulate", *specs], stdout=subprocess.PIPE,
                          text=True) as simulator:
        try:
            options = [word for _ in specs for word in shlex.split(simulator.stdout.readline())]
            cli.run("record", "-o", tmp_path / "a.h5", "--duration", 0.2, *options,
                    env={"DBUS_SYSTEM_BUS_ADDRESS": "disabled:"})
        finally:
            simulator.terminate()
    with h5py.File(tmp_path / "a.h5") as session:
        assert {"chest.belt", "belt.belt", "heart-rate.hr"} <= set(session["streams"])


def test_demo_simulates_a_preset(cli, tmp_path):
    cli.run("record", "-o", tmp_path / "a.h5", "--demo", "--setup", "fatigue", "--duration", 0.2)
    info = cli.json("info", tmp_path / "a.h5")
    assert info["simulated"] and "bitalino" in info["devices"]
    assert "no preset" in cli.run("record", "-o", tmp_path / "b.h5", "--demo", "--setup", "x.json",
                                  status=2).stderr
