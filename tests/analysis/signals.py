# SPDX-License-Identifier: GPL-3.0-or-later
"""Made-up runners, tables on disk, and the scoring of events."""

import csv
import json

import numpy as np

AXES = ("x", "y", "z")


def write_table(path, time, columns):
    np.savetxt(path, np.column_stack([time, *columns.values()]), "%.9g", ",",
               header=",".join(["time_s", *columns]), comments="")
    return path


def read_table(path):
    with open(path) as file:
        names = file.readline().strip().split(",")
        time, *columns = np.loadtxt(file, delimiter=",", unpack=True)
    return time, dict(zip(names[1:], columns))


def read_events(table, name):
    with open(table.with_name(table.stem + "-events.csv")) as file:
        return np.array([float(row[0]) for row in csv.reader(file) if row[1] == name])


def analyze_all(cli, kind, paths, *options):
    lines = cli.run("analyze", kind, *paths, "--json", *options).stdout.splitlines()
    assert len(lines) == len(paths)
    return [json.loads(line) for line in lines]


def column(result, key):
    return np.array([breath[key] for breath in result["breaths"]])


def warns(result, words):
    return any(words in warning for warning in result["warnings"])


def f1(pairs, tolerance):
    """The pooled score of (found, true) lists. A found event matches at most one true one."""
    hits = total = 0
    for found, true in pairs:
        unused = np.array(found, float)
        total += len(found) + len(true)
        for time in true if len(found) else []:
            nearest = np.argmin(abs(unused - time))
            if abs(unused[nearest] - time) <= tolerance:
                unused[nearest] = np.inf
                hits += 1
    return 2 * hits / total


def bell(cycles, at, width):
    return np.exp(-(((cycles - at + 0.5) % 1 - 0.5) / width) ** 2 / 2)


class Runner:
    """Strides vary by 2 %. Locked breaths follow them, give or take 20 ms. Free ones have the same
    mean rate and vary by 5 %."""

    def __init__(self, ratio=2, locked=True, seed=0, duration=60, stride=0.7, rate=100):
        self.random = random = np.random.default_rng(seed)
        self.time = np.arange(round(duration * rate)) / rate
        count = np.arange(int(duration / stride) + 40)
        strides = np.cumsum(stride * random.normal(1, 0.02, len(count))) - 6 - random.random()
        if locked:
            starts = np.interp(count * ratio + random.random(), count, strides, right=np.nan)
            starts = (starts + random.normal(0, 0.02, len(count)))[np.isfinite(starts)]
        else:
            starts = np.cumsum(ratio * stride * random.normal(1, 0.05, len(count))) - 6
        self.strides = np.interp(self.time, strides, count)
        self.contacts = strides[(strides > 0) & (strides < duration)]
        self.all_contacts, self.duration = strides, duration
        self.breathe(starts)

    def breathe(self, starts):
        self.breaths = np.interp(self.time, starts, np.arange(len(starts)))
        self.starts = starts[(starts > 0) & (starts < self.duration)]
        return self

    def lock(self, counts, jitter=0.02):
        """Starts a breath at each of these counts of strides."""
        known = np.arange(len(self.all_contacts))
        starts = np.interp(counts[counts < known[-1]], known, self.all_contacts)
        return self.breathe(starts + self.random.normal(0, jitter, len(starts)))

    def wander(self, period, variation, persistence):
        """Breathes freely. Each breath keeps a share of the last one's deviation."""
        deviations = [self.random.normal()]
        for new in self.random.normal(size=int(self.duration / period * 2) + 10):
            deviations.append(persistence * deviations[-1] + np.sqrt(1 - persistence ** 2) * new)
        return self.breathe(np.cumsum(period * (1 + variation * np.array(deviations))) - 6)

    def noise(self, size):
        return self.random.normal(0, size, len(self.time))

    def sensor(self, name, axes):
        return {f"{name}_acc_{axis}_g": x + self.noise(0.02) for axis, x in zip(AXES, axes)}

    def foot(self, name="left", lag=0.0):
        phase = self.strides - lag
        up = 1 + 5 * bell(phase, 0, 0.015) + 2 * bell(phase, 0.36, 0.03) + bell(phase, 0.8, 0.08)
        forward = 1.5 * (bell(phase, 0.5, 0.07) - bell(phase, 0.87, 0.06))
        return self.sensor(name, [up, forward, 0.5 * bell(phase, 0.02, 0.02)])

    def trunk(self, name="belt_clip"):
        steps = 2 * self.strides
        return self.sensor(name, [2.5 * bell(steps, 0.18, 0.16), -0.6 * bell(steps, 0.1, 0.08),
                                  0.2 * np.sin(np.pi * steps)])

    def shake(self):
        return np.sin(4 * np.pi * self.strides)

    def flow(self, ripple=0.0):
        wave = np.sin(2 * np.pi * self.breaths) + ripple * self.shake()
        return {"flow_L/min": 120 * wave + self.noise(1)}

    def belt(self, artefact=0.0):
        wave = -np.cos(2 * np.pi * self.breaths) + artefact * self.shake()
        return {"thoracic_counts": 20000 + 100 * wave + self.noise(2)}

    def write(self, path, *groups):
        return write_table(path, self.time, {k: v for group in groups for k, v in group.items()})
