"""Past a limit the refusal is clear, and comes before memory or time runs out."""

import json
import subprocess
import sys

import pytest

from tests.readers.oversized import FILES
from tests.support import reference

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

ANSWERS = {
    "bytes": "larger than 64 MB",
    "lines": "more than 4,000,000 lines",
    "rows": "more than 1,000,000 rows",
    "columns": "more than 16,384 columns",
    "cells": "more than 30,000,000 cells",
    "json depth": "more than 64 levels",
    "json containers": "more than 3,000,000 lists and objects",
    "json keys": "more than 30,000,000 cells",
    "intervals": "more than 500,000 intervals",
    "unpacked": "unpacks to more than 640 MB",
    "gzip": "unpacks to more than 64 MB",
    "files": "more than 1,000 files",
    "most rows": "1,000,000 failures",
    "far corner": "too large to open",
    "sparse": "more than 30,000,000 cells",
    "repeated cells": "too large",
    "within the limits": "500,000 defects",
}


def test_files_at_and_past_the_limits():
    command = [sys.executable, "-m", "tests.readers.oversized"]
    run = subprocess.run(command, cwd=reference.ROOT, capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stderr
    answers = json.loads(run.stdout)
    assert {name: answers[name] for name in FILES if ANSWERS[name] not in answers[name]} == {}
