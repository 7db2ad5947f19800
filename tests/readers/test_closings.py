"""What a defect log says of closing: dates, statuses, events, and the end of observation."""

import json
import random
from datetime import date, timedelta

import numpy as np
import pytest

from reliability_core.readers import ReadError, ReadOptions, read
from tests.readers.file_writers import control, read_text
from tests.support import reference, trackers

OPEN, UNDATED = np.inf, np.nan


def assert_closed(reading, closing, times):
    assert reading.data.defects.closing == closing
    np.testing.assert_allclose(reading.data.defects.closed, times)


def noted(reading, *words):
    return any(all(word in note for word in words) for note in reading.notes)


@pytest.mark.parametrize(
    ("header", "closed", "still_open"),
    [
        ("Created,Status,Resolved,Updated", "Done", "In Progress"),
        ("Created Date,State,Closed Date,Changed Date", "Closed", "Resolved"),
        ("Created At (UTC),State,Closed At (UTC),Updated At (UTC)", "Closed", "Open"),
        ("creation_time,status,cf_last_resolved,last_change_time", "VERIFIED", "NEW"),
        ("created_on,status,closed_on,due_date", "Closed", "Feedback"),
        ("Erstellt,Status,Erledigt,Aktualisiert", "Fertig", "In Arbeit"),
        ("Création,État,Résolue,Mise à jour", "Terminé", "À faire"),
        ("Creada,Estado,Fecha de cierre,Actualizada", "Cerrada", "En curso"),
        ("Создано,Статус,Закрыта,Обновлено", "Закрыта", "В работе"),
        ("作成日,ステータス,終了日,更新日", "終了", "進行中"),
        ("Date found,Status,Date fixed,Target fix date", "Shipped", "Parked"),
    ],
)
def test_closing_date_in_each_trackers_words(header, closed, still_open):
    rows = [f"2026-03-02,{closed},2026-03-06,2026-04-01", f"2026-03-03,{still_open},,2026-04-01"]
    reading = read_text("\n".join([header, *rows]))
    assert_closed(reading, "dates", [5, OPEN])
    assert (reading.data.end, reading.last_date, reading.warnings) == (5, date(2026, 3, 3), ())


@pytest.mark.parametrize(
    ("created", "closed", "day"),
    [
        ("created", "resolutiondate", "2026-03-06T10:00:00.000+0000"),
        ("System.CreatedDate", "Microsoft.VSTS.Common.ClosedDate", "2026-03-06T10:00:00.12Z"),
        ("createdAt", "closedAt", "2026-03-06T10:00:00Z"),
        ("created", "resolved", 1772791200000),
    ],
)
@pytest.mark.parametrize("never", [None, "0001-01-01T00:00:00Z", "9999-12-31", "2030-12-31", 0])
def test_closing_date_in_json(created, closed, day, never):
    records = [{created: "2026-03-02T09:00:00Z", closed: each} for each in (day, never, never)]
    reading = read(json.dumps(records).encode())
    assert_closed(reading, "dates", [5, OPEN, OPEN])
    assert reading.data.end == 5


@pytest.mark.parametrize(
    ("heading", "closed", "still_open"),
    [
        ("Status", "Closed;Done;Resolved;Won't Fix", "Open;Reopened;Ready to close;Not fixed"),
        (
            "State",
            "Fixed;Verified;Obsolete",
            "Submitted;To be discussed;Fix in progress;Incomplete",
        ),
        ("Status", "5 - Closed;已解决;Решена", "1 - New;未解决;Не решена;Fixed awaiting retest"),
        ("Resolution", "FIXED;WONTFIX", "---;Unresolved;"),
        ("is_open", "false", "true"),
        ("Fixed?", "Yes", "No;"),
    ],
)
def test_status_without_a_closing_date(heading, closed, still_open):
    closed, still_open = closed.split(";"), still_open.split(";")
    rows = [f"2026-03-02,{status},2026-03-20" for status in closed + still_open]
    reading = read_text("\n".join([f"Created,{heading},Updated", *rows]))
    assert_closed(reading, "status", [UNDATED] * len(closed) + [OPEN] * len(still_open))
    assert reading.data.end == 1


def test_few_closing_dates_say_nothing_of_the_pace():
    rows = ["2026-03-02,Done,2026-03-04", "2026-03-02,Open,", *["2026-03-03,Done,"] * 11]
    reading = read_text("\n".join(["Created,Status,Resolved", *rows]))
    assert_closed(reading, "status", [UNDATED, OPEN] + [UNDATED] * 11)
    assert noted(reading, "only the statuses")


@pytest.mark.parametrize("status", ["Baking", "Resolved"])
def test_status_goes_by_its_category(status):
    text = f"Created,Status,Status Category\n2026-03-02,Live,Done\n2026-03-03,{status},In Progress"
    assert_closed(read_text(text), "status", [UNDATED, OPEN])


@pytest.mark.parametrize(
    ("text", "closing", "times"),
    [
        ("Created,Resolved\n2026-03-02,\n2026-03-03,", "dates", [OPEN, OPEN]),
        ("Created,Closed,Status\n2026-03-02,,Done\n2026-03-03,,New", "status", [UNDATED, OPEN]),
        ("Created,Closed by,Fix version\n2026-03-02,,\n2026-03-03,,", "unknown", [OPEN, OPEN]),
        ("Created,Status\n2026-03-02,Red\n2026-03-03,Amber", "unknown", [OPEN, OPEN]),
    ],
)
def test_nothing_dated_yet(text, closing, times):
    assert_closed(read_text(text), closing, times)


MUDDLE = """Key,Status,Created,Resolved,Checked
A-1,Closed,2026-03-02,2026-03-04,2026-03-09
A-2,Closed,2026-03-03,2026-02-20,
A-3,Reopened,2026-03-04,2026-03-05,
A-4,Closed,2026-03-05,,
A-5,Resolved,2026-03-06,2026-03-12,
"""


def test_conflicts_are_named_and_handled():
    reading = read_text(MUDDLE)
    assert_closed(reading, "dates", [3, 2, OPEN, UNDATED, 11])
    assert noted(reading, "before the day it was found", "row 3")
    assert noted(reading, "reopening", "row 4")
    assert noted(reading, "without a date", "row 5")


@pytest.mark.parametrize(
    ("option", "answer", "closing", "times"),
    [
        ("closed_statuses", ["closed"], "dates", [3, 2, OPEN, UNDATED, OPEN]),
        ("status_column", "(none)", "dates", [3, 2, 4, OPEN, 11]),
        ("closed_column", "Checked", "dates", [8, UNDATED, OPEN, UNDATED, UNDATED]),
        ("closed_column", "(none)", "status", [UNDATED, UNDATED, OPEN, UNDATED, UNDATED]),
    ],
)
def test_each_choice_can_be_corrected(option, answer, closing, times):
    options = ReadOptions().with_control(control(read_text(MUDDLE), option), answer)
    assert_closed(read(MUDDLE.encode(), options), closing, times)


@pytest.mark.parametrize(("name", "cause"), [("Gone", "no column"), ("Status", "holds no dates")])
def test_wrong_closing_column_is_refused(name, cause):
    with pytest.raises(ReadError, match=cause) as raised:
        read_text(MUDDLE, closed_column=name)
    assert raised.value.option == "closed_column"
    assert "Resolved" in dict(control(raised.value, "closed_column").choices)


def test_closing_dates_follow_the_order_of_the_opening_dates():
    text = "Created,Closed\n13/03/2026,04/05/2026\n14/03/2026,"
    assert_closed(read_text(text), "dates", [53, OPEN])


# A Friday at 06:00 and a Saturday at 18:00, closed on the Monday at noon and on that Saturday.
@pytest.mark.parametrize(
    ("options", "found", "closed"),
    [
        ({}, [1, 2], [4, 2]),
        ({"working_days": True}, [1, 1], [2, 1]),
        ({"exact_times": True}, [0.25, 1.75], [3.5, 2]),
        ({"exact_times": True, "working_days": True}, [0.25, 0.75], [1.5, 1]),
    ],
)
def test_defects_are_on_the_clock_of_the_data(options, found, closed):
    text = "Created,Closed\n2026-03-07 18:00,2026-03-07\n2026-03-06 06:00,2026-03-09 12:00"
    reading = read_text(text, **options)
    np.testing.assert_allclose(reading.data.defects.found, found)
    assert_closed(reading, "dates", closed)


EVENTS = """2026-03-02,1,Opened;2026-03-03,2,Opened;2026-03-04,1,Closed;2026-03-05,2,Resolved
2026-03-06,1,Reopened;2026-03-07,2,Closed;2026-03-08,3,Opened;2026-03-08,3,Closed"""


@pytest.mark.parametrize("heading", ["Event", "Status"])
@pytest.mark.parametrize("direction", [1, -1])
def test_log_of_events(heading, direction):
    rows = EVENTS.replace(";", "\n").splitlines()[::direction]
    text = "\n".join([f"Date,Defect ID,{heading}", *rows])
    assert_closed(read_text(text), "dates", [OPEN, 4, 7])
    assert_closed(read_text(text, observed_until="2026-03-05"), "dates", [3, 4])


def test_status_says_nothing_of_an_earlier_day():
    text = "Created,Status\n2026-03-02,Closed\n2026-03-09,Open"
    assert read_text(text, observed_until="2026-03-09").data.defects.closing == "status"
    assert read_text(text, observed_until="2026-03-08").data.defects.closing == "unknown"


@pytest.mark.parametrize("seed", range(10))
def test_nothing_after_the_last_day_is_read(seed):
    rng, start = random.Random(seed), date(2026, 1, 5)
    days = [(day, day + rng.randrange(40)) for day in [0, *rng.choices(range(60), k=30)]]

    def export(until):
        def spelled(day):
            return start + timedelta(day) if day <= until else ""

        rows = (f"{spelled(a)},{spelled(b)}" for a, b in days if a <= until)
        return "\n".join(["Created,Closed", *rows])

    options = {"observed_until": start + timedelta(30), "exact_times": seed % 2 == 0}
    assert read_text(export(100), **options).data == read_text(export(30), **options).data


def test_window_inside_a_week_has_the_dates_of_its_own_defects():
    reading = read_text("Created\n2026-03-02\n2026-03-04\n2026-03-10\n2026-03-13", period="week")
    assert reading.dates(start=2, until=10) == (date(2026, 3, 4), date(2026, 3, 10))


def test_observation_ends_before_any_filter():
    rows = ["2026-03-02,,Bug,A", "2026-03-03,,Bug,B", "2026-03-04,2026-03-11,Task,B"]
    text = "\n".join(["Created,Closed,Type,Team", *rows])
    filters = [{"column": "Team", "values": ["A"]}]
    assert read_text(text, filters=filters).data.end == 10
    assert "corrected" in read_text(text, rules=1).warnings[0]


@pytest.mark.parametrize(
    ("closed", "believed"),
    [
        ("2021-03-09", False),
        ("2062-03-09", False),
        ("2021-09-30", True),
        ("2021-03-09 10:41", True),
    ],
)
def test_far_closing_date(closed, believed):
    rows = [f"2020-03-{day:02},2020-03-{day + 3:02}" for day in range(1, 20)]
    reading = read_text("\n".join(["Created,Closed", *rows, f"2020-03-05,{closed}"]))
    assert (reading.data.end > 22, bool(reading.warnings)) == (believed, not believed)
    assert noted(reading, "row 21")


@pytest.mark.parametrize(
    ("step", "statuses", "rows", "warned"),
    [
        (3, ["Open"], 30, True),
        (1, ["New", "Assigned"], 30, True),
        (1, ["Active"], 30, False),
        (3, ["Open"], 10, False),
        (3, ["Open"] * 29 + ["Done"], 30, False),
    ],
)
def test_export_of_open_defects_only(step, statuses, rows, warned):
    lines = (f"{n * step},2026-03-{n + 1:02},{statuses[n % len(statuses)]}" for n in range(rows))
    reading = read_text("\n".join(["ID,Created,Status", *lines]))
    assert reading.data.defects.open.sum() >= rows - 1
    assert ["closed" in each for each in reading.warnings] == [True] * warned


def test_real_tracker_agrees_with_an_independent_reading():
    content = reference.path("data/trackers/apache-hive.csv").read_bytes()
    ours = read(content, ReadOptions(keep_duplicates=True, keep_invalid=True)).data.defects
    theirs = trackers.history("apache-hive").defects
    np.testing.assert_array_equal(ours.found, theirs.found)
    np.testing.assert_array_equal(ours.closed, theirs.closed)
    assert ours.meaning("severity").order == theirs.meaning("severity").order
    release = read(content, ReadOptions(filters=[{"column": "version", "values": ["0.13.0"]}]))
    assert (control(release, "observed_until").value, release.warnings) == ("2019-01-10", ())
