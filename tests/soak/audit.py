# SPDX-License-Identifier: GPL-3.0-or-later
"""Holds a stream of a session against the ledger of what its simulator sent. No code of Entrain's
is used."""

from dataclasses import dataclass, field

import numpy as np

ENTRY = np.dtype([("first", "<f8"), ("last", "<f8"), ("number", "<u4"), ("count", "<u4")])
PIECE = 1 << 19
SEARCH_S = 20
# With no counter, a loss shows only in the arrival times. A long one must have a gap nearby.
NEARBY_S = 1
LONGEST_UNSEEN_S = 0.1


@dataclass
class Rule:
    longest_step: float  # between two samples that were sent, unless some were lost between them
    tolerance: float  # of a sample's time
    counts: bool = True  # the protocol tells of every loss
    numbered: bool = False  # its pace is uneven, so a loss shows as a jump of the running number
    unread: int = 0  # samples that the driver drops before its first, by design
    twins: tuple = ()  # streams that come in the same packets


class Ledger:
    """The samples that were sent, in order: when each was taken, and its running number."""

    def __init__(self, path, origin, n_before_stop):
        self.n_before_stop = n_before_stop
        self.low, self.step, modulus, repeats = np.fromfile(path, "<f8", 4)
        self.modulus, self.stride, self.origin = int(modulus), int(repeats) + 1, origin
        self.entries = np.fromfile(path, ENTRY, offset=32)
        self.starts = np.concatenate([[0], np.cumsum(self.entries["count"], dtype=np.int64)])
        self.firsts = self.entries["first"] - origin

    def __len__(self):
        return int(self.starts[-1])

    def index_at(self, time):
        return int(self.starts[np.searchsorted(self.firsts, time)])

    def read(self, start, end):
        """The times and numbers of a range of samples."""
        end = min(end, len(self))
        low = np.searchsorted(self.starts, start, "right") - 1
        entries = self.entries[low:np.searchsorted(self.starts, end)]
        counts = entries["count"].astype(np.int64)
        rows = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        steps = (entries["last"] - entries["first"]) / np.maximum(counts - 1, 1)
        times = np.repeat(entries["first"] - self.origin, counts) + rows * np.repeat(steps, counts)
        numbers = (np.repeat(entries["number"], counts) + rows) % self.modulus
        wanted = slice(start - self.starts[low], end - self.starts[low])
        return times[wanted], numbers[wanted]


@dataclass
class Account:
    sent: int
    filed: int = 0
    in_gaps: int = 0  # sent, and not filed
    gaps: int = 0
    losses: int = 0  # places where samples were taken but never sent
    marked: int = 0  # those with a gap between the very two samples
    unseen: int = 0  # those with no gap nearby
    worst_error: float = 0
    faults: list = field(default_factory=list)


class Audit:
    """Between two gaps, the file must hold a run of the ledger with nothing left out or added, and
    each run must come after the one before."""

    def __init__(self, group, ledger, rule):
        self.ledger, self.rule = ledger, rule
        self.time, self.data, self.gaps = group["time"], group["data"], group["gaps"][:]
        self.account = Account(len(ledger), gaps=len(self.gaps))
        self.next = rule.unread  # in the ledger
        self.last_time = -np.inf
        self.last_true_time = np.nan
        self.last_number = -1

    def fault(self, time, text):
        self.account.faults.append(f"at {time:.3f} s: {text}")

    def read(self, start):
        stride = self.ledger.stride
        rows = slice(start * stride, (start + PIECE) * stride)
        times = self.time[rows]
        if not (np.diff(times, prepend=self.last_time) > 0).all():
            self.fault(times[0], "the times that follow do not rise")
        # Lossy sound has settled on its number by the last fifth of a packet.
        values = self.data[rows][:, 0].reshape(-1, stride)[:, stride * 4 // 5:].mean(axis=1)
        steps = (values - self.ledger.low) / self.ledger.step
        return times[stride - 1::stride], np.rint(steps).astype(np.int64)

    def locate(self, times, numbers):
        """Where in the ledger a run begins: of the places that fit, the nearest in time."""
        times, numbers = times[:1000], numbers[:1000]
        start = max(self.next, self.ledger.index_at(times[0] - SEARCH_S))
        end = max(start, self.ledger.index_at(times[0] + SEARCH_S))
        true_times, true_numbers = self.ledger.read(start, end + len(times))
        errors = {}
        for at in np.flatnonzero(true_numbers == numbers[0]):
            if np.array_equal(true_numbers[at:at + len(times)], numbers):
                errors[start + at] = abs(np.median(true_times[at:at + len(times)] - times))
        return min(errors, key=errors.get, default=None)

    def pass_over(self, end, time):
        """What was sent and is not in the file must lie in the gap before `time`."""
        missing = self.ledger.read(self.next, end)[0] if end > self.next else np.empty(0)
        gaps = self.gaps[(self.gaps[:, 1] > self.last_time) & (self.gaps[:, 0] < time)]
        inside = np.zeros(len(missing), bool)
        for start, stop in gaps:
            # A gap starts one usual period after the last sample, and an uneven one may be sooner.
            inside |= (missing >= min(start, self.last_time) - self.rule.tolerance) & (
                missing <= stop + self.rule.tolerance)
        if not inside.all():
            self.fault(missing[~inside][0],
                       f"{(~inside).sum()} samples were sent, and are neither filed nor in a gap")
        self.account.in_gaps += int(inside.sum())
        self.next = end

    def take_loss(self, start, end, marked):
        near = ((self.gaps[:, 1] > start - NEARBY_S) & (self.gaps[:, 0] < end + NEARBY_S)).any()
        self.account.losses += 1
        self.account.marked += int(marked)
        self.account.unseen += int(not near)
        if not marked and (self.rule.counts or (not near and end - start > LONGEST_UNSEEN_S)):
            self.fault(start, f"a loss of {end - start:.3f} s has no gap")

    def take_run(self, times, numbers, after_gap):
        account = self.account
        start = self.locate(times, numbers) if after_gap else self.next
        if start is not None:
            true_times, true_numbers = self.ledger.read(start, start + len(times))
        if start is None or not np.array_equal(true_numbers, numbers):
            self.fault(times[0], f"the samples up to {times[-1]:.3f} s are not as they were sent")
            self.last_time = times[-1]
            return

        self.pass_over(start, times[0])
        before = np.concatenate([[self.last_true_time], true_times[:-1]])
        lost = true_times - before > self.rule.longest_step
        if self.rule.numbered:
            lost |= np.diff(numbers, prepend=self.last_number) % self.ledger.modulus != 1
        for at in np.flatnonzero(lost):
            self.take_loss(before[at], true_times[at], at == 0 and after_gap)
        errors = np.abs(times - true_times)
        if errors.max() > self.rule.tolerance:
            self.fault(times[errors.argmax()], f"a sample's time is off by {errors.max():.4f} s")
        account.worst_error = max(account.worst_error, errors.max())
        account.filed += len(times)
        self.next, self.last_number = start + len(times), numbers[-1]
        self.last_time, self.last_true_time = times[-1], true_times[-1]

    def run(self):
        middles = self.gaps.mean(axis=1)
        for start in range(0, len(self.time) // self.ledger.stride, PIECE):
            times, numbers = self.read(start)
            passed = middles[(middles > self.last_time) & (middles < times[-1])]
            cuts = np.unique(np.searchsorted(times, passed))
            edges = np.union1d(cuts, [0, len(times)])
            for first, end in zip(edges, edges[1:]):
                self.take_run(times[first:end], numbers[first:end], first in cuts)
        self.pass_over(self.ledger.n_before_stop, np.inf)
        return self.account
