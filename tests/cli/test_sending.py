# SPDX-License-Identifier: GPL-3.0-or-later
"""Commands, notes and downloads in `record`, against the plugin in logger.c."""

import itertools

import h5py
import pytest

from processes import finish, read_until


@pytest.fixture(autouse=True)
def logger(build_dir, monkeypatch):
    monkeypatch.setenv("ENTRAIN_PLUGIN_PATH", str(build_dir / "tests" / "cli"))


def test_commands_arrive_in_the_order_of_their_times(spawn, tmp_path):
    path = tmp_path / "a.h5"
    process = spawn("record", "-o", path, "--device", "logger", "logger:name=b,chatter=true",
                    "--send", "logger:level=5@0.6", "--send", "logger:zero@0.3",
                    "--send", "logger:level=3", "--send", "logger:level=7@0.6")
    messages = read_until(process, "logger: At 7 V")
    process.terminate()
    messages += finish(process)

    assert messages.startswith("Caution for logger:level=3: Stand clear")
    assert 1 <= messages.count("b: At") <= 20
    with h5py.File(path) as session:
        levels = session["streams/logger.level1/data"][:, 0]
        assert set(session["streams/b.level1/data"][:, 0]) == {1}
    assert [level for level, _ in itertools.groupby(levels)] == [1, 3, 0, 5, 7]


@pytest.mark.parametrize("command, complaint", [
    ("zero", "DEVICE:COMMAND"),
    ("belt:zero", "The devices are: logger"),
    ("logger:jump", "level, zero"),
    ("logger:level", "needs a value"),
    ("logger:zero=1", "takes no value"),
    ("logger:zero@soon", "seconds"),
    ("logger:level=1@-2", "seconds"),
])
def test_a_wrong_command_records_nothing(cli, tmp_path, command, complaint):
    done = cli.run("record", "-o", tmp_path / "a.h5", "--device", "logger", "--send", command,
                   status=2)
    assert complaint in done.stderr and not list(tmp_path.iterdir())


def test_a_command_whose_time_never_came_is_a_failure(cli, tmp_path):
    done = cli.run("record", "-o", tmp_path / "a.h5", "--device", "logger", "--duration", 0.2,
                   "--send", "logger:zero@900", status=1)
    assert "without sending logger:zero@900" in done.stderr and "Saved" in done.stderr


@pytest.mark.parametrize("limits", [[], ["--wait", 1.5, "--duration", 0.1]])
def test_a_download_is_awaited_and_ends_the_recording(cli, tmp_path, limits):
    done = cli.run("record", "-o", tmp_path / "a.h5", "--device", "logger:stored=100", *limits)
    assert "logger: All fetched." in done.stderr and "No samples" not in done.stderr
    assert 1 <= done.stderr.count("% downloaded") <= 10
    with h5py.File(tmp_path / "a.h5") as session:
        assert list(session["streams/logger.level1/data"][:, 0]) == list(range(100))


def test_a_download_that_halts_is_given_up(cli, tmp_path):
    done = cli.run("record", "-o", tmp_path / "a.h5", "--device", "logger:stored=10,jam=true",
                   "--wait", 1.5, "--duration", 0.1, status=1)
    assert "come to a halt" in done.stderr


def test_modules_shows_commands_and_places(cli):
    module, = cli.json("modules", "logger")["modules"]
    settings = {setting["key"]: setting for setting in module["settings"]}
    assert [settings[key]["type"] for key in ("path", "address", "notes")] == [
        "serial-port", "bluetooth-address", "file"]
    assert settings["address"]["known_by"] == ["Logger"] and "choices" not in settings["address"]
    assert module["commands"][1] == {"id": "zero", "label": "Zero", "argument": None,
                                     "caution": None, "urgent": True}
    assert "level=…" in cli.run("modules", "logger").stdout
