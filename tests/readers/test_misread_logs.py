"""The reference folder's logs that 0.2.0 misread: read right now, or doubted with the cause."""

import csv
import json
import re
import shlex

import pytest

from faultcast.command import main
from reliability_core.readers import ReadError, ReadOptions, read
from tests.support import reference

FILES = [
    *("open-words.csv", "row-per-value.csv", "two-categories.csv", "log-as-counts.csv"),
    *("long-descriptions.csv", "closed-only.csv", "bulk-import.csv", "other-work.csv"),
    *("moved.zip", "severity-words.csv", "medium-severe.csv", "status-heading.csv"),
    *("closed-before-found.csv", "redmine-zh-TW.csv", "redmine-zh.csv", "redmine-fr.csv"),
]


def expectations():
    with reference.path("data/misread-logs/expected.csv").open(encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def content(name):
    return reference.path(f"data/misread-logs/{name}").read_bytes()


def test_every_row_is_tested():
    assert list(expectations()) == FILES


@pytest.mark.parametrize("name", FILES)
def test_file_gives_the_expected_result(name):
    row = expectations()[name]
    try:
        reading = read(content(name))
        doubts = " ".join(reading.warnings)
    except ReadError as error:
        doubts = str(error)
    if row["right"] == "doubt":
        assert re.search(row["doubt_says"], doubts)
        return
    defects = reading.data.defects
    assert doubts == ""
    assert (reading.data.failures, defects.open.sum()) == (int(row["failures"]), int(row["open"]))
    if row["severe_open"]:
        assert (defects.open & defects.severe).sum() == int(row["severe_open"])
    if row["first_date"]:
        assert tuple(map(str, reading.dates())) == (row["first_date"], row["last_date"])


@pytest.mark.parametrize("name", [*FILES[:3], "redmine-fr.csv"])
def test_the_gate_fails(name, capsys):
    row, path = expectations()[name], reference.path(f"data/misread-logs/{name}")
    quick = ["--json", "--models", "goel-okumoto", "--strict"]
    assert main(["analyze", str(path), *quick, *shlex.split(row["flags"])]) == int(row["exit"])
    assert json.loads(capsys.readouterr().out)["backlog"]["open"] == int(row["open"])


@pytest.mark.parametrize("rules", [1, 2])
@pytest.mark.parametrize("name", FILES)
def test_what_an_earlier_release_stored_opens_without_a_question(name, rules):
    reading = read(content(name), ReadOptions(rules=rules))
    failures = expectations()[name]["failures"]
    assert reading.data.failures == int(failures) if failures else reading.warnings


@pytest.mark.parametrize("folder", ["trackers", "made", "public"])
def test_sound_logs_get_no_warning(folder):
    sound = {"trackers": "apache-yarn.csv", "made": "*", "public": "*bugzilla.csv"}[folder]
    for path in reference.path(f"data/{folder}").glob(sound):
        if path.name not in ("ambiguous-dates.csv", "no-created-date.csv"):
            assert read(path.read_bytes()).warnings == (), path.name
