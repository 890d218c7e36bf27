# SPDX-License-Identifier: GPL-3.0-or-later
"""Many full Trigno rigs on loopback from one thread. It shares nothing with the plugin."""

import contextlib
import heapq
import re
import selectors
import socket
import time
from collections.abc import Sequence

import numpy as np
import numpy.typing as npt

from full_rig import FRAME_S, ROWS_PER_FRAME
from harness import BenchmarkError

# What the first channel of a stream rises by in each row, in mV or g.
COUNT_STEP = 1e-4
START_TIMEOUT_S = 20
EMG_PORT, ACC_PORT = 3, 4
BANNER = b"Delsys Trigno System Digital Protocol Version 3.6.0\r\n\r\n"
ANSWERS = {
    "START": "OK", "STOP": "OK", "QUIT": "BYE", "FRAME INTERVAL?": FRAME_S, "ENDIANNESS?": "LITTLE",
    "BACKWARDS COMPATIBILITY?": "YES", "UPSAMPLING?": "UPSAMPLING ON", "PAIRED?": "YES",
    "TYPE?": "O", "MODE?": 3, "EMGCHANNELCOUNT?": 1, "AUXCHANNELCOUNT?": 3, "CHANNEL 2 UNITS?": "g",
}

Frames = dict[int, npt.NDArray[np.float32]]  # for each port: frames × values


def make_frames(n_frames: int) -> Frames:
    """Noise on the Avanti ports, where a sensor has nine auxiliary columns and fills three."""
    random = np.random.default_rng(1)
    emg_mv = random.normal(0, 0.2, (n_frames * ROWS_PER_FRAME["emg"], 16, 1))
    acc_g = random.normal(0, 0.5, (n_frames * ROWS_PER_FRAME["acc"], 16, 9))
    acc_g[:, :, 3:] = 0
    for rows in (emg_mv, acc_g):
        rows[:, 0, 0] = (np.arange(len(rows)) + 1) * COUNT_STEP
    return {EMG_PORT: (emg_mv / 1000).astype("<f4").reshape(n_frames, -1),
            ACC_PORT: acc_g.astype("<f4").reshape(n_frames, -1)}


def answer(command: str) -> object:
    if about_sensor := re.fullmatch(r"SENSOR (\d+) (.*)", command):
        sensor, command = about_sensor.groups()
        if command == "STARTINDEX?":
            return sensor
    return ANSWERS.get(command, "INVALID COMMAND")


class Rig:
    """One server, for one connection."""

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self.stack = stack
        self.listeners = self.listen()
        self.port: int = self.listeners[0].getsockname()[1]
        self.links: dict[int, socket.socket] = {}
        self.unread = b""

    def listen(self) -> list[socket.socket]:
        """On five ports in a row."""
        while True:
            with contextlib.ExitStack() as attempt:
                first = attempt.enter_context(socket.create_server(("127.0.0.1", 0)))
                with contextlib.suppress(OSError, OverflowError):
                    others = [attempt.enter_context(socket.create_server(("127.0.0.1", port)))
                              for port in (first.getsockname()[1] + n for n in range(1, 5))]
                    self.stack.enter_context(attempt.pop_all())
                    return [first, *others]

    def accept(self, offset: int) -> socket.socket:
        self.listeners[offset].settimeout(START_TIMEOUT_S)
        link = self.links[offset] = self.stack.enter_context(self.listeners[offset].accept()[0])
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.setblocking(False)
        return link

    def converse(self) -> bool:
        """Answers what has come, and tells whether that was START."""
        if not (received := self.links[0].recv(4096)):
            raise BenchmarkError("The recorder hung up")
        *commands, self.unread = (self.unread + received).split(b"\r\n\r\n")
        for command in commands:
            self.links[0].sendall(f"{answer(command.decode())}\r\n\r\n".encode())
        return b"START" in commands

    def send(self, frames: Frames, number: int) -> None:
        for offset, values in frames.items():
            with contextlib.suppress(BlockingIOError):
                if self.links[offset].send(values[number].data) == values[number].nbytes:
                    continue
            raise BenchmarkError("The recorder fell so far behind that a frame did not fit")


def serve(rigs: Sequence[Rig], n_frames: int) -> None:
    """Sends each rig's frames on time from its START, and never waits for the recorder."""
    frames = make_frames(n_frames)
    queue: list[tuple[float, int, int]] = []  # of the time due, the rig and the frame
    n_started = 0
    give_up = time.monotonic() + START_TIMEOUT_S

    with selectors.DefaultSelector() as selector:
        for index, rig in enumerate(rigs):
            selector.register(rig.listeners[0], selectors.EVENT_READ, index)

        while queue or n_started < len(rigs):
            if n_started < len(rigs) and time.monotonic() > give_up:
                raise BenchmarkError(f"Only {n_started} of {len(rigs)} rigs were started")

            for key, _ in selector.select(queue[0][0] - time.monotonic() if queue else 1):
                rig = rigs[key.data]
                if not rig.links:
                    selector.unregister(key.fileobj)
                    selector.register(rig.accept(0), selectors.EVENT_READ, key.data)
                    rig.links[0].sendall(BANNER)
                elif rig.converse():
                    for offset in frames:
                        rig.accept(offset)
                    heapq.heappush(queue, (time.monotonic() + FRAME_S, key.data, 0))
                    n_started += 1

            while queue and queue[0][0] <= time.monotonic():
                due, index, number = heapq.heappop(queue)
                rigs[index].send(frames, number)
                if number + 1 < n_frames:
                    heapq.heappush(queue, (due + FRAME_S, index, number + 1))
