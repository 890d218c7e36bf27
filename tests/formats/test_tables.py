# SPDX-License-Identifier: GPL-3.0-or-later
"""A table gives the same samples however it was saved."""

import csv
import io
import re

import numpy as np
import pytest
from numpy.testing import assert_array_equal

HEADER = "time_s,acc_x (m/s²),flow [L/min]\n"
BODY = "".join(f"{i / 100:.2f},{np.sin(i):.4f},{2000 * np.cos(i):.1f}\n" for i in range(30))
CLEAN = HEADER + BODY
EXPECTED = np.loadtxt(io.StringIO(BODY), delimiter=",")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def quoted(text):
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


SAVED = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "zeros after a power cut": CLEAN + "\0" * 5000,
    "decimal commas": GERMAN,
    "grouped digits": re.sub(r"(\d)(\d{3},)", r"\1.\2", GERMAN),
    "quoted decimal commas": quoted(CLEAN).replace(".", ","),
    "spaces": CLEAN.replace(",", " "),
    "aligned": "time s    acc x (m/s²)   flow L/min\n" + BODY.replace(",", "    "),
    "markdown": "|" + (HEADER + "---,---,---\n" + BODY).replace(",", " | ").replace("\n", "|\n|"),
    "quotes": quoted(CLEAN),
    "line break in a name": 'time_s,"acc_x\n(m/s²)",flow [L/min]\n' + BODY,
    "stray spaces": CLEAN.replace(",", " ,  ").replace("\n", " \n "),
    "capitals": CLEAN.upper(),
    "trailing delimiters": CLEAN.replace("\n", ",,\n") + ",,,,\n,,,,\n",
    "empty rows": CLEAN.replace("\n0.1", "\n\n,,\n0.1"),
    "title": "Walking, second try\n\n" + CLEAN,
    "padded title": "Trial 3,,\n" + CLEAN,
    "banner": "sep=,\nSubject,12\nDate,2024-01-31\nTime,10:30:00\n3\n\n" + CLEAN,
    "comments": "# by hand\n" + HEADER + "# 1, 2, 3\n" + BODY.replace("0.20,", "% note\n0.20,", 1),
    "header in a comment": "# Trial\n# " + CLEAN,
    "units row": "Time,acc_x,flow\ns,m/s^2,l/min\n" + BODY,
    "bracketed units row": "Time,acc_x,flow\n[s],[m/s2],(L/min)\n\n" + BODY,
    "dashes for units": HEADER + "-,-,-\n" + BODY,
    "headings": "Clock,Body,\n" + CLEAN,
    "names over two rows": "Time,Acceleration,Flow\n,X,\ns,m/s2,L/min\n" + BODY,
    "header repeated": CLEAN.replace("\n0.15,", "\n" + HEADER + "0.15,"),
    "index column": "," + HEADER + "".join(f"{i},{r}\n" for i, r in enumerate(BODY.split())),
    "row numbers from R": quoted(HEADER) + "".join(f'"{i}",{r}\n'
                                                   for i, r in enumerate(BODY.split(), 1)),
    "single quotes": quoted(CLEAN).replace('"', "'"),
    "unit joined to the name": CLEAN.replace("time_s", "TimeSec"),
    "spoilt second row": CLEAN.replace("\n0.01,", "\nERR,ERR,ERR\n0.01,"),
    "text column": CLEAN.replace("\n", ",left foot\n"),
    "footer": CLEAN + "\nEvents\n0.1,start\n",
    "second table": CLEAN + "\nstep,left,right\n1,2,3\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_same_result_as_the_clean_file(importer, form):
    stream = importer.read(SAVED[form])
    assert_array_equal(stream.times, EXPECTED[:, 0])
    assert_array_equal(stream.values, EXPECTED[:, 1:])
    assert stream.units == ["m/s²", "L/min"]
    assert stream.kinds == ["acceleration", "flow"]
    assert stream.rate == 100


def test_long_file_is_read_exactly_across_blocks(importer):
    rows = np.random.default_rng(1).normal(size=(30000, 8))
    body = "".join(",".join(map(repr, row)) + "\r\n" for row in rows.tolist())
    assert_array_equal(importer.read(body, "--rate", 100).values, rows)


def test_names_stay_as_written(importer):
    stream = importer.read("time_s, =1+1 ,<b>x</b>,../x,../x,\n0,1,2,3,4,5\n1,1,2,3,4,5\n")
    assert stream.names == ["=1+1", "<b>x</b>", "../x", "../x #2", "column_6"]


def test_headings_tell_equal_names_apart(importer):
    stream = importer.read(",Left,,Right,\nt (s),x,y,x,y\n0,1,2,3,4\n1,1,2,3,4\n")
    assert stream.names == ["Left x", "Left y", "Right x", "Right y"]


def test_signals_may_be_named_like_a_time(importer):
    stream = importer.read("time_s,T,min,time_ms\n0,21,1,0\n1,22,1,1000\n2,21,1,2000\n")
    assert stream.names == ["T", "min"]


def test_numbered_header_is_not_a_sample(importer):
    stream = importer.read(",0,1\n0,2.5,3\n1,4.5,5\n", "--rate", 1)
    assert stream.values.tolist() == [[2.5, 3], [4.5, 5]]


def test_banner_gives_rate_date_order_and_unit(importer):
    stream = importer.read("--- Data File Created By ActiGraph date format d/M/yyyy at 30 Hz ---\n"
                           "Timestamp,Accelerometer X\n"
                           "1/2/2024 10:00:00.000,1\n1/2/2024 10:00:00.033,2\n"
                           "1/2/2024 10:00:00.067,1\n")
    assert (stream.rate, stream.start, stream.units) == (30, "2024-02-01T10:00:00", ["g"])


@pytest.mark.parametrize("epoch, rate, unit", [("00:00:00", 30, "g"), ("00:00:10", 0.1, "")])
def test_actigraph_without_times_or_header(importer, epoch, rate, unit):
    stream = importer.read("--- Data File Created By ActiGraph date format d/M/yyyy at 30 Hz ---\n"
                           "Start Time 10:00:00\nStart Date 1/2/2024\n"
                           f"Epoch Period (hh:mm:ss) {epoch}\n-----\n" + "3,1,2\n1,2,0\n" * 5)
    assert (stream.rate, stream.start, stream.units) == (rate, "2024-02-01T10:00:00", [unit] * 3)


def test_other_code_page(importer):
    content = "time_s,dech ř\n0,1\n1,2\n".encode("cp1250")
    assert "--encoding" in importer.read(content).messages
    assert importer.read(content, "--encoding", "windows-1250").names == ["dech ř"]


def test_spoilt_cells_are_missing(importer):
    stream = importer.read("time_s,a,b\n0,>.39,\n1,2,\n2,-,5\n3,4,#DIV/0!\n4,5,6\n")
    assert_array_equal(stream.values.T, [[np.nan, 2, np.nan, 4, 5], [np.nan, np.nan, 5, np.nan, 6]])
    assert "“>.39” on line 2" in stream.messages


def test_column_that_starts_late_is_numeric(importer):
    rows = "".join(f"{i};1;{'2,5' if i >= 1500 else ''}\n" for i in range(1502))
    assert_array_equal(importer.read("time_s;a;b\n" + rows).values[1499:, 1], [np.nan, 2.5, 2.5])


def test_spoilt_cells_keep_their_place_without_times(importer):
    stream = importer.read("belt\n>.39\n1\n2\nerror\nNaN\n3\n4\nEnd\n", "--rate", 1)
    assert stream.names == ["belt"]
    assert_array_equal(stream.values[:, 0], [np.nan, 1, 2, np.nan, np.nan, 3, 4])


def test_rows_that_ran_together_are_left_out(importer):
    stream = importer.read(CLEAN.replace("\n0.11,", "0.11,"))
    assert_array_equal(stream.times, np.delete(EXPECTED[:, 0], [10, 11]))
    assert "line 12" in stream.messages


def test_comma_that_may_group_thousands(importer):
    content = "time_s;x\n0;1,234\n1;2,500\n"
    message = importer.refusal(content)
    assert "“1,234” on line 2" in message and "--decimal" in message
    assert importer.read(content, "--decimal", "comma").values[0] == 1.234
    assert importer.read(content, "--decimal", "point").values[0] == 1234


def test_comma_that_may_part_two_columns(importer):
    body = "1,5\n2,25\n"
    assert "--decimal" in importer.refusal(body, "--rate", 1)
    assert importer.read(body, "--rate", 1, "--decimal", "comma").values.tolist() == [[1.5], [2.25]]
    assert importer.read("x\n" + body, "--rate", 1).values.tolist() == [[1.5], [2.25]]
    assert importer.read("x,y\n" + body, "--rate", 1).values.tolist() == [[1, 5], [2, 25]]


def test_comma_in_both_roles_is_refused(importer):
    assert "line 2 has 6" in importer.refusal(CLEAN.replace(".", ","))


def test_title_above_a_table_with_no_header(importer):
    content = "Walking, fast\n5,1,2\n3,4,1\n"
    assert "--header-rows 0" in importer.refusal(content, "--rate", 1)
    assert importer.read(content, "--rate", 1, "--header-rows", 0).values.shape == (2, 3)


def test_corrections(importer):
    stream = importer.read("time_s,A1,A2,B\n0,256,512,1\n1,0,0,2\n", "--scale", "a*=1/256",
                           "--unit", "A?=G", "--kind", "B=belt")
    assert stream.values[0].tolist() == [1, 2, 1]
    assert stream.units == ["g", "g", ""]
    assert stream.kinds == ["acceleration", "acceleration", "belt"]


@pytest.mark.parametrize("option, value, status, cause", [
    ("--unit", "y=g", 1, "acc_x"),
    ("--unit", "g", 2, "CHANNEL=VALUE"),
    ("--kind", "*=belts", 2, "belts"),
    ("--scale", "*=1/0", 2, "1/0"),
    ("--encoding", "runes", 2, "runes"),
    ("--time-column", "clock", 1, "time_s"),
])
def test_wrong_options(importer, option, value, status, cause):
    assert cause in importer.refusal(CLEAN, option, value, status=status)
