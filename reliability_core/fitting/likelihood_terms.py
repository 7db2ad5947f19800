"""The terms of a likelihood, shortened for large data so that a search stays quick."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData

LARGE = 1000
# A group of observations spans at most this much in ln(time), and in ln(observation number).
_SPAN = 0.06
# An interval shorter than this share of its end time is as good as a point at its middle.
_NARROW = 0.005


@dataclass(frozen=True, eq=False)
class Terms:
    """Weighted times. The first `intervals` of them end intervals. Prefix k has `widths[k]`."""

    times: Floats
    weights: Floats
    widths: Ints
    intervals: int = 0


def every_term(data: FailureData, sizes: Ints) -> Terms:
    return Terms(data.times, data.counts, sizes, data.size if data.kind == "counts" else 0)


def summarised(data: FailureData, sizes: Ints) -> Terms:
    """Keep the wide intervals, and replace each group of later failures with two weighted times."""
    times, intervals = data.times, 0
    if data.kind == "counts":
        intervals = int(np.flatnonzero(data.gaps > _NARROW * times)[-1]) + 1
        times = times - data.gaps / 2
    later = intervals + np.flatnonzero(data.counts[intervals : sizes[-1]])
    if not later.size:
        return every_term(data, sizes)
    later_sizes = np.searchsorted(later, sizes)
    starts = group_starts(times[later], later_sizes)
    nodes, weights = _two_points_each(times[later], data.counts[later], starts)
    return Terms(
        np.append(data.times[:intervals], nodes),
        np.append(data.counts[:intervals], weights),
        np.minimum(sizes, intervals) + 2 * np.searchsorted(starts, later_sizes),
        intervals,
    )


def group_starts(times: Floats, sizes: Ints) -> Ints:
    """Where each run of near times begins. No run crosses the end of a prefix."""
    time_band = np.floor(np.log(times / times[np.argmax(times > 0)]) / _SPAN)
    number_band = np.floor(np.log1p(np.arange(times.size)) / _SPAN)
    changes = (time_band[1:] != time_band[:-1]) | (number_band[1:] != number_band[:-1])
    return np.union1d(np.flatnonzero(np.append(True, changes)), sizes[sizes < times.size])


def _two_points_each(times: Floats, counts: Floats, starts: Ints) -> tuple[Floats, Floats]:
    """Replaces each group by two Gauss points. They keep three moments, so a sum errs only in the
    fourth."""
    weights = np.add.reduceat(counts, starts)
    mean = np.add.reduceat(counts * times, starts) / weights
    offsets = (times - np.repeat(mean, np.diff(starts, append=times.size))) / times[-1]
    variance, third = (np.add.reduceat(counts * offsets**k, starts) / weights for k in (2, 3))
    lean = np.where(variance > 0, third / variance / 2, 0.0)
    radius = np.sqrt(variance + lean**2)
    tilt = np.where(radius > 0, lean / radius, 0.0)
    nodes = mean[:, None] + times[-1] * np.column_stack([lean - radius, lean + radius])
    return nodes.ravel(), (weights[:, None] * np.column_stack([1 + tilt, 1 - tilt]) / 2).ravel()
