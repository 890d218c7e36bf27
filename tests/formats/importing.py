# SPDX-License-Identifier: GPL-3.0-or-later
"""Imports files with entrain-cli and reads the result back with h5py."""

from types import SimpleNamespace

import h5py


def text(value):
    return value.decode() if isinstance(value, bytes) else value


def stated_start(file):
    """The start as the imported file gave it. A session always adds an offset."""
    start = text(file.attrs["start_time"])
    assert start[-6] in "+-"
    return start if file.attrs["start_zone_known"] else start[:-6]


class Importer:
    def __init__(self, cli, folder):
        self.cli = cli
        self.folder = folder

    def write(self, content, name="trial.csv"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def streams(self, *args):
        session = self.folder / "imported.h5"
        done = self.cli.run("import", *args, "-o", session)
        with h5py.File(session) as file:
            streams = {name: SimpleNamespace(
                times=group["time"][:], values=group["data"][:], gaps=group["gaps"][:],
                names=list(map(text, group.attrs["channel_names"])),
                units=list(map(text, group.attrs["channel_units"])),
                kinds=list(map(text, group.attrs["channel_kinds"])),
                rate=group.attrs["nominal_rate"], start=stated_start(file),
                messages=done.stderr) for name, group in file["streams"].items()}
        session.unlink()
        return streams

    def file(self, path, *options):
        (stream,) = self.streams(path, *options).values()
        return stream

    def read(self, content, *options):
        return self.file(self.write(content), *options)

    def refusal(self, content, *options, status=1):
        return self.cli.run("info", self.write(content), *options, status=status).stderr
