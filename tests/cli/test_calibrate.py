# SPDX-License-Identifier: GPL-3.0-or-later
"""The syringe and the manometer, against the values that Bances Purizaca (2018) published."""

import datetime
import json
import subprocess

import h5py
import numpy as np
import pytest
from scipy import stats

SENSOR = [-4.93, 54.74, 39.87, 92.07, 35.99, 84.50]
MANOMETER = [0, 59.0, 48.7, 103.1, 43.9, 93.6]


def listed(numbers):
    return ",".join(map(str, numbers))


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path / "data/entrain/calibrations"


@pytest.mark.parametrize("measured, error, passed, gain", [
    (2.87, -4.33, False, 1.0453), (2.91, -3, True, 1), (3.09, 3, True, 1),
    (3.1, 3.33, False, 0.9677),
])
def test_typed_volume(cli, store, measured, error, passed, gain):
    result = cli.json("calibrate", "syringe", "--measured", measured)
    assert round(result["error_percent"], 2) == error
    assert (result["passed"], round(result["gain"], 4)) == (passed, gain)
    assert not store.exists()


def test_typed_pressures(cli, tmp_path):
    result = cli.json("calibrate", "pressure", "--manometer", listed(MANOMETER),
                      "--sensor", listed(SENSOR), "--report", tmp_path / "report.pdf")
    assert (round(result["gain"], 3), round(result["offset"], 3)) == (1.052, 5.056)
    assert result["r2"] == pytest.approx(stats.linregress(MANOMETER, SENSOR).rvalue ** 2)
    assert result["passed"] is False
    assert "1.0520" in subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"],
                                               text=True)


@pytest.mark.parametrize("arguments, cause", [
    (["pressure", "--manometer", "0,50", "--sensor", "0,50"], "3 points"),
    (["pressure", "--manometer", "5,5,5", "--sensor", "4,5,6"], "span at least"),
    (["pressure", "--manometer", "0,50,99", "--sensor", "7,7,7"], "does not follow"),
    (["syringe", "--measured", "1.5"], "leaks"),
])
def test_checks_that_support_no_gain(cli, store, arguments, cause):
    result = cli.json("calibrate", *arguments, "--device", "flow", status=1)
    assert result["gain"] is None and cause in " ".join(result["warnings"])
    assert not store.exists()


def write_strokes(path, volumes, offset=0.0, pause=0.8):
    """Strokes that hesitate midway, with noise, in L/s."""
    rate = 100
    hump = np.sin(np.linspace(0, np.pi, rate)) ** 2
    stroke = np.concatenate([hump, np.zeros(20), 0.6 * hump])
    stroke /= np.trapz(stroke, dx=1 / rate)
    rest = np.zeros(int(pause * rate))
    flow = np.concatenate([np.zeros(50), *[np.append(v * stroke, rest) for v in volumes],
                           np.zeros(50)])
    flow += offset + np.random.default_rng(0).normal(0, 0.005, len(flow))
    np.savetxt(path, np.column_stack([np.arange(len(flow)) / rate, flow]), delimiter=",",
               header="time_s,flow (L/s)", comments="")
    return path


@pytest.mark.parametrize("offset, pause", [(0, 0.8), (0, 0), (0.01, 6)])
def test_recorded_strokes(cli, tmp_path, offset, pause):
    path = write_strokes(tmp_path / "a.csv", [2.87, -2.87] * 3, offset, pause)
    result = cli.json("calibrate", "syringe", path)
    assert (result["strokes_in"], result["strokes_out"]) == (3, 3)
    assert result["error_percent"] == pytest.approx(-4.33, abs=0.1)
    assert result["gain"] == pytest.approx(1.0453, abs=0.001)


def test_a_short_stroke_does_not_count(cli, tmp_path):
    path = write_strokes(tmp_path / "a.csv", [3, -3, 3, -3, 2, -3])
    result = cli.json("calibrate", "syringe", path, status=1)
    assert result["passed"] is None
    assert "stop to stop" in result["warnings"][0] and "2 in and 3 out" in result["warnings"][1]


def record_simulated(cli, path, module, **settings):
    setup = path.with_suffix(".json")
    setup.write_text(json.dumps({"format": "entrain-setup", "devices": [
        {"module": module, "simulated": True, "settings": settings}]}))
    messages = cli.run("record", "-o", path, "--setup", setup, "--duration", 0.5).stderr
    with h5py.File(path) as session:
        stream, = session["streams"].values()
        return dict(stream.attrs), stream["data"][:, 0], messages


def test_live_syringe_is_stored_and_applied(cli, store, tmp_path):
    mask = "flow:warm-up=0,sensor-gain=0.95667"
    first = cli.json("calibrate", "syringe", "--simulated", "--device", mask)
    assert first["gain"] == pytest.approx(1.0453, abs=0.005) and first["simulated"]
    assert [path.name for path in store.iterdir()] == ["flow.flow.simulated.json"]

    again = cli.json("calibrate", "syringe", "--simulated", "--device", mask, "--strokes", 1)
    assert again["passed"] and again["gain"] == first["gain"]

    attributes, flow, _ = record_simulated(cli, tmp_path / "a.h5", "flow", **{"warm-up": 0})
    assert attributes["calibration_method"] == "syringe"
    assert attributes["calibration_gain"] == pytest.approx(first["gain"])
    assert datetime.datetime.fromisoformat(attributes["calibration_date"]).year >= 2024
    undone = flow / attributes["calibration_gain"]
    assert np.allclose(undone, np.round(undone), atol=1e-4) and np.ptp(undone) > 5


def test_live_manometer_builds_on_the_stored_calibration(cli):
    implant = ["--simulated", "--device", "pressure:sensor-gain=0.9,sensor-offset=-5"]
    cli.run("calibrate", "pressure", *implant, "--manometer", listed(MANOMETER),
            "--sensor", listed(SENSOR))
    result = json.loads(subprocess.run([cli.path, "calibrate", "pressure", *implant, "--json"],
                                       input="0\nfifty\n50\n100\n\n", stdout=subprocess.PIPE,
                                       text=True, check=True).stdout)
    assert result["parameters"]["previous_gain"] == pytest.approx(1.052, abs=1e-3)
    assert result["gain"] == pytest.approx(1 / 0.9, abs=0.003)
    assert result["offset"] == pytest.approx(5 / 0.9, abs=0.15)


def test_calibrations_stay_with_their_device(cli, store, tmp_path):
    def gain(name, **settings):
        return record_simulated(cli, tmp_path / name, "pressure", **settings)[0]["calibration_gain"]

    readings = ["--manometer", listed(MANOMETER), "--sensor", listed(SENSOR)]
    cli.run("calibrate", "pressure", *readings, "--device", "pressure")
    cli.run("calibrate", "pressure", *readings, "--device", "pressure:name=b", "--simulated")
    cli.run("calibrate", "pressure", *readings, "--device", "pressure", "--simulated", "--dry-run")
    assert gain("a.h5") == 1

    cli.run("calibrate", "pressure", *readings, "--device", "pressure", "--simulated")
    assert gain("b.h5") == pytest.approx(1.052, abs=1e-3)
    assert gain("c.h5", calibrated=False) == 1

    (store / "pressure.pressure.simulated.json").write_text("{")
    attributes, _, messages = record_simulated(cli, tmp_path / "d.h5", "pressure")
    assert attributes["calibration_gain"] == 1 and "without its calibration" in messages

    cli.run("calibrate", "pressure", "--device", "pressure", "--simulated", "--forget")
    assert len(list(store.iterdir())) == 2
