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
# Up to so many new defects of one part are followed in a single step, and in a longer one.
_FOLLOWED = (6, 12)
_WAITS = 2048


def of_open(closing: Closing, clocks: Ints, ages: Floats, severity: Ints, paths: int) -> Places:
    """By defect and path: the place in `clocks` at which it is closed, or one past the end."""
    place_at, latest = _places_by_work(clocks), clocks.max() + 1
    rows = np.resize(np.arange(PACES) * place_at.shape[1], paths)
    paces, closed = np.resize(closing.paces, paths), np.empty((ages.size, paths), np.uint16)
    for first in range(0, ages.size, _BATCH):
        batch = slice(first, first + _BATCH)
        needed = closing.needed(_exponentials(first, paths)[: ages[batch].size]) / paces
        for each in np.unique(severity[batch]):
            alike = np.flatnonzero(severity[batch] == each)
            waits = closing.waits(each, ages[batch][alike, None], needed[alike])
            work = np.clip(np.ceil(waits), 1, latest).astype(np.intp)
            closed[first + alike] = place_at.take(work + rows)
    return closed


def still_open(closed: Places, times: int) -> Counts:
    """By time and path: how many of these defects are open."""
    paths = closed.shape[1]
    changes = np.zeros((times + 1, paths), np.float32)
    for first in range(0, len(closed), 8 * _BATCH):
        cells = closed[first : first + 8 * _BATCH].astype(np.intp) * paths + np.arange(paths)
        changes -= np.bincount(cells.ravel(), minlength=changes.size).reshape(changes.shape)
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
    rest = np.where(new > followed, new - weights * followed, 0)
    accumulated = closing.accumulated(np.arange(clocks.max() + 1))
    closed, place_at = np.empty(found.shape), _places_by_work(clocks)
    for pace, clock in enumerate(clocks):
        # Fresh reports get attention even in a slow month, so they feel half of the drift.
        by_age = 1 - mix @ np.exp(-np.sqrt(closing.paces[pace]) * accumulated) / mix.sum()
        own = np.s_[:, pace::PACES]
        random = draws.bits("closing of new defects", part, pace)
        closed[own] = _followed(by_age, clock, place_at[pace], followed[own], weights[own], random)
        if (crowded := np.flatnonzero(rest[own].any(axis=1))).size:
            closed[own] += _closed_shares(by_age, clock, crowded) @ rest[own][crowded]
    return np.minimum(draws.rounded(closed), found)


def _followed(
    by_age: Floats,
    clock: Ints,
    place_at: Places,
    counts: Counts,
    weights: Counts,
    random: np.random.PCG64,
) -> Floats:
    """Draw each defect's wait from `by_age`, the share closed by each age, and add them up."""
    paths = counts.shape[1]
    cells = np.repeat(np.arange(counts.size), counts.astype(np.intp).ravel())
    per_step = counts.sum(axis=1).astype(np.intp)
    luck = random.random_raw(cells.size).view(np.int64)
    waits = np.searchsorted(by_age, (np.arange(_WAITS) + 0.5) / _WAITS)
    within_step = (luck >> 16 & 0xFFFF) * np.repeat(np.diff(clock), per_step) >> 16
    work = np.repeat(clock[:-1], per_step) + within_step + waits.take(luck & _WAITS - 1)
    closed = place_at.take(work, mode="clip").astype(np.intp) * paths
    closed += np.resize(np.arange(paths), counts.size).take(cells)
    totals = np.bincount(closed, weights.take(cells), (clock.size + 1) * paths)
    return floats(totals.reshape(-1, paths)[:-1].cumsum(axis=0))


def _closed_shares(by_age: Floats, clock: Ints, steps: Ints) -> Floats:
    """By time and step: the expected share of the step's new defects that has been closed."""
    start = clock[steps]
    lengths = np.maximum(clock[steps + 1] - start, 1)
    ages, summed = clock[:, None] - start, np.cumsum(by_age)
    return floats(
        (summed.take(ages, mode="clip") - summed.take(ages - lengths, mode="clip")) / lengths
    )


def _places_by_work(clocks: Ints) -> Places:
    """For each pace and amount of work: the first place at which its clock shows as much."""
    work = np.arange(clocks.max() + 2)
    return np.array([np.searchsorted(clock, work) for clock in clocks], np.uint16)


@lru_cache(8)
def _exponentials(first: int, paths: int) -> Floats:
    return frozen(draws.stream("closing", first).standard_exponential((_BATCH, paths)))
