# SPDX-License-Identifier: GPL-3.0-or-later
"""What the benchmarks of the analyses share."""

import numpy as np
from numpy.typing import ArrayLike

from harness import BenchmarkError, Figure, Run


def compare(what: str, ours: ArrayLike, theirs: ArrayLike, tolerance: float) -> None:
    if np.size(ours) != np.size(theirs) or np.size(ours) == 0:
        raise BenchmarkError(f"{what}: Entrain has {np.size(ours)}, and SciPy {np.size(theirs)}")
    worst = np.max(abs(np.subtract(ours, theirs)))
    if not worst <= tolerance:
        raise BenchmarkError(f"{what}: Entrain and SciPy differ by {worst:g}")


def speed_up(what: str, ours: Run, theirs: Run) -> Figure:
    return Figure(what, theirs.wall_s / ours.wall_s, "×", at_least=5,
                  detail=f"{ours.wall_s:.2f} s ({ours.cpu_s:.2f} s of processor), "
                         f"SciPy {theirs.wall_s:.2f} s")
