# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole recordings in the real program, worked by real key presses and checked from outside."""

import contextlib
import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from test_window import RECORD_BUTTON, bare_environment, virtual_display, wait_until

FLOW = {"module": "flow", "simulated": True, "settings": {"warm-up": 0}}
TRIGNO = {"module": "trigno", "simulated": True, "settings": {"acc": "1", "emg": "9"}}
LOGOUT, SUSPEND, IDLE = 1, 4, 8


class Operator:
    def __init__(self, home, env, process):
        self.sessions = home / "Entrain"
        self.env = env
        self.process = process

    def do(self, *commands):
        """Returns the span of time within which xdotool did it."""
        before = time.monotonic()
        subprocess.run(["xdotool", *commands], env=self.env, check=True, timeout=120,
                       stdout=subprocess.DEVNULL)
        return before, time.monotonic()

    def record(self):
        """Clicks Record, which leaves the focus on Stop."""
        self.do("mousemove", *RECORD_BUTTON, "click", "1")
        wait_until(lambda: list(self.sessions.glob("*.journal")))

    def wait_for_journal(self, text):
        wait_until(lambda: text in next(self.sessions.glob("*.journal")).read_bytes())

    def stop(self):
        self.do("key", "ctrl+r")
        wait_until(lambda: not list(self.sessions.glob("*.journal")))
        (path,) = self.sessions.iterdir()
        return path


@contextlib.contextmanager
def entrain(build_dir, home, devices, **variables):
    setup = home / "rig.json"
    setup.write_text(json.dumps({"format": "entrain-setup", "devices": devices}))
    (home / ".asoundrc").write_text(
        f'pcm.!default {{ type file slave.pcm {{ type null }} file "{home}/tone.raw" }}')
    with virtual_display() as display:
        env = bare_environment(home, DISPLAY=display, **variables)
        with subprocess.Popen([build_dir / "entrain", "--setup", setup], env=env,
                              stderr=subprocess.PIPE, text=True) as process:
            try:
                operator = Operator(home, env, process)
                operator.do("search", "--sync", "--onlyvisible", "--name", "^Entrain$",
                            "sleep", "1")
                yield operator
            finally:
                process.terminate()
                messages = process.communicate(timeout=120)[1]
    assert "WARNING" not in messages and "CRITICAL" not in messages, messages


def marks(session, name):
    return list(session[name]["label"].asstr()[:]), session[name]["span"][:]


def test_trials_and_markers_by_keyboard(build_dir, tmp_path):
    with entrain(build_dir, tmp_path, [TRIGNO, FLOW]) as operator:
        operator.record()
        presses = []
        for key in ("space", "m", "space", "M", "space"):
            presses.append(operator.do("key", key))
            time.sleep(0.3)
        # A key that is held repeats, and counts once.
        presses.append(operator.do("keydown", "m"))
        operator.do("sleep", "1", "keyup", "m")
        path = operator.stop()

    with h5py.File(path) as session:
        trial_labels, trials = marks(session, "trials")
        marker_labels, markers = marks(session, "markers")
        last_sample = session["streams/trigno.emg/time"][-1]
        assert len(session["streams/flow.flow/time"]) > 200
    assert trial_labels == ["Trial 1", "Trial 2"]
    assert marker_labels == ["Marker 1", "Marker 2", "Marker 3"]
    assert abs(trials[1, 1] - last_sample) < 0.5, "Stop ends the open trial"

    # One origin must put every mark inside the call of xdotool that made it.
    times = [trials[0, 0], markers[0, 0], trials[0, 1], markers[1, 0], trials[1, 0], markers[2, 0]]
    earliest, latest = np.transpose(presses) - times
    assert earliest.max() < latest.min() + 0.005


def test_an_open_trial_survives_a_crash(build_dir, cli, tmp_path):
    with entrain(build_dir, tmp_path, [FLOW]) as operator:
        operator.record()
        operator.do("key", "--delay", "200", "space", "space", "space")
        operator.wait_for_journal(b"Trial 2")
        time.sleep(1.2)
        operator.process.kill()

    (journal,) = operator.sessions.iterdir()
    assert "“Trial 2” is unknown" in cli.run("recover", journal).stderr
    with h5py.File(journal.with_suffix("")) as session:
        labels, trials = marks(session, "trials")
        assert labels == ["Trial 1", "Trial 2"]
        assert np.all(np.diff(trials.ravel()) > 0)
        assert trials[1, 1] == pytest.approx(session["streams/flow.flow/time"][-1], abs=0.1)


def test_the_warning_is_a_loud_tone(build_dir, tmp_path, free_port):
    tone = tmp_path / "tone.raw"
    absent = {"module": "flow", "settings": {"port": free_port(), "bind": "127.0.0.1"}}
    with entrain(build_dir, tmp_path, [TRIGNO, absent]) as operator:
        assert not tone.exists()
        operator.record()
        wait_until(lambda: tone.exists() and tone.stat().st_size >= 2 * 48000)

    samples = np.fromfile(tone, "<i2")[:48000] / 32768
    assert 800 < np.abs(np.fft.rfft(samples)).argmax() < 1400
    assert 0.3 < samples.std() < 0.6


@contextlib.contextmanager
def started(*command, **options):
    """Gives its first line of output, and the rest of it."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process.stdout.readline().strip(), process.stdout
        finally:
            process.terminate()


def test_suspend_idle_and_logout_are_inhibited(build_dir, tmp_path):
    pytest.importorskip("gi")
    if not shutil.which("dbus-daemon"):
        pytest.skip("dbus-daemon is not installed")
    # It names no services, so the bus starts none.
    config = tmp_path / "bus.conf"
    config.write_text(f"""<busconfig><listen>unix:tmpdir={tmp_path}</listen>
        <policy context="default"><allow own="*"/><allow send_destination="*"/>
        <allow receive_sender="*"/></policy></busconfig>""")
    mock = Path(__file__).with_name("mock_session_manager.py")

    with started("dbus-daemon", "--config-file", config, "--print-address") as (address, _), \
            started(sys.executable, mock, address, tmp_path / "Entrain") as (_, calls), \
            entrain(build_dir, tmp_path, [FLOW], DBUS_SESSION_BUS_ADDRESS=address,
                    GTK_A11Y="none", GIO_USE_VFS="local", GSETTINGS_BACKEND="memory") as operator:
        operator.record()
        time.sleep(1)
        path = operator.stop()
        inhibit, uninhibit = json.loads(calls.readline()), json.loads(calls.readline())

    assert inhibit["method"] == "Inhibit" and inhibit["arguments"][3] == LOGOUT | SUSPEND | IDLE
    assert "recording" in inhibit["arguments"][2]
    assert uninhibit == {"method": "Uninhibit", "arguments": [7], "files": [path.name]}
