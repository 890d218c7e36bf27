# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze belt` on the published periods, on pauses and gaps, and on real belts."""

import numpy as np
import pytest

from signals import analyze_all, warns, write_table


def analyze(cli, tmp_path, time, columns, *options):
    return analyze_all(cli, "belt", [write_table(tmp_path / "belt.csv", time, columns)],
                       *options)[0]


def breathing(time, pause=(0, 0)):
    """15 a minute and 2 mm deep. It starts at the end of an expiration."""
    return 2 - np.cos(np.pi / 2 * (time - np.clip(time, *pause) + pause[0]))


@pytest.mark.parametrize("periods, mean, sd, rate, rate_sd", [
    ([2.1744, 2.2165, 2.1885, 2.5813, 2.3428], 2.3007, 0.1704, 26.079, 1.821),
    ([2.3239, 1.3521, 0.9718, 1.0141, 2.0141, 2.1127, 2.1549, 2.0704],
     1.7518, 0.5481, 34.251, 14.852)])
def test_published_periods(cli, tmp_path, periods, mean, sd, rate, rate_sd):
    falls = 1 + np.cumsum([0, *periods])
    time = np.arange(0, falls[-1] + 0.3, 0.005)
    # Each breath rises slowly, and falls as fast as the others.
    corners = np.ravel([falls - 0.2, falls + 0.2], "F")
    belt = np.interp(time, corners, np.tile([3.2, 1], len(falls)))
    result = analyze(cli, tmp_path, time, {"belt_mm": belt})
    assert result["periods_s"] == pytest.approx(periods, abs=1e-6)
    assert [result["period_mean_s"], result["period_sd_s"]] == pytest.approx([mean, sd], abs=1e-4)
    assert result["rate_per_min"] == pytest.approx(rate, abs=1e-3)
    assert result["rate_sd_per_min"] == pytest.approx(rate_sd, abs=1e-3)
    assert result["apnoeas"] == [] and "not a medical monitor" in result["finding"]


@pytest.mark.parametrize("length", [45, 200])
def test_pause(cli, tmp_path, length):
    time = np.arange(0, length, 0.025)
    columns = {"belt_mm": breathing(time, (12, 37))}
    result = analyze(cli, tmp_path, time, columns)
    (apnoea,) = result["apnoeas"]
    assert [apnoea["start_s"], apnoea["end_s"]] == pytest.approx([12, 37], abs=1.5)
    assert not apnoea["cut_short"] and max(result["periods_s"]) == pytest.approx(29, abs=0.01)
    assert warns(result, "moving signal") == (length == 45)
    assert analyze(cli, tmp_path, time, columns, "--apnoea", "30")["apnoeas"] == []


def test_gap_is_no_apnoea(cli, tmp_path):
    time = np.arange(0, 90, 0.025)
    time = time[(time < 30) | (time > 57)]
    result = analyze(cli, tmp_path, time, {"belt_mm": breathing(time)})
    assert result["apnoeas"] == [] and warns(result, "gap")
    assert result["periods_s"] == pytest.approx([4] * 13, abs=0.01)


def test_excluded_span_is_no_apnoea(cli, tmp_path):
    time = np.arange(0, 120, 0.025)
    columns = {"belt_mm": breathing(time, (12, 37))}
    result = analyze(cli, tmp_path, time, columns, "--exclude", "24-25")
    assert result["apnoeas"] == [] and warns(result, "not counted as an apnoea")
    assert max(result["periods_s"]) == pytest.approx(4, abs=0.01)


def test_shifted_level_is_no_apnoea(cli, tmp_path):
    time = np.arange(0, 150, 0.025)
    result = analyze(cli, tmp_path, time, {"belt_mm": breathing(time) + 3 * (time > 120)})
    assert result["apnoeas"] == [] and warns(result, "away from its median")


def test_hysteresis(cli, tmp_path):
    time = np.arange(0, 30, 0.025)
    shallow = {"belt_mm": 0.4 * breathing(time)}
    result = analyze(cli, tmp_path, time, shallow)
    assert result["rate_per_min"] is None and warns(result, "no complete period")
    assert result["apnoeas"][0]["cut_short"]
    for result in (analyze(cli, tmp_path, time, shallow, "--hysteresis", "0.2"),
                   analyze(cli, tmp_path, time, {"belt_cm": breathing(time) / 10})):
        assert result["rate_per_min"] == pytest.approx(15, abs=0.01)


def test_several_belts(cli, tmp_path):
    time = np.arange(0, 80, 0.025)
    columns = {"belt1_mm": breathing(2 * time), "belt2_mm": breathing(time, (12, 37))}
    result = analyze(cli, tmp_path, time, columns)
    assert result["rate_per_min"] is None and warns(result, "--breath")
    assert result["belts"][0]["rate_per_min"] == pytest.approx(30, abs=0.01)
    assert [apnoea["channel"] for apnoea in result["apnoeas"]] == ["belt2_mm"]
    chosen = analyze(cli, tmp_path, time, columns, "--breath", "belt2_mm")
    assert chosen["periods_s"] == result["belts"][1]["periods_s"]


@pytest.mark.parametrize("subject", ["s009", "s010"])
def test_real_belt(cli, data, subject):
    """The shirt itself counted 41 breaths in these 100 s of walking."""
    (result,) = analyze_all(cli, "belt", [data / f"coupling/{subject}/treadmill.csv"],
                            "--breath", "thoracic_counts", "--to", "100")
    assert result["rate_per_min"] == pytest.approx(41 * 0.6, rel=0.1)
    assert result["apnoeas"] == [] and warns(result, "not in mm")
