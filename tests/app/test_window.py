# SPDX-License-Identifier: GPL-3.0-or-later
"""The entrain program from outside: its command line, its renderers and signals."""

import contextlib
import os
import shutil
import signal
import subprocess
import time

import h5py
import pytest

RECORD_BUTTON = ("60", "28")


@contextlib.contextmanager
def virtual_display(*options):
    for tool in ("Xvfb", "xdotool"):
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp",
               "-noreset", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


def wait_until(condition):
    limit = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < limit
        time.sleep(0.1)


def bare_environment(home, **more):
    """No session bus, and no variable of Entrain's."""
    kept = {name: value for name, value in os.environ.items()
            if name in ("PATH", "G_SLICE", "UBSAN_OPTIONS")}
    # Leaks are the C tests' concern; here the graphics drivers' own would drown them.
    return {**kept, "HOME": str(home), "LC_ALL": "C.UTF-8", "ASAN_OPTIONS": "detect_leaks=0",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:", **more}


@pytest.mark.parametrize("ending, variables, server_options", [
    (signal.SIGTERM, {}, ()),
    (signal.SIGINT, {"ENTRAIN_RENDERER": "gl"}, ()),
    (signal.SIGHUP, {"ENTRAIN_RENDERER": "gl", "GDK_DEBUG": "gl-disable"}, ("-extension", "GLX")),
], ids=["default", "opengl", "opengl-missing"])
def test_a_signal_saves_the_recording(build_dir, tmp_path, ending, variables, server_options):
    sessions = tmp_path / "Entrain"

    def journal_size():
        return sum(file.stat().st_size for file in sessions.glob("*"))

    with virtual_display(*server_options) as display:
        env = bare_environment(tmp_path, DISPLAY=display, **variables)
        with subprocess.Popen([build_dir / "entrain", "--demo"], env=env, stderr=subprocess.PIPE,
                              text=True) as window:
            try:
                subprocess.run(["xdotool", "search", "--sync", "--onlyvisible", "--name",
                                "^Entrain$", "sleep", "1", "mousemove", *RECORD_BUTTON, "click",
                                "1"], env=env, check=True, timeout=120)
                wait_until(lambda: journal_size() > 100_000)
                window.send_signal(ending)
                messages = window.communicate(timeout=120)[1]
            finally:
                window.kill()

    assert window.returncode == 0, messages
    assert "WARNING" not in messages and "CRITICAL" not in messages, messages
    (path,) = sessions.iterdir()
    with h5py.File(path) as session:
        assert len(session["streams/trigno.emg/data"]) > 2000


@pytest.mark.parametrize("arguments, status", [
    (["--version"], 0),
    (["--help"], 0),
    (["--unheard-of"], 2),
    (["--demo", "--setup", "rig.json"], 2),
])
def test_the_command_line_needs_no_display(build_dir, tmp_path, arguments, status):
    done = subprocess.run([build_dir / "entrain", *arguments], env=bare_environment(tmp_path),
                          capture_output=True, text=True, timeout=120)
    assert done.returncode == status, done.stderr
    assert done.stderr if status else "ntrain" in done.stdout


def test_the_size_is_remembered_without_a_session_bus(build_dir, tmp_path):
    settings = tmp_path / ".config/glib-2.0/settings/keyfile"
    settings.parent.mkdir(parents=True)
    settings.write_text("[org/entrain/Entrain]\nwindow-width=1150\nwindow-height=640\n")

    with virtual_display() as display:
        env = bare_environment(tmp_path, DISPLAY=display)
        with subprocess.Popen([build_dir / "entrain"], env=env) as window:
            try:
                geometry = subprocess.check_output(
                    ["xdotool", "search", "--sync", "--onlyvisible", "--name", "^Entrain$",
                     "getwindowgeometry"], env=env, timeout=120, text=True)
                window.terminate()
                assert window.wait(timeout=120) == 0
            finally:
                window.kill()

    assert "1150x640" in geometry
    assert "window-maximized=false" in settings.read_text()
