# SPDX-License-Identifier: GPL-3.0-or-later
"""Mock devices on pseudo-terminals."""

import contextlib
import json
import os
import pty
import select
import tty

from rig import Mock, Session


class WiredMock(Mock):
    """A device on a serial cable, whose port appears at `path`."""

    n_ports = 0
    path = None

    def spec(self, name):
        return f"{self.module}:name={name},path={self.path},{self.settings}".rstrip(",")

    def plug(self):
        self.near, self.far = pty.openpty()
        tty.setraw(self.far)
        os.symlink(os.ttyname(self.far), self.path)

    def unplug(self):
        os.unlink(self.path)
        os.close(self.near)
        os.close(self.far)

    def send(self, data):
        os.write(self.near, bytes(data))

    def receive(self, timeout=None):
        """One byte, or None at the time-out. All that was sent is read before the mock ends."""
        while not select.select([self.near], [], [], 0.05 if timeout is None else timeout)[0]:
            if self.done.is_set():
                raise OSError("the test is over")
            if timeout is not None:
                return None
        return os.read(self.near, 1)[0]

    def __enter__(self):
        self.plug()
        return super().__enter__()

    def __exit__(self, *failure):
        super().__exit__(*failure)
        self.unplug()


def record_wired(cli, folder, duration, mocks, sends=(), simulated=None):
    """Records the mocks, and simulated devices given as {name: (module, settings)}."""
    setup = folder / "setup.json"
    setup.write_text(json.dumps({"format": "entrain-setup", "devices": [
        {"module": module, "name": name, "simulated": True, "settings": settings}
        for name, (module, settings) in (simulated or {}).items()]}))
    words = [word for send in sends for word in ("--send", send)]
    with contextlib.ExitStack() as stack:
        for name, mock in mocks.items():
            mock.path = folder / name
            words += ["--device", stack.enter_context(mock).spec(name)]
        done = cli.run("record", "-o", folder / "run.h5", "--duration", duration, "--setup", setup,
                       *words)
    return Session(folder / "run.h5", done.stderr)
