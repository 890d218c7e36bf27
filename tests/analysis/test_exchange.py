# SPDX-License-Identifier: GPL-3.0-or-later
"""Gas exchange from flow and gas, in sessions that are made here with known answers."""

import h5py
import numpy as np
import pytest

from signals import warns, write_table

RATE, LITRES = 50, 2.0
LENGTHS = np.tile([2.0, 2.4, 1.8, 2.2, 2.6], 12)
ENDS = 1 + np.cumsum(LENGTHS)
STARTS = ENDS - LENGTHS
CO2 = 3 + np.arange(len(ENDS)) / 100  # each breath has its own
O2 = 20.5 - CO2
TIME = np.arange(0, ENDS[-1] + 0.9, 1 / RATE)
PHASE = np.interp(TIME, [-1, 1, *ENDS, ENDS[-1] + 2], np.arange(-1, len(ENDS) + 2))
FLOW = 60 * np.pi * LITRES * np.sin(2 * np.pi * PHASE) * np.gradient(PHASE, TIME)
ROOM = ("--room-temperature", 25, "--room-pressure", 900)
DRY = 675.06 - 23.77
STPD, BTPS = DRY / 760 * 273 / 298, DRY / (675.06 - 47) * 310 / 298


@pytest.fixture
def session(cli, tmp_path):
    """Makes a session of flow, and of gases at their own times."""
    def make(times, gases, flow=FLOW, kept=slice(None)):
        path = tmp_path / "mask.h5"
        cli.run("import", "-o", path,
                write_table(tmp_path / "air.csv", TIME[kept], {"flow_lpm": flow[kept]}),
                write_table(tmp_path / "gas.csv", times,
                            {f"{name} (%)": values for name, values in gases.items()}))
        return path
    return make


def analyze(cli, path, *options):
    result = cli.json("analyze", "metabolic", path, "--no-clean", *options)
    table = {key: np.array([breath[key] for breath in result["breaths"]], float)
             for key in result["breaths"][0]}
    number = abs(table["time_s"][:, None] - ENDS).argmin(axis=1)
    return result, table, number


def haldane(stpd=STPD, fi_o2=0.2093):
    expired = 60000 * LITRES / LENGTHS * stpd
    inspired = expired * (1 - O2 / 100 - CO2 / 100) / (1 - fi_o2 - 0.0004)
    return inspired * fi_o2 - expired * O2 / 100, expired * CO2 / 100 - inspired * 0.0004


@pytest.mark.parametrize("lag", [-0.2, 0.05, 0.8])
def test_a_value_belongs_to_the_expiration_before(cli, session, lag):
    result, table, number = analyze(cli, session(ENDS + lag, {"O2": O2, "CO2": CO2}), *ROOM)
    vo2, vco2 = haldane()
    assert len(number) == len(ENDS) and not warns(result, "assumed")
    assert table["feco2_percent"] == pytest.approx(CO2)
    assert table["tidal_l"] == pytest.approx(LITRES * BTPS, rel=0.002)
    assert table["ve_l_min"] == pytest.approx(60 * LITRES * BTPS / LENGTHS, rel=0.005)
    assert table["vo2_ml_min"] == pytest.approx(vo2, rel=0.005)
    assert table["rer"] == pytest.approx(vco2 / vo2)


def test_losses_never_shift_the_pairing(cli, session):
    times = ENDS + 0.3
    times[40] = times[41] - 0.01  # held up, and sent with the next
    sent = np.delete(np.arange(len(ENDS)), [5, 6, 20, 30])
    holes = [STARTS[12] + 0.5, STARTS[31] + 0.8]
    kept = np.all([(TIME < hole) | (TIME > hole + 0.2) for hole in holes], axis=0)
    result, table, number = analyze(
        cli, session(times[sent], {"O2": O2[sent], "CO2": CO2[sent]}, kept=kept))
    known = ~np.isnan(table["vo2_ml_min"])
    assert set(range(len(ENDS))) - set(number) == {12, 31}
    assert list(number[~known]) == [5, 6, 20, 30, 40, 41]
    assert table["feco2_percent"][known] == pytest.approx(CO2[number[known]])
    assert not np.isnan(table["ve_l_min"]).any()
    assert warns(result, "paired with 6 of the 58") and warns(result, "20 °C is assumed")
    assert warns(result, "1013 hPa is assumed")


def test_conditions(cli, session):
    path = session(ENDS + 0.1, {"O2": O2, "CO2": CO2})
    with h5py.File(path, "r+") as file:
        file.require_group("ambient").attrs.update(temperature_c=25.0, pressure_hpa=900.0)
    warm = (675.06 - 39.9) / 760 * 273 / 307
    for options, expected in [((), haldane()), (("--expired-temperature", 34), haldane(warm)),
                              (("--inspired-o2", 21.5), haldane(fi_o2=0.215))]:
        assert analyze(cli, path, *options)[1]["vo2_ml_min"] == pytest.approx(expected[0],
                                                                              rel=0.005)


@pytest.mark.parametrize("settings, litre", [
    ({}, 273 / 293), ({"temperature_c": 30.0, "pressure_hpa": 950.0}, 950 / 1013.25 * 273 / 303)])
def test_the_flow_module_measures_mass(cli, session, settings, litre):
    path = session(ENDS + 0.1, {"O2": O2, "CO2": CO2})
    with h5py.File(path, "r+") as file:
        name = next(name for name in file["streams"] if "air" in name)
        file["streams"][name].attrs["module"] = "flow"
        file.require_group(f"devices/{name.split('.')[0]}").attrs.update(settings)
    assert analyze(cli, path, *ROOM)[1]["vo2_ml_min"] == pytest.approx(
        haldane(litre * DRY / 675.06)[0], rel=0.005)


@pytest.mark.parametrize("step", [0.1, 2.2, 5])
def test_mixing_chamber(cli, session, step):
    times = np.arange(0, TIME[-1] + 20, step)
    co2 = np.interp(times - 8, ENDS - LENGTHS / 4, CO2)
    result, table, _ = analyze(cli, session(times, {"O2": 20.5 - co2, "CO2": co2}), *ROOM,
                               "--gas-delay", 8)
    assert result["parameters"]["gas_timing"] == "continuous"
    assert table["vco2_ml_min"] == pytest.approx(haldane()[1], rel=0.005)


def test_gas_at_the_mouth_is_weighted_by_flow(cli, session):
    co2 = np.where(FLOW < 0, 5.4 * (1 - np.cos(2 * np.pi * (PHASE - 0.5))) ** 2 / 4, 0)
    _, table, _ = analyze(cli, session(TIME, {"CO2": co2}))
    assert table["feco2_percent"] == pytest.approx(1.8, rel=0.005)  # the mean over time is 2.03


def test_one_gas_gives_an_estimate(cli, session):
    vo2, vco2 = haldane()
    rer = (vco2 / vo2)[30]
    for gas in ({"CO2": CO2}, {"O2": O2}):
        path = session(ENDS + 0.1, gas)
        result, table, _ = analyze(cli, path, *ROOM, "--rer", rer)
        path.unlink()
        assert result["vo2_is_estimate"] and warns(result, "assumed RER")
        assert table["vo2_ml_min"][30] == pytest.approx(vo2[30], rel=0.005)
        assert np.isnan(table["rer"]).all()


def test_clipping(cli, session):
    co2 = np.minimum(CO2 + 0.6, 4)
    result, table, _ = analyze(cli, session(ENDS + 0.1, {"O2": O2, "CO2": co2},
                                            np.maximum(FLOW, -180)))
    assert list(np.isnan(table["rer"])) == list(co2 > 3.999)
    assert warns(result, "CO₂ clips at 4.00 % in 20 of") and warns(result, "the flow clips")
