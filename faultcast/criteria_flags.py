"""The flags for exit criteria, and the check of whether the criteria pass."""

from argparse import ArgumentParser, ArgumentTypeError
from functools import partial
from typing import Any

from faultcast.reading_flags import column_and_values
from reliability_core import Analysis, InputError
from reliability_core.release.status import Status

_MEASURES = {"open": "open", "new": "found in the last 7 days"}


def _criterion(measure: str, text: str) -> dict[str, Any]:
    limit, narrowed, among = text.partition(":")
    if not limit.strip().isdecimal():
        raise ArgumentTypeError(f"{text!r} is not of the form 5 or 0:Priority=Highest,High")
    column, values = column_and_values(among) if narrowed else (None, [])
    return {"measure": measure, "at_most": int(limit), "column": column, "values": values}


def _waivers(text: str) -> list[dict[str, str]]:
    return [{"key": key} for key in text.split(",") if key.strip()]


def add_criteria_flags(parser: ArgumentParser) -> None:
    for measure, words in _MEASURES.items():
        parser.add_argument(
            f"--max-{measure}",
            dest="criteria",
            metavar="N[:COLUMN=A,B]",
            type=partial(_criterion, measure),
            action="append",
            help=f"exit 3 unless at most N such defects are {words}; may be repeated",
        )
    parser.add_argument(
        "--waive",
        dest="waivers",
        metavar="KEY,KEY",
        type=_waivers,
        action="extend",
        help="count these defects against no criterion",
    )


def check_criteria(analysis: Analysis) -> None:
    """Raises InputError for a criterion that cannot be judged, so that it never seems to pass."""
    for criterion in analysis.settings.criteria:
        if problem := criterion.problem(analysis.on_calendar.data):
            raise InputError(f"--max-{criterion.measure} cannot be judged: {problem}.")


def criteria_pass(analysis: Analysis) -> bool:
    """Whether the status is Ready or On track. Without criteria or a status, the gate passes."""
    readiness = analysis.readiness
    if readiness is None or not analysis.settings.criteria:
        return True
    return readiness.status in (Status.READY, Status.ON_TRACK)
