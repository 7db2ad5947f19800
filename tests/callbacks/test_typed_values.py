"""What the user typed is kept, converted or explained, and quick clicks all count."""

from datetime import date

import pytest

from tests.readers.file_writers import xlsx
from tests.support.simulated import NTDS_FILE
from tests.support.simulated_projects import export

COUNTS = [12, 18, 22, 19, 15, 13, 9, 8, 6, 4, 3, 2]
WEEKS = ("Week,Bugs\n" + "".join(f"{31 + at},{n}\n" for at, n in enumerate(COUNTS))).encode()
WITH_HOURS = (
    "Week,Bugs,Test hours\n" + "".join(f"{1 + at},{n},40\n" for at, n in enumerate(COUNTS))
).encode()


@pytest.fixture
def visitor(visitor):
    visitor.send({"settings.models": ["goel-okumoto"]})
    return visitor


def test_as_of_only_goes_back(visitor):
    updates = visitor.send({"settings.until": "2026-12-01"})
    assert "Observed until” on the Data tab" in updates["until-fault"]["children"]
    assert visitor.settings["until"] is None


def test_data_without_dates_gets_quiet_time_from_observed_until(visitor):
    visitor.upload(NTDS_FILE[1])
    assert "More settings" in visitor.send({"settings.until": 9000})["until-fault"]["children"]
    updates = visitor.send({"observed_until": {"shown": 9000}})
    assert visitor.page_data.analysis.data.end == 9000
    assert "far longer" in updates["warnings"]["children"]
    assert visitor.said.count("far longer") == 2  # And in the text to copy.


def test_the_window_goes_by_the_files_own_weeks_and_includes_both_ends(visitor):
    visitor.upload(WEEKS)
    updates = visitor.send({"settings.start": {"shown": 33}, "settings.until": {"shown": 38}})
    assert visitor.page_data.analysis.data.counts.tolist() == COUNTS[2:8]
    assert "week 33 to week 38" in visitor.said
    assert (updates["start"]["value"], updates["until"]["value"]) == (33, 38)
    assert (
        "begins at week 31"
        in visitor.send({"settings.until": {"shown": 8}})["until-fault"]["children"]
    )


def test_a_later_release_keeps_the_planned_date_and_says_why_as_of_is_gone(visitor):
    rows = [
        f"A-{day},2026-{1 + day // 20:02}-{1 + day % 20:02},{1 + day // 40}.0" for day in range(80)
    ]
    visitor.upload("\n".join(["Key,Created,Version", *rows]).encode())
    visitor.send({"settings.until": "2026-02-01", "settings.planned": "2026-06-01"})
    updates = visitor.send({"filters": [{"column": "Version", "values": ["2.0"]}]})
    assert (visitor.settings["until"], visitor.settings["planned"]) == (None, "2026-06-01")
    assert "1 Feb 2026 does not fit" in updates["until-fault"]["children"]
    assert not visitor.send({"settings.until": "2026-04-01"})["until-fault"]["children"]


def test_an_effort_column_converts_what_was_typed_and_back(visitor):
    def typed():
        return visitor.settings["planned"], visitor.settings["until"], visitor.settings["costs"]

    visitor.upload(WITH_HOURS)
    costs = {"testing": 8000, "failure": 500, "life": 50}
    visitor.send({"settings.planned": 25, "settings.until": 10, "settings.costs": costs})
    visitor.send({"answer.effort_column": "Test hours"})
    assert typed() == (1000, 400, {"testing": 200, "failure": 500, "life": 2000})
    assert "Converted from weeks to hours." in visitor.session["remarks"]["settings.planned"]
    visitor.send({"answer.effort_column": None})
    assert typed() == (25, 10, costs)


def test_each_sheet_keeps_its_own_costs(visitor):
    sheet = [["Week", "Bugs"], *enumerate(COUNTS, 1)]
    visitor.upload(xlsx(A=sheet, B=sheet[:-2]), name="two.xlsx")
    visitor.send({"pending.sheet" if visitor.session["pending"] else "answer.sheet": "A"})
    visitor.send({"settings.costs.testing": 700})
    visitor.send({"answer.sheet": "B"})
    assert (visitor.settings["costs"], "is kept" in visitor.session["news"]) == ({}, True)
    visitor.send({"answer.sheet": "A"})
    assert visitor.settings["costs"] == {"testing": 700}


def test_a_planned_date_in_the_past_is_said_beside_its_field(visitor):
    updates = visitor.send({"settings.planned": str(date(2026, 3, 1))})
    assert "(1 Mar 2026) has passed" in updates["planned-fault"]["children"]


def test_on_the_page_the_cost_of_a_failure_is_for_each_failure(visitor):
    visitor.upload(WEEKS)
    visitor.send({"settings.costs.testing": 7000, "settings.costs.failure": 20_000})
    assert "keep testing" in visitor.said
    assert "at 20,000, it does." in visitor.said


def test_places_are_those_on_the_screen_that_sent_them(visitor):
    visitor.send({"settings.criteria": [{"at_most": limit} for limit in (1, 2, 3, 4)]})
    edits = {"0": None, "0#2": None, "2": None, "3.at_most": 9}
    visitor.send({f"settings.criteria.{place}": value for place, value in edits.items()})
    assert [each["at_most"] for each in visitor.settings["criteria"]] == [2, 9]


def test_a_list_gains_and_loses_single_values(visitor):
    def step(number, do, value):
        return {f"settings.models#{number}": {"do": do, "value": value}}

    visitor.send(step(1, "include", "gamma") | step(2, "include", "gamma"))
    assert visitor.settings["models"] == ["goel-okumoto", "gamma"]
    visitor.send(step(3, "exclude", "goel-okumoto"))
    assert visitor.settings["models"] == ["gamma"]


def test_a_planned_day_before_the_data_is_refused_and_one_in_the_past_is_named(visitor):
    visitor.upload(export(70))
    visitor.send({"settings.planned": "2026-04-03", "settings.criteria": [{"at_most": 500}]})
    for typed, named in (("0226-04-03", "3 Apr 0226"), ("2025-04-03", "3 Apr 2025")):
        said = visitor.send({"settings.planned": typed})["planned-fault"]["children"]
        assert said.startswith(f"{named} is before your data begins")
        assert visitor.settings["planned"] == "2026-04-03"
    said = visitor.send({"settings.planned": "2026-02-03"})["planned-fault"]["children"]
    assert "(3 Feb 2026) has passed" in said
    assert "after the planned day (3 Feb 2026)" in visitor.page_data.analysis.headline.sentence


def test_a_stored_planned_day_before_the_data_opens_and_is_named(visitor):
    view = {"settings": {"planned": "2016-04-03", "criteria": [{"at_most": 0}], "models": []}}
    saved = visitor.store.save("Shop", visitor.store.put_file("data.csv", export(70)), view)
    visitor.send({"address": f"?saved={saved.id}"})
    assert "planned day (3 Apr 2016) has passed" in visitor.page_data.analysis.headline.sentence
