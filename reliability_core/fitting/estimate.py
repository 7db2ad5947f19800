"""Fit one model to one set of data, and say in plain words what came of it."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from reliability_core.data import FailureData
from reliability_core.fitting import em
from reliability_core.fitting.posing import obstacle, off_zero, pose_whole
from reliability_core.fitting.results import Estimator, Fit
from reliability_core.models import Curve, Model
from reliability_core.models.littlewood import LittlewoodModel
from reliability_core.models.model import ModelCurve, Values
from reliability_core.models.poisson import PoissonCurve

# A limit that scores within this of the best point is as good, and simpler.
_AS_GOOD = 1e-5
# A summit this near a side of the box, or this flat, may be a limit in disguise.
_NEAR, _FLAT = 1e-2, 1e-3

_NO_FIT = "No best fit exists: this data drives a parameter out of range. Use another model."
_NO_TOTAL = "The data shows no end to the failures, so the faults left cannot be estimated."
_BY_LIKELIHOOD = "so it was fitted by maximum likelihood."


class _Summit:
    """The best point of a model on some data."""

    def __init__(self, model: Model, data: FailureData, estimator: Estimator) -> None:
        self.problem = pose_whole(model, data, estimator, exact=True)
        self.point, self.score, self.curvature = (each[0] for each in self.problem.solve())

    def curve(self) -> ModelCurve:
        return self.problem.curve(self.point)

    def distinct(self) -> bool:
        room = np.minimum(self.point - self.problem.low, self.problem.high - self.point)
        return bool(room.min() > _NEAR and np.linalg.eigvalsh(self.curvature)[0] > _FLAT)


@np.errstate(all="ignore")
def fit(model: Model, data: FailureData, estimator: Estimator = "ml") -> Fit:
    """The best fit of a model. Whatever stands in its way is reported in the result's status."""
    if reason := obstacle(model, data):
        return Fit(model.id, "not-applicable", reason)
    data, moved = off_zero(model, data)
    result = _best_fit(model, data, estimator)
    if not isinstance(result.curve, ModelCurve):
        return result
    loglik = result.curve.log_likelihood(data)
    if not math.isfinite(loglik):
        return Fit(model.id, "failed", "The closest curve gives some of the failures no chance.")
    size = len(model.parameters)
    notes = (result.message, _substitution(model, estimator), moved, model.caveat)
    return replace(
        result,
        message=" ".join(filter(None, notes)),
        loglik=loglik,
        aic=2 * size - 2 * loglik,
        bic=size * math.log(data.size) - 2 * loglik,
    )


def _best_fit(model: Model, data: FailureData, estimator: Estimator) -> Fit:
    summit = _Summit(model, data, estimator)
    if model.limits and not summit.distinct():
        for limit in model.limits:
            simpler = _Summit(limit, data, estimator)
            if simpler.score >= summit.score - _AS_GOOD:
                return _limit_fit(model, limit, simpler.curve())

    edges = [
        (axis.edges[side], axis.closed)
        for axis, coordinate in zip(model.axes, summit.point, strict=True)
        for side in (0, 1)
        if coordinate == axis.bounds[side]
    ]
    if not all(message for message, _ in edges):
        return Fit(model.id, "failed", _NO_FIT)
    notes = [message for message, _ in edges]
    if not all(closed for _, closed in edges):
        return Fit(model.id, "limit", " ".join(notes), curve=summit.curve())
    return _finite_fit(model, summit, notes, estimator)


def _finite_fit(model: Model, summit: _Summit, notes: list[str], estimator: Estimator) -> Fit:
    curve, values = summit.curve(), summit.problem.parameters(summit.point[None], np.ones(1))
    if isinstance(curve, PoissonCurve):
        if curve.model.finite and math.isinf(curve.total):
            notes = [*notes, _NO_TOTAL]
        if estimator == "em" and model.id in em.MODELS:
            curve, note = _by_em(curve, summit.problem.data)
            values, notes = curve.parameters, [*notes, note]
    parameters = _writable(model, values)
    if missing := [name for name in model.parameters if name not in parameters]:
        notes = [*notes, f"The value of {' and '.join(missing)} is too extreme to write down."]
    return Fit(model.id, "ok", " ".join(filter(None, notes)), parameters, curve=curve)


def _by_em(direct: PoissonCurve, data: FailureData) -> tuple[PoissonCurve, str]:
    """EM from a neutral start. The direct search has shown that there is a maximum to reach."""
    curve = em.climb(em.neutral_start(direct, data), data)
    if not curve.log_likelihood(data) >= direct.log_likelihood(data) - _AS_GOOD:
        return direct, "EM was too slow on this data, so a direct search found the maximum."
    return curve, "EM estimated a and b. A direct search chose c." if curve.shape[1:] else ""


def _writable(model: Model, values: Values) -> Mapping[str, float]:
    numbers = zip(model.parameters, (value.item() for value in values), strict=True)
    # Only b is ever divided by a power of time high enough to underflow.
    return {name: x for name, x in numbers if math.isfinite(x) and (x or name != "b")}


def _limit_fit(model: Model, limit: Model, curve: Curve) -> Fit:
    named = f"The fit tends to a simpler model, which is shown instead: {limit.name}."
    notes = (named, limit.caveat, "" if math.isfinite(curve.total) else _NO_TOTAL)
    return Fit(model.id, "limit", " ".join(filter(None, notes)), curve=curve)


def _substitution(model: Model, estimator: Estimator) -> str:
    if estimator == "em" and model.id not in em.MODELS:
        return f"This model has no EM algorithm, {_BY_LIKELIHOOD}"
    if estimator == "ls" and isinstance(model, LittlewoodModel):
        return f"Least squares cannot estimate this model's α, {_BY_LIKELIHOOD}"
    return ""
