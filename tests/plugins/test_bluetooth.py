# SPDX-License-Identifier: GPL-3.0-or-later
"""The Bluetooth transports against a mock BlueZ, through a custom device that counts."""

import itertools
import os
import subprocess
import threading

import numpy as np
import pytest
from mock_bluez import Bluez, Device
from rig import Session

NORDIC = [f"6e40000{n}-b5a3-f393-e0a9-e50e24dcca9e" for n in (2, 3)]
DATA_RX, DATA_TX, CREDITS_RX, CREDITS_TX = (
    f"0000000{n}-0000-1000-8000-008025000000" for n in (1, 2, 3, 4))
START = b"a start command that needs three packets of twenty"
DESCRIPTION = """[device]
transport = {transport}
start = "{start}"
rate = 100
stream = count
[packets]
sync = A5
sample = count u16
byte-order = little
[channel count]
"""


def packet(count):
    return b"\xa5" + count.to_bytes(2, "little")


class Nordic(Device):
    receives, sends = NORDIC
    characteristics = {receives: "write-without-response", sends: "notify"}
    transport = "ble\nservice = nordic-uart"
    settings = ""
    lengths = ()  # in packets, of the connections that drop

    def __init__(self, **behaviour):
        super().__init__(**behaviour)
        self.counts = itertools.count()

    def await_start(self, link):
        heard = b""
        while heard != START and link.sleep(0):
            heard += write[1] if (write := link.receive(0.02)) else b""

    def play(self, link):
        self.await_start(link)
        for _ in range((*self.lengths, 10**6)[min(self.n_connections - 1, len(self.lengths))]):
            if not link.sleep(0.01):
                break
            link.notify(self.sends, packet(next(self.counts)))


class Microbit(Nordic):
    sends, receives = NORDIC
    characteristics = {receives: "write", sends: "indicate"}


class Terminal(Nordic):
    """Checks the order of the handshake, and grants one credit at a time."""

    characteristics = {DATA_RX: "write-without-response", DATA_TX: "notify", CREDITS_RX: "write",
                       CREDITS_TX: "indicate"}
    transport = "ble\nservice = terminal-io"

    def play(self, link):
        uuid, grant = link.receive(30)
        assert uuid == CREDITS_RX and link.subscribed == [CREDITS_TX, DATA_TX]
        credits, heard = grant[0], b""
        while heard != START:
            assert link.receive(0.05) is None, "it wrote with no credit"
            link.notify(CREDITS_TX, b"\x01")
            heard += link.receive(30)[1]
        while link.sleep(0.002):
            if (write := link.receive()) and write[0] == CREDITS_RX:
                credits += write[1][0]
            assert credits <= 255
            if credits > 0:
                credits -= 1
                link.notify(DATA_TX, packet(next(self.counts)))


class Classic(Nordic):
    services = ["1101"]
    characteristics = {}
    transport = "classic"

    def play_classic(self, stream):
        assert stream.recv(100) == START
        while not threading.Event().wait(0.01):
            stream.sendall(packet(next(self.counts)))


class Recorder:
    """Records until it has said what is waited for."""

    def __init__(self, cli, folder, bluez, devices):
        self.path, self.said = folder / "run.h5", "\n"
        command = [cli.path, "record", "-o", self.path]
        for name, device in devices.items():
            (folder / f"{name}.ini").write_text(
                DESCRIPTION.format(transport=device.transport, start=START.decode()))
            command += ["--device", f"custom:name={name},description={folder / name}.ini,"
                                    f"address={device.address},{device.settings}"]
        self.program = subprocess.Popen(command, stderr=subprocess.PIPE, text=True,
                                        env={**os.environ, **bluez.env})
        self.watchdog = threading.Timer(120, self.program.kill)
        self.watchdog.start()

    def wait_for(self, words, times=1):
        while self.said.count(words) < times:
            line = self.program.stderr.readline()
            assert line, f"it never said {words!r}:\n{self.said}"
            self.said += line

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.program.terminate()
        self.said += self.program.communicate()[1]
        self.watchdog.cancel()
        assert not any(word in self.said for word in ("Sanitizer", "CRITICAL")), self.said


WORKING = {
    "nordic": Nordic(),
    "microbit": Microbit(busy=3),
    "terminal": Terminal(),
    "wide": Nordic(mtu=185, known=True),
    "shy": Nordic(refusals=[("Failed", "le-connection-abort-by-local"), ("InProgress", "")]),
    "dropping": Nordic(lengths=(60, 60)),
    "bonded": Nordic(pin="4711", settings="pin=4711"),
    "classic": Classic(pin="1234", settings="pin=1234"),
    "classic2": Classic(),
}
FAILING = {
    "absent": (Nordic(in_range=False), "out of range or switched off. Switch it on"),
    "far": (Nordic(in_range=False, known=True), "out of range or switched off. Switch it on"),
    "far-classic": (Classic(in_range=False, known=True), "out of range or switched off"),
    "unpaired": (Nordic(pin="4711"), "must be paired first. Switch “pair” on"),
    "wrong-pin": (Nordic(pin="4711", settings="pin=1"), "refused to pair. Set “pin”"),
    "no-pin": (Nordic(pin="4711", settings="pair=true"), "refused to pair. Set “pin”"),
    "other-kind": (Nordic(characteristics={"2a37": "notify"}), "another kind of device"),
    "no-profile": (Classic(services=[]), "no classic serial profile"),
}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    devices = WORKING | {name: device for name, (device, _) in FAILING.items()}
    with Bluez(devices.values()) as bluez:
        with Recorder(cli, tmp_path_factory.mktemp("bluetooth"), bluez, devices) as recorder:
            for name in WORKING:
                recorder.wait_for(f"\n{name}: live")
            for name, (device, _) in FAILING.items():
                recorder.wait_for(f"\n{name}: {device.address}")
            while WORKING["dropping"].n_connections < 3:
                threading.Event().wait(0.05)
            threading.Event().wait(1)
    return Session(recorder.path, recorder.said)


@pytest.mark.parametrize("name", WORKING)
def test_every_packet_arrives_once(session, name):
    counts = session[f"{name}.count"].data[:, 0]
    assert len(counts) > 100
    assert np.array_equal(counts, np.arange(len(counts)))


def test_credits_are_topped_up(session):
    assert len(session["terminal.count"].data) > 2 * 255


def test_a_link_that_drops_twice_leaves_two_gaps(session):
    stream = session["dropping.count"]
    assert np.allclose(stream.gaps[:, 1], stream.time[[60, 120]])
    assert "has dropped. Bring the device closer" in session.said("dropping")


def test_writes_fit_the_packet_size_and_the_characteristic(session):
    def writes(name):
        return [(len(data), kind) for _, data, kind in WORKING[name].written]

    assert writes("nordic") == [(20, "command"), (20, "command"), (10, "command")]
    assert writes("microbit") == [(20, "request"), (20, "request"), (10, "request")]
    assert writes("wide") == [(50, "command")]


@pytest.mark.parametrize("name", FAILING)
def test_a_failure_says_what_to_do(session, name):
    assert FAILING[name][1] in session.said(name)


def test_the_pin_stays_out_of_the_session(session):
    assert "pair" in session.devices["bonded"] and "pin" not in session.devices["bonded"]


@pytest.mark.parametrize("state, words", [
    ({"running": False}, "service is not running. Plug in a Bluetooth adapter"),
    ({"adapter": False}, "no Bluetooth adapter. Plug one in"),
    ({"powered": False}, "Bluetooth is switched off. Switch it on"),
])
def test_no_bluetooth(cli, tmp_path, state, words):
    device = Nordic()
    with Bluez([device], **state) as bluez:
        with Recorder(cli, tmp_path, bluez, {"one": device}) as recorder:
            recorder.wait_for(words)
    assert recorder.program.returncode == 1


def test_it_outlasts_bluetooth_going_off_and_a_restart_of_the_service(cli, tmp_path):
    device = Nordic()
    with Bluez([device]) as bluez, Recorder(cli, tmp_path, bluez, {"one": device}) as recorder:
        recorder.wait_for("one: live")
        bluez.power(False)
        recorder.wait_for("Bluetooth is switched off")
        bluez.power(True)
        recorder.wait_for("one: live", 2)
        bluez.restart()
        recorder.wait_for("one: live", 3)
    stream = Session(recorder.path, recorder.said)["one.count"]
    assert len(stream.gaps) == 2
    assert np.all(np.diff(stream.data[:, 0]) > 0)
