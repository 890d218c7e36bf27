# SPDX-License-Identifier: GPL-3.0-or-later
"""C3D, TRC and tables of markers, read back from the sessions that they are imported to."""

import struct

import h5py
import numpy as np
import pytest

PROCESSORS = {"intel": 84, "dec": 85, "mips": 86}


class C3d:
    """Writes C3D files after the format's manual."""

    def __init__(self, processor="intel"):
        self.processor = processor
        self.order = ">" if processor == "mips" else "<"

    def words(self, values):
        return np.asarray(values).astype(np.int64).astype(self.order + "u2").tobytes()

    def floats(self, values):
        values = np.asarray(values, float).ravel()
        if self.processor == "dec":
            return (4 * values).astype("<f4").view("<u2").reshape(-1, 2)[:, ::-1].tobytes()
        return values.astype(self.order + "f4").tobytes()

    def entry(self, group, name, body):
        head = struct.pack("bb", len(name), group) + name.encode()
        return head + self.words(len(body) + 2) + body

    def parameter(self, group, name, value):
        if isinstance(value[0], str):
            body = bytes([255, 2, 8, len(value)]) + "".join(v.ljust(8) for v in value).encode()
        elif isinstance(value[0], int):
            body = bytes([2, 1, len(value)]) + self.words(value)
        else:
            body = bytes([4, 1, len(value)]) + self.floats(value)
        return self.entry(group, name, body + b"\0")

    def write(self, path, points, analog=None, scale=-1.0, extra=()):
        frames, count = points.shape[:2]
        analog = np.zeros((frames, 0, 0)) if analog is None else analog
        labels = [f"P{i}" for i in range(count)]
        values = {"POINT:LABELS": labels[:255], "POINT:LABELS2": labels[255:],
                  "POINT:UNITS": ["mm"], "POINT:RATE": [50.0], **dict(extra)}
        groups = ["POINT", "ANALOG", "TRIAL", "EVENT"]
        section = bytes([1, 80, 0, PROCESSORS[self.processor]])
        for key, value in values.items():
            group, name = key.split(":")
            section += self.parameter(groups.index(group) + 1, name, value) if value else b""
        for number, name in enumerate(groups):
            section += self.entry(-number - 1, name, b"\0")
        section += bytes(512 - len(section) % 512)
        header = (bytes([2, 80]) + self.words([count, analog[0].size, 1, min(frames, 65535), 0])
                  + self.floats(scale) + self.words([2 + len(section) // 512, analog.shape[1]])
                  + self.floats(50))
        stored = np.dstack([np.nan_to_num(points) / abs(scale), -1.0 * np.isnan(points[..., :1])])
        rows = np.hstack([stored.reshape(frames, -1), analog.reshape(frames, -1)])
        body = self.floats(rows) if scale < 0 else self.words(rows.round())
        path.write_bytes(header.ljust(512, b"\0") + section + body + bytes(-len(body) % 512))
        return path


def imported(cli, path, *options):
    """The samples of each stream, by the last part of its name."""
    session = path.with_suffix(".h5")
    cli.run("import", path, "-o", session, *options)
    with h5py.File(session) as file:
        return {name.split(".")[-1]: (stream["time"][:], stream["data"][:])
                for name, stream in file["streams"].items()}


def some_points(frames, count):
    return np.random.default_rng(0).integers(-4000, 4000, (frames, count, 3)) / 4


def test_the_six_published_encodings_decode_alike(cli, data, tmp_path):
    read = {}
    for source in (data / "formats/c3d").glob("*.c3d"):
        (tmp_path / source.name).symlink_to(source)
        read[source.stem] = imported(cli, tmp_path / source.name)
    assert len(read) == 6
    raw = np.fromfile(data / "formats/c3d/pc_real.c3d", "<f4", 89 * 208, offset=12 * 512)
    points = raw.reshape(89, 208)[:, :144].reshape(89, 36, 4)
    expected = np.where(points[..., 3:] < 0, np.nan, points[..., :3]).reshape(89, -1)
    for streams in read.values():
        np.testing.assert_allclose(streams["markers"][0], np.arange(89) / 50)
        np.testing.assert_allclose(streams["markers"][1], expected, atol=0.29)  # one integer step
        np.testing.assert_allclose(streams["analog"][1], read["pc_real"]["analog"][1], rtol=1e-6)


@pytest.mark.parametrize("scale", [0.25, -1.0])
@pytest.mark.parametrize("processor", PROCESSORS)
def test_c3d_points_and_analog_channels(cli, tmp_path, processor, scale):
    points = some_points(6, 3)
    points[2, 1] = np.nan
    analog = np.arange(-24, 24).reshape(6, 4, 2)
    streams = imported(cli, C3d(processor).write(tmp_path / "t.c3d", points, analog, scale, {
        "POINT:UNITS": ["cm"], "ANALOG:SCALE": [2.0, -0.5], "ANALOG:GEN_SCALE": [3.0],
        "ANALOG:OFFSET": [10, -5]}))
    np.testing.assert_allclose(streams["markers"][1], 10 * points.reshape(6, -1))
    np.testing.assert_allclose(streams["analog"][0], np.arange(24) / 200)
    np.testing.assert_allclose(streams["analog"][1], (analog.reshape(24, 2) - [10, -5]) * [6, -1.5])


def test_c3d_with_more_than_255_points(cli, tmp_path):
    info = cli.json("info", C3d().write(tmp_path / "t.c3d", some_points(2, 260)))
    assert info["streams"][0]["channels"][-1]["name"] == "P259_Z"


@pytest.mark.parametrize("extra", [
    {}, {"POINT:LONG_FRAMES": [66001.0]}, {"POINT:FRAMES": [66001.0]},
    {"TRIAL:ACTUAL_START_FIELD": [1, 0], "TRIAL:ACTUAL_END_FIELD": [465, 1]}])
def test_c3d_with_more_than_65535_frames(cli, tmp_path, extra):
    info = cli.json("info", C3d().write(tmp_path / "t.c3d", some_points(66001, 1), extra=extra))
    assert info["streams"][0]["samples"] == 66001


def test_cut_off_c3d(cli, tmp_path):
    path = C3d().write(tmp_path / "t.c3d", some_points(10, 4))
    whole = path.read_bytes()
    path.write_bytes(whole[:1024 + 3 * 64 + 20])
    info = cli.json("info", path)
    assert info["streams"][0]["samples"] == 3
    assert "cut off" in info["warnings"][0]
    for size in (100, 514, 600):
        path.write_bytes(whole[:size])
        assert "cut off" in cli.run("info", path, status=1).stderr


def trc_text(points):
    lines = ["PathFileType\t4\t(X/Y/Z)\tt.trc",
             "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits",
             f"60.00\t60.00\t{len(points)}\t2\tm", "Frame#\tTime\tLeft rib\t\t\tB\t\t",
             "\t\tX1\tY1\tZ1\tX2\tY2\tZ2", ""]
    for i, frame in enumerate(points):
        cells = ["" if np.isnan(value) else f"{value / 1000:.5f}" for value in frame.ravel()]
        lines.append("\t".join([str(i + 1), f"{i / 60:.3f}", *cells]))
    return "\r\n".join(lines) + "\r\n"


def test_trc(cli, tmp_path):
    points = some_points(300, 2)
    points[:3, 1] = points[250, 0] = np.nan
    path = tmp_path / "t.trc"
    path.write_text(trc_text(points))
    time, values = imported(cli, path)["signals"]
    np.testing.assert_allclose(time, np.arange(300) / 60)
    np.testing.assert_allclose(values, points.reshape(300, -1), atol=1e-4)
    channel = cli.json("info", path)["streams"][0]["channels"][0]
    assert (channel["name"], channel["unit"], channel["kind"]) == ("Left rib_X", "mm", "position")


def test_cut_off_trc(cli, tmp_path):
    path = tmp_path / "t.trc"
    path.write_text("\r\n".join(trc_text(some_points(20, 2)).split("\r\n")[:16])[:-3])
    info = cli.json("info", path)
    assert info["streams"][0]["samples"] == 9
    assert "cut off in line 16" in info["warnings"][0]


def test_table_with_markers_named_above_their_axes(cli, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text(",Ann:A,,,Ann:B,,\nTime,X,Y,Z,X,Y,Z\ns,mm,mm,mm,mm,mm,mm\n"
                    + "".join(f"{i / 10},1,2,3,4,5,{i}\n" for i in range(5)))
    channels = cli.json("info", path)["streams"][0]["channels"]
    assert [channel["kind"] for channel in channels] == ["position"] * 6
    assert channels[4]["name"] == "Ann:B Y"
