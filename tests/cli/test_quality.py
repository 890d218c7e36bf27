# SPDX-License-Identifier: GPL-3.0-or-later
"""The summary of data quality."""

import json

import h5py
import numpy as np
import pytest


def write_session(path, spoil):
    times = np.arange(2000) / 100
    data = np.random.default_rng(0).normal(size=(2000, 4))
    gaps = np.zeros((0, 2))
    if spoil:
        data[100:125, 0] = 9
        data[200:700, 1] = 0.25
        data[300:350, 2] = 0
        data[400:410, 3] = np.nan
        times[1500:] += 5
        gaps = np.array([[15, 20]])
    with h5py.File(path, "w") as made:
        made.attrs["format"] = "entrain-session"
        stream = made.create_group("streams/rig.emg")
        stream["time"], stream["data"], stream["gaps"] = times, data, gaps
        stream.attrs.update(channel_names=list("abcd"), channel_kinds=["emg"] * 4,
                            channel_low=[-9.0] * 4, channel_high=[9.0] * 4)
    return path


def test_each_fault_is_measured(cli, tmp_path):
    result = cli.json("analyze", "quality", write_session(tmp_path / "a.h5", spoil=True))
    faults = [[row[key] for key in ("clipped_s", "flat_s", "drop_out_s", "missing_s")]
              for row in result["channels"]]
    assert np.allclose(faults, np.diag([0.25, 5, 0.5, 0.1]))
    assert (result["sound"], result["gaps"]) == (False, 1)
    assert result["worst_loss_percent"] == pytest.approx(20)
    assert cli.json("analyze", "quality", tmp_path / "a.h5", "--from", 8, "--to", 14)["sound"]


def test_a_sound_session(cli, tmp_path):
    result = cli.json("analyze", "quality", write_session(tmp_path / "a.h5", spoil=False))
    assert (result["sound"], result["channels"], result["warnings"]) == (True, [], [])


def test_a_dead_sensor_is_a_drop_out_and_not_rest(cli, tmp_path):
    (tmp_path / "rig.json").write_text(json.dumps({"format": "entrain-setup", "devices": [
        {"module": "trigno", "simulated": True, "settings": {"acc": [1, 2], "dead": 2}}]}))
    cli.run("record", "-o", tmp_path / "a.h5", "--setup", tmp_path / "rig.json", "--duration", 2)
    result = cli.json("analyze", "quality", tmp_path / "a.h5")
    dropped = [row["name"] for row in result["channels"] if row["drop_out_s"] > 1.9]
    assert dropped == ["acc2_x", "acc2_y", "acc2_z"]
    assert any("zeros" in warning
               for warning in cli.json("analyze", "steps", tmp_path / "a.h5")["warnings"])
