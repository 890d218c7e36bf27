# SPDX-License-Identifier: GPL-3.0-or-later
"""Contact time, symmetry, the table of strides, and quadrupeds."""

import numpy as np
import pytest

from signals import Runner, bell, read_events, warns


def limb(runner, name, lag=0.0, duty=0.36):
    phase = runner.strides - lag
    up = 1 + 6 * bell(phase, 0, 0.015) + 2 * bell(phase, duty, 0.03) + bell(phase, 0.85, 0.06)
    return runner.sensor(name + "_foot", [up, -bell(phase, 0.87, 0.06), 0 * up])


def labelled_strides(table, result):
    """The errors of toe-off and of contact time, in strides whose start has a label."""
    for side in ("left", "right"):
        contacts = read_events(table, side + "_contact")
        toe_offs = read_events(table, side + "_toe_off")
        for row in result["stride_table"]:
            contact = contacts[np.argmin(abs(contacts - row["start_s"]))]
            inside = toe_offs[(toe_offs > row["start_s"]) & (toe_offs < row["end_s"])]
            if row["sensor"].startswith(side) and abs(contact - row["start_s"]) < 0.1 \
                    and len(inside) == 1:
                found = row["contact_time_s"] or np.nan
                yield row["start_s"] + found - inside[0], found - (inside[0] - contact)


@pytest.mark.parametrize("pattern", ["voisard/*-1.csv", "gaitmap/walk.csv"])
def test_contact_time_against_labels(cli, data, pattern):
    errors = 1000 * np.array([
        pair for table in sorted((data / "gait").glob(pattern))
        for pair in labelled_strides(table, cli.json("analyze", "steps", table, "--site", "foot"))])
    for name, error in zip(["toe-off", "contact time"], errors.T):
        print(f"{pattern}, {name}: {len(error)} strides, {np.isnan(error).sum()} unknown, "
              f"median {np.nanmedian(error):+.0f}, "
              f"mean {np.nanmean(error):+.0f} ± {np.nanstd(error):.0f} ms, "
              f"{100 * np.mean(abs(error) <= 50):.0f} % within 50 ms")
    assert len(errors) > 50
    assert np.mean(abs(errors[:, 0]) <= 50) > 0.85
    assert abs(np.nanmean(errors[:, 1])) < 80


def test_the_duty_factor_falls_from_walking_to_jogging(cli, data):
    walk, jog = (cli.json("analyze", "steps", data / "gait/ankle/treadmill.csv", "--site", "foot",
                          "--from", start, "--to", end)["duty_factor"]
                 for start, end in [(10, 100), (125, 170)])
    print(f"duty factor at the ankle: {walk:.2f} walking, {jog:.2f} jogging")
    assert 0.52 < walk < 0.68 and 0.3 < jog < 0.48


@pytest.mark.parametrize("stride, duty", [(0.5, 0.24), (0.7, 0.36), (1.1, 0.6)])
def test_a_limp_of_known_size(cli, tmp_path, stride, duty):
    runner = Runner(duration=30, stride=stride, rate=200)
    table = runner.write(tmp_path / "t.csv", limb(runner, "left", 0, duty),
                         limb(runner, "right", 0.47, 1.1 * duty))
    result = cli.json("analyze", "steps", table, "--threshold", 5, "--radius", 0.3)
    left, right = result["sensors"]
    assert [left["duty_factor"], right["duty_factor"]] == \
        pytest.approx([duty, 1.1 * duty], abs=0.005)
    assert [left["step_time_s"], right["step_time_s"]] == \
        pytest.approx([0.53 * stride, 0.47 * stride], rel=0.015)
    assert result["contact_time_s"] == pytest.approx(1.05 * duty * stride, rel=0.02)
    assert result["step_asymmetry_percent"] == pytest.approx(12, abs=0.5)
    assert result["contact_asymmetry_percent"] == pytest.approx(10 / 1.05, abs=1)

    rows = result["stride_table"]
    assert len(rows) == left["contacts"] + right["contacts"] - 2
    assert all(a["start_s"] < b["start_s"] and a["sensor"] != b["sensor"]
               for a, b in zip(rows, rows[1:]))
    assert np.mean([row["stride_time_s"] for row in rows]) == pytest.approx(result["stride_time_s"])


@pytest.mark.parametrize("stride", [0.55, 0.7, 0.8])
def test_a_running_ankle_leaves_at_its_least_x_and_greatest_z(cli, tmp_path, stride):
    runner = Runner(duration=20, stride=stride, rate=148)
    x = 1 + sum(height * bell(runner.strides, at, width) for at, width, height in [
        (0, 0.013, 5), (0.25, 0.05, 1.3), (0.38, 0.03, -0.8), (0.52, 0.06, 1.2), (0.87, 0.05, 1.4)])
    axes = [x, -2 * bell(runner.strides, 0.9, 0.045), 0.7 * bell(runner.strides, 0.38, 0.03)]
    table = runner.write(tmp_path / "t.csv", runner.sensor("ankle", axes))
    assert cli.json("analyze", "steps", table)["duty_factor"] == pytest.approx(0.38, abs=0.03)


def test_unknown_contact_time_says_why(cli, tmp_path):
    runner = Runner(duration=20)
    impacts = runner.sensor("shoe", [1 + 6 * bell(runner.strides, 0, 0.03), 0, 0])
    table = runner.write(tmp_path / "t.csv", impacts)
    for options, reason in [([], "no toe-off"), (["--acc", "shoe_acc_x_g"], "three axes")]:
        result = cli.json("analyze", "steps", table, "--threshold", 4, "--radius", 0.4, *options)
        assert (result["contact_time_s"], result["duty_factor"]) == (None, None)
        assert warns(result, reason)


def test_four_limbs(cli, tmp_path):
    runner = Runner(ratio=1, duration=30, stride=0.5)
    lags = {"lh": 0, "rh": 0.15, "lf": 0.3, "rf": 0.5}
    table = runner.write(tmp_path / "t.csv", *[limb(runner, *item) for item in lags.items()],
                         runner.flow())
    options = [table, "--gait", "quadruped", "--reference", "rh_foot_acc"]
    result = cli.json("analyze", "steps", *options)
    assert [sensor["counted"] for sensor in result["sensors"]] == [False, True, False, False]
    assert [sensor["stride_phase"] for sensor in result["sensors"]] == \
        pytest.approx([0.85, 0, 0.15, 0.35], abs=0.01)
    assert result["steps"] == 2 * result["strides"] == 2 * result["sensors"][1]["contacts"]
    assert result["stride_rate_per_min"] == pytest.approx(120, rel=0.01)
    assert cli.json("analyze", "lrc", *options)["ratio"] == "1:1"
    assert "lh_foot_acc, rh" in cli.run("analyze", "steps", *options[:-1], "x", status=1).stderr


def test_the_trunk_bounces_once_in_a_gallop(cli, tmp_path):
    runner = Runner(ratio=1, duration=30, stride=0.45)
    table = runner.write(tmp_path / "t.csv", runner.flow(),
                         runner.sensor("back", [2.5 * bell(runner.strides, 0.18, 0.16), 0, 0]))
    result = cli.json("analyze", "steps", table, "--gait", "quadruped")
    assert result["stride_time_s"] == pytest.approx(0.45, rel=0.01)
    assert result["strides"] == pytest.approx(len(runner.contacts), abs=1)
    assert warns(result, "trot")
    coupling = cli.json("analyze", "lrc", table, "--gait", "quadruped")
    assert (coupling["ratio"], coupling["phase_cycle"]) == ("1:1", "stride")
