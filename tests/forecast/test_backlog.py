from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import Settings, analyze
from reliability_core.forecast import closing_days
from reliability_core.forecast.closing import PACES, Closing, ClosingDesign, closing
from reliability_core.forecast.steps import step_ends
from tests.support import shop

DAILY, TODAY = 6, 279
STEADY = shop.defects([DAILY] * 400)


@cache
def steady(**settings):
    return shop.analysis(STEADY, TODAY, **settings)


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
    data = steady().data
    paths = analyze(data, Settings(criteria=[shop.SEVERE])).readiness.odds.paths
    severe, none = data.defects.severe, np.zeros(data.defects.size, bool)
    whole, *parts = (
        paths.open(each, none, none, np.arange(60)) for each in (~none, severe, ~severe)
    )
    assert np.all(parts[0][0] == len(shop.still_open(STEADY, TODAY, shop.SEVERE["values"])))
    assert np.all(whole == sum(parts))
    assert whole[28].mean() == pytest.approx(steady().backlog.counts([28])[0].mean(), rel=0.02)


def test_longer_paths_begin_as_shorter_ones_do():
    backlog = steady().backlog
    assert np.all(backlog.counts([9, 28])[0] == backlog.counts([9, 28, 1000])[0][:2])


@pytest.mark.parametrize("daily", [0.3, 4, 60])
@pytest.mark.parametrize("day", [5, 100, 280])
def test_new_defects_that_stay_open_follow_the_poisson_law_of_such_a_queue(daily, day):
    """However many are followed one by one, and however long the steps."""
    ends, staying = step_ends(steady().data, 280), 0.9
    law = Closing(np.full((1, 11), -np.log(staying)), np.ones(PACES))
    new = np.random.default_rng(0).poisson(
        daily * np.diff(ends, prepend=0)[:, None], (ends.size, 4000)
    )
    found = new.cumsum(axis=0).astype(np.float32)
    still_open = found - closing_days.of_new(law, law.clocks(ends), ends, found, np.ones(1), 0)
    counts, mean = still_open[ends == day][0], daily * (staying ** np.arange(1, day + 1)).sum()
    assert counts.mean() == pytest.approx(mean, abs=4 * np.sqrt(mean / counts.size))
    assert counts.var() == pytest.approx(mean, rel=0.12)


def test_the_new_defects_are_those_of_the_forecast():
    analysis = steady()
    new = np.quantile(analysis.backlog.counts([28])[1], [0.05, 0.5, 0.95])
    assert new == pytest.approx(analysis.forecast.failures(28), rel=0.03)


def test_a_team_that_rests_at_weekends_is_not_expected_to_report_then():
    rows = shop.defects([DAILY * (shop.day(number).weekday() < 5) for number in range(140)])
    friday = next(number for number in range(130, 140) if shop.day(number).weekday() == 4)
    _, new = shop.analysis(rows, friday).backlog.counts([2, 3, 7])
    assert new.mean(axis=1) == pytest.approx([0, DAILY, 5 * DAILY], abs=0.15 * DAILY, rel=0.1)


def test_closing_in_batches_is_learnt_from_the_log_and_widens_the_range():
    fortnightly = [(found, -(-closed // 14) * 14, rank) for found, closed, rank in STEADY]
    even, batched = steady().backlog, shop.analysis(fortnightly, TODAY).backlog
    # All of the work on one day in 14 gives a day's work the variance 13, and 1 of that is usual.
    assert (even.closing.batching, batched.closing.batching) == pytest.approx((0, 12), abs=2)
    low, _, high = batched.open_after(15)
    assert low <= len(shop.still_open(fortnightly, TODAY + 15)) <= high
    assert high - low > 1.5 * np.ptp(even.open_after(15))


def test_only_a_team_that_lets_old_defects_lie_is_expected_to_neglect_some():
    rows = [
        (found, closed if n % 4 else 9999, rank) for n, (found, closed, rank) in enumerate(STEADY)
    ]
    alike = [(found, closed, "Major") for found, closed, rank in STEADY if rank == "Major"]
    prompt, neglectful = (shop.analysis(each, TODAY).backlog.closing for each in (alike, rows))
    assert prompt.neglect < 0.1 < 0.5 < neglectful.neglect


def test_without_fixing_all_that_is_found_stays_open():
    backlog = steady(fix_speed=0).backlog
    still_open, new = backlog.counts([28, 300])
    assert np.all(still_open == backlog.open + new)


def test_a_status_alone_gives_today_and_a_fix_rate_gives_a_queue():
    alone = steady(dated=False).backlog
    assert (alone.open, alone.open_after(28)) == (len(shop.still_open(STEADY, TODAY)), None)
    assert "fix rate" in alone.obstacle
    still_open, new = steady(dated=False, fix_rate=21).backlog.counts([28])
    assert np.all(np.abs(still_open - (alone.open + new - 4 * 21)) <= 1)


@given(st.integers(0, 200))
def test_the_mildest_are_deferred_first(deferred):
    backlog = analyze(steady().data, Settings(deferred=deferred)).backlog
    ranks = backlog.defects.meaning("severity").first_listed
    put_off, waiting = backlog.put_off, backlog.defects.open & ~backlog.put_off
    assert put_off.sum() == backlog.deferred == min(deferred, backlog.open)
    assert ranks[waiting].max(initial=0) <= ranks[put_off].min(initial=9)
