"""Fit the first part of the data and score the rest (Xiao, Okamura and Dohi)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from reliability_core.data import FailureData
from reliability_core.fitting import Estimator, fit
from reliability_core.models import Model
from reliability_core.models.model import ModelCurve
from reliability_core.models.stepwise import HistoryCurve

_FRACTIONS = (0.5, 0.75, 0.9)


@dataclass(frozen=True)
class HoldOut:
    """The scores of a fit to `fraction` of the observations, None where it cannot be made.

    `pll` is the log-likelihood of the rest: minus infinity if the fit ruled it out. `pls` is the
    root of the summed squared errors of m(t) over the rest, divided by their number.
    """

    fraction: float
    pll: float | None = None
    pls: float | None = None


def hold_outs(model: Model, data: FailureData, estimator: Estimator = "ml") -> tuple[HoldOut, ...]:
    return tuple(_hold_out(model, data, estimator, fraction) for fraction in _FRACTIONS)


def _hold_out(model: Model, data: FailureData, estimator: Estimator, fraction: float) -> HoldOut:
    known = math.floor(fraction * data.size)
    if not 0 < known < data.size or data.times[known - 1] == 0:
        return HoldOut(fraction)
    curve = fit(model, data.first(known), estimator).curve
    if not isinstance(curve, ModelCurve):
        return HoldOut(fraction)
    errors = data.cumulative[known:] - curve.mean(data.times[known:])
    pls = float(np.linalg.norm(errors)) / errors.size
    return HoldOut(fraction, _loglik(curve, data, known), pls)


def _loglik(curve: ModelCurve, data: FailureData, known: int) -> float | None:
    """Returns the log-likelihood of the held-out data, or None if the parameters are invalid that
    far on."""
    if isinstance(curve, HistoryCurve):
        # Its rate depends on the failures before, so it must see them; its parameters stay.
        curve = replace(curve, data=data)
    seen = known + np.flatnonzero(data.counts[known:])
    with np.errstate(all="ignore"):
        terms = data.counts[seen] * curve.log_terms(data)[seen] - gammaln(data.counts[seen] + 1)
        loglik = terms.sum() - curve.expected(data.times[known - 1], data.end)
    return None if np.isnan(loglik) else float(loglik)
