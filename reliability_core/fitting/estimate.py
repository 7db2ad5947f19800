"""Fit one model to one set of data, and say in plain words what came of it."""

import math
from dataclasses import replace

import numpy as np

from reliability_core.data import FailureData
from reliability_core.fitting import em
from reliability_core.fitting.applicability import obstacle, shifted_off_zero, whole
from reliability_core.fitting.best_fit import AS_GOOD, Found, search
from reliability_core.fitting.fits import Estimator, Fit
from reliability_core.models import Model
from reliability_core.models.littlewood import LittlewoodModel
from reliability_core.models.model import ModelCurve, Values
from reliability_core.models.poisson import PoissonCurve

_NO_FIT = "No best fit exists: this data drives a parameter out of range. Use another model."
_NO_TOTAL = "The data shows no end to the failures, so the faults left cannot be estimated."
_BY_LIKELIHOOD = "so it was fitted by maximum likelihood."


@np.errstate(all="ignore")
def fit(model: Model, data: FailureData, estimator: Estimator = "ml") -> Fit:
    """Fits a model. If that is not possible, the result's status says why."""
    if reason := obstacle(model, data):
        return Fit(model.id, "not-applicable", reason)
    data, moved = shifted_off_zero(model, data)
    [found] = search(model, data, *whole(data), estimator, exact=True)
    result = _own_fit(found, estimator) if found.model is model else _limit_fit(model, found)
    if not isinstance(result.curve, ModelCurve):
        return result
    loglik = result.curve.log_likelihood(data)
    if not math.isfinite(loglik):
        return Fit(model.id, "failed", "The closest curve gives some of the failures no chance.")
    size = len(model.parameters)
    return replace(
        result,
        message=_joined(result.message, _substitution(model, estimator), moved, model.caveat),
        loglik=loglik,
        aic=2 * size - 2 * loglik,
        bic=size * math.log(data.size) - 2 * loglik,
    )


def _limit_fit(model: Model, found: Found) -> Fit:
    curve = found.problem.curve(found.points[0])
    message = _joined(
        f"The fit tends to a simpler model, which is shown instead: {found.model.name}.",
        found.model.caveat,
        "" if math.isfinite(curve.total) else _NO_TOTAL,
    )
    return Fit(model.id, "limit", message, curve=curve)


def _own_fit(found: Found, estimator: Estimator) -> Fit:
    model, problem, points, _ = found
    sides = [
        (axis, side)
        for axis, coordinate in zip(model.axes, points[0], strict=True)
        for side in (0, 1)
        if coordinate == axis.bounds[side]
    ]
    notes = [axis.edges[side] for axis, side in sides]
    if not all(notes):
        return Fit(model.id, "failed", _NO_FIT)
    curve = problem.curve(points[0])
    if not all(axis.closed for axis, _ in sides):
        return Fit(model.id, "limit", _joined(*notes), curve=curve)

    if isinstance(curve, PoissonCurve):
        if curve.model.finite and math.isinf(curve.total):
            notes.append(_NO_TOTAL)
        if estimator == "em" and model.id in em.MODELS:
            curve, note = _by_em(curve, problem.data)
            notes.append(note)
    parameters = _writable(model, curve.parameters)
    if missing := [name for name in model.parameters if name not in parameters]:
        notes.append(f"The value of {' and '.join(missing)} is too extreme to write down.")
    return Fit(model.id, "ok", _joined(*notes), parameters, curve=curve)


def _by_em(direct: PoissonCurve, data: FailureData) -> tuple[PoissonCurve, str]:
    """EM from a neutral start. The direct search has shown that there is a maximum to reach."""
    curve = em.climb(em.neutral_start(direct, data), data)
    if not curve.log_likelihood(data) >= direct.log_likelihood(data) - AS_GOOD:
        return direct, "EM was too slow on this data, so a direct search found the maximum."
    return curve, "EM estimated a and b. A direct search chose c." if curve.shape[1:] else ""


def _writable(model: Model, values: Values) -> dict[str, float]:
    numbers = zip(model.parameters, map(float, values), strict=True)
    # Only b is ever divided by a power of time high enough to underflow.
    return {name: x for name, x in numbers if math.isfinite(x) and (x or name != "b")}


def _substitution(model: Model, estimator: Estimator) -> str:
    if estimator == "em" and model.id not in em.MODELS:
        return f"This model has no EM algorithm, {_BY_LIKELIHOOD}"
    if estimator == "ls" and isinstance(model, LittlewoodModel):
        return f"Least squares cannot estimate this model's α, {_BY_LIKELIHOOD}"
    return ""


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
