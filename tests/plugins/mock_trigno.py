# SPDX-License-Identifier: GPL-3.0-or-later
"""A Trigno server, written from the protocol's description. It shares nothing with the plugin."""

import itertools
import re
import threading
import time

import numpy as np

from rig import Mock, listen, send_in_pieces, sleep_until

FRAME = 0.0135
# Mode: auxiliary channels, their first unit, and the native EMG and auxiliary samples per frame.
MODES = {2: (3, "g", 26, 2), 7: (3, "?/s", 26, 2), 40: (0, None, 29, 2), 50: (6, "g", 17, 2),
         66: (4, "Q", 24, 1), 67: (4, "Q", 20, 1), 84: (0, None, 59, 2)}


def emg_volts(sensor, rows):
    return (sensor * 0.5 + rows % 1000 * 0.0004) / 1000


def acc_g(sensor, axis, rows):
    return sensor * 0.4 + axis * 0.1 + rows % 100 * 0.0009


class Trigno(Mock):
    module = "trigno"
    n_ports = 5

    banner = b"Delsys Trigno System Digital Protocol Version 3.6.0 \r\n\r\n"
    modes = {1: 2, 2: 2, 9: 2}  # of the paired sensors
    slots = None  # from 0; by default each sensor's own
    base = 1
    offsets = (1, 2, 3, 4)
    compatible = True
    upsample = True
    order = "<"
    answers = "all"  # or "invalid" to questions, "none" at all, or "refuse" even START
    ignores = "^$"
    late = "^$"
    chatty = False
    dead = ()
    stall = (0, 0)
    spoil = None  # changes the bytes of the first connection's frame 100 on the EMG port

    def __enter__(self):
        self.heard = []
        self.n_starts = 0
        self.listeners = {n: self.keep(listen(self.port + n)) for n in (0, *self.offsets)}
        return super().__enter__()

    def slot(self, sensor):
        return self.slots[sensor] if self.slots else sensor - 1

    def native(self, column):
        return max(MODES[mode][column] for mode in self.modes.values())

    def per_frame(self, offset):
        if not self.compatible:
            return self.native(2 if offset in (1, 3) else 3)
        return 2 if offset in (2, 4) else 27 if self.upsample else 26 if offset == 1 else 15

    def frame(self, offset, number):
        rows = np.arange(self.per_frame(offset)) + number * self.per_frame(offset)
        width = {1: 1, 2: 3, 3: 1, 4: 9}[offset]
        block = np.zeros((len(rows), 16, width), self.order + "f4")
        for sensor, mode in self.modes.items():
            if sensor in self.dead or (offset < 3 and MODES[mode][0] > 3):
                continue
            if width == 1:
                block[:, self.slot(sensor), 0] = emg_volts(sensor, rows)
            for axis in range(MODES[mode][0] if width > 1 else 0):
                block[:, self.slot(sensor), axis] = acc_g(sensor, axis, rows)
        return block.tobytes()

    def stream(self, stop, first_time):
        links = {}
        for offset in self.offsets:
            self.listeners[offset].setblocking(False)
            try:
                links[offset] = self.keep(self.listeners[offset].accept()[0])
            except BlockingIOError:
                pass
        start = time.monotonic()
        for number in itertools.count():
            due = (number + 1) * FRAME
            sleep_until(start + (self.stall[1] if self.stall[0] <= due < self.stall[1] else due))
            if stop.is_set():
                return
            for offset, link in links.items():
                data = self.frame(offset, number)
                if self.spoil and first_time and number == 100 and offset in (1, 3):
                    data = self.spoil(data)
                send_in_pieces(link, data, self.dice)

    def about_sensor(self, sensor, question):
        if question == "PAIRED?" or sensor not in self.modes:
            return {"PAIRED?": "YES" if sensor in self.modes else "NO"}.get(question)
        n_aux, unit, _, _ = MODES[self.modes[sensor]]
        mode = self.modes[sensor]
        return {"STARTINDEX?": self.slot(sensor) + self.base, "TYPE?": "O", "EMGCHANNELCOUNT?": 1,
                "AUXCHANNELCOUNT?": n_aux, "MODE?": f"MODE {mode}" if self.chatty else mode,
                "CHANNEL 1 UNITS?": "Volts", "CHANNEL 2 UNITS?": unit}.get(question)

    def answer(self, command):
        if command in ("START", "STOP", "QUIT"):
            return None if self.answers == "refuse" else "BYE" if command == "QUIT" else "OK"
        if self.answers != "all":
            return None
        if match := re.fullmatch(r"SENSOR (\d+) (.*)", command):
            return self.about_sensor(int(match[1]), match[2])
        return {"ENDIANNESS?": "BIG" if self.order == ">" else "LITTLE", "FRAME INTERVAL?": FRAME,
                "BACKWARDS COMPATIBILITY?": "YES" if self.compatible else "NO",
                "UPSAMPLING?": "UPSAMPLING ON" if self.upsample else "UPSAMPLING OFF",
                "MAX SAMPLES EMG?": self.native(2), "MAX SAMPLES AUX?": self.native(3)}.get(command)

    def reply(self, link, command):
        if self.answers == "none" or re.search(self.ignores, command):
            return
        if re.search(self.late, command):
            time.sleep(1.3)
        answer = self.answer(command)
        text = f"{'INVALID COMMAND' if answer is None else answer}\r\n\r\n"
        if self.chatty:
            text = "SENSOR 4 PAIR COMPLETE\r\n\r\n\r\n " + text.lower()
        send_in_pieces(link, text.encode(), self.dice)

    def serve(self, link):
        stop = threading.Event()
        link.sendall(self.banner)
        try:
            for line in link.makefile("rb"):
                if command := line.decode().strip():
                    self.heard.append(command)
                    if command == "START":
                        self.n_starts += 1
                        self.spawn(self.stream, stop, self.n_starts == 1)
                    elif command == "STOP":
                        stop.set()
                    self.reply(link, command)
        finally:
            stop.set()

    def play(self):
        while True:
            self.spawn(self.serve, self.keep(self.listeners[0].accept()[0]))
