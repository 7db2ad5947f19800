"""The day on which each defect is closed, in each path.

Paths take turns at the equally likely paces of closing. Each pace has a clock, which gives the days
of closing work done by each step: a team that closes in batches does none, and then many at once.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import Floats, Ints, floats, frozen
from reliability_core.forecast import draws
from reliability_core.forecast.closing import PACES, Closing
from reliability_core.forecast.draws import Counts

Places = NDArray[np.uint16]

# Open defects are handled so many at a time, which bounds the memory.
_BATCH = 128
# Steps are handled this many at a time: small arrays stay in the processor's cache, and are
# quicker.
_STEPS_AT_ONCE = 7
# Up to so many new defects of one part are followed in a single step, and in a longer one.
_FOLLOWED = (6, 12)
# Waits are tabulated at these shares, whose number is a power of two.
_SHARES = (np.arange(1024) + 0.5) / 1024


def of_open(closing: Closing, clocks: Ints, ages: Floats, severity: Ints, paths: int) -> Places:
    """By defect and path: the place in `clocks` at which it is closed, or one past the end."""
    place_at, latest = _places_by_work(clocks), clocks.max() + 1
    rows = np.resize(np.arange(PACES) * place_at.shape[1], paths)
    paces = np.resize(closing.paces, paths)
    closed = np.tile(place_at.take(latest + rows).astype(np.uint16), (ages.size, 1))
    met, in_the_end = (
        closing.accumulated(ages + more)[severity, np.arange(ages.size)] for more in (0, latest)
    )
    # Most old defects stay open in most paths. Only the others need their day worked out.
    within = closing.most_luck(in_the_end - met) * closing.hazards[severity].all(axis=1)
    for first in range(0, ages.size, _BATCH):
        batch = slice(first, first + _BATCH)
        luck = _exponentials(first, paths)[: ages[batch].size]
        cells = np.flatnonzero(luck < within[batch, None] * paces)
        severities = severity[batch].take(cells // paths)
        for each in np.unique(severity[batch]):
            row, path = np.divmod(cells[severities == each], paths)
            needed = closing.needed(luck.take(row * paths + path)) / paces.take(path)
            waits = closing.age_at(each, met[batch].take(row) + needed) - ages[batch].take(row)
            work = np.clip(np.ceil(waits), 1, latest).astype(np.intp)
            closed[batch].put(row * paths + path, place_at.take(work + rows.take(path)))
    return closed


def still_open(closed: Places, times: int) -> Counts:
    """By time and path: how many of these defects are open."""
    paths = closed.shape[1]
    changes = np.zeros((times + 1, paths), np.float32)
    for first in range(0, len(closed), _BATCH):
        batch = closed[first : first + _BATCH]
        at = np.flatnonzero(batch < times)  # Most old defects stay open in most paths.
        cells = batch.take(at).astype(np.intp) * paths + at % paths
        np.subtract.at(changes.ravel(), cells, np.float32(1))
    changes[0] += len(closed)
    return draws.running_total(changes[:-1])


def of_new(
    closing: Closing, clocks: Ints, ends: Ints, found: Counts, mix: Floats, part: int
) -> Counts:
    """By time and path: how many of one part's new defects have been closed.

    `mix` weighs the part's severities. Where a step brings more defects than are followed, those
    that are followed set the scatter and the expectation does the rest, which keeps both the mean
    and the variance right.
    """
    new = np.diff(found, axis=0)
    followed = np.minimum(new, np.where(np.diff(ends) == 1, *_FOLLOWED)[:, None].astype(np.float32))
    weights = np.sqrt(new / np.maximum(followed, 1))
    # Fresh reports get attention even in a slow month, so they feel half of the drift.
    accumulated = closing.accumulated(np.arange(clocks.max() + 1))[mix > 0]
    staying = np.exp(-np.sqrt(closing.paces)[:, None, None] * accumulated)
    by_age = np.maximum(1 - mix[mix > 0] @ staying / mix.sum(), 0)
    closed = _followed(by_age, clocks, followed, weights, draws.bits("closing of new", part))
    crowded = np.flatnonzero((new > followed).any(axis=1))
    rest = new[crowded] - weights[crowded] * followed[crowded]
    for pace, clock in enumerate(clocks if crowded.size else ()):
        own = rest[:, pace::PACES]
        if (steps := np.flatnonzero(own.any(axis=1))).size:
            shares = _closed_shares(by_age[pace], clock, crowded[steps])
            closed[:, pace::PACES] += shares @ own[steps]
    return np.minimum(draws.rounded(closed), found)


def _followed(
    by_age: Floats, clocks: Ints, counts: Counts, weights: Counts, random: np.random.PCG64
) -> Counts:
    """Draw each defect's wait from `by_age`, each pace's share closed by each age. Add them up."""
    steps, paths = counts.shape
    waits = np.array([np.searchsorted(each, _SHARES) for each in by_age])
    place_at, totals = _places_by_work(clocks), np.zeros((steps + 2, paths), np.float32)
    pace_of = np.resize(np.arange(PACES), paths)
    for first in range(0, steps, _STEPS_AT_ONCE):
        block = slice(first, first + _STEPS_AT_ONCE)
        many, clock = counts[block].astype(np.intp), clocks[:, first : block.stop + 1].T
        cells = np.repeat(np.arange(many.size), many.ravel())
        step = cells // paths
        path = cells - step * paths
        pace, luck = pace_of.take(path), random.random_raw(cells.size).view(np.int64)
        start = step * PACES + pace
        work = clock.take(start) + waits.take(pace * _SHARES.size + (luck & _SHARES.size - 1))
        if (lengths := np.diff(clock, axis=0)).max() > 1:
            work += (luck >> 16 & 0xFFFF) * lengths.take(start) >> 16
        places = place_at.take(pace * place_at.shape[1] + np.minimum(work, place_at.shape[1] - 1))
        np.add.at(totals.ravel(), places * paths + path, weights[block].take(cells))
    return draws.running_total(totals[:-1])


def _closed_shares(by_age: Floats, clock: Ints, steps: Ints) -> Floats:
    """By time and step: the expected share of the step's new defects that has been closed."""
    start = clock[steps]
    lengths = np.maximum(clock[steps + 1] - start, 1)
    ages, summed = clock[:, None] - start, np.cumsum(by_age)
    return floats(
        (summed.take(ages, mode="clip") - summed.take(ages - lengths, mode="clip")) / lengths
    )


def _places_by_work(clocks: Ints) -> Ints:
    """For each pace and amount of work: the first place at which its clock shows as much."""
    work = np.arange(clocks.max() + 2)
    return np.array([np.searchsorted(clock, work) for clock in clocks])


@lru_cache(32)
def _exponentials(first: int, paths: int) -> Floats:
    return frozen(draws.stream("closing", first).standard_exponential((_BATCH, paths)))
