# SPDX-License-Identifier: GPL-3.0-or-later
"""CSV and the old rig's folder, both ways, checked with NumPy and h5py."""

import csv
import re
import resource
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from exporting import read_session, reopen, rig, stream, write_notes, write_session

STREAMS = rig(np.random.default_rng(1))
TARGETS = [("csv", "out"), ("csv", "out.csv"), ("edf", "out.edf"), ("txt", "out")]


@pytest.fixture
def session(tmp_path):
    return write_session(tmp_path / "run.h5", STREAMS, [(0.5, "=cmd"), (3, "Läufer")],
                         "2024-03-05T10:20:30+01:00", {"code": "S01", "mass_kg": 70.5})


def table(path):
    return np.genfromtxt(path, delimiter=",", skip_header=1)


def assert_alike(found, wanted):
    assert (found.names, found.units, found.kinds) == (wanted.names, wanted.units, wanted.kinds)
    for key in ("times", "values", "gaps"):
        assert_array_equal(getattr(found, key), getattr(wanted, key))


def test_csv_of_each_stream_round_trips(cli, tmp_path):
    odd = {f"..{n}.<b>": stream(np.arange(n), ("VO2", "mL/kg/min", "other", np.arange(n)),
                                ("x, \"y\"", "", "belt", np.full(n, np.nan))) for n in range(3)}
    session = write_session(tmp_path / "run.h5", STREAMS | odd, [(0.5, "=cmd")],
                            "2024-03-05T10:20:30+01:00", {"code": "S01", "mass_kg": 70.5})
    out = tmp_path / "out"
    cli.run("export", session, "--format", "csv", "-o", out, env={"LC_ALL": "de_DE.UTF-8"})
    assert (out / "a-emg.csv").read_text().startswith("time_s,'=1+1 [mV]\n")
    assert (out / "events.tsv").read_text().endswith("0.5\t0.5\tmarker\t'=cmd\n")
    assert_array_equal(table(out / "a-acc.csv")[:, 1:], STREAMS["a.acc"].values)
    for paths in ([out], sorted(out.glob("*.csv"))):
        back = reopen(cli, tmp_path, *paths)
        for name, wanted in (STREAMS | odd).items():
            assert_alike(back.streams[name], wanted)
        assert back.labels == ["=cmd"] and back.subject["mass_kg"] == 70.5
        assert back.start == "2024-03-05T10:20:30+01:00"
    alone = (out / "b-flow.csv").rename(tmp_path / "alone.csv")
    (found,) = reopen(cli, tmp_path, alone).streams.values()
    assert (found.units, found.kinds) == (["L/min"], ["flow"])


def test_one_timeline_has_offsets_and_empty_gaps(cli, session, tmp_path):
    write_notes(session, offsets=[{"device": "b", "offset_s": 0.1}])
    out = tmp_path / "all.csv"
    done = cli.run("export", session, "--format", "csv", "-o", out, "--to", 3.2)
    assert "interpolated" in done.stderr
    rows = table(out)
    times, emg, flow = rows[:, 0], rows[:, 4], rows[:, 5]
    assert_allclose(times, np.arange(250, 3201) / 1000, atol=1e-9)
    assert_array_equal(emg[~np.isnan(emg)], STREAMS["a.emg"].values[250:3001, 0])
    assert_array_equal(np.isnan(emg), (times > 0.9995) & (times < 1.1995))
    lost = (times > 2.0805) & (times < 2.5995)
    assert_array_equal(np.isnan(flow), lost)
    slow = STREAMS["b.flow"]
    assert_allclose(flow[~lost], np.interp(times, slow.times + 0.1, slow.values[:, 0])[~lost])
    (back,) = reopen(cli, tmp_path, out).streams.values()
    assert_array_equal(back.values, rows[:, 1:])
    assert back.kinds == ["acceleration"] * 3 + ["emg", "flow"]


def test_a_recording_round_trips_and_the_python_example_reads_it(cli, tmp_path, monkeypatch):
    cli.run("record", "--demo", "--duration", 1, "-o", tmp_path / "run.h5")
    cli.run("export", tmp_path / "run.h5", "--format", "csv", "-o", tmp_path / "run")
    recorded = read_session(tmp_path / "run.h5").streams
    back = reopen(cli, tmp_path, tmp_path / "run").streams
    assert back.keys() == recorded.keys()
    for name, wanted in recorded.items():
        assert_alike(back[name], wanted)

    cli.run("export", tmp_path / "run.h5", "--format", "edf", "-o", tmp_path / "run.edf")
    assert "left ankle" in cli.run("info", tmp_path / "run.edf").stdout

    manual = (Path(__file__).parents[2] / "docs" / "exporting.md").read_text()
    monkeypatch.chdir(tmp_path)
    names: dict = {}
    exec(re.findall(r"```python\n(.*?)```", manual, re.S)[0], names)
    assert_array_equal(names["data"], back["flow.flow"].values)
    assert names["units"] == ["L/min"]


def test_rig_folder_opens_again_with_or_without_its_description(cli, session, tmp_path):
    out = tmp_path / "2019_6_21_14_05"
    cli.run("export", session, "--format", "txt", "-o", out)
    flow = np.loadtxt(out / "FLOW.txt")
    assert flow.shape == (200, 2) and np.isnan(flow[100:125, 1]).all()
    back = reopen(cli, tmp_path, out).streams
    assert_alike(back["a.emg"], STREAMS["a.emg"])
    assert_alike(back["b.flow"], STREAMS["b.flow"])

    (out / "entrain-export.json").unlink()
    for paths in ([out], sorted(out.iterdir())):
        back = reopen(cli, tmp_path, *paths)
        acc, flow = back.streams["acc.signals"], back.streams["flow.signals"]
        assert back.start.startswith("2019-06-21T14:05:00")
        assert (acc.names, acc.units) == (["acc1_x", "acc1_y", "acc1_z"], ["g"] * 3)
        assert_allclose(acc.values * 9.80665, STREAMS["a.acc"].values)
        assert_array_equal(flow.values, STREAMS["b.flow"].values)
        assert_allclose(flow.gaps, [[2, 2.5]])


@pytest.mark.parametrize("delimiter", [",", "\t", "   "])
def test_old_folder_with_many_nan_rows(cli, tmp_path, delimiter):
    folder = tmp_path / "2019_06_21_14_05"
    folder.mkdir()
    rows = np.column_stack([np.arange(300) / 100, np.random.default_rng(2).normal(size=(300, 6))])
    rows[5::20, 1:] = np.nan
    rows[[0, 110, 111]] = np.nan
    np.savetxt(folder / "run_ACC.txt", rows, "%.7e", delimiter, "\r\n")
    (acc,) = reopen(cli, tmp_path, folder).streams.values()
    assert_allclose(np.column_stack([acc.times, acc.values]), rows[~np.isnan(rows[:, 1])])
    assert len(acc.gaps) == 16 and acc.names[-1] == "acc2_z"
    assert acc.rate == pytest.approx(100)
    (folder / "FLOW.txt").write_text("Second run\n0.00 1\n0.01 2\n0.02 3\n")
    (folder / "EMG.png").write_bytes(b"")
    back = reopen(cli, tmp_path, folder)
    assert len(back.streams["flow.signals"].times) == 3 and "EMG.png" in back.messages
    np.savetxt(folder / "run_EMG.txt", rows[1:, 1:], "%.7e", delimiter)
    assert "is not a time" in cli.run("info", folder, status=1).stderr


@pytest.mark.parametrize("kind, name", TARGETS)
def test_anonymise(cli, tmp_path, kind, name):
    times = np.arange(100) / 50
    secret = {"Smith.SN4711": stream(
        times, ("Smith 00:07:80:3B left x", "g", "acceleration", times),
        ("Smith", "[Smith]", "flow", times), rate=50)}
    session = write_session(tmp_path / "Smith.h5", secret, [(1, "Smith coughs")],
                            "2024-03-05T10:20:30+01:00", {"code": "Smith", "sex": "female"})
    write_notes(session, trials=[{"start_s": 0, "end_s": 1, "label": "Smith runs"}])
    shared = tmp_path / "shared"
    shared.mkdir()
    cli.run("export", session, "--format", kind, "-o", shared / name, "--anonymise")
    written = b"".join(path.name.encode() + path.read_bytes()
                       for path in shared.rglob("*") if path.is_file())
    assert not re.search(rb"(?i)smith|SN4711|00:07|2024|05\.03\.24|female|10.20.30", written)
    back = reopen(cli, tmp_path, shared / name)
    assert not back.start and not back.subject and "marker 1" in back.labels
    assert next(iter(back.streams.values())).names[0] == "acceleration1_left_x"


@pytest.mark.parametrize("kind, name", TARGETS)
def test_only_an_earlier_export_is_replaced(cli, session, tmp_path, kind, name):
    out = tmp_path / name
    export = ("export", session, "--format", kind, "-o", out)
    cli.run(*export)
    cli.run(*export, "--to", 1)
    assert "being exported" in cli.run("export", out, *export[2:], status=1).stderr

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    assert subprocess.run([cli.path, *export], preexec_fn=limit_files).returncode == 1
    assert max(found.times[-1] for found in reopen(cli, tmp_path, out).streams.values()) <= 1
    assert not list(tmp_path.glob(".*"))

    own = out / "mine.csv" if out.is_dir() else out
    own.write_text("time_s,x\n0,1\n")
    assert "is kept" in cli.run(*export, status=1).stderr
    assert list(csv.reader(own.open())) == [["time_s", "x"], ["0", "1"]]


def test_refusals(cli, session, tmp_path):
    export = ("export", session, "-o", tmp_path / "out.csv")
    assert "--format" in cli.run(*export, status=2).stderr
    assert "3.999" in cli.run(*export, "--format", "csv", "--from", 9, status=1).stderr
    apart = cli.run(*export, "--format", "csv", "--offset", "b=10", status=1)
    assert "share no span" in apart.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["run.h5"]
