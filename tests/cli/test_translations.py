# SPDX-License-Identifier: GPL-3.0-or-later
"""In German and Spanish the words change, and nothing that a program reads does."""

import gettext
import re
import shutil
import subprocess
from pathlib import Path

import pytest

STORED = Path(__file__).parent.parent / "compatibility" / "version-1"
KINDS = ["steps", "breaths", "lrc", "trials", "fatigue", "quality"]
HEADINGS = ["Findings", "Measurements", "Warnings", "Strides per breath"]


@pytest.fixture(scope="module")
def comma_locale(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locale")
    if not shutil.which("localedef") or subprocess.run(
            ["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"]).returncode:
        pytest.skip("the German locale cannot be built")
    # glibc leaks its copy of LOCPATH.
    return {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8", "ASAN_OPTIONS": "detect_leaks=0"}


@pytest.fixture(params=["de", "es"])
def foreign(request, comma_locale):
    return {**comma_locale, "LANGUAGE": request.param}


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    return shutil.copytree(STORED, tmp_path_factory.mktemp("stored") / "copy") / "run.h5"


def without_prose(value):
    """Keeps keys, numbers, and words such as "foot" that a script may compare."""
    if isinstance(value, dict):
        return {key: without_prose(each) for key, each in value.items()}
    if isinstance(value, list):
        return [without_prose(each) for each in value]
    return "prose" if isinstance(value, str) and " " in value else value


@pytest.mark.parametrize("kind", KINDS)
def test_json_changes_only_in_its_sentences(cli, session, foreign, kind):
    english = cli.json("analyze", kind, session)
    translated = cli.json("analyze", kind, session, env=foreign)
    assert translated["finding"] != english["finding"]
    assert without_prose(translated) == without_prose(english)


def test_numbers_keep_the_decimal_point(cli, session, foreign, tmp_path):
    assert cli.json("info", session, env=foreign)["streams"] == cli.json("info", session)["streams"]
    assert cli.json("analyze", "steps", session, "--from", "2.66", env=foreign)["from_s"] == 2.66
    for name, env in (("english", None), ("foreign", foreign)):
        cli.run("export", session, "--format", "csv", "-o", tmp_path / name, env=env)
    assert ((tmp_path / "foreign" / "flow-flow.csv").read_bytes() ==
            (tmp_path / "english" / "flow-flow.csv").read_bytes())


def test_reports_are_translated(cli, build_dir, session, foreign, tmp_path):
    language = foreign["LANGUAGE"]
    catalogue = gettext.translation("entrain", build_dir / "po", [language])
    text = cli.run("analyze", "lrc", session, "--report", tmp_path / "r.html", env=foreign).stdout
    cli.run("analyze", "lrc", session, "--report", tmp_path / "r.pdf", env=foreign)
    html = (tmp_path / "r.html").read_text()
    pdf = subprocess.check_output(["pdftotext", tmp_path / "r.pdf", "-"], text=True)

    assert f'lang="{language}"' in html
    assert catalogue.gettext("Strides per breath") in text
    for report in (html, pdf):
        for heading in HEADINGS:
            assert catalogue.gettext(heading) in report and heading not in report
    assert not re.search(r"\b(the|and|with|of|female|stride|foot|biped)\b", text + pdf)
