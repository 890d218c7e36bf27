# SPDX-License-Identifier: GPL-3.0-or-later
"""A full Trigno rig whose first channels count their rows, and `entrain-cli record` on such."""

import contextlib
import mmap
import os
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np

from harness import Bench, BenchmarkError, Run

FRAME_S = 0.0135
ROWS_PER_FRAME = {"emg": 27, "acc": 2}
CHANNELS = {"emg": 16, "acc": 48}

# The hurried rig is a test plugin that delivers as fast as it is taken.
HURRIED_HOUR = "hurried-rig:minutes=60"
FRAMES_PER_HOUR = int(3600 / FRAME_S)

# Linux hands memory back this long after it is freed. Waiting keeps that out of the timed run.
HAND_BACK_DELAY_S = 2.2


def environment(bench: Bench, session: Path) -> dict[str, str]:
    """With the hurried rig, and without the user's list of interrupted recordings."""
    return {"ENTRAIN_PLUGIN_PATH": str(bench.build.resolve() / "tests" / "cli"),
            "XDG_STATE_HOME": str(session.parent.resolve()), "LC_ALL": "C.UTF-8"}


def settle() -> None:
    """Gives each contender an idle disk, and free memory that is ready for use.

    A virtual machine hands free memory back to its host, and the first touch of that costs more
    than the writing. Whoever ran just after a large file was removed would be spared it.
    """
    os.sync()
    with mmap.mmap(-1, 1 << 30, flags=mmap.MAP_PRIVATE | mmap.MAP_POPULATE):
        time.sleep(HAND_BACK_DELAY_S)


class Recorder:
    """`entrain-cli record`, running."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stderr
        self.process = process
        self.messages = process.stderr

    def wait_for(self, words: str) -> None:
        heard = ""
        while words not in heard:
            if not (line := self.messages.readline()):
                raise BenchmarkError(f"entrain-cli record ended early:\n{heard}")
            heard += line

    def stop(self) -> Run:
        """Presses Ctrl+C. The wall time runs from then, and the processor time from the start."""
        start = time.perf_counter()
        self.process.send_signal(signal.SIGINT)
        output = self.messages.read()
        _, status, usage = os.wait4(self.process.pid, 0)
        wall_s = time.perf_counter() - start
        self.process.returncode = os.waitstatus_to_exitcode(status)
        if self.process.returncode != 0:
            raise BenchmarkError(f"entrain-cli record failed:\n{output}")
        return Run(wall_s, usage.ru_utime + usage.ru_stime, float("nan"), output)


@contextlib.contextmanager
def recording(bench: Bench, session: Path, *devices: str) -> Iterator[Recorder]:
    with subprocess.Popen([bench.cli, "record", "-o", session, "--device", *devices],
                          env={**os.environ, **environment(bench, session)},
                          stderr=subprocess.PIPE, text=True) as process:
        try:
            yield Recorder(process)
        finally:
            process.kill()


def count_lost(session: Path, device: str, n_frames: int, step: float = 1) -> int:
    """The samples sent that are not in the file. Row n of a stream starts with (n + 1) × step."""
    lost = 0
    with h5py.File(session) as file:
        for stream, per_frame in ROWS_PER_FRAME.items():
            data = file.get(f"streams/{device}.{stream}/data")
            if data is None or data.shape[1] != CHANNELS[stream]:
                raise BenchmarkError(f"{device}.{stream} is missing, or lacks channels")
            counts = np.rint(data[:][:, 0].astype(float) / step)
            n_sent = n_frames * per_frame
            if np.any(np.diff(counts, prepend=0, append=n_sent + 1) <= 0):
                raise BenchmarkError(f"{device}.{stream} has rows that were not sent so")
            lost += (n_sent - len(counts)) * CHANNELS[stream]
    return lost


def check_hurried_hour(session: Path) -> None:
    if lost := count_lost(session, "hurried-rig", FRAMES_PER_HOUR):
        raise BenchmarkError(f"{lost} samples are missing from the hour")
