# SPDX-License-Identifier: GPL-3.0-or-later
"""The SensorTile driver against tiles that are written from the protocol's description."""

import itertools
import struct
import time
import warnings

import numpy as np
import pytest

from mock_bluez import Bluez, Device
from wearables import record_all

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    audioop = pytest.importorskip("audioop")

CONSOLE = "00000001-000e-11e1-ac36-0002a5d5c51b"
AUDIO, SYNC = 0x08000000, 0x40000000
BLOCK = 16
FEATURES = {
    0x00800000: lambda n: struct.pack("<3h", n, -n, 1000),
    0x00400000: lambda n: struct.pack("<3h", 15, n, -32768),
    0x00200000: lambda n: struct.pack("<3h", 450, 0, -n),
    0x00100000: lambda n: struct.pack("<i", 101325 + n),
    0x00080000: lambda n: struct.pack("<h", 455),
    0x00040000: lambda n: struct.pack("<h", -50),
    0x00010000: lambda n: struct.pack("<h", 245),
    0x00000100: lambda n: b"unknown",
}


def uuid(mask):
    return f"{mask:08x}-0001-11e1-ac36-0002a5d5c51b"


def encode_sound(n_packets):
    """The state before each packet, the packets, and what they decode to."""
    t = np.arange(40 * n_packets) / 8000
    loudness = 40000 * np.sin(2 * t) ** 4
    pcm = loudness * np.sin(2 * np.pi * 53 * t) + np.random.default_rng(1).normal(0, 200, len(t))
    states, packets = [(0, 0)], []
    for samples in pcm.clip(-32768, 32767).astype("<i2").reshape(-1, 40):
        packet, state = audioop.lin2adpcm(samples.tobytes(), 2, states[-1])
        states.append(state)
        packets.append(packet)
    decoded = np.frombuffer(audioop.adpcm2lin(b"".join(packets), 2, None)[0], "<i2")
    # audioop puts the first sample in the high nibble.
    return states, [bytes(b >> 4 | b % 16 << 4 for b in packet) for packet in packets], decoded


STATES, PACKETS, SOUND = encode_sound(400)


class Tile(Device):
    settings = "microphone=false"
    masks = {0x00E00000: 20}  # and their rates
    tick = 0.008
    lost = ()  # packets, by number
    lost_syncs = ()
    reset_at = None

    def __init__(self, **behaviour):
        super().__init__(**behaviour)
        masks = [*self.masks, *([SYNC] if AUDIO in self.masks else [])]
        self.characteristics = {uuid(mask): "notify" for mask in masks} | {CONSOLE: "write|notify"}

    def send_sound(self, link, n):
        if n % BLOCK == 0 and n not in self.lost_syncs and n <= len(PACKETS):
            link.notify(uuid(SYNC), struct.pack("<hi", *reversed(STATES[n])))
        if n not in self.lost and n < len(PACKETS):
            link.notify(uuid(AUDIO), PACKETS[n])

    def send_sensors(self, link, mask, n):
        first = 30000 if self.reset_at and n >= self.reset_at else 65500
        stamp = (first + int(n / self.masks[mask] / self.tick + 0.3)) % 65536
        body = b"".join(pack(n) for bit, pack in FEATURES.items() if mask & bit)
        if n not in self.lost:
            link.notify(uuid(mask), struct.pack("<H", stamp) + body)

    def play(self, link):
        link.wait_for(uuid(AUDIO) if AUDIO in self.masks else CONSOLE)
        start = time.monotonic()
        for step in itertools.count():
            if not link.sleep(start + step / 200 - time.monotonic()):
                return
            for mask, rate in self.masks.items():
                n, rest = divmod(step * rate, 200)
                if mask == AUDIO:
                    self.send_sound(link, n)
                elif rest == 0:
                    self.send_sensors(link, mask, n)


TILES = {
    "usual": Tile(masks={0x00E00000: 20, 0x001D0000: 2, AUDIO: 200}, settings=""),
    "regrouped": Tile(masks={0x00800000: 20, 0x00C00100: 20, 0x00340000: 20, 0x04200000: 20},
                      settings="log-commands=letters"),
    "lossy": Tile(lost=[2, 20, *range(30, 43)]),
    "fast": Tile(masks={0x00800000: 100}, lost=[70, 71, 72], settings="microphone=false,rate=100"),
    "unexpected": Tile(masks={0x00800000: 50}, lost=[70, 71, 72]),
    "counting": Tile(tick=0.05, lost=[20], settings="microphone=false,tick=50"),
    "reset": Tile(reset_at=25),
    "choppy": Tile(masks={AUDIO: 200}, lost=[70, 170, 171], lost_syncs=[112, 176],
                   settings="counts-per-pa=1000"),
}
SIMULATORS = {"simulated": ("pattern=clock,grouping=separate,loss=0.5", "")}


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    sends = [f"--send={name}:{command}" for name in ("usual", "regrouped")
             for command in ("start-log", "stop-log@0.5")]
    return record_all(cli, tmp_path_factory.mktemp("tiles"), "sensortile", TILES, SIMULATORS,
                      ["--duration", 3, "--wait", 60, *sends])


@pytest.mark.parametrize("name", ["usual", "regrouped"])
def test_features_in_any_grouping(session, name):
    def check(stream, unit, expected):
        found = session[f"{name}.{stream}"]
        assert len(found.data) > 4 and set(found.attrs["channel_units"]) == {unit}
        assert np.allclose(found.data, [expected(n) for n in range(len(found.data))], rtol=1e-6)

    check("acc", "g", lambda n: [n / 1000, -n / 1000, 1])
    check("gyro", "°/s", lambda n: [1.5, n / 10, -3276.8])
    check("mag", "µT", lambda n: [45, 0, -n / 10])
    check("pressure", "hPa", lambda n: [1013.25 + n / 100])
    check("temperature", "°C", lambda n: [-5])
    assert session[f"{name}.acc"].names == ["acc_x", "acc_y", "acc_z"]
    if name == "usual":
        check("humidity", "%", lambda n: [45.5])
        check("temperature2", "°C", lambda n: [24.5])


@pytest.mark.parametrize("name", ["usual", "lossy", "fast", "unexpected", "counting"])
def test_losses_become_gaps_across_the_wrap(session, name):
    stream, tile = session[f"{name}.acc"], TILES[name]
    rate = next(iter(tile.masks.values()))
    n = np.rint(stream.data[:, 0] * 1000)
    assert set(range(int(n[-1]))) - set(n) == set(tile.lost)
    assert set(stream.time[1:][np.diff(n) > 1]) <= set(stream.gaps[:, 1])
    assert np.ptp(stream.time - n / rate) < 0.04
    assert ("Set “rate”" in session.said(name)) == (name == "unexpected")


def test_a_jump_of_the_timestamps_is_no_loss(session):
    assert np.diff(session["reset.acc"].time).max() < 1
    assert "timestamps jumped" in session.said("reset")


def test_sound_is_what_audioop_decodes(session):
    stream = session["usual.sound"]
    assert list(stream.attrs["channel_kinds"]) == ["sound"] and stream.attrs["nominal_rate"] == 8000
    assert np.array_equal(np.rint(stream.data[:, 0] * 3276.5), SOUND)
    assert "no ADPCM sound" in session.said("regrouped")


def test_blocks_with_a_loss_are_left_out(session):
    stream = session["choppy.sound"]
    n = np.delete(np.arange(len(SOUND)).reshape(-1, 40 * BLOCK), [4, 10, 11], axis=0).ravel()
    assert np.array_equal(np.rint(stream.data[:, 0] * 1000), SOUND[n])
    assert np.diff(stream.time)[np.diff(n) > 1] == pytest.approx([0.08, 0.16], abs=0.03)
    assert "Sound was lost" in session.said("choppy")


def test_the_card_is_told_to_log(session):
    assert [write[:2] for write in TILES["usual"].written] == [
        (CONSOLE, b"AudioStart"), (CONSOLE, b"AudioStop")]
    assert [write[1] for write in TILES["regrouped"].written] == [b"a", b"s"]


def test_simulator(session):
    # The clock pattern tells when a sample was taken. ADPCM takes a moment to follow its drop.
    acc, sound = session["simulated.acc"], session["simulated.sound"]
    lateness = np.angle(np.exp(2j * np.pi * np.concatenate([
        acc.time - acc.data[:, 0] - 5, (sound.time - (sound.data[:, 0] + 4) / 8)[::40]])))
    apart = np.angle(np.exp(1j * (lateness - lateness[0]))) / (2 * np.pi)
    assert np.quantile(np.abs(apart), 0.95) < 0.04


def test_another_device_says_so(cli, tmp_path):
    with Bluez([strap := Device(characteristics={"2a37": "notify"})]) as bluez:
        done = cli.run("record", "-o", tmp_path / "a.h5", "--device",
                       f"sensortile:address={strap.address}", env=bluez.env, status=1)
    assert "none of the sensors" in done.stderr
