# SPDX-License-Identifier: GPL-3.0-or-later
"""The text, JSON and PDF of entrain-cli say the same."""

import json
import re
import subprocess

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
