# SPDX-License-Identifier: GPL-3.0-or-later
"""The Review view on sessions of one hour and of ten: opening, zooming and the threshold."""

import json
import statistics
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from display import display
from harness import Bench, Figure, run
from sessions import session

RIG = ("emg4", "acc", "flow")
# A frame's time varies by more than the target's margin, so each repeat is several of them.
TRIES_PER_REPEAT = 3


@dataclass(frozen=True)
class Visit:
    """One run of the program. See review-view.c."""

    start_ms: float
    opening_ms: float
    busy_zooms_ms: Sequence[float] = ()
    events_ms: float = 0
    zooms_ms: Sequence[Sequence[float]] = ()
    slider_ms: Sequence[float] = ()
    coupling_ms: float = 0

    @property
    def slowest_zoom_ms(self) -> float:
        return float(max(map(statistics.median, zip(*self.zooms_ms))))


def visit(bench: Bench, env: Mapping[str, str], path: Path, *words: str) -> Visit:
    start_ms = 1e3 * time.monotonic()
    try:
        times = json.loads(run([bench.driver("review-view"), path, *words], env).output)
    finally:
        path.with_suffix(".analysis.json").unlink(missing_ok=True)
    return Visit(times.pop("window_at_ms") - start_ms, **times)


def compare(what: str, long_ms: float, short_ms: float) -> Figure:
    return Figure(f"{what}, 10 h against 1 h", long_ms / short_ms, "×", at_most=1.2,
                  detail=f"{long_ms:.1f} against {short_ms:.1f} ms")


def measure(bench: Bench) -> Iterable[Figure]:
    paths = [session(bench, hours, *RIG) for hours in (1, 10)]
    tries = TRIES_PER_REPEAT * bench.repeats
    with display(bench) as env:
        short = visit(bench, env, paths[0], str(tries), "tune")
        long = visit(bench, env, paths[1], str(tries))
        glances = [[visit(bench, env, path) for path in paths] for _ in range(tries)]

    short_ms, long_ms = (statistics.median(each.opening_ms for each in visits)
                         for visits in zip(*glances))
    yield Figure("First picture of 10 h", long_ms, "ms", at_most=200)
    yield compare("First picture", long_ms, short_ms)
    yield compare("Slowest zoom", long.slowest_zoom_ms, short.slowest_zoom_ms)
    yield Figure("Slowest zoom of 10 h while it is analysed", max(long.busy_zooms_ms), "ms",
                 detail=f"steps and breaths follow after {long.events_ms / 1e3:.1f} s")
    yield Figure("Starting the program, to its first window",
                 statistics.median(each.start_ms for pair in glances for each in pair), "ms")
    yield Figure("From the threshold's slider to the peaks, 1 h",
                 statistics.median(short.slider_ms), "ms",
                 detail=f"at worst {max(short.slider_ms):.0f} ms; the coupling is then redone in "
                        f"{short.coupling_ms:.0f} ms")
