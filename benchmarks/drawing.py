# SPDX-License-Identifier: GPL-3.0-or-later
"""The Record view with 16 strips of 10 s at 2 kHz in 1400 × 900, beside pyqtgraph."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from display import display
from harness import Bench, BenchmarkError, Command, Figure, peer, run

N_STRIPS = 16
N_SAMPLES = 20_000
STRETCH_S = 3


@dataclass(frozen=True)
class Stretch:
    """Some seconds of scrolling. All times but the first are the processor's."""

    frames: int
    strips: int
    wall_ms: float
    process_ms: float
    thread_ms: float = 0
    rendering_ms: float = 0

    @property
    def rate(self) -> float:
        return 1e3 * self.frames / self.wall_ms

    @property
    def load(self) -> float:
        return 100 * self.process_ms / self.wall_ms


def write_setup(path: Path) -> None:
    sensors = "+".join(str(number + 1) for number in range(N_STRIPS))
    path.write_text(json.dumps({"format": "entrain-setup", "devices": [
        {"module": "trigno", "simulated": True, "settings": {"emg": sensors}}]}))


def scroll(bench: Bench, command: Command, env: Mapping[str, str]) -> Stretch:
    """The stretch with the median frame rate."""
    output = run([*command, str(bench.repeats), str(STRETCH_S)], env).output
    stretches = sorted((Stretch(**json.loads(line)) for line in output.splitlines()),
                       key=lambda each: each.rate)
    if any(each.strips != N_STRIPS or each.frames == 0 for each in stretches):
        raise BenchmarkError(f"{command[0]} did not draw {N_STRIPS} full strips")
    return stretches[len(stretches) // 2]


def measure(bench: Bench) -> Iterable[Figure]:
    samples = bench.scratch / "strips.f64"
    live_view = [bench.driver("live-view"), bench.input("sixteen.json", write_setup), samples]
    with display(bench) as env:
        gl = scroll(bench, live_view, {**env, "ENTRAIN_RENDERER": "gl"})
        cpu = scroll(bench, live_view, {**env, "ENTRAIN_RENDERER": "cpu"})
        if abs(samples.stat().st_size / (8 * N_STRIPS * N_SAMPLES) - 1) > 0.02:
            raise BenchmarkError(f"the strips did not hold {N_SAMPLES} samples each")
        rival = scroll(bench, peer("pyqtgraph_strips", samples),
                       {**env, "PYQTGRAPH_QT_LIB": "PyQt5"})

    yield Figure("Own work a frame, OpenGL", (gl.thread_ms - gl.rendering_ms) / gl.frames, "ms",
                 at_most=2, detail=f"then {gl.rendering_ms / gl.frames:.1f} ms in GTK's renderer "
                                   f"and the driver; {gl.rate:.0f} frames/s")
    yield Figure("Frame rate with no GPU, against pyqtgraph", cpu.rate / rival.rate, "×",
                 at_least=1.5, detail=f"{cpu.rate:.1f} against {rival.rate:.1f} frames/s")
    yield Figure("The window's thread, a frame with no GPU", cpu.thread_ms / cpu.frames, "ms",
                 detail=f"pyqtgraph {rival.process_ms / rival.frames:.1f} ms")
    yield Figure("The whole program meanwhile, simulator included", cpu.load, "% core",
                 detail=f"pyqtgraph {rival.load:.0f} %")
