"""The Laplace factor: negative when failures crowd the start of a stretch of time."""

import numpy as np

from reliability_core.arrays import Floats, floats


def laplace_factor(
    failures: Floats, summed_times: Floats, length: Floats, variance: Floats
) -> Floats:
    """How far failures lie from the middle of a stretch, in standard errors of a steady rate."""
    error = np.sqrt(failures * variance)
    offset = summed_times - failures * length / 2
    return floats(np.divide(offset, error, out=np.zeros_like(error), where=error > 0))


def laplace_of_counts(counts: Floats, stops: Floats) -> Floats:
    """The factor up to each interval's end, with every failure at the middle of its interval."""
    starts = np.append(0.0, stops[:-1])
    # (T³ - Σ length³) / 12T, arranged so that nothing cancels.
    cubes = np.cumsum(starts * stops * (stops - starts))
    variance = np.divide(cubes, 4 * stops, out=np.zeros_like(cubes), where=stops > 0)
    return laplace_factor(
        np.cumsum(counts), np.cumsum(counts * (starts + stops) / 2), stops, variance
    )


def trailing_laplace(counts: Floats, edges: Floats) -> Floats:
    """The factor from each interval's start to the last edge: the clock runs backwards."""
    return -laplace_of_counts(counts[::-1], edges[-1] - edges[-2::-1])[::-1]
