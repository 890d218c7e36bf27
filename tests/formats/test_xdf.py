# SPDX-License-Identifier: GPL-3.0-or-later
"""XDF files with known true times, and real ones against an independent reading."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import xdf
from xdf import BOUNDARY, START, footer, header, offset, samples

COUNT = np.arange(3000)


def one_stream(*chunks, rate=100, **details):
    return START + header(1, rate, **details) + b"".join(chunks) + footer(1)


def marker_times(importer, path):
    importer.cli.run("import", path, "-o", importer.folder / "marked.h5")
    with h5py.File(importer.folder / "marked.h5") as file:
        return file["markers/span"][:, 0]


@pytest.mark.parametrize("form", xdf.TYPES)
def test_formats_and_channels(importer, form):
    values = [[-128, 127], [-1, 0], [5, 6]]
    stream = importer.read(one_stream(
        samples(1, [7, None, None], values, form), form=form, width=2,
        more="<type>EMG</type><desc><channels><channel><label>calf</label>"
             "<unit>microvolts</unit></channel></channels></desc>"))
    assert_array_equal(stream.values, values)
    assert_allclose(stream.times, [0, 0.01, 0.02], atol=1e-12)
    assert (stream.names, stream.kinds) == (["calf", "channel_2"], ["emg", "emg"])


@pytest.mark.parametrize("jitter, lost", [(0, 1), (0.0005, 2), (0.01, 10)])
def test_drop_outs_stay_gaps_under_jitter(importer, jitter, lost):
    kept = np.r_[:1000, 1000 + lost:3000]
    late = np.random.default_rng(1).uniform(0, 2 * jitter, len(kept))
    stream = importer.read(one_stream(samples(1, 50 + kept / 100 + late, kept)))
    assert_allclose(stream.times, kept / 100, atol=1e-9 + jitter / 5)
    assert_allclose(stream.gaps, [[10, 10 + lost / 100]], atol=1e-9 + jitter / 5)


def test_markers_agree_with_a_drifting_clock_after_an_hour(importer):
    true = np.arange(3600) / 1.000012
    own = true * (1 + 50e-6) + 500
    offsets = [offset(1, own[i], true[i] - own[i] + (0.3 if i == 3500 else 5 if i == 50 else 0))
               for i in range(0, 3600, 5)]
    path = importer.write(one_stream(samples(1, own, true), *offsets, header(2, 0, "string"),
                                     samples(2, true[-1:], [b"end"], "string"), footer(2), rate=1))
    stream = importer.file(path)
    assert_allclose(stream.times, true, atol=1e-4)
    assert_allclose(marker_times(importer, path), stream.times[-1], atol=1e-4)


@pytest.mark.parametrize("jump", [-35, -5000, 900])
def test_clock_reset(importer, jump):
    chunks = []
    for start, shift in (0, 100), (40, 100 + jump):
        for block in np.split(start + COUNT / 100, 6):
            chunks += [samples(1, block + shift, block), offset(1, block[-1] + shift, -shift)]
    stream = importer.read(one_stream(*chunks))
    assert_allclose(stream.times, stream.values[:, 0], atol=1e-6)
    assert_allclose(stream.gaps, [[30, 40]], atol=1e-6)
    assert "was reset" in stream.messages


def test_damage_and_a_cut(importer):
    blocks = [samples(1, block / 100, block) + BOUNDARY for block in np.split(COUNT, 3)]
    for spoilt in b"\xff" + blocks[1][1:], blocks[1][:500] + blocks[1][503:]:
        stream = importer.read(one_stream(blocks[0], spoilt, blocks[2], BOUNDARY))
        assert_array_equal(stream.values[:, 0], np.r_[:1000, 2000:3000])
        assert_allclose(stream.gaps, [[10, 20]])
        assert "damaged" in stream.messages
    stream = importer.read(START + header(1, 100) + blocks[0][:-len(BOUNDARY) - 3])
    assert_array_equal(stream.values[:, 0], COUNT[:999])
    assert "cut off" in stream.messages


def test_streams_of_no_one_and_two_samples(importer, cli):
    counts = [0, 1, 2, 300]
    path = importer.write(START + b"".join(
        header(i, 100) + samples(i, COUNT[:n] / 100, COUNT[:n]) + footer(i)
        for i, n in enumerate(counts, 1)))
    assert [len(stream.times) for stream in importer.streams(path).values()] == counts
    for form in "csv", "edf":
        cli.run("export", path, "--format", form, "-o", importer.folder / f"out.{form}")


@pytest.mark.parametrize("name", ["minimal", "empty_streams", "clock_resets"])
def test_real_values(importer, data, name):
    path = data / f"formats/xdf/{name}.xdf"
    found = importer.streams(path)
    stored = xdf.read(path).values()
    for stream in stored:
        if stream.form != "string":
            assert_array_equal(found[f"{name}.{stream.name}"].values.ravel(),
                               np.ravel(stream.values))
    assert len(marker_times(importer, path)) == sum(
        len(stream.times) for stream in stored if stream.form == "string")


def synchronised(stream):
    """For a clock that is set back once."""
    times, offsets = np.array(stream.times), np.array(stream.offsets)
    parts = zip(np.split(times, [np.argmin(np.diff(times)) + 1]),
                np.split(offsets, [np.argmin(np.diff(offsets[:, 0])) + 1]))
    return np.concatenate([part + np.polynomial.Polynomial.fit(*known.T, 1)(part)
                           for part, known in parts])


def test_real_clock_reset(importer, data):
    path = data / "formats/xdf/clock_resets.xdf"
    stored = xdf.read(path)
    times = importer.file(path).times
    signal, markers = synchronised(stored["BioSemi"]), synchronised(stored["MyMarkerStream"])
    origin = np.mean(signal - times)
    assert_allclose(marker_times(importer, path), markers - origin, atol=1e-3)
    assert_allclose(times, signal - origin, atol=0.11)
