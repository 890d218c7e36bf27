# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze chest-wall` on bodies of known volume and on a real chest."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import ConvexHull

from signals import Runner, warns, write_table

TIME = np.arange(0, 30, 1 / 30)
CUBE = np.array([[x, y, z] for x in (0, 100) for y in (0, 100) for z in (0, 100)], float)
RINGS = ["--ring", "ribs=A*", "--ring", "abdomen=B*", "--ring", "C*"]


def write_markers(path, time, markers, others=()):
    columns = {f"{name}_{axis}_mm": track[:, a] for name, track in markers.items()
               for a, axis in enumerate("XYZ")}
    return write_table(path, time, {**columns, **dict(others)})


def still(path, points):
    return write_markers(path, TIME[:6], {f"M{i}": np.tile(point, (6, 1))
                                          for i, point in enumerate(points)})


def write_mesh(path, triangles):
    path.write_text(json.dumps({"compartments": [
        {"name": "body", "triangles": [[f"M{i}" for i in corners] for corners in triangles]}]}))
    return path


def prism(time=TIME, lag=40, hertz=0.25):
    """Two boxes of 0.04 m² on each other, which breathe by 0.6 L and, later, by 0.4 L."""
    phase = 2 * np.pi * hertz * time
    heights = {"A": 200 + 7.5 * np.sin(phase), "B": 0 * time,
               "C": -150 - 5 * np.sin(phase - np.radians(lag))}
    corners = [(0, 0), (200, 200), (200, 0), (0, 200)]  # not in order around the ring
    return {f"{ring}{i}": np.c_[0 * time + x + 900, 0 * time + y, height]
            for ring, height in heights.items() for i, (x, y) in enumerate(corners)}


def test_real_chest_against_its_hull(cli, data):
    path = data / "chest-wall/markers.csv"
    frames = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:].reshape(-1, 30, 3)
    result = cli.json("analyze", "chest-wall", path, "--rate", 60)
    stated = np.loadtxt(data / "chest-wall/hull-volume.csv", delimiter=",", skiprows=1)[:, 1]
    assert result["volume_l"] == approx(stated, abs=1e-4)
    assert result["volume_l"][::20] == approx([ConvexHull(f).volume / 1e6 for f in frames[::20]])
    assert warns(result, "convex hull") and result["compartments"] == []


def test_cube_with_mixed_winding(cli, tmp_path):
    mesh = write_mesh(tmp_path / "m.json", ConvexHull(CUBE).simplices)
    result = cli.json("analyze", "chest-wall", still(tmp_path / "t.csv", CUBE), "--mesh", mesh)
    assert result["volume_l"] == approx([1] * 6, rel=1e-12)
    assert warns(result, "wound against")
    assert result["tidal_l"] is None and warns(result, "No complete breath")


def test_a_mesh_follows_a_hollow(cli, tmp_path):
    triangles = ConvexHull([*CUBE, [50, 50, 130]]).simplices
    table = still(tmp_path / "t.csv", np.array([*CUBE, [50, 50, 70]]) + 3000)
    result = cli.json("analyze", "chest-wall", table, "--mesh",
                      write_mesh(tmp_path / "m.json", triangles))
    assert result["volume_l"] == approx([0.9] * 6, rel=1e-12)


@pytest.mark.parametrize("triangles, words", [
    ([[0, 1, 2], [0, 1, 4], [0, 2, 4]], "open: the edge from M1 to M2"),
    ([[0, 1, 2], [0, 1, 4], [0, 2, 4], [1, 2, 4], [0, 1, 2]], "more than two"),
    ([[0, 1, 9]], "“M9” is missing"), ([[0, 1, 1]], "twice"), ([[0, 1]], "three markers"),
    ([[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 1], [1, 2, 4], [2, 3, 5], [3, 4, 1],
      [4, 5, 2], [5, 1, 3]], "twisted")])
def test_bad_meshes(cli, tmp_path, triangles, words):
    assert words in cli.run("analyze", "chest-wall", still(tmp_path / "t.csv", CUBE), "--mesh",
                            write_mesh(tmp_path / "m.json", triangles), status=1).stderr


def test_a_marker_without_an_axis_is_named(cli, tmp_path):
    table = still(tmp_path / "t.csv", CUBE)
    table.write_text(table.read_text().replace("M7_Z_mm", "other"))
    assert warns(cli.json("analyze", "chest-wall", table), "“M7” lacks")


def test_flat_markers(cli, tmp_path):
    result = cli.json("analyze", "chest-wall", still(tmp_path / "t.csv", CUBE[:4]))
    assert result["volume_l"] == [None] * 6 and warns(result, "in a plane")


@pytest.mark.parametrize("lag", [0, 40, -70, 170])
def test_compartments(cli, tmp_path, lag):
    result = cli.json("analyze", "chest-wall",
                      write_markers(tmp_path / "t.csv", TIME, prism(lag=lag)), *RINGS)
    waves = np.array([0.6, 0.4 * np.exp(-1j * np.radians(lag))])
    assert result["tidal_l"] == approx(abs(waves.sum()), rel=0.002)
    assert result["rate_per_min"] == approx(15, abs=0.1)
    assert [c["name"] for c in result["compartments"]] == ["ribs", "abdomen"]
    for compartment, wave in zip(result["compartments"], waves):
        assert compartment["tidal_l"] == approx(abs(wave), rel=0.01)
        assert compartment["share_percent"] == approx(100 * (wave / waves.sum()).real, abs=0.5)
        assert compartment["phase_lag_deg"] == approx(np.angle(waves.sum() / wave, True), abs=1)
    marker = result["markers"][0]
    assert marker["displacement_mm"] == approx(15, rel=0.01)
    assert marker["peak_speed_mm_s"] == approx(7.5 * np.pi / 2, rel=0.01)
    assert marker["peak_acceleration_mm_s2"] == approx(7.5 * (np.pi / 2) ** 2, rel=0.02)


def test_a_saved_mesh_serves_breaths(cli, tmp_path):
    table, mesh = write_markers(tmp_path / "t.csv", TIME, prism(lag=0)), tmp_path / "m.json"
    cli.run("mesh", table, *RINGS, "-o", mesh)
    for options, litres in [((), 1), (("--mesh", mesh), 1),
                            (("--mesh", mesh, "--breath", "abdomen"), 0.4)]:
        result = cli.json("analyze", "breaths", table, *options)
        assert result["tidal_l"] == approx(litres, rel=0.002)
        assert result["peak_inspiratory_l_min"] == approx(litres * 15 * np.pi, rel=0.01)


def test_coupling_from_markers(cli, tmp_path):
    runner = Runner(duration=40, rate=50)
    table = write_markers(tmp_path / "t.csv", runner.time, prism(runner.time, 0, 1 / 1.4),
                          runner.foot())
    assert cli.json("analyze", "lrc", table, *RINGS)["ratio"] == "2:1"


def test_gaps(cli, tmp_path):
    markers = prism(lag=0)
    markers["A0"][100:104] = np.nan
    markers["B1"][200:202] = 0
    markers["C2"][400:460] = np.nan
    result = cli.json("analyze", "chest-wall", write_markers(tmp_path / "t.csv", TIME, markers),
                      *RINGS)
    assert [(g["marker"], g["frames"], g["filled"]) for g in result["marker_gaps"]] == [
        ("A0", 4, True), ("B1", 2, True), ("C2", 60, False)]
    expected = 14 + 0.5 * np.sin(np.pi / 2 * TIME)
    expected[400:460] = np.nan
    np.testing.assert_allclose(np.array(result["volume_l"], float), expected, atol=0.002)
    assert all(b["end_s"] < TIME[400] or b["start_s"] > TIME[459] for b in result["breaths"])
    assert warns(result, "filled by straight lines: A0, B1") and warns(result, "marker: C2")
