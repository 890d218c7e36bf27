# SPDX-License-Identifier: GPL-3.0-or-later
"""Sessions of sprints between rests, made from known values."""

import json
import uuid

import h5py
import numpy as np

from signals import bell

RATE = 100
REST = 6.0
STANCE = 0.2  # the point of the stride at which a foot starts and ends its running
RESTING_BREATH = 2.5


class Sprinter:
    """Each sprint starts at a random point of the stride. Strides vary by 2 %. Locked breaths
    follow them within 20 ms; free ones have the same mean rate, vary by 3 % and start anywhere.
    Air flows in half sines, in for 45 % of a breath. `truth` has a row for each sprint."""

    def __init__(self, seed=0, sprints=12, duration=5.27, strides=9, ratio=3, volume=2.0,
                 locked=True):
        self.random = random = np.random.default_rng(seed)
        lengths = duration * random.normal(1, 0.02, sprints)
        ends = np.cumsum(lengths + REST)
        self.spans = np.column_stack([ends - lengths, ends])
        self.time = time = np.arange(round((ends[-1] + REST) * RATE)) / RATE
        phase = np.full(len(time), np.nan)
        starts, counts, self.landings = [-1.0], [], []
        for start, end in self.spans:
            stride = (end - start) / strides
            count = np.arange(-10, strides + 16)
            contacts = np.cumsum(stride * random.normal(1, 0.02, len(count)))
            contacts += start + stride * random.random() - contacts[10]
            edges = np.interp([start, end], contacts, count)
            stances = np.array([np.floor(edges[0] - STANCE), np.ceil(edges[1] - STANCE)]) + STANCE
            first, last = np.interp(stances, count, contacts)
            running = (time >= first) & (time <= last)
            self.landings.append(np.ptp(stances))
            phase[running] = np.interp(time[running], contacts, count)
            counts.append(np.ptp(edges))
            number = np.arange(-2, strides / ratio + 3)
            if locked:
                own = np.interp(number * ratio + random.integers(np.ceil(ratio)) + 0.3, count,
                                contacts) + random.normal(0, 0.02, len(number))
            else:
                own = np.cumsum(ratio * stride * random.normal(1, 0.03, len(number)))
                own += start + ratio * stride * random.random() - own[2]
            own = own[np.searchsorted(own, start) - 1:np.searchsorted(own, end) + 1]
            resting = max(1, round((own[0] - starts[-1]) / RESTING_BREATH))
            starts += [*np.linspace(starts[-1], own[0], resting + 1)[1:-1], *own]
        starts = np.array([*starts, *(starts[-1] + RESTING_BREATH * np.arange(1, 5))])

        breaths = np.interp(time, starts, np.arange(len(starts)))
        length, part = np.diff(starts)[breaths.astype(int)], breaths % 1
        shape = np.where(part < 0.45, np.sin(np.pi * part / 0.45) / 0.45,
                         -np.sin(np.pi * (part - 0.45) / 0.55) / 0.55)
        self.flow = 30 * np.pi * volume / length * shape + random.normal(0, 0.2, len(time))
        up = 5 * bell(phase, 0, 0.015) + 2 * bell(phase, 0.36, 0.03) + bell(phase, 0.8, 0.08)
        forward = 1.5 * (bell(phase, 0.5, 0.07) - bell(phase, 0.87, 0.06))
        axes = np.nan_to_num(np.column_stack([up, forward, 0.5 * bell(phase, 0.02, 0.02)]))
        self.acc = axes + [1, 0, 0] + random.normal(0, 0.02, axes.shape)

        n_breaths = np.ptp(np.interp(self.spans, starts, np.arange(len(starts))), axis=1)
        peak = 30 * np.pi * volume * n_breaths / lengths
        self.truth = {"duration_s": lengths, "speed_m_s": 30 / lengths, "strides": np.array(counts),
                      "breaths": n_breaths, "strides_per_breath": counts / n_breaths,
                      "peak_inspiratory_l_min": peak / 0.45, "peak_expiratory_l_min": peak / 0.55,
                      "inspired_l": np.full(sprints, volume), "expired_l": np.full(sprints, volume)}

    def write(self, path, code=None, simulated=True, marked=True, date="2026-03-02", keep=None,
              streams=("acc", "flow")):
        keep = np.ones(len(self.time), bool) if keep is None else keep
        known = {"acc": ("trigno", self.acc, ["ankle_acc_" + x for x in "xyz"], "g",
                         "acceleration"),
                 "flow": ("flow", self.flow[:, None], ["flow"], "L/min", "flow")}
        path.parent.mkdir(parents=True, exist_ok=True)
        with h5py.File(path, "w") as file:
            file.attrs.update(format="entrain-session", format_version=1, simulated=int(simulated),
                              session_id=str(uuid.uuid4()), start_time=date + "T10:00:00+01:00")
            for name in streams:
                module, data, names, unit, kind = known[name]
                group = file.create_group(f"streams/{module}.{name}")
                group["time"], group["data"] = self.time[keep], data[keep]
                breaks = np.flatnonzero(np.diff(self.time[keep]) > 1.5 / RATE)
                group["gaps"] = self.time[keep][np.column_stack([breaks, breaks + 1])]
                group.attrs.update(channel_names=names, channel_units=[unit] * len(names),
                                   channel_kinds=[kind] * len(names), module=module,
                                   nominal_rate=float(RATE))
            if code:
                file.create_group("subject").attrs["code"] = code
            if marked:
                file["trials/span"] = self.spans
                file["trials/label"] = [f"Sprint {i + 1}" for i in range(len(self.spans))]
        return path


def save_notes(session, **notes):
    path = session.with_suffix(".analysis.json")
    path.write_text(json.dumps({"format": "entrain-analysis", "format_version": 1, **notes}))
    return path


SUBJECTS = {"S1": dict(seed=1),
            "S2": dict(seed=2, duration=4.9, strides=10, ratio=2.5, volume=1.6),
            "S10": dict(seed=3, duration=5.1, strides=8, ratio=2, volume=1.2, locked=False)}


def write_study(folder):
    sprinters = {code: Sprinter(**values) for code, values in SUBJECTS.items()}
    for day, (code, sprinter) in enumerate(sprinters.items()):
        sprinter.write(folder / code / f"{code}-sprints.h5", code, date=f"2026-03-0{day + 2}")
    return sprinters
