# SPDX-License-Identifier: GPL-3.0-or-later
"""Spreadsheets as a source of rows."""

import numpy as np
import pytest

from workbooks import archive, spreadsheet_ml, xlsx, xlsx_members

VALUES = np.arange(12) * 0.125 + 1.234
ROWS = [["Walk & run"], [], ["time (s)", "acc x (g)", "belt"]] + [
    [i / 100, value, None if i < 2 else i] for i, value in enumerate(VALUES.tolist())]


@pytest.mark.parametrize("write", [xlsx, lambda rows: xlsx(rows, inline=True), spreadsheet_ml])
def test_any_table_opens(importer, write):
    stream = importer.read(write(ROWS))
    assert (stream.names, stream.kinds) == (["acc x (g)", "belt"], ["acceleration", "belt"])
    assert stream.rate == 100
    np.testing.assert_array_equal(stream.values.T, [VALUES, [np.nan] * 2 + list(range(2, 12))])


@pytest.mark.parametrize("first, code, from_1904, start", [
    (0, 47, False, None),
    (0, "[h]:mm:ss.0", False, None),
    (45351.5, 22, False, "2024-02-29T12:00:00"),
    (45351.5 - 1462, 'yyyy"-"mm"-"dd hh:mm:ss', True, "2024-02-29T12:00:00"),
])
def test_times_come_from_number_formats(importer, first, code, from_1904, start):
    rows = [["t", "x"]] + [[(first + i / 2 / 86400, code), (i, '[Red]0.0" ms"')] for i in range(9)]
    stream = importer.read(xlsx(rows, from_1904=from_1904))
    np.testing.assert_allclose(stream.times, np.arange(9) / 2, atol=1e-6)
    assert list(stream.values[:, 0]) == list(range(9))
    assert start is None or stream.start == start


def test_numbers_stored_as_text(importer):
    rows = [["time (s)", "x"], [0, "0,513"], [1, 1.234], [2, "12,76"], [3, "#DIV/0!"]]
    np.testing.assert_array_equal(importer.read(xlsx(rows)).values[:, 0],
                                  [0.513, 1.234, 12.76, np.nan])


def test_several_sheets(importer):
    other = [["time (s)", "y"], [0, 5], [1, 6]]
    book = archive(xlsx_members({"Notes": [["Hello"]], "A & B": ROWS, "Second": other}))
    assert "Only the sheet “A & B”" in importer.read(book).messages
    assert importer.read(book, "--sheet", "second").names == ["y"]
    assert "3 “Second”" in importer.refusal(book, "--sheet", "4")


@pytest.mark.parametrize("sheet, cause", [
    ('<!DOCTYPE a [<!ENTITY e "1">]><worksheet>&e;</worksheet>', "document type"),
    ("<a>" * 100, "nested"),
    ("<a>" + "<b/>" * 3_000_000, "200 times"),
    ('<a><row><c r="XFD1"><v>1</v></c></row></a>', "4096 cells"),
    ('<a><row><c t="s"><v>99999</v></c></row></a>', "lacks"),
    ("<a><b></a>", "damaged"),
], ids=range(6))
def test_limits_and_damage(importer, sheet, cause):
    members = xlsx_members({"Data": ROWS}) | {"xl/worksheets/s0.xml": sheet}
    assert cause in importer.refusal(archive(members))


def test_cut_off_files(importer):
    assert "cut off" in importer.refusal(xlsx(ROWS)[:-300])
    stream = importer.read(spreadsheet_ml(ROWS)[:-100])
    assert "cut off" in stream.messages
    np.testing.assert_array_equal(stream.values[:, 0], VALUES[:-1])
