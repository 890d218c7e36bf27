# SPDX-License-Identifier: GPL-3.0-or-later
"""Time columns in all their forms, and with their faults."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

TIMES = np.arange(200) / 50
START = datetime(2024, 1, 31, 23, 59, 58)


def table(header, cells):
    return f"{header},belt\n" + "".join(f"{cell},{i % 97}.5\n" for i, cell in enumerate(cells))


def stamps(form):
    return [(START + timedelta(seconds=t)).strftime(form) for t in TIMES]


FORMS = {
    "seconds": ("Time", TIMES, None),
    "milliseconds": ("t (ms)", np.arange(200) * 20, None),
    "microseconds": ("timestamp_us", np.arange(200) * 20000, None),
    "minutes": ("Time [min]", TIMES / 60, None),
    "mm:ss": ("Time", [f"0:{t:05.2f}" for t in TIMES], None),
    "day fractions": ("Time", 0.75 + TIMES / 86400, None),
    "clock past midnight": ("Time", stamps("%H:%M:%S.%f"), None),
    "twelve hours": ("when", stamps("%I:%M:%S.%f %p"), None),
    "iso": ("Timestamp", stamps("%Y-%m-%dT%H:%M:%S.%f+01:00"), "2024-01-31T23:59:58+01:00"),
    "month first": ("Timestamp", stamps("%m/%d/%Y %H:%M:%S.%f"), "2024-01-31T23:59:58"),
    "day first": ("Zeit", stamps("%d.%m.%Y %H:%M:%S.%f"), "2024-01-31T23:59:58"),
    "date apart": ("Date,Time", stamps("%d %b %Y,%H:%M:%S.%f"), "2024-01-31T23:59:58"),
    "unix seconds": ("time", 1706745598 + TIMES, "2024-01-31T23:59:58+00:00"),
    "unix ms": ("timestamp", 1706745598000 + np.arange(200) * 20, "2024-01-31T23:59:58+00:00"),
    "serial days": ("Date", 45322.5 + TIMES / 86400, "2024-01-31T12:00:00"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_time(importer, form):
    header, cells, start = FORMS[form]
    stream = importer.read(table(header, cells))
    assert_allclose(stream.times, TIMES, rtol=0, atol=1e-12)
    assert (stream.names, stream.rate, len(stream.gaps)) == (["belt"], 50, 0)
    assert start is None or stream.start == start


@pytest.mark.parametrize("header, cells, times", [
    ("time_s", [-2, -1, 0, 1], [-2, -1, 0, 1]),
    ("time_s", [100.5, 101, 101.5], [100.5, 101, 101.5]),
    ("time_s", [7], [7]),
    ("Time", ["-0:02", "0:21", "0:44"], [-2, 21, 44]),
    ("Time", ["59:58", "59:59", "00:00"], [3598, 3599, 3600]),
    ("Time", ["00:00:05", "00:00:10"], [5, 10]),
    ("Time (hh:mm)", ["10:00", "10:01"], [0, 60]),
    ("Time", np.array([21, 24, 26, 29]) / 86400, [21, 24, 26, 29]),
])
def test_times_keep_their_own_clock(importer, header, cells, times):
    assert_array_equal(importer.read(table(header, cells)).times, times)


def test_time_without_a_unit(importer):
    content = table("time", [0, 10, 20])
    assert "--time-unit" in importer.refusal(content)
    assert_array_equal(importer.read(content, "--time-unit", "ms").times, [0, 0.01, 0.02])
    assert_array_equal(importer.read(content, "--rate", 100).times, [0, 0.01, 0.02])


def test_dates_in_either_order(importer):
    content = table("Date", ["01/02/2024 10:00", "03/02/2024 10:00"])
    message = importer.refusal(content)
    assert "line 3" in message and "--date-order" in message
    assert importer.read(content, "--date-order", "dmy").times[1] == 2 * 86400
    assert importer.read(content, "--date-order", "mdy").times[1] == 60 * 86400


def test_no_time_column(importer):
    content = "a,b\n5,2\n3,4\n1,1\n"
    assert "--rate" in importer.refusal(content)
    assert_array_equal(importer.read(content, "--rate", 4).times, [0, 0.25, 0.5])
    assert importer.read("Sample rate: 204.8 Hz\n" + content).rate == 204.8


def test_no_header(importer):
    stream = importer.read("".join(f"{t},{np.sin(9 * t)}\n" for t in TIMES))
    assert_array_equal(stream.times, TIMES)
    assert stream.names == ["column_2"] and "first column" in stream.messages


def test_time_column_outranks_a_rate(importer):
    stream = importer.read(table("time_s", TIMES), "--rate", 100)
    assert stream.rate == 50 and "--time-column none" in stream.messages
    assert importer.read(table("time_s", TIMES), "--rate", 100, "--time-column", "none").rate == 100


def test_counter_wraps_and_shows_lost_samples(importer):
    counts = np.delete(np.arange(40), [20, 21])
    stream = importer.read(table("nSeq", counts % 16), "--rate", 10)
    assert_array_equal(stream.times, counts / 10)
    assert_allclose(stream.gaps, [[2, 2.2]])


def test_jumps_become_gaps(importer):
    times = np.delete(TIMES, [20, *range(100, 150)])
    stream = importer.read(table("time_s", times))
    assert_array_equal(stream.times, times)
    assert_allclose(stream.gaps, [[0.4, 0.42], [2, 3]])
    assert stream.rate == 50


@pytest.mark.parametrize("rate, decimals", [(128, 3), (204.8, 4), (750, 3), (990, 3),  (60, 2)])
def test_rounded_times_are_not_gaps(importer, rate, decimals):
    times = np.round(np.arange(3000) / rate, decimals)
    stream = importer.read(table("time_s", times))
    assert_array_equal(stream.times, times)
    assert (stream.rate, len(stream.gaps)) == (rate, 0)


@pytest.mark.parametrize("rate, tick, offset", [(100, 1, 0.37), (128, 0.01, 0), (2000, 0.01, 0)])
def test_repeated_times_are_spaced_evenly(importer, rate, tick, offset):
    times = np.arange(1000) / rate
    stream = importer.read(table("time_s", np.floor((times + offset) / tick + 1e-9) * tick))
    assert_allclose(stream.times, times, atol=1e-9)
    assert "same time" in stream.messages


@pytest.mark.parametrize("cells, times, rows, said", [
    ([0, 1, 1, 2, 3], [0, 1, 1.5, 2, 3], [0, 1, 2, 3, 4], "same time"),
    ([0, 1, 3, 2, 4, 5], range(6), [0, 1, 3, 2, 4, 5], "out of order"),
    ([0, 1, 9999, 3, 4, 5], range(6), range(6), "midway"),
    ([0, 1, "", 3, 4, "Mean"], range(5), range(5), "no time"),
    ([3, 2, 1, 0], range(4), [3, 2, 1, 0], "bottom up"),
])
def test_faulty_times(importer, cells, times, rows, said):
    stream = importer.read(table("time_s", cells))
    assert_array_equal(stream.times, times)
    assert_array_equal(stream.values[:, 0] - 0.5, rows)
    assert said in stream.messages


def test_copied_rows_are_left_out(importer):
    stream = importer.read("time_s,x\n0,5\n1,6\n1,6\n2,7\n3,8\n2,7\n3,8\n4,9\n")
    assert_array_equal(stream.times, range(5))
    assert_array_equal(stream.values[:, 0], range(5, 10))


@pytest.mark.parametrize("length", [5, 200])
def test_clock_reset_starts_a_new_segment(importer, length):
    stream = importer.read(table("time_s", [*TIMES[:length], *TIMES[:length] + 0.003]))
    assert_array_equal(stream.values[:, 0] - 0.5, np.arange(2 * length) % 97)
    assert_allclose(np.delete(np.diff(stream.times), length - 1), 0.02)
    assert len(stream.gaps) == 1 and f"line {length + 2}" in stream.messages


@pytest.mark.parametrize("cells", [[5] * 10, [0, 1, 2] * 20, ["soon"] * 5])
def test_useless_time_column(importer, cells):
    assert "--time-column none" in importer.refusal(table("time_s", cells))
