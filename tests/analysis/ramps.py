# SPDX-License-Identifier: GPL-3.0-or-later
"""Exercise tests with known answers, breath by breath."""

import numpy as np

REST_S = 120
HEADERS = {"time": "time_s", "vo2": "VO2 (mL/min)", "vco2": "VCO2 (mL/min)", "ve": "VE (L/min)",
           "rate": "Rf (1/min)", "hr": "HR (bpm)", "power": "Power (W)", "feo2": "FeO2 (%)",
           "feco2": "FeCO2 (%)"}


def lagged(demand, tau=35):
    response = np.empty_like(demand)
    level = demand[0]
    for i, wanted in enumerate(demand):
        level += (wanted - level) / tau
        response[i] = level
    return response


def breathe(seconds, vo2, power, vt1, vt2, seed, noise):
    """Breaths from a course of VO2. A breath's depth moves both gases and ventilation by 8 % (SD),
    and each has 3 % of its own."""
    def co2(uptake):
        return 0.92 * uptake - 30 + 0.38 * np.maximum(uptake - vt1, 0)

    rng = np.random.default_rng(seed)
    vco2 = co2(vo2)
    ve = 3 + 0.025 * vco2 + 0.018 * np.maximum(vco2 - co2(vt2), 0)
    effort = (vo2 - vo2[0]) / (max(vo2.max(), 2000) - vo2[0])
    rate = 14 + 36 * effort ** 1.5
    times = [1.0]
    while times[-1] < seconds[-1] - 4:
        times.append(times[-1] + 60 / rate[int(times[-1])] * (1 + noise * rng.uniform(-0.2, 0.2)))
    times = np.round(times, 3)
    depth = 1 + noise * rng.normal(0, 0.08, len(times))
    table = {"time": times}
    for name, course in (("vo2", vo2), ("vco2", vco2), ("ve", ve)):
        own = 1 + noise * rng.normal(0, 0.03, len(times))
        table[name] = np.interp(times, seconds, course) * depth * own
    for name, course in (("rate", rate), ("hr", 60 + 130 * effort), ("power", power)):
        table[name] = np.interp(times, seconds, course)
    return table


def ramp(seed=0, noise=1.0, peak=3500, length=600, shares=(0.58, 0.82), plateau=0):
    """Rest, a ramp, and recovery. Returns the breaths, and each threshold's time and VO2."""
    end = REST_S + length + plateau
    seconds = np.arange(end + 180.0)
    working = (seconds >= REST_S) & (seconds <= end)
    share = np.where(working, (seconds - REST_S) / length, 0)
    vo2 = lagged(np.where(working, 700 + (peak - 700) * share * length / (length - 35), 350))
    vo2 = np.minimum(vo2, peak)
    truth = [{"time_s": np.interp(s * peak, vo2[REST_S:end], seconds[REST_S:end]),
              "vo2_ml_min": s * peak} for s in shares]
    table = breathe(seconds, vo2, share * (peak - 700) / 10, *(s * peak for s in shares), seed,
                    noise)
    return table, truth


def steps(watts, seed=0, noise=1.0, length=180, drift=0.0):
    """Rest, and stages of constant load. `drift` is the slow rise of VO2, as a share of it."""
    seconds = np.arange(REST_S + length * len(watts) + 1.0)
    stage = np.clip((seconds - REST_S) // length, 0, len(watts) - 1).astype(int)
    power = np.where(seconds < REST_S, 0, np.array(watts, float)[stage])
    vo2 = lagged(np.where(power > 0, 500 + 10 * power, 350) * (1 + drift * seconds / seconds[-1]))
    return breathe(seconds, vo2, power, 2000, 2900, seed, noise)


def write(path, table, without=()):
    names = [name for name in table if name not in without]
    np.savetxt(path, np.column_stack([table[name] for name in names]), "%.4f", ",",
               header=",".join(HEADERS[name] for name in names), comments="")
    return path
