# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded sessions of a runner, which session.c writes through Entrain's own writer."""

from pathlib import Path

from harness import Bench, run


def session(bench: Bench, hours: float, *streams: str) -> Path:
    """Streams: "emg" (16 muscles at 2 kHz), "acc" (two ankles at 148 Hz), "flow" (100 Hz)."""
    def make(path: Path) -> None:
        run([bench.driver("session"), path, str(hours), *streams])

    return bench.input(f"{'-'.join(streams)}-{hours:g}h.h5", make)
