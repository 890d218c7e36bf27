# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze steps` on real recordings, on disturbed copies of them, and on made-up runners."""

import numpy as np
import pytest
from scipy import signal
from scipy.spatial.transform import Rotation

from signals import AXES, Runner, analyze_all, f1, read_events, read_table, warns, write_table

FEET = ["voisard/1-1", "voisard/5-1", "voisard/10-1", "voisard/15-1", "gaitmap/walk"]
G = 9.80665


def contacts(result, sensor=0):
    return np.array(result["sensors"][sensor]["contacts_s"])


def foot_score(cli, tables, sources, stretch=1):
    results = analyze_all(cli, "steps", tables, "--site", "foot")
    return f1([(contacts(result, i) / stretch, read_events(source, side + "_contact"))
               for result, source in zip(results, sources)
               for i, side in enumerate(["left", "right"])], 0.1)


def test_labelled_feet(cli, data):
    tables = [data / f"gait/{name}.csv" for name in FEET]
    score = foot_score(cli, tables, tables)
    print(f"feet: F1 {score:.3f}")
    assert score >= 0.95


def resampled(rate):
    def change(time, x):
        even = np.arange(0, time[-1], 1 / rate)
        return even, np.column_stack([np.interp(even, time, axis) for axis in x.T])
    return change


def turned(time, x):
    turn = Rotation.random(random_state=4)
    return time, np.hstack([turn.apply(x[:, :3]), turn.inv().apply(x[:, 3:])])


@pytest.mark.parametrize("name, change, stretch, least", [
    ("turned", turned, 1, 0.95),
    ("50 Hz", resampled(50), 1, 0.95),
    ("1000 Hz", resampled(1000), 1, 0.95),
    ("noisy", lambda t, x: (t, x + np.random.default_rng(0).normal(0, 0.1 * G, x.shape)), 1, 0.94),
    ("soft", lambda t, x: (t, x[0] + (x - x[0]) / 3), 1, 0.94),
    ("fast", lambda t, x: (t, x), 0.6, 0.93),
    ("slow", lambda t, x: (t, x), 1.6, 0.93)])
def test_disturbed_feet(cli, data, tmp_path, name, change, stretch, least):
    sources = [data / f"gait/{trial}.csv" for trial in FEET]
    tables = []
    for source in sources:
        time, columns = read_table(source)
        time, x = change(time * stretch, np.column_stack(list(columns.values())))
        tables.append(write_table(tmp_path / source.name, time, dict(zip(columns, x.T))))
    score = foot_score(cli, tables, sources, stretch)
    print(f"{name}: F1 {score:.3f}")
    assert score >= least


@pytest.mark.parametrize("start, end, stride", [(10, 100, 1.13), (125, 170, 0.77)])
def test_ankle_stride_times(cli, data, start, end, stride):
    result = cli.json("analyze", "steps", data / "gait/ankle/treadmill.csv", "--site", "foot",
                      "--from", start, "--to", end)
    print(f"ankle: {result['stride_time_s']:.3f} s")
    assert np.diff(contacts(result)) == pytest.approx(stride, rel=0.1)
    assert result["stride_time_s"] == pytest.approx(stride, rel=0.02)
    assert result["cadence_per_min"] == pytest.approx(120 / stride, rel=0.02)
    assert result["steps"] == 2 * result["strides"] == 2 * len(contacts(result))


def test_sacrum_against_the_force_plate(cli, data):
    tables = sorted((data / "gait/sacrum-run").glob("run*[0-9].csv"))
    results = analyze_all(cli, "steps", tables, "--site", "trunk", "--acc",
                          "sacrum=sacrum_acc_vertical_g")
    score = f1([(contacts(r), read_events(t, "contact")) for r, t in zip(results, tables)], 0.05)
    print(f"sacrum: F1 {score:.3f}")
    assert score >= 0.95


@pytest.mark.parametrize("name, site, source", [
    ("gait/voisard/5-1", "foot", "signal"), ("gait/gaitmap/walk", "foot", "signal"),
    ("gait/ankle/treadmill", "foot", "signal"), ("coupling/s009/treadmill", "trunk", "signal"),
    ("coupling/s010/treadmill", "trunk", "signal"), ("gait/sacrum-run/run3", "trunk", "name")])
def test_site_is_found(cli, data, name, site, source):
    result = cli.json("analyze", "steps", data / f"{name}.csv")
    assert (result["parameters"]["site"], result["parameters"]["site_source"]) == (site, source)
    assert warns(result, "--site") == (source == "signal")


@pytest.mark.parametrize("label, site", [
    ("linker Knöchel", "foot"), ("FUSSRÜCKEN", "foot"), ("tobillo izquierdo", "foot"),
    ("Pie derecho", "foot"), ("HÜFTE", "trunk"), ("cadera", "trunk")])
def test_site_is_named_in_german_or_spanish(cli, tmp_path, label, site):
    runner = Runner(duration=10)
    table = runner.write(tmp_path / "run.csv", runner.foot("a"))
    found = cli.json("analyze", "steps", table, "--acc", f"{label}=a_acc_x_g")["parameters"]
    assert (found["site"], found["site_source"]) == (site, "name")


def test_axes_in_wav_files_without_a_unit(cli, data, tmp_path):
    cli.run("import", *sorted((data / "coupling/s009").glob("*.wav")), "-o", tmp_path / "s.h5")
    result = cli.json("analyze", "steps", tmp_path / "s.h5")
    assert [sensor["site"] for sensor in result["sensors"]] == ["trunk"]
    assert warns(result, "256 was taken as 1 g")
    one_axis = cli.json("analyze", "steps", data / "coupling/s009/acceleration_X.wav",
                        "--site", "trunk")
    assert warns(one_axis, "as written")
    assert one_axis["steps"] == pytest.approx(result["steps"], rel=0.05)


@pytest.mark.parametrize("name, rate", [("voisard/1-1", 100), ("gaitmap/walk", 204.8)])
@pytest.mark.parametrize("axes, threshold, radius, prominence", [
    ("xyz", 2, 0.5, 0), ("xyz", 1.2, 0.07, 0), ("z", 1.5, 0.625, 0), ("xy", 1, 0.2, 1.5)])
def test_manual_peaks_are_scipys(cli, data, name, rate, axes, threshold, radius, prominence):
    table = data / f"gait/{name}.csv"
    time, columns = read_table(table)
    names = [f"left_acc_{axis}_m/s2" for axis in axes]
    x = np.linalg.norm([columns[n] for n in names], axis=0) if axes != "z" else columns[names[0]]
    peaks, _ = signal.find_peaks(x / G, height=threshold, distance=round(radius * rate, 6),
                                 prominence=prominence)
    result = cli.json("analyze", "steps", table, "--acc", "left=" + ",".join(names), "--threshold",
                      threshold, "--radius", radius, "--prominence", prominence)
    assert contacts(result) == pytest.approx(time[peaks], abs=1e-4)


def test_one_manual_setting_takes_the_other_from_the_fit(cli, tmp_path):
    runner = Runner(duration=20)
    table = runner.write(tmp_path / "run.csv", runner.foot())
    fitted = cli.json("analyze", "steps", table)["parameters"]
    result = cli.json("analyze", "steps", table, "--radius", fitted["automatic_radius_s"])
    assert result["parameters"]["threshold_g"] == fitted["automatic_threshold_g"]
    assert f1([(contacts(result), runner.contacts)], 0.02) > 0.97


@pytest.mark.parametrize("stride", [0.42, 0.7, 0.9])
def test_no_step_is_counted_twice(cli, tmp_path, stride):
    runner = Runner(duration=20, stride=stride)
    still = runner.sensor("spare", [0, 0, 1])
    table = runner.write(tmp_path / "rig.csv", still, runner.trunk("a"), runner.foot("b"),
                         runner.foot("c", 0.02), runner.foot("d", 0.5), runner.foot("e", 0.47))
    result = cli.json("analyze", "steps", table)
    assert [s["label"] for s in result["sensors"] if s["counted"]] == ["b_acc", "d_acc"]
    assert result["steps"] == pytest.approx(2 * len(runner.contacts), abs=2)
    assert result["cadence_per_min"] == pytest.approx(120 / stride, rel=0.01)
    assert result["stride_time_cv_percent"] == pytest.approx(2, abs=0.8)
    assert f1([(contacts(result, 2), runner.contacts)], 0.03) > 0.97


@pytest.mark.parametrize("loss", ["zeros", "nan", "rows"])
def test_gaps_are_not_bridged(cli, tmp_path, loss):
    runner = Runner(duration=30)
    lost = (runner.time > 10) & (runner.time < 13)
    kept = ~lost if loss == "rows" else slice(None)
    columns = {name: np.where(lost, 0 if loss == "zeros" else np.nan, x)[kept]
               for name, x in runner.foot().items()}
    table = write_table(tmp_path / "t.csv", runner.time[kept], columns)
    result = cli.json("analyze", "steps", table)
    outside = runner.contacts[(runner.contacts < 10) | (runner.contacts > 13)]
    assert f1([(contacts(result), outside)], 0.03) > 0.97
    assert result["stride_time_s"] == pytest.approx(0.7, rel=0.01)
    assert warns(result, "gap") and warns(result, "drop-out") == (loss == "zeros")


@pytest.mark.parametrize("site", ["foot", "trunk"])
def test_flat_signals_and_noise_hold_no_steps(cli, tmp_path, site):
    random = np.random.default_rng(0)
    tables = [write_table(tmp_path / f"{size}-{count}.csv", np.arange(count) / 100,
                          {f"acc_{a}_g": random.normal(a == "z", size, count) for a in AXES})
              for size in (0, 0.01, 0.3, 3) for count in (2, 150, 1000, 6000)]
    for result in analyze_all(cli, "steps", tables, "--site", site):
        assert (result["steps"], result["cadence_per_min"]) == (0, None)
        assert warns(result, "No steps")


def test_channels_are_named_or_listed(cli, tmp_path):
    runner = Runner(duration=10)
    table = runner.write(tmp_path / "t.csv", dict(zip(["p", "q", "r"], runner.foot().values())))
    assert "--acc" in cli.run("analyze", "steps", table, status=1).stderr
    assert "p, q, r" in cli.run("analyze", "steps", table, "--acc", "a=s", status=1).stderr
    cli.run("analyze", "steps", table, "--acc", "a=p,q,r,p", status=2)
    outside = cli.run("analyze", "steps", table, "--acc", "a=p", "--from", 50, status=1)
    assert "9.99" in outside.stderr
    result = cli.json("analyze", "steps", table, "--acc", "shoe=p,q,r")
    assert result["sensors"][0]["label"] == "shoe"
    assert result["strides"] == pytest.approx(len(runner.contacts), abs=1)
