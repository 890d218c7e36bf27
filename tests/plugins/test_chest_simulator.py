# SPDX-License-Identifier: GPL-3.0-or-later
"""The chest simulator's safety rules, against drives that log every order."""

import re
import signal
import time
from collections import namedtuple

import numpy as np
import pytest

from wired import WiredMock, record_wired

NODES = list(range(1, 9))
AREAS = np.array([18000, 18000, 25300, 18328, 20000, 20000, 28600, 18900])
Order = namedtuple("Order", "node verb value time")


class Drives(WiredMock):
    """A move takes no time. `fault` befalls drive 5 at its third move, or at the verb `when`."""

    module = "chest-simulator"
    start = [0] * 8
    fault = None
    when = None

    def __init__(self, settings="", **behaviour):
        super().__init__(f"rate=60,{settings}", **behaviour)
        self.log = []
        self.enabled = set()
        self.struck = None

    def play(self):
        self.position = dict(zip(NODES, self.start))
        self.target = {}
        self.talkative = set()
        while True:
            line = bytes(iter(self.receive, ord("\r"))).decode()
            node, verb, value = re.fullmatch(r"(\d+)([A-Z]+)(-?\d+)?", line).groups()
            order = Order(int(node), verb, value and int(value), time.monotonic())
            self.log.append(order)
            answer = self.misbehave(order, self.obey(order))
            time.sleep(0.003)
            if answer is not None and (verb == "POS" or order.node in self.talkative):
                self.send(f"{answer}\r\n".encode())

    def obey(self, order):
        if order.verb == "ANSW" and order.value == 2:
            self.talkative.add(order.node)
        elif order.verb == "EN":
            self.enabled.add(order.node)
        elif order.verb == "DI":
            self.enabled.discard(order.node)
        elif order.verb == "LA":
            self.target[order.node] = order.value
        elif order.verb == "M" and order.node in self.enabled:
            self.position[order.node] = self.target[order.node]
        return self.position[order.node] if order.verb == "POS" else "OK"

    def misbehave(self, order, answer):
        if self.fault and order.node == 5 and self.struck is None and (
                order.verb == self.when if self.when
                else order.verb == "POS" and len(self.orders("M", 5)) >= 3):
            self.struck = len(self.log)
            if self.fault == "runs away":
                return 2000
            if self.fault == "unplugged":
                self.unplug()
                self.plug()
            return None if self.fault in ("mute", "unplugged") else self.fault
        return None if self.fault == "mute" and self.struck and order.node == 5 else answer

    def orders(self, verb, node):
        return [order for order in self.log if order.verb == verb and order.node == node]


FAULTY = {
    "mute": (Drives(fault="mute"), "did not confirm that they are disabled: 5"),
    "runaway": (Drives("timeout=3", fault="runs away"), "Drive 5 left its limits"),
    "garbled": (Drives("timeout=3", fault="1#0"), "answered POS with “1#0”"),
    "twins": (Drives("timeout=3", fault="0\r\n0"), "unasked"),
    "hot": (Drives("timeout=3", fault="Overtemperature", when="M"), "Overtemperature"),
    "no-limits": (Drives("timeout=3", fault="Unknown command", when="APL"), "answered APL"),
    "unplugged": (Drives("timeout=3", fault="unplugged"), "Cut their power"),
}
MOCKS = {
    "idle": Drives("timeout=3", start=[3000] * 8),
    "uneven": Drives("timeout=3", start=[0, 250, 500, 750, 1000, 1250, 1500, -125]),
    "astray": Drives("timeout=3", start=[0] * 7 + [5000]),
    "breathes": Drives("timeout=3,stroke=12"),
    "steps": Drives("timeout=3,motion=step,panels=3+4"),
    "stopped": Drives("timeout=3"),
    **{name: mock for name, (mock, _) in FAULTY.items()},
}
SIMULATED = {"virtual": ("chest-simulator", {"stroke": 12, "rate": 60, "motion": "step",
                                             "step-speed": 200, "step-acceleration": 5000,
                                             "baud": 115200, "timeout": 3})}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    sends = [f"{name}:arm" for name in {*MOCKS, *SIMULATED} - {"idle", "uneven"}]
    return record_wired(cli, tmp_path_factory.mktemp("drives"), 6, MOCKS,
                        [*sends, "stopped:stop@4"], SIMULATED)


def verbs(orders):
    return {order.verb for order in orders}


def disables_all(orders):
    return [(order.node, order.verb) for order in orders[:8]] == [(node, "DI") for node in NODES]


@pytest.mark.parametrize("name", MOCKS)
def test_starts_and_ends_disabled(session, name):
    mock = MOCKS[name]
    assert disables_all(mock.log) and disables_all(mock.log[-8:]) and not mock.enabled


def test_nothing_moves_unless_armed(session):
    assert verbs(MOCKS["idle"].log) == verbs(MOCKS["astray"].log) == {"DI", "POS"}
    assert "Not armed: drive 8 is at 20.00 mm" in session.said("astray")


def test_all_limits_come_before_any_power(session):
    log = MOCKS["breathes"].log
    before = log[:[order.verb for order in log].index("EN")]
    for node in NODES:
        assert [(order.verb, order.value) for order in before
                if order.node == node and order.verb in ("LL", "APL")
                ] == [("LL", 3250), ("LL", -250), ("APL", 1)]
    assert not verbs(before) & {"LA", "M"}
    assert "EN" not in verbs(MOCKS["no-limits"].log)


def test_stop_disables_and_reading_goes_on(session):
    log = MOCKS["stopped"].log[8:]
    stop = [order.verb for order in log].index("DI")
    assert "M" in verbs(log[:stop]) and disables_all(log[stop:])
    assert verbs(log[stop:]) == {"DI", "POS"}


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_disables_all_and_nothing_arms_again(session, name):
    mock, words = FAULTY[name]
    assert disables_all(mock.log[mock.struck:]) and verbs(mock.log[mock.struck:]) == {"DI", "POS"}
    assert words in session.said(name)


def test_breathing_pattern(session):
    mock = MOCKS["breathes"]
    speed, up, down = (mock.orders(verb, 1)[0].value for verb in ("SP", "AC", "DEC"))
    assert up == down and 12 / speed + speed / up == pytest.approx(0.5, abs=0.005)
    assert [order.value for order in mock.orders("LA", 8)[:4]] == [0, 3000, 0, 3000]
    turns = np.diff([order.time for order in mock.orders("M", 1)])
    assert np.median(turns) == pytest.approx(0.5, abs=0.05) or "late" in session.said("breathes")


def test_only_the_chosen_panels_move(session):
    mock = MOCKS["steps"]
    assert {order.node for order in mock.log if order.verb in ("EN", "M")} == {3, 4}
    assert mock.orders("SP", 3)[0].value == 50
    assert list(session["steps.position"].data.max(axis=0)) == [0, 0, 6, 6, 0, 0, 0, 0]


def test_positions_and_volume(session):
    assert session["idle.volume"].data == pytest.approx(2.006, abs=0.0005)
    assert session["virtual.volume"].data.max() == pytest.approx(2.006, abs=0.0005)
    mm = [0, 1, 2, 3, 4, 5, 6, -0.5]
    assert np.all(session["uneven.position"].data == mm)
    assert session["uneven.volume"].data == pytest.approx(AREAS @ mm / 1e6)


def test_each_position_has_its_own_time(session):
    skew = session["idle.skew"]
    taken = (skew.time[:, None] + skew.data / 1000).ravel()
    asked = [order.time for order in MOCKS["idle"].log if order.verb == "POS"][:len(taken)]
    errors = np.median((taken - asked).reshape(-1, 8), axis=0)
    assert np.all(np.diff(taken) > 0) and np.ptp(errors) < 0.008


def test_a_signal_disables(spawn, tmp_path):
    with Drives("timeout=3", path=tmp_path / "port") as mock:
        program = spawn("record", "-o", tmp_path / "run.h5", "--device", mock.spec("chest"),
                        "--send", "chest:arm")
        assert any("chest: Armed" in line for line in program.stderr) and mock.enabled
        program.send_signal(signal.SIGTERM)
        assert program.wait(60) == 0 and not mock.enabled


@pytest.mark.parametrize("settings, status, words", [
    ("stroke=1,rate=10", 1, "Raise “rate” to 23"),
    ("motion=step,step-speed=1", 1, "takes 6.00 s"),
    ("panels=none", 1, "No panel"),
    ("nodes=1+2", 1, "8 drives"),
    ("stroke=13", 2, "stroke"),
])
def test_impossible_patterns_are_refused(cli, tmp_path, settings, status, words):
    spec = f"chest-simulator:path={tmp_path}/port,{settings}"
    done = cli.run("record", "-o", tmp_path / "run.h5", "--device", spec, status=status)
    assert words in done.stderr
