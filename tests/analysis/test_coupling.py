# SPDX-License-Identifier: GPL-3.0-or-later
"""Switches of ratio, phases, step-driven flow, and averages of EMG and pressure."""

import json
import os

import numpy as np
import pytest

from signals import Runner, analyze_all, bell, column, read_table, warns, write_table

RUNNERS = int(os.environ.get("ENTRAIN_TEST_RUNNERS", 0))  # for each ratio
RATIOS = {"3:2": 1.5, "2:1": 2, "5:2": 2.5, "3:1": 3}
STEP_S = 0.35


def lrc(cli, folder, runner, *groups):
    return cli.json("analyze", "lrc", runner.write(folder / "run.csv", runner.foot(), *groups))


def near(phase, tolerance=0.02):
    return pytest.approx(phase, abs=tolerance)


@pytest.mark.parametrize("first, second, shift", [("2:1", "3:1", 0.5), ("5:2", "2:1", 0.25),
                                                  ("2:1", "3:2", 0)])
def test_a_switch_of_ratio(cli, tmp_path, first, second, shift):
    before = 0.2 + np.arange(0, 50, RATIOS[first])
    runner = Runner().lock(np.r_[before, before[-1] + shift + RATIOS[second] * np.arange(1, 50)])
    moment = runner.all_contacts[int(before[-1])]
    result = lrc(cli, tmp_path, runner, runner.flow(ripple=0.1))
    [switch] = result["switches"]
    assert switch == {"time_s": near(moment, 2.5), "from": first, "to": second}
    assert [stretch["ratio"] for stretch in result["stretches"]] == [first, second]
    assert result["coupled"] and result["locking"] > 0.85
    starts, ratios = column(result, "start_s"), column(result, "ratio")
    assert set(ratios[starts < moment - 2]) == {first}
    assert set(ratios[starts > moment + 2]) == {second}
    assert result["ratio_share_percent"] == pytest.approx(100 * np.mean(ratios == result["ratio"]))


def test_one_long_breath_is_no_switch(cli, tmp_path):
    runner = Runner().lock(np.r_[0:40:2, 41:120:2] + 0.2)
    result = lrc(cli, tmp_path, runner, runner.flow())
    assert result["switches"] == [] and list(column(result, "ratio")).count("3:1") == 1


def test_both_reversals_have_a_phase(cli, tmp_path):
    runner = Runner().lock(0.3 + 3 * np.arange(50), jitter=0.005)
    result = lrc(cli, tmp_path, runner, runner.flow(ripple=0.3))
    phases = {(row["reversal"], row["cycle"]): row["phase"] for row in result["phases"]}
    lead = phases["inspiration", "stride"] - 0.3  # a contact is timed on the rise of its impact
    assert lead == near(0, 0.03)
    assert phases == {("inspiration", "stride"): near(0.3 + lead),
                      ("expiration", "stride"): near(0.8 + lead),
                      ("inspiration", "step"): near(0.6 + 2 * lead),
                      ("expiration", "step"): near(0.6 + 2 * lead)}


def sine(phase):
    return np.sin(2 * np.pi * phase)


def skewed(phase):
    return sine(phase) + 0.2 * sine(2 * phase)


def half_sines(phase, share=0.44):
    phase = phase % 1
    return np.where(phase < share, np.sin(np.pi * phase / share) / share,
                    -np.sin(np.pi * (phase - share) / (1 - share)) / (1 - share)) / 2


def flat_topped(phase):
    return np.tanh(2 * skewed(phase))


def driven_flow(runner, shape, litres, lag):
    """Each step moves `litres` in and out again."""
    def wave(steps):
        return sine(steps) + 0.4 * sine(2 * steps + 0.1)
    size = litres * 60 / STEP_S / np.maximum(wave(np.arange(1000) / 1000), 0).mean()
    return {"flow_L/min": 120 * shape(runner.breaths) + size * wave(2 * runner.strides + lag)
            + runner.noise(1)}


@pytest.mark.parametrize("locked, shape", [(True, sine), (True, skewed), (True, half_sines),
                                           (False, half_sines), (False, flat_topped),
                                           (True, flat_topped)])
def test_step_driven_volume(cli, tmp_path, locked, shape):
    runners = [Runner(ratio, locked, seed) for ratio in RATIOS.values()
               for seed in range(RUNNERS // 10 or 1)]
    tables = [runner.write(tmp_path / f"{i}.csv", runner.foot(),
                           driven_flow(runner, shape, 0.02, runner.random.random()))
              for i, runner in enumerate(runners)]
    results = analyze_all(cli, "lrc", tables)
    errors = np.array([result["step_driven"]["positive_l"] / 0.02 - 1 for result in results])
    print(f"{shape.__name__}, locked {locked}: {errors.min():+.1%} to {errors.max():+.1%}")
    if locked and shape is flat_topped:  # its own harmonics are as large as the step wave
        assert all(warns(result, "may be far off") for result in results)
        return
    assert abs(errors).max() < 0.05
    for result in results:
        driven, whole = result["step_driven"], result["whole_breath"]
        tidal = (whole["inspired_l"] + whole["expired_l"]) / 2
        assert driven["negative_l"] == pytest.approx(-0.02, rel=0.05)
        assert driven["positive_percent"] == pytest.approx(2 / tidal, rel=0.05)
        assert warns(result, "falls on the step rate") != driven["separated"]
        assert not (locked and driven["separated"]) and not warns(result, "may be far off")


def test_no_step_driven_volume_is_invented(cli, tmp_path):
    runner = Runner()
    result = lrc(cli, tmp_path, runner, driven_flow(runner, half_sines, 0, 0))
    assert result["step_driven"]["positive_percent"] < 0.15


@pytest.mark.parametrize("runner, reason", [(Runner(duration=15), "at least 50 steps"),
                                            (Runner(1), "one stride a breath")])
def test_step_driven_volume_can_be_unknown(cli, tmp_path, runner, reason):
    result = lrc(cli, tmp_path, runner, runner.flow(ripple=0.1))
    assert result["step_driven"]["positive_l"] is None and warns(result, reason)
    assert result["whole_breath"]["inspired_l"] > 0


def test_absent_channels_leave_no_trace(cli, tmp_path):
    runner = Runner(duration=30)
    result = lrc(cli, tmp_path, runner, runner.belt())
    assert not {"step_driven", "whole_breath", "muscles", "pressures", "speed_m_s"} & set(result)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """10 s of standing, then a run. The leg drops out at 20 s, and the chest is knocked at 30 s."""
    runner = Runner(2.3, locked=False, duration=45, rate=500)
    time, moving = runner.time, runner.time > 10
    foot = {name: np.where(moving, x, ("_x_" in name) + runner.noise(0.02))
            for name, x in runner.foot().items()}
    leg = runner.noise(1) * (0.01 + 0.2 * moving * bell(runner.strides, 0.7, 0.08))
    leg += 0.5 + 0.3 * moving * runner.shake()
    leg[(time > 20) & (time < 24)] = 0
    chest = runner.noise(1) * (0.01 + 0.1 * bell(runner.breaths, 0.3, 0.1)) * (1 + 2 * moving)
    chest[abs(time - 30) < 0.2] *= 100
    pressure = -4 - (1 + moving) * np.cos(2 * np.pi * (runner.breaths - 0.4))
    pressure[abs(time - 35) < 0.1] = np.nan
    table = runner.write(tmp_path_factory.mktemp("lab") / "run.csv", foot, runner.flow(),
                         {"emg_leg_mV": leg, "emg_chest_mV": chest, "pressure_mmHg": pressure})
    table.with_name("run.csv.analysis.json").write_text(json.dumps({
        "format": "entrain-analysis", "format_version": 1,
        "excluded": [{"start_s": 29.5, "end_s": 30.5}],
        "trials": [{"start_s": 12, "end_s": 18, "label": "sprint", "distance_m": 30}]}))
    return table


def test_averages(cli, lab):
    result = cli.json("analyze", "lrc", lab, "--from", 12)
    leg, chest = result["muscles"]
    [pressure] = result["pressures"]
    rectified = np.sqrt(2 / np.pi * 230 / 250)  # of white noise, less what lies under 20 Hz
    assert leg["stride_peak_phase"] == near(0.7, 0.04)
    assert leg["moving"] == pytest.approx(rectified * (0.01 + 0.2 * 0.2005), rel=0.06)
    assert leg["over_stride"]["cycles"] <= chest["over_stride"]["cycles"] - 5
    assert warns(result, "emg_leg_mV” drops out") and not warns(result, "emg_chest_mV” drops out")
    assert chest["breath_peak_phase"] == near(0.3, 0.04)
    assert chest["moving_over_rest"] == pytest.approx(3, rel=0.12)
    assert pressure["breath_peak_phase"] == near(0.9)
    assert (pressure["moving"], pressure["rest"]) == pytest.approx((4, 2), rel=0.02)
    assert max(pressure["over_breath"]["sd"]) < 0.1
    assert pressure["over_stride"]["sd"] == pytest.approx([np.sqrt(2)] * 50, rel=0.1)


def test_speed_of_a_trial(cli, lab):
    assert cli.json("analyze", "lrc", lab, "--from", 12, "--to", 18)["speed_m_s"] == 5


def test_contact_time_and_symmetry_are_those_of_steps(cli, tmp_path):
    runner = Runner(duration=20)
    result = lrc(cli, tmp_path, runner, runner.foot("right", 0.47), runner.flow())
    steps = cli.json("analyze", "steps", tmp_path / "run.csv")
    assert result["step_asymmetry_percent"] == near(12, 1)
    assert result["contact_time_s"] == steps["contact_time_s"] > 0


def test_a_jump_in_time_is_not_bridged(cli, tmp_path):
    runner = Runner(duration=20)
    kept = abs(runner.time - 10) > 0.1
    tables = [runner.write(tmp_path / "run.csv", runner.flow()),
              write_table(tmp_path / "p.csv", runner.time[kept],
                          {"pressure_mmHg": sine(runner.breaths)[kept]})]
    cli.run("import", *tables, "-o", tmp_path / "both.h5")
    result = cli.json("analyze", "breaths", tmp_path / "both.h5")
    for breath in result["breaths"]:
        broken = breath["start_s"] < 10.11 and breath["end_s"] > 9.89
        assert breath["pressure_swing"] == (None if broken else near(2))
    assert warns(result, "pressure swing cannot")


def test_pressure_swing_on_a_ventilator(cli, data):
    table = data / "breath/ventilator/flow.csv"
    time, columns = read_table(table)
    result = cli.json("analyze", "breaths", table)
    swings = [np.ptp(columns["pressure_cmH2O"][(time >= b["start_s"]) & (time < b["end_s"])])
              for b in result["breaths"]]
    assert np.mean(np.isclose(column(result, "pressure_swing").astype(float), swings)) > 0.99
    assert result["pressure_swing"] == pytest.approx(np.mean(swings), rel=0.01)


def simulate(cli, folder, runners):
    tables = [runner.write(folder / f"{i}.csv", runner.foot(), runner.flow(ripple=0.2))
              for i, runner in enumerate(runners)]
    return analyze_all(cli, "lrc", tables)


def test_a_wandering_rate_is_not_coupling(cli, tmp_path):
    runners = (Runner(seed=i, rate=50).wander(2.1 * 0.7, 0.05, 0.9)
               for i in range(RUNNERS * 4 or 40))
    share = np.mean([result["coupled"] for result in simulate(cli, tmp_path, runners)])
    print(f"wandering near 2:1: {share:.1%} coupled")
    assert share <= 0.1


@pytest.mark.skipif(not RUNNERS, reason="set ENTRAIN_TEST_RUNNERS")
@pytest.mark.parametrize("duration, variation, persistence", [
    (30, None, 0), (180, None, 0), (30, 0.05, 0), (180, 0.05, 0), (60, 0.02, 0), (60, 0.15, 0),
    (30, 0.05, 0.9), (60, 0.02, 0.9), (60, 0.15, 0.9), (180, 0.05, 0.9)])
def test_other_runners(cli, tmp_path, duration, variation, persistence):
    coupled = []
    for name, ratio in RATIOS.items():
        runners = (Runner(ratio, True, int(ratio * 1000) + i, duration, rate=64)
                   for i in range(RUNNERS))
        if variation:
            runners = (runner.wander(ratio * 0.7, variation, persistence) for runner in runners)
        coupled += [bool(result["coupled"]) and (bool(variation) or result["ratio"] == name)
                    for result in simulate(cli, tmp_path, runners)]
    print(f"{duration} s, variation {variation}, persistence {persistence}: {np.mean(coupled):.1%}")
    assert np.mean(coupled) <= 0.07 if variation else np.mean(coupled) >= 0.95
