# SPDX-License-Identifier: GPL-3.0-or-later
"""The belt, the hub and the wired implant against devices written from their descriptions."""

import itertools
import struct
import time

import numpy as np
import pytest

from rig import complaint, sleep_until
from wired import WiredMock, record_wired

ERROR, LOST = 0xFE, 0xFF
CYCLE = 50


def readings(stream):
    counts = (4.095 + 0.144 * stream.data[:, 0]) * 256 / 5
    assert np.allclose(counts, np.round(counts), atol=1e-3)
    return np.round(counts).astype(int)


class Belt(WiredMock):
    module = "belt"
    cycle = range(221, 240)

    def play(self):
        start = time.monotonic()
        for n, reading in enumerate(itertools.cycle(self.cycle)):
            sleep_until(start + n / 38)
            self.send([reading])
            self.receive(0)


class Hub(WiredMock):
    """In round r, belt b reads CYCLE × b + r mod CYCLE."""

    module = "belt-hub"
    absent = {}  # id: the round from which it can be reached
    ill = {}  # id: (byte, rounds)
    spoil = {}  # (round, id): what becomes of its byte
    answers_removal = True
    strict = False  # it waits for 00 or 01, and skips anything else
    starts_with = ()
    rest = 0.02  # after a command

    def play(self):
        self.belts = list(self.starts_with)
        self.round = 0
        self.lamps = {1: [], 2: [], 3: []}
        self.n_clears = 0
        self.violations = []
        while True:
            patience = 0.02
            while (command := self.receive(patience)) is not None:
                self.obey(command)
                patience = self.rest
            for belt in self.belts:
                self.serve(belt)
            self.round += bool(self.belts)

    def obey(self, command):
        if command == 1:
            belt = self.receive()
            reached = self.round >= self.absent.get(belt, 0)
            self.belts += [belt] * reached
            self.send([0xFF if reached else 0x02])
        elif command == 2:
            if (belt := self.receive()) in self.belts:
                self.belts.remove(belt)
            elif self.answers_removal:
                self.send([0xFF])
        elif command == 3:
            self.belts = []
            self.n_clears += 1
        else:
            self.violations.append(command)

    def serve(self, belt):
        byte, rounds = self.ill.get(belt, (0, ()))
        if self.round not in rounds:
            byte = CYCLE * belt + self.round % CYCLE
        self.send(self.spoil.get((self.round, belt), bytes)([byte]))
        while byte < ERROR:
            if (answer := self.receive()) > 1:
                self.violations.append(answer)
            if answer <= 1 or not self.strict:
                self.lamps.setdefault(belt, []).append(answer)
                return


class Receiver(WiredMock):
    module = "pressure"

    def play(self):
        for n in itertools.count(1000):
            if self.receive() == 0x24:
                self.send(struct.pack(">HH", n, 0))


def hub(settings="timeout=3", **behaviour):
    return Hub(f"ids=1+2+3,{settings}", **behaviour)


def stray(byte):
    return lambda data: [byte] + data


def drop(data):
    return []


FOR_GOOD = range(10, 9999)
SOUND_HUBS = {
    "plain": hub(),
    "flickers": hub(ill={1: (ERROR, range(5, 8)), 2: (LOST, range(10, 13))}),
    "last-flickers": hub(ill={3: (LOST, range(10, 13))}),
    "first-lost": hub(ill={1: (LOST, FOR_GOOD)}),
    "last-lost": hub(ill={3: (LOST, FOR_GOOD)}),
    "restful": hub(rest=0.2),
    "never-there": hub(ill={3: (LOST, range(9999))}),
    "latecomer": hub("timeout=3,retry=0.3", absent={2: 15}),
}
SPOILED_HUBS = {
    "stray": hub(spoil={(10, 2): stray(7)}),
    "stray-ff": hub(spoil={(10, 1): stray(LOST)}, strict=True),
    "dropped": hub("timeout=0.5", spoil={(10, 2): drop}),
    "dropped-ff": hub(ill={2: (LOST, range(5, 15))}, spoil={(10, 2): drop}),
    "left-running": hub("timeout=0.5", starts_with=(3, 2), strict=True),
    "unmarked": hub(answers_removal=False),
}
HUBS = {**SOUND_HUBS, **SPOILED_HUBS}
MOCKS = {
    **HUBS,
    "single": Belt(),
    "tight": Belt("fit-window=0.5", cycle=[234, 246]),
    "loose": Belt("fit-window=0.5", cycle=[205, 219]),
    "breaking": Belt(cycle=[230, 248]),
    "implant": Receiver("timeout=3"),
}
SIMULATED = {
    "virtual-belt": ("belt", {}),
    "virtual-hub": ("belt-hub", {
        "ids": "1+2+3+4+5+6", "paused": "2", "lost": "3", "unreachable": "4", "tight": "5",
        "trouble-at": 1.5, "trouble-for": 999, "fit-window": 1}),
}
SENDS = ["plain:lamp-on=2@0.5", "plain:lamp-off=2@2.5", "plain:lamp-on=9", "virtual-hub:lamp-on=6"]


def belts_of(name):
    return (1, 2) if name == "never-there" else (1, 2, 3)


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    return record_wired(cli, tmp_path_factory.mktemp("belts"), 4, MOCKS, SENDS, SIMULATED)


def test_belt_keeps_every_reading(session):
    stream = session["single.belt"]
    assert set(np.diff(readings(stream))) == {1, -18} and min(readings(stream)) == 221
    assert 1 / np.median(np.diff(stream.time)) == pytest.approx(38, rel=0.03)
    assert (stream.attrs["channel_units"][0], stream.attrs["channel_kinds"][0]) == ("mm", "belt")


@pytest.mark.parametrize("name, words", [
    ("single", "single: On"), ("tight", "too tight"), ("loose", "too loose"),
    ("breaking", "breaking point"), ("virtual-belt", "virtual-belt: On"),
    ("flickers", "Belt 1 reports an error"), ("flickers", "Belt 2 is lost"),
    ("latecomer", "Belt 2 is unreachable"), ("stray", "out of step"),
    ("unmarked", "cannot be checked"), ("plain", "no belt “9”"),
    ("virtual-hub", "Belt 3 is lost"), ("virtual-hub", "Belt 4 is unreachable"),
    ("virtual-hub", "Belt 5 is too tight"),
])
def test_operator_is_told(session, name, words):
    assert words in session.said(name)


@pytest.mark.parametrize("name", HUBS)
def test_belts_never_mix_and_every_loss_is_a_gap(session, name):
    for belt in belts_of(name):
        stream = session[f"{name}.belt{belt}"]
        counts = readings(stream)
        assert set(counts // CYCLE) == {belt}
        assert set(stream.time[1:][np.diff(counts) % CYCLE != 1]) <= set(stream.gaps[:, 1])
        assert len(counts) > 25 or HUBS[name].ill.get(belt) == (LOST, FOR_GOOD)
    assert HUBS[name].belts == []


@pytest.mark.parametrize("name", SOUND_HUBS)
def test_a_belt_s_trouble_is_its_own(session, name):
    mock = SOUND_HUBS[name]
    for belt in belts_of(name):
        acknowledged = len(mock.lamps[belt])
        assert len(session[f"{name}.belt{belt}"].time) == acknowledged
        assert (acknowledged == mock.round) == (belt not in {**mock.ill, **mock.absent})
    assert mock.violations == []


def test_rounds_go_on_undisturbed(session):
    assert HUBS["plain"].n_clears == HUBS["latecomer"].n_clears == 2


def test_lamp(session):
    lit = {belt: [key for key, _ in itertools.groupby(answers)]
           for belt, answers in HUBS["plain"].lamps.items()}
    assert lit == {1: [0], 2: [0, 1, 0], 3: [0]}
    assert "simulated belt 6 is on" in session.messages


def test_simulated_belts_differ(session):
    swings = {belt: np.ptp(readings(stream)[stream.time > stream.time[0] + 1.8])
              for belt in (1, 2, 6) for stream in [session[f"virtual-hub.belt{belt}"]]}
    assert swings[1] > 8 and swings[2] == 0 and swings[6] > 0
    assert "virtual-hub.belt4" not in session.streams
    one, other = (readings(session[f"virtual-hub.belt{belt}"])[:40] for belt in (1, 6))
    assert np.abs(one - other).max() > 3


def test_implant_on_a_serial_line(session):
    mmhg = session["implant.pressure"].data[:, 0]
    assert len(mmhg) > 10 and mmhg[0] == pytest.approx(0.063578 * 1000 - 65.104, abs=0.002)
    assert np.median(np.diff(mmhg)) == pytest.approx(0.063578, abs=1e-4)


@pytest.mark.parametrize("mock, words", [
    (Hub("ids=" + "+".join(map(str, range(33)))), "1 to 32 belts"),
    (Hub(absent={1: 1}), "reaches none"),
    (Receiver("timeout=0.1", module="belt-hub"), "does not answer"),
    (Receiver("host=127.0.0.1"), "either on a serial port"),
])
def test_nothing_to_record_says_why(cli, tmp_path, mock, words):
    mock.path = tmp_path / "port"
    complaint(cli, tmp_path, mock, words)


@pytest.mark.parametrize("preset, n_streams", [("belt", 17), ("chest-wall", 4), ("custom", 2)])
def test_presets(cli, tmp_path, preset, n_streams):
    words = ["record", "-o", tmp_path / "run.h5", "--setup", preset, "--duration", 0.3]
    assert "No serial port has been chosen" in cli.run(*words, status=1).stderr
    cli.run(*words, "--demo")
    assert len(cli.json("info", tmp_path / "run.h5")["streams"]) == n_streams
