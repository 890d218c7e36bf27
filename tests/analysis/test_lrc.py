# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze lrc` on real recordings, on the demo, and on runners whose coupling is known."""

import os

import numpy as np
import pytest

from signals import Runner, analyze_all, warns

RATIOS = {"3:2": 1.5, "2:1": 2, "5:2": 2.5, "3:1": 3}
RUNNERS = int(os.environ.get("ENTRAIN_TEST_RUNNERS", 5))  # for each ratio
RIGS = {
    "foot and flow": lambda runner: (runner.foot(), runner.flow(ripple=0.2)),
    "hip and belt": lambda runner: (runner.trunk(), runner.belt(artefact=1)),
}


@pytest.mark.parametrize("subject, start, end, steps, breaths", [
    ("s009", 0, 100, 173, 41), ("s009", 125, 184, 150, 29),
    ("s010", 0, 100, 171, 41), ("s010", 120, 178, 149, 29)])
@pytest.mark.parametrize("options", [[], ["--breath", "abdominal_counts", "--site", "trunk"]])
def test_hexoskin(cli, data, subject, start, end, steps, breaths, options):
    result = cli.json("analyze", "lrc", data / f"coupling/{subject}/treadmill.csv",
                      "--from", start, "--to", end, *options)
    print(f"{subject}: steps {result['steps'] / steps - 1:+.1%}, "
          f"per breath {result['steps_per_breath'] * breaths / steps - 1:+.1%}")
    assert result["steps"] == pytest.approx(steps, rel=0.02)
    assert result["steps_per_breath"] == pytest.approx(steps / breaths, rel=0.07)
    assert result["strides_per_breath"] == pytest.approx(result["steps_per_breath"] / 2)


def simulate(cli, folder, rig, locked):
    results = []
    for name, ratio in RATIOS.items():
        runners = (Runner(ratio, locked, int(ratio * 1000) + i, rate=64) for i in range(RUNNERS))
        tables = [runner.write(folder / f"{i}.csv", *RIGS[rig](runner))
                  for i, runner in enumerate(runners)]
        results += [(name, result) for result in analyze_all(cli, "lrc", tables)]
    return results


@pytest.mark.parametrize("rig", RIGS)
def test_locked_runners_are_coupled(cli, tmp_path, rig):
    share = np.mean([result["coupled"] and result["ratio"] == name
                     for name, result in simulate(cli, tmp_path, rig, True)])
    print(f"{rig}: {share:.1%} of locked runners")
    assert share >= 0.95


@pytest.mark.parametrize("rig", RIGS)
def test_free_runners_are_not(cli, tmp_path, rig):
    results = [result for _, result in simulate(cli, tmp_path, rig, False)]
    share = np.mean([result["coupled"] for result in results])
    print(f"{rig}: {share:.1%} of free runners")
    assert share <= 0.05 + 2 * np.sqrt(0.05 * 0.95 / len(results))
    assert all(warns(result, "step artefact") == ("belt" in rig) for result in results)


def test_five_second_files(cli, tmp_path):
    names = [name for name in RATIOS for _ in range(6)]
    runners = [Runner(RATIOS[name], seed=i, duration=5) for i, name in enumerate(names)]
    tables = [runner.write(tmp_path / f"{i}.csv", runner.foot(), runner.flow())
              for i, runner in enumerate(runners)]
    results = analyze_all(cli, "lrc", tables)
    assert [result["ratio"] for result in results] == names
    for result in results:
        assert result["coupled"] is None and result["p_value"] is None
        assert warns(result, "at least 8 breaths")


def test_a_span_shorter_than_two_breaths(cli, tmp_path):
    runner = Runner(5, duration=30)
    table = runner.write(tmp_path / "t.csv", runner.foot(), runner.flow())
    start = runner.starts[2] + 0.5
    result = cli.json("analyze", "lrc", table, "--from", start, "--to", start + 5)
    assert result["ratio"] == "5:1" and warns(result, "overlap")


@pytest.mark.parametrize("sensor, site, threshold, radius",
                         [(Runner.foot, "foot", 4, 0.2), (Runner.trunk, "trunk", 2, 0.12)])
def test_missed_and_extra_steps_keep_the_phase(cli, tmp_path, sensor, site, threshold, radius):
    runner = Runner(2.5)
    columns = sensor(runner)
    up = next(iter(columns.values()))
    for contact in runner.contacts[[15, 40, 66]]:
        up[abs(runner.time - contact - 0.04) < 0.12] = 1
    for contact in runner.contacts[[25, 55]]:
        up[np.searchsorted(runner.time, contact + 0.24)] = 9
    result = cli.json("analyze", "lrc", runner.write(tmp_path / "t.csv", columns, runner.flow()),
                      "--site", site, "--threshold", threshold, "--radius", radius)
    assert (result["ratio"], result["coupled"]) == ("5:2", True)
    assert result["locking"] > 0.85 and result["ratio_share_percent"] == 100


def test_the_seed_fixes_the_p_value(cli, tmp_path):
    runner = Runner(2.2, locked=False)
    table = runner.write(tmp_path / "t.csv", runner.foot(), runner.flow())
    first, again, other = (cli.json("analyze", "lrc", table, "--seed", seed)["p_value"]
                           for seed in (1, 1, 2))
    assert first == again != other


def test_standing_still(cli, tmp_path):
    runner = Runner(duration=20)
    table = runner.write(tmp_path / "t.csv", runner.sensor("foot", [0, 0, 1]), runner.flow())
    result = cli.json("analyze", "lrc", table)
    assert all(result[key] is None for key in ("ratio", "steps_per_breath", "locking", "coupled"))
    assert warns(result, "No steps") and result["breath_count"] > 10


def test_the_demo(cli, tmp_path):
    session = tmp_path / "demo.h5"
    cli.run("record", "--demo", "--duration", 8, "-o", session)
    whole = cli.json("analyze", "lrc", session)
    assert whole["cadence_per_min"] == pytest.approx(168, rel=0.03)
    assert whole["parameters"]["counted_sensors"] == "left ankle, right ankle"
    start = whole["from_s"] + 1
    for result in whole, cli.json("analyze", "lrc", session, "--from", start, "--to", start + 5):
        assert result["ratio"] == "2:1"
        assert result["steps_per_breath"] == pytest.approx(4, rel=0.02)
