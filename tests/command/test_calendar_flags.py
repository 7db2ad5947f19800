import json
import re
import shlex

import numpy as np
import pytest

from faultcast.command import main
from tests.support.simulated import tracker_export


@pytest.fixture
def run(tmp_path, capsys):
    """Three defects a day from 5 January to 15 March. The last is closed on 29 March."""
    found, path = np.repeat(np.arange(70.0), 3) + 0.5, tmp_path / "defects.csv"
    path.write_bytes(tracker_export(found, found + 14))

    def run(flags=""):
        status = main(["analyze", str(path), "--models", "goel-okumoto", *shlex.split(flags)])
        return status, *capsys.readouterr()

    return run


def test_the_note_gives_the_flags_that_answer_its_question(run):
    _, said, _ = run()
    assert "Reports stopped suddenly (16 Mar to 29 Mar 2026)" in said
    answers = re.findall(r"--days-\w+ [\d-]+\.\.[\d-]+", said)
    assert answers == [f"--days-{kind} 2026-03-16..2026-03-29" for kind in ("off", "tested")]
    for answer, new, status in zip(answers, (21, 0), (3, 0), strict=True):
        assert "days off?" not in run(answer)[1]
        result = run(f"{answer} --max-new 2 --json")
        assert (result[0], json.loads(result[1])["readiness"]["criteria"][0]["now"]) == (
            status,
            new,
        )


def test_an_unexplained_silence_is_not_ready(run):
    assert json.loads(run("--max-new 2 --json")[1])["readiness"]["status"] == "in-doubt"


@pytest.mark.parametrize(
    "flags",
    ["--testing-ends 2026-03-29", "--days-off 2026-03-30 --days-off 2026-03-31..2026-04-12"],
)
def test_nothing_is_forecast_without_testing(run, flags):
    assert json.loads(run(f"{flags} --horizon 14 --json")[1])["forecast"]["high"] == 0


def test_days_in_the_wrong_order_name_the_flag(run):
    status, _, said = run("--days-off 2026-02-02..2026-02-01")
    assert status == 2
    assert "--days-off: The last day is before the first" in said
