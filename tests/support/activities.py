"""A simulated sheet of counts with many measures of activity."""

import numpy as np


def activity_sheet(effective: int, intervals: int = 1500, columns: int = 30) -> bytes:
    """Only the first `effective` activities find faults."""
    random = np.random.default_rng(effective)
    hours = random.integers(0, 10, (intervals, columns))
    chances = -np.expm1(-np.exp(0.1 * (hours[:, :effective] - 4.5).sum(axis=1)) * 1.5 / intervals)
    counts = random.poisson(6000 * chances * np.cumprod(np.append(1, 1 - chances[:-1])))
    header = ["Interval", "Failures", *(f"Activity {number}" for number in range(columns))]
    table = np.column_stack([np.arange(1, intervals + 1), counts, hours]).tolist()
    return "\n".join(",".join(map(str, line)) for line in [header, *table]).encode()
