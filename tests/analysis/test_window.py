"""The window never adds, hides or renames time without a word."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import FailureData, ReadOptions, Settings, analyze, read
from reliability_core.data.samples import SAMPLES
from reliability_core.fitting import fit
from reliability_core.models import CATALOGUE
from tests.support import reference

COUNTS = [12, 18, 22, 19, 15, 13, 9, 8, 6, 4, 3, 2]
WEEKLY = FailureData.from_counts(COUNTS, unit="weeks")
NTDS = SAMPLES["ntds"].data
FIRST_DAY = date(2025, 1, 1)
# One defect, then 60 quiet days, then one a day up to 19 Jul.
LOG = "Key,Created\n" + "".join(
    f"A-{day + 1},{FIRST_DAY + timedelta(day)}\n" for day in [0, *range(60, 200)]
)


def numbered(heading, label, numbers):
    rows = "".join(
        f"{label}{number},{count}\n" for number, count in zip(numbers, COUNTS, strict=True)
    )
    return read(f"{heading},Bugs\n{rows}".encode()).data


def test_a_slipped_zero_in_the_end_is_a_warning():
    slipped = analyze(reference.sheet("SYS1"), Settings(until=600_000))
    (warning,) = slipped.warnings
    assert "88,682" in warning
    assert slipped.headline.caveats[0] == warning


def test_a_little_added_time_is_said_but_no_warning():
    later = analyze(NTDS, Settings(until=NTDS.end + 10))
    assert not later.warnings
    assert "counts as tested without a failure" in later.headline.caveats[0]
    assert "counts as tested" not in " ".join(analyze(NTDS, Settings(until=200)).headline.caveats)


@pytest.mark.parametrize(("day", "warned"), [("2025-07-20", False), ("2025-08-18", True)])
def test_added_days_are_weighed_against_recent_gaps_either_way(day, warned):
    by_reading = read(LOG.encode(), ReadOptions(observed_until=day)).warnings
    by_setting = analyze(read(LOG.encode()).data, Settings(until=day)).warnings
    assert by_reading == by_setting
    assert any("19 Jul 2025" in each for each in by_setting) == warned


@settings(max_examples=6)
@given(st.floats(3, 120))
def test_counting_per_interval_changes_the_fits_and_nothing_else(width):
    chosen = {"target": 0.5, "planned": 300}
    plain, binned = (analyze(NTDS, Settings(bin_width=each, **chosen)) for each in (None, width))
    assert binned.headline == plain.headline
    assert binned.forecast.failures(50) == plain.forecast.failures(50)
    assert binned.trend.now == plain.trend.now
    assert binned.data == NTDS.binned(width)
    alone = fit(CATALOGUE["goel-okumoto"], NTDS.binned(width))
    assert binned.fit("goel-okumoto").parameters == alone.parameters


@pytest.mark.parametrize(
    ("heading", "label", "first", "said"),
    [
        ("Week", "", 31, ("week 31", "week 42")),
        ("Week", "", 1, ("week 1", "week 12")),
        ("Sprint", "Sprint ", 14, ("sprint 14", "sprint 25")),
        ("Year", "", 2011, ("year 2011", "year 2022")),
    ],
)
def test_periods_go_by_the_files_own_numbers(heading, label, first, said):
    data = numbered(heading, label, range(first, first + 12))
    assert (data.clock.moment(0, starting=True), data.clock.moment(data.end)) == said
    assert data.end == 12
    third = Settings(start=data.clock.from_shown(first + 2, starting=True))
    window = analyze(data, third).data
    assert window.counts.tolist() == COUNTS[2:]
    assert window.clock.shown(0, starting=True) == first + 2


@pytest.mark.parametrize("cost_model", ["life-cycle", "per-failure"])
def test_the_life_ends_at_the_same_week_wherever_the_window_starts(cost_model):
    for start in (0, 4):
        analysis = analyze(WEEKLY, Settings(start=start, cost_model=cost_model, costs={"life": 30}))
        assert analysis.plan(analysis.data.end).period == 30 - 12
