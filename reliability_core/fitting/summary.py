"""The terms of a likelihood, shortened for large data so that a search stays quick."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData

LARGE = 1000
# A group of observations spans at most this much in ln(time), and in ln(observation number).
_SPAN = 0.06


@dataclass(frozen=True, eq=False)
class Terms:
    """Weighted failure times, or interval ends with their counts. Prefix k has `widths[k]`."""

    times: Floats
    weights: Floats
    widths: Ints


def group_starts(data: FailureData, sizes: Ints) -> Ints:
    """Where each run of near observations begins. No run crosses the end of a prefix."""
    times = data.times[: sizes[-1]]
    time_band = np.floor(np.log(times / times[np.argmax(times > 0)]) / _SPAN)
    number_band = np.floor(np.log1p(np.arange(times.size)) / _SPAN)
    changes = (time_band[1:] != time_band[:-1]) | (number_band[1:] != number_band[:-1])
    return np.union1d(np.flatnonzero(np.append(True, changes)), sizes[:-1])


def summarised(data: FailureData, sizes: Ints) -> Terms:
    """Merge the intervals of each group, or replace its failure times with two weighted ones."""
    starts = group_starts(data, sizes)
    stops = np.append(starts[1:], sizes[-1])
    widths = np.searchsorted(stops, sizes) + 1
    weights = np.add.reduceat(data.counts[: sizes[-1]], starts)
    if data.kind == "counts":
        return Terms(data.times[stops - 1], weights, widths)

    # Gauss's two-point rule keeps three moments, so a smooth sum errs only in the fourth order.
    times = data.times[: sizes[-1]]
    mean = np.add.reduceat(times, starts) / weights
    offsets = (times - np.repeat(mean, stops - starts)) / data.end
    variance, third = (np.add.reduceat(offsets**power, starts) / weights for power in (2, 3))
    lean = np.where(variance > 0, third / variance / 2, 0.0)
    radius = np.sqrt(variance + lean**2)
    tilt = np.where(radius > 0, lean / radius, 0.0)
    nodes = mean[:, None] + data.end * np.column_stack([lean - radius, lean + radius])
    shares = np.column_stack([1 + tilt, 1 - tilt]) / 2
    return Terms(nodes.ravel(), (weights[:, None] * shares).ravel(), 2 * widths)
