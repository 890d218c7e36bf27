# SPDX-License-Identifier: GPL-3.0-or-later
"""Steps, breaths and their coupling with h5py and SciPy, as docs/methods.md and docs/coupling.md
describe them. It has only what a steady runner needs: no gaps, pauses, walking or switches."""

import json
import sys
import time

import h5py
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, integrate, ndimage, signal

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

RATE = 100  # at which the detectors work
GUARD_RATE = 25
SURROGATES = 999
RATIOS = np.array([1, 1.5, 2, 2.5, 3, 4, 5])


def band_pass(x: Array, order: int, low: float, high: float, rate: float = RATE) -> Array:
    sos = (signal.butter(order, [low, high], "band", fs=rate, output="sos") if low else
           signal.butter(order, high, fs=rate, output="sos"))
    return np.asarray(signal.sosfiltfilt(sos, x, padlen=int(np.ceil(3 * rate / (low or high)))))


def resample(times: Array, x: Array, rate: float) -> Array:
    duration = times[-1] - times[0]
    old_rate = (len(times) - 1) / duration
    if old_rate > 1.01 * rate:
        x = band_pass(x, 6, 0, 0.4 * rate, old_rate)
    return np.interp(times[0] + np.arange(int(duration * rate + 1e-6) + 1) / rate, times, x)


def window_means(x: Array, first: Array, last: Array) -> Array:
    sums = np.concatenate([[0], x.cumsum()])
    start = np.clip(first + 0.5, 0, len(x) - 1).astype(int)
    end = np.clip(last + 1.5, start + 1, len(x)).astype(int)
    return np.asarray((sums[end] - sums[start]) / (end - start))


def refine(before: Array, at: Array, after: Array) -> Array:
    """How far a parabola puts an extreme from its sample."""
    return np.asarray(np.clip((before - after) / (2 * (before - 2 * at + after)), -0.5, 0.5))


def around(x: Array, places: Indices, before: int, after: int) -> Array:
    """A row of neighbours for each place."""
    return np.asarray(x.take(places[:, None] + np.arange(-before, after + 1), mode="clip"))


def jerk(axes: Array, cutoff: float) -> Array:
    change = np.gradient(band_pass(axes, 2, 0, cutoff), 1 / RATE, axis=1)
    return np.asarray(np.linalg.norm(change, axis=0))


def stride_periods(axes: Array, activity: Array) -> Array:
    """In samples, at each sample: the first strong peak of the autocorrelation over 6 s."""
    width, lags = 6 * RATE, 3 * RATE + 1
    smooth = np.vstack([band_pass(axes, 2, 0.3, 6), band_pass(activity, 2, 0.3, 1.5)])
    power = sum(abs(fft.rfft(sliding_window_view(x, width)[::RATE], 1024)) ** 2 for x in smooth)
    sums = fft.irfft(power)[:, :lags]
    squares = sliding_window_view((smooth ** 2).sum(axis=0), width)[::RATE]
    lost = (squares[:, :lags] + squares[:, :-lags - 1:-1]) / 2
    r = sums / np.maximum(sums[:, :1] - lost.cumsum(axis=1) + lost, 0.2 * sums[:, :1])
    peaks = np.where((r[:, 1:-1] > r[:, :-2]) & (r[:, 1:-1] > r[:, 2:]), r[:, 1:-1], 0)
    peaks[:, :round(0.3 * RATE) - 1] = 0
    lag = 1 + np.argmax(peaks >= 0.6 * peaks.max(axis=1, keepdims=True), axis=1)
    rows = np.arange(len(r))
    periods = lag + refine(r[rows, lag - 1], r[rows, lag], r[rows, lag + 1])
    return np.interp(np.arange(axes.shape[1]), rows * RATE + width / 2,
                     ndimage.median_filter(periods, 5))


def find_contacts(times: Array, recorded: Array) -> Array:
    axes = np.array([resample(times, axis, RATE) for axis in recorded])
    shock, limb = jerk(axes, 20), jerk(axes, 6)
    magnitude = np.linalg.norm(axes, axis=0)
    rest = np.median(magnitude[limb <= np.quantile(limb, 0.15)])
    activity = 0.04 * limb + abs(band_pass(magnitude, 2, 0, 12) - rest)
    stride = stride_periods(axes, activity)

    i = np.arange(len(shock))
    logs = np.log(activity + 0.05 + 0.2 * ndimage.uniform_filter1d(activity, 3 * RATE + 1))
    contrast = (window_means(logs, i - 0.32 * stride, i - 0.04 * stride) -
                window_means(logs, i + 0.12 * stride, i + 0.32 * stride))
    favour = np.interp(stride / RATE, [0.7, 0.95], [0.3, 1.5]) * contrast
    usual = np.median(stride)
    impacts = signal.find_peaks(shock * np.exp(np.clip(favour, -1.8, 1.8)),
                                distance=0.62 * usual)[0]
    swings = window_means(activity, impacts - 0.32 * stride[impacts],
                          impacts + 0.12 * stride[impacts])
    impacts = impacts[swings >= np.maximum(0.12, 0.12 * ndimage.percentile_filter(swings, 75, 13))]

    reach = int(0.13 * usual)
    energy = around(shock, impacts, reach, reach) ** 3
    surplus = energy.cumsum(axis=1) - energy.sum(axis=1, keepdims=True) / 4
    rows, k = np.arange(len(impacts)), np.argmax(surplus > 0, axis=1)
    places = impacts - reach + k + 0.5 - surplus[rows, k] / energy[rows, k]
    return np.asarray(times[0] + places / RATE)


def suggest_threshold(times: Array, magnitudes: list[Array], contacts: list[Array]) -> float:
    """The height at which plain peaks best reproduce the contacts."""
    distance = 0.6 * np.median(np.diff(contacts[0])) / (times[1] - times[0])
    hits, misses = [], []
    for x, wanted in zip(magnitudes, contacts):
        peaks = signal.find_peaks(x, distance=distance)[0]
        hit = abs(nearest(wanted, times[peaks]) - times[peaks]) <= 0.1
        hits.append(x[peaks[hit]])
        misses.append(x[peaks[~hit]])
    right, wrong = np.concatenate(hits), np.concatenate(misses)
    levels = np.linspace(right.min() / 2, np.median(right), 64, endpoint=False)
    found = (right >= levels[:, None]).sum(axis=1)
    scores = found / (sum(map(len, contacts)) + found + (wrong >= levels[:, None]).sum(axis=1))
    return float(np.median(levels[scores >= 0.998 * scores.max()]))


def contact_time(times: Array, magnitude: Array, contacts: Array) -> float:
    """To the crest with the deepest fall, or to the lull between it and its twin."""
    x = band_pass(resample(times, magnitude, RATE), 2, 0, 8)
    crests = signal.find_peaks(x, height=1.15)[0]
    after = around(x, crests, 0, 15)
    after = np.where(np.maximum.accumulate(after, axis=1) > after[:, :1], np.inf, after)
    falls = x[crests] - after.min(axis=1)
    crest_s, lull_s = (times[0] + (i + refine(*around(x, i, 1, 1).T)) / RATE
                       for i in (crests, crests + after.argmin(axis=1)))

    start, duration = contacts[:-1, None], np.diff(contacts)[:, None]
    candidates = np.minimum(np.searchsorted(crest_s, start) + np.arange(8), len(crests) - 1)
    share = (crest_s[candidates] - start) / duration
    depth = falls[candidates] * ((falls[candidates] >= 0.1) &
                                 (share >= np.interp(duration, [0.7, 1], [0.15, 0.4])) &
                                 (share < np.minimum(0.85, 1 - 0.18 / duration)))
    rows, best = np.arange(len(start)), depth.argmax(axis=1)
    apart = abs(share - share[rows, best, None])
    twins = depth * ((apart >= 0.12) & (apart <= 0.32) & (depth > 0.3 * depth[rows, best, None]))
    toe_off = np.where(twins.any(axis=1),
                       lull_s[candidates[rows, np.minimum(best, twins.argmax(axis=1))]],
                       crest_s[candidates[rows, best]])
    return float(np.mean((toe_off - contacts[:-1])[depth.any(axis=1)]))


def nearest(events: Array, times: Array) -> Array:
    return np.asarray(events[np.searchsorted((events[1:] + events[:-1]) / 2, times)])


def rises(x: Array) -> Array:
    """Where it crosses zero upwards, in samples."""
    i = np.flatnonzero((x[:-1] <= 0) & (x[1:] > 0))
    return np.asarray(i + x[i] / (x[i] - x[i + 1]))


def find_breaths(times: Array, flow: Array) -> tuple[Array, Array]:
    """The starts of inspiration, and the ends of all but the last."""
    width = round(40 / (times[1] - times[0])) + 1
    baseline = ndimage.uniform_filter1d(ndimage.uniform_filter1d(flow, width), width)
    if abs(np.quantile(baseline, [0.1, 0.9])).max() > 0.3 * flow.std():
        flow = flow - baseline
    x = band_pass(resample(times, flow, RATE), 2, 0, 10)
    edges = np.flatnonzero(np.diff(x > 0.08 * x.std(), prepend=False, append=False))
    volumes = np.add.reduceat(np.append(x, 0), edges)[::2]
    peaks = np.maximum.reduceat(np.append(x, 0), edges)[::2]
    lobes = edges.reshape(-1, 2)[(volumes >= 0.15 * ndimage.median_filter(volumes, 21)) &
                                 (peaks >= 0.15 * ndimage.maximum_filter1d(peaks, 21))]
    inward, outward = rises(x), rises(-x)
    lobes = lobes[lobes[:, 0] > inward[0]]
    starts = inward[np.searchsorted(inward, lobes[:, 0]) - 1]
    ends = outward[np.searchsorted(outward, lobes[:-1, 1] - 1)]
    return times[0] + starts / RATE, times[0] + ends / RATE


def strides_at(contacts: Array, times: Array) -> Array:
    beyond = np.concatenate([[2 * contacts[0] - contacts[1]], contacts,
                             [2 * contacts[-1] - contacts[-2]]])
    return np.interp(times, beyond, np.arange(-1, len(contacts) + 1))


def guard(times: Array, flow: Array, contacts: Array, starts: Array,
          peaks: Array) -> tuple[Array, Array]:
    """Times the breaths again, under a low-pass that follows the step rate."""
    x = resample(times, flow, GUARD_RATE)
    wanted = np.maximum(1.2 * np.diff(strides_at(contacts, starts)), 1.25) / np.diff(starts)
    places = 3 * np.log2(np.interp(times[0] + np.arange(len(x)) / GUARD_RATE, peaks,
                                   ndimage.median_filter(wanted, 7)))
    y = np.sum([np.maximum(0, 1 - abs(places - place)) *
                band_pass(x, 4, 0, 2 ** (place / 3), GUARD_RATE)
                for place in range(int(places.min()), int(places.max()) + 2)], axis=0)
    return (nearest(times[0] + rises(y) / GUARD_RATE, starts),
            nearest(times[0] + rises(-y) / GUARD_RATE, peaks))


def couple(contacts: Array, starts: Array) -> tuple[Array, Array]:
    """The commonest ratio and the locking of each row of starts."""
    strides = strides_at(contacts, starts)
    bins = np.searchsorted((RATIOS[1:] + RATIOS[:-1]) / 2, np.diff(strides))
    ratios = RATIOS[np.argmax([np.bincount(row, minlength=len(RATIOS)) for row in bins], axis=1)]
    cycles = strides[:, :-1] * np.where(ratios % 1, 2, 1)[:, None]
    return ratios, abs(np.exp(2j * np.pi * (cycles % 1)).mean(axis=1))


def chance(contacts: Array, starts: Array, locking: float) -> float:
    """The higher p-value of plain shuffles, and of those that wander as the breaths do."""
    random = np.random.default_rng(1)
    intervals = np.diff(starts)
    d = intervals - intervals.mean()
    r = d[1:] @ d[:-1] / (d @ d)
    p_values = []
    for kept in {0, np.clip(r + (1 + 4 * r) / len(d), 0, 0.98)}:
        x = random.permuted(np.tile(signal.lfilter([1, -kept], 1, d), (SURROGATES, 1)), axis=1)
        if kept:
            x = signal.lfilter([1], [1, -kept], x)
            x = (x - x.mean(axis=1, keepdims=True)) * d.std() / x.std(axis=1, keepdims=True)
        shuffled = starts[0] + np.pad(x + intervals.mean(), [(0, 0), (1, 0)]).cumsum(axis=1)
        p_values.append((1 + np.sum(couple(contacts, shuffled)[1] >= locking)) / (1 + SURROGATES))
    return float(max(p_values))


def harmonics(phases: Array, count: int) -> Array:
    turns = np.cumprod(np.repeat(np.exp(2j * np.pi * phases)[..., None], count, -1), axis=-1)
    return np.asarray(turns.view(float))


def cut_breaths(times: Array, flow: Array, contacts: Array,
                breaths: Array) -> tuple[Array, Array, Array]:
    """Each breath padded to one length: its count of steps (NaN in the padding), the step's
    harmonics, and those harmonics and the flow less what the breath's own terms explain."""
    start, peak, end = breaths.T[:, :, None]
    first, last = np.searchsorted(times, breaths[:, ::2].T)
    i = np.minimum(first[:, None] + np.arange((last - first).max()), len(times) - 1)
    inside = i < last[:, None]
    phase, turn = (times[i] - start) / (end - start), (peak - start) / (end - start)
    late = (phase - turn) % 1
    steps = 2 * strides_at(contacts, times[i])
    allowed = np.clip(np.floor(2 * np.diff(strides_at(contacts, breaths[:, ::2])) - 0.75), 1, 5)
    own = np.dstack([inside, np.sin(np.pi * phase / turn) * (phase < turn),
                     phase * (1 - phase) - late * (1 - late),
                     harmonics(phase, int(np.median(allowed)))]) * inside[..., None]
    shared = harmonics(steps, 6)
    x = np.dstack([shared, flow[i]]) * inside[..., None]
    across = own.transpose(0, 2, 1)
    return (np.where(inside, steps, np.nan), shared,
            x - own @ np.linalg.solve(across @ own, across @ x))


def retime(times: Array, flow: Array, contacts: Array, breaths: Array, weights: Array) -> Array:
    """Where the flow crosses zero once the step wave is gone, from a line that bends there."""
    at, reach = breaths.ravel(), np.repeat(0.05 * np.ptp(breaths, axis=1), 3)
    half = int(reach.max() / (times[1] - times[0])) + 1
    places = np.searchsorted(times, at)
    near = around(times, places, half, half)
    offset = (near - at[:, None]) / reach[:, None]
    y = around(flow, places, half, half) - harmonics(2 * strides_at(contacts, near), 6) @ weights
    terms = np.stack([np.ones_like(y), offset, abs(offset)], 1) * (abs(offset) < 1)[:, None]
    line = np.linalg.solve(terms @ terms.transpose(0, 2, 1), terms @ y[..., None])[..., 0]
    return np.asarray((at - reach * line[:, 0] / line[:, 1]).reshape(breaths.shape))


def step_driven_volume(times: Array, flow: Array, contacts: Array, breaths: Array) -> float:
    for last_pass in (False, False, False, True):
        some = breaths[np.arange(200) * len(breaths) // 200]
        left = cut_breaths(times, flow, contacts, some)[2].reshape(-1, 13)
        weights = np.linalg.solve(left[:, :-1].T @ left[:, :-1], left[:, :-1].T @ left[:, -1])
        if not last_pass:
            breaths = retime(times, flow, contacts, breaths, weights)
    steps, shared, left = cut_breaths(times, flow, contacts, breaths)
    inside = np.isfinite(steps)
    driven = (left[..., -1] + (shared - left[..., :-1]) @ weights)[inside]
    sums = np.bincount(np.round(steps[inside] % 1 * 50).astype(int) % 50, driven)
    step_s = np.mean(np.diff(contacts)) / 2
    return float(sums[sums > 0].sum() / len(driven) * step_s / 60)


def analyse(times: Array, feet: Array, flow_times: Array, flow: Array) -> dict[str, object]:
    contacts = [find_contacts(times, axes) for axes in feet]
    magnitudes = [np.linalg.norm(axes, axis=0) for axes in feet]
    starts, peaks = find_breaths(flow_times, flow)
    volume = integrate.cumulative_trapezoid(flow, flow_times, initial=0) / 60
    inspired = np.interp(peaks, flow_times, volume) - np.interp(starts[:-1], flow_times, volume)
    starts, peaks = guard(flow_times, flow, contacts[0], starts, peaks)
    (ratio,), (locking,) = couple(contacts[0], starts[None])
    breaths = np.column_stack([starts[:-1], peaks, starts[1:]])
    return {"contacts_s": [each.tolist() for each in contacts], "starts_s": starts[:-1].tolist(),
            "threshold_g": suggest_threshold(times, magnitudes, contacts),
            "contact_time_s": np.mean([contact_time(times, *foot)
                                       for foot in zip(magnitudes, contacts)]),
            "inspired_l": inspired.mean(), "ratio": ratio, "locking": locking,
            "p_value": chance(contacts[0], starts, locking),
            "step_driven_l": step_driven_volume(flow_times, flow, contacts[0], breaths)}


def main() -> None:
    start = time.perf_counter()
    with h5py.File(sys.argv[1]) as session:
        acc, flow = session["streams/trigno.acc"], session["streams/flow.flow"]
        feet = np.array(acc["data"][:].T, float, order="C").reshape(2, 3, -1)
        found = analyse(acc["time"][:], feet, flow["time"][:], flow["data"][:][:, 0].astype(float))
    print(json.dumps({"seconds": time.perf_counter() - start, **found}))


if __name__ == "__main__":
    main()
