"""The reference folder's files that 0.1.0 misread: read right now, or doubted with the cause."""

import csv
import json
import shlex

import pytest

from faultcast.command import main
from reliability_core.readers import ReadError, ReadOptions, read
from tests.support import reference

# What each doubt must name. The other files must be read without one.
CAUSES = {
    "stray-date.csv": "row 11",
    "undated.json": "No column holds dates",
    "percent.csv": "percentages",
    "one-page.json": "12 of the 140",
    "jira-cloud-page.json": "more pages follow",
    "open-only.csv": "No defect in the file is closed",
    "row-cap.csv": "exactly 1,000 rows",
    "error-cells.xlsx": "Row 3: “#REF!”",
    "same-id.csv": "rows 10, 11, 12, 13",
}
# Those that 0.1.0 opened with another number of failures.
CORRECTED = [
    *("wrong-sheet.xlsx", "helper-count.csv", "rdc.xlsx", "quoted-rows.csv", "xml.xml"),
    *("same-rows.csv", "end-row.csv", "resolution.csv", "systems.csv", "same-id.csv"),
    *("azure-reasons.json", "long-durations.xlsx"),
]
READ = ["dup-zero.csv", "html-xls.xls", "two-line-header.dat", "hint-row.csv", "several-values.csv"]
FILES = sorted({*CAUSES, *CORRECTED, *READ})


def expectations():
    with reference.path("data/misread/expected.csv").open(encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def stored(name, **options):
    return read(
        reference.path(f"data/misread/{name}").read_bytes(), ReadOptions(rules=1, **options)
    )


def test_every_row_is_tested():
    assert sorted(expectations()) == FILES


@pytest.mark.parametrize("name", FILES)
def test_file_gives_the_expected_result(name, capsys):
    row, path = expectations()[name], reference.path(f"data/misread/{name}")
    quick = ["--json", "--fit-only", "--models", "goel-okumoto", "--strict"]
    status = main(["analyze", str(path), *quick, *shlex.split(row["flags"])])
    out, err = capsys.readouterr()
    if "doubt" in row["right"] and name in CAUSES:
        assert status == 2
        assert CAUSES[name] in err
    else:
        assert (status, err) == (0, "")
    if "read" in row["right"]:
        data = json.loads(out)["data"]
        assert data["failures"] == int(row["failures"])
        if row["observed_until"]:
            assert data["observed_until"] == pytest.approx(float(row["observed_until"]))
        if row["first_date"]:
            assert (data["first_date"], data["last_date"]) == (row["first_date"], row["last_date"])


@pytest.mark.parametrize("name", CORRECTED)
def test_a_stored_reading_says_that_it_was_corrected(name):
    reading = stored(name)
    assert reading.data.failures == int(expectations()[name]["failures"])
    assert any("was corrected" in warning for warning in reading.warnings)


@pytest.mark.parametrize(
    ("name", "options", "failures"),
    [
        ("undated.json", {}, 71),
        ("percent.csv", {}, 100),
        ("error-cells.xlsx", {"count_column": "Critical + Major"}, 96),
    ],
)
def test_a_stored_reading_that_is_now_refused_opens_with_the_cause(name, options, failures):
    reading = stored(name, **options)
    assert reading.data.failures == failures
    assert any(CAUSES[name] in warning for warning in reading.warnings)


def test_what_0_2_0_stored_still_leaves_out_rows_with_error_cells():
    content = reference.path("data/misread/error-cells.xlsx").read_bytes()
    options = {"count_column": "Critical + Major", "skip_unreadable": True}
    then, now = (read(content, ReadOptions(**options, **rules)) for rules in ({"rules": 2}, {}))
    assert (then.data, then.warnings) == (now.data, now.warnings)
    assert "unreadable" in then.summary


def test_what_no_release_could_read_is_still_refused():
    with pytest.raises(ReadError, match="No column holds dates"):
        read(reference.path("data/misread/undated.json").read_bytes(), ReadOptions(rules=2))
