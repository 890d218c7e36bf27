# SPDX-License-Identifier: GPL-3.0-or-later
"""The heart-rate driver, against mock straps and its simulator."""

import struct

import numpy as np
import pytest

from mock_bluez import Device
from wearables import record_all

WORKED = bytes.fromhex("16 90 00 04 80 01")


class Strap(Device):
    services = ["180d"]
    characteristics = {"2a37": "notify"}
    known = True
    settings = ""
    script = ()  # packets for the measurement, or (UUID, packet)

    def play(self, link):
        link.wait_for("2a37")
        for packet in self.script:
            link.sleep(0.3)
            link.notify(*packet if isinstance(packet, tuple) else ("2a37", packet))
        link.ended.wait()


def beat(bpm, flags=0x16):
    return struct.pack("<BBH", flags, bpm, 300 + bpm)


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    mocks = {
        "worked": Strap(script=[WORKED]),
        "full": Strap(script=[struct.pack("<BHHH", 0x19, 300, 1234, 256)],
                      characteristics={"2a37": "notify", "2a19": "read"}, values={"2a19": [9]}),
        "plain": Strap(script=[bytes([0, 61]), ("2a19", [7]), bytes([2, 62])],
                       characteristics={"2a37": "notify", "2a19": "read|notify"},
                       values={"2a19": [80]}),
        "slips": Strap(script=[beat(1), beat(2, 0x14), beat(3), beat(0), beat(5)]),
        "garbled": Strap(script=[beat(1), beat(2)[:3], b"\x01\x50", beat(4)]),
    }
    simulators = {"runner": ("wide=true,energy=true", ""), "drops": ("disconnect-at=1", ""),
                  "bare": ("rr=false,slip=1,slip-at=1", "")}
    return record_all(cli, tmp_path_factory.mktemp("straps"), "heart-rate", mocks, simulators,
                      ["--duration", 4])


def values(session, name):
    return list(session[name].data[:, 0])


def test_the_worked_packet(session):
    assert values(session, "worked.hr") == [144]
    assert values(session, "worked.rr") == [1000, 375]
    assert np.diff(session["worked.rr"].time) == pytest.approx(0.375, abs=0.001)
    assert list(session["worked.hr"].attrs["channel_kinds"]) == ["heart-rate"]
    assert list(session["worked.rr"].attrs["channel_units"]) == ["ms"]


def test_only_the_fields_that_a_strap_sends_are_streams(session):
    assert [values(session, f"full.{name}") for name in ("hr", "energy", "rr")] == [
        [300], [1234], [250]]
    assert values(session, "plain.hr") == [61, 62]
    assert not {"plain.rr", "plain.energy", "bare.rr"} & set(session.streams)


def test_the_battery_is_read_and_followed(session):
    assert "down to 9 %" in session.said("full")
    assert "down to 7 %" in session.said("plain")


@pytest.mark.parametrize("name, kept, words", [("slips", [1, 3, 5], "Moisten"),
                                               ("garbled", [1, 4], "malformed")])
def test_a_bad_reading_is_a_gap_and_a_warning(session, name, kept, words):
    assert values(session, f"{name}.hr") == kept
    assert values(session, f"{name}.rr") == [(300 + bpm) / 1.024 for bpm in kept]
    for stream in (session[f"{name}.hr"], session[f"{name}.rr"]):
        assert set(stream.time[1:]) <= set(stream.gaps[:, 1])
    assert words in session.said(name)


def test_the_simulated_runner(session):
    rate, intervals = session["runner.hr"], session["runner.rr"]
    assert len(intervals.time) > 6 and np.all(np.diff(intervals.time) > 0)
    assert 60000 / intervals.data.mean() == pytest.approx(rate.data.mean(), rel=0.05)
    assert session.facts["runner"]["simulated"]


def test_the_simulators_faults_leave_gaps(session):
    for name in ("drops.hr", "drops.rr", "bare.hr"):
        assert set(session[name].gaps[:, 1]) & set(session[name].time), name
