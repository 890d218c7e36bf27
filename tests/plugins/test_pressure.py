# SPDX-License-Identifier: GPL-3.0-or-later
"""The pressure driver against a receiver that is written from the protocol's description."""

import itertools
import struct
import time

import numpy as np
import pytest

from rig import Mock, complaint, listen, record_mocks

FIRST_Z = 1000


class Receiver(Mock):
    """Its n-th reply reads FIRST_Z + n."""

    module = "pressure"
    waits = False
    greeting = b""
    one_way = 0.02
    byte_time = 0
    late = {}  # reply number: its further delay
    spoil = {}  # reply number: what becomes of its bytes

    def __enter__(self):
        self.taken = []
        self.requests = set()
        self.listener = self.waits and self.keep(listen(self.port))
        return super().__enter__()

    def play(self):
        link = self.keep(self.listener.accept()[0]) if self.waits else self.call()
        link.sendall(self.greeting)
        for n in itertools.count():
            if not (request := link.recv(1)):
                return
            self.requests.add(request)
            time.sleep(self.one_way)
            self.taken.append(time.monotonic())
            time.sleep(self.one_way + self.late.get(n, 0))
            data = self.spoil.get(n, bytes)(struct.pack(">HH", FIRST_Z + n, 0x1234))
            for piece in [bytes([byte]) for byte in data] if self.byte_time else [data]:
                time.sleep(self.byte_time)
                link.sendall(piece)


def status(bits):
    return lambda data: bytes([data[0] | bits << 6]) + data[1:]


# The receiver, the replies that must not be samples, and what must be said.
RECEIVERS = {
    "plain": (Receiver(), [], ""),
    "called": (Receiver("host=127.0.0.1", waits=True), [], ""),
    "greets": (Receiver(greeting=b"*HELLO*"), [], "garbage"),
    "dribbles": (Receiver(one_way=0, byte_time=0.008), [], ""),
    "slow-rate": (Receiver("rate=5"), [], ""),
    "status": (Receiver(spoil={5: status(1), 7: status(2), 9: status(3)}), [5, 7, 9],
               "command mode"),
    "late": (Receiver(late={5: 0.45, 12: 1.4}), [5, 12], "did not reply in time"),
    "lost": (Receiver(spoil={5: lambda data: b""}), [5], "did not reply in time"),
    "short": (Receiver(spoil={5: lambda data: data[:3]}), [5], "did not reply in time"),
    "long": (Receiver(spoil={5: lambda data: b"\x05\x06\x07" + data}), [5], "garbage"),
}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    mocks = {name: row[0] for name, row in RECEIVERS.items()}
    return record_mocks(cli, tmp_path_factory.mktemp("receivers"), 4.5, mocks)


def reply_numbers(mmhg):
    numbers = (mmhg + 65.104) / 0.063578 - FIRST_Z
    assert np.allclose(numbers, np.round(numbers), atol=0.05)
    return np.round(numbers).astype(int)


@pytest.mark.parametrize("name", RECEIVERS)
def test_each_reply_has_its_own_time(session, name):
    mock, left_out, words = RECEIVERS[name]
    stream = session[f"{name}.pressure"]
    numbers = reply_numbers(stream.data[:, 0])
    assert stream.names == ["pressure"] and mock.requests == {b"\x24"}
    assert np.all(np.diff(numbers) > 0) and 0 <= numbers[0] and 15 < numbers[-1] < len(mock.taken)
    assert not set(numbers) & set(left_out)
    assert len(numbers) >= 0.9 * numbers[-1] - 3 * len(left_out)
    assert words in session.said(name)

    # A shift by one request would move all later samples by 40 ms.
    error = stream.time - np.array(mock.taken)[numbers]
    assert abs(np.median(error[-10:]) - np.median(error[:5])) < 0.015


def test_samples_lie_midway(session):
    """The two receivers take their readings at the middle and at the start of the round trip."""
    def error(name):
        stream = session[f"{name}.pressure"]
        taken = np.array(RECEIVERS[name][0].taken)[reply_numbers(stream.data[:, 0])]
        return np.median(stream.time - taken)

    assert error("dribbles") - error("plain") > 0.008
    assert error("called") == pytest.approx(error("plain"), abs=0.008)


def test_rate_is_a_limit(session):
    assert np.diff(RECEIVERS["slow-rate"][0].taken).mean() > 0.19


@pytest.mark.parametrize("spoil, words", [
    (lambda data: b"no such command\r\n", "sends garbage"),
    (status(3), "sensor fault"),
    (status(2), "stale"),
])
def test_nothing_to_record_says_why(cli, tmp_path, spoil, words):
    mock = Receiver(spoil=dict.fromkeys(range(9999), spoil))
    assert "127.0.0.1:" in complaint(cli, tmp_path, mock, words)
