# SPDX-License-Identifier: GPL-3.0-or-later
"""Timing over real sockets. With pattern=clock each sample tells when it was taken."""

import time

import h5py
import numpy as np

from processes import read_until

# value = low + slope * (monotonic time mod period), from docs/simulators.md
PATTERNS = {
    "trigno.emg": (-5, 1, 10),
    "trigno.acc": (-5, 1, 10),
    "flow.flow": (-190, 2000, 0.19),
    "pressure.pressure": (-25, 250, 1),
}


def wrap(seconds, period):
    return (seconds + period / 2) % period - period / 2


def phases(session, name):
    low, slope, _ = PATTERNS[name]
    return (session["streams"][name]["data"][:, 0].astype(float) - low) / slope


def errors(session, name, origin):
    times = session["streams"][name]["time"][:]
    return wrap(origin + times - phases(session, name), PATTERNS[name][2])


def find_origin(session, roughly):
    """The monotonic time of the session's zero, by the EMG stream."""
    return roughly - np.median(errors(session, "trigno.emg", roughly))


def test_streams_agree_through_drift_jitter_and_a_stall(cli, spawn, free_port, tmp_path):
    trigno, flow, pressure = free_port(), free_port(), free_port()
    faults = "pattern=clock,jitter=10,stall=2"
    simulator = spawn("simulate",
                      f"trigno:port={trigno},{faults},drift=300,stall-at=9",
                      f"flow:port={flow},{faults},drift=-300,stall-at=14",
                      f"pressure:port={pressure},pattern=clock")
    read_until(simulator, "Simulating")
    started = time.monotonic()
    cli.run("record", "-o", tmp_path / "run.h5", "--duration", 25,
            "--device", f"trigno:port={trigno},acc=1,emg=9",
            "--device", f"flow:port={flow}", "--device", f"pressure:port={pressure}")

    with h5py.File(tmp_path / "run.h5") as session:
        origin = find_origin(session, started + 2)
        clocked = {"trigno.emg": 2000 * 1.0003, "trigno.acc": 2 / 0.0135 * 1.0003,
                   "flow.flow": 100 * 0.9997}
        all_errors = np.concatenate([errors(session, name, origin) for name in clocked])
        polled = errors(session, "pressure.pressure", origin)
        print(f"clocked streams agree within {1e3 * np.ptp(all_errors):.3f} ms; "
              f"polled: median error {1e3 * np.median(np.abs(polled)):.3f} ms")
        assert np.ptp(all_errors) < 0.002
        assert np.median(np.abs(polled)) < 0.002

        for name, rate in clocked.items():
            stream = session["streams"][name]
            steps = wrap(np.diff(phases(session, name)), PATTERNS[name][2])
            assert np.all(np.abs(steps * rate - 1) < 0.1), "a sample is missing or repeated"
            assert len(stream["time"]) >= 24.9 * rate
            assert stream["gaps"].shape == (0, 2)
            assert abs(stream.attrs["fitted_rate"] / rate - 1) < 50e-6
            assert stream.attrs["longest_delay_s"] > 1.9
        assert session.attrs["simulated"]


def test_samples_after_a_reconnection_keep_their_times(cli, spawn, free_port, tmp_path):
    trigno, flow = free_port(), free_port()
    simulator = spawn("simulate", f"trigno:port={trigno},pattern=clock",
                      f"flow:port={flow},pattern=clock,warm-up=0.2,disconnect-at=3")
    read_until(simulator, "Simulating")
    started = time.monotonic()
    cli.run("record", "-o", tmp_path / "run.h5", "--duration", 8,
            "--device", f"trigno:port={trigno},emg=9", f"flow:port={flow},warm-up=0.2")

    with h5py.File(tmp_path / "run.h5") as session:
        origin = find_origin(session, started + 2)
        times = session["streams/flow.flow/time"][:]
        (start, end), = session["streams/flow.flow/gaps"][:]
        assert times[0] < start < end < times[-1]
        assert not np.any((times >= start) & (times < end))
        assert np.abs(errors(session, "flow.flow", origin)).max() < 0.002
        assert session["streams/trigno.emg/gaps"].shape == (0, 2)
        assert "flow: Connected again." in session["log/label"].asstr()[:]
