# SPDX-License-Identifier: GPL-3.0-or-later
"""Kills, full disks and long recordings."""

import collections
import json
import os
import random
import re
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import numpy as np
import pytest

from processes import finish, read_until

KILLS = int(os.environ.get("ENTRAIN_TEST_KILLS", 18))
LONG_MINUTES = float(os.environ.get("ENTRAIN_TEST_MINUTES", 20))
SIXTEEN = "+".join(map(str, range(1, 17)))


@pytest.fixture
def rig(tmp_path):
    """A full Trigno rig whose samples tell the time."""
    device = {"module": "trigno", "simulated": True,
              "settings": {"pattern": "clock", "emg": SIXTEEN, "acc": SIXTEEN}}
    path = tmp_path / "rig.json"
    path.write_text(json.dumps({"format": "entrain-setup", "devices": [device]}))
    return path


def last_sample_phase(path):
    """When the last sample was taken, modulo 10 s, having checked every sample before it."""
    with h5py.File(path) as session:
        for name, period in (("acc", 0.0135 / 2), ("emg", 0.0005)):
            data = session[f"streams/trigno.{name}/data"][:].astype(float)
            assert np.allclose(np.diff(data, axis=0) % 10, period, atol=1e-5, rtol=0)
            assert np.all(np.diff(session[f"streams/trigno.{name}/time"]) > 0)
        return data[-1, 0] + 5


def wait_for_partial_session(process, folder):
    while process.poll() is None and not list(folder.glob("*.part")):
        time.sleep(0.0005)


def kill_and_recover(cli, spawn, rig, number):
    dice = random.Random(number)
    folder = rig.parent / str(number)
    folder.mkdir()
    path = folder / "run.h5"
    process = spawn("record", "-o", path, "--setup", rig)
    read_until(process, "trigno: live")
    time.sleep(dice.uniform(0.8, 2.5))

    # In turn: while recording, while finishing, and while recording and then recovering.
    ended = time.monotonic()
    process.send_signal(signal.SIGINT if number % 3 == 1 else signal.SIGKILL)
    if number % 3 == 2:
        process.wait()
        process = spawn("recover", path)
    if number % 3:
        wait_for_partial_session(process, folder)
        time.sleep(dice.uniform(0, 0.015))
        process.kill()
    process.wait()

    left = "+".join(sorted(file.suffix for file in folder.iterdir()))
    if "journal" in left:
        cli.run("recover", path)
    assert [file.name for file in folder.iterdir()] == ["run.h5"]
    return left, (ended - last_sample_phase(path) + 5) % 10 - 5


def test_kills_at_random_moments(cli, spawn, rig):
    with ThreadPoolExecutor(3) as pool:
        outcomes = list(pool.map(lambda n: kill_and_recover(cli, spawn, rig, n), range(KILLS)))
    worst = max(missing for _, missing in outcomes)
    print(dict(collections.Counter(left for left, _ in outcomes)), f"most missing: {worst:.3f} s")
    assert worst <= 1


def test_interrupted_recordings_are_listed(cli, spawn, rig, tmp_path):
    path = tmp_path / "run.h5"
    process = spawn("record", "-o", path, "--setup", rig)
    read_until(process, "trigno: live")
    time.sleep(0.6)
    assert str(path) not in cli.run("recover", "--list").stdout
    process.kill()
    process.wait()
    assert f"{path}.journal" in cli.run("recover", "--list").stdout.splitlines()

    journal = Path(f"{path}.journal")
    damaged = bytearray(journal.read_bytes())
    damaged[len(damaged) // 2] ^= 0xFF
    journal.write_bytes(damaged)
    assert "damaged" in cli.run("recover", journal).stderr
    assert Path(f"{journal}.damaged").read_bytes() == damaged
    assert str(path) not in cli.run("recover", "--list").stdout


def test_a_journal_with_no_samples_frees_its_name(cli, spawn, free_port, tmp_path):
    process = spawn("record", "-o", tmp_path / "run.h5", "--device", f"flow:port={free_port()}")
    read_until(process, "No samples yet")
    process.kill()
    process.wait()
    assert "no samples" in cli.run("recover", tmp_path / "run.h5", status=1).stderr
    assert not list(tmp_path.iterdir())


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=5m", "tmpfs", folder]).returncode:
        pytest.skip("a tmpfs cannot be mounted")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(folder):
    with open(folder / "filler", "wb", buffering=0) as filler, pytest.raises(OSError):
        while True:
            filler.write(bytes(4096))


def test_a_disk_that_fills_up(spawn, rig, small_disk):
    process = spawn("record", "-o", small_disk / "run.h5", "--setup", rig)
    assert "disk is full" not in read_until(process, "nearly full")
    read_until(process, "The disk is full")
    stopped = time.monotonic()
    finish(process, status=1)
    assert (stopped - last_sample_phase(small_disk / "run.h5") + 5) % 10 - 5 < 1
    assert [file.name for file in small_disk.iterdir()] == ["run.h5"]


def test_a_disk_that_something_else_fills(cli, spawn, rig, small_disk, tmp_path):
    path = small_disk / "run.h5"
    process = spawn("record", "-o", path, "--setup", rig)
    read_until(process, "trigno: live")
    time.sleep(0.6)
    filled = time.monotonic()
    fill(small_disk)
    assert "safe in the journal" in finish(process, status=1)

    assert "free" in cli.run("recover", path, status=1).stderr
    cli.run("recover", path, "-o", tmp_path / "elsewhere.h5")
    assert (filled - last_sample_phase(tmp_path / "elsewhere.h5") + 5) % 10 - 5 < 0.5


def test_a_disk_with_one_megabyte_free(cli, small_disk):
    (small_disk / "filler").write_bytes(bytes(4 << 20))
    assert "full" in cli.run("record", "-o", small_disk / "run.h5", "--demo", status=1).stderr
    assert [file.name for file in small_disk.iterdir()] == ["filler"]


def test_memory_stays_flat(cli, spawn, build_dir, tmp_path, monkeypatch):
    if b"__asan_init" in cli.path.read_bytes():
        pytest.skip("AddressSanitizer holds on to freed memory")
    monkeypatch.setenv("ENTRAIN_PLUGIN_PATH", str(build_dir / "tests" / "cli"))
    path = tmp_path / "long.h5"
    process = spawn("record", "-o", path, "--device", f"hurried-rig:minutes={LONG_MINUTES}")
    read_until(process, "The battery is down to 9 %")
    process.terminate()

    # The peak that wait4() reports includes this process's own memory at the fork.
    peak_kb = 0
    while process.poll() is None:
        status = Path(f"/proc/{process.pid}/status").read_text()
        peak_kb = max([peak_kb, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
        time.sleep(0.01)
    finish(process)
    with h5py.File(path) as session:
        assert session["streams/hurried-rig.emg/data"].shape == (
            27 * int(LONG_MINUTES * 60 / 0.0135), 16)
    print(f"{os.path.getsize(path) / 1e6:.0f} MB recorded in {peak_kb / 1e3:.0f} MB of memory")
    assert 0 < peak_kb < 150e3 < os.path.getsize(path) / 1e3
    path.unlink()
