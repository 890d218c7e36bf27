# SPDX-License-Identifier: GPL-3.0-or-later
"""Every number becomes the double that Python's float() makes of it, bit for bit."""

import math
import random
from decimal import Decimal

import numpy as np
import pytest

EDGES = [
    "0", "-0", "-0.0", "0e999", "-0e-999", "0.1", "+.5", "5.", "1e22", "1e23", "1e-22", "1e-23",
    "1e-27", "1e-28", "8.41e21", "9007199254740991", "9007199254740992", "9007199254740993",
    "9007199254740995", "9007199254740993.0", "9007199254740993.001", "9007199254740992.999",
    "9007199254740993.00000000000000000000001", "9223372036854775807", "9223372036854776832",
    "9999999999999999999", "18446744073709551615", "18446744073709551616", "18446744073709551617",
    "0.00000000018446744073709551617", "0.9999999999999999999", "0.500000000000000166533453693773",
    "1.7976931348623157e308", "2.2250738585072011e-308", "2.2250738585072014e-308", "4.9e-324",
    "2.4703282292062327e-324", "2.4703282292062328e-324", "1e-400", "1e00000000000000000001",
    "1e-18446744073709551617", "0" * 50 + "1.5", "0." + "0" * 50 + "15", "1" + "0" * 300,
]


def hard_numbers():
    rng = random.Random(1)
    yield from EDGES
    for _ in range(4000):
        value = rng.uniform(-1, 1) * 10.0 ** rng.randint(-14, 20)
        yield from (repr(value), f"{value:.18e}", f"{value:.6f}", f"{value:.7E}")
        # As near to halfway between two doubles as so many digits can come, from both sides.
        halfway = (Decimal(value) + Decimal(math.nextafter(value, math.inf))) / 2
        for digits in (17, 19, 20):
            unit = Decimal(1).scaleb(halfway.adjusted() + 1 - digits)
            yield from (f"{halfway.quantize(unit, way):f}" for way in ("ROUND_UP", "ROUND_DOWN"))
        # Exactly halfway.
        yield f"{Decimal(rng.getrandbits(52) * 2 + 2**53 + 1) / 2 ** rng.randint(0, 3):f}"


@pytest.mark.parametrize("mark, row", [(".", "{0},{0}\n"), (",", '{0};"{0}"\n')])
def test_numbers_round_as_python_does(importer, mark, row):
    texts = list(hard_numbers())
    table = row.format("x") + "".join(row.format(text.replace(".", mark)) for text in texts)
    stream = importer.read(table, "--rate", 1, "--decimal", "point" if mark == "." else "comma")
    expected = np.array([[float(text)] * 2 for text in texts])
    wrong = (stream.values.view(np.uint64) != expected.view(np.uint64)).any(axis=1)
    assert not [text for text, is_wrong in zip(texts, wrong) if is_wrong]
