"""The test plan, the covariates and the demonstration chart, as flags."""

from collections.abc import Callable
from typing import Any

from reliability_core import Analysis, InputError
from reliability_core.models.hazards import HAZARDS
from reliability_core.readers.options import NO_COLUMN, from_list


def _columns(text: str) -> str | tuple[str, ...]:
    if text == "best":
        return text
    return () if text in ("none", NO_COLUMN) else tuple(from_list(text))


EFFORT_FLAGS: dict[str, tuple[str, str, Callable[[str], Any], str]] = {
    "effort_per_period": (
        "--effort-per-period",
        "X",
        float,
        "the effort in each period from now on (default: the file's plan, else the recent pace)",
    ),
    "effort_left": ("--effort-left", "X", float, "the test cases or hours still to run"),
    "covariates": ("--covariates", "A,B|best|none", _columns, "fit the covariate model to these"),
    "hazard": ("--hazard", "|".join(HAZARDS), str, "its hazard (default: the best by AIC)"),
    "budget": ("--budget", "X", float, "what so much more of the covariates would find"),
    "to_find": ("--to-find", "N", float, "what it would take of them to find N more faults"),
    "objective": ("--objective", "RATE", float, "the failure rate to demonstrate (Musa's chart)"),
    "discrimination": ("--discrimination", "R", float, "reject R times that rate (2)"),
    "supplier_risk": ("--supplier-risk", "P", float, "the chance of rejecting wrongly (0.1)"),
    "user_risk": ("--user-risk", "P", float, "the chance of accepting wrongly (0.1)"),
}


def check_effort(analysis: Analysis) -> None:
    """Raises InputError for an effort or covariate flag that this file cannot support."""
    settings = analysis.settings
    for field in ("effort_per_period", "effort_left"):
        if getattr(settings, field) is not None and not analysis.data.calendar:
            raise InputError(
                f"{EFFORT_FLAGS[field][0]} needs effort. Name it with --effort-column."
            )
    if settings.asks_for_covariates:
        try:
            _ = analysis.covariates
        except InputError as error:
            raise InputError(f"--covariates: {error}") from None
