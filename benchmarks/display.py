# SPDX-License-Identifier: GPL-3.0-or-later
"""A virtual display and an empty home folder, for the benchmarks of the window."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator

from harness import Bench, BenchmarkError


@contextlib.contextmanager
def display(bench: Bench) -> Iterator[dict[str, str]]:
    """Gives the environment for a program that is to show there."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1440x24", "-nolisten", "tcp",
               "-noreset"]
    with (subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                           text=True) as server,
          tempfile.TemporaryDirectory(dir=bench.scratch) as home):
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise BenchmarkError("Xvfb did not start")
            yield {"DISPLAY": f":{number}", "GDK_BACKEND": "x11", "QT_QPA_PLATFORM": "xcb",
                   "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
                   "GSETTINGS_BACKEND": "memory", "HOME": home,
                   "GSETTINGS_SCHEMA_DIR": str(bench.build / "data" / "schemas"),
                   "ENTRAIN_PLUGIN_PATH": str(bench.build / "plugins"),
                   **{f"XDG_{name}": home
                      for name in ("CONFIG_HOME", "DATA_HOME", "CACHE_HOME", "RUNTIME_DIR")}}
        finally:
            server.terminate()
