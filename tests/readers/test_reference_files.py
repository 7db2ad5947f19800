"""Every file of the reference folder, read with no options, against its expected reading."""

import csv

import numpy as np
import pytest

from reliability_core.readers import ReadError, ReadOptions, read
from tests.support import reference

FILES = [
    *("sfrat-workbook.xlsx", "csfrat-ds1.csv", "casre-gaps.dat", "casre-counts.dat"),
    *("srtat-gaps.txt", "handbook-j1.dat", "handbook-s2.dat", "srats-lengths.csv"),
    *("firefox-bugzilla.csv", "daily-sheet-across.xlsx", "jira-all-fields.csv"),
    *("github-issues.json", "azure-devops.xlsx", "redmine-cp1251.csv", "event-log.csv"),
    "weekly-de.csv",
]
QUESTIONS = {
    "handbook-data7.dat": "“526” under “C.i.” is less than the 536 before it .*“90”",
    "ambiguous-dates.csv": "day first or month first",
    "no-created-date.csv": "No column holds dates",
}


def expectations():
    with reference.path("data/expected.csv").open(encoding="utf-8") as file:
        return {row["file"].split("/")[1]: row for row in csv.DictReader(file)}


def content(name):
    return reference.path("data/" + expectations()[name]["file"]).read_bytes()


def test_every_expected_file_is_tested():
    assert set(expectations()) == {*FILES, *QUESTIONS}


@pytest.mark.parametrize("name", FILES)
def test_file_reads_as_expected(name):
    expected, reading = expectations()[name], read(content(name))
    assert reading.data.kind == expected["kind"]
    assert reading.data.failures == int(expected["failures"])
    if expected["observed_until"]:
        assert reading.data.end == pytest.approx(float(expected["observed_until"]))
    assert reading.warnings == ()
    assert str(reading.first_date or "") == expected["first_date"]
    assert str(reading.last_date or "") == expected["last_date"]


@pytest.mark.parametrize("name", QUESTIONS)
def test_doubtful_file_names_its_cause(name):
    with pytest.raises(ReadError, match=QUESTIONS[name]):
        read(content(name))


@pytest.mark.parametrize("sheet", reference.SHEETS)
def test_sheet_of_the_workbook(sheet):
    data = read(content("sfrat-workbook.xlsx"), ReadOptions(sheet=sheet)).data
    expected = reference.sheet(sheet)
    assert data.kind == expected.kind
    np.testing.assert_allclose(data.times, expected.times, rtol=1e-14)
    np.testing.assert_array_equal(data.counts, expected.counts)


def test_times_out_of_order_are_reported():
    reading = read(content("sfrat-workbook.xlsx"), ReadOptions(sheet="DATA13"))
    assert any("were sorted" in note for note in reading.notes)


def test_summary_accounts_for_the_rows():
    assert read(content("jira-all-fields.csv")).summary == (
        "74 defects from 13 Jan to 12 May 2026; 16 rows left out: 10 not bugs, 6 duplicates."
    )


def test_second_table_takes_its_interval_from_the_prose():
    data = read(content("handbook-s2.dat"), ReadOptions(sheet="Table 2")).data
    assert (data.kind, data.failures, data.end) == ("counts", 54, 22 * 5000)
    assert data.clock.unit == "seconds"
