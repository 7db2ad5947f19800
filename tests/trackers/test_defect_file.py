from datetime import UTC, datetime

import pytest

from reliability_core import read
from reliability_core.trackers.defect_file import as_csv
from reliability_core.trackers.pulling import Pull
from reliability_core.trackers.records import Defect, Scope, Selection


@pytest.mark.parametrize(
    ("unused", "used"),
    [
        (("Immediate",), ("Urgent", "High", "Normal", "Low")),
        (("P0", "P1", "P2"), ("Blocker", "Critical", "Major", "Minor")),
    ],
)
def test_unused_priorities_at_the_top_of_the_list_make_no_severe_one_mild(unused, used):
    defects = tuple(
        Defect(
            n,
            str(n),
            f"Crash {n}",
            "New",
            False,
            f"2026-03-{n:02}T09:00:00Z",
            "",
            "",
            severity=used[n % 4],
        )
        for n in range(1, 25)
    )
    scope = Scope("shop", {}, "", "https://tracker.test/", (*unused, *used))
    pull = Pull(Selection("shop"), None, scope, datetime(2026, 3, 25, tzinfo=UTC), defects)
    assert read(as_csv(pull)).data.defects.severe_values == used[:2]
