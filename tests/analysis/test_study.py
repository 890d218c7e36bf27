# SPDX-License-Identifier: GPL-3.0-or-later
"""Trials, studies and the list of sessions, against sprints with known values."""

import csv
import os
import shutil

import numpy as np
import pytest

from signals import analyze_all, warns, write_table
from sprints import Sprinter, save_notes, write_study

RUNS = int(os.environ.get("ENTRAIN_TEST_SPRINTERS", 20))


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / ".cache"))


def column(rows, key):
    return np.array([row[key] for row in rows], float)


def test_three_subjects_give_the_known_table(cli, tmp_path):
    sprinters = write_study(tmp_path / "in")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.h5")}
    study = cli.json("study", tmp_path / "in", "--distance", 30, "--tables", tmp_path / "out",
                     "--report", tmp_path / "study.html")

    assert [(row["subject"], row["trials"], row["ratio"]) for row in study["subjects"]] == [
        ("S1", 12, "3:1"), ("S2", 12, "5:2"), ("S10", 12, "2:1")]
    for row in study["subjects"]:
        trials = [trial for trial in study["trials"] if trial["subject"] == row["subject"]]
        for key, truth in sprinters[row["subject"]].truth.items():
            print(row["subject"], key, f"{100 * (row[key] / truth.mean() - 1):+.2f} %")
            assert row[key] == pytest.approx(truth.mean(), rel=0.015), key
            assert column(trials, key) == pytest.approx(truth, rel=0.06), key
            assert row[key + "_sd"] == pytest.approx(column(trials, key).std(ddof=1))
    speeds = column(study["subjects"], "speed_m_s")
    assert study["overall"]["speed_m_s"] == pytest.approx(speeds.mean())
    assert study["overall"]["speed_m_s_sd"] == pytest.approx(speeds.std(ddof=1))
    assert [row["coupled"] for row in study["coupling"]] == [True, True, False]
    assert study["study_table"][-1]["speed_m_s"].split() == [
        f"{speeds.mean():.2f}", "±", f"{speeds.std(ddof=1):.2f}"]

    with open(tmp_path / "out" / "study-trials.csv", encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 36
    assert "Mean breath" in (tmp_path / "study.html").read_text()
    assert before == {path: path.read_bytes() for path in before}


def test_the_pooled_test_is_valid_and_the_counts_unbiased(cli, tmp_path):
    for locked in (True, False):
        sprinters = [Sprinter(100 + seed, locked=locked) for seed in range(RUNS)]
        paths = [one.write(tmp_path / f"{i}.h5") for i, one in enumerate(sprinters)]
        results = analyze_all(cli, "trials", paths, "--surrogates", 199)
        share = np.mean([result["coupling"]["coupled"] for result in results])
        print(f"locked={locked}: {100 * share:.1f} % coupled")
        assert share >= 0.95 if locked else share <= 0.05 + 2.5 * np.sqrt(0.05 * 0.95 / RUNS)
        for key in ("strides", "breaths"):
            errors = np.concatenate([column(result["trials"], key) - one.truth[key]
                                     for result, one in zip(results, sprinters)])
            print(f"{key}: {errors.mean():+.3f} ± {errors.std():.3f}")
            assert abs(errors.mean()) < 0.05


def test_the_mean_breath_has_the_known_shape(cli, tmp_path):
    sprinter = Sprinter()
    curves = cli.json("analyze", "trials", sprinter.write(tmp_path / "a.h5"))["curves"]
    part = np.linspace(0, 1, 51)
    peak = sprinter.truth["peak_inspiratory_l_min"].mean()
    shape = np.where(part < 0.45, np.sin(np.pi * part / 0.45),
                     -np.sin(np.pi * (part - 0.45) / 0.55) * 0.45 / 0.55)
    assert curves["mean_breath"]["mean"] == pytest.approx(peak * shape, abs=0.03 * peak)
    assert np.abs(curves["stride_flow"]["mean"]).max() < 0.06 * peak


def test_rest_within_a_trial_changes_neither_strides_nor_ratio(cli, tmp_path):
    sprinter = Sprinter(5)
    sprinter.spans += [-2, 2]
    mean = cli.json("analyze", "trials", sprinter.write(tmp_path / "a.h5"))["mean"]
    assert mean["strides"] == pytest.approx(np.mean(sprinter.landings), abs=0.3)
    assert mean["strides_per_breath"] == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize("strides", [7, 9, 11])
def test_setting_off_from_rest_is_no_landing(cli, tmp_path, strides):
    sprinter = Sprinter(strides, strides=strides)
    sensor, = cli.json("analyze", "steps", sprinter.write(tmp_path / "a.h5"))["sensors"]
    assert sensor["contacts"] == sum(sprinter.landings)


def test_gaps_and_exclusions_are_not_bridged(cli, tmp_path):
    sprinter = Sprinter(sprints=4)
    spans = sprinter.spans
    path = sprinter.write(tmp_path / "a.h5", keep=abs(sprinter.time - spans[0].mean()) > 0.2)
    save_notes(path, excluded=[{"start_s": spans[1][0] + 1, "end_s": spans[1][0] + 1.5},
                               {"start_s": spans[2][0] - 1, "end_s": spans[2][1] + 1}])
    result = cli.json("analyze", "trials", path)
    assert [(row["label"], row["strides"] is None, row["breaths"] is None)
            for row in result["trials"]] == [
        ("Sprint 1", True, True), ("Sprint 2", True, True), ("Sprint 4", False, False)]
    assert result["mean"]["speed_m_s"] is None and warns(result, "--distance")
    assert warns(result, "Part of “Sprint 2”") and warns(result, "“Sprint 3” is left out")
    assert result["coupling"]["coupled"] is None


@pytest.mark.parametrize("stream, known, unknown", [("acc", "strides", "breaths"),
                                                    ("flow", "breaths", "strides")])
def test_one_rhythm_is_enough(cli, tmp_path, stream, known, unknown):
    sprinter = Sprinter(sprints=3)
    result = cli.json("analyze", "trials", sprinter.write(tmp_path / "a.h5", streams=[stream]))
    assert result[known] == pytest.approx(sprinter.truth[known].mean(), rel=0.02)
    assert result[unknown] is None and warns(result, unknown.title() + " cannot be determined")


def test_each_recording_brings_its_own_edits(cli, tmp_path):
    first, second = Sprinter(1, sprints=6), Sprinter(2, sprints=6)
    first.write(tmp_path / "a.h5", "=1+1")
    save_notes(second.write(tmp_path / "b.h5", "typo", marked=False), subject={"code": "=1+1"},
               trials=[{"start_s": a, "end_s": b, "distance_m": 40} for a, b in second.spans])
    study = cli.json("study", tmp_path, "--distance", 30)
    assert [(row["subject"], row["recordings"]) for row in study["subjects"]] == [("=1+1", 2)]
    assert list(column(study["trials"], "distance_m")) == [30] * 6 + [40] * 6
    assert study["coupling"][0]["breaths"] >= 22 and study["coupling"][0]["coupled"]
    assert len(cli.json("study", tmp_path, "--no-saved")["subjects"]) == 2


def test_odd_files_do_not_stop_a_study(cli, tmp_path):
    sprinter = Sprinter(sprints=2)
    good = sprinter.write(tmp_path / "good.h5", "S1")
    shutil.copy(good, tmp_path / "twin.h5")
    (tmp_path / "cut.h5").write_bytes(good.read_bytes()[:3000])
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "empty").mkdir()
    notes = sprinter.write(tmp_path / "noted.h5", "S1").with_suffix(".analysis.json")
    notes.write_text("{")
    table = write_table(tmp_path / "table.csv", sprinter.time, {"flow_L/min": sprinter.flow})

    study = cli.json("study", tmp_path, good, table, tmp_path / "empty", status=1)
    assert [(row["subject"], row["trials"]) for row in study["subjects"]] == [
        ("S1", 4), ("table.csv", 1)]
    assert [os.path.basename(row["file"]) for row in study["failures"]] == ["empty", "cut.h5"]
    for words in ("counts once", "no subject code", "Simulated and real", "saved choices"):
        assert warns(study, words)
    assert notes.read_text() == "{"
    assert "None of the recordings" in cli.run("study", tmp_path / "cut.h5", status=1).stderr
    assert "trials" in cli.run("study", good, "--kind", "quality", status=2).stderr


def test_the_list_follows_files_and_their_edits(cli, tmp_path):
    def listed(*options):
        rows = cli.json("sessions", tmp_path, *options)["sessions"]
        return {os.path.basename(row["file"]): row for row in rows}

    sprinter = Sprinter(sprints=2)
    path = sprinter.write(tmp_path / "deep" / "a.h5", "Émile")
    sprinter.write(tmp_path / "b.h5", date="2025-01-01", keep=abs(sprinter.time - 3) > 0.5)
    (tmp_path / "c.h5").write_bytes(path.read_bytes()[:3000])
    (tmp_path / "d.h5.journal").write_text("entrain-journal 1\n")
    rows = listed()
    assert [rows[name]["state"] for name in sorted(rows)] == [
        "sound", "flawed", "unreadable", "interrupted"]
    assert (rows["a.h5"]["trials"], rows["a.h5"]["modules"]) == (2, "flow, trigno")
    assert rows["a.h5"]["duration_s"] == pytest.approx(sprinter.time[-1])
    assert "damaged" in rows["c.h5"]["quality"] and "2 gaps" in rows["b.h5"]["quality"]
    assert listed() == rows
    assert list(listed("--search", "éMILE 2026-03")) == ["a.h5"]

    save_notes(path, subject={"code": "S9"}, trials=[])
    assert (listed()["a.h5"]["subject"], listed()["a.h5"]["trials"]) == ("S9", 0)
    cache = tmp_path / ".cache" / "entrain" / "catalogue"
    cache.write_bytes(cache.read_bytes()[:-7])
    assert listed()["b.h5"] == rows["b.h5"]
