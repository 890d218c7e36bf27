# SPDX-License-Identifier: GPL-3.0-or-later
"""The fatigue analysis, against SciPy and against signals with known answers."""

import json
import struct

import h5py
import numpy as np
import pytest
from scipy import signal, stats

MEASURES = ("arv", "rms", "mean_hz", "median_hz")


def muscle(seconds, rate=1000, start_hz=100, end_hz=100, seed=0):
    """Noise of unit RMS whose middle frequency glides from one value to the other."""
    count = round(seconds * rate)
    noise = signal.sosfilt(signal.butter(2, [0.006, 0.014], "band", fs=1, output="sos"),
                           np.random.default_rng(seed).normal(size=count * 100 * 200 // rate))
    glide = np.interp(np.cumsum(np.linspace(start_hz, end_hz, count)) * 100 / rate,
                      np.arange(len(noise)), noise)
    return glide / glide.std()


def table(path, rate=1000, times=None, **columns):
    values = list(columns.values())
    times = np.arange(len(values[0])) / rate if times is None else times
    np.savetxt(path, np.column_stack([times, *values]), fmt="%.9g", delimiter=",",
               header=",".join(["time_s", *columns]), comments="")
    return path


def reference(x, rate=1000, band=(10, 480), window=2, notch=None):
    """Each measure for each window, and the filtered signal."""
    sos = signal.butter(3, band, "band", fs=rate, output="sos")
    if notch:
        sos = np.vstack([sos, np.concatenate(signal.iirnotch(notch, 30, rate))])
    y = signal.sosfiltfilt(sos, x)
    size = round(window * rate)
    rows = y[:len(y) // size * size].reshape(-1, size)
    hz, power = signal.periodogram(rows, rate, "hamming", detrend=False)
    return {"arv": abs(rows).mean(1), "rms": np.sqrt((rows ** 2).mean(1)),
            "mean_hz": power @ hz / power.sum(1), "filtered": y,
            "median_hz": hz[(power.cumsum(1) < power.sum(1, keepdims=True) / 2).sum(1)]}


def column(channel, key):
    return np.array([window[key] for window in channel["windows"]])


def assert_agrees(channel, expected, tolerance=1e-5, bin_hz=0.5):
    for key in MEASURES[:3]:
        np.testing.assert_allclose(column(channel, key), expected[key], rtol=tolerance)
    np.testing.assert_allclose(column(channel, "median_hz"), expected["median_hz"], atol=bin_hz)


def warns(result, text):
    return any(text in warning for warning in result["warnings"])


def mark(path, **trials):
    notes = {"format": "entrain-analysis", "format_version": 1, "trials": [
        {"start_s": start, "end_s": end, "label": label} for label, (start, end) in trials.items()]}
    path.with_name(path.name + ".analysis.json").write_text(json.dumps(notes))


@pytest.fixture
def fatigue(cli):
    return lambda *args: cli.json("analyze", "fatigue", *args)


@pytest.fixture
def refusal(cli):
    return lambda *args, status=1: cli.run("analyze", "fatigue", *args, status=status).stderr


def test_real_recording(fatigue, data):
    path = data / "muscle" / "fatigue.csv"
    expected = reference(np.loadtxt(path, delimiter=",", skiprows=1)[:, 1])
    assert_agrees(fatigue(path, "--whole")["channels"][0], expected)

    result = fatigue(path)
    channel = result["channels"][0]
    assert channel["trends"]["median_hz"]["slope_per_s"] < -0.001
    assert channel["trends"]["median_hz"]["r2"] > 0.5
    assert "falls" in result["finding"]
    bursts = np.loadtxt(data / "muscle" / "fatigue-bursts.csv", delimiter=",", skiprows=1)
    found = [(burst["start_s"], burst["end_s"]) for burst in channel["bursts"]]
    np.testing.assert_allclose(found, bursts[:, :2], atol=0.5)


@pytest.mark.parametrize("rate, options, method", [
    (2000, [], {}),
    (1259.26, ["--band-low", 20, "--band-high", 400, "--window", 0.5, "--notch", 50],
     {"band": (20, 400), "window": 0.5, "notch": 50}),
    (500, ["--sensor", "mmg"], {"band": (2, 50)}),
])
def test_blocks_agree_with_one_pass(cli, fatigue, tmp_path, rate, options, method):
    x = 300 + np.random.default_rng(1).normal(size=150_000)
    cli.run("import", table(tmp_path / "a.csv", rate, emg=x), "-o", tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5") as session:
        x = next(iter(session["streams"].values()))["data"][:, 0].astype(float)
    channel = fatigue(tmp_path / "a.h5", "--whole", *options)["channels"][0]
    assert_agrees(channel, reference(x, rate, **method), bin_hz=1 / method.get("window", 2))


def test_trends_spectrum_and_correlation(fatigue, tmp_path):
    a = muscle(60, end_hz=70) * np.linspace(1, 1.5, 60_000)
    b = muscle(60, end_hz=85, seed=1)
    result = fatigue(table(tmp_path / "a.csv", emg_a=a, emg_b=b))
    first, second = result["channels"]
    times = column(first, "time_s")
    np.testing.assert_allclose(times, np.arange(1, 60, 2))
    for key in MEASURES:
        values = column(first, key)
        line = stats.linregress(times, values / values[0])
        trend = first["trends"][key]
        assert (trend["slope_per_s"], trend["r2"]) == pytest.approx((line.slope, line.rvalue ** 2))
        np.testing.assert_allclose(trend["curve_percent"], np.interp(
            np.linspace(1, 59, 26), times, 100 * values / values[0]), rtol=1e-6)
        assert result["correlations"][0][key] == pytest.approx(
            stats.pearsonr(values, column(second, key))[0], rel=1e-5)
    assert first["trends"]["median_hz"]["slope_per_s"] == pytest.approx(-0.3 / 60, rel=0.15)

    hz, power = signal.welch(reference(a)["filtered"], 1000, "hamming", 2000, 0, detrend=False)
    count = len(first["spectrum"]["hz"])
    np.testing.assert_allclose(first["spectrum"]["hz"], hz[:8 * count].reshape(-1, 8).mean(1))
    np.testing.assert_allclose(first["spectrum"]["density"],
                               power[:8 * count].reshape(-1, 8).mean(1), rtol=1e-4)


@pytest.mark.parametrize("rest", [0.02, 0.25])
def test_rest_is_left_out_and_a_burst_ends_at_the_last_sample(fatigue, tmp_path, rest):
    times = np.arange(25_350) / 1000
    x = muscle(25.35) * np.where((times >= 6) & (times < 12) | (times >= 18), 1, rest)
    channel = fatigue(table(tmp_path / "a.csv", emg=x))["channels"][0]
    assert column(channel, "time_s") == pytest.approx([7, 9, 11, 19, 21, 23])
    assert [burst["start_s"] for burst in channel["bursts"]] == pytest.approx([6, 18], abs=0.15)
    assert channel["bursts"][-1]["end_s"] == pytest.approx(times[-1], abs=1e-9)
    assert channel["above_background_db"] == pytest.approx(-20 * np.log10(rest), abs=1.5)


def test_background_from_a_span_or_a_file(fatigue, refusal, tmp_path):
    path = table(tmp_path / "a.csv", emg_mV=muscle(20) * np.repeat([0.1, 1], 10_000))
    other = table(tmp_path / "b.csv", emg_uV=10 * muscle(10, seed=2))
    for choice, expected in (("0-8", 20), (other, 40)):
        channel = fatigue(path, "--background", choice)["channels"][0]
        assert channel["above_background_db"] == pytest.approx(expected, abs=1)
    assert warns(fatigue(path, "--background", "50-60"), "background has no whole")
    assert "span such as 0-10, or a file" in refusal(path, "--background", "nothing")


def test_faults_are_left_out_and_never_bridged(fatigue, tmp_path):
    x = 5 + muscle(30)
    x[4500:4700] = 0
    x[10_000:12_000] = np.clip(x[10_000:12_000], 3.5, 6.5)
    x[15_000] = np.nan
    x[26_200:26_800] += 1e6
    times = np.arange(30_000) / 1000 + 0.001 * (np.arange(30_000) >= 21_000)
    result = fatigue(table(tmp_path / "a.csv", times=times, emg=x), "--whole",
                     "--exclude", "26.1-26.9")
    channel = result["channels"][0]
    assert channel["left_out"] == {"rest": 0, "gap": 2, "excluded": 1, "drop_out": 1, "clipped": 1}
    assert column(channel, "time_s") == pytest.approx([1, 3, 7, 9, 13, 17, 19, 23, 25, 29], abs=0.1)
    assert column(channel, "rms") == pytest.approx(1, abs=0.15)
    assert all(warns(result, text) for text in ("a gap", "excluded", "drop-out", "clipped"))


def test_before_against_after(fatigue, tmp_path):
    x = np.concatenate([0.05 * muscle(10), muscle(20, end_hz=70), 0.06 * muscle(10, 1000, 80, 80)])
    path = table(tmp_path / "a.csv", emg=x)
    mark(path, Before=(0, 10), Loaded=(10, 30), after=(30, 40))
    result = fatigue(path)
    expected = reference(x)
    for row in result["before_after"][:3]:
        before, after = expected[row["measure"]][:5], expected[row["measure"]][15:]
        assert row["before"] == pytest.approx(
            {"mean": before.mean(), "sd": before.std(ddof=1), "windows": 5}, rel=1e-4)
        change = 100 * (after.mean() / before.mean() - 1)
        assert row["change_percent"] == pytest.approx(change, rel=1e-4)
    assert result["channels"][0]["trends"]["rms"]["first"] == pytest.approx(expected["rms"][5])


def audio_log(path, x):
    """As a SensorTile leaves a file that it never closed."""
    path.write_bytes(struct.pack("<4sI8sIHHIIHH4sI", b"RIFF", 0x1D4C00 + 44, b"WAVEfmt ", 16, 1, 1,
                                 16000, 32000, 2, 16, b"data", 0x1D4C00)
                     + x.astype("<i2").tobytes())
    return path


def test_audio_log_is_aligned_to_its_trigger(fatigue, refusal, tmp_path):
    at = np.arange(9 * 16000) / 16000
    x = np.where(at < 5, 1000, 3000) * np.sin(2 * np.pi * 20.3 * at)
    x += 2000 * np.sin(2 * np.pi * 1020 * at) + 20000 * (at < 0.9)
    wav = audio_log(tmp_path / "ST_AudioLog_N000.wav", x)
    times = np.arange(20_000) / 1000
    line = (times >= 1) & (times < 3) | (times >= 7.25) & (times < 16.25)
    path = table(tmp_path / "a.csv", emg=muscle(20), trigger=line)

    for args, start in (([path, "--wav", wav], 7.25), ([path, wav, "--merge"], 7.25), ([wav], 0),
                        ([path, "--wav", wav, "--pulse", 1], 1)):
        result = fatigue(*args, "--whole")
        channel = result["channels"][-1]
        assert channel["sensor"] == "mmg"
        assert column(channel, "time_s") == pytest.approx(start + np.arange(2, 9, 2), abs=1e-4)
        assert column(channel, "rms")[1:3] == pytest.approx([707, 2121], rel=0.005)
        assert column(channel, "rms")[::3] == pytest.approx([707, 2121], rel=0.05)
        assert column(channel, "mean_hz") == pytest.approx(20.3, abs=0.5)
    assert warns(result, "the trigger was high for 2.0 s")
    assert "--pulse" in refusal(path, "--wav", audio_log(tmp_path / "short.wav", x[:80_000]))
    always_high = table(tmp_path / "b.csv", emg=muscle(20), trigger=np.ones(20_000))
    assert "no trigger line shows a rising edge" in refusal(always_high, "--wav", wav)
    assert "not a WAV file" in refusal(path, "--wav", path)


def test_what_cannot_be_analysed_is_explained(fatigue, refusal, tmp_path):
    x = muscle(10)
    path = tmp_path / "a.csv"
    assert "shorter than one window of 2 s" in refusal(table(path, emg=x[:1999]))
    assert "too low for the EMG band" in refusal(table(path, 25, emg=x))
    assert warns(fatigue(table(path, 200, emg=x)), "the band ends at 96 Hz")
    assert "must be below" in refusal(path, "--band-low", 500, status=2)
    assert "Name one with --muscle: a, b" in refusal(table(path, a=x, b=x))
    assert warns(fatigue(path, "--muscle", "b"), "taken for EMG")

    flat = fatigue(table(path, emg=np.full(10_000, 3.0)))
    assert flat["channels"][0]["windows"] == []
    assert flat["channels"][0]["trends"]["rms"]["slope_per_s"] is None
    assert warns(flat, "flat line")


def test_saved_breathing_sensor_is_not_the_muscle_sensor(fatigue, tmp_path):
    path = table(tmp_path / "a.csv", emg=muscle(6))
    (tmp_path / "a.csv.analysis.json").write_text(json.dumps(
        {"format": "entrain-analysis", "format_version": 1, "options": {"sensor": "belt"}}))
    assert not warns(fatigue(path), "saved choices")


def test_group_curve(cli, fatigue, tmp_path):
    paths = [table(tmp_path / f"s{i}.csv", emg=muscle(12 + 4 * i, end_hz=80 - 5 * i, seed=i))
             for i in range(3)]
    trends = [fatigue(path)["channels"][0]["trends"]["median_hz"] for path in paths]
    study = cli.json("study", "--kind", "fatigue", *paths, "--report", tmp_path / "study.html")
    row = next(row for row in study["group"] if row["measure"] == "median_hz")
    curves = [trend["curve_percent"] for trend in trends]
    slopes = [6000 * trend["slope_per_s"] for trend in trends]
    np.testing.assert_allclose(row["curve_percent"], np.mean(curves, 0), rtol=1e-6)
    np.testing.assert_allclose(row["curve_percent_se"], stats.sem(curves), atol=1e-4)
    assert row["percent_per_min_se"] == pytest.approx(stats.sem(slopes), rel=1e-4)
    assert [row["median_hz"] for row in study["slopes"]] == pytest.approx(slopes, rel=1e-5)
