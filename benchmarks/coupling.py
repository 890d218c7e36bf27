# SPDX-License-Identifier: GPL-3.0-or-later
"""`analyze lrc` of two ankles and airflow for an hour, beside the same steps in SciPy."""

import json
from collections.abc import Iterable

from against_scipy import compare, speed_up
from harness import Bench, Figure, run, run_self_timed_peer
from sessions import session

EVENT_TOLERANCE_S = 0.001


def inner(times: list[float]) -> list[float]:
    """The peer has no rules for a stride or a breath that the recording cuts off."""
    return [time for time in times if 3 < time < 3597]


def measure(bench: Bench) -> Iterable[Figure]:
    path = session(bench, 1, "acc", "flow")
    ours, theirs = bench.in_turns(lambda: run([bench.cli, "analyze", "lrc", path, "--json"]),
                                  lambda: run_self_timed_peer("scipy_coupling", path))
    our, their = json.loads(ours.output), json.loads(theirs.output)

    feet = json.loads(run([bench.cli, "analyze", "steps", path, "--json"]).output)["sensors"]
    for foot, contacts in zip(feet, their["contacts_s"], strict=True):
        compare("the contacts", inner(foot["contacts_s"]), inner(contacts), EVENT_TOLERANCE_S)
    compare("the breaths", inner([breath["start_s"] for breath in our["breaths"]]),
            inner(their["starts_s"]), EVENT_TOLERANCE_S)

    strides, breaths = map(int, our["ratio"].split(":"))
    compare("the ratio", strides / breaths, their["ratio"], 0)
    for key in "locking", "p_value", "contact_time_s":
        compare(key, our[key], their[key], 1e-3)
    compare("the threshold", our["parameters"]["automatic_threshold_g"], their["threshold_g"], 0.1)
    compare("the breaths' volume", our["whole_breath"]["inspired_l"], their["inspired_l"], 1e-3)
    compare("the steps' volume", our["step_driven"]["positive_l"], their["step_driven_l"], 1e-5)

    yield speed_up("Steps, breaths and LRC of 1 h, against SciPy", ours, theirs)
