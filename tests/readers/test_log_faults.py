"""Defect logs with repeats, shared identifiers, duplicates and mistyped dates."""

import json
from datetime import date, timedelta

import pytest

from reliability_core.readers import read
from tests.readers.file_writers import read_text
from tests.support import reference

TITLES = [f"Screen {letter} shows the wrong total" for letter in "ABCDEFGHIJKL"]


def lines(header, rows):
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("field", "none", "duplicate"),
    [
        ("Microsoft.VSTS.Common.ResolvedReason", "Fixed", "Duplicate"),
        ("Microsoft.VSTS.Common.ResolvedReason", "Deferred", "As Designed"),
        ("_links", {"closed_as_duplicate_of": None}, {"closed_as_duplicate_of": "https://x/7"}),
        ("closedAsDuplicateOf", None, {"id": "gid://gitlab/Issue/6", "title": "Same"}),
        ("duplicate_id", "0000000", "0000012"),
        ("dup_id", "-1", "#12"),
        ("is_duplicate", False, True),
        ("解决方案", "修复了重复提交订单的问题", "设计如此"),
        ("status", "Won't fix (Obsolete)", "Won't fix (Intended behavior)"),
        ("resolution", "Removed the duplicate key from the index", "False positive"),
    ],
)
def test_duplicates_and_false_alarms_in_other_words(field, none, duplicate):
    records = [{"created": "2026-03-02", field: each} for each in (none, duplicate, none)]
    assert read(json.dumps(records).encode()).data.failures == 2


@pytest.mark.parametrize(
    ("row", "failures", "warned"),
    [
        ("2026-03-{day},{title}", 12, False),
        ("2026-03-{day} 10:{day},High", 12, False),
        ("2026-03-{day},High", 18, True),
    ],
)
def test_pages_that_overlap_without_an_identifier(row, failures, warned):
    rows = [row.format(day=day, title=title) for day, title in enumerate(TITLES, 10)]
    reading = read_text(lines("Created,What", rows[:9] + rows[3:]))
    assert (reading.data.failures, bool(reading.warnings)) == (failures, warned)


@pytest.mark.parametrize("order", [[*range(7), *range(4, 12)], sorted([*range(12)] * 2)])
def test_copies_are_told_by_their_time_of_day(order):
    rows = [f"{at},2026-03-{10 + n} 10:{10 + n}" for at, n in enumerate(order)]
    assert read_text(lines("Row,Created", rows)).data.failures == 12


@pytest.mark.parametrize("placeholder", ["N/A", "TBD", "-", "1.23E+11"])
def test_placeholder_is_no_identifier(placeholder):
    rows = [f"{n if n < 8 else placeholder},2026-03-{10 + n}" for n in range(12)]
    assert read_text(lines("Bug ID,Created", rows)).data.failures == 12


def test_identifiers_that_start_again():
    rows = [f"{n % 4},{title},2026-03-{10 + n}" for n, title in enumerate(TITLES)]
    reading = read_text(lines("Bug ID,Summary,Date", rows))
    assert (reading.data.failures, len(reading.warnings)) == (12, 1)


def test_equal_rows_that_say_little_are_several_defects():
    rows = [f"2026-03-{day},Connection timed out" for day in range(10, 22) for _ in range(3)]
    reading = read_text(lines("Date,Summary", rows))
    assert (reading.data.failures, reading.warnings) == (36, ())


@pytest.mark.parametrize("heading", ["Bug ID,Bug title,Date", "Defect No,Description,Date raised"])
def test_different_defects_that_share_an_identifier(heading):
    rows = [f"{min(n, 9)},{title},2026-03-{10 + n // 2}" for n, title in enumerate(TITLES)]
    reading = read_text(lines(heading, rows))
    assert reading.data.failures == 12
    assert "rows 12, 13" in reading.warnings[0]


def test_comments_on_one_defect_are_not_different_defects():
    rows = [f"{n // 3},{title},2026-03-{10 + n}" for n, title in enumerate(TITLES)]
    reading = read_text(lines("Bug ID,Description,Date", rows))
    assert (reading.data.failures, reading.warnings) == (4, ())


@pytest.mark.parametrize("direction", [1, -1])
def test_copy_that_was_updated_last_is_counted(direction):
    rows = [
        "A-1,Old words,2026-03-02 09:30,2026-03-03,Closed,Duplicate,Low",
        "A-1,New words,2026-03-02 09:30,2026-03-05,Reopened,,High",
    ]
    text = lines("Key,Summary,Created,Updated,Status,Resolution,Priority", rows[::direction])
    defects = read_text(text).data.defects
    assert (defects.open.tolist(), defects.meaning("severity").values) == ([True], ("High",))


def dated(days, slips=(), ids=True):
    dates = [date(2024, 9, 2) + timedelta(day) for day in days]
    rows = [f"B-{n}," * ids + str(dict(slips).get(n, day)) for n, day in enumerate(dates)]
    return lines("Key," * ids + "Created", rows)


@pytest.mark.parametrize("ids", [True, False])
@pytest.mark.parametrize(
    ("slips", "rows"),
    [
        ({8: "2024-07-10"}, "row 10"),
        ({8: "2024-12-10"}, "row 10"),
        ({8: "2024-01-25"}, "row 10"),
        ({0: "2023-09-02"}, "row 2"),
        ({29: "2025-10-01"}, "row 31"),
        ({29: "2004-10-01"}, "row 31"),
        ({5: "2023-09-07", 20: "2025-09-22"}, "rows 7, 22"),
    ],
)
def test_mistyped_date_is_named(slips, rows, ids):
    (warning,) = read_text(dated(range(30), slips, ids)).warnings
    assert warning.endswith(f"check the date in {rows}.")


@pytest.mark.parametrize("days", [[-400, -250, *range(30)], [*range(30), 290], [-200, *range(30)]])
def test_trickle_or_straggler_in_the_order_of_the_identifiers(days):
    assert read_text(dated(days)).warnings == ()


@pytest.mark.parametrize(
    ("project", "version"),
    [
        ("apache-yarn", "2.6.0"),
        ("titanium-sdk", "Release 3.1.1"),
        ("apache-hadoop-common", "3.2.0"),
    ],
)
def test_real_release_with_old_reports_has_no_strays(project, version):
    text = reference.path(f"data/trackers/{project}.csv").read_text(encoding="utf-8")
    assert read_text(text, filters=[{"column": "version", "values": [version]}]).warnings == ()
