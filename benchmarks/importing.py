# SPDX-License-Identifier: GPL-3.0-or-later
"""A 500 MB CSV into a synced session, against pandas.read_csv, which only reads it."""

import json
import zlib
from collections.abc import Iterable
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from harness import Bench, BenchmarkError, Figure, Run, run, run_self_timed_peer

SIZE = 500e6
RATE_HZ = 2000
BLOCK_ROWS = 20000
WHOLE_DIGITS = 4
DECIMALS = 6
# Each channel's name, mean and standard deviation. Signs and lengths vary from row to row.
CHANNELS = ([(f"emg_{n} (mV)", 0, 0.3) for n in range(1, 9)] +
            [(f"acc_{axis} (m/s2)", mean, 6) for axis, mean in zip("xyz", (0, 0, 9.81))] +
            [(f"gyro_{axis} (deg/s)", 0, 90) for axis in "xyz"] +
            [("flow (L/min)", 0, 40), ("pressure (hPa)", 1013, 2)])


def as_text(rows: NDArray[np.float64]) -> bytes:
    """What "%.6f" gives, many times faster."""
    rest = np.rint(np.abs(rows) * 10**DECIMALS).astype(np.int64)
    point = 1 + WHOLE_DIGITS
    cells = np.zeros((*rows.shape, point + DECIMALS + 2), np.uint8)
    cells[..., 0] = (rows < 0) * ord("-")
    cells[..., point] = ord(".")
    cells[..., -1] = ord(",")
    cells[:, -1, -1] = ord("\n")
    for place in range(point + DECIMALS, 0, -1):
        if place != point:
            cells[..., place] = (rest % 10 + ord("0")) * ((rest > 0) | (place >= point - 1))
            rest //= 10
    return cells.tobytes().replace(b"\0", b"")


def make_table(path: Path) -> None:
    names, means, deviations = zip(*CHANNELS)
    random = np.random.default_rng(1)
    first = 0
    with path.open("wb") as file:
        file.write(",".join(["time (s)", *names]).encode() + b"\n")
        while file.tell() < SIZE:
            times = np.arange(first, first + BLOCK_ROWS) / RATE_HZ
            values = random.normal(means, deviations, (BLOCK_ROWS, len(names)))
            file.write(as_text(np.column_stack([times, values])))
            first += BLOCK_ROWS


def checksum_of(session: Path) -> int:
    checksum = 0
    with h5py.File(session) as file:
        (stream,) = file["streams"].values()
        for first in range(0, len(stream["time"]), BLOCK_ROWS):
            block = slice(first, first + BLOCK_ROWS)
            rows = np.column_stack([stream["time"][block], stream["data"][block]])
            checksum = zlib.crc32(rows.data, checksum)
    return checksum


def measure(bench: Bench) -> Iterable[Figure]:
    table = bench.input("table.csv", make_table)
    session = bench.scratch / "imported.h5"
    copy = bench.scratch / "imported-copy.h5"

    def import_table() -> Run:
        session.unlink(missing_ok=True)
        return run([bench.cli, "import", table, "-o", session])

    def copy_session() -> Run:
        done = run(["dd", f"if={session}", f"of={copy}", "bs=1M", "conv=fsync"])
        copy.unlink()
        return done

    imported, copied, described, pandas = bench.in_turns(
        import_table, copy_session, lambda: run([bench.cli, "info", table]),
        lambda: run_self_timed_peer("read_csv", table))
    if checksum_of(session) != json.loads(pandas.output)["checksum"]:
        raise BenchmarkError("the session's values are not those that pandas read")
    session.unlink()

    yield Figure("Import of a 500 MB CSV, against pandas.read_csv", pandas.wall_s / imported.wall_s,
                 "×", at_least=2,
                 detail=f"{imported.wall_s:.2f} s against {pandas.wall_s:.2f} s; "
                        f"dd copies and syncs the session in {copied.wall_s:.2f} s")
    yield Figure("Its peak memory", imported.peak_mb, "MB", at_most=200,
                 detail=f"pandas: {pandas.peak_mb:.0f} MB")
    yield Figure("info on that CSV, against pandas.read_csv", pandas.wall_s / described.wall_s, "×",
                 detail=f"{described.wall_s:.2f} s in {described.peak_mb:.0f} MB")
