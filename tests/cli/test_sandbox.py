# SPDX-License-Identifier: GPL-3.0-or-later
"""Places in a Flatpak sandbox where a written file would be lost, imitated outside one."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

SANDBOX = {"FLATPAK_ID": "org.entrain.Entrain"}


def is_in_memory(folder):
    return subprocess.run(["stat", "--file-system", "--format=%T", folder], capture_output=True,
                          text=True).stdout.strip() == "tmpfs"


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    """Two devices that feel the same knock, 0.2 s apart."""
    folder = tmp_path_factory.mktemp("session")
    for name, knock in ("a", 500), ("b", 520):
        rows = (f"{i / 100},{max(0, 5 - abs(i - knock))}\n" for i in range(1000))
        (folder / f"{name}.csv").write_text(f"time [s],{name} [g]\n" + "".join(rows))
    cli.run("import", folder / "a.csv", folder / "b.csv", "-o", folder / "run.h5")
    return folder / "run.h5"


@pytest.fixture
def fleeting():
    if not is_in_memory("/dev/shm"):
        pytest.skip("/dev/shm is no tmpfs")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        yield Path(folder)


@pytest.mark.parametrize("command", [
    "record --demo --duration 1 -o {folder}/new.h5",
    "import {session} -o {folder}/new.h5",
    "export {session} --format edf -o {folder}/new.edf",
    "analyze quality {session} --report {folder}/new.pdf",
])
def test_nothing_is_written_where_it_would_vanish(cli, session, fleeting, command):
    words = [word.format(folder=fleeting, session=session) for word in command.split()]

    assert "flatpak override" in cli.run(*words, env=SANDBOX, status=1).stderr
    assert not list(fleeting.iterdir())


def test_outside_a_sandbox_memory_is_the_users_choice(cli, session, fleeting):
    cli.run("import", session, "-o", fleeting / "new.h5")
    assert (fleeting / "new.h5").exists()


def test_choices_for_a_file_from_the_portal_are_kept_apart(cli, session, tmp_path):
    if is_in_memory(tmp_path):
        pytest.skip("the temporary folder is in memory")
    env = {**SANDBOX, "XDG_RUNTIME_DIR": str(tmp_path), "XDG_DATA_HOME": str(tmp_path / "data")}
    alone, with_folder = tmp_path / "doc/1a2b/run.h5", tmp_path / "doc/3c4d/study/run.h5"
    for path in alone, with_folder:
        path.parent.mkdir(parents=True)
        shutil.copy(session, path)
        cli.run("align", path, "--reference", "a", "--channel", "b", "--save", env=env)

    assert list(alone.parent.iterdir()) == [alone]
    assert len(list(tmp_path.glob("data/entrain/notes/*.analysis.json"))) == 1
    assert with_folder.with_suffix(".analysis.json").exists()
