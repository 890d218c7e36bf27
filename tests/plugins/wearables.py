# SPDX-License-Identifier: GPL-3.0-or-later
"""Records mock and simulated Bluetooth LE devices of one module together."""

import random

import h5py

from mock_bluez import Bluez
from rig import Session
from test_simulators import simulate


def spec(module, name, address, settings):
    return f"{module}:name={name},address={address},{settings}".rstrip(",")


def record_all(cli, folder, module, mocks, simulators, options=(), common=""):
    """`mocks` have `settings` for the driver, and `simulators` are pairs of their own and those."""
    path = folder / "run.h5"
    addresses = {name: "C2:" + random.SystemRandom().randbytes(5).hex(":").upper()
                 for name in simulators}
    drivers = [(name, mock.address, common + mock.settings) for name, mock in mocks.items()]
    drivers += [(name, addresses[name], common + pair[1]) for name, pair in simulators.items()]
    devices = [word for driver in drivers for word in ("--device", spec(module, *driver))]
    played = [spec(module, name, addresses[name], pair[0]) for name, pair in simulators.items()]

    with Bluez(mocks.values()) as bluez, simulate(cli, played):
        done = cli.run("record", "-o", path, *options, *devices, env=bluez.env)
    session = Session(path, done.stderr)
    with h5py.File(path) as file:
        session.attrs = dict(file.attrs)
        session.facts = {name: dict(group.attrs) for name, group in file["devices"].items()}
        session.warnings = list(file["warnings"].asstr())
    return session
