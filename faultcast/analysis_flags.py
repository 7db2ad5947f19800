"""The analysis settings, as flags of `faultcast analyze`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from faultcast.calendar_flags import CALENDAR_FLAGS, REPEATABLE, moment
from faultcast.criteria_flags import add_criteria_flags
from faultcast.defect_flags import add_defect_flags
from faultcast.effort_flags import EFFORT_FLAGS
from faultcast.report_flags import add_report_flags
from reliability_core import InputError, Settings
from reliability_core.analysis.settings import MODELS, SettingError, cost_names, validated


def _window(text: str) -> tuple[float | date, float | date]:
    start, _, end = text.partition(",")
    return moment(start.strip()), moment(end.strip())


def _models(text: str) -> str | tuple[str, ...]:
    if text == "best":
        return text
    return tuple(MODELS) if text == "all" else tuple(name.strip() for name in text.split(","))


def _named_numbers(text: str) -> dict[str, float]:
    try:
        pairs = (pair.split("=") for pair in text.split(","))
        return {name.strip(): float(number) for name, number in pairs}
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=NUMBER") from None


def _costs(cost_model: str) -> Callable[[str], dict[str, Any]]:
    def parse(text: str) -> dict[str, Any]:
        try:
            costs = dict(zip(cost_names(cost_model), map(float, text.split(",")), strict=True))
        except ValueError:
            raise ArgumentTypeError(f"{text!r} is not four numbers with commas between") from None
        return {"cost_model": cost_model, "costs": costs}

    return parse


# Each field of Settings that one flag sets: the flag, its value's name and type, and its help.
_FLAGS: dict[str, tuple[str, str, Callable[[str], Any], str]] = {
    "models": ("--models", "ID,ID|all|best", _models, "default: all that apply"),
    "estimator": (
        "--estimator",
        "ml|em|ls",
        str,
        "maximum likelihood (default), EM, least squares",
    ),
    "weights": ("--weights", "ID=W,ID=W", _named_numbers, "the components of the supermodels"),
    "start": ("--start", "T", moment, "restart the clock at this time or day"),
    "until": ("--until", "T", moment, "end observation at this time or day"),
    "bin_width": ("--bin", "WIDTH", float, "fit the models to counts per interval"),
    "unit": ("--to-unit", "UNIT", str, "convert times first, such as seconds to hours"),
    "first_prediction": ("--first-prediction", "K", int, "predict from K observations on"),
    "mission": ("--mission", "X", float, "how long the software must run without a failure"),
    "horizon": ("--horizon", "H", float, "how far ahead to forecast"),
    "confidence": ("--confidence", "C", float, "how sure it must be, 0.5 to 0.99 (0.9)"),
    "by": ("--by", "COLUMN", str, "break the defects down by every value of this column"),
    "link": ("--link", "URL", str, "each defect's address, such as https://host/browse/{key}"),
    "planned": ("--planned", "T", moment, "the planned release: a time or a day"),
    "fix_speed": ("--fix-speed", "F", float, "what if defects were closed F times as fast"),
    "deferred": ("--deferred", "N", int, "what if N open defects were put off"),
    "fix_rate": ("--fix-rate", "N", float, "fixes a week, for a file without closing dates"),
    **CALENDAR_FLAGS,
    **EFFORT_FLAGS,
}
_GROUPED = {
    "criteria": "--max-open or --max-new",
    "waivers": "--waive",
    "costs": "--risk-cost or --life-cost",
    "target_measure": "--target",
    "value": "--target",
    "measure": "--target",
    "life": "--life-cost",
}


def add_analysis_flags(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--json", action="store_true", help="print one line of JSON per file")
    parser.add_argument(
        "--strict", action="store_true", help="exit 2 if the file's reading has a warning"
    )
    parser.add_argument(
        "--fit-only", action="store_true", help="skip accuracy, forecast and release"
    )
    parser.add_argument(
        "--details", action="store_true", help="add limits, hold-out scores and MTBF to the JSON"
    )
    parser.add_argument(
        "--maintenance",
        metavar="START,END",
        type=_window,
        action="append",
        help="plan the faults to come from this window alone; repeat it to compare windows",
    )
    for field, (flag, metavar, parse, text) in _FLAGS.items():
        action = "append" if field in REPEATABLE else "store"
        parser.add_argument(
            flag, action=action, dest=f"settings.{field}", metavar=metavar, type=parse, help=text
        )
    add_criteria_flags(parser)
    add_defect_flags(parser)
    add_report_flags(parser)
    costs = parser.add_mutually_exclusive_group()
    costs.add_argument(
        "--risk-cost",
        dest="costs",
        metavar="C1,C2,C3,MU",
        type=_costs("risk"),
        help="cost of test time, of fixing time and of a failed mission; the time of one fix",
    )
    costs.add_argument(
        "--life-cost",
        dest="costs",
        metavar="TIME,TEST,FIELD,LIFE",
        type=_costs("life-cycle"),
        help="cost of test time, of a fix in test and of one in the field; the software's life",
    )
    parser.add_argument(
        "--target",
        metavar="MEASURE=VALUE",
        type=_named_numbers,
        action="append",
        help="exit 3 unless reliability, rate, mtbf or remaining meets this value today",
    )


def settings_from(flags: Namespace) -> Settings:
    given = {field: getattr(flags, f"settings.{field}") for field in _FLAGS}
    fields = {field: value for field, value in given.items() if value is not None}
    fields |= {"criteria": flags.criteria or (), "waivers": flags.waivers or ()}
    targets = [target for given in flags.target or () for target in given.items()]
    if len(targets) > 1:
        raise InputError("--target takes one target. Run the command once for each.")
    for measure, value in targets:
        fields |= {"target_measure": measure, "target": value}
    return validated(Settings, {"models": "applicable"} | fields | (flags.costs or {}))


def flag_of(error: SettingError) -> str:
    """The flag that gave the refused value."""
    field = error.field or "target"  # Only a target is checked as a whole.
    return (
        _FLAGS[field][0] if field in _FLAGS else _GROUPED.get(field, f"--{field.replace('_', '-')}")
    )
