# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded sessions of a runner, which session.c writes through Entrain's own writer."""

from pathlib import Path

from harness import Bench, run


def session(bench: Bench, hours: float, *streams: str) -> Path:
    """Streams: "emg" or "emg4" (16 or 4 muscles, 2 kHz), "acc" (two ankles, 148 Hz), "flow"."""
    def make(path: Path) -> None:
        run([bench.driver("session"), path, str(hours), *streams])

    return bench.input(f"{'-'.join(streams)}-{hours:g}h.h5", make)
