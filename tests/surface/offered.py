"""The public surface of this checkout, as lists of names.

`python -m tests.surface.offered > tests/surface/VERSION.json` pins it at a release.
"""

import contextlib
import inspect
import io
import json
import re
import tempfile
from pathlib import Path
from typing import get_args

import reliability_core
from faultcast.command import main
from reliability_core import FailureData, analyze, read
from reliability_core.analysis.settings import MODELS
from reliability_core.data.samples import SAMPLES
from reliability_core.workspace.view import Tab, View
from tests.support.simulated import defect_days, defect_log

_EVERY_PART = (
    *("--json", "--details", "--target", "rate=5", "--planned", "2026-06-01"),
    *("--maintenance", "0,70", "--models", "goel-okumoto"),
)


def _printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main(words)
    return out.getvalue()


def flags():
    """Each flag as its command's usage line shows it, and each of its choices."""
    for command in ("serve", "analyze"):
        usage = _printed(command, "--help").partition("\n\n")[0]
        for flag, choices in re.findall(r"(--[\w-]+)(?: \{([^}]+)\})?", usage):
            yield f"{command} {flag}"
            yield from (f"{command} {flag} {each}" for each in choices.split(",") if each)


def json_fields():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        path.write_bytes(defect_log(defect_days()))
        record = json.loads(_printed("analyze", str(path), *_EVERY_PART))
    record["headline"]["cards"] = {}  # Their wording may change.
    return _paths(record)


def _paths(value, path=""):
    if isinstance(value, list) and value:
        yield from _paths(value[0], f"{path}[]")
    for key, each in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        yield from _paths(each, f"{path}.{key}")


def arguments():
    """The name, place and default of each argument of the documented functions."""
    analysis = analyze(FailureData.from_counts([9, 7, 4, 3, 1]))
    curve = analysis.fit("goel-okumoto").curve
    functions = [
        *(read, analyze, FailureData.from_times, FailureData.from_gaps, FailureData.from_counts),
        *(analysis.fit, analysis.accuracy, analysis.ranking, analysis.forecast.failures),
        *(curve.mean, curve.intensity, curve.remaining, curve.reliability),
    ]
    for function in functions:
        for place, each in enumerate(inspect.signature(function).parameters.values()):
            where = "by name" if each.kind == each.KEYWORD_ONLY else place
            needed = "required" if each.default is each.empty else "optional"
            yield f"{function.__name__}: {each.name}, {where}, {needed}"


def stored_fields():
    """Each field of a stored view, with the default that an older view relies on."""
    fields = View().model_dump(mode="json")
    for path in _paths(fields):
        value = fields
        for step in path.split(".")[1:]:
            value = value[step]
        if not (value and isinstance(value, dict)):
            yield f"{path} = {json.dumps(value)}"


def offered():
    parts = {
        "flags": flags(),
        "json": json_fields(),
        "names": reliability_core.__all__,
        "arguments": arguments(),
        "stored": stored_fields(),
        "tabs": get_args(Tab),
        "models": MODELS,
        "samples": SAMPLES,
    }
    return {part: sorted(set(names)) for part, names in parts.items()}


if __name__ == "__main__":
    print(json.dumps(offered(), indent=1))
