# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes small workbooks. A cell is text, a number, None, or a number and its format."""

import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def archive(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return out.getvalue()


def reference(row, column):
    first, second = divmod(column, 26)
    return f"{chr(64 + first) if first else ''}{chr(65 + second)}{row}"


def xlsx_members(sheets, inline=False, from_1904=False):
    strings, formats = [], []

    def cell(place, value):
        if isinstance(value, tuple):
            formats.append(value[1])
            return f'<c r="{place}" s="{len(formats)}"><v>{value[0]!r}</v></c>'
        if not isinstance(value, str):
            return f'<c r="{place}"><f>1+1</f><v>{value!r}</v></c>'
        runs = f"<r><t>{escape(value[:1])}</t></r><r><t>{escape(value[1:])}</t></r>"
        if inline:
            return f'<c r="{place}" t="inlineStr"><is>{runs}</is></c>'
        strings.append(f"<si>{runs}<rPh><t>x</t></rPh></si>")
        return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'

    members = {"[Content_Types].xml": "<Types/>"}
    for number, rows in enumerate(sheets.values()):
        body = "".join(f'<row r="{r}">' + "".join(
            cell(reference(r, c), value) for c, value in enumerate(row) if value is not None)
            + "</row>" for r, row in enumerate(rows, 1) if row)
        members[f"xl/worksheets/s{number}.xml"] = (
            f'<worksheet xmlns="{MAIN}"><sheetData>{body}</sheetData></worksheet>')
    members["xl/workbook.xml"] = (
        f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><workbookPr date1904="{from_1904:d}"/><sheets>'
        + "".join(f'<sheet name={quoteattr(name)} r:id="s{i}"/>' for i, name in enumerate(sheets))
        + "</sheets></workbook>")
    links = [(f"s{i}", "worksheet", f"/xl/worksheets/s{i}.xml") for i in range(len(sheets))]
    links += [(part, part, f"{part}.xml") for part in ("styles", "sharedStrings")]
    members["xl/_rels/workbook.xml.rels"] = "<Relationships>" + "".join(
        f'<Relationship Id="{key}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for key, kind, target in links) + "</Relationships>"
    members["xl/sharedStrings.xml"] = f"<sst>{''.join(strings)}</sst>"
    ids = [code if isinstance(code, int) else 200 + i for i, code in enumerate(formats)]
    members["xl/styles.xml"] = "<styleSheet><numFmts>" + "".join(
        f'<numFmt numFmtId="{key}" formatCode={quoteattr(code)}/>'
        for key, code in zip(ids, formats) if key >= 200
    ) + '</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>' + "".join(
        f'<xf numFmtId="{key}"/>' for key in ids) + "</cellXfs></styleSheet>"
    return members


def xlsx(rows, **options):
    return archive(xlsx_members({"Data": rows}, **options))


def spreadsheet_ml(rows):
    body = "".join("<Row>" + "".join(
        f'<Cell ss:Index="{c}"><Data ss:Type="String">{escape(str(value))}</Data>'
        "<Comment><Data>note</Data></Comment></Cell>"
        for c, value in enumerate(row, 1) if value is not None) + "</Row>\n" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">'
            f'<Worksheet ss:Name="A"><Table>{body}</Table></Worksheet></Workbook>')


def delimited(rows, delimiter=","):
    width = max(map(len, rows))
    return "".join(delimiter.join("" if value is None else str(value)
                                  for value in list(row) + [None] * (width - len(row))) + "\r\n"
                   for row in rows)
