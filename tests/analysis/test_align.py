# SPDX-License-Identifier: GPL-3.0-or-later
"""`align` on made-up taps and edges with known offsets."""

import json

import numpy as np
import pytest

from signals import warns, write_table

SHAPES = {
    "tap": lambda t: (t > 0) * np.exp(-abs(t) / 0.02) * np.sin(2 * np.pi * 25 * t),
    "edge": lambda t: 1.0 * (t > 0),
    "pulse": lambda t: 1.0 * ((t > 0) & (t < 0.3)),
    "ramp": lambda t: np.clip(t / 0.05, 0, 1),
}
CHANNELS = ["--reference", "p", "--channel", "q"]


def device(folder, name, shape, times, rate, scale=1.0, noise=0.005, sway=0.0):
    random = np.random.default_rng(round(rate))
    time = (np.arange(round(6 * rate)) + random.random()) / rate
    x = sum(SHAPES[shape](time - at) for at in times) + random.normal(0, noise, len(time))
    x += sway * np.sin(2 * time)
    return write_table(folder / f"{name}-box.csv", time, {name: scale * (x + 3)})


def session(cli, folder, *tables):
    cli.run("import", *tables, "-o", folder / "s.h5")
    return folder / "s.h5"


@pytest.mark.parametrize("one, other, late", [
    (dict(shape="tap", rate=2000), dict(shape="tap", rate=148.148, scale=-9.81), 0.0437),
    (dict(shape="edge", rate=1000, noise=0), dict(shape="edge", rate=100, scale=-5e-6), -0.731),
    (dict(shape="pulse", rate=500, noise=0), dict(shape="tap", rate=1000, sway=1), 0.012),
    (dict(shape="edge", rate=25), dict(shape="pulse", rate=2000, scale=4096), 1.5),
    (dict(shape="edge", rate=1000), dict(shape="ramp", rate=2000, noise=0.02), 0.1)])
def test_known_offsets(cli, tmp_path, one, other, late):
    path = session(cli, tmp_path, device(tmp_path, "p", times=[2.5], **one),
                   device(tmp_path, "q", times=[2.5 + late], **other))
    result = cli.json("align", path, *CHANNELS)
    print(f"error {1000 * (result['offset_s'] + late):.1f} ms, "
          f"stated {1000 * result['uncertainty_s']:.1f} ms")
    assert abs(result["offset_s"] + late) <= result["uncertainty_s"]
    assert result["uncertainty_s"] < 2 / min(one["rate"], other["rate"]) + 0.01
    assert not path.with_suffix(".analysis.json").exists()


@pytest.mark.parametrize("times, words", [
    ([], "stands out in “q”"), ([1.1, 3.1], "do not match"), ([1.1, 2.4, 3.1], "do not match"),
    (np.arange(0.5, 5, 0.5), "“q” shows 9")])
def test_no_guessing(cli, tmp_path, times, words):
    path = session(cli, tmp_path, device(tmp_path, "p", "tap", [1, 2, 3], 500),
                   device(tmp_path, "q", "tap", times, 400))
    assert words in cli.run("align", path, *CHANNELS, status=1).stderr
    assert "no samples" in cli.run("align", path, *CHANNELS, "--from", 9, status=1).stderr


def test_saving(cli, tmp_path):
    path = session(cli, tmp_path, device(tmp_path, "p", "tap", [1, 2, 3.5], 500),
                   device(tmp_path, "q", "tap", [1.2, 2.2, 3.7], 400))
    notes, before = path.with_suffix(".analysis.json"), path.read_bytes()
    notes.write_text('{"format": "entrain-analysis", "options": {"radius": 0.3}}')
    first = cli.json("align", path, *CHANNELS, "--save")
    again = cli.json("align", path, *CHANNELS, "--save", "--to", 1.5)
    assert first["offset_s"] == pytest.approx(-0.2, abs=0.003)
    assert (again["offset_s"], again["change_s"]) == pytest.approx((first["offset_s"], 0), abs=1e-4)
    saved = json.loads(notes.read_text())
    assert saved["offsets"] == [{"device": "q-box", "offset_s": pytest.approx(again["offset_s"])}]
    assert saved["options"] == {"radius": 0.3}
    cli.run("align", path, "--reference", "p", "--channel", "p", "--save", status=1)
    cli.run("align", path, "--reference", "p", status=2)

    notes.write_text("{")
    assert warns(cli.json("align", path, *CHANNELS), "not used")
    cli.run("align", path, *CHANNELS, "--save", status=1)
    assert (notes.read_text(), path.read_bytes()) == ("{", before)
