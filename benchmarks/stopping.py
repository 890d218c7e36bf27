# SPDX-License-Identifier: GPL-3.0-or-later
"""From Ctrl+C to the end of `entrain-cli record` on an hour of a full rig, beside cp and sync."""

import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from full_rig import HURRIED_HOUR, check_hurried_hour, recording, settle
from harness import Bench, Figure, Run, run

# A recording in real time is never further ahead of the disk than this.
SYNC_INTERVAL_S = 0.4


def measure(bench: Bench) -> Iterable[Figure]:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        session, copy = Path(folder, "hour.h5"), Path(folder, "copy.h5")

        def stop() -> Run:
            session.unlink(missing_ok=True)
            with recording(bench, session, HURRIED_HOUR) as recorder:
                recorder.wait_for("The battery is down")
                time.sleep(SYNC_INTERVAL_S)
                settle()
                return recorder.stop()

        def copy_and_sync() -> Run:
            copy.unlink(missing_ok=True)
            settle()
            return run(["sh", "-c", 'cp --reflink=never "$0" "$1" && sync "$1"', session, copy])

        ours, theirs = bench.in_turns(stop, copy_and_sync)
        check_hurried_hour(session)
        size_mb = session.stat().st_size / 1e6

    yield Figure("Stop to a finished hour, over cp and sync", ours.wall_s / theirs.wall_s, "×",
                 at_most=2, detail=f"{size_mb:.0f} MB in {ours.wall_s:.2f} s, "
                                   f"cp and sync {theirs.wall_s:.2f} s")
