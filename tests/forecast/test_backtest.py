"""Samples of `python -m tests.backtests.new_defects`."""

import numpy as np
import pytest
from scipy.stats import sem

from reliability_core.evaluation import recent_trend
from tests.backtests import new_defects
from tests.backtests.cases import Case, real_cases, simulated_cases, tracker_cases
from tests.backtests.new_defects import Score, faultcast, last_28_days, recent_rate, score, scores
from tests.backtests.trend import flat_and_bursty, past_their_peak, shares
from tests.support import trackers


def by_horizon(method, cuts):
    """The scores of the cases at 28 days, and of those at 84."""
    table = scores(method, tracker_cases(cuts)[1])
    return table[0::2], table[1::2]


def whole_projects():
    return [cut for cut in trackers.cuts() if not cut.version]


def test_a_sample_of_releases_is_within_its_standard_error_of_the_targets():
    # A release has four cuts, so every fifth is a fair sample.
    tables = by_horizon(faultcast, [cut for cut in trackers.cuts() if cut.version][::5])
    for table, targets in zip(tables, [(2.5, 0.47), (3.3, 0.65)], strict=True):
        least, most = (Score(*table.mean(axis=0) + sign * sem(table)) for sign in (-1, 1))
        assert most.held >= 0.86
        assert least.held <= 0.96
        assert least.interval_score <= targets[0]
        assert least.error <= targets[1]


def test_whole_projects_do_no_worse_than_in_0_1_0():
    tables = by_horizon(faultcast, whole_projects())
    for table, before in zip(tables, [(1.92, 0.30), (1.80, 0.285)], strict=True):
        ours = Score(*table.mean(axis=0))
        assert 0.86 <= ours.held <= 0.96
        assert ours.interval_score <= before[0]
        assert ours.error <= before[1]


def test_the_classic_sets_are_within_3_percent_of_0_1_0():
    cases = real_cases()
    ours = score(faultcast, cases)
    assert len(cases) == 96
    assert 0.85 <= ours.held <= 0.95
    assert 0.4 <= ours.held_50 <= 0.6
    assert ours.interval_score <= 1.03 * 3.20
    assert ours.error <= 1.03 * 0.53


def test_on_simulated_data_the_range_holds_and_narrows():
    few, more, most = (score(faultcast, simulated_cases(n, 4)) for n in (50, 500, 5000))
    assert min(few.held, more.held, most.held) >= 0.85
    assert few.width > 1.5 * more.width > 1.5**2 * most.width


def test_releases_past_their_peak_are_slowing():
    cases = past_their_peak(trackers.cuts())
    slowing, _, speeding_up = shares(recent_trend(data).now for data in cases)
    assert len(cases) == 428
    assert slowing >= 0.75
    assert speeding_up <= 0.05


def test_flat_bursty_data_seldom_has_a_trend():
    _, steady, _ = shares(recent_trend(data).now for data in flat_and_bursty(1000))
    assert steady >= 0.9


def test_the_simple_baselines_score_as_in_an_independent_trial():
    assert score(recent_rate, real_cases()).error == pytest.approx(0.59, abs=0.03)
    result = Score(*by_horizon(last_28_days, whole_projects())[0].mean(axis=0))
    assert (result.held, result.interval_score, result.error) == pytest.approx(
        (0.47, 3.81, 0.37), abs=0.005
    )


def test_a_miss_costs_twenty_times_its_distance():
    result = score(lambda _: np.expm1([1, 1.5, 2, 2.5, 3]), [Case("", None, 1, np.expm1(3.5))])
    assert result == pytest.approx((0, 1, 0, 2, 12, 1.5))


def test_a_data_set_has_no_say_in_the_design_it_is_scored_with():
    cases = [Case(name, None, 1, 0) for name in "ab"]
    suits_a, suits_b = np.repeat([[1.0], [9.0]], 6, axis=1), np.repeat([[8.0], [2.0]], 6, axis=1)
    assert new_defects.left_out([suits_a, suits_b], cases)[:, 0].tolist() == [8, 9]
