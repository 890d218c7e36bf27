# SPDX-License-Identifier: GPL-3.0-or-later
"""An hour of a full rig, flat out through the recorder into a synced journal, beside dd."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from full_rig import HURRIED_HOUR, check_hurried_hour, environment, settle
from harness import Bench, Figure, Run, run


def measure(bench: Bench) -> Iterable[Figure]:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        session, journal, copy = (Path(folder, name) for name in ("a.h5", "a.h5.journal", "dd"))
        env = environment(bench, session)

        def record() -> Run:
            journal.unlink(missing_ok=True)
            settle()
            return run([bench.driver("record"), session, HURRIED_HOUR], env)

        # From the journal, which is in the cache: some disks are quicker with zeros.
        def dd() -> Run:
            copy.unlink(missing_ok=True)
            settle()
            return run(["dd", f"if={journal}", f"of={copy}", "bs=1M", "conv=fsync"])

        ours, theirs = bench.in_turns(record, dd)
        size_mb = journal.stat().st_size / 1e6
        copy.unlink()
        run([bench.cli, "recover", session], env)
        check_hurried_hour(session)

    yield Figure("Recording flat out, over dd with fsync", theirs.wall_s / ours.wall_s, "×",
                 at_least=0.5, detail=f"{size_mb:.0f} MB at {size_mb / ours.wall_s:.0f} MB/s, "
                                      f"dd {size_mb / theirs.wall_s:.0f} MB/s")
