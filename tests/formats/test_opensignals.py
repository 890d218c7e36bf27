# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenSignals text and HDF5."""

import json

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

COUNTS = np.arange(40) * 25
NUMBERS = np.arange(40)
BITALINO = {"device": "bitalino_rev", "sampling rate": 100, "date": "2016-6-11", "position": 0,
            "time": "7:5:4.409", "channels": [1], "sensor": ["EMGBITREV"], "label": ["A1"],
            "column": ["nSeq", "I1", "I2", "O1", "O2", "A1"], "resolution": [4, 1, 1, 1, 1, 10]}
HUB = {"device": "biosignalsplux", "sampling rate": 100, "position": 1, "channels": [1, 2],
       "sensor": ["EMG", "CUSTOM"], "label": ["CH1", "CH2"],
       "column": ["nSeq", "DI", "CH1", "CH2"], "resolution": [16, 16]}
LINES = [NUMBERS * 0] * 4
MILLIVOLTS = 3300 * (COUNTS / 1024 - 0.5) / 1009


def text(devices, *columns):
    return (f"# OpenSignals Text File Format\n# {json.dumps(devices)}\n# EndOfHeader\n"
            + "".join("\t".join(map(str, row)) + "\t\n" for row in zip(*columns)))


def test_devices_side_by_side(importer):
    content = text({"0:B": HUB, "0:A": BITALINO}, NUMBERS % 16, *LINES, COUNTS,
                   NUMBERS, NUMBERS % 2, COUNTS, COUNTS)
    found = importer.streams(importer.write(content))
    board, hub = found["trial.0-A"], found["trial.0-B"]
    assert_allclose(board.values[:, 0], MILLIVOLTS)
    assert_allclose(hub.values, np.c_[3 * (COUNTS / 65536 - 0.5), COUNTS, NUMBERS % 2])
    assert (hub.units, hub.kinds) == (["mV", "counts", ""], ["emg", "other", "digital"])
    assert board.start.startswith("2016-06-11T07:05:04.409")
    assert "“CH2” stays in counts" in hub.messages and len(board.gaps) == 0


def test_old_header(importer):
    old = {key: BITALINO[key] for key in BITALINO if key != "column"} | {"resolution": 10}
    stream = importer.read(text({"A": old}, NUMBERS % 16, *LINES, COUNTS))
    assert_allclose(stream.values[:, 0], MILLIVOLTS)


def test_converted_values_stay(importer):
    converted = BITALINO | {"convertedValues": 1}
    stream = importer.read(text({"A": converted}, NUMBERS % 16, *LINES, MILLIVOLTS))
    assert_array_equal(stream.values[:, 0], MILLIVOLTS)
    assert stream.units[0] == "mV"


def test_fractions_are_not_taken_for_counts(importer):
    stream = importer.read(text({"A": BITALINO}, NUMBERS % 16, *LINES, COUNTS / 1000))
    assert stream.units[0] == "" and "--decimal comma" in stream.messages


def test_sequence_jumps_are_gaps(importer):
    numbers = np.r_[:14, 19:45]
    stream = importer.read(text({"A": BITALINO}, numbers % 16, *LINES, COUNTS))
    assert_allclose(stream.times, numbers / 100)
    assert_allclose(stream.gaps, [[0.14, 0.19]])


def test_cut_off_text(importer):
    content = text({"A": BITALINO}, NUMBERS % 16, *LINES, COUNTS)
    stream = importer.read(content[:-3])
    assert len(stream.times) == 39 and "cut off" in stream.messages
    assert "header is damaged" in importer.refusal(content[:100])
    assert "describes 6 columns" in importer.refusal(text({"A": BITALINO}, NUMBERS, COUNTS))


@pytest.mark.parametrize("numbers, gaps", [
    (np.r_[65520:65530, 65533:65563] % 65536, [[0.1, 0.13]]),
    (np.minimum(NUMBERS + 65520, 65535), []),
], ids=["wrapping", "sticking"])
def test_hdf5(importer, tmp_path, numbers, gaps):
    path = tmp_path / "trial.h5"
    with h5py.File(path, "w") as file:
        group = file.create_group("0:A")
        for key in "device", "sampling rate", "resolution":
            group.attrs[key] = BITALINO[key]
        group["raw/nSeq"] = numbers.astype("u2")[:, None]
        for port, sensor in (10, "PZT"), (2, "EMG"):
            group[f"raw/channel_{port}"] = COUNTS.astype("u2")[:, None]
            group[f"raw/channel_{port}"].attrs.update(label=f"A{port}", sensor=sensor)
    stream = importer.file(path)
    assert (stream.names, stream.kinds) == (["A2", "A10"], ["emg", "belt"])
    assert_allclose(stream.values, np.c_[MILLIVOLTS, 100 * (COUNTS / 1024 - 0.5)])
    assert_allclose(stream.gaps.ravel(), np.ravel(gaps))
    assert "cut off" in importer.refusal(path.read_bytes()[:-200])


def test_real_files(importer, data):
    stream = importer.file(data / "muscle/emg_fatigue.h5")
    counts = np.loadtxt(data / "muscle/fatigue.csv", delimiter=",", skiprows=1)[:, 1]
    assert_allclose(stream.values[:, 0], 3 * (counts / 4096 - 0.5))
    assert len(stream.gaps) == 0

    path = data / "formats/opensignals/ecg_sample.txt"
    assert_allclose(importer.file(path).values[:, 0],
                    (np.loadtxt(path)[:, 2] * 3 / 65536 - 1.5) / 1.019, atol=1e-12)
