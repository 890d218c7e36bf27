# SPDX-License-Identifier: GPL-3.0-or-later
"""The BITalino driver against boards that are written from the protocol's description."""

import contextlib
import os
import pty
import random
import select
import struct
import subprocess
import threading
import time
import tty

import h5py
import numpy as np
import pytest

from mock_bluez import Bluez, Device
from rig import Session
from test_simulators import simulate

COMMANDS = "4051eb11-bf0a-4c74-8730-a48f4193fcea"
FRAMES = "40fdba6b-672e-47c4-808a-e529adff3633"
STATE = bytes.fromhex("00 02 2C 01 BC 02 71 02 64 00 FF 03 58 02 1E 64 CC")


def code(n, place):
    """The first two channels spell the frame's number."""
    return [n % 1024, n // 1024, n * 37 % 1024, n * 101 % 1024, n % 64, n * 5 % 64][place]


def frame(n, n_channels):
    bits = n % 16 << 60 | n // 7 % 16 << 52
    for place, shift in enumerate([42, 32, 22, 12, 6, 0][:n_channels]):
        bits |= code(n, place) << shift
    data = bytearray(struct.pack("<Q", bits)[-[3, 4, 6, 7, 8, 8][n_channels - 1]:])
    remainder = int.from_bytes(data, "big")
    while remainder > 15:
        remainder ^= 0b10011 << remainder.bit_length() - 5
    data[-1] |= remainder
    return bytes(data)


class Board:
    version = b"BITalino_v5.2\n"
    version_delay = 0
    state = STATE
    streaming = False  # already, for an earlier program
    n_frames = 10**9
    spoil = {}  # frame number: what becomes of its bytes
    outage = None  # from when the line stalls, from when frames are skipped, and until when

    def __init__(self, settings="channels=1+2", **behaviour):
        assert all(hasattr(self, key) for key in behaviour)
        vars(self).update(behaviour)
        self.settings = settings
        self.heard = b""
        self.rate, self.n_channels, self.n, self.start = 1000, 3, 0, time.monotonic()

    def obey(self, byte, send):
        self.heard += bytes([byte])
        if self.streaming:
            self.streaming = byte != 0
            send(b"" if self.streaming else frame(0, 3) * 300)
        elif byte == 0x07:
            time.sleep(self.version_delay)
            send(self.version)
        elif byte == 0x0B:
            send(self.state)
        elif byte % 4 == 3:
            self.rate = 10 ** (byte >> 6)
        elif byte % 4 == 1:
            self.n_channels = bin(byte >> 2).count("1")
            self.streaming, self.n, self.start = True, 0, time.monotonic()

    def take_frames(self):
        due = min(self.n_frames, int((time.monotonic() - self.start) * self.rate) + 1)
        stalls, skips, resumes = self.outage or (0, 0, 0)
        if not self.streaming or stalls < due <= resumes:
            return b""
        numbers, self.n = range(self.n, due), due
        return b"".join(self.spoil.get(n, bytes)(frame(n, self.n_channels))
                        for n in numbers if not skips <= n < resumes)

    def step(self, received, send):
        for byte in received:
            self.obey(byte, send)
        send(self.take_frames())

    def serve_file(self, fd, done):
        while not done.is_set() or select.select([fd], [], [], 0)[0]:
            received = os.read(fd, 64) if select.select([fd], [], [], 0.01)[0] else None
            if received == b"":
                return
            with contextlib.suppress(BlockingIOError):
                self.step(received or b"", lambda data: os.write(fd, data))


@contextlib.contextmanager
def on_cable(board):
    near, far = pty.openpty()
    tty.setraw(far)
    os.set_blocking(near, False)
    done = threading.Event()
    thread = threading.Thread(target=board.serve_file, args=(near, done))
    thread.start()
    try:
        yield f"path={os.ttyname(far)},{board.settings}"
    finally:
        done.set()
        thread.join()
        os.close(near)
        os.close(far)


class Classic(Device):
    services = ["1101"]
    pin = "1234"
    board = Board()

    def play_classic(self, stream):
        self.board.serve_file(stream.fileno(), threading.Event())


class LowEnergy(Device):
    characteristics = {COMMANDS: "write|indicate", FRAMES: "notify"}
    board = Board("link=le,channels=1+2+3,rate=100")

    def play(self, link):
        def send(data):
            for at in range(0, len(data), 5):
                link.notify(FRAMES, data[at:at + 5])

        while link.sleep(0):
            self.board.step((link.receive(0.02) or (None, b""))[1], send)


BOARDS = {
    "plain": Board("rate=1000,channels=1+2,sensors=raw", n_frames=2000),
    "six": Board("channels=1+2+3+4+5+6,sensors=emg+ecg+pzt+microphone+acc+raw"),
    "swapped": Board("channels=5+2,sensors=ecg+raw"),
    "axes": Board("channels=2+3+4,sensors=acc,acc-min=400+410+420,acc-max=600,rate=10"),
    "legacy": Board("channels=1,sensors=emg,rate=100", version=b"BITalino_v4.0\n"),
    "shy": Board(version_delay=1.2, state=b""),
    "busy": Board(streaming=True),
    "skips": Board(spoil={n: lambda data: b"" for n in [500, *range(900, 909)]}),
    "outage": Board(outage=(1000, 1375, 1800)),
    "damaged": Board(spoil={
        300: lambda data: b"\x55" + data,
        600: lambda data: data[1:],
        900: lambda data: data[:2] + random.Random(1).randbytes(200) + data[2:],
        1200: lambda data: bytes([data[0] ^ 16]) + data[1:],
        1500: lambda data: bytes(40) + data}),
}
RADIOS = {"classic": Classic(), "le": LowEnergy()}
SENDS = ["six:high=2", "six:high=O1@0.3", "six:low=2@0.6", "six:high=3@0.9", "legacy:high=4",
         "simulated:high=1@0.5"]


@pytest.fixture(scope="module", autouse=True)
def strangers(cli, tmp_path_factory):
    """What is said of two devices that are no boards. Their time-outs pass during other tests."""
    with on_cable(Board(version=b"")) as mute, on_cable(Board(version=b"GPS 1.0\n")) as other:
        command = [cli.path, "record", "-o", tmp_path_factory.mktemp("strangers") / "run.h5",
                   f"--device=bitalino:name=a,{mute}", f"--device=bitalino:name=b,{other}"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as program:
            yield program.stderr
            program.kill()


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("boards")
    address = "C2:" + random.SystemRandom().randbytes(5).hex(":").upper()
    simulated = {"simulated": f"path={folder / 'port'},channels=1+2,sensors=ecg+microphone",
                 "simulated-le": f"address={address},link=le,rate=100"}
    with contextlib.ExitStack() as stack:
        bluez = stack.enter_context(Bluez(RADIOS.values()))
        stack.enter_context(simulate(cli, [
            f"bitalino:{simulated['simulated']},pattern=clock,loss=2,stray=2,firmware=5.1",
            f"bitalino:{simulated['simulated-le']}"]))
        specs = {name: stack.enter_context(on_cable(board)) for name, board in BOARDS.items()}
        specs |= {name: f"address={radio.address},{radio.board.settings}"
                  for name, radio in RADIOS.items()}
        done = cli.run("record", "-o", folder / "run.h5", "--duration", 3, "--wait", 60,
                       *(f"--device=bitalino:name={name},{spec}"
                         for name, spec in (specs | simulated).items()),
                       *(f"--send={send}" for send in SENDS), env=bluez.env)
    session = Session(folder / "run.h5", done.stderr)
    with h5py.File(folder / "run.h5") as file:
        session.facts = {name: dict(group.attrs) for name, group in file["devices"].items()}
    return session


def numbers(stream):
    low, high = np.rint(stream.data[:, :2].T * 1024 / 3.3).astype(int)
    return low + 1024 * high


@pytest.mark.parametrize("name", ["plain", "shy", "busy", "classic", "le"])
def test_every_sample_and_no_other(session, name):
    analog, digital = session[f"{name}.analog"], session[f"{name}.digital"]
    n = np.arange(len(analog.data))
    assert len(n) > 200 and np.array_equal(numbers(analog), n)
    assert set(analog.attrs["channel_units"]) == {"V"}
    assert digital.names == ["I1", "I2", "O1", "O2"]
    assert np.array_equal(digital.data @ [8, 4, 2, 1], n // 7 % 16)
    assert np.array_equal(digital.time, analog.time)
    assert "damaged" not in session.said(name)


def test_the_last_frame_needs_no_successor(session):
    assert len(session["plain.analog"].data) == 2000


def test_conversations(session):
    assert BOARDS["plain"].heard.hex(" ") == "00 07 0b c3 0d 00"
    assert BOARDS["legacy"].heard.hex(" ") == "00 07 83 05 23 00"
    assert BOARDS["six"].heard.hex(" ") == "00 07 0b c3 fd bb bf b7 00"
    assert Classic.board.heard[-1] == 0 and RADIOS["le"].written[-1][1] == b"\0"
    assert "no output “3”" in session.said("six")
    assert session.facts["plain"]["firmware"] == "BITalino_v5.2"
    assert session.facts["plain"]["battery_v"] == "3.87"
    assert "battery_v" not in session.facts["shy"]


def test_conversions(session):
    six = session["six.analog"]
    n = np.arange(len(six.data))
    x = [code(n, place) / (1024 if place < 4 else 64) for place in range(6)]
    assert list(six.attrs["channel_units"]) == ["mV", "mV", "%", "Pa", "g", "V"]
    assert np.allclose(six.data.T, [
        3300 * (x[0] - 0.5) / 1009, 3300 * (x[1] - 0.5) / 1100, 100 * (x[2] - 0.5),
        3300 * (x[3] - 0.5) / (12.56 * 2.77), 2 * (code(n, 4) - 25) / (38 - 25) - 1, 3.3 * x[5]])
    assert six.data[505, 0] == pytest.approx(-0.02236, abs=5e-6)
    assert session["legacy.analog"].data[0, 0] == pytest.approx(-1650 / 1008)
    assert session["legacy.digital"].names == ["I1", "I2", "I3", "I4"]

    swapped, axes = session["swapped.analog"], session["axes.analog"]
    assert swapped.names == ["A2", "A5"] and list(swapped.attrs["channel_units"]) == ["V", "mV"]
    assert axes.names == ["acc_x", "acc_y", "acc_z"]
    assert np.allclose(axes.data[0], [-5, -2 * 410 / 190 - 1, -2 * 420 / 180 - 1])


@pytest.mark.parametrize("name, lost, most_lost", [
    ("skips", [500, *range(900, 909)], 10),
    ("outage", range(1375, 1800), 425),
    ("damaged", [600, 900, 1200], 20),
])
def test_losses_become_gaps_and_times_stay_true(session, name, lost, most_lost):
    stream = session[f"{name}.analog"]
    n = numbers(stream)
    missing = set(range(n[-1])) - set(n)
    assert np.all(np.diff(n) > 0) and set(lost) <= missing and len(missing) <= most_lost
    assert set(stream.time[1:][np.diff(n) > 1]) <= set(stream.gaps[:, 1])
    assert np.ptp(stream.time - n / 1000) < 0.05
    assert ("damaged frames" in session.said(name)) == (name == "damaged")


def test_simulator(session):
    stream = session["simulated.analog"]
    # The clock pattern tells when a sample was taken, to within a code.
    lateness = np.angle(np.exp(2j * np.pi * (stream.time - (stream.data[:, 0] + 1) / 2)))
    assert len(stream.gaps) > 2
    assert np.ptp(np.unwrap(lateness)) / (2 * np.pi) < 0.05
    assert session["simulated.digital"].data[[0, -1], 2].tolist() == [0, 1]
    assert session.facts["simulated"]["battery_v"] == "4.00"
    assert len(session["simulated-le.analog"].data) > 100


@pytest.mark.parametrize("settings, words", [
    ("", "Set “path”"),
    ("sensors=eeg", "no sensor “eeg”"),
    ("sensors=emg+ecg", "2 entries for 1 channels"),
    ("sensors=acc,acc-min=700", "“acc-min” (700)"),
    ("channels=none", "at least one"),
])
def test_wrong_settings_say_what_to_do(cli, tmp_path, settings, words):
    spec = f"bitalino:{settings}".rstrip(":")
    assert words in cli.run("record", "-o", tmp_path / "a.h5", "--device", spec, status=1).stderr


def test_another_device_says_so(strangers):
    said = ""
    while not ("does not answer" in said and "answers “GPS 1.0" in said):
        line = strangers.readline()
        assert line, said
        said += line


def test_the_fatigue_preset(cli, tmp_path):
    cli.run("record", "-o", tmp_path / "a.h5", "--demo", "--setup", "fatigue", "--duration", 0.3)
    streams = Session(tmp_path / "a.h5", "").streams
    assert set(streams) == {"trigno.emg", "bitalino.analog", "bitalino.digital"}
    assert list(streams["bitalino.analog"].attrs["channel_kinds"]) == ["emg", "sound"]
    assert streams["bitalino.analog"].attrs["nominal_rate"] == 1000
