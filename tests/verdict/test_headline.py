import re
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import Settings, analyze
from reliability_core.data import FailureData
from reliability_core.data.moments import about, between
from reliability_core.data.samples import SAMPLES
from reliability_core.readers import read
from reliability_core.release.costs import LifeCycleCost, RiskCost
from tests.support import reference, snapshots
from tests.support.simulated import tracker_export

WEEKLY = SAMPLES["simulated-weekly"].data
NTDS = SAMPLES["ntds"].data
CHEAP_FAILURE = RiskCost(testing=500, fixing=1, failure=100, fix_time=1)


def analysis(data, costs=None, **settings):
    if costs:
        settings |= {"cost_model": costs.kind, "costs": costs.model_dump(exclude={"kind"})}
    return analyze(data, Settings(**settings))


def headline(data, costs=None, **settings):
    return analysis(data, costs, **settings).headline


def assert_readable(result):
    assert len(result.sentence) <= 200
    assert 3 <= len(result.cards) <= 4
    for card in result.cards:
        assert len(card.value) <= 21
        assert len(card.detail) <= 70
    assert not re.search(r"\b(nan|inf|None)\b|\de[+-]", str(astuple(result)[:4]))


@pytest.mark.parametrize("name", reference.SHEETS)
def test_every_sheet_has_a_short_headline(name):
    assert_readable(headline(reference.sheet(name)))


def test_example_costs_give_programs_a_date_but_never_the_headline():
    result = analysis(WEEKLY)
    said, failures = result.headline, result.forecast.failures(28)
    assert_readable(said)
    assert result.advised_release > WEEKLY.end
    assert WEEKLY.clock.moment(result.advised_release) not in str(astuple(said))
    assert not re.search("cost|release now|keep testing", said.sentence)
    assert said.cards[1].label == "New in the next 4 weeks"
    assert said.cards[1].detail == f"Likely {failures.low:.0f} to {failures.high:.0f}"
    assert "to see the odds" in said.caveats[0]


@pytest.mark.parametrize(
    ("cost_model", "costs", "own"),
    [
        ("risk", {"testing": 5}, False),
        ("risk", {"failure": 5, "fixing": 1, "fix_time": 1}, False),
        ("risk", {"testing": 500, "failure": 100}, True),
        ("life-cycle", {"testing": 500, "fix_in_test": 1}, False),
        ("life-cycle", {"testing": 500, "fix_in_field": 100}, True),
    ],
)
def test_costs_are_the_users_once_testing_and_a_failure_have_a_price(cost_model, costs, own):
    result = analyze(WEEKLY, Settings(cost_model=cost_model, costs=costs)).headline
    assert ("your costs" in result.sentence) == own
    assert any(each.startswith("Still an example: the ") for each in result.caveats) == own


def test_the_users_own_costs_name_the_cheapest_release():
    result = headline(WEEKLY, CHEAP_FAILURE, mission=1)
    assert (result.tone, result.cards[-1].value, result.caveats) == ("ready", "Now", ())


amounts = st.sampled_from([0, 1e-3, 1, 1e3, 1e9])
any_costs = st.builds(
    RiskCost, testing=amounts, fixing=amounts, failure=amounts, fix_time=amounts
) | st.builds(
    LifeCycleCost, testing=amounts, fix_in_test=amounts, fix_in_field=amounts, life=st.just(500)
)


@pytest.mark.parametrize("name", ["J1", "J4"])
@given(any_costs, st.sampled_from([None, 1e6]))
def test_without_growth_nothing_reads_as_ready(name, costs, rate):
    result = analysis(reference.sheet(name), costs, target_measure="rate", target=rate)
    assert (result.headline.tone, result.advised_release) == ("warning", None)
    assert re.search("Failures are (not clearly slowing|speeding up)", result.headline.sentence)


@pytest.mark.parametrize(
    "counts",
    [
        [90, 70, 50, 30, 20, 10, 5, 3, 2, 2, 3, 30, 45, 50],
        [20, 15, 12, 9, 6, 5, 3, 2, 2, 1, 1, 0, 1, 0, 0, 0, 0, 12, 14],
        [400, 200, 90, 40, 30, 40, 55, 70, 90, 110, 130, 150, 170, 190],
    ],
)
def test_a_surge_after_early_growth_is_not_ready(counts):
    data = FailureData.from_counts(counts)
    result = analysis(data, CHEAP_FAILURE)
    assert (result.trend.verdict, result.advised_release) == ("growth", None)
    assert (result.headline.tone, result.headline.cards[0].value) == ("warning", "Speeding up")


def test_giving_up_on_a_hopeless_mission_is_not_ready():
    result = analysis(WEEKLY, CHEAP_FAILURE, mission=100)
    assert (result.headline.tone, result.advised_release) == ("warning", None)
    assert "would probably still fail" in result.headline.sentence


def test_models_that_disagree_give_no_date():
    costs = LifeCycleCost(testing=400, fix_in_test=400, fix_in_field=30_000, life=2000)
    result = analysis(NTDS, costs)
    assert (result.headline.tone, result.advised_release) == ("unknown", None)
    assert "models disagree" in result.headline.sentence


@pytest.mark.parametrize("costs", [None, CHEAP_FAILURE])
@pytest.mark.parametrize(
    ("rate", "tone", "words"),
    [
        (5, "ready", "Ready: your target is met today"),
        (0.3, "unknown", "In doubt: your target is not met today; first met by"),
    ],
)
def test_a_target_comes_before_costs(costs, rate, tone, words):
    result = headline(WEEKLY, costs, target_measure="rate", target=rate)
    assert_readable(result)
    assert result.tone == tone
    assert result.sentence.startswith(words)


def test_a_target_out_of_reach_gives_no_date_and_says_why():
    result = headline(NTDS, target_measure="remaining", target=1, confidence=0.99)
    assert result.cards[-1].value == "Not in reach"
    assert any("do not slow enough" in caveat for caveat in result.caveats)


def test_far_extrapolation_is_marked():
    far = headline(WEEKLY, horizon=400)
    assert far.caveats[-1].startswith("The coming period lies further ahead")
    assert not any("further ahead" in caveat for caveat in headline(WEEKLY).caveats)


def test_a_long_silence_reads_as_a_rate_close_to_zero():
    result = headline(NTDS.until(5000))
    assert_readable(result)
    assert [card.value for card in result.cards[1:3]] == ["0 failures", "Close to zero"]


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (FailureData.from_times([], end=9), "no failures so far"),
        (FailureData.from_counts([0, 0, 0]), "no failures so far"),
        (FailureData.from_times([3]), "1 failure so far"),
        (FailureData.from_times([3, 5]), "2 failures so far"),
        (FailureData.from_times([5] * 12), "at one time"),
        (FailureData.from_times([0] * 12, end=50), "at one time"),
        (FailureData.from_counts([40]), "1 interval"),
        (FailureData.from_counts([40, 0, 0, 0, 0]), "in one interval"),
    ],
)
def test_too_little_data_is_said_with_the_reason(data, why):
    result = analysis(data)
    assert_readable(result.headline)
    assert (result.headline.tone, result.advised_release) == ("unknown", None)
    assert why in result.headline.sentence


@pytest.mark.parametrize(
    ("data", "early", "late", "words"),
    [
        (WEEKLY, 186, 200, "9 to 23 Jul 2026"),
        (WEEKLY, 186, 217, "9 Jul to 9 Aug 2026"),
        (WEEKLY, 186, 551, "9 Jul 2026 to 9 Jul 2027"),
        (WEEKLY, 185.2, 185.9, "9 Jul 2026"),
        (NTDS, 250, 300.2, "now to day 300"),
        (NTDS, 260, 300, "day 260 to 300"),
        (
            FailureData.from_times([88682], unit="seconds"),
            95123,
            126078,
            "95,000 to 126,000 seconds",
        ),
    ],
)
def test_a_range_of_moments_says_shared_words_once(data, early, late, words):
    assert between(data, early, late) == words


def test_rounding_never_moves_a_date_into_the_past():
    assert about(FailureData.from_times([88300], unit="seconds"), 88400) == "88,400 seconds"


def test_the_trend_and_the_rate_of_a_busy_log_are_both_by_the_week():
    found = np.arange(0.25, 56, 0.5)
    trend, _, rate, _ = headline(read(tracker_export(found, found)).data).cards
    assert trend.detail == "About 14 a week lately"
    assert rate.value.endswith(" per week")
    assert rate.detail.startswith("Forecast for today")


def test_the_open_card_says_how_many_are_waived_as_the_sentence_leaves_them_out():
    table = snapshots.rows()
    keys = snapshots.open_keys(table)
    waivers = [{"key": key} for key in (*keys[:2], next(k for k in table if k not in keys))]
    said = snapshots.analysis(table, waivers=waivers, criteria=[{"at_most": 20}], planned=None)
    card = said.headline.cards[1]
    assert f"of the {len(keys) - 2} open defects" in said.headline.sentence
    assert card.label == f"Open now ({len(keys) - 2} + 2 waived)"
    assert card.value.startswith(f"{len(keys)} ")
