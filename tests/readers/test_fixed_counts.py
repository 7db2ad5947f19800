import numpy as np
import pytest

from reliability_core.readers import ReadError, ReadOptions, read
from tests.readers.file_writers import control, read_text
from tests.support import reference

FOUND, FIXED, OPEN = [5, 8, 3, 4, 1, 2], [1, 4, 6, 2, 5, 1], [4, 8, 5, 7, 3, 4]
WEEKS = range(1, 7)
DATES = [str(np.datetime64("2026-03-02") + np.timedelta64(week, "W")) for week in range(6)]


def sheet(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def open_ones(data):
    return (data.defects.found_by(data.times) - data.defects.closed_by(data.times)).tolist()


@pytest.mark.parametrize(
    "text",
    [
        sheet("Week,Found,Fixed", WEEKS, FOUND, FIXED),
        sheet("Date,Bugs closed,New bugs,Open bugs", DATES, FIXED, FOUND, OPEN),
        sheet("Date,Created,Resolved", DATES[::-1], FOUND[::-1], FIXED[::-1]),
        sheet("Week,Total found,Total fixed", WEEKS, np.cumsum(FOUND), np.cumsum(FIXED)),
        sheet("Week,Found,Fixed", WEEKS, FOUND, np.cumsum(FIXED)),
        sheet("Week,Found,Cumulative fixed,Fixed", WEEKS, FOUND, np.cumsum(FIXED), FIXED),
        sheet("KW,Gefunden,Behoben", WEEKS, FOUND, FIXED),
        sheet("Sprint,Found,Fixed", [f"Sprint {n}" for n in WEEKS], FOUND, FIXED),
        sheet("Week,Found,Fixed,Fixed %,Planned fixes", WEEKS, FOUND, FIXED, OPEN, OPEN),
    ],
)
def test_found_less_fixed_is_open(text):
    reading = read_text(text)
    assert reading.data.defects.closing == "counts"
    assert open_ones(reading.data) == OPEN
    assert not reading.warnings


def test_the_public_template():
    content = reference.path("data/public/daily-sheet-across.xlsx").read_bytes()
    assert read(content).data.defects.open.sum() == 125 - 121
    calendar = read(content, ReadOptions(effort_column="実績消化数（日次）")).data.calendar
    assert calendar.defects.open.sum() == 4
    assert calendar.effort.planned.totals[-1] == 525


def test_the_user_can_name_add_up_or_refuse_the_column():
    text = sheet("Week,Found,Done,Dropped", WEEKS, FOUND, FIXED, [0, 1, 0, 0, 0, 0])
    assert read_text(text).data.defects is None
    assert "Done" in dict(control(read_text(text), "fixed_column").choices)
    assert open_ones(read_text(text, fixed_column="done").data) == OPEN
    assert open_ones(read_text(text, fixed_column="Done + Dropped").data)[-1] == 3
    assert read_text(text.replace("Done", "Fixed"), fixed_column="(none)").data.defects is None
    with pytest.raises(ReadError, match="no column “Mended”"):
        read_text(text, fixed_column="Mended")


def test_the_user_can_say_that_it_is_a_running_total():
    text = sheet("Week,Found,Fixed", WEEKS, FOUND, [0, 1, 1, 2, 3, 3])
    assert open_ones(read_text(text).data)[-1] == 13
    assert open_ones(read_text(text, fixed_kind="cumulative-counts").data)[-1] == 20


def test_more_fixed_than_found_is_named_and_never_goes_below_zero():
    reading = read_text(sheet("Week,Found,Fixed", WEEKS, FOUND, [1, 14, 0, 2, 1, 1]))
    assert "By week 2, “Fixed” adds up to 15, but only 13 had been found" in reading.warnings[0]
    assert open_ones(reading.data) == [4, 0, 1, 3, 3, 4]


def test_a_blank_is_no_fix_and_a_bad_cell_costs_only_the_open_defects():
    assert (
        open_ones(read_text(sheet("Week,Found,Fixed", WEEKS, FOUND, ["", 5, 6, 2, 6, "-"])).data)[
            -1
        ]
        == 4
    )
    text = sheet("Week,Found,Fixed", WEEKS, FOUND, [1, 4, -6, 2, 5, 1])
    reading = read_text(text)
    assert (reading.data.failures, reading.data.defects) == (23, None)
    assert "“-6” under “Fixed” is not a number of fixes" in reading.warnings[0]
    with pytest.raises(ReadError, match="not a number of fixes"):
        read_text(text, fixed_column="Fixed")


def test_a_huge_count_takes_no_memory():
    reading = read_text(sheet("Week,Found,Fixed", WEEKS, [10**11, *FOUND[1:]], FIXED))
    assert reading.data.defects is None
    assert "only for up to" in " ".join(reading.notes)
    assert (
        open_ones(read_text(sheet("Week,Found,Fixed", WEEKS, FOUND, [10**11, *FIXED[1:]])).data)
        == [0] * 6
    )


def test_a_filter_and_a_replay_cut_the_fixes_too():
    rows = [1, 1, 2, 2, 3, 3], ["High", "Low"] * 3, FOUND, FIXED
    high = [{"column": "Severity", "values": ["High"]}]
    assert open_ones(read_text(sheet("Week,Severity,Found,Fixed", *rows), filters=high).data)[
        :2
    ] == [4, 1]
    assert (
        read_text(sheet("Week,Found,Fixed", WEEKS, FOUND, FIXED)).data.until(2).defects.open.sum()
        == 8
    )
