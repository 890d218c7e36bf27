# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze fatigue` of 16 muscles for an hour at 2 kHz, beside h5py with SciPy."""

import json
from collections.abc import Iterable

from against_scipy import compare, speed_up
from harness import Bench, Figure, run, run_self_timed_peer
from sessions import session

# Entrain places the median within its bin, and the peer does not.
TOLERANCES = {"arv": 1e-6, "rms": 1e-6, "mean_hz": 1e-4, "median_hz": 0.5}


def measure(bench: Bench) -> Iterable[Figure]:
    path = session(bench, 1, "emg")
    ours, theirs = bench.in_turns(lambda: run([bench.cli, "analyze", "fatigue", path, "--json"]),
                                  lambda: run_self_timed_peer("scipy_fatigue", path))

    for our, their in zip(*(json.loads(each.output)["channels"] for each in (ours, theirs)),
                          strict=True):
        for key, tolerance in TOLERANCES.items():
            compare(f"{key} of {our['name']}", [window[key] for window in our["windows"]],
                    their["windows"][key], tolerance)
        compare(f"the trend of {our['name']}", our["trends"]["rms"]["slope_per_s"],
                their["slopes"]["rms"], 1e-9)

    yield speed_up("Fatigue of 16 channels × 1 h, against SciPy", ours, theirs)
    yield Figure("Its memory", ours.peak_mb, "MB", at_most=200,
                 detail=f"SciPy {theirs.peak_mb:.0f} MB")
