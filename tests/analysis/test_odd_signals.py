# SPDX-License-Identifier: GPL-3.0-or-later
"""Damaged and unlikely tables give a result whose events are in order, and never a crash."""

import numpy as np
import pytest

from signals import Runner, analyze_all, column, write_table


def holes(share):
    return lambda time, x, random: (time, np.where(random.random(x.shape) < share, np.nan, x))


DAMAGE = [
    holes(0.001), holes(0.02), holes(0.7),
    lambda time, x, random: (time[::9], x[::9]),
    lambda time, x, random: (time[::40], x[::40]),
    lambda time, x, random: (time * 300, x),
    lambda time, x, random: (time / 300, x),
    lambda time, x, random: (time[:110], x[:110]),
    lambda time, x, random: (time[:3], x[:3]),
    lambda time, x, random: (time - 500, -x),
    lambda time, x, random: (np.cumsum(random.uniform(0.002, 0.018, len(time))), x),
    lambda time, x, random: (time, x * 1e200),
    lambda time, x, random: (time, x * 1e-200),
    lambda time, x, random: (time, x * 0),
    lambda time, x, random: (time, np.sign(x)),
    lambda time, x, random: (time, np.where(time[:, None] > 15, 1e9, x)),
    lambda time, x, random: (time, x * 0 + time[:, None]),
]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    runner = Runner(duration=25)
    columns = {**runner.foot(), **runner.flow(), **runner.belt()}
    damaged = [damage(runner.time, np.column_stack(list(columns.values())), runner.random)
               for damage in DAMAGE]
    return [write_table(folder / f"{i}.csv", time, dict(zip(columns, x.T)))
            for i, (time, x) in enumerate(damaged)]


@pytest.mark.parametrize("options", [["--site", "foot"], ["--site", "trunk"], ["--threshold", -9]])
def test_steps(cli, tables, options):
    for result in analyze_all(cli, "steps", tables, *options):
        assert (np.diff(result["sensors"][0]["contacts_s"]) > 0).all()
        assert result["cadence_per_min"] is not None or result["warnings"]


@pytest.mark.parametrize("sensor", ["flow", "belt"])
def test_breaths(cli, tables, sensor):
    for result in analyze_all(cli, "breaths", tables, "--sensor", sensor):
        starts, peaks, ends = (column(result, key) for key in ("start_s", "peak_s", "end_s"))
        assert (starts < peaks).all() and (peaks < ends).all() and (ends[:-1] <= starts[1:]).all()


@pytest.mark.parametrize("options", [[], ["--sensor", "belt", "--radius", 0, "--threshold", 0]])
def test_coupling(cli, tables, options):
    for result in analyze_all(cli, "lrc", tables, *options):
        assert result["locking"] is None or 0 <= result["locking"] <= 1
        assert result["coupled"] is not None or result["warnings"]
