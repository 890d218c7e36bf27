# SPDX-License-Identifier: GPL-3.0-or-later
"""`entrain-cli record` on full Trigno rigs in real time: 32 for loss, and one for its cost."""

import contextlib
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import h5py

from full_rig import CHANNELS, FRAME_S, ROWS_PER_FRAME, count_lost, recording
from harness import Bench, BenchmarkError, Figure
from trigno_sender import COUNT_STEP, Rig, serve

N_RIGS = 32
N_FRAMES = round(15 / FRAME_S)
SAMPLES_PER_RIG = N_FRAMES * sum(ROWS_PER_FRAME[name] * CHANNELS[name] for name in CHANNELS)


@dataclass(frozen=True)
class Outcome:
    lost: int
    n_gaps: int
    longest_delay_s: float
    core_percent: float  # with starting the program and building the session


def record(bench: Bench, session: Path, n_rigs: int) -> Outcome:
    with contextlib.ExitStack() as sockets:
        rigs = {f"rig{n}": Rig(sockets) for n in range(n_rigs)}
        devices = [f"trigno:name={name},port={rig.port}" for name, rig in rigs.items()]
        with recording(bench, session, *devices) as recorder:
            serve(list(rigs.values()), N_FRAMES)
            cpu_s = recorder.stop().cpu_s

    with h5py.File(session) as file:
        n_gaps = sum(len(stream["gaps"]) for stream in file["streams"].values())
        delay_s = max(stream.attrs["longest_delay_s"] for stream in file["streams"].values())
    return Outcome(sum(count_lost(session, name, N_FRAMES, COUNT_STEP) for name in rigs), n_gaps,
                   delay_s, 100 * cpu_s / (N_FRAMES * FRAME_S))


def measure(bench: Bench) -> Iterable[Figure]:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        many = record(bench, Path(folder, "many.h5"), N_RIGS)
        one = record(bench, Path(folder, "one.h5"), 1)
    if one.lost:
        raise BenchmarkError(f"One rig lost {one.lost} samples")

    yield Figure(f"Lost from {N_RIGS} rigs in real time", many.lost, "samples", at_most=0,
                 detail=f"of {N_RIGS * SAMPLES_PER_RIG}; {many.n_gaps} gaps, the longest wait "
                        f"{1e3 * many.longest_delay_s:.0f} ms, {many.core_percent:.0f} % of a core")
    yield Figure("One rig in real time", one.core_percent, "% core", at_most=3)
