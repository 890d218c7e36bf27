# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze metrology` on motions with known answers."""

import json

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from signals import warns, write_table

AREA_MM2 = 167128


def trapezoid(time, stroke=12, half=1.5):
    """Out and back, with ramps of a quarter of each stroke's time."""
    phase = 1 - abs(time / half % 2 - 1)
    return stroke * np.select([phase < 0.25, phase > 0.75],
                              [8 / 3 * phase ** 2, 1 - 8 / 3 * (1 - phase) ** 2],
                              4 / 3 * (phase - 0.125))


def analyse(cli, tmp_path, time, columns, *options):
    table = write_table(tmp_path / "t.csv", time, columns)
    return cli.json("analyze", "metrology", table, *options)


@pytest.mark.parametrize("count", [2, 5, 10])
def test_precision_error(cli, tmp_path, count):
    strokes = 5.973 + 0.027 * stats.zscore(np.arange(count), ddof=1)
    time = np.arange(0, 3 * count + 1.5, 0.05)
    height = np.append(strokes, 6)[(time // 3).astype(int)]
    result = analyse(cli, tmp_path, time, {"position_mm": height * trapezoid(time, 1)},
                     "--set-stroke", 6, "--set-rate", 20)
    assert result["cycles"] == count
    assert result["stroke_error_percent"] == approx(-0.45, abs=0.01)
    assert result["period_error_percent"] == approx(0, abs=0.1)
    assert result["precision_error_percent"] == approx(
        100 * stats.t.ppf(0.975, count - 1) * 0.027 / count ** 0.5 / 5.973, rel=0.01)
    assert count != 10 or round(result["precision_error_percent"], 2) == 0.32


def test_ends_between_rows_and_the_swept_volume(cli, tmp_path):
    time = np.arange(0, 30, 0.09)
    time = time[abs((time + 0.75) % 1.5 - 0.75) > 0.09]
    skew = 0.04 * np.cos(time)
    result = analyse(cli, tmp_path, time, {
        "panel_mm": trapezoid(time + skew), "panel_mm_skew": skew,
        "spirometer_volume_L": 1.98 * trapezoid(time, 1)}, "--panel-area", AREA_MM2,
        "--unit", "*_skew=s")
    assert result["stroke_sampled_mm"] < 11.8 and warns(result, "is an estimate")
    assert result["stroke_mm"] == approx(12, abs=0.002)
    assert round(result["swept_volume_l"], 3) == 2.006
    assert result["volume_error_l"] == approx(1.98 - 2.0055, abs=0.001)
    assert result["stroke_error_percent"] is None and warns(result, "--set-stroke")


def ringing(time, damping=0.4, omega=30):
    since = np.maximum(time - 0.5, 0)
    turning = omega * np.sqrt(1 - damping ** 2)
    return 1 - np.exp(-damping * omega * since) * (
        np.cos(turning * since) + damping * omega / turning * np.sin(turning * since))


@pytest.mark.parametrize("steps", [1, 4])
def test_step_response(cli, tmp_path, steps):
    fine = np.arange(0, 2, 1e-5)
    exact = ringing(fine)
    time = np.arange(0, 2 * steps, 0.002)
    position = 6 * sum((-1) ** k * ringing(time - 2 * k) for k in range(steps))
    response = analyse(cli, tmp_path, time, {"position_mm": position})["step_response"][0]
    reaches = {share: fine[np.argmax(exact >= share)] for share in (0.02, 0.1, 0.9)}
    overshoot = np.exp(-0.4 * np.pi / np.sqrt(1 - 0.4 ** 2))
    assert response["steps"] == steps
    assert response["rise_time_s"] == approx(reaches[0.9] - reaches[0.1], abs=2e-4)
    assert response["settling_time_s"] == approx(
        fine[abs(exact - 1) > 0.05][-1] - reaches[0.02], abs=1e-3)
    assert response["overshoot_percent"] == approx(100 * overshoot, abs=0.1)
    assert response["undershoot_percent"] == approx(100 * overshoot ** 2, abs=0.1)


def test_a_step_too_quick_for_the_sampling(cli, tmp_path):
    time = np.arange(0, 3, 0.09)
    result = analyse(cli, tmp_path, time, {"position_mm": 6 * ringing(time)})
    response = result["step_response"][0]
    assert response["rise_time_s"] is None and response["overshoot_percent"] is None
    assert 0.048 < response["rise_time_at_most_s"] < 0.2 and warns(result, "too slow")


def test_a_session_of_the_simulated_device(cli, tmp_path):
    session, setup = tmp_path / "s.h5", tmp_path / "setup.json"
    setup.write_text(json.dumps({"format": "entrain-setup", "format_version": 1, "devices": [
        {"module": "chest-simulator", "simulated": True,
         "settings": {"stroke": 12, "rate": 40, "baud": 115200}}]}))
    cli.run("record", "--setup", setup, "--send", "chest-simulator:arm",
            "--duration", 6, "-o", session)
    result = cli.json("analyze", "metrology", session)
    assert result["parameters"]["set_stroke_mm"] == 12
    with h5py.File(session) as file:
        longest = np.diff(file["streams/chest-simulator.position/time"]).max()
    if longest > 0.2 or result["stroke_mm"] is None:
        pytest.skip("The machine was too busy to move the panels on time.")
    assert len(result["panels"]) == 8
    assert result["set_volume_l"] == approx(12e-6 * AREA_MM2, rel=1e-5)
    assert result["swept_volume_l"] == approx(2.0055, abs=0.05)
