# SPDX-License-Identifier: GPL-3.0-or-later
"""A few minutes of the soak, and proof that its audit can fail."""

import h5py
import numpy as np
import pytest

import soak
from audit import Audit

SECONDS = 240
STREAM = "sensor.acc"


@pytest.fixture(scope="module")
def run(build_dir, tmp_path_factory):
    folder = tmp_path_factory.mktemp("soak")
    return folder, soak.record(build_dir.resolve(), folder, SECONDS, seed=2)


def test_every_sample_is_filed_or_in_a_gap(run):
    accounts, faults = soak.audit(*run)
    assert faults == []
    assert all(account.filed > 0.5 * account.sent > 0 and account.gaps > 0
               for account in accounts.values())
    assert not any(count.startswith("0 ") for count in run[1]["fault"])


def test_every_module_takes_part(run):
    with h5py.File(run[0] / "soak.h5") as session:
        modules = {stream.attrs["module"] for stream in session["streams"].values()}
    assert modules == {path.parent.name for path in (soak.ROOT / "plugins").glob("*/module.c")}


def drop_sample(stream):
    return {**stream, **{key: np.delete(stream[key], 50, axis=0) for key in ("time", "data")}}


def drop_end(stream):
    return {**stream, **{key: stream[key][:-1] for key in ("time", "data")}}


def repeat_sample(stream):
    return {**stream, "time": np.insert(stream["time"], 50, stream["time"][50] - 1e-4),
            "data": np.insert(stream["data"], 50, stream["data"][50], axis=0)}


def drop_gap(stream):
    return {**stream, "gaps": stream["gaps"][1:]}


def delay(stream):
    return {**stream, "time": stream["time"] + 0.05, "gaps": stream["gaps"] + 0.05}


@pytest.mark.parametrize("spoil", [drop_sample, drop_end, repeat_sample, drop_gap, delay])
def test_audit_notices(run, spoil):
    folder, said = run
    with h5py.File(folder / "soak.h5") as session:
        stream = {key: values[:] for key, values in session["streams"][STREAM].items()}
    ledger = soak.open_ledger(folder, said, STREAM)
    assert Audit(spoil(stream), ledger, soak.RULES[STREAM]).run().faults
