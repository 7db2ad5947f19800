"""Each model's figures as a row: one source for the Models tab, the report and the workbook."""

import math
from collections.abc import Callable, Container
from typing import Any, NamedTuple

from components.widgets.elements import NO_VALUE
from reliability_core import Analysis
from reliability_core.analysis.stages import Limits
from reliability_core.fitting import Fit
from reliability_core.phrasing import faults, figure

Row = dict[str, Any]

_PERCENTS = (50, 75, 90)


class Column(NamedTuple):
    title: str
    say: Callable[[Any], str] = str
    higher_first: bool = False

    def text(self, value: Any) -> str:
        return NO_VALUE if value is None else self.say(value)


def score(value: float) -> str:
    """Formats a log-likelihood. Minus infinity means that the model gave the outcome no chance."""
    if value == -math.inf:
        return "ruled out"
    return f"{value:z,.2f}" if abs(value) < 1e9 else figure(value)


COLUMNS = {
    "rank": Column("Rank"),
    "status": Column("Status"),
    "remaining": Column("Faults left", faults),
    "fit_test": Column("Fit test"),
    "reason": Column("Why this rank"),
    "log_pl": Column("Prediction score", score, higher_first=True),
    "fit_ks": Column("K-S distance", "{:.3f}".format),
    "loglik": Column("Log-likelihood", score, higher_first=True),
    "aic": Column("AIC", score),
    "bic": Column("BIC", score),
    "mse": Column("MSE", figure),
    **{f"pll_{share}": Column(f"PLL {share}%", score, higher_first=True) for share in _PERCENTS},
    **{f"pls_{share}": Column(f"PLS {share}%", figure) for share in _PERCENTS},
    "parameters": Column("Parameters (90% limits)"),
}


def rows(analysis: Analysis, brief: Container[str] = ()) -> dict[str, Row]:
    """Returns a row for each model that applies, best first. Those in `brief` lack limits and
    hold-outs."""
    ordered = dict.fromkeys([*analysis.ranking().places, *analysis.applicable])
    return {model: _row(analysis, model, model in brief) for model in ordered}


def _row(analysis: Analysis, model: str, brief: bool) -> Row:
    fit, place = analysis.fit(model), analysis.ranking().places.get(model)
    goodness, accuracy = analysis.goodness(model), analysis.accuracy(model)
    row: Row = dict.fromkeys(COLUMNS) | {
        "rank": place and place.rank,
        "status": fit.status,
        "remaining": fit.curve and float(fit.curve.remaining(analysis.model_data.end)),
        "fit_test": goodness and ("passes" if goodness.passed else "fails"),
        "fit_ks": goodness and goodness.distance,
        "log_pl": accuracy and accuracy.log_pl,
        "reason": place.reason if place else fit.message,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "bic": fit.bic,
        "mse": goodness and goodness.mse,
        "parameters": _parameters(fit, {} if brief else analysis.limits(model)) or None,
    }
    for held in () if brief else analysis.hold_outs(model):
        share = round(100 * held.fraction)
        row |= {f"pll_{share}": held.pll, f"pls_{share}": held.pls}
    return row


def with_limits(value: float, limits: tuple[float | None, float | None] | None) -> str:
    match limits:
        case (None, float() as high):
            return f"{figure(value, 4)} (up to {figure(high)})"
        case (float() as low, None):
            return f"{figure(value, 4)} ({figure(low)} or more)"
        case (float() as low, float() as high):
            return f"{figure(value, 4)} ({figure(low)} to {figure(high)})"
    return figure(value, 4)


def _parameters(fit: Fit, limits: Limits) -> str:
    return "; ".join(
        f"{name} {with_limits(value, limits.get(name))}" for name, value in fit.parameters.items()
    )
