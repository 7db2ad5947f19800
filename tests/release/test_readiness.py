from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import poisson

from reliability_core import ReadOptions, Settings, analyze, read
from reliability_core.analysis.changes import Changes
from reliability_core.record import Extras, record_of
from reliability_core.record.change_words import criteria_sentence
from reliability_core.release.criteria import Criterion, usual_criteria
from reliability_core.verdict.next_step import remedy_sentences
from tests.support import shop
from tests.support.shop import SEVERE, day
from tests.support.simulated import DEGENERATE

DAILY, TODAY = 6, 279
STEADY = shop.defects([DAILY] * 400)
FADING, END = shop.defects(9 * np.exp(-np.arange(400) / 45)), 125


@cache
def data_of(name):
    return shop.analysis(*{"steady": (STEADY, TODAY), "fading": (FADING, END)}[name]).data


def steady(*criteria, **fields):
    return analyze(data_of("steady"), Settings(criteria=criteria, **fields))


def fading(*criteria, **fields):
    return analyze(data_of("fading"), Settings(criteria=criteria, **fields))


def test_today_is_counted_from_the_rows():
    criteria = [
        {"measure": measure, **among} for measure in ("open", "new") for among in ({}, SEVERE)
    ]
    lately = [rank for found, _, rank in STEADY if TODAY - 7 < found <= TODAY]
    assert [each.now for each in steady(*criteria).readiness.criteria] == [
        len(shop.still_open(STEADY, TODAY)),
        len(shop.still_open(STEADY, TODAY, SEVERE["values"])),
        len(lately),
        sum(rank in SEVERE["values"] for rank in lately),
    ]


@pytest.mark.parametrize("limit", [5, 13, 30])
def test_the_chance_of_few_severe_defects_is_near_the_true_one(limit):
    true = shop.open_later(STEADY, TODAY, 28, DAILY, SEVERE["values"])
    readiness = steady({"at_most": limit, **SEVERE}, planned=day(TODAY + 28)).readiness
    assert readiness.chance == pytest.approx((true <= limit).mean(), abs=0.12)


@pytest.mark.parametrize("limit", [20, 42, 75])
def test_the_chance_of_few_new_defects_is_near_the_true_one(limit):
    readiness = steady({"measure": "new", "at_most": limit}, planned=day(TODAY + 14)).readiness
    assert readiness.chance == pytest.approx(poisson.cdf(limit, 7 * DAILY), abs=0.12)


def test_the_chance_of_a_quiet_week_by_a_day_is_that_of_a_plain_simulation():
    analysis = steady({"measure": "new", "at_most": 32}, planned=day(TODAY + 42))
    totals = analysis.forecast.scenarios.clustered_by(analysis.data.end + np.arange(43))
    coming = np.random.default_rng(0).poisson(np.tile(np.diff(totals), (4, 1)))
    past = [sum(row[0] == TODAY - ago for row in STEADY) for ago in range(5, -1, -1)]
    days = np.hstack([np.tile(past, (len(coming), 1)), coming])
    quiet = np.lib.stride_tricks.sliding_window_view(days, 7, axis=1).sum(axis=2) <= 32
    assert quiet.any(axis=1).mean() > 2 * quiet[:, -1].mean()
    assert analysis.readiness.chance == pytest.approx(quiet[:, -1].mean(), abs=0.04)
    assert analysis.readiness.chance_by == pytest.approx(quiet.any(axis=1).mean(), abs=0.04)


def test_joint_chances_are_really_joint():
    true = shop.open_later(STEADY, TODAY, 28, DAILY)
    strict, loose = ({"at_most": int(limit)} for limit in np.quantile(true, [0.3, 0.7]))
    both = steady(strict, loose, planned=day(TODAY + 28)).readiness
    first, second = (each.chance for each in both.criteria)
    assert 0.1 < first < second < 0.9
    assert both.chance == first
    assert both.in_the_way is both.criteria[0]


@settings(max_examples=15)
@given(st.integers(0, 40), st.integers(0, 8), st.integers(1, 90))
def test_the_odds_hang_together(most_open, most_new, ahead):
    criteria = {"at_most": most_open}, {"measure": "new", "at_most": most_new, **SEVERE}
    readiness = fading(*criteria, planned=day(END + ahead)).readiness
    chances = [each.chance for each in readiness.criteria]
    assert sum(chances) - 1 - 1e-9 <= readiness.chance <= min(chances)
    assert readiness.curve[0] == readiness.met
    dates = [readiness.dates[level] or np.inf for level in (0.5, 0.8, 0.9)]
    assert dates == sorted(dates)
    assert (
        fading(*criteria, planned=day(END + ahead), fix_speed=3).readiness.chance
        >= readiness.chance - 0.02
    )


@pytest.mark.parametrize("level", [0.5, 0.8, 0.9])
def test_planning_for_a_stated_date_gives_its_stated_odds(level):
    criteria = {"at_most": 15}, {"at_most": 2, **SEVERE}
    date = fading(*criteria).readiness.dates[level]
    assert level <= fading(*criteria, planned=date).readiness.chance_by < level + 0.05


def test_open_defects_need_no_slowing_trend():
    analysis = steady({"at_most": 500}, planned=day(TODAY + 28))
    assert (analysis.trend.now, analysis.headline.tone) == ("steady", "ready")


def test_no_date_in_reach_is_said_with_the_cause():
    analysis = steady({"at_most": 3}, planned=day(TODAY + 28))
    assert analysis.readiness.dates[0.5] is None
    assert analysis.headline.cards[-1].value == "Not in reach"
    assert "defects are not closed fast enough" in analysis.headline.caveats[0]


def test_each_remedy_is_enough_and_no_less_would_be():
    def chance(**what_if):
        return fading({"at_most": 15}, planned=day(END + 10), **what_if).readiness.chance

    remedies = fading({"at_most": 15}, planned=day(END + 10)).remedies
    assert chance(deferred=remedies.deferred) >= 0.9 > chance(deferred=remedies.deferred - 1)
    assert chance(fix_speed=remedies.fix_speed) >= 0.9 > chance(fix_speed=remedies.fix_speed / 1.4)
    assert remedies.closed_needed > remedies.closed_now


def test_what_ifs_are_marked_as_assumptions():
    headline = fading({"at_most": 25}, fix_speed=2, deferred=3).headline
    caveats = " ".join(headline.caveats)
    assert headline.sentence.partition(". ")[0].endswith("(a what-if)")
    assert "not back-tested: fixing at 2 times the present pace; 3 defects deferred" in caveats


def test_the_usual_criteria_come_from_the_files_own_severities():
    severe = [each for each in usual_criteria(data_of("fading")) if each.values]
    assert {(each.column, each.values) for each in severe} == {
        ("Priority", ("Blocker", "Critical"))
    }


@pytest.mark.parametrize("name", DEGENERATE)
def test_data_without_closings_says_what_would_bring_them(name):
    analysis = analyze(DEGENERATE[name], Settings(criteria=[Criterion(), Criterion(measure="new")]))
    assert (analysis.backlog, analysis.readiness.chance, analysis.readiness.met) == (
        None,
        None,
        False,
    )
    assert "closing date" in analysis.headline.sentence


def test_a_new_version_says_how_the_criteria_moved():
    fields = {"criteria": [{"at_most": 30}], "planned": day(200)}
    before, after = (shop.analysis(FADING, today, **fields) for today in (90, 160))
    assert len(shop.still_open(FADING, 90)) > 30 >= len(shop.still_open(FADING, 160))
    assert "“At most 30 open defects” is now met" in criteria_sentence(Changes(before, after))


@pytest.mark.parametrize("today", [60, 101])
def test_nothing_after_as_of_reaches_any_result(today):
    """Another future, in which the open defects close at other times and many more are found."""
    past = [row for row in FADING if row[0] <= today]
    other = [
        (found, closed if closed <= today else today + 1, rank) for found, closed, rank in past
    ]
    other += [(found + today + 1, closed + today + 1, rank) for found, closed, rank in STEADY]
    criteria = [{"at_most": 40}, {"measure": "new", "at_most": 3, **SEVERE}]
    fields = {"criteria": criteria, "planned": day(today + 30), "models": ["goel-okumoto"]}
    records = []
    for rows, exported in ((FADING, 399), (other, 399), (FADING, today)):
        reading = read(shop.export(rows, exported), ReadOptions(period="week"))
        analysis = analyze(reading.data, Settings(until=day(today), **fields))
        records.append(record_of("", reading, analysis, Extras()))
        del records[-1]["data"]["notes"]
    assert records[0]["backlog"]["open"] == len(shop.still_open(FADING, today))
    assert records[0] == records[1] == records[2]


def test_where_fixing_cannot_help_the_remedy_names_the_criterion():
    criteria = {"at_most": 100}, {"measure": "new", "at_most": 20}
    analysis = steady(*criteria, planned=day(TODAY + 28))
    (said,) = remedy_sentences(analysis.data, analysis.readiness, analysis.remedies)
    assert "Fixing cannot help with “at most 20 new defects in a week”" in said
