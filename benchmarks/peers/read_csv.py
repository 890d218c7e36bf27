# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a table with pandas. Prints the time that took, and a checksum of the values row by row."""

import json
import sys
import time
import zlib

import numpy as np
import pandas as pd

start = time.perf_counter()
table = pd.read_csv(sys.argv[1])
seconds = time.perf_counter() - start

checksum = 0
for first in range(0, len(table), 65536):
    checksum = zlib.crc32(np.ascontiguousarray(table.iloc[first:first + 65536]).data, checksum)
print(json.dumps({"seconds": seconds, "checksum": checksum}))
