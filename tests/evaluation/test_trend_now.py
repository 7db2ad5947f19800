import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import FailureData, Settings, analyze, read
from reliability_core.evaluation import recent_trend, trend
from reliability_core.verdict.trend_words import change, why_laplace_differs
from tests.support import reference
from tests.support.simulated import DEGENERATE

LATE_PEAK = [1, 0, 1, 2, 2, 3, 5, 8, 12, 18, 25, 31, 34, 30, 22, 14, 8, 4, 2, 1]


def weekly(counts):
    ends = 7 * np.arange(1, len(counts) + 1)
    return FailureData.from_counts(counts, ends=ends, unit="days", first_day=date(2026, 1, 1))


@pytest.mark.parametrize(
    ("counts", "now"),
    [
        (LATE_PEAK, "slowing"),
        (LATE_PEAK[:13], "speeding-up"),
        ([30, 20, 10, 5], "slowing"),
        ([30] * 8 + [4, 5, 3] * 10, "slowing"),
        (LATE_PEAK + [0] * 400, "slowing"),
        ([2, 1, 60, 3, 1] + [0] * 100, "slowing"),
        ([*LATE_PEAK, 1, 2, 9, 17], "speeding-up"),
        ([20, 15, 12, 9, 6, 5, 3, 2, 2, 1, 1, 0, 1, 0, 0, 0, 0, 14], "speeding-up"),
        ([2, 5, 10, 15] + [20] * 22, "steady"),
        ([1] + [0] * 80 + [9, 8, 12, 7, 9, 10] * 2, "steady"),
        ([1] + [0] * 80 + [2, 5, 9, 14, 22], "speeding-up"),
        ([10] * 12 + [100] + [10] * 12, "steady"),
        (np.arange(100_000, 95_000, -250), "steady"),
        ([40, 30, 0, 20, 0, 0], "too-few"),
    ],
)
def test_the_direction_is_that_of_now(counts, now):
    assert recent_trend(weekly(counts)).now == now


def test_it_says_since_when_and_by_how_much_and_why_laplace_differs():
    data = weekly(LATE_PEAK)
    result = trend(data)
    assert (result.verdict, result.recent.since) == ("worsening", 13 * 7)
    # The last four weeks had 15.
    assert change(data, result.recent) == "3.8 a week lately, down from a peak of 34 in April"
    assert "finds a rise, because it weighs the whole history" in why_laplace_differs(result)
    assert why_laplace_differs(trend(weekly(LATE_PEAK[12:]))) is None


def test_a_steady_rate_is_that_of_late_and_not_of_a_slow_start():
    result = recent_trend(weekly([1, 0, 0, 0] * 3 + [0] * 80 + [4, 6, 6, 14, 13, 6]))
    assert (result.now, result.rate_now * 7) == ("steady", pytest.approx(9, rel=0.2))


def test_quiet_weekends_are_no_trend():
    days = FailureData.from_counts([40, 40, 40, 40, 40, 0, 0] * 6, unit="days")
    assert recent_trend(replace(days, clock=weekly([1]).clock)).now == "steady"


@pytest.mark.parametrize("name", ["SYS1", "SYS2", "SYS3", "CSR1", "CSR2", "SS3", "J3", "DATA7"])
def test_the_classic_sets_with_plain_growth_are_slowing(name):
    assert recent_trend(reference.sheet(name)).now == "slowing"


def test_reports_on_two_days_pass_no_gate():
    data = read(reference.path("data/made/two-days.csv").read_bytes()).data
    analysis = analyze(data, Settings(target=100, target_measure="rate"))
    assert (analysis.trend.now, analysis.advised_release) == ("too-few", None)
    assert not analysis.readiness.met
    assert "too early to tell" in analysis.headline.cards[0].explanation


@pytest.mark.parametrize("name", DEGENERATE)
def test_awkward_data_gets_words(name):
    data = DEGENERATE[name]
    assert change(data, recent_trend(data))


@given(st.lists(st.integers(0, 3) | st.integers(0, 500), min_size=1, max_size=80))
def test_the_words_match_the_rates_in_any_unit(counts):
    result = recent_trend(FailureData.from_counts(counts))
    scaled = recent_trend(FailureData.from_counts(counts, ends=np.arange(1, len(counts) + 1) / 7))
    assert (scaled.now, scaled.rate_now) == (result.now, pytest.approx(7 * result.rate_now))
    if result.since is not None:
        assert (result.now == "slowing") == (result.rate_now < result.rate_then)
        assert (result.now == "slowing") == (result.strength < 0)
        assert scaled.since == pytest.approx(result.since / 7)


@pytest.mark.parametrize("burst", [[1, 10, 40, 10, 1], [3, 90, 2, 5]])
def test_a_long_silence_after_a_short_burst_is_slowing(burst):
    assert analyze(FailureData.from_counts(burst + [0] * 26)).trend.now == "slowing"


@given(st.lists(st.integers(0, 60), min_size=5, max_size=40))
def test_the_rate_in_words_is_that_of_the_weeks_that_it_names(counts):
    data = weekly(counts)
    said = change(data, recent_trend(data))
    if found := re.search(r"([\d.]+) a week (?:lately|in the last (week|\d+ weeks))", said):
        weeks = {None: 4, "week": 1}.get(found[2]) or int(found[2].split()[0])
        assert float(found[1]) == pytest.approx(np.mean(counts[-weeks:]), abs=0.5)
