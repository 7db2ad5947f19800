"""What changed between two snapshots, against the edits that lead from one to the other."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import FailureData, Settings, analyze
from reliability_core.analysis.changes import Changes, Earlier
from reliability_core.comparison.defect_changes import compare_defects, joint_order
from reliability_core.comparison.in_between import steps_between
from reliability_core.record.change_words import change_lines, points
from tests.support import shop
from tests.support.snapshots import PRIORITIES, TODAY, analysis, open_keys, reading, rows

SEVERE = PRIORITIES[:2]
EDITS = st.lists(
    st.tuples(st.integers(0, 10**6), st.sampled_from(["delete", "close", "reopen", *PRIORITIES])),
    max_size=12,
)


def edited(table, edits, today):
    for number, edit in edits:
        key = list(table)[number % len(table)]
        if edit == "delete":
            del table[key]
        elif edit in PRIORITIES:
            table[key]["Priority"] = edit
        else:
            table[key]["Resolved"] = shop.day(today) if edit == "close" else ""
    return table


@settings(max_examples=12, deadline=None, derandomize=True)
@given(EDITS, st.sampled_from([0, 7]))
def test_the_lists_and_the_steps_follow_the_edits(edits, days):
    old, new = rows(), edited(rows(TODAY + days), [(0, "delete"), *edits], TODAY + days)
    before, after = reading(old).data, reading(new, TODAY + days).data
    both, was_open, is_open = old.keys() & new.keys(), set(open_keys(old)), set(open_keys(new))
    move = {
        k: PRIORITIES.index(old[k]["Priority"]) - PRIORITIES.index(new[k]["Priority"]) for k in both
    }
    expected = {
        "new": new.keys() - old.keys(),
        "closed": {k for k in new.keys() - is_open if k in was_open or k not in old},
        "reopened": both & is_open - was_open,
        "gone": old.keys() - new.keys(),
        "more_severe": {key for key in both if move[key] > 0},
        "less_severe": {key for key in both if move[key] < 0},
    }
    changes = compare_defects(before.defects, after.defects)
    assert {kind: set(changes.keys(kind)) for kind in changes.lists} == expected

    still_open = was_open
    for cause, data in steps_between(before, after, changes, ()):
        match cause.removeprefix("defects "):
            case "found":
                still_open = still_open | expected["new"]
            case "reopened":
                still_open = still_open | expected["reopened"]
            case "closed" | "gone" as kind:
                still_open = still_open - expected[kind]
        assert set(data.defects.labels.keys[data.defects.open]) == still_open, cause
        assert data.clock.day(data.end) == shop.day(TODAY + days)
    assert still_open == is_open


def test_a_severity_that_only_one_snapshot_has_keeps_its_rank():
    assert joint_order(("Critical", "Minor"), ("Blocker", "Minor")) == (
        "Blocker",
        "Critical",
        "Minor",
    )
    assert joint_order(("Blocker", "Minor"), ("Critical", "Minor")) == (
        "Blocker",
        "Critical",
        "Minor",
    )
    assert joint_order(("Red", "Amber", "Green"), ("Red", "Green")) == ("Red", "Amber", "Green")


def test_the_forecast_is_judged_by_the_new_defects_and_not_by_a_net_figure():
    old, new = rows(), rows(TODAY + 7)
    found = len(new) - len(old)
    for key in open_keys(old)[:3]:
        del new[key]
    new["MOVED-1"] = old["SIM-50"]
    before, after = analysis(old), analysis(new, TODAY + 7)
    assert Changes(before, after).found_outcome == (before.forecast.failures(7), found)
    since, forecast, *_ = change_lines(Earlier(before, "last week"), after)
    assert since.startswith(f"Since last week: {found + 1} new, ")
    assert since.endswith(", 3 gone.")
    assert "leaves out 1 with an earlier date" in forecast


def one_change(name):
    table, plan = rows(), {}
    severe, mild = open_keys(table, SEVERE), open_keys(table, PRIORITIES[2:])
    for at in range(6):
        match name:
            case "defects found":
                table[f"NEW-{at}"] = table[severe[0]] | {"Created": shop.day(TODAY)}
            case "defects closed":
                table[[*severe, *mild][at]]["Resolved"] = shop.day(TODAY)
            case "defects reopened":
                key = [k for k in table if table[k]["Priority"] in SEVERE][at]
                table[key]["Resolved"] = ""
            case "defects gone":
                del table[[*severe, *mild][at]]
            case "changes of severity":
                table[mild[at]]["Priority"] = "Blocker"
            case "waivers":
                plan = {"waivers": [{"key": key} for key in severe]}
            case "what-ifs":
                plan = {"fix_speed": 2, "tried_waivers": severe[:1]}
            case "changes of plan":
                plan = {"criteria": [{"at_most": 200}]}
    return analysis(table, **SOON | plan)


SOON = {"planned": shop.day(TODAY + 10), "criteria": [{"at_most": 4, **shop.SEVERE}]}
HELPS = {
    **dict.fromkeys(["defects found", "defects reopened", "changes of severity"], False),
    **dict.fromkeys(
        ["defects closed", "defects gone", "waivers", "changes of plan", "what-ifs"], True
    ),
}


@pytest.mark.parametrize("cause", HELPS)
def test_a_single_kind_of_change_gets_all_the_points(cause):
    before, after = analysis(rows(), **SOON), one_change(cause)
    assert Changes(before, after).reasons == (
        (cause, before.readiness.chance, after.readiness.chance),
    )
    assert (after.readiness.chance > before.readiness.chance) == HELPS[cause]


def test_time_alone_and_nothing_at_all():
    before = analysis(rows())
    assert Changes(before, analysis(rows())).reasons == ()
    quiet = Changes(before, analysis(rows(), TODAY + 7))
    assert [reason.cause for reason in quiet.reasons] == ["time passing"]


def test_days_off_are_a_change_of_plan():
    off = analysis(rows(), days_off=[{"first": shop.day(70), "last": shop.day(85)}])
    assert [each.cause for each in Changes(analysis(rows()), off).reasons] == ["changes of plan"]


def test_a_move_to_another_component_is_not_put_down_to_the_new_defect():
    plan = SOON | {"criteria": [{"at_most": 8, "column": "Component", "values": ["Basket"]}]}
    table = rows()
    for key in open_keys(table):
        table[key]["Component"] = "Basket"
    table["NEW-1"] = table["SIM-1"] | {"Created": shop.day(TODAY), "Resolved": ""}
    reasons = Changes(analysis(rows(), **plan), analysis(table, **plan)).reasons
    assert min(reasons, key=points).cause == "other changes to the data"


@pytest.mark.parametrize("keyed", [True, False])
def test_the_points_add_up_exactly_and_as_shown(keyed):
    before = analysis(rows(), keyed=keyed)
    after = analysis(rows(TODAY + 7), TODAY + 7, keyed, planned=shop.day(118))
    reasons = Changes(before, after).reasons
    causes = ["time passing", "defects found", "defects closed", "changes of plan"]
    assert [reason.cause for reason in reasons] == causes
    assert (reasons[0].before, reasons[-1].after) == (
        before.readiness.chance,
        after.readiness.chance,
    )
    assert all(one.after == other.before for one, other in pairwise(reasons))
    assert points(reasons[1]) < 0 < points(reasons[2])
    shown = [int(100 * each.readiness.chance + 1e-9) for each in (before, after)]
    assert sum(map(points, reasons)) == shown[1] - shown[0]


def test_the_words_never_say_ready_over_an_open_checklist_or_a_past_date():
    plan = {"criteria": [{"at_most": 500}], "checklist": [{"text": "Sign-off"}]}
    earlier = Earlier(analysis(rows()), "last week")
    ahead, past = (
        " ".join(change_lines(earlier, analysis(rows(), planned=shop.day(day), **plan)))
        for day in (120, 80)
    )
    assert "if the checklist gets done" in ahead
    assert "first met" not in ahead
    assert "ready" not in past


def test_a_sheet_of_counts_tells_new_failures_from_corrected_ones():
    counts = [12, 18, 22, 19, 15, 13, 9, 8]
    before, after = (
        analyze(FailureData.from_counts(each, unit="weeks"), Settings(models=()))
        for each in (counts, [10, *counts[1:], 6])
    )
    since, forecast = change_lines(Earlier(before, "week 8"), after)
    assert since == "Since week 8: 6 new failures, 2 fewer before that."
    assert "there were 6" in forecast


def test_other_units_are_not_compared():
    before, after = (analyze(FailureData.from_counts([5, 3], unit=u)) for u in ("days", "builds"))
    assert change_lines(Earlier(before, "then"), after) == [
        "Time is now measured in builds, so the two cannot be compared."
    ]
