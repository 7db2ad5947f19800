"""Readings that a manager can take at their word."""

from components.charts.cost import cost
from components.charts.intensity import intensity
from components.charts.model_measures import mission_reliability
from components.panels.model_scores import score
from reliability_core import FailureData, Settings, analyze
from tests.support.planned_projects import analysis


def test_a_score_that_rounds_to_zero_has_no_sign():
    assert (score(-0.001), score(-0.01)) == ("0.00", "-0.01")


def test_a_range_whose_ends_read_the_same_is_left_out():
    assert mission_reliability(analysis("log", mission=1e-4)).reading.endswith("is over 99% today.")
    assert "(likely " in mission_reliability(analysis("log", mission=1)).reading


def test_a_trackers_rows_are_defects_on_the_cards_and_beside_the_costs():
    project = analysis("log")
    assert "each defect found now saves" in cost(project).beside
    assert "Defect rate now" in [card.label for card in project.headline.cards]


def test_a_peak_is_named_and_the_rate_chart_says_why_its_dots_are_lower():
    counts = [1] * 60 + [20, 60, 90, 60, 40, 30, 20, 12, 8, 5] + [3] * 50
    project = analyze(FailureData.from_counts(counts, unit="weeks"), Settings(models=()))
    assert "down from a peak of" in project.headline.sentence
    assert "; peak of" in project.headline.cards[0].detail
    assert intensity(project).reading.endswith("per week. A dot averages about 2 weeks.")
