# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze breaths` on real recordings, on disturbed copies of them, and on known waves."""

import numpy as np
import pytest

from signals import Runner, analyze_all, column, f1, read_events, read_table, warns, write_table

BIDMC = ["01", "02", "05", "13"]


def sine(hertz, time):
    return np.sin(2 * np.pi * hertz * time)


def noise(x):
    return np.random.default_rng(0).normal(size=len(x))


def impedance_score(cli, tables, sources, stretch=1):
    return f1([(column(result, "peak_s") / stretch, read_events(source, "peak_annotator1"))
               for result, source in zip(analyze_all(cli, "breaths", tables), sources)], 0.5)


def test_chest_impedance(cli, data):
    tables = [data / f"breath/bidmc/{name}.csv" for name in BIDMC]
    score = impedance_score(cli, tables, tables)
    print(f"impedance: F1 {score:.3f}")
    assert score >= 0.95


@pytest.mark.parametrize("name, added, stretch, least", [
    ("noisy", lambda t: noise(t), 1, 0.95),
    ("drifting", lambda t: 3 * sine(0.03, t), 1, 0.95),
    ("heartbeat", lambda t: sine(1.2, t), 1, 0.95),
    ("steps", lambda t: 2 * sine(2.7, t), 1, 0.95),
    ("fast", lambda t: 0, 0.6, 0.95),
    ("slow", lambda t: 0, 1.6, 0.9)])
def test_disturbed_impedance(cli, data, tmp_path, name, added, stretch, least):
    sources = [data / f"breath/bidmc/{record}.csv" for record in BIDMC]
    tables = []
    for source in sources:
        time, columns = read_table(source)
        time, x = time[::3] * stretch, columns["resp_au"][::3]
        tables.append(write_table(tmp_path / source.name, time,
                                  {"resp_au": 1e4 * (x + x.std() * added(time))}))
    score = impedance_score(cli, tables, sources, stretch)
    print(f"{name}: F1 {score:.3f}")
    assert score >= least


@pytest.mark.parametrize("added", [lambda t: 0, lambda t: 6, lambda t: -40, lambda t: t / 10,
                                   lambda t: 5 * noise(t), lambda t: 12 * sine(2.7, t)])
def test_ventilator(cli, data, tmp_path, added):
    source = data / "breath/ventilator/flow.csv"
    time, columns = read_table(source)
    columns["flow_L/min"] += added(time)
    result = cli.json("analyze", "breaths", write_table(tmp_path / "t.csv", time, columns))
    score = f1([(column(result, "start_s"), read_events(source, "inspiration_onset"))], 0.2)
    print(f"ventilator: F1 {score:.3f}")
    assert score >= 0.95


def test_failed_efforts_and_double_triggers(cli, tmp_path):
    def ramp(start, end, seconds):
        return np.linspace(start, end, round(50 * seconds), endpoint=False)

    inward = [ramp(0, 60, 0.06), ramp(60, 5, 0.8)]
    outward = [-50 * np.exp(-ramp(0, 5, 2))]
    effort = [6 * np.sin(ramp(0, np.pi, 0.4)), ramp(0, 0, 0.4)]
    kinds = [inward + outward, inward + outward + effort, inward + [ramp(-4, 0, 0.1)],
             inward + outward + [ramp(5, 5, 2), ramp(0, 0, 0.1)]]
    breaths = [np.concatenate(kind) for kind in kinds] * 8
    flow = np.concatenate(breaths)
    table = write_table(tmp_path / "t.csv", np.arange(len(flow)) / 50, {"flow_L/min": flow})
    starts = np.cumsum([0] + [len(breath) for breath in breaths])[:-2] / 50
    assert f1([(column(cli.json("analyze", "breaths", table), "start_s"), starts)], 0.06) > 0.98


def test_raw_airflow_with_pauses(cli, data):
    result = cli.json("analyze", "breaths", data / "breath/airflow/airflow.csv", "--invert")
    assert result["breath_count"] == pytest.approx(31, abs=1)
    assert result["breaths"][0]["inspired_l"] is None
    assert warns(result, "no known unit")


@pytest.mark.parametrize("rule, error", [("trapezoid", 4e-3), ("simpson", 3e-4)])
@pytest.mark.parametrize("name, scale", [("flow_L/s", 1), ("flow_L/min", 60)])
def test_volumes_of_a_sine(cli, tmp_path, rule, error, name, scale):
    time = np.arange(0, 41, 0.05)
    table = write_table(tmp_path / "t.csv", time, {name: scale * 2 * sine(0.5, time - 0.5)})
    result = cli.json("analyze", "breaths", table, "--integration", rule)
    assert column(result, "start_s") == pytest.approx(np.arange(0.5, 40, 2), abs=0.005)
    assert column(result, "peak_s") == pytest.approx(np.arange(1.5, 40, 2), abs=0.005)
    for key in ("inspired_l", "expired_l"):
        assert column(result, key) == pytest.approx(4 / np.pi, rel=error)
    assert result["rate_per_min"] == pytest.approx(30, rel=1e-3)
    assert result["ventilation_l_min"] == pytest.approx(120 / np.pi, rel=error)
    assert result["peak_expiratory_l_min"] == pytest.approx(120)
    assert [w["rate_per_min"] for w in result["spectral_rates"]] == pytest.approx([30, 30], 0.01)
    assert not result["warnings"]


@pytest.mark.parametrize("name", ["flow_L/min", "thoracic_counts"])
def test_rates_from_4_to_150(cli, tmp_path, name):
    rates = [4, 8, 20, 60, 150]
    time = np.arange(0, 120, 0.025)
    tables = [write_table(tmp_path / f"{rate}.csv", time,
                          {name: 50 * sine(rate / 60, time) + noise(time)}) for rate in rates]
    found = [result["rate_per_min"] for result in analyze_all(cli, "breaths", tables)]
    assert found == pytest.approx(rates, rel=0.01)


@pytest.mark.parametrize("name", ["flow_L/min", "thoracic_counts"])
def test_rest_apnoea_and_exercise_in_one_file(cli, tmp_path, name):
    time = np.arange(0, 200, 0.02)
    rest, heartbeat, exercise = 25 * sine(0.2, time), sine(1.1, time), 120 * sine(0.8, time)
    x = np.select([time < 60, time < 90, time < 150], [rest, heartbeat, rest], exercise)
    result = cli.json("analyze", "breaths", write_table(tmp_path / "t.csv", time, {name: x}))
    peaks = column(result, "peak_s")
    assert np.histogram(peaks, [5, 60, 90, 150, 195])[0] == pytest.approx([11, 0, 12, 36], abs=1)


def test_clipped_breaths_are_flagged(cli, tmp_path):
    time = np.arange(0, 41, 0.01)
    flow = np.clip(np.where(time < 20.5, 150, 260) * sine(0.5, time - 0.5), -200, 200).round()
    table = write_table(tmp_path / "t.csv", time, {"flow_L/min": flow})
    result = cli.json("analyze", "breaths", table)
    assert list(column(result, "clipped")) == [False] * 10 + [True] * 10
    assert warns(result, "clipped")


@pytest.mark.parametrize("sensor", [Runner.flow, Runner.belt])
def test_no_breath_spans_a_gap(cli, tmp_path, sensor):
    runner = Runner(duration=40)
    lost = (runner.time > 20) & (runner.time < 20.3)
    columns = {name: np.where(lost, np.nan, x) for name, x in sensor(runner).items()}
    result = cli.json("analyze", "breaths", runner.write(tmp_path / "t.csv", columns))
    assert all(breath["end_s"] < 20.01 or breath["start_s"] > 20.29 for breath in result["breaths"])
    assert f1([(column(result, "start_s"), runner.starts)], 0.06) > 0.92
    assert warns(result, "gap")


@pytest.mark.parametrize("name", ["flow_L/min", "thoracic_counts"])
def test_flat_signals_and_noise_hold_no_breaths(cli, tmp_path, name):
    random = np.random.default_rng(0)
    tables = [write_table(tmp_path / f"{size}-{count}.csv", np.arange(count) / 100,
                          {name: random.normal(3, size, count)})
              for size in (0, 0.01, 20) for count in (2, 500, 1000, 12000)]
    for result in analyze_all(cli, "breaths", tables):
        assert (result["breaths"], result["rate_per_min"]) == ([], None)
        assert warns(result, "No complete breath")


def test_choice_of_channel(cli, tmp_path):
    runner = Runner(duration=15)
    belts = {"abdominal_counts": runner.noise(1), **runner.belt()}
    both = runner.write(tmp_path / "both.csv", belts, runner.flow())
    assert cli.json("analyze", "breaths", both)["parameters"]["breath"] == "flow_L/min"
    result = cli.json("analyze", "breaths", both, "--sensor", "belt")
    assert result["parameters"]["breath"] == "thoracic_counts"
    assert result["tidal_l"] is None and warns(result, "--breath") and warns(result, "is a belt")
    masks = runner.write(tmp_path / "masks.csv", runner.flow(), {"flow2_L/min": runner.noise(1)})
    assert "flow_L/min, flow2_L/min" in cli.run("analyze", "breaths", masks, status=1).stderr
