# SPDX-License-Identifier: GPL-3.0-or-later
"""src/dsp against SciPy, NumPy and closed forms."""

import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, signal, stats

NOISE = np.random.default_rng(1).normal(size=3000)


@pytest.fixture
def dsp(build_dir, tmp_path):
    def call(function, values, *args):
        np.asarray(values, float).tofile(tmp_path / "in")
        return np.frombuffer(subprocess.check_output(
            [build_dir / "tests/dsp/dsp-probe", function, tmp_path / "in", *map(str, args)]))
    return call


@pytest.mark.parametrize("order", [1, 2, 3, 4, 8])
@pytest.mark.parametrize("low, high, edges, kind", [
    (0, 40, 40, "lowpass"), (5, 500, 5, "highpass"),
    (10, 480, (10, 480), "bandpass"), (40, 60, (40, 60), "bandpass")])
def test_butterworth(dsp, order, low, high, edges, kind):
    sos = signal.butter(order, edges, kind, fs=1000, output="sos")
    assert_allclose(dsp("filter", NOISE + 3, order, low, high, 1000, 50),
                    signal.sosfiltfilt(sos, NOISE + 3, padlen=50), atol=1e-8)


@pytest.mark.parametrize("count", [1, 2, 5])
def test_short_signals_are_filtered(dsp, count):
    assert_allclose(dsp("filter", np.full(count, 2), 4, 0, 10, 100, 50), 2)


def test_tracking_filter_follows_its_cut_off(dsp):
    t = np.arange(4000) / 100
    wave = np.sin(2 * np.pi * 3 * t)
    y = dsp("tracking", [wave, np.where(t < 20, 9, 1)], 100)
    assert_allclose(y[200:1900], wave[200:1900], atol=0.01)
    assert_allclose(y[2100:3600], 0, atol=0.01)


def test_resampling_keeps_the_wave_and_drops_the_alias(dsp):
    t = 7 + np.arange(10000) / 1000
    y = dsp("resample", [t, np.sin(2 * np.pi * 3 * t) + np.sin(2 * np.pi * 103 * t)], 100)
    assert len(y) == 1000
    assert_allclose(y[30:-30], np.sin(2 * np.pi * 3 * t[::10])[30:-30], atol=0.002)


@pytest.mark.parametrize("height, distance, prominence",
                         [(-9, 1, 0), (0.5, 7, 0), (1, 60, 0), (-1, 5, 2.5), (9, 3, 0)])
def test_peaks_with_plateaus(dsp, height, distance, prominence):
    x = np.repeat(NOISE, np.random.default_rng(2).integers(1, 5, len(NOISE)))
    wanted, _ = signal.find_peaks(x, height=height, distance=distance, prominence=prominence)
    assert_array_equal(dsp("peaks", x, height, distance, prominence), wanted)


@pytest.mark.parametrize("x", [[0, 1, 0, 1, 0, 1, 0, 1, 0], [2, 2, 0, 1, 1, 1, 1, 0, 3], [1], []])
def test_peaks_at_ties_and_ends(dsp, x):
    wanted, _ = signal.find_peaks(x, height=1, distance=3)
    assert_array_equal(dsp("peaks", x, 1, 3, 0), wanted)


def test_spectra(dsp):
    x = NOISE[:500] + np.linspace(0, 9, 500)
    found = dsp("spectra", x, 250)
    assert_allclose(found[:500], np.correlate(x, x, "full")[499:], atol=1e-8)
    assert_allclose(found[500:], signal.periodogram(x, 250, "hann", 1024, "linear")[1], atol=1e-12)


def test_only_noise_is_featureless(dsp):
    wave = np.sin(np.arange(len(NOISE)) / 9)
    signals = [0 * NOISE + 5, NOISE, NOISE.cumsum(), wave, wave + NOISE]
    assert [dsp("featureless", x)[0] for x in signals] == [1, 1, 1, 0, 0]


def test_rhythm_follows_a_change_of_pace(dsp):
    periods = np.repeat([110, 70], 1500)
    phase = 2 * np.pi * np.cumsum(1 / periods)
    found = dsp("rhythm", np.sin(phase) + np.sin(2 * phase) + NOISE / 20, 30, 300, 600, 0.6)
    assert_allclose(found[[0, 900, 2100, -1]], [110, 110, 70, 70], rtol=0.02)


def test_integrals(dsp):
    t = np.cumsum(1.5 + np.sin(NOISE[:41]))
    y = NOISE[100:141]
    assert_allclose(dsp("integrals", [t, y], t[0], t[-1]),
                    [integrate.trapezoid(y, t), integrate.simpson(y, x=t)])
    assert_allclose(dsp("integrals", [t, t ** 2], t[0], t[9])[1], (t[9] ** 3 - t[0] ** 3) / 3)
    assert_allclose(dsp("integrals", [t, t], 4.2, 20.7), (20.7 ** 2 - 4.2 ** 2) / 2)


@pytest.mark.parametrize("share", [0, 0.31, 0.5, 1])
def test_statistics(dsp, share):
    x = np.round(NOISE / 5 + 0.3, 2)
    assert_allclose(dsp("statistics", x, share),
                    [x.mean(), x.std(ddof=1), np.quantile(x, share),
                     abs(np.exp(2j * np.pi * x).mean()), stats.circmean(x, 1, 0)])
