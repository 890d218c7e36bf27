# SPDX-License-Identifier: GPL-3.0-or-later
"""Scrolls 16 strips in pyqtgraph as fast as it can, and prints a line of JSON for each stretch.

Usage: pyqtgraph_strips.py SAMPLES STRETCHES SECONDS, where SAMPLES holds rows of 16 float64.
"""

import json
import sys
import time
from typing import Any

import numpy as np
import pyqtgraph as pg

N_STRIPS = 16
RATE_HZ = 2000


class Strips(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """The ranges are fixed and there is one time axis, which is the least work for pyqtgraph."""

    def __init__(self, signals: Any) -> None:
        super().__init__(size=(1400, 900))
        self.ci.setSpacing(0)
        self.frames = 0
        self.moved = False
        self.count = signals.shape[1]
        self.twice = np.ascontiguousarray(np.tile(signals, 2))
        self.times = (np.arange(self.count) - self.count) / RATE_HZ
        self.curves = [self.add_strip(index, signal) for index, signal in enumerate(signals)]

    def add_strip(self, index: int, signal: Any) -> Any:
        plot = self.addPlot(row=index, col=0)
        plot.showAxis("bottom", index == N_STRIPS - 1)
        plot.setRange(xRange=(self.times[0], 0), yRange=(signal.min(), signal.max()), padding=0)
        plot.setDownsampling(auto=True, mode="peak")
        return plot.plot(pen=pg.intColor(index), skipFiniteCheck=True)

    def scroll_signals(self) -> None:
        first = int(time.perf_counter() * RATE_HZ) % self.count
        for curve, signal in zip(self.curves, self.twice):
            curve.setData(self.times, signal[first:first + self.count], skipFiniteCheck=True)
        self.moved = True

    def paintEvent(self, event: Any) -> None:
        super().paintEvent(event)
        self.frames += self.moved
        self.moved = False


def scroll_for(application: Any, strips: Strips, seconds: float) -> dict[str, float]:
    strips.frames = 0
    start, cpu_start = time.perf_counter(), time.process_time()
    while time.perf_counter() - start < seconds:
        if not strips.moved:
            strips.scroll_signals()
        application.processEvents()
    return {"frames": strips.frames, "strips": len(strips.curves),
            "wall_ms": 1e3 * (time.perf_counter() - start),
            "process_ms": 1e3 * (time.process_time() - cpu_start)}


def main(samples: str, stretches: str, seconds: str) -> None:
    application = pg.mkQApp()
    strips = Strips(np.fromfile(samples).reshape(-1, N_STRIPS).T)
    strips.show()
    scroll_for(application, strips, 1)
    for _ in range(int(stretches)):
        print(json.dumps(scroll_for(application, strips, float(seconds))))


if __name__ == "__main__":
    main(*sys.argv[1:])
