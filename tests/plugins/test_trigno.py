# SPDX-License-Identifier: GPL-3.0-or-later
"""The Trigno driver against every kind of server."""

import random
import struct

import numpy as np
import pytest

from mock_trigno import FRAME, Trigno, acc_g, emg_volts
from rig import complaint, record_mocks

ALL = (1, 2, 9)
OLD = dict(answers="invalid", offsets=(1, 2))
NATIVE = dict(compatible=False)

# The server; then the sensors and rows per frame that the EMG and the accelerometers must have.
SERVERS = {
    "plain": (Trigno(), ALL, 27, ALL, 2),
    "lists": (Trigno("emg=9+1,acc=2"), (9, 1), 27, (2,), 2),
    "one-list": (Trigno("acc=1"), (), 0, (1,), 2),
    "trap": (Trigno(modes={1: 50, 2: 50}), (1, 2), 27, (1, 2), 2),
    "native-17": (Trigno(modes={1: 50}, **NATIVE), (1,), 17, (1,), 2),
    "native-29": (Trigno(modes={1: 40}, **NATIVE), (1,), 29, (), 0),
    "native-24": (Trigno(modes={1: 66}, **NATIVE), (1,), 24, (), 0),
    "native-20": (Trigno(modes={1: 67}, **NATIVE), (1,), 20, (), 0),
    "native-59": (Trigno(modes={1: 84}, **NATIVE), (1,), 59, (), 0),
    "thinned": (Trigno(modes={1: 50}, upsample=False), (1,), 15, (1,), 2),
    "unthinned": (Trigno(upsample=False), ALL, 26, ALL, 2),
    "mixed-modes": (Trigno(modes={1: 7, 2: 2, 3: 66, 4: 40}), (1, 2, 3, 4), 27, (2,), 2),
    "from-zero": (Trigno(base=0, modes={3: 2, 4: 2}), (3, 4), 27, (3, 4), 2),
    "packed": (Trigno(modes={2: 2, 3: 2}, slots={2: 0, 3: 1}), (2, 3), 27, (2, 3), 2),
    "big-endian": (Trigno(order=">"), ALL, 27, ALL, 2),
    "legacy-only": (Trigno(offsets=(1, 2)), ALL, 27, ALL, 2),
    "chatty": (Trigno(chatty=True), ALL, 27, ALL, 2),
    "forgetful": (Trigno(ignores="UPSAMPLING|UNITS", late="MAX SAMPLES EMG"), ALL, 27, ALL, 2),
    "start-stop": (Trigno(modes=dict.fromkeys(range(1, 17), 2), **OLD),
                   range(9, 17), 27, range(1, 9), 2),
    "start-stop-26": (Trigno("emg=9", upsample=False, **OLD), (9,), 26, (), 0),
    "start-stop-big": (Trigno("emg=9,acc=1", order=">", **OLD), (9,), 27, (1,), 2),
    "stalled": (Trigno("emg=9,acc=1", upsample=False, stall=(0.3, 1.8), **OLD), (9,), 26, (1,), 2),
    "silent": (Trigno("emg=9,acc=1", answers="none"), (9,), 27, (1,), 2),
    "refusing": (Trigno("emg=9,acc=1", answers="refuse"), (9,), 27, (1,), 2),
    "unasked": (Trigno("emg=9,ask=false"), (9,), 27, (), 0),
    "7-of-40-off": (Trigno("emg=1+2+4+6+7+8+9+10+11+12+14+15,acc=1+2+3+5+6+7+8",
                           modes=dict.fromkeys(range(1, 17), 2)),
                    (1, 2, 4, 6, 7, 8, 9, 10, 11, 12, 14, 15), 27, (1, 2, 3, 5, 6, 7, 8), 2),
    "unpaired": (Trigno("emg=9+12,acc=1"), (9,), 27, (1,), 2),
}


def put(data, at, value):
    return data[:at] + struct.pack("<f", value) + data[at + 4:]


FAULTY = {
    "dead": Trigno(dead=(2,)),
    "nan": Trigno(spoil=lambda data: put(data, 3 * 64, float("nan"))),
    "huge": Trigno(spoil=lambda data: put(data, 3 * 64, 1e30)),
    "noise": Trigno(spoil=lambda data: data[:200] + random.Random(2).randbytes(333) + data[200:]),
    "shift": Trigno(spoil=lambda data: data[:192] + b"\xff" * 4 + data[192:]),
}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    mocks = {name: row[0] for name, row in SERVERS.items()}
    return record_mocks(cli, tmp_path_factory.mktemp("servers"), 0.5, mocks)


@pytest.fixture(scope="module")
def faulty(cli, tmp_path_factory):
    return record_mocks(cli, tmp_path_factory.mktemp("faults"), 4, FAULTY)


def emg_table(sensors, rows):
    return np.column_stack([1000 * emg_volts(sensor, rows) for sensor in sensors])


@pytest.mark.parametrize("name", SERVERS)
def test_every_row_in_its_column_at_its_rate(session, name):
    mock, emg, emg_rows, acc, acc_rows = SERVERS[name]
    assert (f"{name}.emg" in session.streams) == bool(emg)
    assert (f"{name}.acc" in session.streams) == bool(acc)
    if emg:
        stream = session[f"{name}.emg"]
        assert stream.names == [f"emg{n}" for n in emg]
        assert stream.attrs["nominal_rate"] == pytest.approx(emg_rows / FRAME)
        assert len(stream.data) > 1000
        assert np.allclose(stream.data, emg_table(emg, np.arange(len(stream.data))), atol=1e-5)
    if acc:
        stream = session[f"{name}.acc"]
        rows = np.arange(len(stream.data))
        assert stream.names == [f"acc{n}_{axis}" for n in acc for axis in "xyz"]
        assert stream.attrs["nominal_rate"] == pytest.approx(acc_rows / FRAME)
        table = np.column_stack([acc_g(n, axis, rows) for n in acc for axis in range(3)])
        assert len(rows) > 100 and np.allclose(stream.data, table, atol=1e-5)
    if emg and acc:
        assert session[f"{name}.emg"].time[0] == pytest.approx(stream.time[0], abs=1e-6)
    assert mock.heard[-3:] == ["START", "STOP", "QUIT"]


def test_questions_can_be_switched_off(session):
    assert SERVERS["unasked"][0].heard == ["START", "STOP", "QUIT"]


def test_unpaired_sensor_is_named(session):
    assert "Sensor 12 is not paired" in session.said("unpaired")


def test_zeros_are_called_a_drop_out(faulty):
    assert "Sensor 2 sends exact zeros for EMG" in faulty.said("dead")
    assert "zeros" not in faulty.said("nan")


@pytest.mark.parametrize("name", ["nan", "huge"])
def test_bad_value_costs_only_its_row(faulty, name):
    stream = faulty[f"{name}.emg"]
    rows = np.delete(np.arange(len(stream.data) + 1), 2703)
    assert "garbage" in faulty.said(name)
    assert np.allclose(stream.data, emg_table(ALL, rows), atol=1e-5)
    assert stream.time[2703] - stream.time[2702] == pytest.approx(0.001, rel=0.05)


@pytest.mark.parametrize("name", ["noise", "shift"])
def test_stray_bytes_are_never_samples(faulty, name):
    stream = faulty[f"{name}.emg"]
    rows = np.concatenate([np.arange(2703), np.arange(len(stream.data) - 2703)])
    assert "garbage" in faulty.said(name)
    assert len(rows) > 2703 and len(stream.gaps) >= 1
    assert np.allclose(stream.data, emg_table(ALL, rows), atol=1e-5)


@pytest.mark.parametrize("mock, words", [
    (Trigno(banner=b"HTTP/1.1 400 Bad Request\r\n\r\n"), "not a Trigno server"),
    (Trigno(banner=random.Random(1).randbytes(5000)), "garbage"),
    (Trigno("emg=5"), "Sensor 5 is not paired"),
    (Trigno("acc=1", modes={1: 7}), "Sensor 1 has no accelerometer"),
    (Trigno(offsets=()), "refused"),
    (Trigno("endian=little", order=">"), "garbage"),
])
def test_nothing_to_record_says_why(cli, tmp_path, mock, words):
    assert "127.0.0.1:" in complaint(cli, tmp_path, mock, words)
