"""Days off and the end of testing. The oracle is the same project without the break."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import FailureData, InputError, ReadOptions, Settings, analyze, read
from reliability_core.analysis.settings import validated
from reliability_core.data.lulls import unexplained_lull
from reliability_core.data.team_calendar import Breaks, Span
from reliability_core.data.working_time import days_of
from reliability_core.release.criteria import Criterion
from tests.backtests import new_year
from tests.support import rounds

QUIET_WEEK = Criterion(measure="new", at_most=2)
# Three a day for ten weeks, each closed after five days.
FOUND = np.repeat(np.arange(1, 71), 3)
STEADY = rounds.log(FOUND, FOUND + 5, 70)
AFTER_A_BREAK = rounds.log(FOUND, FOUND + 5, 84)


def day(number):
    return rounds.MONDAY + timedelta(days=number - 1)


def off(first, last, **more):
    return Settings(days_off=[(day(first), day(last))], **more)


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(1, 9)), max_size=6))
def test_working_time_is_the_count_of_days_that_are_not_off(runs):
    breaks = Breaks.of(Span(start, start + length) for start, length in runs)
    days = np.arange(1, 61)
    free = np.array([any(start < n <= start + length for start, length in runs) for n in days])
    assert breaks.cover(days).tolist() == free.tolist()
    assert breaks.worked(days).tolist() == np.cumsum(~free).tolist()
    assert breaks.when(np.cumsum(~free)[~free]).tolist() == days[~free].tolist()
    assert breaks.when(np.cumsum(~free)[~free] - 1, True).tolist() == (days[~free] - 1).tolist()


@pytest.mark.parametrize("form", [lambda data: data, rounds.as_sheet])
@pytest.mark.parametrize("unit", [None, "weeks"])
def test_past_days_off_are_no_evidence(form, unit):
    plain = analyze(form(STEADY), Settings(unit=unit))
    told = analyze(form(AFTER_A_BREAK), off(71, 84, unit=unit))
    month = 4 if unit else 28
    assert told.forecast.failures(month) == plain.forecast.failures(month)
    assert (told.trend.now, told.trend.laplace) == ("steady", pytest.approx(0, abs=1e-9))


def test_a_break_in_the_middle_is_taken_out_with_its_defects_which_stay_open():
    found = np.append(FOUND + 14 * (FOUND > 35), [40, 41])
    data = rounds.log(found, np.append(found[:-2], [np.inf, np.inf]), 84)
    told = analyze(data, off(36, 49, start=day(8)))
    plain = analyze(STEADY, Settings(start=day(8)))
    assert told.forecast.failures(28) == plain.forecast.failures(28)
    assert told.backlog.open == 2


def test_coming_days_off_bring_no_defects_and_delay_the_rest():
    plain, told = analyze(STEADY).forecast, analyze(STEADY, off(78, 91)).forecast
    assert [told.failures(n) for n in (7, 21, 28)] == [plain.failures(n) for n in (7, 7, 14)]


def test_the_end_of_testing_ends_the_forecast_but_not_the_faults():
    plain, told = analyze(STEADY), analyze(STEADY, Settings(testing_ends=day(77), planned=day(99)))
    assert told.forecast.failures(100) == plain.forecast.failures(7)
    assert told.forecast.rate_band([100]).median == plain.forecast.rate_band([7]).median
    assert told.plan(99).failures_after == plain.plan(77).failures_after
    assert told.release.total == pytest.approx(plain.release.total)
    assert "The faults that it has not found are still there." in " ".join(told.headline.caveats)


@pytest.mark.parametrize(
    ("settings", "now"),
    [(off(71, 84), 21), (off(74, 84), 12), (Settings(testing_ends=day(70)), 21), (off(1, 2), 0)],
)
def test_days_without_testing_do_not_count_towards_a_quiet_week(settings, now):
    analysis = analyze(AFTER_A_BREAK, settings.model_copy(update={"criteria": (QUIET_WEEK,)}))
    assert analysis.readiness.criteria[0].now == now


def test_stopping_does_not_bring_a_quiet_week():
    asked = {"criteria": [QUIET_WEEK], "planned": day(98)}
    for settings in (off(71, 98, **asked), Settings(testing_ends=day(70), **asked)):
        assert analyze(STEADY, settings).readiness.chance == 0


def test_a_backlog_that_drains_only_because_testing_ends_is_not_on_track():
    asked = Settings(criteria=[Criterion(at_most=3)], planned=day(110), testing_ends=day(75))
    readiness = analyze(STEADY, asked).readiness
    assert readiness.chance > 0.9
    assert readiness.if_tested < 0.2
    assert readiness.status != "on-track"


def test_weeks_without_dates_are_named_by_number_and_both_are_included():
    counts = [20, 22, 19, 21, 18, 20]
    plain = analyze(FailureData.from_counts(counts, unit="weeks"))
    paused = FailureData.from_counts([*counts[:3], 0, 1, *counts[3:]], unit="weeks")
    told = analyze(paused, Settings(days_off=[(4, 5), (10, 10)]))
    assert told.forecast.failures(3) == plain.forecast.failures(2)
    with pytest.raises(InputError, match="no dates, so give its calendar in weeks"):
        analyze(paused, off(1, 2))


def test_a_calendar_without_a_day_of_testing_gives_no_forecast():
    analysis = analyze(STEADY, off(1, 70, criteria=[QUIET_WEEK]))
    assert (analysis.forecast, analysis.readiness.met) == (None, False)
    assert "on days of testing" in " ".join(
        [analysis.headline.sentence, *analysis.headline.caveats]
    )


def test_days_off_on_which_much_was_found_are_pointed_out():
    assert "42 defects came on days without" in analyze(STEADY, off(8, 21)).headline.caveats[-1]


@pytest.mark.parametrize(
    ("days", "message"), [((day(9), day(8)), "before the first"), ((3, day(8)), "two dates")]
)
def test_days_that_make_no_run_are_refused(days, message):
    with pytest.raises(InputError, match=message):
        validated(Settings, {"days_off": [days]})


@pytest.mark.parametrize("answer", ["days_off", "days_tested"])
@pytest.mark.parametrize(
    ("counts", "start", "days"),
    [
        ([20] * 8 + [0, 0], date(2026, 3, 2), (date(2026, 4, 27), date(2026, 5, 10))),
        ([20, 20, 0, 0, 0, 20, 20], date(2026, 3, 2), (date(2026, 3, 16), date(2026, 4, 5))),
        ([20] * 7 + [9, 7, 19], date(2026, 11, 2), (date(2026, 12, 21), date(2027, 1, 3))),
        ([20] * 8 + [0, 0], None, (9, 10)),
    ],
)
def test_a_lull_is_asked_about_until_it_is_answered(counts, start, days, answer):
    data = FailureData.from_counts(counts, unit="weeks", first_day=start)
    assert analyze(data).headline.caveats[-1].endswith("Were those days off?")
    run = days_of(data, unexplained_lull(data).span, "weeks")
    assert tuple(run.given) == days
    assert "days off?" not in " ".join(analyze(data, Settings(**{answer: [run]})).headline.caveats)


@pytest.mark.parametrize("counts", [[20] * 10, [30, 24, 19, 14, 10, 7, 4, 2, 1, 0, 0, 0]])
def test_steady_work_and_a_steady_fall_raise_no_question(counts):
    start = date(2026, 11, 2) if counts[-1] else date(2026, 3, 2)
    assert unexplained_lull(FailureData.from_counts(counts, unit="weeks", first_day=start)) is None


def test_the_holidays_are_not_good_news_on_real_trackers():
    result = new_year.score(days_off=True)
    assert result.cases >= 55
    assert result.error <= 0.30
    assert result.slowing <= 0.30


def test_coming_days_off_delay_a_test_plan_by_effort():
    rows = [f"{day(7 * week + 1)},{40 - 3 * week},100" for week in range(10)]
    sheet = "\n".join(["Week starting,Failures,Test hours", *rows]).encode()
    data = read(sheet, ReadOptions(effort_column="Test hours")).data
    plain = analyze(data, Settings(effort_left=300, criteria=[QUIET_WEEK]))
    told = analyze(data, off(71, 84, effort_left=300, criteria=[QUIET_WEEK], planned=day(84)))
    assert (plain.effort_plan.finish, told.effort_plan.finish) == (91, 105)
    assert told.effort_plan.finds == plain.effort_plan.finds
    assert told.on_calendar.forecast.failures(14).high == 0
    assert told.readiness.chance == 0
