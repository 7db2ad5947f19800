from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import FailureData, InputError

gaps = st.lists(st.integers(0, 50), min_size=1, max_size=40).filter(any)


def test_gaps_add_up_and_failure_free_time_extends_the_end():
    data = FailureData.from_gaps([3, 0, 4], failure_free=5)
    assert (data.times.tolist(), data.end, data.failures) == ([3, 3, 7], 12, 3)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: FailureData.from_gaps([1, -2]), "Gap number 2 .* negative"),
        (lambda: FailureData.from_gaps([1, "x"]), "must be a number"),
        (lambda: FailureData.from_times([1, np.nan]), "not a finite number"),
        (lambda: FailureData.from_times([4, 2]), "before the last one"),
        (lambda: FailureData.from_times([4], end=2), "Observation ends at 2"),
        (lambda: FailureData.from_times([]), "No time was observed"),
        (lambda: FailureData.from_counts([1.5]), "not a whole number"),
        (lambda: FailureData.from_counts([1, 2], ends=[1]), "2 counts but 1"),
        (lambda: FailureData.from_counts([1, 2], ends=[1, 1]), "not after its start"),
        (lambda: FailureData.from_counts([1, 2], ends=[2, 4]).binned(3), "would split"),
        (lambda: FailureData.from_counts([1, 2]).until(0.5), "first interval ends"),
        (lambda: FailureData.from_times([1]).binned(1e-9), "at most 500,000"),
        (lambda: FailureData.from_times([1]).since(1), "Start it earlier"),
        (lambda: FailureData.from_times([1]).in_unit("hours"), "cannot be converted"),
    ],
)
def test_bad_data_is_refused_with_its_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_bins_are_closed_on_the_right_and_the_last_is_whole():
    binned = FailureData.from_times([0, 0.1 + 0.2, 0.31, 0.7]).binned(0.3)
    assert binned.counts.tolist() == [2, 1, 1]
    assert binned.end == pytest.approx(0.9)


def test_a_count_is_never_split_by_a_window():
    window = FailureData.from_counts([5, 4, 3, 2], ends=[7, 14, 21, 28]).since(10).until(17)
    assert (window.counts.tolist(), window.end, window.clock.origin) == ([4, 3], 14, 7)


def test_a_later_end_adds_failure_free_time():
    assert FailureData.from_counts([5, 4]).until(5).counts.tolist() == [5, 4, 0]
    assert FailureData.from_times([1, 2]).until(5).end == 5


@given(gaps, st.integers(1, 60))
def test_binning_agrees_with_counting_by_hand(gaps, width):
    times = np.cumsum(gaps)
    binned = FailureData.from_gaps(gaps).binned(width)
    assert binned.cumulative.tolist() == [sum(times <= end) for end in binned.times]
    assert 0 <= binned.end - times[-1] < width


@given(gaps, st.floats(0.05, 0.95))
def test_a_cut_loses_no_failure(gaps, share):
    data = FailureData.from_gaps(gaps)
    cut = share * data.end
    assert data.until(cut).failures + data.since(cut).failures == len(gaps)


def test_equal_data_is_one_cache_key_and_cannot_be_changed():
    one, other = FailureData.from_gaps([1, 2]), FailureData.from_times([1, 3])
    assert len({one, other, FailureData.from_times([1, 3], end=4)}) == 2
    with pytest.raises(ValueError, match="read-only"):
        one.times[0] = 2


def test_a_change_of_unit_keeps_the_dates():
    days = FailureData.from_times([7, 14], unit="days", first_day=date(2026, 1, 5)).since(3.5)
    weeks = days.in_unit("weeks")
    assert weeks.times.tolist() == pytest.approx([0.5, 1.5])
    assert weeks.clock.moment(weeks.end) == days.clock.moment(days.end) == "18 Jan 2026"
