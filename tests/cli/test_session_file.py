# SPDX-License-Identifier: GPL-3.0-or-later
"""The session file, as h5py sees it."""

import datetime
import os
import uuid

import h5py
import numpy as np
import pytest

STREAMS = ["trigno.emg", "trigno.acc", "flow.flow", "pressure.pressure"]


@pytest.fixture(scope="module")
def demo(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "demo.h5"
    cli.run("record", "-o", path, "--demo", "--duration", 9)
    return path


@pytest.fixture
def session(demo):
    with h5py.File(demo) as opened:
        yield opened


def test_header(session, demo):
    assert session.attrs["format"] == "entrain-session"
    assert session.attrs["format_version"] == 1
    assert uuid.UUID(session.attrs["session_id"])
    start = datetime.datetime.fromisoformat(session.attrs["start_time"])
    assert 0 < os.path.getmtime(demo) - start.timestamp() < 120
    assert start.utcoffset() is not None
    assert session.attrs["software"].startswith("Entrain ")
    assert session.attrs["simulated"] and not session.attrs["recovered"]
    assert session["subject"].attrs["code"] == "virtual"
    assert session["devices/trigno"].attrs["emg"] == "9+10+11+12"
    assert [path.name for path in demo.parent.iterdir()] == ["demo.h5"]


def test_streams(session):
    assert list(session["streams"]) == STREAMS
    for name, unit in zip(STREAMS, ["mV", "g", "L/min", "mmHg"]):
        stream = session["streams"][name]
        times = stream["time"][:]
        assert times.dtype == np.float64 and np.all(np.diff(times) > 0)
        assert times[-1] - times[0] > 8.8
        assert stream["data"].shape == (len(times), len(stream.attrs["channel_names"]))
        assert stream["gaps"].shape[1] == 2
        assert set(stream.attrs["channel_units"]) == {unit}
        assert len(stream.attrs["channel_kinds"]) == stream["data"].shape[1]
        assert stream.attrs["module"] == name.split(".")[0]
        assert (stream.attrs["calibration_gain"], stream.attrs["calibration_offset"]) == (1, 0)

    emg, acc = session["streams/trigno.emg"], session["streams/trigno.acc"]
    assert emg.attrs["nominal_rate"] == pytest.approx(2000)
    flow = session["streams/flow.flow"].attrs
    assert flow["nominal_rate"] == pytest.approx(100, rel=1e-3) and not flow["nominal_rate_stated"]
    assert emg["time"][0] == acc["time"][0]
    assert acc.attrs["channel_labels"][0] == "left ankle"


def test_observations_let_the_timing_be_audited(session):
    times = session["streams/trigno.emg/time"][:]
    _, counts, arrivals = session["clock/trigno.emg"][:].T
    delays = arrivals - times[counts.astype(int) - 1]
    assert counts[-1] == len(times)
    assert -1e-6 < delays.min() < 1e-3


def test_pyramid_holds_the_extremes(session):
    data = session["streams/trigno.emg/data"][:]
    level = session["pyramid/trigno.emg/32"]
    starts = np.arange(0, len(data), 32)
    assert np.array_equal(level["data"][:, 0::2], np.minimum.reduceat(data, starts))
    assert np.array_equal(level["data"][:, 1::2], np.maximum.reduceat(data, starts))
    assert np.array_equal(level["time"], session["streams/trigno.emg/time"][::32])


def test_info_agrees_with_h5py(cli, session, demo):
    info = cli.json("info", demo)
    assert [stream["name"] for stream in info["streams"]] == STREAMS
    for stream in info["streams"]:
        data = session["streams"][stream["name"]]["data"][:].astype(float)
        assert stream["samples"] == len(data)
        for channel, column in zip(stream["channels"], data.T, strict=True):
            assert (channel["min"], channel["max"]) == (column.min(), column.max())
            assert channel["mean"] == pytest.approx(column.mean())
    assert info["streams"][0]["rate_hz"] == pytest.approx(2000, rel=1e-3)
    assert "Simulated data" in cli.run("info", demo).stdout


def test_import_keeps_every_value(cli, tmp_path):
    table = np.column_stack([np.arange(500) / 125, np.random.default_rng(1).normal(size=(500, 2))])
    np.savetxt(tmp_path / "a.csv", table, fmt="%.17g", delimiter=",", comments="",
               header="time_s,flow (L/s),<b>x</b>")
    cli.run("import", tmp_path / "a.csv", "-o", tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5") as imported:
        stream, = imported["streams"].values()
        assert np.array_equal(stream["time"], table[:, 0])
        assert np.array_equal(stream["data"], table[:, 1:])
        assert list(stream.attrs["channel_names"]) == ["flow (L/s)", "<b>x</b>"]
        assert not imported.attrs["simulated"]
    assert cli.json("info", tmp_path / "a.h5")["start_time"] is None


def test_info_is_json_whatever_the_numbers_and_names(cli, tmp_path):
    (tmp_path / "a.csv").write_text('time_s,"a""\\"\n0,1e-8\n0.5,1e22\n')
    channel, = cli.json("info", tmp_path / "a.csv")["streams"][0]["channels"]
    assert (channel["name"], channel["min"], channel["max"]) == ('a"\\', 1e-8, 1e22)


def write_by_hand(path, rows=4, version=1):
    """The least that the format asks for, with MATLAB's fixed-length strings."""
    with h5py.File(path, "w") as made:
        made.attrs["format"] = np.bytes_("entrain-session")
        made.attrs["format_version"] = version
        stream = made.create_group("streams/lab.belt")
        stream["time"] = np.arange(4) / 2
        stream.create_dataset("data", data=np.arange(rows, dtype="i2")[:, None], compression=4)
        stream.attrs["channel_names"] = np.array([b"chest"])


def test_session_written_by_another_program(cli, tmp_path):
    write_by_hand(tmp_path / "made.h5")
    stream, = cli.json("info", tmp_path / "made.h5")["streams"]
    assert (stream["samples"], stream["rate_hz"]) == (4, 2)
    assert (stream["channels"][0]["name"], stream["channels"][0]["max"]) == ("chest", 3)


def test_files_that_are_no_session(cli, demo, tmp_path):
    write_by_hand(tmp_path / "newer.h5", version=2)
    write_by_hand(tmp_path / "uneven.h5", rows=3)
    h5py.File(tmp_path / "other.h5", "w").close()
    (tmp_path / "cut.h5").write_bytes(demo.read_bytes()[:50000])
    for name, cause in [("newer.h5", "newer Entrain"), ("uneven.h5", "do not match"),
                        ("other.h5", "not an Entrain session"), ("cut.h5", "cut off")]:
        done = cli.run("info", tmp_path / name, status=1)
        assert name in done.stderr and cause in done.stderr and not done.stdout
