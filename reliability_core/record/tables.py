"""The tables of an analysis as DataFrames, with the columns of the JSON record."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

import numpy as np

from reliability_core.analysis.results import Analysis
from reliability_core.data import Clock
from reliability_core.errors import InputError
from reliability_core.record.defect_sections import of_defects
from reliability_core.record.details import Record
from reliability_core.record.group_section import of_group
from reliability_core.record.readiness_sections import of_readiness
from reliability_core.record.sections import of_assessment, of_fit

if TYPE_CHECKING:
    from pandas import DataFrame

Name = Literal["failures", "forecast", "models", "criteria", "defects", "groups"]

_FORECAST_STEPS = 10


def table(analysis: Analysis, name: Name) -> "DataFrame":
    """One table of an analysis, as a pandas DataFrame. Times are on the file's own clock.

    Args:
        analysis: The result of `analyze`.
        name: Which table.
            "failures": each failure or interval, with its count and the running total.
            "forecast": new failures at ten steps up to the horizon, with their 90% range.
            "models": the chosen models, best first, with their fits and scores.
            "criteria": each exit criterion today, and its chance.
            "defects": each open defect, worst first.
            "groups": each value of the column `Settings.by`, or else each component.

    Raises:
        InputError: The data or the settings do not give that table. The message says why.

    Example:
        >>> data = FailureData.from_counts([12, 18, 22], unit="weeks")
        >>> table(analyze(data), "failures")
           time  failures  total
        0   1.0        12     12
        1   2.0        18     30
        2   3.0        22     52
    """
    import pandas as pd  # Imported late, so that the command does not wait for it.

    if name not in _ROWS:
        raise InputError(f"There is no table “{name}”. Choose from {', '.join(_ROWS)}.")
    return pd.json_normalize(_ROWS[name](analysis))


def _failures(analysis: Analysis) -> list[Record]:
    data = analysis.data
    return [
        _moment(data.clock, time) | {"failures": int(count), "total": int(total)}
        for time, count, total in zip(data.times, data.counts, data.cumulative, strict=True)
    ]


def _forecast(analysis: Analysis) -> list[Record]:
    if (forecast := analysis.forecast) is None:
        raise InputError("There is too little data for a forecast.")
    clock, today = analysis.data.clock, forecast.scenarios.today
    return [
        _moment(clock, today + horizon) | forecast.failures(horizon)._asdict()
        for horizon in np.linspace(0, analysis.horizon, _FORECAST_STEPS + 1)[1:].tolist()
    ]


def _models(analysis: Analysis) -> list[Record]:
    ordered = dict.fromkeys([*analysis.ranking(analysis.models).places, *analysis.models])
    return [
        {"model": model} | of_fit(analysis, model) | of_assessment(analysis, model)
        for model in ordered
        if model in analysis.models
    ]


def _criteria(analysis: Analysis) -> list[Record]:
    if (readiness := analysis.readiness) is None:
        raise InputError("There are no exit criteria. Give them in Settings.")
    return list(of_readiness(analysis, readiness)["criteria"])


def _groups(analysis: Analysis) -> list[Record]:
    if (breakdown := analysis.breakdown(analysis.settings.by)) is None:
        raise InputError("The file has no column to group the defects by.")
    return [of_group(breakdown, group) for group in breakdown.groups]


def _moment(clock: Clock, time: float) -> Record:
    day = {"day": clock.day(time)} if clock.dated else {}
    return {"time": clock.origin + float(time), **day}


_ROWS: dict[Name, Callable[[Analysis], list[Record]]] = {
    "failures": _failures,
    "forecast": _forecast,
    "models": _models,
    "criteria": _criteria,
    "defects": lambda analysis: of_defects(analysis.on_calendar),
    "groups": _groups,
}
