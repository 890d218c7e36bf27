# SPDX-License-Identifier: GPL-3.0-or-later
"""The custom driver against devices that are written with struct and zlib, and its simulator."""

import binascii
import contextlib
import functools
import itertools
import json
import operator
import os
import pty
import select
import struct
import time
import tty
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest

from mock_bluez import Bluez, Device
from rig import Mock, Session, complaint, listen, send_in_pieces, sleep_until

EXAMPLES = Path(__file__).resolve().parents[2] / "data" / "devices"
NORDIC = "6e40000{}-b5a3-f393-e0a9-e50e24dcca9e".format
SETUP = {"format": "entrain-setup", "format_version": 1}
LOST = [20, 21, 22]
TORN = 40


def paced(rate, frame):
    """Frames on time, less the lost ones, and one with stray bytes in it."""
    start = time.monotonic()
    for n in itertools.count():
        sleep_until(start + n / rate)
        data = frame(n)
        if n not in LOST:
            yield data[:4] + b"\xfe\x81\x00" + data[4:] if n == TORN else data


def numbers(count, per_frame=1):
    every = np.arange(count + 4 * per_frame)
    return every[~np.isin(every // per_frame, LOST + [TORN])]


class Board(Mock):
    """The serial example. It is still booting when the first “g” comes."""

    def __init__(self):
        super().__init__()
        self.near, self.far = pty.openpty()
        tty.setraw(self.far)
        self.heard = b""

    def spec(self, name):
        return (f"custom:name={name},description={EXAMPLES}/serial-board.ini,"
                f"path={os.ttyname(self.far)}")

    def listen(self, timeout):
        if select.select([self.near], [], [], timeout)[0]:
            self.heard += os.read(self.near, 100)

    def play(self):
        while self.heard != b"gg" and not self.done.is_set():
            self.listen(0.05)
        os.write(self.near, b"# breathing board 1.0\r\n")
        for line in paced(50, lambda n: b"%d,%d,%.2f\r\n" % (n, 4 * n, -n / 4)):
            self.listen(0)
            if self.done.is_set():
                return
            os.write(self.near, line)


class Sensor(Device):
    """The Bluetooth example. Its packets run on from one notification to the next."""

    characteristics = {NORDIC(2): "write", NORDIC(3): "notify"}

    @staticmethod
    def packet(n):
        body = struct.pack("<B6hB", (n + 240) % 256, 2 * n, -2 * n, 7, 2 * n + 1, -2 * n - 1, 7, 99)
        return b"\xa5\x5a" + body + struct.pack("<H", binascii.crc_hqx(body, 0xFFFF))

    def play(self, link):
        link.receive(60)
        for data in paced(50, self.packet):
            if not link.sleep(0):
                return
            link.notify(NORDIC(3), data[:5])
            link.notify(NORDIC(3), data[5:])


class Networked(Mock):
    module = "custom"
    text = None

    def describe(self, path):
        path.write_bytes(self.text.replace("\n", "\r\n").encode("utf-16"))
        self.settings = f"description={path}"
        return self


class Server(Networked):
    text = """[device]
transport = tcp-connect
start = 02 "RUN" 0D
[packets]
sync = 7E
header = skip 1, counter u16
sample = p f32, q i24
checksum = crc32
checksum-order = little
byte-order = big
[channel p, q]
unit = µV
offset = 0.5
"""

    @staticmethod
    def packet(n):
        data = struct.pack(">BBHf", 0x7E, 1, n, n / 8) + (-1000 * n).to_bytes(3, "big", signed=True)
        return data + struct.pack("<I", zlib.crc32(data))

    def play(self):
        link = self.keep(self.keep(listen(self.port)).accept()[0])
        self.heard = link.recv(100)
        for data in paced(80, self.packet):
            send_in_pieces(link, data, self.dice)


class Caller(Networked):
    """It restarts after 100 sentences, without hanging up."""

    text = """[device]
transport = tcp-listen
rate = 100
[lines]
prefix = $PX
columns = counter, skip, n, unknown
checksum = nmea
[channel n, unknown]
"""

    @staticmethod
    def sentence(n):
        body = b"PX,%d,ok,%d,nan" % (5000 + n if n < 100 else n - 100, n)
        return b"$%s*%02X\r\n$BAT,80\r\n" % (body, functools.reduce(operator.xor, body))

    def play(self):
        link = self.call()
        for data in paced(100, self.sentence):
            send_in_pieces(link, data, self.dice)


@pytest.fixture(scope="module")
def lab(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    mocks = {"board": Board(), "server": Server().describe(folder / "server.ini"),
             "caller": Caller().describe(folder / "caller.ini")}
    sensor = Sensor()
    specs = [mock.spec(name) for name, mock in mocks.items()]
    specs.append(f"custom:name=sensor,description={EXAMPLES}/ble-sensor.ini,"
                 f"address={sensor.address}")
    with contextlib.ExitStack() as stack:
        bluez = stack.enter_context(Bluez([sensor]))
        for mock in mocks.values():
            stack.enter_context(mock)
        done = cli.run("record", "-o", folder / "run.h5", "--duration", 2,
                       *(f"--device={spec}" for spec in specs), env=bluez.env)
    mocks["board"].listen(0)
    session = Session(folder / "run.h5", done.stderr)
    session.mocks, session.path = {**mocks, "sensor": sensor}, folder / "run.h5"
    return session


@pytest.mark.parametrize("name, rate, per_frame, values", [
    ("board.breathing", 50, 1, lambda n: [4 * n * 0.05 - 10, -n / 4]),
    ("sensor.acc", 100, 2, lambda n: [n / 2048, -n / 2048, 0 * n + 7 / 2048]),
    ("server.signals", 80, 1, lambda n: [n / 8 + 0.5, -1000 * n + 0.5]),
    ("caller.signals", 100, 1, lambda n: [n, n * np.nan]),
])
def test_every_sample_at_its_time(lab, name, rate, per_frame, values):
    stream = lab[name]
    n = numbers(len(stream.data), per_frame)
    assert len(n) > 60
    np.testing.assert_allclose(stream.data, np.transpose(values(n)), atol=1e-5)
    early = slice(45 * per_frame)
    assert np.diff(stream.time[early]) == pytest.approx(np.diff(n[early]) / rate, rel=0.1)
    assert len(stream.gaps) >= 2
    assert "does not fit" in lab.said(name.split(".")[0])


def test_start_and_stop(lab):
    assert lab.mocks["board"].heard == b"ggs"
    assert [data for _, data, _ in lab.mocks["sensor"].written] == [b"\1", b"\0"]
    assert lab.mocks["server"].heard == b"\2RUN\r"


def test_a_counter_that_restarts_is_no_loss(lab):
    stream = lab["caller.signals"]
    after = np.flatnonzero(stream.data[:, 0] == 100)[0]
    assert 0 < stream.time[after] - stream.time[after - 1] < 1


def test_the_session_keeps_the_description(lab):
    with h5py.File(lab.path) as file:
        assert file["devices/server"].attrs["description_text"] == Server.text
    assert list(lab["server.signals"].attrs["channel_units"]) == ["µV", "µV"]
    assert list(lab["board.breathing"].attrs["channel_kinds"]) == ["belt", "flow"]


class Stranger(Caller):
    @staticmethod
    def sentence(n):
        return b"T=21.5\n"


def test_a_misfit_is_quoted(cli, tmp_path):
    said = complaint(cli, tmp_path, Stranger().describe(tmp_path / "my.ini"), "nothing from")
    assert "“T=21.5”. It does not start with the prefix “$PX”." in said


def test_a_faulty_description_ends_the_command(cli, tmp_path):
    path = tmp_path / "my.ini"
    for command in (["simulate"], ["record", "-o", tmp_path / "run.h5", "--device"]):
        assert "There is no file" in cli.run(*command, f"custom:description={tmp_path}",
                                             status=1).stderr
        path.write_text("[device]\n\ntrasnport = serial\n")
        said = cli.run(*command, f"custom:description={path}", status=1).stderr
        assert f"{path}, line 3: " in said and "Did you mean “transport”?" in said


CLOCKS = {
    "serial": "transport = serial\nbaud = 9600\nstart = 01\n[lines]\ncolumns = counter, t",
    "listen": "transport = tcp-listen\n[lines]\nprefix = T\ncolumns = t, counter\nchecksum = crc8",
    "connect": "transport = tcp-connect\n[packets]\nsample = counter u8, t f32be",
    "classic": "transport = classic\n[packets]\nsync = FF FE\nsample = counter u8, t f32le",
    "tio": "transport = ble\nservice = terminal-io\nstart = 01\n[lines]\ncolumns = counter, t",
    "named": "transport = ble\nnotify = FFE1\nwrite = ffe1\nstart = 01\n"
             "[packets]\nheader = counter u8\nsample = t f64le\nsamples = 4",
}


@pytest.fixture(scope="module")
def simulated(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    devices = {name: {"description": f"example:{name}"} for name in ("serial-board", "ble-sensor")}
    for name, text in CLOCKS.items():
        (folder / f"{name}.ini").write_text(f"[device]\nrate = 200\n{text}\n[channel t]")
        devices[name] = {"description": f"{name}.ini", "pattern": "clock", "loss": 5,
                         "disconnect-at": 1.2}
    (folder / "setup.json").write_text(json.dumps({**SETUP, "devices": [
        {"module": "custom", "name": name, "simulated": True, "settings": settings}
        for name, settings in devices.items()]}))
    done = cli.run("record", "-o", folder / "run.h5", "--duration", 3.5, "--setup",
                   folder / "setup.json")
    session = Session(folder / "run.h5", done.stderr)
    session.log = cli.run("info", folder / "run.h5").stdout
    return session


@pytest.mark.parametrize("name", CLOCKS)
def test_simulated_loss_and_a_dropped_link_keep_times_true(simulated, name):
    stream = simulated[f"{name}.signals"]
    offset = stream.data[:, 0] - stream.time
    error = (offset - offset[0] + 0.5) % 1 - 0.5
    assert len(stream.data) > 300 and len(stream.gaps) > 2
    assert f"{name}: Connected again." in simulated.log
    assert np.max(np.abs(error)) < 0.1
    assert "does not fit" not in simulated.said(name)


def test_the_examples_show_the_subject(simulated):
    board, sensor = simulated["serial-board.breathing"], simulated["ble-sensor.acc"]
    chest, flow = board.data.T
    assert np.ptp(chest) == pytest.approx(12, rel=0.1) and np.max(flow) > 100
    assert np.corrcoef(np.gradient(chest), flow)[0, 1] > 0.9
    assert sensor.names == ["acc_x", "acc_y", "acc_z"] and 4 < np.max(sensor.data[:, 0]) < 8
