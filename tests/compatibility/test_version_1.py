# SPDX-License-Identifier: GPL-3.0-or-later
"""What version 1 stored still opens, whole."""

import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

FIXTURES = Path(__file__).parent / "version-1"


@pytest.fixture
def stored(tmp_path):
    """A copy, so that no test can alter the fixtures."""
    return Path(shutil.copytree(FIXTURES, tmp_path / "stored"))


def assert_includes(now, then, where="info"):
    """Keys may be added; none may go or change."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{where}.{key}"
            assert_includes(now[key], value, f"{where}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for i, value in enumerate(then):
            assert_includes(now[i], value, f"{where}[{i}]")
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-9, abs=1e-12), where
    else:
        assert now == then, where


def described_then(name):
    info = json.loads((FIXTURES / f"{name}.info.json").read_text())
    del info["file"]
    return info


@pytest.mark.parametrize("name", ["run", "imported"])
def test_a_session_says_what_it_said(cli, stored, name):
    assert_includes(cli.json("info", stored / f"{name}.h5"), described_then(name))


@pytest.mark.parametrize("name", ["run", "imported"])
def test_every_sample_is_read(cli, stored, name):
    path = stored / f"{name}.h5"
    cli.run("export", path, "--format", "csv", "--ignore-notes", "-o", stored / "tables")
    with h5py.File(FIXTURES / path.name) as session:
        assert len(list((stored / "tables").glob("*.csv"))) == len(session["streams"])
        for stream_name, stream in session["streams"].items():
            table = np.genfromtxt(stored / "tables" / f"{stream_name.replace('.', '-')}.csv",
                                  delimiter=",", skip_header=1)
            data = stream["data"][:]
            np.testing.assert_array_equal(table[:, 0], stream["time"][:])
            np.testing.assert_array_equal(table[:, 1:].astype(data.dtype), data)
    assert path.read_bytes() == (FIXTURES / path.name).read_bytes()


def test_the_analysts_choices_apply(cli, stored):
    steps = cli.json("analyze", "steps", stored / "run.h5")
    left, right = (np.array(sensor["contacts_s"]) for sensor in steps["sensors"])

    assert_includes(steps["parameters"], {"threshold_g": 4.2, "radius_s": 0.45, "site": "foot"})
    assert_includes(steps["manual_edits"], {"steps_added": 1, "steps_removed": 2, "offsets": 1,
                                            "excluded_spans": 1, "excluded_s": 1.221})
    assert 1.6 in left
    assert min(abs(left - 1.409)) > 0.15 and min(abs(right - 1.050)) > 0.15
    assert not any(18.938 < time < 20.159 for time in [*left, *right])
    assert steps["steps"] == 56

    assert_includes(cli.json("analyze", "trials", stored / "run.h5")["trials"], [
        {"label": "Trial 2", "start_s": 0.319, "end_s": 3.066, "distance_m": 10.0},
        {"label": "Trial 1", "start_s": 3.402608514, "end_s": 17.118472401, "distance_m": None},
    ])


def test_the_saved_offset_and_subject_apply(cli, stored):
    cli.run("export", stored / "run.h5", "--format", "csv", "-o", stored / "tables")
    times = np.genfromtxt(stored / "tables" / "flow-flow.csv", delimiter=",", skip_header=1)[:, 0]
    with h5py.File(FIXTURES / "run.h5") as session:
        np.testing.assert_allclose(times, session["streams/flow.flow/time"][:] - 0.04, atol=1e-12)
    description = json.loads((stored / "tables" / "entrain-export.json").read_text())
    assert_includes(description["subject"], {"code": "S01", "mass_kg": 62.5})


def test_a_journal_is_recovered(cli, stored):
    cli.run("recover", stored / "cut.h5")
    now, then = cli.json("info", stored / "cut.h5"), described_then("cut")

    for key in ("session_id", "start_time", "recovered", "subject", "ambient", "devices"):
        assert_includes(now[key], then[key], key)
    # A better clock fit may move the times a little. The samples are what they were.
    for stream, before in zip(now["streams"], then["streams"], strict=True):
        for key in ("name", "module", "samples", "channels"):
            assert_includes(stream[key], before[key], f"{before['name']}.{key}")
        assert (stream["start_s"], stream["end_s"]) == pytest.approx(
            (before["start_s"], before["end_s"]), abs=0.005)


def test_a_setup_records_with_its_calibration(cli, stored):
    calibrations = stored / "data" / "entrain" / "calibrations"
    calibrations.mkdir(parents=True)
    shutil.copy(FIXTURES / "pressure.pressure.simulated.json", calibrations)
    cli.run("record", "-o", stored / "new.h5", "--setup", stored / "setup.json", "--duration", 1,
            env={"XDG_DATA_HOME": str(stored / "data")})
    now, then = cli.json("info", stored / "new.h5"), described_then("run")

    assert_includes(now, {key: then[key] for key in ("subject", "ambient")})
    for stream, before in zip(now["streams"], then["streams"], strict=True):
        assert stream["name"] == before["name"]
        assert_includes(stream["channels"], [
            {key: channel[key] for key in ("name", "unit", "label")}
            for channel in before["channels"]])
        for key in ("time_offset_s", "calibration_gain", "calibration_offset"):
            assert_includes(stream["attributes"][key], before["attributes"][key], key)
