# SPDX-License-Identifier: GPL-3.0-or-later
"""The gas-mask driver, against its simulator and a mock written from the module's page."""

import binascii
import struct
import time
from datetime import datetime

import numpy as np
import pytest

from mock_bluez import Bluez, Device
from rig import Session
from wearables import record_all, spec

TO_MASK, FROM_MASK, CREDITS_TO_MASK, CREDITS_FROM_MASK = (
    f"0000000{n}-0000-1000-8000-008025000000" for n in range(1, 5))
WORKED = bytes.fromhex("21 00 FB5A FB1C FB1C FB73 FB5F FB65 FBBE FBDE 0043")
FLOW, GAS = 0, 1
AGE = 7200


def packet(kind, code, fields=b"", counter=0):
    head = bytes([kind, code]) + fields.ljust(14, b"\0")
    tail = struct.pack(">H", counter % 65536)
    return head + struct.pack(">H", binascii.crc_hqx(head + tail, 0xFFFF)) + tail


def flow(n, kind=0x22, counter=None):
    """Each sample is its own number, in tenths."""
    return struct.pack(">BB8hH", kind, FLOW, *range(8 * n, 8 * n + 8),
                       n if counter is None else counter % 65536)


def gas(n, kind=0x22, counter=None, o2=165000):
    return packet(kind, GAS, struct.pack(">III", 40000 + n, o2, 50 * n + 30),
                  n if counter is None else counter)


class Mask(Device):
    services = ["fefb"]
    characteristics = {TO_MASK: "write-without-response", FROM_MASK: "notify",
                       CREDITS_TO_MASK: "write", CREDITS_FROM_MASK: "indicate"}
    known = True
    settings = ""
    script = ()  # of a live test: what to notify in each fifth of a second
    stored = (200, 31)
    duration_ms = 40000
    age = AGE
    early = False
    lose = {}  # (signal, number): how many times
    drop_at = None  # the flow packet at which the link drops, once
    halt_at = None  # or from which the mask is silent

    def play(self, link):
        self.credits, self.requests = 0, []
        link.wait_for(FROM_MASK)
        link.notify(CREDITS_FROM_MASK, [200])
        while link.sleep(0):
            self.listen(link)
            while self.requests:
                if self.answer(link, self.requests.pop(0)) == "drop":
                    return

    def listen(self, link):
        uuid, data = link.receive(0.02) or (None, None)
        if uuid == CREDITS_TO_MASK:
            self.credits += data[0]
        elif uuid:
            assert data == packet(data[0], data[1], data[2:16], int.from_bytes(data[18:], "big"))
            self.requests.append(data)
            link.notify(CREDITS_FROM_MASK, [1])

    def send(self, link, *packets):
        for data in packets:
            while self.credits == 0 and link.sleep(0):
                self.listen(link)
            self.credits -= 1
            link.notify(FROM_MASK, data)

    def answer(self, link, request):
        if request[:2] == b"\x23\xa0":
            self.send(link, packet(0x23, 0x20, bytes([12])))
        elif request[:2] == b"\x23\xa1":
            self.send(link, packet(0x23, 0x21, struct.pack(">II", 950, 1000)))
        elif request[:2] == b"\x22\x90":
            start, script, self.script = time.monotonic(), self.script, ()
            for step, packets in enumerate(script):
                link.sleep(start + 0.2 * step - time.monotonic())
                self.send(link, *packets)
        elif request[0] == 0x21:
            return self.transfer(link, request)

    def transfer(self, link, request):
        self.send(link, packet(0x21, 0x10, request[18:]))
        if request[1] == 0x90:
            self.began = time.time() - self.age
            times = (10**12).to_bytes(6, "big") + (10**12 + 1000 * self.age).to_bytes(6, "big")
            sizes = struct.pack(">III", self.duration_ms, *self.stored)
            self.send(link, packet(0x21, 0x11, times, 7 if self.early else 1),
                      packet(0x21, 0x12, sizes, 7 if self.early else 2))
        signal, first = request[1] & 1, int.from_bytes(request[2:6], "big")
        for n in first + np.flatnonzero(np.unpackbits(np.frombuffer(request[6:16], np.uint8))):
            if (signal, n) == (FLOW, self.drop_at):
                self.drop_at = None
                return "drop"
            if (signal, n) == (FLOW, self.halt_at):
                return link.ended.wait()
            if self.lose.get((signal, n)):
                self.lose[signal, n] -= 1
            else:
                self.send(link, (flow, gas)[signal](n, 0x21, 7 if self.early else None))
        self.send(link, packet(0x21, 0x13, request[18:]))


def numbers(stream):
    return np.rint(stream.data[:, 0] * 10).astype(int)


def samples_of(packets):
    return [8 * n + i for n in packets for i in range(8)]


def inner_gaps(stream):
    return stream.gaps[stream.gaps[:, 1] <= stream.time[-1]]


@pytest.fixture(scope="module")
def live(cli, tmp_path_factory):
    lossy = [[flow(n, counter=65533 + n)] if n != 5 else [] for n in range(12)]
    for breath in (0, 1, 3):
        lossy[3 * breath + 1].append(gas(breath))
    lossy[8] *= 2
    mocks = {
        "worked": Mask(script=[[WORKED]]),
        "lossy": Mask(script=lossy, settings="co2-limit=4,flow-limit=300"),
        "early": Mask(script=[[flow(n, counter=0x43), gas(n, counter=0x43, o2=0xFFFFFFFF)]
                              for n in range(8)]),
        "noisy": Mask(script=[[flow(n)[:7], b"\x22\x00<b>" * (n == 4), flow(n)[7:]]
                              if n == 4 else [flow(n)[:n + 1], flow(n)[n + 1:]] for n in range(8)]),
    }
    simulators = {"runner": ("", ""), "no-o2": ("o2=false,firmware=early,co2-limit=2", ""),
                  "drops": ("disconnect-at=1", "")}
    return record_all(cli, tmp_path_factory.mktemp("live"), "gas-mask", mocks, simulators,
                      ["--duration", 4])


def test_the_worked_packet(live):
    expected = [-119.0, -125.2, -125.2, -116.5, -118.5, -117.9, -109.0, -105.8]
    assert np.array_equal(live["worked.flow"].data[:, 0], np.float32(expected))


def test_a_lost_breath_does_not_shift_the_flow(live):
    stream = live["lossy.flow"]
    assert list(numbers(stream)) == samples_of(n for n in range(12) if n != 5)
    assert stream.time - stream.time[0] == pytest.approx(numbers(stream) / 40, abs=0.1)
    assert stream.time[40] in stream.gaps[:, 1]
    assert np.array_equal(live["lossy.co2"].data[:, 0], np.float32([4, 4.0001, 4.0003]))
    for name in ("lossy.co2", "lossy.o2"):
        assert list(inner_gaps(live[name])[:, 1]) == [live[name].time[2]]


def test_limits_battery_and_memory_are_passed_on(live):
    assert live["lossy.co2"].attrs["channel_high"] == [4]
    assert live["lossy.flow"].attrs["channel_low"] == [-300]
    assert np.isnan(live["lossy.o2"].attrs["channel_high"])
    assert "down to 12 %" in live.said("lossy") and "95 % full" in live.said("lossy")


def test_a_repeated_counter_is_not_loss(live):
    assert list(numbers(live["early.flow"])) == samples_of(range(8))
    assert len(live["early.co2"].time) == 8 and len(inner_gaps(live["early.co2"])) == 0
    assert not {"early.o2", "no-o2.o2"} & set(live.streams)


def test_stray_bytes_cost_only_their_packet(live):
    assert list(numbers(live["noisy.flow"])) == samples_of([0, 1, 2, 3, 5, 6, 7])
    assert "belong to no packet" in live.said("noisy")


def test_the_simulator_live(live):
    assert np.ptp(live["runner.flow"].data) > 200
    assert 3 < live["runner.co2"].data.mean() < 6 and 14 < live["runner.o2"].data.mean() < 19
    assert np.all(live["no-o2.co2"].data == 2)
    assert len(inner_gaps(live["drops.flow"])) >= 1


@pytest.fixture(scope="module")
def masks():
    return {
        "retried": Mask(lose={(FLOW, 3): 1, (FLOW, 4): 2, (FLOW, 79): 1, (GAS, 2): 1}),
        "holes": Mask(lose={(FLOW, 90): 9, (FLOW, 7): 1, (GAS, 5): 9}, settings="retries=1"),
        "dropped": Mask(drop_at=100),
        "early": Mask(early=True, stored=(20, 3), duration_ms=4000, lose={(FLOW, 3): 2}),
        "singly": Mask(stored=(20, 3), duration_ms=4000, lose={(FLOW, 3): 2},
                       settings="acknowledged=true"),
        "faster": Mask(duration_ms=32000),
        "reset": Mask(age=-500),
    }


@pytest.fixture(scope="module")
def stored(cli, tmp_path_factory, masks):
    simulators = {"long": ("stored=600,loss=3,disconnect-at=0.2,transfer-rate=4000", "retries=9"),
                  "clock": ("stored=30,loss=10,pattern=clock", "retries=0")}
    return record_all(cli, tmp_path_factory.mktemp("stored"), "gas-mask", masks, simulators,
                      common="mode=download,")


@pytest.mark.parametrize("name", ["retried", "dropped", "early", "singly"])
def test_a_download_has_each_sample_once_and_no_gap(stored, masks, name):
    n_flow, n_gas = masks[name].stored
    breathing, co2 = stored[f"{name}.flow"], stored[f"{name}.co2"]
    assert list(numbers(breathing)) == samples_of(range(n_flow))
    assert np.diff(breathing.time) == pytest.approx(0.025, abs=1e-6)
    assert co2.time - breathing.time[0] == pytest.approx((50 * np.arange(n_gas) + 30) / 40)
    assert len(breathing.gaps) == len(co2.gaps) == 0
    assert stored.facts[name]["packets_lost"] == "none"


def test_losses_are_named_and_what_stays_lost_is_a_gap(stored):
    assert stored.facts["retried"]["packets_missed"] == "flow 3-4 79, gas 2"
    assert "flow 3-4 79, gas 2" in stored.said("retried")
    assert stored.facts["holes"]["packets_lost"] == "flow 90, gas 5"
    assert "gaps: flow 90, gas 5" in stored.said("holes")
    stream = stored["holes.flow"]
    assert stream.time - stream.time[0] == pytest.approx(numbers(stream) / 40, abs=1e-6)
    assert stream.gaps - stream.time[0] == pytest.approx(np.array([[18, 18.2]]))
    assert list(stored["holes.o2"].gaps[:, 1]) == [stored["holes.o2"].time[5]]


def test_the_session_starts_when_the_activity_did(stored, masks):
    assert min(stream.time[0] for stream in stored.streams.values()) == pytest.approx(0, abs=1e-6)
    start = datetime.fromisoformat(stored.attrs["start_time"]).timestamp()
    assert start + stored["retried.flow"].time[0] == pytest.approx(masks["retried"].began, abs=5)
    assert stored.warnings == []


def test_doubtful_headers_are_reported(stored):
    assert np.diff(stored["faster.flow"].time) == pytest.approx(0.02, abs=1e-6)
    assert "50 Hz, not 40 Hz" in stored.said("faster")
    assert stored["reset.flow"].time[-1] == pytest.approx(AGE, abs=30)
    assert "clock was reset" in stored.said("reset")


def test_the_simulator_downloads_through_loss_and_a_dropped_link(stored):
    breathing, co2 = stored["long.flow"], stored["long.co2"]
    assert len(breathing.time) == 600 * 40 and len(breathing.gaps) == 0
    assert stored.facts["long"]["packets_missed"] != "none"
    assert "when the mask is back" in stored.said("long")
    assert len(co2.time) == pytest.approx(420, abs=8)
    assert np.all(np.interp(co2.time, breathing.time, breathing.data[:, 0]) > 0)


def test_samples_after_a_loss_keep_their_times(stored):
    stream = stored["clock.flow"]
    told = (stream.data[:, 0] + 190) / 2000 - stream.time
    assert len(stream.gaps) > 3
    assert np.abs((told - told[0] + 0.095) % 0.19 - 0.095).max() < 1e-4


def test_a_crash_in_a_download_keeps_what_had_come(cli, spawn, tmp_path, monkeypatch):
    path, mask = tmp_path / "run.h5", Mask(halt_at=100)
    journal = tmp_path / "run.h5.journal"
    with Bluez([mask]) as bluez:
        monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", bluez.env["DBUS_SYSTEM_BUS_ADDRESS"])
        program = spawn("record", "-o", path, "--device",
                        spec("gas-mask", "mask", mask.address, "mode=download"))
        deadline = time.monotonic() + 60
        while not (journal.exists() and b"mask.o2" in journal.read_bytes()):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        program.kill()
        program.wait()
    assert "cut short" in cli.run("recover", path).stderr + cli.run("info", path).stdout
    stream = Session(path, "")["mask.flow"]
    assert list(numbers(stream)) == samples_of(range(80)) and len(stream.gaps) == 0
    assert stream.time[0] == pytest.approx(0, abs=1e-6)


def test_an_empty_memory_is_explained(cli, tmp_path):
    with Bluez([mask := Mask(stored=(0, 0))]) as bluez:
        done = cli.run("record", "-o", tmp_path / "run.h5", "--device",
                       spec("gas-mask", "mask", mask.address, "mode=download"),
                       status=1, env=bluez.env, timeout=60)
    assert "no stored activity" in done.stderr
