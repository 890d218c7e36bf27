# SPDX-License-Identifier: GPL-3.0-or-later
"""The text, JSON, reports, tables and figures of entrain-cli say the same."""

import csv
import json
import re
import shutil
import struct
import subprocess
import zlib
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

NAME = "<b>x&amp; =1+1 Бег.csv"


def poppler(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert done.stderr == ""
    return done.stdout


def pdf_text(path):
    return poppler("pdftotext", "-layout", path, "-")


def squeeze(text):
    """Without the spaces and line breaks that belong to the layout."""
    return "".join(text.split())


def write_run(path, gain=1):
    """A minute at 80 strides and 40 breaths a minute."""
    time = np.arange(6000) / 100
    impacts = 3 * np.exp(-((time % 0.75 - 0.3) / 0.03) ** 2)
    flow = 90 * np.sin(2 * np.pi * time / 1.5)
    np.savetxt(path, np.column_stack([time, 1 + gain * impacts, gain * flow]), fmt="%.4f",
               delimiter=",", header="time_s,left_foot_acc_g,flow_l_min", comments="")
    return path


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return write_run(tmp_path_factory.mktemp("run") / NAME)


@pytest.mark.parametrize("kind, label, key", [
    ("steps", "Cadence", "cadence_per_min"),
    ("breaths", "Breathing rate", "rate_per_min"),
    ("lrc", "Steps per breath", "steps_per_breath"),
])
def test_formats_agree(cli, run, tmp_path, kind, label, key):
    result = cli.json("analyze", kind, run)
    text = cli.run("analyze", kind, run, "--report", tmp_path / "r.pdf").stdout
    pdf = squeeze(pdf_text(tmp_path / "r.pdf"))

    for phrase in [NAME, result["finding"], *result["warnings"]]:
        assert phrase in text
        assert squeeze(phrase) in pdf
    shown = re.search(rf"^  {label} +(\d+\.(\d+))", text, re.MULTILINE)
    assert shown[1] == f"{result[key]:.{len(shown[2])}f}"
    assert shown[1] in pdf
    assert result["simulated"] is False
    assert "Simulated" not in text + pdf


def test_pdf_lists_every_breath(cli, run, tmp_path):
    result = cli.json("analyze", "breaths", run, "--report", tmp_path / "r.pdf")
    cells = pdf_text(tmp_path / "r.pdf").split()

    assert len(result["breaths"]) > 30
    for breath in result["breaths"]:
        assert f"{breath['start_s']:.2f}" in cells


def test_flat_signal_gives_reasons(cli, tmp_path):
    flat = write_run(tmp_path / "flat.csv", gain=0)
    line = cli.run("analyze", "lrc", flat, "--json", "--report", tmp_path / "r.pdf").stdout
    result = json.loads(line, parse_constant=pytest.fail)
    pdf = pdf_text(tmp_path / "r.pdf")

    assert result["ratio"] is None and result["warnings"]
    assert all(squeeze(warning) in squeeze(pdf) for warning in result["warnings"])
    assert not re.search(r"\b(nan|inf|null)\b", pdf, re.IGNORECASE)


def test_one_document_for_several_files(cli, run, tmp_path):
    second = write_run(tmp_path / "second.csv")
    cli.run("analyze", "lrc", run, second, "--report", tmp_path / "r.pdf")
    info = dict(re.findall(r"^(.+?): +(.*)$", poppler("pdfinfo", tmp_path / "r.pdf"), re.MULTILINE))
    pages = pdf_text(tmp_path / "r.pdf").split("\f")[:-1]
    fonts = poppler("pdffonts", tmp_path / "r.pdf").splitlines()[2:]

    assert "A4" in info["Page size"]
    assert info["Creator"].startswith("Entrain")
    assert info["Subject"] == f"{NAME}, second.csv"
    assert info["Title"] in pages[0]
    assert NAME in pages[0] and "second.csv" in pages[-1]
    assert fonts and all(font.split()[-5] == "yes" for font in fonts), "a font is not embedded"


def test_simulated_session_is_marked(cli, tmp_path):
    session = tmp_path / "demo.h5"
    cli.run("record", "--demo", "--duration", 3, "-o", session)
    text = cli.run("analyze", "breaths", session, "--report", tmp_path / "r.pdf").stdout
    pdf = pdf_text(tmp_path / "r.pdf")

    assert cli.json("analyze", "breaths", session)["simulated"] is True
    assert "Simulated data" in text
    assert all("Simulated data" in page for page in pdf.split("\f")[:-1])
    for stream in cli.json("info", session)["streams"]:
        assert re.search(rf"{re.escape(stream['name'])} +{stream['samples']} ", pdf)


def test_wrong_extension_is_a_usage_error(cli, run, tmp_path):
    done = cli.run("analyze", "lrc", run, "--report", tmp_path / "r.docx", status=2)

    assert ".pdf" in done.stderr
    assert not list(tmp_path.iterdir())


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = ""
        self.tags = []
        self.attributes = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_html_stands_alone(cli, run, tmp_path):
    path = tmp_path / "r.html"
    cli.run("analyze", "steps", run, "--report", path)
    result = cli.json("analyze", "lrc", run, "--report", path)
    page = Page(path)
    ids = [value for name, value in page.attributes if name == "id"]
    links = [value for name, value in page.attributes if name.endswith(("href", "src"))]
    links += re.findall(r"url\((.*?)\)", path.read_text(encoding="utf-8"))
    figures = re.findall(r"Figure (\d+)\. ", page.text)

    for phrase in [NAME, result["finding"], *result["warnings"], "Manual edits", "Calibration"]:
        assert phrase in page.text
    assert not {"script", "link", "img", "b"} & set(page.tags)
    assert len(ids) == len(set(ids))
    assert links and {link.removeprefix("#") for link in links} <= set(ids)
    assert figures and figures == [str(i + 1) for i in range(page.tags.count("svg"))]


def test_quality_lists_streams_once(cli, run, tmp_path):
    cli.run("analyze", "quality", run, "--report", tmp_path / "r.html")

    assert Page(tmp_path / "r.html").tags.count("table") == 1


def read_table(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_tables_hold_the_json(cli, run, tmp_path):
    (tmp_path / "other").mkdir()
    namesake = shutil.copy(run, tmp_path / "other")
    folder = tmp_path / "new" / "tables"
    result = cli.json("analyze", "breaths", run, "--tables", folder)
    cli.run("analyze", "breaths", run, namesake, "--tables", folder, env={"LC_ALL": "de_DE.UTF-8"})
    stem = "b-x-amp-1-1-Бег-breaths"
    summary = {row["Measure"]: row for row in read_table(folder / f"{stem}-summary.csv")}

    for name in (f"{stem}-breaths.csv", f"{stem}-breaths-2.csv"):
        rows = read_table(folder / name)
        assert len(rows[0]) == len(result["breaths"][0])
        assert ([float(row["Start (s)"]) for row in rows]
                == [breath["start_s"] for breath in result["breaths"]])
    assert float(summary["Breathing rate"]["Value"]) == result["rate_per_min"]
    assert summary["Simulated data"]["Value"] == "FALSE"


def png_chunks(path):
    data = path.read_bytes()[8:]
    chunks = {}
    while data:
        end = 8 + int.from_bytes(data[:4], "big")
        assert zlib.crc32(data[4:end]) == int.from_bytes(data[end:end + 4], "big")
        chunks[data[4:8]] = data[8:end]
        data = data[end + 4:]
    return chunks


def test_figures_have_their_printed_size(cli, run, tmp_path):
    cli.run("analyze", "breaths", run, "--figures", tmp_path, "--figure-width", "page")
    cli.run("analyze", "breaths", run, "--figures", tmp_path, "--figure-width", "column",
            "--figure-format", "png")
    drawings = list(tmp_path.glob("*.svg"))

    assert drawings
    for path in drawings:
        points = float(ElementTree.parse(path).getroot().attrib["width"].removesuffix("pt"))
        chunks = png_chunks(path.with_suffix(".png"))
        assert points / 72 * 25.4 == pytest.approx(170, abs=0.01)
        assert struct.unpack(">IIB", chunks[b"pHYs"]) == (round(300 / 0.0254),) * 2 + (1,)
        assert int.from_bytes(chunks[b"IHDR"][:4], "big") == round(85 / 25.4 * 300)


def test_only_exports_are_replaced(cli, run, tmp_path):
    command = ["analyze", "breaths", run, "--tables", tmp_path, "--figures", tmp_path]
    cli.run(*command)
    cli.run(*command)
    files = sorted(tmp_path.iterdir())
    mine = [next(tmp_path.glob("*.csv")), next(tmp_path.glob("*.svg"))]
    for path in files:
        path.unlink()
    for path in mine:
        path.write_text("time_s,flow\n0,1\n")
    done = cli.run(*command, status=1)

    assert sorted(tmp_path.iterdir()) == files
    for path in mine:
        assert path.read_text() == "time_s,flow\n0,1\n"
        assert path.name in done.stderr


def test_wrong_figure_options(cli, run, tmp_path):
    for options in (["--figures", tmp_path, "--figure-format", "jpg"], ["--figure-format", "png"]):
        assert "--figure-format" in cli.run("analyze", "lrc", run, *options, status=2).stderr
