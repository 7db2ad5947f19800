import csv
import json
import sys

import pytest

from faultcast.command import main
from tests.support import reference
from tests.support.simulated import NTDS_FILE, defect_days, defect_log


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*words):
        monkeypatch.setattr(sys, "argv", ["faultcast", "analyze", *map(str, words)])
        try:
            status = main()
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def record(run):
    def record(*words):
        status, out, err = run(*words, "--json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return record


@pytest.fixture
def ntds(tmp_path):
    path = tmp_path / NTDS_FILE[0]
    path.write_bytes(NTDS_FILE[1])
    return path


@pytest.fixture
def workbook():
    return reference.path(reference.WORKBOOK)


def test_the_record_holds_the_contract_and_hishitanis_fit(record, ntds):
    found = record(ntds)
    assert found["data"] | {"notes": []} == {
        "sheet": None,
        "kind": "times",
        "failures": 26,
        "observed_from": 0,
        "observed_until": 250,
        "unit": "days",
        "first_date": None,
        "last_date": None,
        "notes": [],
        "warnings": [],
    }
    model = found["models"]["goel-okumoto"]
    assert model["parameters"] == pytest.approx({"a": 33.9935, "b": 0.00579016}, rel=1e-5)
    assert model["remaining"] == pytest.approx(33.9935 - 26, abs=1e-3)
    assert model["intensity"] == pytest.approx(0.00579016 * (33.9935 - 26), rel=1e-4)
    promised = "status message loglik aic bic reliability u_ks y_ks log_pl noise rank release"
    assert set(promised.split()) <= set(model)
    assert "generalized-poisson" not in found["models"]
    assert found["forecast"]["low"] <= found["forecast"]["median"] <= found["forecast"]["high"]


def test_all_includes_the_models_that_do_not_apply(record, ntds):
    models = record(ntds, "--models", "all")["models"]
    assert (len(models), models["generalized-poisson"]["status"]) == (30, "not-applicable")


def test_fit_only_leaves_out_what_needs_predictions(record, ntds):
    found = record(ntds, "--fit-only", "--until", 300)
    assert found["data"]["observed_until"] == 300
    assert "forecast" not in found
    assert not {"u_ks", "rank", "release"} & set(found["models"]["weibull"])


def test_madsens_predictions(record, workbook):
    models = "jelinski-moranda,musa-okumoto,lv-quadratic,super-unequal"
    found = record(workbook, "--sheet", "CSR2", "--models", models, "--first-prediction", 80)
    distances = [model["u_ks"] for model in found["models"].values()]
    assert distances == pytest.approx([0.41252, 0.25008, 0.20011, 0.15385], abs=2e-4)
    assert found["trend"]["laplace"] == pytest.approx(-9.7917, abs=1e-4)


def test_madsens_release_in_hours(record, workbook):
    flags = "--to-unit hours --unit seconds --bin 1 --mission 1 --risk-cost 5,4,1000,0.1"
    found = record(workbook, "--models", "goel-okumoto", *flags.split())
    release = found["models"]["goel-okumoto"]["release"]
    assert release == pytest.approx({"time": 48.08, "cost": 338.41}, abs=0.01)


def test_an_unbounded_total_is_null(record, workbook):
    model = record(workbook, "--sheet", "J4", "--fit-only")["models"]["goel-okumoto"]
    assert (model["status"], model["remaining"]) == ("limit", None)


def test_every_reference_file_reads_as_expected_with_no_flags(run):
    with reference.path("data/expected.csv").open(encoding="utf-8") as file:
        expectations = list(csv.DictReader(file))
    for expected in expectations:
        path = reference.path(f"data/{expected['file']}")
        status, out, err = run(path, "--json", "--fit-only", "--models", "goel-okumoto")
        if expected["kind"] == "question":
            assert (status, out, path.name in err) == (2, "", True)
            continue
        data = json.loads(out)["data"]
        for field in ("kind", "first_date", "last_date"):
            assert (data[field] or "") == expected[field], path.name
        for field in filter(expected.get, ("failures", "observed_until")):
            assert data[field] == pytest.approx(float(expected[field])), path.name


def test_a_question_names_the_flag_that_settles_it(run, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("Id,Opened\n" + "".join(f"{n},0{n}/0{10 - n}/2026\n" for n in (3, 9, 1, 6, 2)))
    status, _, err = run(path)
    assert (status, "--date-order" in err) == (2, True)
    assert run(path, "--date-order", "day-first")[0] == 0


def test_dates_follow_the_window(record, tmp_path):
    path = tmp_path / "log.csv"
    path.write_bytes(defect_log([0.5, 1.5, 3.5, 6.5, 9.5, 12.5]))
    data = record(path, "--start", "2026-01-06", "--until", "2026-01-13", "--fit-only")["data"]
    assert (data["failures"], data["first_date"], data["last_date"]) == (
        3,
        "2026-01-06",
        "2026-01-11",
    )


def test_one_bad_file_does_not_stop_the_next(run, ntds, tmp_path):
    status, out, err = run(tmp_path / "missing.csv", ntds, "--json", "--fit-only")
    assert (status, len(out.splitlines()), "missing.csv" in err) == (2, 1, True)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--models nope", "--models"),
        ("--bin 0", "--bin"),
        ("--until nan", "--until"),
        ("--estimator guess", "--estimator"),
        ("--risk-cost 1,2", "four numbers"),
        ("--risk-cost 1,2,-3,4", "--risk-cost"),
        ("--target speed=3", "--target"),
        ("--target reliability=95", "give 0.95"),
        ("--target rate=1 --target mtbf=1", "one target"),
        ("--target rate=1 --fit-only", "--fit-only"),
        ("--report out.pdf", "--report"),
        ("--maintenance 5", "--maintenance"),
    ],
)
def test_a_bad_flag_exits_2_and_is_named(run, ntds, flags, cause):
    status, out, err = run(ntds, *flags.split())
    assert (status, out, cause in err) == (2, "", True)


@pytest.mark.parametrize(("rate", "status", "said"), [(50, 0, "Target met"), (0.001, 3, "NOT met")])
def test_the_gate(run, tmp_path, rate, status, said):
    path = tmp_path / "log.csv"
    path.write_bytes(defect_log(defect_days()))
    found, out, _ = run(path, "--target", f"rate={rate}", "--planned", "2026-06-01")
    assert (found, said in out, "Planned release" in out) == (status, True, True)


def test_too_little_data_does_not_pass_the_gate(run, ntds):
    assert run(ntds, "--until", 25, "--target", "rate=1000")[0] == 3


@pytest.mark.parametrize("sheet", ["J1", "J4"])
def test_data_without_growth_does_not_pass_the_gate(run, workbook, sheet):
    status, out, _ = run(workbook, "--sheet", sheet, "--target", "rate=1000")
    assert (status, "not slowing" in out, f", {sheet}:" in out) == (3, True, True)


def test_details_hold_hishitanis_mtbf(record, ntds):
    model = record(ntds, "--models", "goel-okumoto", "--details")["models"]["goel-okumoto"]
    last = [
        model["mtbf"][name]["values"][-1] for name in ("simplified", "normalised", "conditional")
    ]
    assert last == pytest.approx([20.36, 19.07, 25.22], abs=0.03)
    assert model["limits"]["a"][0] < 33.99
    assert [held["fraction"] for held in model["hold_out"]] == [0.5, 0.75, 0.9]


def test_maintenance_windows_restart_the_clock(record, ntds):
    whole, late = record(ntds, "--maintenance", "0,250", "--maintenance", "70,250")["maintenance"]
    assert whole["parameters"]["a"] == pytest.approx(33.9935, rel=1e-5)
    assert (late["start"], late["failures"], late["periods"][0]["start"]) == (70, 16, 250)


def test_the_report_says_what_the_summary_says(run, ntds, tmp_path):
    _, out, _ = run(ntds, "--json", "--report", tmp_path / "report.html")
    assert json.loads(out)["headline"]["sentence"] in (tmp_path / "report.html").read_text("utf-8")


def test_a_report_never_replaces_the_data(run, ntds):
    assert run(ntds, "--report", ntds)[0] == 2
    assert ntds.read_bytes() == NTDS_FILE[1]
