# SPDX-License-Identifier: GPL-3.0-or-later
"""Made-up tests in the layouts of metabolic carts."""

from types import SimpleNamespace

import h5py
import numpy as np
import pytest

from importing import text
from workbooks import delimited, spreadsheet_ml, xlsx

TIMES = [2, 5, 7, 11, 14, 16, 21, 23, 26, 30, 32, 35]
VO2 = [800 + 100 * i for i in range(12)]
PHASES = [("rest", 2, 11), ("warm-up", 11, 21), ("exercise", 21, 30), ("recovery", 30, 35)]


def breaths(*phases):
    return zip(TIMES, VO2, np.repeat(phases or [""] * 4, 3).tolist())


def marks(group):
    return [(text(label), *span) for label, span in zip(group["label"], group["span"])]


@pytest.fixture
def cart(importer):
    """Imports a file. Each channel of a known kind is under `by`, as (name, unit, values)."""
    def read(content, *options):
        session = importer.folder / "cart.h5"
        done = importer.cli.run("import", importer.write(content), *options, "-o", session)
        with h5py.File(session) as file:
            (group,) = file["streams"].values()
            names, units, kinds = (list(map(text, group.attrs[f"channel_{key}"]))
                                   for key in ("names", "units", "kinds"))
            known = [kind for kind in kinds if kind != "other"]
            assert len(set(known)) == len(known)
            found = SimpleNamespace(
                by={kind: (name, unit, list(values)) for name, unit, kind, values
                    in zip(names, units, kinds, group["data"][:].T) if kind != "other"},
                times=list(group["time"][:]), gaps=len(group["gaps"]), messages=done.stderr,
                start=text(file.attrs["start_time"])[:19],
                subject={key: text(value) for key, value in file["subject"].attrs.items()},
                room=dict(file["ambient"].attrs),
                phases=marks(file["trials"]), markers=marks(file["markers"]))
        session.unlink()
        return found
    return read


def test_zan(cart):
    columns = ["1000.0,Zeit", "1000.0,Vin", "1000.0,tin", "1000.0,tex", "1000.0,VO2", "1.0,HR",
               "100.0,FiO2", "1000.0,Geschw.", "1000.0,VLüfter"]
    lines = ["[person]", "idnr=007", "geschlecht=W", "groesse=164", "gewicht=60,5 ", "[parameter]"]
    lines += [f"P={300 + i},{column}" for i, column in enumerate(columns)] + ["[Data]"]
    lines += [f"B{t}=1,{t}000,1500,900,1100,{v},0,4,12500,1" for t, v, _ in breaths()]
    lines += ["B99=1,37000,15", "[Start]", "Rest=0", "Warmup=0", "Load=20", "Recovery=30"]
    found = cart("\r\n".join(lines).encode("latin-1"))
    assert found.times == TIMES
    assert found.by["vo2"][1:] == ("L/min", [v / 1000 for v in VO2])
    assert [found.by[kind][2][0] for kind in ("ventilation", "breathing-rate", "speed")] == [
        45, 30, 12.5]
    assert not {"heart-rate", "inspired-o2"} & set(found.by)
    assert found.subject == {"code": "007", "sex": "female", "height_cm": 164, "mass_kg": 60.5}
    assert found.phases == [("rest", 0, 20), ("exercise", 20, 30), ("recovery", 30, 35)]
    assert "1 breath is cut off" in found.messages


@pytest.mark.parametrize("write, time", [
    (xlsx, lambda t: t / 86400), (xlsx, lambda t: (t / 86400, 45)), (xlsx, lambda t: f"00:{t:02}"),
    (delimited, lambda t: f"00:00:{t:02}")])
def test_cosmed(cart, write, time):
    left = [["ID1", None, None, "Test Date", "23/04/2021", None, "Barometric Pressure (mmHg)", 750],
            ["Gender", "Male", None, "Test Time", "09:30", None, "Ambient Temperature (°C)", 21],
            ["Age", 31.5, None, None, None, None, "Ambient Relative Humidity (%)", 40],
            ["Height (cm)", 180, None, None, None, None, "Flowmeter Temperature (°C)", 34],
            ["Weight (kg)", 75]] + [[]] * 10
    table = [["t", "F.R", "VT", "VO2/kg", "VO2", "FetO2", "FeO2", "FC", "RR", "Phase", "Speed"],
             ["s", "1/min", "L(btps)", "mL/min/Kg", "mL/min", "%", "%", "bpm", "mS", "---",
              "Kmh*10"], []]
    table += [[time(t), 20, 1.5, v / 75, v, 14.5, 16.5, 0 if t < 3 else 99, 600, phase, 125]
              for t, v, phase in breaths("REST", "WARMUP", "EXERCISE", "RECOVERY")]
    found = cart(write([a + [None] * (9 - len(a)) + b for a, b in zip(left, table)]))
    assert (found.times, found.phases) == (TIMES, PHASES)
    assert {kind: name for kind, (name, _, _) in found.by.items()} == {
        "breathing-rate": "F.R", "tidal-volume": "VT", "vo2": "VO2", "o2": "FeO2",
        "heart-rate": "FC", "speed": "Speed"}
    assert found.by["vo2"][1:] == ("mL/min", VO2)
    assert found.by["speed"][2][0] == 12.5
    assert np.isnan(found.by["heart-rate"][2][0])
    assert found.subject == {"sex": "male", "age_years": 31.5, "height_cm": 180, "mass_kg": 75}
    assert found.room == {"temperature_c": 21, "pressure_hpa": 999.92, "humidity_percent": 40}
    assert found.start == "2021-04-23T09:30:00"


@pytest.mark.parametrize("write", [spreadsheet_ml, xlsx])
def test_cortex(cart, write):
    rows = [["Geburtsdatum", None, "20.04.1990"], ["Gewicht", None, "74,8kg"],
            ["Startzeit", None, "19.04.2019 14:49"], [], ["Kanal", "Einheit", "Ruhe", "VT1"]]
    rows += [[name, "L/min", "0,20", "1,45"] for name in ["V'O2", "V'CO2"] * 10]
    rows += [[], ["t", "Phase", "Marker", "V'O2/HF", "V'O2 (STPD)", "RER", "v", "P"],
             ["h:mm:ss", None, None, "ml", "L/min", None, "km/h", "W"]]
    rows += [[f"0:00:{t:02},0", phase, "Laktat" if t == 14 else None, 9, v / 1000, 0.5 + v / 4000,
              "-", 50] for t, v, phase in breaths("Ruhe", "Erwärmung", "Belastung", "Erholung")]
    found = cart(write(rows))
    assert (found.times, found.phases, found.markers) == (TIMES, PHASES, [("Laktat", 14, 14)])
    assert set(found.by) == {"vo2", "vco2", "power"}
    assert found.by["vco2"][2][0] == pytest.approx(0.56)
    assert found.subject == {"mass_kg": 74.8, "age_years": 28}


@pytest.mark.parametrize("write, time", [
    (lambda rows: delimited(rows) + "\x1a", lambda t: t / 60), (xlsx, lambda t: f" 0:{t:02}")])
def test_parvo(cart, write, time):
    rows = [["Report", 2025, "/", 4, "/", 6, 10, ":", 5, 9], [],
            ["Height", 70, "in", 177.8, "cm", "Weight", 156.2, "lb", 71, "kg"],
            ["Insp. O2", 20.9, "%", "Insp. CO2", 0.04, "%"], ["=========="], [None, ".", "."],
            ["TIME", "VO2/", "VO2", "VE", "VE/", "TM"], [None, "kg", "STPD", "STPD", "VO2", "SPD"],
            ["min", "ml/kg/m", "L/min", "L/min", "BT/ST", "mph"], ["----------"]]
    rows += [[time(t), v / 71, v / 1000, 30, 25, 6] for t, v, _ in breaths()]
    rows += [[], ["Max VO2", 1.9, "L/min", 26.8, "ml/kg/min"], [], ["Events"],
             [time(15), "Start Exercise"], [time(30), "Stop Exercise"], [], ["Summary"]]
    found = cart(write(rows))
    assert found.times == pytest.approx(TIMES)
    assert {kind: column[:2] for kind, column in found.by.items()} == {
        "vo2": ("VO2 STPD", "L/min"), "ventilation": ("VE STPD", "L/min"),
        "speed": ("TM SPD", "mph"), "inspired-o2": ("Insp. O2", "%"),
        "inspired-co2": ("Insp. CO2", "%")}
    assert found.phases == [("exercise", 15, 30), ("recovery", 30, 35)]
    assert (found.subject["mass_kg"], found.start) == (71, "2025-04-06T10:05:09")
    assert "Warning" not in found.messages


@pytest.mark.parametrize("header, scales, unit", [
    ("Time,VO2,VO2", (1 / 70, 1), "mL/min"),
    ("time,VO2...4,VO2...5", (1 / 400, 1 / 1.5), "mL/min"),
    ("t,vo2_rel,vo2_abs", (1 / 70, 1e-3), "L/min"),
    ("Temps,V̇O₂/kg,V̇O₂ (L·min⁻¹)", (1 / 70, 1e-3), "L/min"),
    ("Tiempo,VO2 [ml/min/kg],V’O2 [ml/min]", (1 / 70, 1), "mL/min"),
    ("Tijd,vo2_ml_kg_min,vo2_l_min", (1 / 70, 1e-3), "L/min"),
])
def test_two_columns_of_vo2(cart, header, scales, unit):
    found = cart(delimited([[header]] + [[t, v * scales[0], v * scales[1]]
                                         for t, v, _ in breaths()]).replace(",,", "", 1))
    assert found.by["vo2"][1:] == (unit, [v * scales[1] for v in VO2])
    assert ("size of their values" in found.messages) == ("min" not in header)
    assert "worked out" in found.messages


def test_spoilt_cells_and_a_speed_with_no_unit(cart):
    rows = [["Time", "VO2", "VCO2", "FeCO2", "Speed"]] + [
        [f"0:{t:02}", v, None if t < 6 else v, 0.04, 6] for t, v, _ in breaths()]
    rows[4][1], rows[5][1] = ">.39", "-"
    found = cart(delimited(rows, "\t"))
    assert list(np.flatnonzero(np.isnan(found.by["vo2"][2]))) == [3, 4]
    assert found.by["vco2"][2][2:] == VO2[2:]
    assert found.by["co2"][1] == "fraction"
    assert "speed" not in found.by and "not used as the speed" in found.messages
    found = cart(delimited(rows), "--column", "Speed=speed:mph")
    assert found.by["speed"][1] == "mph" and "not used" not in found.messages


@pytest.mark.parametrize("written, read", [
    ([-6, -3, 0, 3, 3, 3, 6], [-6, -3, 0, 3, 3.5, 4, 6]),
    ([1, 4, 7, 6, 10, 13, 16], [1, 4, 7, 7.5, 10, 13, 16]),
    ([101, 104, 0, 110, 113, 116, 119], [101, 104, 104.5, 110, 113, 116, 119]),
    ([1, 4, 900, 10, 13, 16, 19], [1, 4, 7, 10, 13, 16, 19]),
    ([101, 104, 107, 2, 5, 8, 11], [101, 104, 107, 110, 113, 116, 119]),
])
def test_no_breath_is_lost_to_its_time(cart, written, read):
    found = cart(delimited([["t (s)", "VO2 (mL/min)"]] + list(zip(written, VO2))))
    assert (found.times, found.by["vo2"][2]) == (read, VO2[:7])
    assert "Warning" in found.messages


def test_only_a_long_pause_is_a_gap(cart):
    times = list(range(0, 400, 2)) + list(range(420, 800, 2)) + list(range(900, 999, 2))
    assert cart(delimited([["t", "VO2"]] + [[t, 900] for t in times])).gaps == 1


def test_unknown_layout(cart, importer):
    table = delimited([["idő", "felvétel", "pulzus"]] + [[t, v, 90] for t, v, _ in breaths()])
    found = cart(table, "--column", "idő=time:s", "--column", "felvétel=vo2",
                 "--column", "PULZUS=heart-rate:bpm")
    assert (found.times, found.by["vo2"][1:]) == (TIMES, ("mL/min", VO2))
    assert found.by["heart-rate"][1] == "bpm"
    for wrong, cause in ("vo3", "A kind is one of"), ("vo2:W", "needs a unit"):
        assert cause in importer.refusal(table, "--column", "1=time:s", "--column",
                                         f"felvétel={wrong}", status=2)
