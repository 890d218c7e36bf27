# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables whose columns have clocks of their own."""

from itertools import zip_longest

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

EMG_RATE, ACC_RATE = 17 / 0.0135, 2 / 0.0135
EMG = np.round(np.random.default_rng(1).normal(size=680), 5)
ACC = np.round(np.random.default_rng(2).normal(size=80), 5)
EMG_TIMES, ACC_TIMES = np.arange(680) / EMG_RATE, np.arange(80) / ACC_RATE
TIMED = (EMG_TIMES, EMG, ACC_TIMES, ACC)


def table(header, *columns, fill=""):
    cells = [[x if isinstance(x, str) else f"{x:.7g}" for x in column] for column in columns]
    return header + "".join(",".join(row) + "\n" for row in zip_longest(*cells, fillvalue=fill))


LABELS = ("Label: S 1: EMG 1 Sampling frequency: 1.259259e+003 Number of points: 680 "
          "start: 0.000000e+000 Unit: mV Domain Unit: s\n"
          "Label: S 1: ACC.X 1 Sampling frequency: 1.481481e+002 Number of points: 80 "
          "start: 0.000000e+000 Unit: g Domain Unit: s\n\n"
          'X[s],"S 1: EMG 1",X[s],"S 1: ACC.X 1"\n')
DISCOVER = ("Application:, Trigno Discover (2.1.0.7)\nDate/Time:, 3/13/2025 2:30:00 PM\n"
            "Collection Length (seconds):, 0.54\n")
PLAIN = (DISCOVER + "force arm (1)\nsensor mode: 50\nEMG 1 (mV), ACC X (G)\n"
         "1259.2593 Hz, 148.1481 Hz\n")
SERIES = (DISCOVER + "arm (1)\nsensor mode: 50\n"
          "EMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G)\n"
          ", 1259.2593 Hz, , 148.1481 Hz\n, 0.000794 s, , 0.00675 s")
FORMS = {
    "EMGworks": table(LABELS, *TIMED),
    "EMGworks, padded with zeros": table(LABELS, *TIMED, fill="0"),
    "EMGworks, no labels": table("X [s],S 1: EMG 1 [mV],X [s],S 1: ACC.X 1 [g]\n", *TIMED),
    "Discover": table(PLAIN, EMG, ACC),
    "Discover, short rows": table(PLAIN, EMG, ACC).replace(",\n", "\n"),
    "Discover, decimal commas": table(PLAIN, EMG, ACC).replace(",", ";").replace(".", ","),
    "Discover, times": table(SERIES + "\n", *TIMED),
    "Discover, rates in names": table(
        DISCOVER + "S (1): EMG 1 (mV) - (1259.2593Hz),S (1): ACC X (G) - (148.1481Hz)\n", EMG, ACC),
    "API": table("(1)Avanti,\nEMG 1 (1259.259),ACC X (148.148)\n", EMG, ACC),
    "API, times": table("(1)Avanti,,,\nEMG 1 Time Series,EMG 1 (1259.259),"
                        "ACC X Time Series,ACC X (148.148)\n", *TIMED),
}


def streams(importer, content):
    found = importer.streams(importer.write(content))
    assert list(found) == ["trial.emg", "trial.acceleration"]
    return found.values()


@pytest.mark.parametrize("form", FORMS)
def test_each_rate_is_a_stream(importer, form):
    emg, acc = streams(importer, FORMS[form])
    assert_array_equal(emg.values[:, 0], EMG)
    assert_array_equal(acc.values[:, 0], ACC)
    assert_allclose(emg.times, EMG_TIMES, atol=1e-9)
    assert_allclose(acc.times, ACC_TIMES, atol=1e-9)
    assert emg.units + acc.units == ["" if "API" in form else "mV", "g"]
    assert "Warning" not in emg.messages


def test_markers_beside_the_signals(importer, cli):
    content = table(SERIES + ", , Type, Name, Label, Time (s), , Pair\n", *TIMED, [],
                    ["General"] * 2, ["E1", "E2"], ["go", "=1+1"], [0.1, 0.4])
    emg, _ = streams(importer, content)
    assert (len(emg.times), emg.start) == (680, "2025-03-13T14:30:00")
    assert emg.names == ["arm (1): EMG 1 (mV)"]
    assert "0.400 s  =1+1" in cli.run("info", importer.write(content)).stdout


def test_lost_rows_are_a_gap(importer):
    kept = np.r_[:100, 200:680]
    emg, _ = streams(importer, table(LABELS, EMG_TIMES[kept], EMG[kept], ACC_TIMES, ACC))
    assert_allclose(emg.gaps, [EMG_TIMES[[100, 200]]], atol=1e-5)


def test_exact_zeros_are_a_drop_out(importer):
    silent = (EMG_TIMES > 0.1) & (EMG_TIMES < 0.3)
    emg, _ = streams(importer, table(PLAIN, np.where(silent, 0, EMG), ACC))
    assert_array_equal(np.isnan(emg.values[:, 0]), silent)
    assert "drops out" in emg.messages


@pytest.mark.parametrize("form", ["EMGworks", "Discover"])
def test_cut_off(importer, form):
    lines = FORMS[form].splitlines(keepends=True)
    emg, acc = streams(importer, "".join(lines[:-300]) + lines[-300][:4])
    assert_array_equal(emg.values[:, 0], EMG[:-300])
    assert len(acc.times) == 80 and "cut off" in emg.messages


@pytest.mark.parametrize("name, shapes", [("emgworks", [(2519, 2), (297, 12)]),
                                          ("discover-made-up", [(185, 6), (1074, 1)])])
def test_real_exports(importer, data, name, shapes):
    found = importer.streams(data / f"formats/delsys/{name}.csv")
    assert [stream.values.shape for stream in found.values()] == shapes
    assert all(all(stream.units) for stream in found.values())
