"""The flags for days off and the end of testing, and the note that suggests them."""

import math
from argparse import ArgumentTypeError
from collections.abc import Callable
from datetime import date
from typing import Any

from reliability_core import Analysis, FailureData
from reliability_core.data.lulls import unexplained_lull
from reliability_core.data.working_time import days_of


def moment(text: str) -> float | date:
    try:
        if text.count("-") == 2:
            return date.fromisoformat(text)
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is neither a time nor a day like 2026-05-31")


def _days(text: str) -> tuple[float | date, float | date]:
    first, dots, last = text.partition("..")
    return moment(first.strip()), moment((last if dots else first).strip())


REPEATABLE = ("days_off", "days_tested")
CALENDAR_FLAGS: dict[str, tuple[str, str, Callable[[str], Any], str]] = {
    "days_off": (
        "--days-off",
        "FROM..TO",
        _days,
        "days without testing, both included; repeatable",
    ),
    "days_tested": ("--days-tested", "FROM..TO", _days, "quiet days on which testing did go on"),
    "testing_ends": ("--testing-ends", "DAY", moment, "the last day of testing"),
}


def lull_note(read: FailureData, analysis: Analysis) -> str:
    """Returns a note with the flags that explain a quiet spell, or "". `read` is the file's
    data."""
    data = analysis.on_calendar.data
    if (lull := unexplained_lull(data)) is None:
        return ""
    run = days_of(data, lull.span, (read.calendar or read).clock.unit).given
    days = "..".join(str(day) if isinstance(day, date) else f"{day:.12g}" for day in run)
    return (
        f"Note: if those were days off, add --days-off {days}. If not, add --days-tested {days}.\n"
    )
