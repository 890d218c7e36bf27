# SPDX-License-Identifier: GPL-3.0-or-later
"""Files beyond the stated limits are refused by name, and not by running out of memory."""

import io
import resource
import subprocess

import h5py
import pytest

import xdf
from workbooks import archive, xlsx_members

MEMORY_CAP = 600 << 20


def hollow_hdf5():
    buffer = io.BytesIO()
    with h5py.File(buffer, "w") as file:
        file.create_group("A").attrs["sampling rate"] = 1000
        file.create_dataset("A/raw/channel_1", (400_000_000, 1), "u2", chunks=(1000, 1))
    return buffer.getvalue()


def workbook(sheet):
    return archive(xlsx_members({"Data": [["t", "x"]]}) | {"xl/worksheets/s0.xml": sheet})


FILES = {
    "more than 4096 cells": lambda: "1," * 100_000,
    "longer than 1 MB": lambda: "1" * 5_000_000,
    "more than 4096 channels": lambda: xdf.START + xdf.header(1, 100, width=2_000_000_000),
    "more than 256 streams": lambda: xdf.START + b"".join(xdf.header(i, 1) for i in range(1, 300)),
    "more samples than it can hold": hollow_hdf5,
    "header is damaged": lambda: '# OpenSignals Text File Format\n# {"a":' + "[" * 500_000 + "}\n",
    "nested": lambda: workbook("<a>" * 100_000),
    "200 times": lambda: workbook("<a>" + "<b/>" * 3_000_000),
}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))


@pytest.mark.parametrize("cause", FILES)
def test_refusal_under_a_memory_cap(importer, cli, cause):
    sanitized = b"__asan_init" in cli.path.read_bytes()  # which reserves terabytes
    done = subprocess.run([cli.path, "info", importer.write(FILES[cause]())], text=True,
                          capture_output=True, preexec_fn=None if sanitized else cap_memory)
    assert done.returncode == 1 and cause in done.stderr, done.stderr
