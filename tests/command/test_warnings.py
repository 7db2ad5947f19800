"""What the command does with a doubtful file, and with a reader that stops listening."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from faultcast.command import main
from tests.support import reference
from tests.support.simulated import defect_days, defect_log

DISAGREEING = "Week,Bugs\n1,9\n2,7\n3,4\n4,3\n5,1\nTotal,30\n"
QUICK = ("--models", "goel-okumoto")


def run(capsys, *words):
    return main(["analyze", *map(str, words), *QUICK]), *capsys.readouterr()


@pytest.fixture
def doubtful(tmp_path):
    (path := tmp_path / "weeks.csv").write_text(DISAGREEING)
    return path


@pytest.fixture
def sound(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(defect_log(defect_days()))
    return path


def test_a_warning_reaches_the_json_standard_error_and_the_report(capsys, doubtful, tmp_path):
    status, out, err = run(capsys, doubtful, "--json", "--report", tmp_path / "out.html")
    (warning,) = json.loads(out)["data"]["warnings"]
    assert (status, err) == (0, f"faultcast: {doubtful}: warning: {warning}\n")
    assert "total in row 7 is 30" in warning
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert report.index("total in row 7 is 30") < report.index("data-figure")
    run(capsys, doubtful, "--report", tmp_path / "out.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert ["Warning", warning] in [row[:2] for row in rows]


def test_strict_stops_only_a_file_with_a_warning(capsys, doubtful, sound):
    assert run(capsys, doubtful, "--strict", "--fit-only")[0] == 2
    assert run(capsys, sound, "--strict", "--target", "rate=100")[::2] == (0, "")


def test_merge_reads_the_files_as_one_export(capsys, sound, tmp_path):
    header, *rows = sound.read_text().splitlines()
    parts = [tmp_path / "new.csv", tmp_path / "old.csv"]
    for path, some in zip(parts, (rows[30:], rows[:40]), strict=True):
        path.write_text("\n".join([header, *some]))
    whole = json.loads(run(capsys, sound, "--json")[1])
    status, out, _ = run(capsys, *parts, "--merge", "--json", "--report", tmp_path / "out.xlsx")
    merged = json.loads(out)
    assert (status, merged["file"]) == (0, "new.csv and 1 more")
    assert merged["data"]["failures"] == len(rows)
    assert merged["forecast"] == whole["forecast"]


def test_a_rate_keeps_its_period(capsys, tmp_path):
    gaps = np.random.default_rng(1).exponential(np.linspace(3000, 12000, 40))
    (path := tmp_path / "gaps.csv").write_text("Gap (s)\n" + "\n".join(f"{g:.0f}" for g in gaps))
    out = run(capsys, path)[1]
    assert " per 100,000 seconds" in out
    assert "; per" not in out


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_is_quiet_and_keeps_the_gates_status(sound):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "faultcast", "analyze", sound, "--target", "rate=1e-6", *QUICK]
    done = subprocess.run(command, cwd=reference.ROOT, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (3, b"")
