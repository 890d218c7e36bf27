# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes and reads XDF, independently of Entrain."""

import struct
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np

TYPES = {"int8": "<i1", "int16": "<i2", "int32": "<i4", "int64": "<i8", "float32": "<f4",
         "double64": "<f8"}


def length(number):
    return struct.pack("<BI", 4, number)


def chunk(tag, content, stream=None):
    content = struct.pack("<H", tag) + (struct.pack("<I", stream) if stream else b"") + content
    return length(len(content)) + content


START = b"XDF:" + chunk(1, b"<info><version>1.0</version></info>")
BOUNDARY = chunk(5, bytes.fromhex("43A546DCCBF5410FB30ED5467383CBE4"))


def header(stream, rate, form="double64", width=1, more=""):
    return chunk(2, f"<info><name>s{stream}</name><channel_count>{width}</channel_count>"
                    f"<nominal_srate>{rate}</nominal_srate><channel_format>{form}</channel_format>"
                    f"{more}</info>".encode(), stream)


def samples(stream, times, values, form="double64"):
    """A time of None is left for the reader to deduce."""
    parts = [(b"\0" if time is None else struct.pack("<Bd", 8, time))
             + (length(len(value)) + value if form == "string"
                else np.array(value, TYPES[form]).tobytes()) for time, value in zip(times, values)]
    return chunk(3, length(len(parts)) + b"".join(parts), stream)


def offset(stream, time, value):
    return chunk(4, struct.pack("<dd", time, value), stream)


def footer(stream):
    return chunk(6, b"<info/>", stream)


def read_length(file):
    return int.from_bytes(file.read(file.read(1)[0]), "little")


def read_samples(file, stream):
    for _ in range(read_length(file)):
        stamped = file.read(1)[0]
        stream.times.append(struct.unpack("<d", file.read(8))[0] if stamped
                            else stream.times[-1] + 1 / stream.rate)
        if stream.form == "string":
            stream.values.append([file.read(read_length(file)) for _ in range(stream.width)])
        else:
            kind = np.dtype(TYPES[stream.form])
            stream.values.append(np.frombuffer(file.read(kind.itemsize * stream.width), kind))


def read(path):
    """The streams by name, with their stamps and offsets as stored."""
    streams = {}
    with open(path, "rb") as file:
        file.read(4)
        while file.peek(1):
            end = read_length(file) + file.tell()
            tag, number = struct.unpack("<HI", file.read(6))
            if tag == 2:
                text = ElementTree.fromstring(file.read(end - file.tell())).findtext
                streams[number] = SimpleNamespace(
                    name=text("name"), form=text("channel_format"), times=[], values=[], offsets=[],
                    width=int(text("channel_count")), rate=float(text("nominal_srate")))
            elif tag == 3:
                read_samples(file, streams[number])
            elif tag == 4:
                streams[number].offsets.append(struct.unpack("<dd", file.read(16)))
            file.seek(end)
    return {stream.name: stream for stream in streams.values()}
