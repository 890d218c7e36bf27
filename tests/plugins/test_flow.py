# SPDX-License-Identifier: GPL-3.0-or-later
"""The flow driver against a mask that is written from the protocol's description."""

import itertools
import random
import time

import numpy as np
import pytest

from rig import Mock, complaint, listen, record_mocks, send_in_pieces, sleep_until

RATE = 125


def slm(n):
    return abs(n % 760 - 380) - 190


class Mask(Mock):
    module = "flow"
    counts = False
    spoil = {}  # sample number: what becomes of its bytes
    first_ends = None  # how the first connection ends after 100 samples: "close" or "freeze"

    def line(self, n):
        data = b"%04d\r\n" % (32000 + 140 * slm(n) if self.counts else slm(n))
        return self.spoil[n](data) if n in self.spoil else data

    def stream(self, link, numbers):
        commands = link.makefile("rb")
        self.heard = [(commands.readline(), time.monotonic()) for _ in range(2)]
        start = time.monotonic()
        for i, n in enumerate(numbers):
            sleep_until(start + i / RATE)
            send_in_pieces(link, self.line(n), self.dice)

    def play(self):
        if self.first_ends:
            link = self.call()
            self.stream(link, range(100))
            if self.first_ends == "close":
                link.close()
        self.stream(self.call(), itertools.count(100 if self.first_ends else 0))


class Crowded(Mask):
    """A second mask calls the same port while the first is streaming."""

    def line(self, n):
        if n == 10:
            self.call().sendall(b"0199\r\n" * 50)
        return super().line(n)


class Babbler(Mock):
    module = "flow"

    def play(self):
        link = self.call()
        while not self.done.wait(0.05):
            link.sendall(self.dice.randbytes(100))


class Squatter(Mock):
    module = "flow"

    def __enter__(self):
        self.keep(listen(self.port))
        return self


QUICK = "warm-up=0.1"
MASKS = {
    "plain": Mask(),
    "counts": Mask(f"{QUICK},format=counts,rate={RATE}", counts=True),
    "room": Mask(f"{QUICK},temperature_c=20,pressure_hpa=1008,reference_c=0"),
    "junk": Mask(QUICK, spoil={
        0: lambda data: random.Random(3).randbytes(2000) + data,
        50: lambda data: b"\xfe\x00\x81" + data,
        90: lambda data: b"WiFi reconnected\r\n" + data}),
    "torn": Mask(QUICK, spoil={
        50: lambda data: data[2:], 90: lambda data: data[:2] + b"\x99\x98" + data[2:]}),
    "closes": Mask(QUICK, first_ends="close"),
    "freezes": Mask(QUICK, first_ends="freeze"),
    "crowded": Crowded(QUICK),
}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    return record_mocks(cli, tmp_path_factory.mktemp("masks"), 4, MASKS)


@pytest.mark.parametrize("name", ["plain", "counts", "junk", "closes", "freezes", "crowded"])
def test_every_sample_and_no_other(session, name):
    stream = session[f"{name}.flow"]
    assert stream.names == ["flow"] and list(stream.attrs["channel_units"]) == ["L/min"]
    assert len(stream.data) > 200
    assert np.array_equal(stream.data[:, 0], slm(np.arange(len(stream.data))))
    assert np.median(np.diff(stream.time)) == pytest.approx(1 / RATE, rel=0.01)


def test_start_sequence(session):
    (first, started), (second, streaming) = MASKS["plain"].heard
    assert (first, second) == (b"1\n", b"2\n")
    assert streaming - started > 1.5


def test_the_room_conversion_can_be_undone(session):
    stream = session["room.flow"]
    assert stream.attrs["calibration_gain"] == pytest.approx(1.0788, abs=1e-4)
    assert np.allclose(stream.data[:, 0] / stream.attrs["calibration_gain"],
                       slm(np.arange(len(stream.data))), atol=1e-4)


def test_torn_samples_become_gaps(session):
    stream = session["torn.flow"]
    numbers = np.delete(np.arange(len(stream.data) + 2), [50, 90])
    assert np.array_equal(stream.data[:, 0], slm(numbers))
    assert np.diff(stream.time)[[49, 88]] == pytest.approx(2 / RATE, rel=0.05)


def test_faults_are_named(session):
    assert session.said("junk").count("garbage") == 1
    assert "garbage" not in session.said("plain")
    assert "closed the connection" in session.said("closes")
    assert "fell silent" in session.said("freezes")
    assert "turned away" in session.said("crowded")
    assert np.diff(session["freezes.flow"].time)[99] > 1.5


@pytest.mark.parametrize("mock, words", [
    (Babbler(QUICK), "sends garbage"),
    (Mask(QUICK, counts=True), "“format”"),
    (Squatter(), "in use"),
])
def test_nothing_to_record_says_why(cli, tmp_path, mock, words):
    assert "127.0.0.1:" in complaint(cli, tmp_path, mock, words)
