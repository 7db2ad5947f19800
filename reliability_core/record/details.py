"""The parts of the record that are only added on request."""

from dataclasses import asdict
from datetime import date
from typing import Any

from reliability_core import evaluation
from reliability_core.analysis.results import Analysis

Record = dict[str, Any]


def of_model(analysis: Analysis, model: str) -> Record:
    curve, today = analysis.fit(model).curve, analysis.model_data.end
    if curve is None:
        return {}
    measures = {
        "none_left": evaluation.chance_none_left(curve, today),
        "detection_rate": evaluation.detection_rate(curve, today),
        "normalised_reliability": evaluation.normalised_reliability(curve, analysis.mission, today),
    }
    means = table.columns if (table := analysis.mtbf(model)) else {}
    return {
        "limits": {name: list(limits) for name, limits in analysis.limits(model).items()},
        "hold_out": [asdict(held) for held in analysis.hold_outs(model)],
        "mtbf": {
            name: {"values": column.values.tolist(), "message": column.reason}
            for name, column in means.items()
        },
    } | {name: None if value is None else value.item() for name, value in measures.items()}


def of_window(analysis: Analysis, start: float | date, end: float | date) -> Record:
    phase = analysis.maintenance(start, end)
    origin = phase.data.clock.origin
    return {
        "start": origin,
        "end": origin + phase.data.end,
        "failures": phase.data.failures,
        "status": phase.fit.status,
        "message": phase.reading,
        "parameters": dict(phase.fit.parameters),
        "limits": {name: list(limits) for name, limits in phase.limits.items()},
        "fit_passed": phase.goodness and phase.goodness.passed,
        "remaining": phase.remaining and asdict(phase.remaining),
        "periods": [
            {"start": origin + period.start, "end": origin + period.end}
            | asdict(period.faults)
            | {"forecast": period.forecast and asdict(period.forecast)}
            for period in phase.periods
        ],
    }
