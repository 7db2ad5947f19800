"""A replay counts what the export of that day counted."""

from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import ReadOptions, Settings, analyze, read
from reliability_core.record.caveats import caveats
from tests.readers.file_writers import delimited

START = datetime(2026, 1, 5, 9)
REPORTS = st.lists(
    st.tuples(
        st.integers(0, 90),
        st.integers(0, 60),
        st.sampled_from(["Fixed", "Duplicate", "Invalid"]),
        st.sampled_from(["Cart", "Search"]),
    ),
    max_size=30,
)


def export(reports, day, **options):
    """As the tracker would have written it at the end of `day`."""
    rows = [["Key", "Priority", "Component", "Resolution", "Created", "Resolved"]]
    reports = [(0, 1, "Fixed", "Cart"), (12, 99, "Fixed", "Cart"), *reports]
    for number, (found, wait, resolution, component) in enumerate(reports):
        created = START + timedelta(found, minutes=number)
        closing = [resolution, created, created + timedelta(wait)]
        if found <= day:
            state = closing if found + wait <= day else ["", created, ""]
            rows.append([f"A-{number}", ("High", "Low")[number % 2], component, *state])
    return read(delimited(rows), ReadOptions(observed_until=on(day), **options))


def on(day) -> date:
    return (START + timedelta(day)).date()


def listed(defects):
    cells = [[each.cells[at] for at in each.which] for each in defects.categories[:2]]
    return sorted(zip(defects.labels.keys, defects.found, defects.closed, *cells, strict=True))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(REPORTS, st.integers(14, 80), st.booleans(), st.booleans(), st.sampled_from([None, 9]))
def test_a_replay_equals_the_export_of_that_day(reports, day, exact, filtered, start):
    filters = [{"column": "Component", "values": ["Cart"]}] * filtered
    options = {"exact_times": exact, "filters": filters, "period": None if exact else "week"}
    start = start and on(start)
    replay = analyze(
        export(reports, 200, **options).data, Settings(start=start, until=on(day))
    ).data
    then = analyze(export(reports, day, **options).data, Settings(start=start)).data
    assert replay.times == pytest.approx(then.times)
    assert replay.counts.tolist() == then.counts.tolist()
    assert listed(replay.defects) == listed(then.defects)


def test_the_replay_says_what_it_includes_and_what_is_hindsight():
    reports = [
        (3, 30, "Duplicate", "Cart"),
        (4, 2, "Invalid", "Search"),
        (5, 40, "Invalid", "Cart"),
    ]
    reading = export(reports, 200)
    said = caveats(reading, analyze(reading.data, Settings(until=on(20))))
    assert said[1:3] == [
        "It includes 2 open reports that only later turned out to be duplicate or invalid.",
        "Some hindsight remains: each defect has its latest severity and component; a reopened "
        "defect counts as open all along.",
    ]
    assert analyze(reading.data).data.failures == 2


def test_reports_without_a_closing_date_are_named_as_hindsight():
    rows = (f"{n},2026-03-{n:02},{('Open', 'Duplicate')[n % 3 == 0]}" for n in range(1, 20))
    reading = read("\n".join(["ID,Created,Status", *rows]).encode())
    analysis = analyze(reading.data, Settings(until=date(2026, 3, 10)))
    assert analysis.data.failures == 7
    assert "without a closing date are left out" in caveats(reading, analysis)[1]
