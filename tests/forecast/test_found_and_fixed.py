"""The backlog of a sheet with a found and a fixed count, against simulated teams."""

from datetime import date, timedelta

import numpy as np
import pytest

from reliability_core import Settings, analyze, read
from tests.support import reference

TEAMS = {
    "a share": lambda random, waiting: random.binomial(waiting, 0.3),
    "a number": lambda random, waiting: min(waiting, random.poisson(9)),
}


def backlog(found, fixed, dated=True, **settings):
    labels = [date(2026, 1, 4) + timedelta(weeks=n) if dated else n + 1 for n in range(len(found))]
    rows = (",".join(map(str, row)) for row in zip(labels, found, fixed, strict=True))
    content = "\n".join([f"{'Date' if dated else 'Week'},Found,Fixed", *rows]).encode()
    return analyze(read(content).data, Settings(**settings)).backlog


@pytest.mark.parametrize("team", TEAMS)
def test_the_range_holds_and_the_median_beats_no_change(team):
    random, held, misses = np.random.default_rng(0), [], []
    for number in range(16):
        found, fixed = random.poisson(25 * np.exp(-np.arange(20) / 10)), []
        for week in range(20):
            fixed.append(TEAMS[team](random, found[: week + 1].sum() - sum(fixed)))
        known, actual = backlog(found[:16], fixed[:16], number % 2), found.sum() - sum(fixed)
        assert known.open == found[:16].sum() - sum(fixed[:16])
        low, median, high = known.open_after(28 if number % 2 else 4)
        held.append(low <= actual <= high)
        misses.append((abs(median - actual), abs(known.open - actual)))
    assert np.mean(held) >= 0.85
    ours, no_change = np.mean(misses, axis=0)
    assert ours < 0.7 * no_change


@pytest.mark.parametrize("speed", [0, 1, 2])
def test_a_team_that_fixes_five_a_week_does_so_whatever_the_backlog(speed):
    known = backlog([10] * 16, [5] * 16, fix_speed=speed)
    expected = 80 + known.forecast.failures(56).median - 8 * 5 * speed
    assert known.open_after(56).median == pytest.approx(expected, abs=6)


def test_the_sheet_with_dates_across_has_its_backlog():
    data = read(reference.path("data/public/daily-sheet-across.xlsx").read_bytes()).data
    known = analyze(data).backlog
    assert known.open == 125 - 121
    assert known.open_after(7).median <= known.open
