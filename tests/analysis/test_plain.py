# SPDX-License-Identifier: GPL-3.0-or-later
"""Threads, vector instructions and reading past HDF5 change no digit of a result."""

import json
import shutil

import h5py
import numpy as np
import pytest

from signals import Runner


def write_session(path, rate, columns, units, kind, dtype="f4"):
    with h5py.File(path, "w") as made:
        made.attrs["format"] = "entrain-session"
        stream = made.create_group("streams/lab.signals")
        stream["time"] = np.arange(len(columns)) / rate
        stream["data"] = columns.astype(dtype)
        stream.attrs["channel_names"] = [f"m{i}" for i in range(columns.shape[1])]
        stream.attrs["channel_units"] = [units] * columns.shape[1]
        stream.attrs["channel_kinds"] = [kind] * columns.shape[1]
    return path


def same_as_plain(cli, *args):
    fast, plain = (cli.run("analyze", *args, "--json", env={"ENTRAIN_PLAIN": value}).stdout
                   for value in "01")
    assert fast == plain
    return json.loads(fast)


@pytest.mark.parametrize("kind, rate, options", [("emg", 1000, ["--notch", 50]),
                                                 ("sound", 2000, [])])
def test_fatigue(cli, tmp_path, kind, rate, options):
    x = np.random.default_rng(1).normal(size=(80 * rate, 7))
    x[10 * rate:11 * rate, 1] = 0
    x[65 * rate + 3, 4:6] = np.nan
    x[30 * rate:34 * rate, 2] = x[30 * rate:34 * rate, 2].clip(-1, 1)
    path = write_session(tmp_path / "a.h5", rate, x, "mV", kind)
    channels = same_as_plain(cli, "fatigue", path, *options)["channels"]
    assert [each["counted_windows"] for each in channels] == [40, 39, 38, 40, 39, 39, 40]

    alone, = cli.json("analyze", "fatigue", path, "--muscle", "m5", *options)["channels"]
    assert alone == channels[5]


def test_coupling(cli, tmp_path):
    runner = Runner(locked=False, duration=180, rate=148).wander(1.4, 0.05, 0.8)
    path = runner.write(tmp_path / "a.csv", runner.foot(), runner.foot("right", 0.5),
                        runner.flow(ripple=0.2))
    result = same_as_plain(cli, "lrc", path)
    assert 0.001 < result["p_value"] < 1
    assert result["step_driven"]["positive_l"] > 0
    assert result["contact_time_s"] > 0


@pytest.mark.parametrize("dtype", ["<f4", "<f8"])
def test_tables_that_only_hdf5_can_read(cli, tmp_path, dtype):
    x = np.random.default_rng(2).normal(size=(20_000, 3))
    direct = write_session(tmp_path / "direct.h5", 1000, x, "mV", "emg", dtype)
    swapped = write_session(tmp_path / "swapped.h5", 1000, x, "mV", "emg", ">" + dtype[1:])
    chunked = shutil.copy(direct, tmp_path / "chunked.h5")
    with h5py.File(chunked, "r+") as made:
        stream = made["streams/lab.signals"]
        for name in "time", "data":
            stream.create_dataset(name, data=stream.pop(name)[:], compression=1)

    expected, *others = (cli.json("analyze", "fatigue", path)["channels"]
                         for path in (direct, swapped, chunked))
    assert len(expected[2]["windows"]) == 10
    assert others == [expected, expected]
