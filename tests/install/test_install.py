# SPDX-License-Identifier: GPL-3.0-or-later
"""An installed tree, after it was moved: its programs, desktop files, manuals and plugin kit."""

import json
import os
import re
import shutil
import socket
import subprocess
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
APP_ID = "org.entrain.Entrain"
BASH_COMPLETION = Path("/usr/share/bash-completion/bash_completion")


def run(*command, cwd=None, **variables):
    __tracebackhide__ = True
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    env = {name: value for name, value in os.environ.items() if not name.startswith("ENTRAIN_")}
    done = subprocess.run(list(map(str, command)), cwd=cwd, text=True, timeout=240,
                          env={**env, **{name: str(value) for name, value in variables.items()}},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


class Tree:
    def __init__(self, prefix, options):
        self.prefix = prefix
        self.bin, self.lib, self.data, self.man, self.locale = (
            prefix / options[name + "dir"] for name in ("bin", "lib", "data", "man", "locale"))
        self.cli = self.bin / "entrain-cli"


@pytest.fixture(scope="module")
def tree(build_dir, tmp_path_factory):
    listed = json.loads((build_dir / "meson-info/intro-buildoptions.json").read_text())
    options = {option["name"]: option["value"] for option in listed}
    staging, moved = tmp_path_factory.mktemp("staging"), tmp_path_factory.mktemp("moved") / "here"

    run("meson", "install", "-C", build_dir, "--no-rebuild", "--destdir", staging)
    (staging / options["prefix"].lstrip("/")).rename(moved)
    assert not [path for path in staging.rglob("*") if path.is_file()]
    return Tree(moved, options)


def test_it_finds_its_plugins_also_through_a_link(tree, tmp_path):
    (tmp_path / "link").symlink_to(tree.cli)
    found = json.loads(run(tmp_path / "link", "modules", "--json"))["modules"]

    assert {module["id"] for module in found} == {
        path.parent.name for path in ROOT.glob("plugins/*/module.c")}


def test_it_finds_its_translations(tree, tmp_path):
    messages = tree.locale / "eo/LC_MESSAGES"
    messages.mkdir(parents=True)
    (tmp_path / "eo.po").write_text('msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8"\n'
                                    'msgid "Turn files into a session"\nmsgstr "Importi"\n')
    run("msgfmt", "-o", messages / "entrain.mo", tmp_path / "eo.po")
    if not Path("/usr/lib/locale/C.utf8").exists():
        pytest.skip("there is no locale to borrow")
    (tmp_path / "eo").symlink_to("/usr/lib/locale/C.utf8")

    # glibc leaks its copy of LOCPATH.
    assert "Importi" in run(tree.cli, "--help", LOCPATH=tmp_path, LC_ALL="eo", LANGUAGE="",
                            ASAN_OPTIONS="detect_leaks=0")


def test_the_window_finds_its_schema_or_says_so(tree, tmp_path):
    def start_without_display():
        env = {"HOME": str(tmp_path), "XDG_DATA_DIRS": str(tmp_path), "GDK_BACKEND": "x11",
               "DBUS_SESSION_BUS_ADDRESS": "disabled:", "ASAN_OPTIONS": "detect_leaks=0"}
        done = subprocess.run([tree.bin / "entrain"], env=env, capture_output=True, text=True,
                              timeout=120)
        assert done.returncode == 1
        return done.stderr

    schema = tree.data / f"glib-2.0/schemas/{APP_ID}.gschema.xml"
    assert schema.exists()
    assert run("glib-compile-schemas", "--strict", "--dry-run", schema.parent) == ""
    assert "display" in start_without_display()
    (tree.data / "entrain/schemas/gschemas.compiled").unlink()
    assert "schema is missing" in start_without_display()


def test_the_desktop_file_is_valid_and_its_icons_draw(tree, tmp_path):
    desktop = tree.data / f"applications/{APP_ID}.desktop"

    assert run("desktop-file-validate", desktop) == ""
    assert f"\nIcon={APP_ID}\n" in desktop.read_text()
    for icon in f"scalable/apps/{APP_ID}.svg", f"symbolic/apps/{APP_ID}-symbolic.svg":
        run("rsvg-convert", tree.data / "icons/hicolor" / icon, "-o", tmp_path / "icon.png")


def validate_metainfo(path):
    run("appstreamcli", "validate", "--no-net", "--strict", path)
    return ElementTree.parse(path)


def test_the_metainfo_is_valid_and_names_this_version(tree):
    metainfo = validate_metainfo(tree.data / f"metainfo/{APP_ID}.metainfo.xml")

    assert run(tree.cli, "--version").split()[1] == metainfo.find("releases/release").get("version")


def test_sessions_are_told_from_other_hdf5_files(tree, tmp_path):
    (tmp_path / "walk.csv").write_text("time [s],x\n" + "".join(f"{i},1\n" for i in range(999)))
    run(tree.cli, "import", tmp_path / "walk.csv", "-o", tmp_path / "imported.h5")
    run(tree.cli, "record", "--demo", "--duration", "0.2", "-o", tmp_path / "recorded.h5")
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["data"] = np.arange(999)
    assert run("update-mime-database", tree.data / "mime", XDG_DATA_HOME=tree.data) == ""

    def is_session(name):
        return "application/x-entrain-session" in run(
            "gio", "info", "-a", "standard::content-type", tmp_path / name, XDG_DATA_HOME=tree.data)

    assert is_session("imported.h5") and is_session("recorded.h5") and not is_session("other.h5")


@pytest.mark.parametrize("program, commands", [
    ("entrain", [""]),
    ("entrain-cli", ["record", "analyze metabolic", "calibrate pressure", "study"]),
])
def test_the_manual_has_every_option(tree, program, commands):
    page = tree.man / f"man1/{program}.1"
    text = run("groff", "-man", "-Tutf8", "-P-cbou", "-rLL=200n", page)

    assert run("groff", "-man", "-Tutf8", "-ww", "-z", page) == ""
    for command in commands:
        help_text = run(tree.bin / program, *command.split(), "--help")
        section = re.split(r"\n {0,3}(?=\S)", text[text.rindex(
            f"\n   {program} {command} " if command else "\nOPTIONS") + 1:])[0]
        options = set(re.findall(r"^ +(?:-\w, )?(--(?!help)[\w-]+)", help_text, re.MULTILINE))
        assert options and options <= set(re.findall(r"--[\w-]+", section))


@pytest.mark.parametrize("line, expected", [
    ("entrain --d", "--demo"),
    ("entrain w", "walk.csv works"),
    ("entrain-cli rec", "record recover"),
    ("entrain-cli calibrate ", "pressure syringe"),
    ("entrain-cli analyze l", "lrc"),
    ("entrain-cli analyze lrc --sur", "--surrogates"),
    ("entrain-cli analyze steps walk.csv --site ", "foot trunk"),
    ("entrain-cli analyze steps --site=t", "trunk"),
    ("entrain-cli analyze steps --tables w", "works"),
    ("entrain-cli info --json wa", "walk.csv"),
    ("entrain-cli record -o wa", "walk.csv"),
    ("entrain-cli record --device tri", "trigno"),
    ("entrain-cli unheard-of ", ""),
])
def test_completion(tree, tmp_path, line, expected):
    if not BASH_COMPLETION.exists():
        pytest.skip("bash-completion is not installed")
    (tmp_path / "walk.csv").touch()
    (tmp_path / "works").mkdir()
    words = line.replace("=", " = ").split(" ")
    script = f"""
        . {BASH_COMPLETION}; . "{tree.data}/bash-completion/completions/$1"
        compopt() {{ :; }}
        COMP_LINE=$0 COMP_POINT=${{#0}} COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _entrain "$1"
        echo "${{COMPREPLY[@]}}"
    """
    offered = run("bash", "-c", script, line, *words, cwd=tmp_path,
                  PATH=f"{tree.bin}:{os.environ['PATH']}")

    assert sorted(set(offered.split())) == expected.split()


@pytest.fixture(scope="module")
def user_data(tree, tmp_path_factory):
    """A user's data folder with the example plugin, built from the installed files alone."""
    source = shutil.copytree(ROOT / "examples/plugin", tmp_path_factory.mktemp("author") / "plugin")
    folder = tmp_path_factory.mktemp("user")

    run("make", "install", "CC=cc", "CFLAGS=-std=c11 -Wall -Wextra -Werror", cwd=source,
        PKG_CONFIG_PATH=tree.lib / "pkgconfig", XDG_DATA_HOME=folder)
    return folder


def test_pkg_config_follows_the_tree(tree):
    folder = run("pkg-config", "--variable=plugindir", "entrain-plugin",
                 PKG_CONFIG_PATH=tree.lib / "pkgconfig")

    assert Path(folder.strip()).resolve() == (tree.lib / "entrain/plugins").resolve()


def record_belt(tree, user_data, path, *options):
    run(tree.cli, "record", "-o", path, "--duration", "1", *options, XDG_DATA_HOME=user_data)
    with h5py.File(path) as session:
        return session["streams/my-belt.belt/data"][:, 0], session.attrs["simulated"]


def test_the_example_plugin_records_a_belt(tree, user_data, tmp_path):
    def play(server):
        with server.accept()[0] as link:
            for count in range(10_000):
                try:
                    link.send(bytes([count % 256]))
                except OSError:
                    return
                time.sleep(1 / 40)

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=play, args=[server], daemon=True).start()
        mm, simulated = record_belt(tree, user_data, tmp_path / "belt.h5", "--device",
                                    f"my-belt:port={server.getsockname()[1]}")

    assert len(mm) > 10 and not simulated
    assert np.allclose(np.diff(mm) % 25.6, 0.1, atol=1e-5)


def test_the_example_plugin_has_a_simulator(tree, user_data, tmp_path):
    (tmp_path / "rig.json").write_text(json.dumps({
        "format": "entrain-setup", "format_version": 1,
        "devices": [{"module": "my-belt", "simulated": True}]}))
    mm, simulated = record_belt(tree, user_data, tmp_path / "belt.h5", "--setup",
                                tmp_path / "rig.json")

    assert simulated and np.ptp(mm) > 1


def test_other_folders_and_published_screenshots(tmp_path):
    """Only the file that finds the folders is compiled, as all would take minutes."""
    build, moved = tmp_path / "build", tmp_path / "moved"
    run("meson", "setup", build, ROOT, "-Dtests=false", "--prefix=/opt/lab", "--libdir=lib/a/b",
        "--bindir=/opt/lab/x/y/bin", "-Dscreenshot_url=https://example.org/pictures")
    (moved / "x/y/bin").mkdir(parents=True)
    (tmp_path / "main.c").write_text("""
        #include "config.h"
        #include "core/program.c"
        int main (void) { g_print ("%s", ent_program_folder ("", ENT_PLUGIN_DIR)); }
    """)
    run("cc", "-o", moved / "x/y/bin/probe", tmp_path / "main.c", f"-I{build}", f"-I{ROOT}/src",
        '-DGETTEXT_PACKAGE="entrain"', *run("pkg-config", "--cflags", "--libs", "glib-2.0").split())
    assert Path(run(moved / "x/y/bin/probe")) == (moved / "lib/a/b/entrain/plugins").resolve()

    metainfo = f"data/desktop/{APP_ID}.metainfo.xml"
    run("ninja", "-C", build, metainfo)
    images = [image.text for image in validate_metainfo(build / metainfo).iter("image")]
    assert images and all(
        (ROOT / image.replace("https://example.org/pictures", "docs/images")).is_file()
        for image in images)
