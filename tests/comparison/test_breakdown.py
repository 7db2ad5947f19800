"""Each group's counts against pandas, its forecast against the whole's, and luck."""

import io
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import FailureData, InputError, ReadOptions, Settings, analyze, read
from reliability_core.data import Category
from reliability_core.data.grouping import Grouping
from reliability_core.forecast.shares import shares
from reliability_core.verdict.group_words import counting_notes, hot_spot_sentence
from tests.backtests import groups as backtest
from tests.comparison.counted_exports import counted, shop
from tests.support import reference

YARN = "data/trackers/apache-yarn.csv"
NO_HIGH = {"column": "Priority", "values": ["High"]}


@cache
def yarn(**options):
    return read(reference.path(YARN).read_bytes(), ReadOptions(**options)).data


def by_name(breakdown):
    return {group.name: group for group in breakdown.groups}


@pytest.mark.parametrize("column", ["component", "severity", "version"])
def test_counts_agree_with_pandas_and_know_nothing_after_as_of(column):
    severe = {"column": "severity", "values": ["Blocker", "Critical"]}
    chosen = Settings(until=date(2015, 3, 11), criteria=[severe, {"measure": "new"}])
    groups = by_name(analyze(yarn(), chosen).breakdown(column))
    expected = counted(YARN, column, "2015-03-11")
    assert set(groups) == set(expected.index)
    for name, row in expected.iterrows():
        group = groups[name]
        assert (group.failures, group.open, group.parts) == (
            row.found,
            row.open,
            (row.severe_open, row.last_week),
        )
        assert group.oldest_open == (row.oldest if row.open else None)


@pytest.mark.parametrize("options", [{}, {"working_days": True}, {"exact_times": True}])
def test_a_group_has_the_counts_that_its_filter_shows(options):
    window = Settings(start=date(2026, 2, 11), until=date(2026, 4, 21))
    for group in analyze(read(shop(), ReadOptions(**options)).data, window).breakdown().groups:
        only = [{"column": "Component", "values": [group.name]}]
        alone = analyze(read(shop(), ReadOptions(filters=only, **options)).data, window)
        assert (group.failures, group.open) == (alone.data.failures, alone.backlog.open)
        assert group.trend in (alone.trend.now, "steady")


def test_narrowing_to_a_label_does_not_bring_back_what_is_no_bug():
    labels = ["bug;ui", "bug;api", "enhancement;ui", "bug;ui;duplicate"] * 5
    rows = [f"2026-01-{day:02},{each}" for day, each in enumerate(labels, 1)]
    content = "\n".join(["Created,Labels", *rows]).encode()
    only = [{"column": "Labels", "values": ["ui"], "among_counted": True}]
    assert by_name(analyze(read(content).data).breakdown("labels"))["ui"].failures == 5
    assert read(content, ReadOptions(filters=only)).data.failures == 5


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(1, 30), st.sampled_from("abcdefg")), min_size=1))
def test_the_groups_add_up_to_the_total_in_every_scenario(defects):
    days, names = zip(*sorted(defects), strict=True)
    grouping = Grouping.of(Category.of("team", "other", names))
    drawn = shares(np.array(days, float), grouping, 150)
    assert drawn.shape == (150, len(set(names)))
    assert drawn.sum(axis=1) == pytest.approx(1)


def test_the_total_is_the_headline_forecast_and_a_quiet_group_borrows_from_it():
    analysis = analyze(read(shop()).data, Settings(horizon=28))
    breakdown = analysis.breakdown()
    assert breakdown.total.forecast == analysis.forecast.failures(28)
    assert breakdown.together("all", breakdown.grouping.names).forecast == breakdown.total.forecast
    assert by_name(breakdown)["Printing"].forecast.high > 0  # It has had none for months.


def test_a_defect_in_two_components_counts_in_both_and_once_together():
    cells = ["UI", "API", "UI;API", "Docs", ""] * 4
    rows = [f"2026-01-{day:02},{each}" for day, each in enumerate(cells, 1)]
    breakdown = analyze(read("\n".join(["Created,Component", *rows]).encode()).data).breakdown()
    found = {name: group.failures for name, group in by_name(breakdown).items()}
    assert found == {"UI": 8, "API": 8, "Docs": 4, "(empty)": 4}
    assert (breakdown.total.failures, breakdown.together("", ["UI", "API"]).failures) == (20, 12)
    assert breakdown.total.open is None
    assert "applies to 4 defects" in counting_notes(breakdown)[0]
    assert hot_spot_sentence(breakdown).startswith("API and UI each have 8 of the 20 defects found")


def test_the_sentence_names_the_worst_group_and_the_one_against_the_rest():
    table = pd.read_csv(io.BytesIO(shop()))
    high = table[table.Resolved.isna() & (table.Priority == "High")].Component
    breakdown = analyze(read(shop()).data, Settings(criteria=[NO_HIGH])).breakdown()
    assert breakdown.groups[0].name == "Payments"
    assert hot_spot_sentence(breakdown) == (
        f"Payments has {(high == 'Payments').sum()} of the {high.size} open High defects, "
        "and is the only one still speeding up."
    )


def test_a_breakdown_by_severity_does_not_say_that_high_defects_are_high():
    breakdown = analyze(read(shop()).data, Settings(criteria=[NO_HIGH])).breakdown("priority")
    assert [group.name for group in breakdown.groups] == ["High", "Medium", "Low"]
    assert "open defects" in hot_spot_sentence(breakdown)


def test_a_column_that_cannot_be_used_is_refused_with_the_remedy():
    with pytest.raises(InputError, match=r"Choose from .*“Component”"):
        analyze(read(shop()).data).breakdown("Team")
    counts = analyze(FailureData.from_counts([3, 2, 1]))
    assert counts.breakdown() is None
    with pytest.raises(InputError, match="a row for each defect"):
        counts.breakdown("Team")


@pytest.mark.parametrize(
    "kind", [("steady", "shared", 600), ("slowing", "each group's own", 1500)], ids=str
)
def test_of_thirty_alike_groups_one_is_seldom_picked_out(kind):
    assert backtest.share_of_files(backtest.any_named, 30, *kind) <= 0.1


def test_a_group_that_really_goes_against_the_rest_is_picked_out():
    assert backtest.share_of_files(backtest.rebel_named, 10, "slowing", "shared", 600, True) >= 0.8


def test_on_a_sample_of_real_releases_the_forecast_meets_its_targets():
    held, error, last_weeks = backtest.score(list(backtest.outcomes(backtest.release_cuts()[::9])))
    assert held >= 0.88
    assert error <= 0.8 * last_weeks
