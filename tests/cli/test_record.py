# SPDX-License-Identifier: GPL-3.0-or-later
"""Recording, and what can go wrong with it."""

import json
import signal
import socket
import time

import h5py
import numpy as np
import pytest

from processes import finish, read_until


@pytest.fixture
def trigno(spawn, free_port):
    port = free_port()
    read_until(spawn("simulate", f"trigno:port={port},pattern=clock"), "Simulating")
    return f"trigno:port={port},emg=9"


def emg_of(path):
    """The times of the EMG, having checked that no sample is wrong or missing among them."""
    with h5py.File(path) as session:
        steps = np.diff(session["streams/trigno.emg/data"][:, 0].astype(float)) % 10
        assert np.allclose(steps, 0.0005, atol=1e-5)
        return session["streams/trigno.emg/time"][:]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_cleanly(spawn, trigno, tmp_path, ending):
    recorder = spawn("record", "-o", tmp_path / "run.h5", "--device", trigno)
    read_until(recorder, "trigno: live")
    time.sleep(0.5)
    recorder.send_signal(ending)
    finish(recorder)
    assert len(emg_of(tmp_path / "run.h5")) > 500
    assert [path.name for path in tmp_path.iterdir()] == ["run.h5"]


def test_a_killed_recording_is_recovered(cli, spawn, trigno, tmp_path):
    path, journal = tmp_path / "run.h5", tmp_path / "run.h5.journal"
    recorder = spawn("record", "-o", path, "--device", trigno)
    read_until(recorder, "trigno: live")
    assert "still being recorded" in cli.run("recover", path, status=1).stderr
    time.sleep(2)
    recorder.kill()
    recorder.wait()

    kept = journal.read_bytes()
    assert "recover" in cli.run("record", "-o", path, "--demo", status=1).stderr
    assert "recover" in cli.run("info", path, status=1).stderr
    assert journal.read_bytes() == kept

    cli.run("recover", path)
    assert len(emg_of(path)) > 2000
    assert cli.json("info", path)["recovered"] and not journal.exists()
    assert "nothing to recover" in cli.run("recover", path, status=1).stderr

    # As after a crash between naming the session and deleting its journal.
    built = path.read_bytes()
    journal.write_bytes(kept)
    cli.run("recover", path)
    assert path.read_bytes() == built and not journal.exists()


def test_a_file_that_appears_meanwhile_is_not_overwritten(cli, spawn, trigno, tmp_path):
    path = tmp_path / "run.h5"
    recorder = spawn("record", "-o", path, "--device", trigno)
    read_until(recorder, "trigno: live")
    path.write_text("precious")
    recorder.terminate()
    assert "safe in the journal" in finish(recorder, status=1)

    assert "already exists" in cli.run("recover", path, status=1).stderr
    cli.run("recover", path, "-o", tmp_path / "other.h5")
    assert path.read_text() == "precious"
    assert len(emg_of(tmp_path / "other.h5")) > 0


def test_an_existing_output_is_left_alone(cli, tmp_path):
    path = tmp_path / "run.h5"
    path.write_text("precious")
    (tmp_path / "a.csv").write_text("time_s,x\n0,1\n1,2\n")
    for command in (["record", "--demo", "--duration", 1], ["import", tmp_path / "a.csv"]):
        assert "already exists" in cli.run(*command, "-o", path, status=1).stderr
    assert path.read_text() == "precious"
    assert "no folder" in cli.run("record", "--demo", "-o", tmp_path / "x/y.h5", status=1).stderr


def test_a_refused_connection(cli, free_port, tmp_path):
    port = free_port()
    done = cli.run("record", "-o", tmp_path / "run.h5", "--wait", 1,
                   "--device", f"trigno:port={port}", status=1)
    assert f"refused by 127.0.0.1:{port}" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_port_in_use(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = cli.run("record", "-o", tmp_path / "run.h5", "--device", f"flow:port={port}",
                       status=1)
    assert str(port) in done.stderr and "in use" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_silent_device_does_not_cost_the_others(cli, trigno, free_port, tmp_path):
    done = cli.run("record", "-o", tmp_path / "run.h5", "--wait", 4, "--duration", 1,
                   "--device", trigno, "--device", f"flow:port={free_port()}", status=1)
    assert "flow: No samples yet" in done.stderr and "flow delivered nothing" in done.stderr
    assert len(emg_of(tmp_path / "run.h5")) > 2000
    assert cli.json("info", tmp_path / "run.h5")["warnings"] == ["The device flow sent no samples."]


def test_a_link_that_drops_twice(spawn, free_port, tmp_path):
    port = free_port()
    recorder = spawn("record", "-o", tmp_path / "run.h5",
                     "--device", f"flow:port={port},warm-up=0,rate=100")
    read_until(recorder, "Waiting for the mask")
    for first in (0, 50, 100):
        with socket.create_connection(("127.0.0.1", port)) as mask:
            while b"2" not in mask.recv(16):
                pass
            mask.sendall(b"".join(b"%04d\r\n" % (first + i) for i in range(50)))
            mask.shutdown(socket.SHUT_WR)
            read_until(recorder, "closed the connection")
        time.sleep(0.7)
    recorder.terminate()
    finish(recorder)

    with h5py.File(tmp_path / "run.h5") as session:
        stream = session["streams/flow.flow"]
        assert np.array_equal(stream["data"][:, 0], np.arange(150))
        assert np.array_equal(stream["gaps"][:2, 1], stream["time"][[50, 100]])


def write_setup(path, *devices, **more):
    path.write_text(json.dumps({"format": "entrain-setup", "format_version": 1,
                                "devices": devices, **more}), encoding="utf-8-sig")
    return path


def test_a_setup_file(cli, tmp_path):
    mask = {"module": "flow", "simulated": True, "settings": {"warm-up": 0}}
    setup = write_setup(
        tmp_path / "setup.json",
        {**mask, "name": "first", "labels": {"flow": "=1+1"}},
        {**mask, "name": "second", "settings": {"warm-up": 0, "offset": -30}},
        subject={"code": "../ü", "mass_kg": 70.5},
        ambient={"temperature_c": 20, "pressure_hpa": 1008})
    cli.run("record", "-o", tmp_path / "run.h5", "--setup", setup, "--duration", 1)

    info = cli.json("info", tmp_path / "run.h5")
    first, second = info["streams"]
    assert info["subject"] == {"code": "../ü", "mass_kg": 70.5}
    assert (first["name"], first["channels"][0]["label"]) == ("first.flow", "=1+1")
    assert first["attributes"]["calibration_gain"] == pytest.approx(1.0052, abs=1e-4)
    assert second["end_s"] - first["end_s"] == pytest.approx(-30, abs=0.5)


def test_a_setup_with_a_missing_plugin_records_the_rest(cli, tmp_path):
    setup = write_setup(tmp_path / "setup.json", {"module": "ghost"},
                        {"module": "pressure", "simulated": True})
    done = cli.run("record", "-o", tmp_path / "run.h5", "--setup", setup, "--duration", 0.5,
                   status=1)
    assert "no module “ghost”" in done.stderr
    assert cli.json("info", tmp_path / "run.h5")["streams"][0]["samples"] > 0


@pytest.mark.parametrize("text, cause", [
    ('{"format": "entrain-setup",\n"devices": [}', "line 2"),
    ('{"devices": []}', "entrain-setup"),
    ('{"format": "entrain-setup", "devices": [{"module": "flow", "settings": {"port": 0}}]}',
     "device 1: port must be between"),
    ('{"format": "entrain-setup", "devices": [{"module": "flow", "setings": {}}]}', "setings"),
    ("[" * 100000, "nests deeper"),
], ids=["syntax", "format", "setting", "key", "nesting"])
def test_a_wrong_setup_file(cli, tmp_path, text, cause):
    (tmp_path / "setup.json").write_text(text)
    done = cli.run("record", "-o", tmp_path / "run.h5", "--setup", tmp_path / "setup.json",
                   status=1)
    assert "setup.json" in done.stderr and cause in done.stderr
