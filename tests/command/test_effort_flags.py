"""The test plan, the covariates and the demonstration chart in the command and its report."""

import json
import math

import pytest

from faultcast.command import main
from reliability_core.data.effort_sample import weekly_report
from tests.support import reference

EFFORT = ("--effort-column", "Test hours")


@pytest.fixture
def run(capsys, tmp_path):
    (sample := tmp_path / "weeks.csv").write_bytes(weekly_report())

    def run(*words, file=sample):
        status = main(["analyze", str(file), *map(str, words), "--models", "goel-okumoto"])
        out, error = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out + error

    return run


def test_the_old_fields_stay_in_hours_and_the_new_ones_are_dates(run):
    _, record = run(*EFFORT, "--json", "--horizon", 280, "--effort-left", 280, "--max-open", 1)
    effort, forecast = record["effort"], record["forecast"]
    assert (record["data"]["unit"], forecast["horizon"]) == ("hours", 280)
    assert record["data"]["observed_until"] == effort["spent"]
    assert effort["finish"] == record["readiness"]["on"] == "2026-06-21"  # 140 are planned a week.
    assert effort["finds"].items() <= effort["forecast"].items()
    assert effort["finds"]["median"] < forecast["median"]  # That is above the recent pace.
    assert record["covariates"] is record["demonstration"] is None


@pytest.mark.parametrize(
    ("criterion", "status"),
    [(("--max-new", 0), 3), (("--max-open", 0), 3), (("--max-open", 60), 0)],
)
def test_running_out_of_tests_passes_no_gate(run, criterion, status):
    assert run(*EFFORT, "--effort-left", 50, "--planned", "2026-09-30", *criterion)[0] == status


@pytest.mark.parametrize(
    ("columns", "loglik"), [("c,F,E", -28.4042), ("F", -31.2135), ("none", -41.4682)]
)
def test_the_covariates_are_the_ones_named(run, columns, loglik):
    flags = "--json", "--fit-only", "--covariates", columns, "--hazard", "geometric"
    fit = run(*flags, file=reference.path("data/public/csfrat-ds1.csv"))[1]["covariates"]
    assert (
        fit["columns"]
        == list(fit["coefficients"])
        == [n for n in "EFC" if n in columns.upper().split(",")]
    )
    assert fit["aic"] == pytest.approx(2 * (2 + len(fit["columns"]) - fit["loglik"]))
    assert fit["loglik"] == pytest.approx(loglik, abs=0.01)


def test_the_demonstration_is_of_the_window_and_in_its_unit(run):
    _, record = run(*EFFORT, "--json", "--start", "2026-05-11", "--objective", 0.03)
    failures, hours, shown = 1 + 9 + 2 + 3, 57 + 114 + 82 + 99, record["demonstration"]
    needed = failures * math.log(2) + math.log(9)
    assert shown["decision"] == "continue"
    assert shown["time_to_accept"] == pytest.approx(needed / 0.03 - hours)
    assert shown["strictest"] == pytest.approx(needed / hours)


def test_the_summary_and_the_report_say_all_three(run, tmp_path):
    asked = "--effort-left", 320, "--budget", 100, "--objective", 0.1, "--max-open", 5
    _, summary = run(*EFFORT, *asked, "--report", tmp_path / "report.html")
    for text in (summary, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "The 320 hours left should take until 23 Jun" in text
        assert "More “Test hours” goes with finding more faults." in text
        assert all(said in text for said in ("A budget of 100", "not proof", "frozen build"))


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("--effort-left", 5), "--effort-left needs effort. Name it with --effort-column."),
        (("--covariates", "Coffee"), "--covariates: “Coffee” is no column"),
        (("--hazard", "cubic"), "--hazard: “cubic” cannot be used"),
        (("--user-risk", 0.7), "--user-risk: “0.7” cannot be used"),
    ],
)
def test_a_flag_that_cannot_be_answered_is_refused(run, words, said):
    status, text = run(*words)
    assert status == 2
    assert said in text
