"""Releases are aligned on where each really got going."""

from datetime import date

import numpy as np
import pytest

from reliability_core import FailureData, InputError
from reliability_core.comparison.release_history import ReleaseHistory, got_going
from reliability_core.data.moments import known_by
from reliability_core.verdict.release_history_words import comparison


def daily(counts, first=date(2026, 1, 5)):
    return FailureData.from_counts(counts, unit="days", first_day=first)


@pytest.mark.parametrize("trickle", [0, 60, 400])
@pytest.mark.parametrize("seen", [21, 200])
def test_a_release_gets_going_where_its_trickle_ends(trickle, seen):
    rates = np.append(np.full(trickle, 0.05), 3 * np.exp(-np.arange(seen) / 60))
    starts = [got_going(daily(np.random.RandomState(seed).poisson(rates))) for seed in range(40)]
    assert np.quantile(np.abs(np.array(starts) - trickle), 0.9) <= 4


def test_one_late_burst_does_not_move_the_start_of_a_steady_release():
    counts = np.full(200, 2)
    counts[150] = 40
    assert got_going(daily(counts)) == 0


def test_counts_at_an_age_take_in_the_trickle_and_stop_at_today():
    history = ReleaseHistory.of("2.0", daily([1] + [0] * 99 + [5] * 10), "days")
    assert (history.start, history.age) == (100, 10)
    assert history.at("found", [0, 2, 10, 11]) == pytest.approx([1, 11, 51, np.nan], nan_ok=True)
    assert history.at("open", [0]) is None


def test_other_units_are_converted_or_refused():
    weekly = FailureData.from_counts([7, 7, 7], unit="weeks")
    histories = [
        ReleaseHistory.of("New", daily([2] * 14), "days"),
        ReleaseHistory.of("Old", weekly, "days"),
    ]
    assert comparison(histories, "found", "found") == (
        "New has 28 found, against 14 for Old at the same age."
    )
    assert "New has not reached that age" in comparison(histories[::-1], "found", "found")
    with pytest.raises(InputError, match="measured in builds"):
        ReleaseHistory.of("Old", FailureData.from_counts([1, 2], unit="builds"), "days")


def test_other_data_is_cut_on_the_same_day():
    replay = daily([1] * 10, date(2026, 2, 1))
    assert known_by(daily([1] * 90, date(2026, 1, 1)), replay).failures == 41
    assert known_by(daily([1] * 5, date(2026, 1, 1)), replay).end == 5
    assert known_by(daily([1] * 90, date(2026, 2, 11)), replay) is None
