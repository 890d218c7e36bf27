# SPDX-License-Identifier: GPL-3.0-or-later
"""The analyses obey the analysis file: manual steps and breaths, and excluded spans."""

import json

import numpy as np
import pytest

from signals import Runner, column, warns, write_table

LEFT = "step:run.signals/left_acc_x_g"
FLOW = "breath:run.signals/flow_L/min"
TIME = np.arange(6000) / 100
SINE = 60 * np.sin(2 * np.pi * (TIME - 1) / 4)  # breaths start at 1, 5, 9, … s
TIDAL = 4 / np.pi


def save(table, events=(), excluded=(), **others):
    notes = {"format": "entrain-analysis", "format_version": 1, **others,
             "events": [dict(trace=t, edit=e, time_s=s) for t, e, s in events],
             "excluded": [dict(start_s=a, end_s=b) for a, b in excluded]}
    table.with_name(table.name + ".analysis.json").write_text(json.dumps(notes))


def counted(result):
    return {key: count for key, count in result["manual_edits"].items() if count}


@pytest.fixture
def runner():
    return Runner()


@pytest.fixture
def table(runner, tmp_path):
    return runner.write(tmp_path / "run.csv", runner.foot(), runner.foot("right", 0.5),
                        runner.flow(ripple=0.1))


@pytest.mark.parametrize("options", [
    [], ["--threshold", 4, "--radius", 0.4], ["--threshold", 4, "--acc", "left=left_acc_y_g"],
    ["--acc", "left=left_acc_z_g,left_acc_x_g"]])
def test_manual_steps_outlast_the_parameters(cli, runner, table, options):
    removed, added = runner.contacts[10], runner.contacts[20] + 0.3
    save(table, [(LEFT, "remove", removed), (LEFT, "add", added)])
    before = cli.json("analyze", "steps", table, *options, "--no-saved")
    after = cli.json("analyze", "steps", table, *options)
    kept = [time for time in before["sensors"][0]["contacts_s"] if abs(time - removed) > 0.1]
    assert after["sensors"][0]["contacts_s"] == pytest.approx(sorted([*kept, added]), abs=1e-6)
    assert counted(after) == {"steps_added": 1, "steps_removed": 1}
    assert counted(before) == {}


def test_edits_are_shown_only_where_they_bear(cli, runner, table):
    save(table, [(LEFT, "remove", runner.contacts[10]), (FLOW, "add", 5)])
    assert "Steps removed" in cli.run("analyze", "steps", table).stdout
    assert "Manual edits" not in cli.run("analyze", "steps", table, "--from", 20).stdout
    assert counted(cli.json("analyze", "lrc", table)) == {"steps_removed": 1, "breaths_added": 1}
    other = cli.json("analyze", "steps", table, "--acc", "right_acc")
    assert counted(other) == {}
    assert warns(other, "left_acc_x_g") and not warns(other, "flow")


def test_an_offset_for_no_device_is_mentioned(cli, table):
    save(table, offsets=[{"device": "mask", "offset_s": 1}])
    result = cli.json("analyze", "steps", table)
    assert counted(result) == {} and warns(result, "“mask” has no effect")


def test_removing_a_start_merges_two_breaths(cli, tmp_path):
    table = write_table(tmp_path / "run.csv", TIME, {"flow_L/min": SINE * (1 + (TIME > 13))})
    save(table, [(FLOW, "remove", 13.05)])
    merged = cli.json("analyze", "breaths", table)["breaths"][2]
    assert [merged[key] for key in ("start_s", "peak_s", "end_s", "inspired_l", "expired_l")] == \
        pytest.approx([9, 15, 17, 2 * TIDAL, 2 * TIDAL], abs=0.02)


@pytest.mark.parametrize("name, wave", [
    ("flow_L/min", SINE), ("thoracic_mm", 1 - np.cos(2 * np.pi * (TIME - 1) / 4))])
def test_adding_a_start_splits_a_breath(cli, tmp_path, name, wave):
    shallow = wave * np.where((TIME > 21) & (TIME < 25), 0.05, 1)
    table = write_table(tmp_path / "run.csv", TIME, {name: shallow})
    before = cli.json("analyze", "breaths", table)
    save(table, [("breath:run.signals/" + name, "add", 21)])
    after = cli.json("analyze", "breaths", table)
    assert after["breath_count"] == before["breath_count"] + 1
    assert after["breaths"][4]["end_s"] == after["breaths"][5]["start_s"] == 21
    assert column(after, "peak_s")[4:6] == pytest.approx([19, 23], abs=0.05)
    if "flow" in name:
        assert column(after, "inspired_l")[4:6] == pytest.approx([TIDAL, TIDAL / 20], rel=0.01)


def test_breaths_by_hand_alone(cli, tmp_path):
    table = write_table(tmp_path / "run.csv", TIME, {"flow_L/min": 0 * TIME})
    save(table, [(FLOW, "add", time) for time in (-5, 2, 2.001, 6, 10, 900)])
    assert cli.json("analyze", "breaths", table)["breath_count"] == 2


def test_the_guard_leaves_manual_starts(cli, runner, table):
    starts = runner.starts[4:6] + [0.1, -0.1]
    save(table, [(FLOW, "add", time) for time in starts])
    result = cli.json("analyze", "lrc", table, "--from", starts[0] - 0.2, "--to", starts[1] + 0.2)
    strides = np.diff(np.interp(starts, runner.time, runner.strides))[0]
    assert result["strides_per_breath"] == pytest.approx(strides, abs=0.02)


@pytest.mark.parametrize("options", [[], ["--threshold", 4, "--radius", 0.4]])
def test_no_stride_crosses_an_excluded_span(cli, runner, table, options):
    within_a_stride = runner.contacts[60] + np.array([0.1, 0.102])
    save(table, [(LEFT, "add", 12)], [(10, 20), within_a_stride])
    result = cli.json("analyze", "steps", table, "--acc", "left_acc", *options)
    found = np.array(result["sensors"][0]["contacts_s"])
    strides = [b - a for a, b in zip(found, found[1:])
               if b - a < 1 and not a < within_a_stride[0] < b]
    assert not any((found > 10) & (found < 20))
    assert result["stride_time_s"] == pytest.approx(np.mean(strides), abs=1e-6)
    assert counted(result) == pytest.approx({"excluded_spans": 2, "excluded_s": 10.002})
    assert warns(result, "2 spans are excluded") and not warns(result, "gap")


def test_what_is_excluded_changes_no_breath(cli, tmp_path):
    spoilt = np.where((TIME > 26.5) & (TIME < 31.5), 900, SINE)
    table = write_table(tmp_path / "run.csv", TIME, {"flow_L/min": spoilt})
    save(table, [(FLOW, "add", 28)], [(26.004, 32.004)])
    result = cli.json("analyze", "breaths", table)
    assert column(result, "start_s") == pytest.approx([1, 5, 9, 13, 17, 21, 33, 37, 41, 45, 49, 53],
                                                      abs=0.02)
    assert column(result, "inspired_l") == pytest.approx(TIDAL, rel=0.005)
    assert [row["time_s"] for row in result["spectral_rates"]] == pytest.approx([10, 42.01])
    assert not warns(result, "gap")


def test_coupling_leaves_out_excluded_spans(cli, runner, table):
    save(table, excluded=[(20, 30)])
    result = cli.json("analyze", "lrc", table)
    whole = sum(b < 20 or a > 30 for a, b in zip(runner.starts, runner.starts[1:]))
    assert (result["ratio"], result["coupled"]) == ("2:1", True)
    assert result["breath_count"] == pytest.approx(whole, abs=1)
    assert result["strides"] == pytest.approx(50 / 0.7, abs=2)


def test_everything_excluded(cli, table):
    save(table, excluded=[(-1, 100)])
    assert cli.json("analyze", "steps", table)["steps"] == 0
    assert cli.json("analyze", "breaths", table)["rate_per_min"] is None
    result = cli.json("analyze", "lrc", table)
    assert result["coupled"] is None
    assert warns(result, "whole span is excluded") and not warns(result, "noise")
    assert cli.json("analyze", "quality", table) == \
        cli.json("analyze", "quality", table, "--no-saved")


def test_options_equal_the_file_and_leave_the_session_alone(cli, runner, tmp_path):
    session, notes = tmp_path / "s.h5", tmp_path / "s.analysis.json"
    cli.run("import", runner.write(tmp_path / "shoe.csv", runner.foot()),
            runner.write(tmp_path / "mask.csv", runner.flow()), "-o", session)
    before = session.read_bytes()
    plain = cli.json("analyze", "lrc", session)
    typed = cli.json("analyze", "lrc", session, "--exclude", "-3-2", "--exclude", "20-25.5",
                     "--offset", "mask=0.14", "--threshold", 4, "--from", 1, "--to", 50)
    assert not notes.exists()
    notes.write_text(json.dumps({
        "format": "entrain-analysis", "options": {"threshold": 4},
        "offsets": [{"device": "mask", "offset_s": 0.14}],
        "excluded": [{"start_s": 20, "end_s": 25.5}, {"start_s": -3, "end_s": 2}],
        "trials": [{"start_s": 1, "end_s": 50, "label": "=1+1"}]}))
    assert cli.json("analyze", "lrc", session, "--trial", 1) == typed
    assert cli.json("analyze", "lrc", session, "--no-saved") == plain
    assert (typed["phase"] - plain["phase"]) % 1 == pytest.approx(0.14 / 0.7, abs=0.04)
    assert counted(typed) == {"excluded_spans": 2, "excluded_s": 6.5, "offsets": 1}
    assert "shoe, mask" in cli.run("analyze", "lrc", session, "--offset", "x=1", status=1).stderr
    assert session.read_bytes() == before


def test_trials_by_label_and_number(cli, table):
    assert "no trials" in cli.run("analyze", "steps", table, "--trial", 1, status=1).stderr
    save(table, trials=[dict(start_s=start, end_s=start + 5, label=label)
                        for start, label in [(30, "A"), (10, "A"), (20, "1")]])
    for trial, start in [("1", 20), ("3", 30)]:
        assert cli.json("analyze", "steps", table, "--trial", trial) == \
            cli.json("analyze", "steps", table, "--from", start, "--to", start + 5)
    for trial in ("A", "4", "0"):
        assert "2 “1”" in cli.run("analyze", "steps", table, "--trial", trial, status=1).stderr


@pytest.mark.parametrize("options", [
    ["--exclude", "5"], ["--exclude", "7-5"], ["--exclude", "1,5-2"], ["--exclude", "1-inf"],
    ["--offset", "run"], ["--offset", "run=nan"], ["--trial", 1, "--from", 2]])
def test_wrong_choices(cli, options):
    assert options[0] in cli.run("analyze", "steps", "any.csv", *options, status=2).stderr


def test_a_batch_outlasts_damage(cli, table, tmp_path):
    notes = tmp_path / "run.csv.analysis.json"
    save(table, [(LEFT, "add", "soon")], [(10, 20)])
    damaged = notes.read_bytes()
    (tmp_path / "bad.h5").write_bytes(b"\x89HDF\r\n\x1a\n")
    done = cli.run("analyze", "steps", tmp_path / "bad.h5", table, "--json", status=1)
    failure, result = map(json.loads, done.stdout.splitlines())
    assert "bad.h5" in failure["error"]
    assert warns(result, 'item 1 of "events"') and counted(result) == {}
    assert notes.read_bytes() == damaged
