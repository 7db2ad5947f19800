"""Choosing among 30 activities over 1,500 intervals, against release 0.2.0 from the Git history."""

import json
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.activities import activity_sheet
from tests.support.printing import heading, row
from tests.support.reference import ROOT

RELEASED = "2355af6"
_MEASURE = """
import json, sys, time
from reliability_core import analyze, read
analysis = analyze(read(sys.stdin.buffer.read()).data)
start = time.process_time()
fit = analysis.covariates.fit
print(json.dumps([time.process_time() - start, fit.aic, fit.columns]))
"""


def measured(source: Path, sheet: bytes) -> tuple[float, float, list[str]]:
    """CPU seconds, the AIC and the chosen columns, by the code in `source`."""
    command = [sys.executable, "-c", _MEASURE]
    return json.loads(subprocess.check_output(command, input=sheet, cwd=source))


def main() -> None:
    archive = subprocess.check_output(["git", "archive", RELEASED, "reliability_core"], cwd=ROOT)
    heading("effective activities", "0.2.0, s", "now, s", "ratio", "same choice", "change in AIC")
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive)) as released:
        released.extractall(folder, filter="data")
        for effective in (0, 3, 8):
            sheet = activity_sheet(effective)
            (slow, aic, chosen), (fast, new_aic, new_chosen) = (
                measured(source, sheet) for source in (Path(folder), ROOT)
            )
            figures = f"{slow:.1f}", f"{fast:.1f}", f"{fast / slow:.2f}"
            row(effective, *figures, chosen == new_chosen, f"{new_aic - aic:.4f}")


if __name__ == "__main__":
    main()
