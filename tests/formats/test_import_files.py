# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV files, several files at once, real recordings, and files that are no recording."""

import gzip
import io
import os
import wave

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.io import wavfile

COUNTS = np.array([0, 1, -1, 127, -128, 100, 7, 9])


def wav(counts=COUNTS, width=2, channels=1):
    out = io.BytesIO()
    with wave.open(out, "wb") as file:
        file.setparams((channels, width, 64, 0, "NONE", ""))
        file.writeframes(b"".join(int(n).to_bytes(width, "little", signed=width > 1)
                                  for n in counts))
    return out.getvalue()


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_wav_gives_counts_as_stored(importer, width):
    counts = COUNTS + 128 if width == 1 else COUNTS * 256 ** (width - 1)
    stream = importer.file(importer.write(wav(counts, width), "acceleration_X.wav"))
    assert_array_equal(stream.values[:, 0], counts)
    assert_array_equal(stream.times, np.arange(8) / 64)
    assert (stream.names, stream.kinds) == (["acceleration_X"], ["acceleration"])


def test_float_wav_with_two_channels(importer):
    values = np.array([[0.1, -3], [2000, 1e-9]], dtype=np.float32)
    wavfile.write(importer.folder / "emg.dat", 1000, values)
    stream = importer.file(importer.folder / "emg.dat")
    assert_array_equal(stream.values, values)
    assert stream.names == ["emg_1", "emg_2"]


@pytest.mark.parametrize("size", [0, 4, 0x7FFFFFFF, 0xFFFFFFFF])
def test_wav_with_placeholder_sizes(importer, size):
    content = bytearray(wav())
    content[4:8] = content[40:44] = size.to_bytes(4, "little")
    stream = importer.read(bytes(content))
    assert_array_equal(stream.values[:, 0], COUNTS)
    assert "unfinished" in stream.messages


def test_wav_cut_off(importer):
    stream = importer.read(wav(channels=2)[:-3])
    assert_array_equal(stream.values, COUNTS[:6].reshape(3, 2))
    assert "cut off" in stream.messages


def test_wav_tags_are_not_samples(importer):
    stream = importer.read(wav() + b"LIST\4\0\0\0INFO")
    assert_array_equal(stream.values[:, 0], COUNTS)
    assert "unfinished" not in stream.messages


def test_files_without_start_times_start_together(importer):
    streams = importer.streams(importer.write("time_s,x\n5,1\n6,2\n"),
                               importer.write(wav(), "trial.wav"), "--scale", "trial=0.5")
    assert streams["trial.signals"].times.tolist() == [5, 6]
    assert_array_equal(streams["trial.signals-2"].values[:, 0], COUNTS / 2)
    assert "start together" in streams["trial.signals"].messages


def test_files_align_by_their_start_times(importer):
    late = importer.write("time,x\n2024-01-02 00:00:01.5,1\n2024-01-02 00:00:02,2\n", "late.csv")
    early = importer.write("time,y\n2024-01-01 23:59:59,1\n2024-01-02 00:00:00,2\n", "early.csv")
    streams = importer.streams(late, early)
    assert streams["late.signals"].times.tolist() == [2.5, 3]
    assert streams["early.signals"].times.tolist() == [0, 1]
    assert streams["early.signals"].start == "2024-01-01T23:59:59"


def test_session_merges_with_a_table(importer, cli):
    session = importer.folder / "first.h5"
    cli.run("import", importer.write("time_s,x\n0,1\n1,2\n", "a.csv"), "-o", session)
    streams = importer.streams(session, importer.write("time_s,y\n0,3\n1,4\n", "b.csv"))
    assert [stream.values.sum() for stream in streams.values()] == [3, 7]


REFUSED = {
    "empty": b"",
    "only empty lines": b"\n \n\n",
    "no rows of numbers": b"time_s,acc_x_g\n",
    "not a recording": b"Notes on 3 walks\nWe met at 10:30, and did 2 trials.\nAll went well.\n",
    "list of events": b"time_s,event\n1.5,contact\n2.5,contact\n",
    "no signal": b"time_s\n1\n2\n3\n",
    "binary": np.random.default_rng(1).bytes(5000),
    "PDF": b"%PDF-1.7\n1 0 obj\n",
    "compressed": gzip.compress(b"time_s,x\n0,1\n"),
    "JSON": b'{"time": [\n0,\n1,\n2\n]}',
    "EDF": b"0".ljust(512),
    "damaged": wav()[:20],
    "no samples": wav([]),
    "different rates": b"time,emg,acc\n,2000 Hz,148 Hz\n0,1,2\n1,3,4\n",
    "different times": b"time,emg,time,acc\n0,1,0,2\n0.001,3,0.007,4\n",
    "take turns": b"time_s,sensor,x\n0,a,1\n0,b,2\n1,a,3\n1,b,4\n",
    "more than 4096 cells": b"1," * 5000,
    "longer than 1 MB": b"1" * 2000000,
    "only a few cells": b"time_s" + b",x" * 3999 + b"\n" + b"1,2\n" * 5000,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusal_names_the_file_and_the_cause(importer, cause):
    message = importer.refusal(REFUSED[cause])
    assert "trial.csv" in message and cause in message


def test_paths_that_are_no_recording(cli, tmp_path):
    (tmp_path / "run.h5.journal").write_bytes(b"\1\2")
    os.mkfifo(tmp_path / "stream")
    for name, cause in {".": "folder", "absent.csv": "no such file", "stream": "a pipe",
                        "run.h5.journal": "entrain-cli recover",
                        "run.h5": "entrain-cli recover"}.items():
        message = cli.run("info", tmp_path / name, status=1).stderr
        assert str(tmp_path / name) in message and cause in message


@pytest.mark.parametrize("name, options, skip, first_column, rate", [
    ("gait/ankle/002ankle.csv", [], 11, 1, 100),
    ("gait/voisard/1-1_lf.txt", [], 2, 1, 100),
    ("gait/gaitmap/imu_sample.csv", ["--rate", 204.8], 2, 1, 204.8),
    ("gait/gaitmap/walk.csv", [], 1, 1, 204.8),
    ("muscle/emg_1.txt", [], 4, 0, 1000),
    ("chest-wall/markers.csv", ["--rate", 100], 1, 1, 100),
    ("coupling/s009/treadmill.csv", [], 1, 1, 64),
])
def test_real_tables_match_python(importer, data, name, options, skip, first_column, rate):
    lines = (data / name).read_text().replace("\t", ",").splitlines()[skip:]
    stream = importer.file(data / name, *options)
    assert_array_equal(stream.values,
                       [list(map(float, line.split(",")[first_column:])) for line in lines])
    assert stream.rate == rate


def test_a_title_above_the_labels_is_no_header(importer):
    stream = importer.read("# Simple Text Format\n# Rate (Hz):= 100\n# Labels:= EMG\n1\n2\n")
    assert stream.names == ["EMG"]


def test_real_wav_matches_scipy(importer, data):
    path = data / "coupling/s009/respiration_thoracic.wav"
    rate, counts = wavfile.read(path)
    stream = importer.file(path)
    assert_array_equal(stream.values[:, 0], counts)
    assert (stream.rate, stream.kinds) == (rate, ["belt"])
