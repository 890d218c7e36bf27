# SPDX-License-Identifier: GPL-3.0-or-later
"""The fatigue analysis of docs/fatigue.md with h5py and SciPy, less its checks for faults."""

import json
import sys
import time

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy import fft, signal, stats

Array = NDArray[np.float64]

WINDOW_S = 2
SLICES = 20


def active_windows(rows: Array) -> NDArray[np.bool_]:
    levels = np.sqrt(np.mean(rows.reshape(len(rows), SLICES, -1) ** 2, axis=2))
    quiet, strong = np.quantile(levels, [0.05, 0.99])
    shares = np.mean(levels > max(0.12 * strong, np.sqrt(quiet * strong)), axis=1)
    return np.asarray(shares >= 0.75 * np.quantile(shares[shares > 0], 0.75))


def analyse(x: Array, times: Array, rate: float) -> dict[str, object]:
    size = round(WINDOW_S * rate)
    whole = len(x) // size * size
    filtered = signal.sosfiltfilt(signal.butter(3, [10, 480], "band", fs=rate, output="sos"), x)
    rows = filtered[:whole].reshape(-1, size)
    spectra = fft.rfft(rows * signal.get_window("hamming", size))
    power = spectra.real ** 2 + spectra.imag ** 2
    power[:, [0, -1]] /= 2
    hz = fft.rfftfreq(size, 1 / rate)
    below = power.cumsum(axis=1)
    active = active_windows(rows)
    middles = times[:whole:size][active] + WINDOW_S / 2
    measures = {"arv": abs(rows).mean(axis=1), "rms": np.sqrt(np.mean(rows ** 2, axis=1)),
                "mean_hz": power @ hz / below[:, -1],
                "median_hz": hz[np.argmax(below >= below[:, -1:] / 2, axis=1)]}
    counted = {key: values[active] for key, values in measures.items()}
    return {"windows": {key: values.tolist() for key, values in counted.items()},
            "slopes": {key: stats.linregress(middles, values).slope / values[0]
                       for key, values in counted.items()},
            "spectrum": power[active].mean(axis=0).tolist()}


def main() -> None:
    start = time.perf_counter()
    with h5py.File(sys.argv[1]) as session:
        stream = session["streams/trigno.emg"]
        times, data = stream["time"][:], stream["data"][:]
    rate = (len(times) - 1) / (times[-1] - times[0])
    channels = [analyse(column.astype(float), times, rate) for column in data.T]
    print(json.dumps({"seconds": time.perf_counter() - start, "channels": channels}))


if __name__ == "__main__":
    main()
