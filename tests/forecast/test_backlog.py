from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

from reliability_core.forecast import draws
from reliability_core.forecast.closing import ClosingDesign, closing
from tests.support import shop

DAILY, TODAY = 6, 279
STEADY = shop.defects([DAILY] * 400)


@cache
def steady(**settings):
    return shop.analysis(STEADY, TODAY, **settings)


@pytest.mark.parametrize("mean", [0, 0.01, 0.7, 4.9, 5, 30, 1e4])
def test_drawn_counts_follow_the_poisson_distribution(mean):
    counts = draws.poisson(np.full((1000, 1), mean), stream=3)[:, 0]
    values = np.unique(counts)
    drawn = (counts[:, None] <= values).mean(axis=0)
    assert drawn == pytest.approx(poisson.cdf(values, mean), abs=0.005)


def test_the_chance_of_closing_is_recovered_for_each_severity():
    data = steady().data
    staying = np.exp(-closing(data, data.defects, ClosingDesign()).accumulated([10.0]))[:, 0]
    assert staying == pytest.approx(
        [(1 - daily) ** 10 for _, daily in shop.LAWS.values()], abs=0.08
    )


@pytest.mark.parametrize("speed", [0.5, 1, 2])
@pytest.mark.parametrize("days", [7, 28])
def test_the_open_defects_are_those_of_the_true_process(days, speed):
    true = shop.open_later(STEADY, TODAY, days, DAILY, speed=speed)
    backlog = steady(fix_speed=speed).backlog
    low, median, high = backlog.open_after(days)
    assert backlog.open == len(shop.still_open(STEADY, TODAY))
    assert median == pytest.approx(np.median(true), rel=0.12)
    assert low <= np.quantile(true, 0.05) < np.quantile(true, 0.95) <= high
    assert high - low < 1.2 * median


def test_old_defects_that_never_close_are_not_expected_to():
    rows = [
        (found, closed if n % 4 else 9999, rank) for n, (found, closed, rank) in enumerate(STEADY)
    ]
    stuck = sum(found < TODAY - 60 and closed == 9999 for found, closed, _ in rows)
    assert shop.analysis(rows, TODAY, fix_speed=2).backlog.open_after(84).low > stuck


def test_the_parts_add_up_to_the_whole():
    backlog = steady().backlog
    whole, parts = (
        backlog.counts([0, 28]),
        backlog.counts([0, 28], backlog.defects.severe.astype(int)),
    )
    assert np.all(parts.open[1, :, 0] == len(shop.still_open(STEADY, TODAY, shop.SEVERE["values"])))
    assert parts.open.sum(axis=0).mean(axis=0) == pytest.approx(
        whole.open[0].mean(axis=0), rel=0.01
    )


def test_the_new_defects_are_those_of_the_forecast():
    analysis = steady()
    new = np.quantile(analysis.backlog.counts([28]).new, [0.05, 0.5, 0.95])
    assert new == pytest.approx(analysis.forecast.failures(28), rel=0.03)


def test_without_fixing_all_that_is_found_stays_open():
    backlog = steady(fix_speed=0).backlog
    counts = backlog.counts([28])
    assert np.all(counts.open == backlog.open + counts.new)


def test_a_status_alone_gives_today_and_a_fix_rate_gives_a_queue():
    alone = steady(dated=False).backlog
    assert (alone.open, alone.open_after(28)) == (len(shop.still_open(STEADY, TODAY)), None)
    assert "fix rate" in alone.obstacle
    counts = steady(dated=False, fix_rate=21).backlog.counts([28])
    assert np.all(np.abs(counts.open - (alone.open + counts.new - 4 * 21)) <= 1)


@given(st.integers(0, 200))
def test_the_mildest_are_deferred_first(deferred):
    backlog = steady(deferred=deferred).backlog
    ranks = backlog.defects.meaning("severity").first_listed
    put_off = backlog.defects.open & ~backlog.waiting
    assert put_off.sum() == backlog.deferred == min(deferred, backlog.open)
    assert ranks[backlog.waiting].max(initial=0) <= ranks[put_off].min(initial=9)
