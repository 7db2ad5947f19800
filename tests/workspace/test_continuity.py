"""Which files continue a project. Each is cut from one simulated tracker."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import Settings, read
from reliability_core.workspace.continuity import doubts, is_foreign
from tests.support.simulated_projects import tracker

PLAN = Settings(criteria=[{"column": "Priority", "values": ["High"]}])
BEFORE, AFTER = tracker(70), tracker(84)
WAS_OPEN = AFTER["Issue key"].isin(BEFORE[BEFORE.Resolved.isna()]["Issue key"])


def reasons(before, after, keyed=True):
    tables = (each if keyed else each.drop(columns="Issue key") for each in (before, after))
    return doubts(*(read(each.to_csv(index=False).encode()).data for each in tables), PLAN)


@pytest.mark.parametrize("keyed", [True, False])
@pytest.mark.parametrize(
    ("after", "cause"),
    [
        (AFTER.iloc[:60], "lacks"),
        (AFTER.iloc[30:], "lacks"),
        (AFTER[AFTER.Resolved.notna()], "only closed"),
        (AFTER[~WAS_OPEN], "that were open"),
        (tracker(56), "earlier than"),
        (AFTER.drop(columns="Priority"), "no column “Priority”"),
        (AFTER.drop(columns="Resolved"), "which defects are open"),
    ],
    ids=["cut", "newest", "closed", "open gone", "older", "no severity", "no closing"],
)
def test_a_partial_or_old_export_is_doubted(after, cause, keyed):
    assert cause in " ".join(reasons(BEFORE, after, keyed))


@pytest.mark.parametrize("keyed", [True, False])
def test_another_project_is_foreign(keyed):
    other = tracker(84, faults=400, seed=8).replace("SIM-", "TILL-", regex=True)
    assert is_foreign(reasons(BEFORE, other, keyed))


@given(st.integers(0, 50), st.integers(30, 90), st.integers(0, 30), st.booleans())
def test_the_next_export_continues_even_without_two_deleted_defects(seed, day, more, keyed):
    before, after = (tracker(each, seed=seed) for each in (day, day + more))
    deleted = after[after.Resolved.notna() & (after.Resolved < after.Resolved.max())].index[1:3]
    assert reasons(before, after.drop(deleted), keyed) == []


def test_counts_continue_while_their_history_stands():
    def weekly(*counts):
        table = pd.DataFrame({"Week": range(1, len(counts) + 1), "Failures": counts})
        return read(table.to_csv(index=False).encode()).data

    before = weekly(12, 18, 22, 19, 15, 9)
    assert doubts(before, weekly(12, 18, 21, 19, 15, 13, 9), Settings()) == []
    assert "earlier than" in doubts(before, weekly(12, 18, 22, 19), Settings())[0]
    assert is_foreign(doubts(before, weekly(2, 1, 3, 1, 0, 1, 0), Settings()))


@pytest.mark.parametrize("keyed", [True, False])
def test_a_file_without_only_the_newest_few_is_cut_short(keyed):
    assert "2 newest defects" in " ".join(reasons(BEFORE, AFTER.iloc[: len(BEFORE) - 2], keyed))
