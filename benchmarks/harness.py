# SPDX-License-Identifier: GPL-3.0-or-later
"""What the benchmarks share: running a program and timing it, and a figure beside its target."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]


class BenchmarkError(Exception):
    """A program failed, or Entrain and its peer disagree, so there is nothing to compare."""


@dataclass(frozen=True)
class Run:
    """What one run of a program took."""

    wall_s: float
    cpu_s: float
    peak_mb: float
    output: str


@dataclass(frozen=True)
class Figure:
    """A measured value and its target, which is a floor (`at_least`) or a ceiling (`at_most`)."""

    what: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def is_met(self) -> bool:
        return ((self.at_least is None or self.value >= self.at_least) and
                (self.at_most is None or self.value <= self.at_most))


@dataclass(frozen=True)
class Bench:
    """Where the programs are, and where the inputs are made. Inputs that exist are used again."""

    build: Path
    scratch: Path
    repeats: int

    @property
    def cli(self) -> Path:
        return self.build / "entrain-cli"

    def driver(self, name: str) -> Path:
        """A program of this folder's meson.build."""
        return self.build / "benchmarks" / f"bench-{name}"

    def input(self, name: str, make: Callable[[Path], None]) -> Path:
        """The scratch file `name`. `make` writes it, if it is not there yet."""
        path = self.scratch / name
        if not path.exists():
            with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
                make(Path(folder) / name)
                (Path(folder) / name).rename(path)
        return path

    def in_turns(self, *contenders: Callable[[], Run]) -> list[Run]:
        """Runs each in turn, so that all meet the same machine, and gives each one's median run."""
        rounds = [[contender() for contender in contenders] for _ in range(self.repeats)]
        return [_median(runs) for runs in zip(*rounds)]


def _median(runs: Sequence[Run]) -> Run:
    middle = statistics.median_low(each.wall_s for each in runs)
    return next(each for each in runs if each.wall_s == middle)


def run(command: Command, env: Mapping[str, str] | None = None) -> Run:
    """Runs a program to its end."""
    # A child's peak memory starts at its parent's, so a small program stands between the two.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(["time", "--format=%U %S %M", "--output", usage.name, *command],
                              env={**os.environ, "LC_ALL": "C.UTF-8", **(env or {})},
                              capture_output=True, text=True, check=False)
        wall_s = time.perf_counter() - start
        if done.returncode != 0:
            raise BenchmarkError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        user_s, system_s, peak_kib = map(float, usage.read().split())
    return Run(wall_s, user_s + system_s, peak_kib * 1024 / 1e6, done.stdout)


def peer(name: str, *arguments: str | Path) -> Command:
    """The command for a script of peers/."""
    return [sys.executable, Path(__file__).parent / "peers" / f"{name}.py", *arguments]


def run_self_timed_peer(name: str, *arguments: str | Path) -> Run:
    """The time is the `seconds` of the JSON that it prints, so starting Python does not count."""
    done = run(peer(name, *arguments))
    return replace(done, wall_s=json.loads(done.output)["seconds"])
