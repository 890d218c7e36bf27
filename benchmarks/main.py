# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures Entrain beside its peers and prints the ratios. docs/performance.md has the methods."""

import argparse
import contextlib
import dataclasses
import importlib
import json
import sys
import tempfile
from pathlib import Path

from harness import Bench, BenchmarkError, Figure

# Each is a module with a function `measure(bench) -> Iterable[Figure]`.
BENCHMARKS = ["fatigue", "coupling", "importing", "recording", "rigs", "stopping", "opening",
              "drawing"]


def describe(figure: Figure) -> str:
    target = verdict = ""
    if figure.at_least is not None:
        target = f"≥ {figure.at_least:g}"
    elif figure.at_most is not None:
        target = f"≤ {figure.at_most:g}"
    if target:
        verdict = "met" if figure.is_met else "MISSED"
    value = f"{figure.value:.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
    return (f"  {figure.what:<50} {value:>6} {figure.unit:<8} {target:<6} {verdict:<6} "
            f"{figure.detail}").rstrip()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="build-aux/bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"some of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--build", type=Path, default=Path("_build"), help="the build folder")
    parser.add_argument("--scratch", type=Path,
                        help="keep the inputs here; by default they are made anew and removed")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--json", action="store_true", help="one JSON object for each figure")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in BENCHMARKS:
            parser.error(f"there is no benchmark {name}")
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    return arguments


def report(name: str, bench: Bench, as_json: bool) -> None:
    if not as_json:
        print(name, flush=True)
    for figure in importlib.import_module(name).measure(bench):
        fields = {"benchmark": name, **dataclasses.asdict(figure), "met": figure.is_met}
        print(json.dumps(fields) if as_json else describe(figure), flush=True)


def main() -> int:
    arguments = parse_arguments()
    status = 0
    with contextlib.ExitStack() as stack:
        # Not in /tmp, which may be memory: the disk is part of what is measured.
        scratch = arguments.scratch or Path(stack.enter_context(
            tempfile.TemporaryDirectory(prefix="bench-", dir=arguments.build)))
        scratch.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.build.resolve(), scratch.resolve(), arguments.repeats)
        for name in arguments.names or BENCHMARKS:
            try:
                report(name, bench, arguments.json)
            except BenchmarkError as error:
                print(f"{name}: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
