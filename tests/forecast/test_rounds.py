"""Testing that stops and starts. Samples of `python -m tests.backtests.rounds`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import FailureData, Settings, analyze
from reliability_core.data.pauses import pauses
from reliability_core.forecast.forecasting import Forecast, forecast
from reliability_core.forecast.posterior import Design
from reliability_core.forecast.quiet_week import week_tested
from reliability_core.forecast.scenarios import scenarios
from reliability_core.release.criteria import Criterion
from reliability_core.verdict.trend_words import change
from tests.backtests.rounds import new_defects
from tests.support import rounds

REAL = rounds.sheet(rounds.REAL_FOUND, rounds.REAL_CLOSED)


def test_the_ranges_hold_on_a_real_teams_sheet():
    assert new_defects([REAL]).held >= 0.87


def test_a_sample_of_simulated_teams_is_within_its_standard_error_of_the_target():
    held = new_defects(map(rounds.simulated, range(100, 120)), every=5).held
    assert held >= 0.87 - np.sqrt(0.87 * 0.13 / 100)


@pytest.mark.parametrize("seed", range(4))
def test_steady_data_keeps_its_range(seed):
    data = rounds.simulated(seed, pauses=False).until(112)
    assert forecast(data).failures(14) == Forecast(scenarios(data, Design())).failures(14)


def test_the_pauses_are_found_to_the_day():
    found = np.repeat([*range(1, 13), *range(30, 41), *range(50, 61)], 4)
    result = pauses(rounds.log(found, found, 70))
    assert (result.past, result.now.span) == (((12, 29), (40, 49)), (60, 70))


@pytest.mark.parametrize("weeks", range(6, 13))
def test_silence_straight_after_a_busy_week_is_not_ready(weeks):
    quiet = {"criteria": [Criterion(measure="new", at_most=2)], "until": 7.0 * weeks}
    analysis = analyze(REAL, Settings(**quiet))
    assert analysis.readiness.status != "ready"
    assert analysis.forecast.failures(28).high >= 34
    confirmed = Settings(days_tested=[(rounds.MONDAY, rounds.MONDAY.replace(month=3))], **quiet)
    assert analyze(REAL, confirmed).readiness.status == "ready"


def test_silence_after_a_steady_fall_is_ready():
    data = rounds.sheet(*[[30, 24, 19, 14, 10, 7, 4, 2, 1, 0, 0]] * 2)
    analysis = analyze(data, Settings(criteria=[Criterion(measure="new")]))
    assert (analysis.readiness.status, analysis.trend.now) == ("ready", "slowing")


def test_a_fresh_silence_is_no_fall():
    data = FailureData.from_counts([20] * 10 + [0, 0], unit="weeks", first_day=rounds.MONDAY)
    assert change(data, analyze(data).trend.recent) == "about 20 a week before the silence"


def test_a_coming_pause_is_no_quiet_week():
    found = [30, 30, 0, 0] * 5 + [30]
    ahead = forecast(rounds.sheet(found, found))
    tested = week_tested(ahead, np.array([0.0, 70.0]))
    assert tested[:, 0].all()
    assert 0.3 < tested[:, 1].mean() < 0.8  # This team tests half of the time.
    means = np.diff(ahead.scenarios.clustered_by(ahead.scenarios.today + np.array([63, 70])))[:, 0]
    assert np.median(means[~tested[:, 1]]) < 0.2 * np.median(means[tested[:, 1]])


@settings(max_examples=25)
@given(st.lists(st.just(0) | st.integers(5, 90), min_size=6, max_size=30))
def test_any_rhythm_gives_rising_totals_and_the_same_answer_in_any_unit(counts):
    data = rounds.sheet(counts, [0] * len(counts))
    if ahead := forecast(data):
        totals = ahead.scenarios.clustered_by(data.end + np.arange(0, 400, 7))
        assert np.isfinite(totals).all()
        assert np.diff(totals).min() > -1e-9
        assert forecast(data.in_unit("weeks")).failures(2) == pytest.approx(
            ahead.failures(14), 0.02
        )
