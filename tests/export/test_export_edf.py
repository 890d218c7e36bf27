# SPDX-License-Identifier: GPL-3.0-or-later
"""EDF and BDF, both ways, checked against MNE."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from exporting import reopen, rig, stream, write_notes, write_session

mne = pytest.importorskip("mne")
VOLTS = {"mV": 1e-3, "µV": 1e-6}


def read(path, names):
    """One rate at a time, as MNE would resample the others."""
    reader = mne.io.read_raw_bdf if path.suffix == ".bdf" else mne.io.read_raw_edf
    others = set(reader(path, verbose="error").ch_names) - set(names)
    return reader(path, exclude=list(others), stim_channel=None, verbose="error")


def export(cli, folder, streams, *args, **details):
    session = write_session(folder / "run.h5", streams, **details)
    done = cli.run("export", session, "--format", "edf", "-o", folder / "out.edf", *args)
    return folder / "out.edf", done.stderr


@pytest.mark.parametrize("rate", [100, 148.148, 204.8, 2000 / 13.5, 1259.259, 1000.012, 0.5])
def test_mne_reads_every_sample_within_one_step(cli, tmp_path, rate):
    noise = np.random.default_rng(3).normal(size=5003)
    values = [noise, 0.57 + noise * 1e-3, noise * 1e5 - 1e6, noise * 1e-5, noise * 0 - 4.35]
    channels = [(f"c{i}", "g", "other", column) for i, column in enumerate(values)]
    path, _ = export(cli, tmp_path, {"a.b": stream(np.arange(5003) / rate, *channels, rate=rate)})
    raw = mne.io.read_raw_edf(path, verbose="error")
    assert raw.info["sfreq"] == pytest.approx(rate, rel=2e-5)
    limits = np.frombuffer(path.read_bytes(), "S8", 12, 256 + 6 * 104).astype(float).reshape(2, 6)
    for found, wanted, step in zip(raw.get_data(), values, (limits[1] - limits[0]) / 65535):
        assert_allclose(found[:5003], wanted, rtol=0, atol=0.51 * step)
    assert limits[1, 0] - limits[0, 0] < 1.001 * np.ptp(noise)


@pytest.mark.parametrize("count, seconds", [(30, 10), (300, 1)])
def test_all_events_return(cli, tmp_path, count, seconds):
    times = np.arange(seconds * 100) / 100
    markers = [(i * seconds / count, f"Läufer {i}") for i in range(count)]
    path, _ = export(cli, tmp_path, {"a.b": stream(times, ("flat", "", "other", times * 0),
                                                   rate=100)},
                     markers=markers, start="2024-03-05T10:20:30.25+01:00")
    raw = mne.io.read_raw_edf(path, verbose="error")
    events = [note for note in raw.annotations if not note["description"].startswith("BAD")]
    assert [note["description"] for note in events] == [label for _, label in markers]
    assert_allclose([note["onset"] for note in events], [time for time, _ in markers], atol=1e-4)
    assert str(raw.info["meas_date"]).startswith("2024-03-05 10:20:30")
    back = reopen(cli, tmp_path, path)
    assert_allclose(back.spans[:, 0], [time for time, _ in markers], atol=1e-4)
    assert back.start.startswith("2024-03-05T10:20:30.25")
    assert_array_equal(back.streams["out.signals"].values[:, 0], times * 0)


def test_gaps_and_trials_are_annotations_and_return_as_missing(cli, tmp_path):
    streams = rig(np.random.default_rng(1))
    write_notes(tmp_path / "run.h5", trials=[{"start_s": 1.5, "end_s": 3, "label": "Sprint"}])
    path, _ = export(cli, tmp_path, streams)
    notes = {(note["description"], round(note["onset"], 3), round(note["duration"], 3))
             for note in mne.io.read_raw_edf(path, verbose="error").annotations}
    assert {("Sprint", 1.5, 1.5), ("BAD_gap 4-4", 1, 0.2)} <= notes
    back = {found.names[0]: found for found in reopen(cli, tmp_path, path).streams.values()}
    for wanted in streams.values():
        found = back[wanted.names[0]]
        present = ~np.isnan(found.values[:, 0])
        assert (found.units, found.kinds) == (wanted.units, wanted.kinds)
        assert_allclose(found.values[present], wanted.values, atol=np.ptp(wanted.values) / 65535)
        assert_allclose(found.times[present], wanted.times, atol=0.9 / wanted.rate)


def test_what_edf_cannot_hold_is_said(cli, tmp_path):
    breaths = np.cumsum(np.random.default_rng(4).uniform(0.5, 3, 20))
    long = "Überlanger Kanalname für 呼吸 "
    streams = {f"few.{n}": stream(np.arange(n) + 0.3, (f"few{n}", "", "other", np.arange(n) + 5))
               for n in range(3)}
    streams["cart.breaths"] = stream(
        breaths, (long + "a left", "mL/kg/min", "vo2", np.arange(20)),
        (long + "b left", "V", "other", breaths * 1e-12),
        ("EDF Annotations", "", "other", breaths * np.nan))
    path, said = export(cli, tmp_path, streams, markers=[(-2, "ä" * 50), (100, "")])
    for words in ("few.0 has no samples", "unevenly", "too long for EDF", "1e-12V", "has the label",
                  "date is unknown", "cut to 40 bytes", "Time 0 of the file"):
        assert words in said
    assert "no place" not in said
    raw = mne.io.read_raw_edf(path, verbose="error")
    assert len(raw.ch_names) == 5 and {"ä" * 20, "marker"} <= set(raw.annotations.description)
    back = reopen(cli, tmp_path, path)
    assert not back.start
    values = {name: set(np.round(column[~np.isnan(column)], 2)) for found in back.streams.values()
              for name, column in zip(found.names, found.values.T)}
    assert (values["few1"], values["few2"]) == ({5}, {5, 6})
    assert set(range(20)) in values.values()


def test_flawed_files(cli, tmp_path):
    times = np.arange(500) / 100
    path, _ = export(cli, tmp_path, {"a.b": stream(times, ("x", "uV", "emg", times), rate=100)})
    whole = path.read_bytes()
    for content, count in [(whole[:-50], 400), (whole[:236] + b"-1      " + whole[244:], 500)]:
        path.write_bytes(content.replace(b"uV      ", b"\xb5V      "))
        back = reopen(cli, tmp_path, path)
        assert "cut off" in back.messages and back.streams["out.signals"].units == ["µV"]
        assert_allclose(back.streams["out.signals"].values[:, 0], times[:count], atol=1e-4)
    for content, cause in [(whole.replace(b"EDF+C", b"EDF+D"), "discontinuous"),
                           (whole[:800], "first data record"), (whole[:300], "damaged"),
                           (whole[:252] + b"9999" + whole[256:], "more than 640")]:
        path.write_bytes(content)
        assert cause in cli.run("info", path, status=1).stderr


@pytest.mark.parametrize("name", ["short_psg.edf", "short_psg.bdf", "test_generator.bdf",
                                  "eda_slow_signal.edf"])
def test_real_files_agree_with_mne(cli, data, tmp_path, name):
    path = data / "formats" / "edf" / name
    for found in reopen(cli, tmp_path, path).streams.values():
        raw = read(path, found.names)
        assert raw.ch_names == found.names and raw.info["sfreq"] == pytest.approx(found.rate)
        wanted = raw.get_data().T / [VOLTS.get(unit, 1) for unit in found.units]
        assert_allclose(found.values, wanted, rtol=1e-9, atol=1e-7)


def test_annotations_alone(cli, data, tmp_path):
    path = data / "formats" / "edf" / "SC4001EC-Hypnogram.edf"
    cli.run("export", path, "--format", "edf", "-o", tmp_path / "again.edf")
    wanted = mne.read_annotations(path)
    for back in (reopen(cli, tmp_path, path), reopen(cli, tmp_path, tmp_path / "again.edf")):
        assert len(back.labels) == 154 and back.labels == list(wanted.description)
        assert_allclose(back.spans, np.column_stack([wanted.onset, wanted.onset + wanted.duration]))
