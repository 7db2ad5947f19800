"""With an effort column, what is to come follows the test plan on the calendar."""

from datetime import date, timedelta

import numpy as np
import pytest

from reliability_core import ReadOptions, Settings, analyze, read
from reliability_core.analysis.changes import Changes
from tests.backtests import effort, new_defects

FOUND = [22, 19, 17, 12, 13, 9, 8, 8, 5, 6, 4, 4]
FIXED = [8, 14, 15, 15, 14, 11, 10, 9, 7, 6, 5, 5]
HOURS = [100] * 12
TODAY = date(2026, 3, 29)


def sheet(found=FOUND, hours=HOURS, fixed=FIXED):
    """Twelve weeks up to TODAY. Any further hours are the plan."""
    lines = ["Week ending,Found,Fixed,Hours"]
    for week, spent in enumerate(hours):
        counts = f"{found[week]},{fixed[week]}" if week < len(found) else ","
        lines.append(f"{in_weeks(week - 11)},{counts},{spent}")
    return "\n".join(lines).encode()


def in_weeks(weeks):
    return TODAY + timedelta(weeks=weeks)


def analysed(content=None, **settings):
    data = read(content or sheet(), ReadOptions(effort_column="Hours", intervals="lengths")).data
    return analyze(data, Settings(**settings))


def for_hours(hours):
    """The forecast on the clock of effort, which knows of no plan."""
    return analysed().forecast.failures(hours)


@pytest.mark.parametrize(
    ("planned", "settings", "hours", "worth"),
    [
        ([], {}, 400, 400),
        ([], {"effort_per_period": 25}, 100, 200),
        ([], {"effort_left": 130}, 130, 130),
        ([], {"effort_per_period": 0}, 0, 0),
        ([], {"effort_per_period": 1}, 4, 8),
        ([0, 225], {}, 425, 350),
        ([0, 225], {"effort_per_period": 36}, 144, 240),
        ([0, 0, 0, 0], {}, 0, 0),
    ],
)
def test_four_weeks_find_what_their_effort_is_worth(planned, settings, hours, worth):
    """A week of h hours, after weeks of 100, is worth 10 √h, within half and twice h."""
    analysis = analysed(sheet(hours=HOURS + planned), planned=in_weeks(4), **settings)
    assert analysis.on_calendar.forecast.failures(28) == for_hours(worth)
    assert analysis.planned == pytest.approx(1200 + hours)
    assert bool(for_hours(hours).high) == bool(hours)


def test_the_headline_says_when_the_tests_left_are_done():
    low, median, high = for_hours(320 / 1.2)
    assert analysed(effort_left=320, effort_per_period=144).headline.sentence.endswith(
        f"The 320 hours left should take until 14 Apr and find about {median:g} more "
        f"(likely {low:g} to {high:g})."
    )


def test_numbers_stay_amounts_of_effort():
    analysis = analysed(horizon=300, planned=1500, until=1000, effort_per_period=50)
    assert (analysis.data.end, analysis.horizon, analysis.planned) == (1000, 300, 1500)
    dated = analysis.on_calendar
    assert (dated.data.end, dated.horizon, dated.planned) == (70, 42, 140)


def test_the_cheapest_release_is_a_date_unless_the_plan_ends_first():
    costs = {"mission": 10, "costs": {"testing": 10, "failure": 200_000}}
    analysis = analysed(**costs)
    days = np.ceil((analysis.advised_release - 1200) * 7 / 100)
    day = TODAY + timedelta(days=days)
    assert days > 14
    assert f"keep testing until about {day.day} {day:%b}" in analysis.headline.sentence
    short = analysed(effort_left=50, **costs)
    assert "more than is planned" in short.headline.sentence
    assert short.advised_release == analysis.advised_release


def test_slowing_that_is_only_less_testing_is_named():
    hours = [200, 200, 190, 160, 150, 120, 90, 70, 50, 40, 30, 20]
    fading = analysed(sheet([each // 5 for each in hours], hours))
    assert fading.trend.now == "steady"
    assert "only less testing" in fading.headline.sentence
    assert "only less testing" not in analysed().headline.sentence


@pytest.mark.parametrize(
    "plan", [{"effort_left": 0}, {"effort_left": 100}, {"effort_per_period": 1}]
)
@pytest.mark.parametrize(
    "asked",
    [
        {"criteria": [{"measure": "new", "at_most": 0}]},
        {"target_measure": "rate", "target": 0.01},
        {"target_measure": "remaining", "target": 2},
        {"target": 0.9, "mission": 20},
    ],
)
def test_not_testing_meets_no_criterion_on_failures(plan, asked):
    analysis = analysed(planned=in_weeks(12), **plan, **asked)
    assert analysis.readiness.chance < 0.2
    assert analysis.headline.tone == "warning"


@pytest.mark.parametrize("planned", [None, in_weeks(20)])
def test_a_backlog_that_drains_only_because_testing_stops_is_not_called_ready(planned):
    analysis = analysed(effort_left=0, planned=planned, criteria=[{"at_most": 0}])
    assert analysis.readiness.date is not None
    assert "only because testing stops" in analysis.headline.sentence
    assert analysis.headline.tone == "warning"


def test_criteria_that_would_be_met_anyway_stay_met_when_testing_stops():
    analysis = analysed(effort_left=200, planned=in_weeks(8), criteria=[{"at_most": 25}])
    assert (analysis.readiness.if_tested, analysis.headline.tone) == (None, "ready")


def test_a_holiday_is_no_quiet_week():
    content = sheet([*FOUND, 0], [*HOURS, 0], [*FIXED, 0])
    (standing,) = analysed(content, criteria=[{"measure": "new", "at_most": 2}]).readiness.criteria
    assert (standing.now, standing.met) == (FOUND[-1], False)


def test_a_window_in_days_sees_nothing_outside_it():
    window = {"start": in_weeks(-10) + timedelta(days=1), "until": in_weeks(-4)}
    other = sheet([*FOUND[:8], 40, 1, 2, 3], [*HOURS[:8], 0, 7, 7, 7], [*FIXED[:8], 0, 0, 0, 0])
    ours, theirs = analysed(**window), analysed(other, **window)
    assert (ours.data.failures, ours.data.end) == (sum(FOUND[2:8]), 600)
    assert (ours.data, ours.headline) == (theirs.data, theirs.headline)


def test_a_log_is_cut_by_day_and_keeps_its_exact_effort():
    days = [date(2026, 3, 1) + timedelta(days=n * n // 9) for n in range(1, 21)]
    rows = (f"{day},{n * n}" for n, day in enumerate(days, 1))
    content = "\n".join(["Created,Hours", *rows]).encode()
    analysis = analysed(content, start=days[5], until=days[14], effort_left=50)
    assert analysis.data.times.tolist() == [n * n - 25 for n in range(6, 16)]
    assert "The 50 hours left should take until" in analysis.headline.sentence


def test_a_new_version_is_held_against_the_effort_that_was_really_spent():
    later = analysed(sheet([*FOUND, 9], [*HOURS, 400], [*FIXED, 5]))
    low, _, high = for_hours(200)
    forecast, found = Changes(analysed(), later).found_outcome
    assert (forecast.low, forecast.high, found) == (low, high, 9)


def test_the_week_in_which_the_tests_run_out_is_no_easier_than_a_whole_one():
    asked = {"criteria": [{"measure": "new", "at_most": 2}], "planned": in_weeks(2)}
    ending, going_on = (analysed(effort_left=left, **asked).readiness for left in (160, None))
    assert ending.curve.max() <= going_on.chance + 0.03


def test_a_log_can_be_replayed_within_its_first_day():
    rows = (f"2026-03-0{1 + n // 12},{n * n}" for n in range(1, 30))
    analysis = analysed("\n".join(["Created,Hours", *rows]).encode(), until=100)
    assert (analysis.data.failures, analysis.effort_plan) == (10, None)


def test_given_the_real_coming_effort_the_range_holds_and_the_median_is_near():
    cases = effort.cases()
    ours = new_defects.score(effort.with_plan, cases)
    assert len(cases) == 36
    assert ours.held >= 0.85
    assert ours.error <= 0.6
    assert ours.interval_score <= 2.88
