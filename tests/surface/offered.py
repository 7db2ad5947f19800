"""The public surface of this checkout, as lists of names.

`python -m tests.surface.offered > tests/surface/VERSION.json` pins it at a release.
"""

import contextlib
import inspect
import io
import json
import os
import re
import tempfile
from pathlib import Path
from typing import get_args
from unittest import mock

import reliability_core
from app import create_app
from faultcast.command import main
from hosting import Config
from reliability_core import FailureData, analyze, read
from reliability_core.analysis.settings import MODELS
from reliability_core.data.samples import SAMPLES
from reliability_core.workspace.view import Tab, View
from tests.support.simulated import defect_days, defect_log
from tests.support.simulated_projects import export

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
    for command in ("serve", "analyze", "backup"):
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
        path.write_bytes(export(84))
        criteria = ("--json", "--by", "Component", "--max-open", "5", "--planned", "2026-06-01")
        of_log = json.loads(_printed("analyze", str(path), *criteria))
    for group in of_log["groups"]:
        group["parts"] = {}  # They are named by the criteria's wording.
    parts = {name: of_log[name] for name in ("backlog", "readiness", "groups", "breakdown")}
    return [*_paths(record), *_paths(parts)]


def variables():
    """The environment variables that the server reads."""
    with mock.patch.object(os.environ, "get", return_value="") as asked:
        Config.from_environment()
    return [call.args[0] for call in asked.call_args_list]


def routes():
    """Those that other programs call."""
    with tempfile.TemporaryDirectory() as folder:
        rules = create_app(Config(data_dir=Path(folder))).server.url_map.iter_rules()
    for rule in rules:
        if rule.rule == "/" or rule.rule.startswith(("/api/", "/health")):
            yield from (f"{method} {rule.rule}" for method in rule.methods & {"GET", "POST"})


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
        "variables": variables(),
        "routes": routes(),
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
