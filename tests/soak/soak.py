# SPDX-License-Identifier: GPL-3.0-or-later
"""Records every module through random faults on a virtual clock, and audits the session."""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import h5py
import numpy as np

from audit import Audit, Ledger, Rule

ROOT = Path(__file__).resolve().parents[2]
# With no counter, a lossy spell passes for a slower clock. The longest loses about 0.8 s.
UNCOUNTED_S = 0.5
# For each stream of devices.c.
RULES = {
    "trigno.emg": Rule(0.0015, UNCOUNTED_S, counts=False),
    "trigno.acc": Rule(0.01, UNCOUNTED_S, counts=False),
    "flow.flow": Rule(0.03, UNCOUNTED_S, counts=False),
    "belt.belt": Rule(0.0375, UNCOUNTED_S, counts=False),
    "pressure.pressure": Rule(0.4, 0.001),
    "bitalino.analog": Rule(0.015, 0.02, twins=("digital",)),
    "belt-hub.belt1": Rule(0.3, 0.001),
    "belt-hub.belt2": Rule(0.3, 0.001),
    "gas-mask.flow": Rule(0.0375, 0.02),
    "gas-mask.co2": Rule(np.inf, 0.001, twins=("o2",), numbered=True),
    "heart-rate.hr": Rule(1.5, 1),
    "heart-rate.rr": Rule(1.5, 1.5),
    "chest-simulator.position": Rule(0.8, 0.5, twins=("volume", "skew")),
    "sensortile.acc": Rule(0.075, 0.02, twins=("gyro", "mag")),
    "sensortile.temperature": Rule(0.75, 0.02, twins=("pressure", "humidity", "temperature2")),
    "board.breathing": Rule(0.03, 0.02, unread=1),
    "sensor.acc": Rule(0.015, 0.02),
    "microphone.sound": Rule(0.0075, 0.02),
}
# The journal's queue grows by steps, to a bound. A leak shows from each reading to the next, in a
# run that is long enough for most of them to come after the buffers have filled.
SETTLED_S = 2 * 3600
MOST_USUAL_GROWTH_KB = 64
MOST_RECORDING_MB = 80
MOST_BUILDING_MB = 120


def record(build, folder, seconds, seed):
    """Leaves soak.h5 and the ledgers in the folder. Returns what the recorder has said, by key."""
    for description in (ROOT / "data" / "devices").glob("*.ini"):
        shutil.copy(description, folder)
    private = {name: str(folder) for name in ("XDG_DATA_HOME", "XDG_STATE_HOME")}
    done = subprocess.run(
        [build / "tests" / "soak" / "soak-recorder", str(seconds), str(seed)], cwd=folder,
        env={**os.environ, **private, "ENTRAIN_PLUGIN_PATH": str(build / "plugins"),
             "G_DEBUG": "fatal-criticals"},
        stdout=subprocess.PIPE, text=True, check=True)
    said = defaultdict(list)
    for line in done.stdout.splitlines():
        key, value = line.split("\t")
        said[key].append(value)
    return said


def open_ledger(folder, said, name):
    return Ledger(folder / f"{name}.ledger", float(said["origin"][0]), int(said[name][0]))


def audit(folder, said):
    """Returns each stream's account, and all that is wrong."""
    accounts, faults = {}, []
    with h5py.File(folder / "soak.h5") as session:
        streams = session["streams"]
        unchecked = set(streams) - set(RULES)
        for name, rule in RULES.items():
            accounts[name] = Audit(streams[name], open_ledger(folder, said, name), rule).run()
            faults += [f"{name} {fault}" for fault in accounts[name].faults]
            for twin in (f"{name.split('.')[0]}.{twin}" for twin in rule.twins):
                unchecked.remove(twin)
                if not are_twins(streams[name], streams[twin]):
                    faults.append(f"{twin} has other times or gaps than {name}")
    return accounts, faults + [f"{name} was not expected" for name in sorted(unchecked)]


def are_twins(one, other):
    return all(one[key].shape == other[key].shape and np.allclose(one[key], other[key], 0, 1e-6)
               for key in ("time", "gaps"))


def check_memory(said, seconds):
    readings = np.array(said["memory"], float)
    growth, building = np.median(np.diff(readings)), float(said["building"][0]) / 1024
    print("\nMB of private memory while recording:", *(f"{kb / 1024:.1f}" for kb in readings))
    print(f"MB resident at the peak of building: {building:.1f}")
    checks = [(seconds >= SETTLED_S and growth > MOST_USUAL_GROWTH_KB,
               f"Memory grows by {growth:.0f} kB a reading"),
              (readings.max() / 1024 > MOST_RECORDING_MB, "Recording takes too much memory"),
              (building > MOST_BUILDING_MB, "Building takes too much memory")]
    return [fault for failed, fault in checks if failed]


def print_accounts(accounts):
    row = "{:26}{:>10}{:>10}{:>8}{:>7}{:>8}{:>8}{:>8}{:>10}".format
    print(row("", "sent", "filed", "in gaps", "gaps", "losses", "marked", "unseen", "error/ms"))
    for name, it in accounts.items():
        print(row(name, it.sent, it.filed, it.in_gaps, it.gaps, it.losses, it.marked, it.unseen,
                  f"{1e3 * it.worst_error:.1f}"))


def soak(build, folder, seconds, seed):
    said = record(build, folder, seconds, seed)
    accounts, faults = audit(folder, said)
    print(f"Seed {seed}, {seconds / 3600:g} h: {', '.join(said['fault'])}\n")
    print_accounts(accounts)
    faults += check_memory(said, seconds)
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(f"A session of {(folder / 'soak.h5').stat().st_size / 1e9:.2f} GB, in "
          f"{sum(it.ru_utime + it.ru_stime for it in used):.0f} s of processor time\n")
    print("\n".join(faults) or "Every sample is accounted for, and memory is within its bounds.")
    return not faults


def main():
    parser = argparse.ArgumentParser(prog="build-aux/soak", description=__doc__)
    parser.add_argument("--hours", type=float, default=24, help="simulated; 24 by default")
    parser.add_argument("--seed", type=int, default=1, help="chooses the faults")
    parser.add_argument("--build", type=Path, default=ROOT / "_build", help=argparse.SUPPRESS)
    parser.add_argument("--scratch", type=Path, help="a folder on a disk with 0.4 GB free for each "
                        "hour; the build folder by default")
    options = parser.parse_args()
    if not options.hours >= 0.1:
        parser.error("--hours must be at least 0.1")

    build = options.build.resolve()
    folder = Path(tempfile.mkdtemp(prefix="soak-", dir=options.scratch or build)).resolve()
    if not soak(build, folder, round(options.hours * 3600), options.seed):
        sys.exit(f"The session and the ledgers are kept in {folder}")
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
