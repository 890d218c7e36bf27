# SPDX-License-Identifier: GPL-3.0-or-later
"""The metabolic analysis, against made-up tests with known answers, NumPy and published values."""

import csv
import json
import os

import numpy as np
import pytest

import ramps

N_RAMPS = int(os.environ.get("ENTRAIN_RAMPS", 8))


@pytest.fixture
def analyse(cli, tmp_path):
    def run(table, *options, without=()):
        return cli.json("analyze", "metabolic", ramps.write(tmp_path / "t.csv", table, without),
                        *options)
    return run


def analyse_all(cli, paths, *options):
    output = cli.run("analyze", "metabolic", *paths, "--json", *options).stdout
    return [json.loads(line) for line in output.splitlines()]


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


def column(rows, key):
    return np.array([row[key] for row in rows], float)


def steady(**values):
    times = np.arange(2.0, 602, 2)
    return {"time": times, **{name: np.full(len(times), float(v)) for name, v in values.items()}}


def without_span(table, start, end):
    keep = (table["time"] < start) | (table["time"] > end)
    return {name: values[keep] for name, values in table.items()}


def test_averages_match_numpy(analyse):
    table, _ = ramps.ramp()
    seconds = np.interp(np.arange(1, int(table["time"][-1]) + 1), table["time"], table["vo2"])
    expected = {
        "30s": np.convolve(seconds, np.ones(30) / 30, "valid").max(),
        "10s": np.convolve(seconds, np.ones(10) / 10, "valid").max(),
        "20s-bins": seconds[:len(seconds) // 20 * 20].reshape(-1, 20).mean(axis=1).max(),
        "15breaths": np.convolve(table["vo2"], np.ones(15) / 15, "valid").max(),
    }
    assert expected["10s"] > expected["30s"]
    for average, peak in expected.items():
        result = analyse(table, "--average", average, "--no-clean", "--mass", 70)
        assert result["vo2_peak_ml_min"] == pytest.approx(peak, rel=1e-6)
        assert result["vo2_peak_ml_kg_min"] == pytest.approx(peak / 70, rel=1e-6)


@pytest.mark.parametrize("average", ["30", "0s", "s", "-5s", "2.5s", "99999999999s"])
def test_a_bad_average_is_wrong_usage(cli, tmp_path, average):
    path = ramps.write(tmp_path / "t.csv", steady(vo2=1000, vco2=900, ve=30))
    assert "30s-bins" in cli.run("analyze", "metabolic", path, f"--average={average}",
                                 status=2).stderr


@pytest.mark.parametrize("noise", [0.5, 1])
def test_thresholds_of_noisy_ramps(cli, tmp_path, noise):
    rng = np.random.default_rng(1)
    made = [ramps.ramp(seed, noise, rng.uniform(2200, 5000), int(rng.uniform(480, 840)),
                       shares=(rng.uniform(0.5, 0.65), rng.uniform(0.78, 0.87)))
            for seed in range(N_RAMPS)]
    results = analyse_all(cli, [ramps.write(tmp_path / f"{i}.csv", table)
                                for i, (table, _) in enumerate(made)])
    for which, name in enumerate(("vt1", "vt2")):
        for key in ("vo2_ml_min", "time_s"):
            misses = np.array([abs(result[name][key] / truth[which][key] - 1) if result[name] else 1
                               for result, (_, truth) in zip(results, made)])
            print(f"{name} {key}: median miss {np.median(misses):.1%}, "
                  f"{np.mean(misses < 0.05):.0%} within 5 %, {np.mean(misses == 1):.0%} not found")
            assert np.median(misses) < 0.03 and np.mean(misses < 0.05) >= 0.75


def test_a_clean_ramp_gives_its_slopes(analyse):
    table, truth = ramps.ramp(noise=0)
    result = analyse(table)
    for fit in result["threshold_fits"]:
        wanted = truth[fit["threshold"] == "VT2"]["vo2_ml_min"]
        assert fit["vo2_ml_min"] == pytest.approx(
            wanted, rel=0.01 if fit["method"] == "v-slope" else 0.1)
    assert result["ve_vco2_slope"] == pytest.approx(25, abs=0.1)
    assert result["vt1"]["heart_rate_per_min"] == pytest.approx(
        np.interp(truth[0]["time_s"], table["time"], table["hr"]), abs=1.5)
    parameters = result["parameters"]
    used = ((table["time"] >= parameters["exercise_start_s"] + 60)
            & (table["time"] <= parameters["exercise_end_s"]))
    assert result["oues_ml_min"] == pytest.approx(
        np.polyfit(np.log10(table["ve"][used]), table["vo2"][used], 1)[0], rel=1e-4)
    assert result["o2_pulse_ml"] == pytest.approx(3500 / 190, rel=0.02)
    assert (result["plateau"], result["vo2max_reached"]) == (False, False)
    assert result["removed_breaths"] == []
    assert "VO₂peak" in result["finding"]


def test_a_plateau_makes_it_vo2max(analyse):
    result = analyse(ramps.ramp(noise=0.5, plateau=90, shares=(0.45, 0.8))[0])
    assert result["plateau"] and result["rer_criterion"] and "VO₂max" in result["finding"]


@pytest.mark.parametrize("without", [(), ("power",)])
def test_constant_load_has_no_thresholds(cli, tmp_path, without):
    tests = [ramps.steps(watts, seed, length=length, drift=drift) for seed in range(2)
             for watts, length, drift in (([100], 600, 0), ([260], 480, 0.12), ([200], 1800, 0.08),
                                          ([40, 220, 220], 240, 0))]
    paths = [ramps.write(tmp_path / f"{i}.csv", table, without) for i, table in enumerate(tests)]
    for result in analyse_all(cli, paths):
        assert result["vt1"] is None and result["vt2"] is None and result["fatmax"] is None
        assert warned(result, "no thresholds") and result["vo2_peak_ml_min"] > 1000


def test_a_ramp_without_bends_has_no_thresholds(analyse):
    result = analyse(ramps.ramp(shares=(2, 2))[0])
    assert result["incremental"] and result["vt1"] is None and result["vt2"] is None


def test_thresholds_set_by_hand(analyse):
    table, _ = ramps.ramp(noise=0)
    result = analyse(table, "--vt1", 300, "--vt2", 5000)
    assert (result["vt1"]["time_s"], result["vt1"]["method"]) == (300, "manual")
    assert result["vt1"]["vo2_ml_min"] == pytest.approx(
        np.interp(300, table["time"], table["vo2"]), rel=0.005)
    assert "VT1 was set by hand" in result["finding"]
    assert result["vt2"]["vo2_ml_min"] is None and warned(result, "where there is no VO₂")


def test_haldane_energy_and_substrates(analyse):
    """60 L/min STPD at 16.5 % O2 and 4 % CO2, for ten minutes."""
    table = steady(ve=60 / (713 / 760 * 273 / 310), feo2=16.5, feco2=4, vo2=np.nan)
    result = analyse(table, "--substrates", "peronnet")
    inspired = 60 * (1 - 0.165 - 0.04) / (1 - 0.2093 - 0.0004)
    vo2, vco2 = inspired * 0.2093 - 60 * 0.165, 60 * 0.04 - inspired * 0.0004
    assert result["vo2_peak_ml_min"] == pytest.approx(1000 * vo2, rel=1e-5)
    assert result["energy_kcal"] == pytest.approx(10 * vo2 * (3.815 + 1.232 * vco2 / vo2), rel=1e-5)
    assert result["energy_weir_kcal"] == pytest.approx(10 * (3.941 * vo2 + 1.106 * vco2), rel=1e-5)
    assert result["fat_g_min"] == pytest.approx(1.695 * vo2 - 1.701 * vco2, rel=1e-4)
    assert result["carbohydrate_g_min"] == pytest.approx(4.585 * vco2 - 3.226 * vo2, rel=1e-4)
    assert warned(result, "room air is assumed") and warned(result, "760 mmHg is assumed")


def test_fatmax_is_where_fat_peaks(analyse):
    table, truth = ramps.ramp(noise=0)
    result = analyse(table)
    fatmax = result["fatmax"]
    assert fatmax["fat_g_min"] == pytest.approx(1.67e-3 * max(table["vo2"] - table["vco2"]),
                                                rel=0.05)
    assert fatmax["zone_start_s"] < fatmax["time_s"] < truth[0]["time_s"] < fatmax["zone_end_s"]
    assert warned(result, "RER is above 1")


def test_stages_zones_and_breathing_rates(analyse):
    table = ramps.steps([100, 150, 200, 250], noise=0, length=300)
    result = analyse(table, "--hr-rest", 60, "--hr-max", 200)
    assert column(result["stages"], "power_w") == pytest.approx([0, 100, 150, 200, 250])
    assert column(result["stages"], "vo2_ml_min") == pytest.approx([350, 1500, 2000, 2500, 3000],
                                                                   rel=0.003)
    zones = result["heart_rate_zones"]
    assert column(zones, "from_per_min") == pytest.approx([130, 144, 158, 172, 186])
    assert sum(column(zones, "duration_s")) == pytest.approx(
        np.diff(table["time"])[table["hr"][1:] >= 130].sum())
    last = result["breathing_rates"][-1]
    assert last["end_s"] - last["start_s"] == 20
    assert last["rate_per_min"] == pytest.approx(50, abs=0.1)


def test_heart_rate_is_merged_by_time(cli, tmp_path):
    gases = ramps.write(tmp_path / "gases.csv", steady(vo2=1500, vco2=1300, ve=40))
    times = np.arange(0.5, 600)
    strap = without_span({"time": times, "hr": 100 + times / 10}, 200, 300)
    breaths = cli.json("analyze", "metabolic", gases, ramps.write(tmp_path / "strap.csv", strap),
                       "--merge")["breaths"]
    rates = {breath["time_s"]: breath["heart_rate_per_min"] for breath in breaths}
    assert rates[100] == pytest.approx(110) and rates[250] is None


@pytest.mark.parametrize("without, lost, words", [
    ((), ["vo2_peak_ml_kg_min"], "mass is unknown"),
    (("hr",), ["o2_pulse_ml", "heart_rate_peak_per_min"], "no heart rate"),
    (("vco2",), ["rer_peak", "energy_kcal", "vt2", "ve_vco2_slope"], "no VCO₂"),
    (("vo2",), ["vo2_peak_ml_min", "rer_peak", "energy_kcal", "vt1", "o2_pulse_ml"], "no VO₂"),
    (("ve", "rate"), ["vt2", "ve_vco2_slope"], "no ventilation"),
])
def test_a_lack_removes_only_what_needs_it(analyse, without, lost, words):
    result = analyse(ramps.ramp(noise=0.2)[0], without=without)
    figures = {"vo2_peak_ml_min", "rer_peak", "energy_kcal", "vt1", "vt2", "ve_vco2_slope",
               "o2_pulse_ml", "heart_rate_peak_per_min", "vo2_peak_ml_kg_min"}
    assert {key for key in figures if result[key] is None} == {*lost, "vo2_peak_ml_kg_min"}
    assert warned(result, words)


def test_a_heart_rate_that_ignores_the_effort_is_doubted(analyse):
    table, _ = ramps.ramp()
    assert not warned(analyse(table), "heart rate")
    table["hr"] = np.random.default_rng(0).uniform(50, 220, len(table["hr"]))
    assert warned(analyse(table), "heart rate does not rise")


def test_a_study_overlays_a_subjects_tests(cli, tmp_path):
    paths = [ramps.write(tmp_path / f"{i}.csv", ramps.ramp(noise=0, peak=peak)[0])
             for i, peak in enumerate((3000, 3300))]
    for path in paths:
        path.with_name(path.name + ".analysis.json").write_text(json.dumps(
            {"format": "entrain-analysis", "subject": {"code": "<b>S1</b>", "mass_kg": 60}}))
    tests = cli.json("study", "--kind", "metabolic", *paths, "--report",
                     tmp_path / "r.html")["tests"]
    assert column(tests, "vo2_peak_ml_kg_min") == pytest.approx([50, 55], rel=0.025)
    assert column(tests, "vt1_ml_min") == pytest.approx([0.58 * 3000, 0.58 * 3300], rel=0.01)
    assert tests[0]["change_percent"] is None
    assert tests[1]["change_percent"] == pytest.approx(10, abs=0.3)
    assert "Tests of &lt;b&gt;S1" in (tmp_path / "r.html").read_text()


def test_an_absurd_breath_after_a_gap(analyse):
    table = without_span(ramps.ramp()[0], 600, 640)
    peak = analyse(table)["vo2_peak_ml_min"]
    first = np.searchsorted(table["time"], 640)
    for name in ("vo2", "vco2", "ve"):
        table[name][first] *= 20
    result = analyse(table)
    assert result["vo2_peak_ml_min"] == pytest.approx(peak)
    assert table["time"][first] in column(result["removed_breaths"], "time_s")
    assert warned(result, "absurd") and warned(result, "1 gap")
    assert analyse(table, "--no-clean", "--average", "15breaths")["vo2_peak_ml_min"] > 1.5 * peak


@pytest.mark.parametrize("average", ["30s", "30s-bins", "15breaths"])
def test_no_mean_bridges_a_gap_or_an_exclusion(analyse, average):
    table = steady(vo2=1000, vco2=900, ve=30)
    table["vo2"][(table["time"] > 290) & (table["time"] <= 350)] = 1200
    gapped = analyse(without_span(table, 301, 341), "--average", average, "--no-clean")
    excluded = analyse(table, "--average", average, "--no-clean", "--exclude", "301-341")
    for result in (gapped, excluded):
        assert result["vo2_peak_ml_min"] < 1070
        assert result["energy_measured_s"] == pytest.approx(560)


def test_clipped_co2_gives_no_rer(analyse):
    table = steady(ve=60, feo2=16.5, feco2=0, vo2=np.nan)
    table["feco2"] = np.minimum(3 + table["time"] / 300, 4)
    result = analyse(table)
    assert warned(result, "clips at 4.00 %")
    assert all((breath["rer"] is None) == (breath["time_s"] >= 300) for breath in result["breaths"])


@pytest.mark.parametrize("count", [2, 5])
def test_a_few_breaths_give_a_reason(analyse, tmp_path, count):
    table = {name: values[:count] for name, values in ramps.ramp()[0].items()}
    result = analyse(table, "--report", tmp_path / "r.pdf")
    assert result["vo2_peak_ml_min"] is None and warned(result, "as long as the average")


@pytest.mark.parametrize("average, key", [
    ("30s", "moving_30s"), ("10s", "moving_10s"), ("30s-bins", "binned_30s"),
    ("15breaths", "moving_15_breaths")])
def test_published_zan_peaks(cli, data, average, key):
    folder = data / "cpet" / "zan"
    with open(folder / "published-vo2max-ml-kg-min.csv") as file:
        published = list(csv.DictReader(file))
    results = analyse_all(cli, [folder / row["test"] for row in published], "--average", average,
                          "--no-clean")
    # The files round the mass, and the authors did not.
    per_kg = column(results, "vo2_peak_ml_min") / column(published, "mass_kg")
    assert per_kg == pytest.approx(column(published, key), rel=1e-3)


def test_peaks_of_real_carts(cli, data):
    peaks = {"ramp_cosmed.xlsx": 3495.5, "example_cosmed.xlsx": 3166.4, "parvo_bxb.CSV": 3908.2,
             "37818_vo2max_unavg.csv": 3850.0, "mar22_140_pre.csv": 2173.8}
    results = analyse_all(cli, [data / "cpet" / "carts" / name for name in peaks], "--no-clean")
    assert column(results, "vo2_peak_ml_min") == pytest.approx(list(peaks.values()), rel=5e-3)


@pytest.mark.parametrize("name", ["ramp_cosmed.xlsx", "example_cosmed.xlsx", "parvo_bxb.CSV",
                                  "parvo_ramp.CSV"])
def test_haldane_matches_the_carts(cli, data, name):
    path = data / "cpet" / "carts" / name
    own = cli.json("analyze", "metabolic", path, "--no-clean")["breaths"]
    again = cli.json("analyze", "metabolic", path, "--no-clean", "--recompute")
    assert again["parameters"]["recomputed_breaths"] == len(own)
    for key in ("vo2_ml_min", "vco2_ml_min"):
        miss = np.mean(abs(column(again["breaths"], key) / column(own, key) - 1))
        print(f"{name} {key}: {miss:.3%}")
        assert miss < 0.003
