"""A word that is not understood never silently decides what is a bug, closed or severe."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from faultcast.reading_flags import reading_options
from reliability_core.readers import ReadOptions, new_values, read
from tests.readers.file_writers import control, delimited
from tests.readers.test_options import parser

START = date(2026, 3, 2)


def log(*kinds, heading="Created", each=6):
    """`each` rows of every kind, which is a dict of cells. True stands for a closing date."""
    rows = [["ID", heading, *kinds[0]]]
    for number, kind in enumerate(kinds * each):
        day = START + timedelta(number)
        rows.append(
            [number + 1, day, *(day + timedelta(2) if v is True else v for v in kind.values())]
        )
    return delimited(rows)


def rows(headings, *lines):
    cells = ([True if cell == "date" else cell for cell in line.split("|")] for line in lines)
    return [dict(zip(headings.split("|"), line, strict=True)) for line in cells]


def counts(reading):
    defects = reading.data.defects
    return defects.size, defects.open.sum(), (defects.open & defects.severe).sum()


def taken(reading):
    return {each.value: (each.rows, each.means, each.basis) for each in reading.values}


FINNISH = log(
    *rows(
        "Tapahtuma|Tila|Prioriteetti|Closed",
        "Virhe|Uusi|Kiireellinen|",
        "Virhe|Uusi|Matala|",
        "Virhe|Suljettu|Matala|date",
        "Virhe|Hylätty|Matala|date",
        "Toive|Uusi|Matala|",
    ),
    heading="Luotu",
)


def test_unknown_words_are_shown_as_guesses_and_each_kind_is_a_warning():
    reading = read(FINNISH)
    assert taken(reading) == {
        "Uusi": (18, "open", "rows"),
        "Suljettu": (6, "closed", "guess"),
        "Hylätty": (6, "closed", "guess"),
        "Virhe": (24, "bug", "guess"),
        "Toive": (6, "bug", "guess"),
        "Kiireellinen": (6, "not-severe", "guess"),
        "Matala": (24, "not-severe", "guess"),
    }
    assert len(reading.warnings) == 3


def test_clicks_correct_the_reading_and_end_the_warnings():
    options = ReadOptions()
    answers = {
        **{"type:Virhe": "bug", "type:Toive": "not-a-bug", "status:Suljettu": "closed"},
        **{"status:Hylätty": "invalid", "severity:Kiireellinen": "severe"},
        "severity:Matala": "not-severe",
    }
    for value, means in answers.items():
        options = options.with_control(control(read(FINNISH, options), "meanings", value), means)
    reading = read(FINNISH, ReadOptions.model_validate_json(options.model_dump_json()))
    assert (counts(reading), reading.warnings) == ((18, 12, 6), ())
    assert taken(reading)["Hylätty"] == (6, "invalid", "user")
    undone = options.with_control(control(reading, "meanings", "status:Hylätty"), None)
    assert counts(read(FINNISH, undone)) == (24, 12, 6)


def test_corrections_fit_a_later_export_and_its_new_values_are_named():
    flags = parser().parse_args(["--meaning", "shipped=closed", "--meaning", "Gone=closed"])
    options = reading_options(flags).for_new_export()
    earlier = read(log(*rows("Status", "Open", "Shipped")), options)
    later = read(log(*rows("Status", "Open", "Shipped", "Done", "Parked")), options)
    assert (counts(earlier), earlier.warnings) == ((12, 6, 0), ())
    assert counts(later) == (24, 12, 0)
    assert "“Parked” (6)" in later.warnings[0]
    assert new_values(earlier, later) == [
        "The status “Done” is new (6 rows), and was taken as “Closed”.",
        "The status “Parked” is new (6 rows), and was taken as “Open”.",
    ]
    assert new_values(later, earlier) == []


def test_a_correction_overrules_the_word():
    content = log(*rows("Status|Closed", "Open|", "Rejected|date", "Verified|date"))
    meanings = [{"value": "Rejected", "means": "open"}, {"value": "Verified", "means": "duplicate"}]
    assert counts(read(content, ReadOptions(meanings=meanings))) == (12, 12, 0)


@pytest.mark.parametrize(
    ("kinds", "still_open", "warned"),
    [
        (rows("Status|Resolution", "Closed|Fixed", "Uusi|avoin", "New|avoin"), 12, False),
        (rows("Status|Resolution", "Closed|Fixed", "Uusi|avoin"), 6, True),
        (rows("Status", "Closed", "Deferred", "Retest"), 12, False),
        (rows("Resolution", "Fixed", "avoin"), 6, True),
        (rows("Resolution", "Fixed", "Later", ""), 6, False),
        (rows("Status|Resolved", "Live|date", "Done|date", "Parked|"), 6, False),
        (rows("Status|Resolved", "Check|date", "Check|date", "Check|", "Done|date"), 6, True),
        (rows("Status|Status Category", "QA|Done", "QA|Done", "QA|In Progress"), 6, False),
        (rows("Status|Status category|Closed", "Resolved|Open|date", "Uusi|Open|"), 12, False),
        (rows("Phase", "Closed", "Closed", "In progress", "New"), 12, False),
        (rows("Status|Päättyi", "Closed|date", "Uusi|"), 6, False),
        (rows("Status|Päättyi", "Valmis|date", "Uusi|"), 6, True),
    ],
)
def test_the_rows_decide_what_is_open_or_else_there_is_a_warning(kinds, still_open, warned):
    reading = read(log(*kinds))
    assert (counts(reading)[1], bool(reading.warnings)) == (still_open, warned)


def test_a_due_date_under_an_unknown_heading_is_no_closing_date():
    kinds = rows("Status|Takaraja", "Closed|date", "Closed|", "Open|date", "Open|")
    assert read(log(*kinds)).data.defects.closing == "status"


def test_a_column_that_may_be_the_type_is_pointed_out():
    content = log(*rows("Aina", "Mdudu", "Kipengele"), heading="Iliundwa")
    assert "“Aina” was not understood" in read(content).warnings[0]
    assert read(content, ReadOptions(type_column="(none)")).warnings == ()
    options = ReadOptions(type_column="Aina", meanings=[{"value": "Mdudu", "means": "bug"}])
    assert read(content, options).data.failures == 6


@pytest.mark.parametrize(
    ("values", "severe"),
    [
        ("Medium", ""),
        ("Medium|Low|Lowest|Trivial", ""),
        ("High|Medium|Low|Lowest", "High"),
        ("P3|P4", ""),
        ("P1|P2|P3|P4", "P1|P2"),
        ("Blocker|Critical", "Blocker|Critical"),
        ("Blocker|Critical|Major|None", "Blocker|Critical"),
    ],
)
def test_what_is_severe(values, severe):
    reading = read(log(*rows("Priority", *values.split("|"))))
    assert ("|".join(reading.data.defects.severe_values), reading.warnings) == (severe, ())


def test_a_worse_severity_than_the_users_order_has_is_a_warning():
    content = log(*rows("Severity", "Blocker", "Major", "Minor", "Trivial"))
    (warning,) = read(content, ReadOptions(severity_order=("Major", "Minor"))).warnings
    assert "“Blocker” (6) under" in warning


def test_severities_are_found_under_any_heading_but_efforts_are_not():
    content = log(*rows("Size|Klass", "High|Minor", "Low|Blocker", "Medium|Major"))
    assert read(content).data.defects.meaning("severity").name == "Klass"


def test_a_pulled_export_gives_its_own_ranks_and_day():
    kinds = rows(
        "Status|Status category|Severity|Severity rank|Closed|Pulled",
        "Uusi|Open|Pian|2||2026-06-01",
        "Uusi|Open|Joskus|4||2026-06-01",
    )
    reading = read(log(*kinds, each=15))
    assert (counts(reading), reading.warnings) == ((30, 30, 15), ())
    assert reading.data.end == (date(2026, 6, 1) - START).days + 1
    assert not {"Pulled", "Severity rank"} & {c.name for c in reading.data.defects.categories}


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.booleans(), min_size=8, max_size=8), st.sampled_from(["Closed", "Note"]))
def test_whichever_words_are_unknown_the_counts_are_right_or_doubted(unknown, closing):
    english = ["Bug", "Feature", "New", "Closed", "Rejected", "Critical", "Minor", "Created"]
    bug, feature, new, closed, rejected, critical, minor, created = (
        f"Zq{word[::-1].lower()}" if hidden else word
        for word, hidden in zip(english, unknown, strict=True)
    )
    kinds = rows(
        f"Type|Status|Severity|{closing}",
        f"{bug}|{new}|{critical}|",
        f"{bug}|{new}|{minor}|",
        f"{bug}|{closed}|{critical}|date",
        f"{feature}|{new}|{minor}|",
        *[f"{bug}|{rejected}|{minor}|date"] * (unknown[7] or not unknown[4]),
    )
    reading = read(log(*kinds, heading=created))
    assert reading.warnings or counts(reading) == (18, 12, 6)
