"""The Data tab's controls, as flags of the command."""

import argparse
from datetime import date
from typing import Any, get_args

from pydantic import ValidationError

from reliability_core.errors import InputError
from reliability_core.readers import ReadOptions
from reliability_core.readers.options import (
    NO_COLUMN,
    DateOrder,
    DecimalMark,
    Encoding,
    Intervals,
    Kind,
    Means,
    Period,
    PeriodOrder,
    from_list,
)
from reliability_core.validation import refusal


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-05-31") from None


def column_and_values(text: str) -> tuple[str, list[str]]:
    column, _, listed = text.partition("=")
    values = from_list(listed)
    if not column.strip() or not values:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form Severity=High,Critical")
    return column.strip(), values


def _meaning(text: str) -> dict[str, str]:
    value, _, means = (part.strip() for part in text.rpartition("="))
    if not value or means.lower() not in get_args(Means):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not of the form Rejected=invalid. Use: {', '.join(get_args(Means))}"
        )
    return {"value": value, "means": means.lower()}


def _switch(text: str) -> dict[str, Any]:
    return {"action": "store_true", "help": text}


def _column(holding: str) -> dict[str, Any]:
    return {"metavar": "NAME", "help": f'the column with {holding}, or "{NO_COLUMN}"'}


def _values(text: str) -> dict[str, Any]:
    return {"type": from_list, "default": (), "metavar": "A,B", "help": text}


_FLAGS: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "the sheet or table (default: the one with the failures)"},
    "encoding": {
        "choices": get_args(Encoding),
        "help": "the code page of text that is not Unicode",
    },
    "kind": {"choices": get_args(Kind), "help": "what a row holds; log is one dated defect a row"},
    "time_column": {"metavar": "NAME", "help": "the column of dates, times, gaps or intervals"},
    "count_column": {"metavar": "NAME", "help": "the column of failure counts, or A+B to add up"},
    "effort_column": {"metavar": "NAME", "help": "measure time by this column of test effort"},
    "planned_column": {"metavar": "NAME", "help": "the column that plans that effort, or (none)"},
    "fixed_column": {"metavar": "NAME", "help": "the column of fixed counts, A+B, or (none)"},
    "fixed_kind": {
        "choices": ("counts", "cumulative-counts"),
        "help": "whether fixes are counted in each interval or as a running total",
    },
    "intervals": {
        "choices": get_args(Intervals),
        "help": "whether the time or effort beside a count is a running total or its own length",
    },
    "period_order": {
        "choices": get_args(PeriodOrder),
        "help": "the order in which the file lists periods such as Sprint 4 or Nov",
    },
    "unit": {"metavar": "NAME", "help": "what the file's times are measured in, such as hours"},
    "date_order": {"choices": get_args(DateOrder), "help": "how to read a date such as 03/04/26"},
    "decimal_mark": {"choices": get_args(DecimalMark), "help": "how to read 1.234 and 1,234"},
    "period": {"choices": get_args(Period), "help": "count dated failures per day, week or month"},
    "exact_times": _switch("use each defect's own time instead of counts"),
    "working_days": _switch("let the clock stand still on Saturdays and Sundays"),
    "observed_until": {"type": _day, "metavar": "DATE", "help": "the last day of testing"},
    "filters": {
        "type": column_and_values,
        "action": "append",
        "metavar": "COLUMN=A,B",
        "help": 'count only rows with one of these values ("A, B" is one); may be repeated',
    },
    "closed_column": _column("the date on which each defect was closed"),
    "status_column": _column("each defect's status"),
    "closed_statuses": _values("the statuses that count as closed"),
    "severity_column": _column("each defect's severity or priority"),
    "severity_order": _values("the severities, worst first"),
    "component_column": _column("each defect's component"),
    "version_column": _column("each defect's version"),
    "type_column": _column("each row's type, such as Bug or Story"),
    "meanings": {
        "type": _meaning,
        "action": "append",
        "metavar": "VALUE=MEANING",
        "help": f"what a status, type or severity means: {', '.join(get_args(Means))}",
    },
    "key_column": _column("each defect's key, such as SHOP-412"),
    "title_column": _column("each defect's title"),
    "assignee_column": _column("the person to whom each defect is assigned"),
    "link_column": _column("each defect's web address"),
    "keep_non_bugs": _switch("also count stories, tasks and feature requests"),
    "keep_duplicates": _switch("also count reports closed as duplicates"),
    "keep_invalid": _switch("also count reports closed as invalid"),
    "keep_pull_requests": _switch("also count pull requests"),
    "keep_repeats": _switch("count every row of a defect that has several"),
    "skip_unreadable": _switch("leave out rows whose date or number cannot be read"),
    "complete": _switch("do not warn that the export looks partial, or imported in bulk"),
}


def flag_for(option: str) -> str:
    """The flag that sets a field of ReadOptions."""
    repeatable = option in ("filters", "meanings")
    return "--" + (option.removesuffix("s") if repeatable else option.replace("_", "-"))


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (what is not given is detected)")
    group.add_argument("--merge", **_switch("read all the files as parts of one export"))
    for option, settings in _FLAGS.items():
        group.add_argument(flag_for(option), dest=option, **settings)


def reading_options(namespace: argparse.Namespace) -> ReadOptions:
    fields = {option: getattr(namespace, option) for option in _FLAGS}
    fields["meanings"] = fields["meanings"] or ()
    wanted: dict[str, list[str]] = {}
    for column, values in fields["filters"] or ():
        wanted.setdefault(column, []).extend(values)
    fields["filters"] = [{"column": name, "values": values} for name, values in wanted.items()]
    try:
        return ReadOptions.model_validate(fields)
    except ValidationError as error:
        reason, option = refusal(error)
        raise InputError(f"{flag_for(str(option))}: {reason}") from error
