# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulators, in a process of their own: on the wire, and through the drivers."""

import contextlib
import socket
import subprocess
import time

import numpy as np
import pytest
from scipy import signal

from rig import HOST, free_ports, listen, record

FRAME = 0.0135

# The simulator's settings, the driver's, and the EMG rows per frame.
TRIGNOS = {
    "avanti": ("paired=1+9", "", 27),
    "classic": ("paired=1+9,server=classic,upsample=false", "", 26),
    "start-stop": ("paired=1+9,server=start-stop,big-endian=true", "emg=1+9,acc=1+9", 27),
    "silent": ("paired=1+9,server=silent,upsample=false", "emg=1+9,acc=1+9", 26),
    "trap": ("paired=1+9,mode=50,index-base=0,start-delay=1", "", 27),
    "native": ("paired=1+9,mode=50,compatibility=false,stall=1,stall-at=0.2,jitter=20", "", 17),
}


@contextlib.contextmanager
def simulate(cli, specs):
    with subprocess.Popen([cli.path, "simulate", *specs], stderr=subprocess.PIPE,
                          text=True) as program:
        try:
            yield
        finally:
            program.terminate()
            said = program.communicate(timeout=60)[1]
    assert program.returncode == 0, said


def connect(port):
    for _ in range(600):
        with contextlib.suppress(ConnectionRefusedError):
            return socket.create_connection((HOST, port), timeout=30)
        time.sleep(0.05)
    raise TimeoutError(port)


def spec(module, name, port, settings):
    return f"{module}:name={name},port={port},{settings}".rstrip(",")


@pytest.fixture(scope="module")
def session(cli, tmp_path_factory):
    devices = {name: ("trigno", f"pattern=clock,{own}", driver)
               for name, (own, driver, _) in TRIGNOS.items()}
    devices.update({
        "clock": ("flow", "pattern=clock,warm-up=0,drift=1000", "warm-up=0"),
        "drops": ("flow", "pattern=clock,warm-up=0,disconnect-at=1", "warm-up=0"),
        "called": ("pressure", "pattern=clock,host=127.0.0.1", "host=127.0.0.1"),
        "runner": ("trigno", "paired=1+2+10", "emg=10,acc=1+2"),
        "mask": ("flow", "warm-up=0,format=counts,tidal=1", "warm-up=0,format=counts"),
        "implant": ("pressure", "tidal=1", ""),
    })
    rows = [(name, free_ports(5), *row) for name, row in devices.items()]
    with simulate(cli, [spec(module, name, port, own) for name, port, module, own, _ in rows]):
        connect(rows[len(TRIGNOS) + 3][1]).close()
        return record(cli, tmp_path_factory.mktemp("simulated"), 3,
                      [spec(module, name, port, driver) for name, port, module, _, driver in rows])


@pytest.mark.parametrize("name", TRIGNOS)
def test_trigno_variants_lose_nothing(session, name):
    emg, acc = session[f"{name}.emg"], session[f"{name}.acc"]
    rows = TRIGNOS[name][2]
    assert emg.names == ["emg1", "emg9"] and len(acc.names) == 6
    assert emg.attrs["nominal_rate"] == pytest.approx(rows / FRAME)
    assert np.allclose(np.diff(emg.data, axis=0) % 10, FRAME / rows, atol=1e-5)
    assert np.allclose(np.diff(acc.data, axis=0) % 10, FRAME / 2, atol=1e-5)
    assert emg.data[0, 0] == pytest.approx(acc.data[0, 0], abs=1e-5)


def test_flow_clock_pattern_shows_drift(session):
    steps = np.diff(session["clock.flow"].data[:, 0] / 2000) % 0.19
    assert np.allclose(steps, 0.01, atol=0.0006)
    assert steps.sum() == pytest.approx(len(steps) * 0.01 / 1.001, abs=0.0006)


def test_disconnect_is_a_gap(session):
    assert "closed the connection" in session.said("drops")
    assert len(session["drops.flow"].gaps) >= 1 and len(session["drops.flow"].data) > 200


def test_clock_patterns_agree(session):
    emg, pressure = session["avanti.emg"], session["called.pressure"]
    origin = emg.data[0, 0] + 5 - emg.time[0]
    error = ((pressure.data[:, 0] + 25) / 250 - origin - pressure.time + 0.5) % 1 - 0.5
    assert abs(np.median(error)) < 0.01


def test_devices_see_one_runner(session):
    acc, flow, pressure = session["runner.acc"], session["mask.flow"], session["implant.pressure"]
    impacts = acc.time[signal.find_peaks(acc.data[:, 0], height=4, distance=50)[0]]
    assert np.diff(impacts).mean() == pytest.approx(120 / 168, rel=0.04)

    litres = np.cumsum(flow.data[:, 0]) / 60 / 100
    assert np.ptp(litres) == pytest.approx(1, abs=0.03)
    volume = np.interp(pressure.time, flow.time, litres)
    assert np.corrcoef(volume, pressure.data[:, 0])[0, 1] < -0.4

    rising = (flow.data[:-1, 0] < 0) & (flow.data[1:, 0] >= 0)
    starts = [t for t in flow.time[1:][rising] if impacts[0] < t < impacts[-1]]
    assert starts and all(0.03 < t - impacts[impacts < t][-1] < 0.15 for t in starts)


def test_trigno_on_the_wire(cli):
    port = free_ports(5)
    with simulate(cli, [f"trigno:port={port},paired=2,mode=50"]), connect(port) as commands:
        replies = commands.makefile("rb")

        def reply():
            line = replies.readline()
            assert replies.readline() == b"\r\n"
            return line.strip().decode()

        def ask(command):
            commands.sendall(f"\r\n{command}\r\n\r\n".encode())
            return reply()

        assert reply().startswith("Delsys Trigno System Digital Protocol")
        assert [ask(f"SENSOR {n} PAIRED?") for n in (1, 2)] == ["NO", "YES"]
        assert (ask("MAX SAMPLES EMG?"), ask("NONSENSE")) == ("17", "INVALID COMMAND")
        assert ask("ENDIAN BIG") == "OK"
        with connect(port + 4) as aux:
            assert (ask("START"), ask("UPSAMPLE OFF")) == ("OK", "CANNOT COMPLETE")
            rows = np.frombuffer(aux.makefile("rb").read(576 * 10), ">f4").reshape(10, 144)
        assert list(np.flatnonzero(rows.any(axis=0))) == list(range(9, 15))
        assert (ask("STOP"), ask("QUIT")) == ("OK", "BYE")


def test_mask_needs_a_byte_after_the_start(cli):
    port = free_ports()
    with listen(port) as listener, simulate(cli, [f"flow:port={port},warm-up=0"]):
        listener.settimeout(30)
        with listener.accept()[0] as link:
            link.sendall(b"1\n2")
            link.settimeout(0.3)
            with pytest.raises(socket.timeout):
                link.recv(1)
            link.settimeout(30)
            link.sendall(b"\n")
            line = link.makefile("rb").read(6)
    assert line == b"%04d\r\n" % int(line)
