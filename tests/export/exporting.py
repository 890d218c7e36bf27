# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes sessions with h5py, and reads back what entrain-cli makes of a file."""

import json
from types import SimpleNamespace

import h5py
import numpy as np


def stream(times, *channels, rate=None, gaps=()):
    """Each channel is (name, unit, kind, values)."""
    names, units, kinds, values = zip(*channels)
    return SimpleNamespace(times=np.asarray(times, float), values=np.column_stack(values),
                           names=list(names), units=list(units), kinds=list(kinds), rate=rate,
                           gaps=np.reshape(gaps, (-1, 2)).astype(float))


def write_session(path, streams, markers=(), start=None, subject=None):
    text = h5py.string_dtype()
    with h5py.File(path, "w") as file:
        file.attrs.update(format="entrain-session", session_id="made-up")
        if start:
            file.attrs["start_time"] = start
        file.create_group("subject").attrs.update(subject or {})
        for name, made in streams.items():
            group = file.create_group(f"streams/{name}")
            group["time"], group["data"], group["gaps"] = made.times, made.values, made.gaps
            for key in ("names", "units", "kinds"):
                group.attrs.create(f"channel_{key}", getattr(made, key), dtype=text)
            if made.rate:
                group.attrs["nominal_rate"] = made.rate
        if markers:
            file["markers/span"] = np.array([(time, time) for time, _ in markers], float)
            file.create_dataset("markers/label", data=[label for _, label in markers], dtype=text)
    return path


def write_notes(session, **notes):
    session.with_suffix(".analysis.json").write_text(
        json.dumps({"format": "entrain-analysis", **notes}))


def read_session(path):
    def texts(values):
        return [value.decode() if isinstance(value, bytes) else value for value in values]

    with h5py.File(path) as file:
        streams = {name: SimpleNamespace(
            times=group["time"][:], values=group["data"][:], gaps=group["gaps"][:],
            rate=group.attrs["nominal_rate"],
            **{key: texts(group.attrs[f"channel_{key}"]) for key in ("names", "units", "kinds")})
            for name, group in file.get("streams", {}).items()}
        return SimpleNamespace(
            streams=streams, spans=file["markers/span"][:], labels=texts(file["markers/label"]),
            subject=dict(file["subject"].attrs),
            start=file.attrs["start_time_known"] and texts([file.attrs["start_time"]])[0])


def reopen(cli, folder, *paths):
    session = folder / "reopened.h5"
    messages = cli.run("import", *paths, "-o", session).stderr
    found = read_session(session)
    found.messages = messages
    session.unlink()
    return found


def rig(rng):
    """Three rates, a gap in the fastest and in the slowest, and devices that start apart."""
    fast = np.delete(np.arange(4000) / 1000, np.s_[1000:1200])
    middle = 0.25 + np.arange(500) / 148.148
    slow = np.delete(np.arange(200) / 50, np.s_[100:125])
    return {
        "a.acc": stream(middle, *[(f"left_{axis}", "m/s²", "acceleration", rng.normal(size=500))
                                  for axis in "xyz"], rate=148.148),
        "a.emg": stream(fast, ("=1+1", "mV", "emg", rng.normal(size=len(fast))), rate=1000,
                        gaps=[1, 1.2]),
        "b.flow": stream(slow, ("A1", "L/min", "flow", 30 * np.sin(slow)), rate=50, gaps=[2, 2.5]),
    }
