"""What is refused is refused in the user's terms."""

import errno
import re
from pathlib import Path

import pytest

from faultcast.command import main
from reliability_core import InputError, ReadOptions, Settings
from reliability_core.analysis.settings import validated
from tests.support.simulated import NTDS_FILE

JARGON = re.compile(r"Input|valid|parse|string|integer|float|tuple|dictionary|instance|0{7}|[{'\[]")


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "ntds.csv"
    path.write_bytes(NTDS_FILE[1])
    return str(path)


@pytest.mark.parametrize("kind", [Settings, ReadOptions])
def test_no_field_is_refused_in_a_programmers_words(kind):
    said = set()
    for field in kind.model_fields:
        for value in ("abc", "", "x" * 300, -1, 0, 1.5, 1e-30, 1e300, float("nan"), [{}], {}):
            try:
                validated(kind, {field: value})
            except InputError as error:
                said.add(str(error))
    assert len(said) > 10
    assert not [each for each in said if JARGON.search(each.replace("{key}", "KEY"))]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--deferred 1.5", "--deferred: '1.5' is not a whole number"),
        ("--mission soon", "--mission: 'soon' is not a number"),
        ("--objective 0", "--objective: “0” cannot be used: it must be greater than 0."),
        ("--confidence 90", "--confidence: “90” cannot be used: it must be 0.99 or less."),
        ("--horizon 1e20", "--horizon: “1e+20” cannot be used: it is too large."),
        ("--estimator x", "--estimator: “x” cannot be used: it must be ml, em or ls."),
        ("--life-cost 1,1,1,0", "--life-cost: “0” cannot be used"),
        ("--target reliability=95", "--target: A reliability is a chance below 1."),
        ("--until 9000 --strict --fit-only", "far longer than any recent gap"),
    ],
)
def test_a_refusal_names_the_flag_and_the_cause(file, capsys, flags, said):
    try:
        status = main(["analyze", file, "--models", "goel-okumoto", *flags.split()])
    except SystemExit as stop:
        status = stop.code
    assert status == 2
    assert said in capsys.readouterr().err


@pytest.mark.parametrize("earlier", [None, b"last week's report"])
def test_a_full_disk_leaves_no_broken_report(file, tmp_path, capsys, monkeypatch, earlier):
    def fill_up(path, _content):
        path.open("wb").close()
        raise OSError(errno.ENOSPC, "No space left on device")

    report = tmp_path / "report.curves.csv"
    if earlier:
        report.write_bytes(earlier)
    before = {each: each.read_bytes() for each in tmp_path.iterdir()}
    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert main(["analyze", file, "--models", "goel-okumoto", "--report", str(report)]) == 2
    assert "report.curves.csv was not written: the disk is full" in capsys.readouterr().err
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == before
