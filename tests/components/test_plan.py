"""The plan's controls, and the criteria in the charts, the report and the workbook."""

import io
from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pytest

from components.exports.formats import EXPORTS
from components.tabs import readiness
from tests.support.simulated import defect_days, tracker_export

FOUND = defect_days(faults=200)
CLOSED = FOUND + np.random.default_rng(1).exponential(25, FOUND.size)
CLOSED[int(FOUND[-1]) + 1 <= CLOSED] = np.inf
OPEN = np.isinf(CLOSED)
PRIORITY = np.resize(["High", "Low", "Low"], FOUND.size)
TODAY = date(2026, 1, 5) + timedelta(int(FOUND[-1]))
HOSTILE = "=<b>Cart"
EXPORT = tracker_export(
    FOUND, CLOSED, Priority=PRIORITY, Component=np.resize([HOSTILE, "Search"], FOUND.size)
)
HIGH = {"at_most": 2, "column": "Priority", "values": ["High"]}


@pytest.fixture
def planner(visitor):
    visitor.upload(EXPORT)
    plan = {"settings.criteria": [HIGH, {"at_most": 10}], "settings.planned": "2026-06-01"}
    visitor.send(plan | {"settings.models": [], "tab": "release"})
    return visitor


def page_data(visitor):
    return visitor.page_data


def plotted(visitor):
    charts = readiness.charts(page_data(visitor).analysis)
    return {chart.id: {trace["name"]: trace for trace in chart.traces} for chart in charts}


def test_criteria_are_added_changed_and_removed_one_at_a_time(planner):
    planner.send({"settings.criteria.2": {"measure": "new"}, "settings.criteria.1.at_most": 7})
    planner.send({"settings.criteria.0.column": "Component"})
    kept = [
        (each["at_most"], each["column"], each["values"]) for each in planner.settings["criteria"]
    ]
    assert kept == [(2, "Component", []), (7, None, []), (0, None, [])]
    planner.send({"settings.criteria.1": None})
    assert [each["measure"] for each in planner.settings["criteria"]] == ["open", "new"]


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("0.at_most", None, "0 allows none"),
        ("0.at_most", 1.5, "cannot be used"),
        ("2.at_most", 1, "out of date"),
        ("5", None, "out of date"),
        ("0.measure", "closed", "cannot be used"),
        ("1.values", ["High"], "column that holds"),
    ],
)
def test_a_bad_edit_is_explained_and_changes_nothing(planner, path, value, said):
    before = planner.settings
    planner.send({f"settings.criteria.{path}": value})
    assert (said in planner.said, planner.settings) == (True, before)


def test_the_charts_count_what_the_file_holds(planner):
    charts = plotted(planner)
    observed = charts["open"]["Observed"]
    for day, count in zip(observed["x"][1:], observed["y"][1:], strict=True):
        end = (date.fromisoformat(day[:10]) - date(2026, 1, 5)).days + 1
        assert count == (end > FOUND).sum() - (end > CLOSED).sum(), day
    assert charts["found-closed"]["Closed"]["y"][-1] == (~OPEN).sum()
    ages = int(FOUND[-1]) - FOUND.astype(int)
    for priority, bars in charts["ages"].items():
        counts, _ = np.histogram(ages[OPEN & (priority == PRIORITY)], [0, 7, 28, 91, 365])
        assert bars["y"] == counts.tolist()[: len(bars["y"])]
    assert sum(sum(bars["y"]) for bars in charts["ages"].values()) == OPEN.sum()


def test_a_replay_shows_the_backlog_of_that_day_and_what_followed(planner):
    planner.send({"settings.until": "2026-03-01"})
    then = (FOUND < 56).sum() - (CLOSED < 56).sum()
    assert f"· {then} open" in planner.said
    traces = plotted(planner)["open"]
    assert (traces["Observed"]["y"][-1], traces["What happened"]["y"][-1]) == (then, OPEN.sum())


def test_a_status_alone_needs_a_fix_rate(visitor):
    rows = tracker_export(FOUND, CLOSED, Status=np.where(OPEN, "Open", "Done")).splitlines()
    visitor.upload(b"\n".join(row.rpartition(b",")[0] for row in rows))
    visitor.send({"settings.criteria": [{"at_most": 10}], "tab": "release"})
    assert "Enter a fix rate" in visitor.said
    assert {"odds", "open", "found-closed"}.isdisjoint(plotted(visitor))
    visitor.send({"settings.fix_rate": 70})
    # Ten a day go, and under one a day comes.
    days = page_data(visitor).analysis.readiness.dates[0.5] - (int(FOUND[-1]) + 1)
    assert (OPEN.sum() - 10) / 10 <= days <= (OPEN.sum() - 10) / 9 + 1
    assert {"odds", "open"} <= set(plotted(visitor))


def test_the_workbook_and_the_report_hold_the_criteria_as_text(planner):
    planner.send(
        {"settings.criteria.2": {"at_most": 99, "column": "Component", "values": [HOSTILE]}}
    )
    shown = page_data(planner)
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(shown)))
    _, high, every, cart, together = book["Criteria"].values
    assert high[:3] == (
        "At most 2 open High defects",
        (OPEN & (PRIORITY == "High")).sum(),
        "Not met",
    )
    assert (every[1], cart[2]) == (OPEN.sum(), "Met")
    odds = {row[1]: row[-1] for row in book["Odds"].values}
    assert (odds[datetime(2026, 6, 1)], odds[datetime(*TODAY.timetuple()[:3])]) == (together[3], 0)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    summary = EXPORTS["html"].write(shown).decode().partition("<main")[2].partition("</section>")[0]
    assert "At most 2 open High defects" in summary
    assert "<b>" not in summary + "".join(plotted(planner)["odds"])


def test_example_costs_name_no_date_anywhere(visitor):
    visitor.send({"sample": "ntds", "settings.cost_model": "risk"})
    for entered, named in (({}, False), ({"testing": 400}, False), ({"failure": 9e5}, True)):
        edits, said = {f"settings.costs.{name}": cost for name, cost in entered.items()}, ""
        for tab in ("overview", "release"):
            visitor.shown = {}
            visitor.send(edits | {"tab": tab})
            said += visitor.said
        marks = ("Cheapest release", "If the costs are wrong", "Waiting until", ": best", '"Best"')
        assert [mark in said for mark in marks] == [named] * len(marks)


def test_the_page_looks_to_the_planned_date_or_a_few_weeks_ahead(visitor):
    visitor.upload(tracker_export(10 * FOUND, 10 * CLOSED))
    assert "in the next 4 weeks" in visitor.said
    for planned, last in ((None, "2028-11"), ("2029-03-01", "2029-05")):
        updates = visitor.send({"settings.planned": planned, "settings.models": []})
        furthest = max(max(trace["x"]) for trace in updates["cumulative"]["figure"]["data"])
        assert (planned or "2028-10") < furthest < last


def test_ages_are_in_weeks_on_a_clock_of_working_days_too(visitor):
    # Found on a Monday, five weeks and one week before the last: 25 and 5 working days.
    visitor.upload(tracker_export([0, 28, 35], [np.inf] * 3))
    visitor.send({"answer.working_days": True, "settings.models": []})
    assert page_data(visitor).analysis.data.clock.unit == "working days"
    assert plotted(visitor)["ages"]["Open"]["y"] == [1, 1, 1]


def test_odds_that_fall_again_are_not_promised_from_today(planner):
    criteria = [{"at_most": int(OPEN.sum())}]
    planner.send({"settings.criteria": criteria, "settings.fix_speed": 0})
    reading = readiness.charts(page_data(planner).analysis)[0].reading
    assert reading == "Met today; under 1% on 1 Jun."


def test_a_criterion_that_cannot_be_judged_is_not_called_unmet(planner):
    unknown = {"column": "Team", "values": ["Red"]}
    for others, detail in [([], "cannot be judged"), ([HIGH], "not met today")]:
        planner.send({"settings.criteria": [unknown, *others]})
        assert page_data(planner).analysis.headline.cards[-1].detail == f"In doubt; {detail}"
