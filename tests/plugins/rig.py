# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs mock devices on loopback, records them with entrain-cli, and reads the session."""

import contextlib
import random
import socket
import subprocess
import threading
import time
from collections import namedtuple

import h5py

HOST = "127.0.0.1"
RESERVED = []
Stream = namedtuple("Stream", "data time gaps names attrs")


def listen(port):
    return socket.create_server((HOST, port))


def reserve(port):
    """Keeps other tests off the port. A server that reuses addresses can still listen on it."""
    holder = socket.socket()
    RESERVED.append(holder)
    holder.bind((HOST, port))
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)


def free_ports(count=1):
    """The first of `count` consecutive free ports, below those that Entrain picks for itself."""
    while True:
        first = random.SystemRandom().randrange(2000, 9990)
        with contextlib.suppress(OSError):
            for port in range(first, first + count):
                reserve(port)
            return first


def sleep_until(moment):
    time.sleep(max(0, moment - time.monotonic()))


def send_in_pieces(link, data, dice):
    cut = dice.randrange(len(data) + 1)
    link.sendall(data[:cut])
    link.sendall(data[cut:])


class Mock:
    """A device in a thread of its own. `play` ends when its sockets fail."""

    module = None
    n_ports = 1

    def __init__(self, settings="", **behaviour):
        assert all(hasattr(self, key) for key in behaviour)
        vars(self).update(behaviour)
        self.settings = settings
        self.port = free_ports(self.n_ports)
        self.dice = random.Random(1)
        self.done = threading.Event()
        self.sockets = []
        self.threads = []

    def spec(self, name):
        return f"{self.module}:name={name},port={self.port},{self.settings}".rstrip(",")

    def keep(self, link):
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.sockets.append(link)
        return link

    def call(self):
        while not self.done.wait(0.02):
            with contextlib.suppress(ConnectionRefusedError):
                return self.keep(socket.create_connection((HOST, self.port)))
        raise OSError("nobody answered")

    def spawn(self, work, *args):
        def run():
            with contextlib.suppress(OSError):
                work(*args)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        self.threads.append(thread)

    def __enter__(self):
        self.spawn(self.play)
        return self

    def __exit__(self, *failure):
        self.done.set()
        for link in self.sockets:
            with contextlib.suppress(OSError):
                link.shutdown(socket.SHUT_RDWR)
        for thread in self.threads:
            thread.join(10)
        for link in self.sockets:
            link.close()


class Session:
    def __init__(self, path, messages):
        self.messages = messages
        with h5py.File(path) as file:
            self.streams = {
                name: Stream(group["data"][:], group["time"][:], group["gaps"][:],
                             list(group.attrs["channel_names"]), dict(group.attrs))
                for name, group in file["streams"].items()}
            self.devices = {name: dict(group.attrs) for name, group in file["devices"].items()}

    def __getitem__(self, name):
        return self.streams[name]

    def said(self, device):
        return "\n".join(line for line in self.messages.splitlines() if f"{device}: " in line)


def record(cli, folder, duration, specs):
    path = folder / "run.h5"
    devices = [word for spec in specs for word in ("--device", spec)]
    return Session(path, cli.run("record", "-o", path, "--duration", duration, *devices).stderr)


def record_mocks(cli, folder, duration, mocks):
    with contextlib.ExitStack() as stack:
        for mock in mocks.values():
            stack.enter_context(mock)
        return record(cli, folder, duration, [mock.spec(name) for name, mock in mocks.items()])


def complaint(cli, folder, mock, words):
    """Records until entrain-cli has said `words` or has given up, and returns all that it said."""
    with mock:
        command = [cli.path, "record", "-o", folder / "run.h5", "--device", mock.spec("odd")]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as program:
            watchdog = threading.Timer(60, program.kill)
            watchdog.start()
            said = ""
            while words not in said and (line := program.stderr.readline()):
                said += line
            program.terminate()
            said += program.stderr.read()
            watchdog.cancel()
    assert program.returncode == 1 and "Sanitizer" not in said, said
    assert words in said
    return said
