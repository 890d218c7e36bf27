# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual subject's ramp, through the gas-mask driver and into the metabolic analysis."""

import functools
import os
import time

import numpy as np
import pytest

from wearables import record_all

PEAK, VT1, VT2 = 3500, 0.60, 0.85
WARM_UP, LENGTH, PLATEAU = 30, 720, 45
SEEDS = range(1, 1 + int(os.environ.get("ENTRAIN_RAMP_SEEDS", 3)))
RAMP = "exercise=ramp,stored=840"
OTHER = "exercise=ramp,stored=690,ramp-length=600,peak-vo2=2200,vt1=55,vt2=80,loss=3"
STPD = (760 - 17.54) / 760 * 273 / 293


def true_vo2(moment):
    return PEAK * np.clip(0.25 + 0.75 * (moment - WARM_UP) / (LENGTH - PLATEAU), 0.25, 1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ramps")


@pytest.fixture(scope="module")
def session(cli, folder):
    masks = {f"seed{seed}": f"{RAMP},loss=3,seed={seed}" for seed in SEEDS}
    masks.update(whole=RAMP, other=OTHER, constant="stored=420,loss=3",
                 blind=f"{RAMP},o2=false", clipped=f"{RAMP},co2-limit=4")
    return record_all(cli, folder, "gas-mask", {}, {name: (own, "") for name, own in masks.items()},
                      common="mode=download,retries=0")


@pytest.fixture(scope="module")
def analyze(cli, folder, session):
    return functools.cache(lambda name: cli.json("analyze", "metabolic", folder / "run.h5",
                                                 "--breath", f"{name}.flow/flow"))


def test_the_simulator_tells_the_truth(session):
    """Gas exchange from the raw streams, in NumPy alone."""
    flow, o2, co2 = (session[f"whole.{name}"] for name in ("flow", "o2", "co2"))
    litres = np.cumsum(np.maximum(-flow.data[:, 0], 0)) / 40 / 60
    expired = STPD * np.diff(np.interp(o2.time, flow.time, litres))
    fe_o2, fe_co2 = o2.data[1:, 0] / 100, co2.data[1:, 0] / 100
    inspired = expired * (1 - fe_o2 - fe_co2) / (1 - 0.2093 - 0.0004)
    taken, given = inspired * 0.2093 - expired * fe_o2, expired * fe_co2 - inspired * 0.0004
    edges = np.arange(WARM_UP, WARM_UP + LENGTH + 1, 45.0)
    vo2, vco2, ve = (np.diff(np.interp(edges, o2.time[1:] - flow.time[0], np.cumsum(x))) * 6e4 / 45
                     for x in (taken, given, expired / STPD))
    truth = true_vo2(edges[:-1] + 22.5)

    def slope(x, y, low, high):
        chosen = (truth > low * PEAK + 90) & (truth < high * PEAK - 90)
        return np.polyfit(x[chosen], y[chosen], 1)[0]

    assert vo2 == pytest.approx(truth, rel=0.015)
    assert slope(vo2, vco2, 0, VT1) == pytest.approx(0.92, abs=0.02)
    assert slope(vo2, vco2, VT1, 1) == pytest.approx(1.37, abs=0.04)
    assert slope(vco2, ve, 0, VT2) == pytest.approx(24, abs=0.5)
    assert slope(vco2, ve, VT2, 2) == pytest.approx(42, abs=1.5)


@pytest.mark.parametrize("name, peak, vt1, vt2", [
    *((f"seed{seed}", PEAK, VT1, VT2) for seed in SEEDS), ("other", 2200, 0.55, 0.80)])
def test_ramp_with_lost_packets(session, analyze, name, peak, vt1, vt2):
    flow, result = session[f"{name}.flow"], analyze(name)
    found = [result["vo2_peak_ml_min"], result["vt1"]["vo2_ml_min"], result["vt2"]["vo2_ml_min"]]
    errors = 100 * (np.array(found) / [peak, vt1 * peak, vt2 * peak] - 1)
    print(f"{name}: errors of peak, VT1 and VT2 in %:", *errors.round(2))
    assert 0.02 < 1 - len(flow.time) / 40 / np.ptp(flow.time) < 0.04
    assert np.all(abs(errors) < [2, 5, 5])


@pytest.mark.parametrize("seed", SEEDS)
def test_lost_breaths_bias_nothing(session, analyze, seed):
    start, result = session[f"seed{seed}.flow"].time[0], analyze(f"seed{seed}")
    end, rate, vo2 = np.array([[breath[key] for key in ("time_s", "rate_per_min", "vo2_ml_min")]
                               for breath in result["breaths"]], float).T
    chosen = ~np.isnan(vo2) & (end - start < WARM_UP + LENGTH)
    bias = np.mean(vo2[chosen] / true_vo2(end - 30 / rate - start)[chosen]) - 1
    print(f"seed{seed}: bias in %: {100 * bias:.2f}, of {chosen.sum()} breaths")
    assert abs(bias) < 0.01
    # A long run of lost breaths is a gap, whose energy is not counted.
    whole = analyze("whole")
    share = result["energy_measured_s"] / whole["energy_measured_s"]
    assert share - 0.015 < result["energy_kcal"] / whole["energy_kcal"] < 1.015
    assert not any("centred" in warning for warning in result["warnings"])
    for first, last in session[f"seed{seed}.flow"].gaps:
        assert not np.any((end > first) & (end - 60 / rate < last - 0.01))


def test_constant_load_has_no_thresholds(analyze):
    result = analyze("constant")
    assert result["vt1"] is None and result["vt2"] is None
    assert result["vo2_peak_ml_min"] == pytest.approx(1847, rel=0.02)


def test_without_an_o2_sensor(analyze):
    blind, whole = analyze("blind"), analyze("whole")
    assert blind["vo2_is_estimate"] and "estimate" in blind["finding"]
    assert blind["vo2_peak_ml_min"] == pytest.approx(whole["vco2_peak_ml_min"] / 0.85, rel=0.01)
    assert all(breath["rer"] is None for breath in blind["breaths"])


def test_clipping_is_found_without_a_stated_limit(analyze):
    result = analyze("clipped")
    assert any("CO₂ clips at 4.00 %" in warning for warning in result["warnings"])
    known = [breath for breath in result["breaths"] if breath["rer"] is not None]
    assert 0 < len(known) < len(result["breaths"]) / 2
    assert all(breath["feco2_percent"] < 4 for breath in known)


def test_the_heart_follows_the_ramp(cli, tmp_path):
    moments = {"easy": (0, 95), "middle": (WARM_UP + 337, 138), "hard": (WARM_UP + 675, 181)}
    straps = {name: (f"exercise=ramp,ramp-start={time.monotonic() - elapsed:.3f}", "")
              for name, (elapsed, _) in moments.items()}
    session = record_all(cli, tmp_path, "heart-rate", {}, straps, ("--duration", 3))
    for name, (_, rate) in moments.items():
        assert session[f"{name}.hr"].data.mean() == pytest.approx(rate, rel=0.08)
