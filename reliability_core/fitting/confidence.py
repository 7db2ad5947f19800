"""Confidence limits for parameters, from the profile likelihood.

The limits of a parameter are its least and greatest value in the region where the log-likelihood
is within half a chi-squared quantile of its maximum. Unlike an estimate ± an error, they follow a
skewed likelihood and never leave the parameter's range.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.special import chdtri, lambertw

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.fitting.applicability import problem_for, shifted_off_zero, whole
from reliability_core.fitting.fits import Fit
from reliability_core.fitting.problem import Problem
from reliability_core.models import Model

Limits = tuple[float | None, float | None]

_RAYS = 32
_ROUNDS = 4
# With this many terms each ray is costly, and the region is too near an ellipse to need more.
_ELLIPTIC = 3000
_FAN = np.radians([-70, -30, -8, 8, 30, 70])
_STRIDES = 2.0 ** np.arange(3, -10, -1)
_BESIDE = 1e-3
# Places along a ray, closer together towards the rim.
_ALONG = np.sin(np.linspace(0, math.pi / 2, 17))
# On a side of the box, a value this many times its estimate is on its way to infinity.
_RUNAWAY = 50
# A fit this far below the maximum is not a maximum-likelihood fit.
_SAME_FIT = 1e-4


@np.errstate(all="ignore")
def parameter_limits(
    model: Model, fit: Fit, data: FailureData, level: float = 0.9
) -> dict[str, Limits]:
    """Each parameter's limits, with None on a side where the data sets no bound.

    Empty unless the fit is a finite maximum of the likelihood, which least squares is not.
    """
    if not 0 < level < 1:
        raise InputError(f"A confidence level of {level:g} cannot be used: it must be from 0 to 1.")
    if fit.status != "ok" or fit.loglik is None:
        return {}
    data, _ = shifted_off_zero(model, data)
    problem = problem_for(model, data, *whole(data), "ml", exact=False)
    summit, _, curvature = (each[0] for each in problem.solve())
    if problem.curve(summit).log_likelihood(data) > fit.loglik + _SAME_FIT:
        return {}
    values, on_side = _Region(problem, summit, curvature, float(chdtri(1, 1 - level)) / 2).explore()
    limits = {}
    for name, row in zip(model.parameters, values, strict=True):
        if (estimate := fit.parameters.get(name)) is not None:
            low, high = (
                _limit(row[at], on_side[at], estimate) for at in (row.argmin(), row.argmax())
            )
            limits[name] = low, high
    return limits


def _limit(value: float, on_side: bool, estimate: float) -> float | None:
    if not math.isfinite(value) or (on_side and abs(value) > _RUNAWAY * abs(estimate)):
        return None
    return 0.0 if on_side and abs(value) < abs(estimate) / _RUNAWAY**3 else float(value)


@dataclass(frozen=True, eq=False)
class _Region:
    """The points that score within `drop` of the summit, explored along rays from it."""

    problem: Problem
    summit: Floats
    curvature: Floats
    drop: float

    def explore(self) -> tuple[Floats, Mask]:
        """Parameter values (parameters × places), and which places lie on a side of the box."""
        rays = _RAYS if self.summit.size == 2 else 2
        angles = floats(np.linspace(0, 2 * math.pi, rays, endpoint=False))
        points = self._rays(np.tile(self.summit, (rays, 1)), angles)
        values = self._values(points)
        for _ in range(_ROUNDS if rays > 2 and self.problem.widths[0] < _ELLIPTIC else 0):
            # The region may bend, so fan out again from a little short of each extreme.
            flat = values.reshape(len(values), -1)
            extremes = np.union1d(flat.argmin(axis=1), flat.argmax(axis=1))
            _, ray, place = np.unravel_index(extremes, values.shape[1:])
            origins = np.repeat(points[ray, place * 2 // 3], _FAN.size, axis=0)
            fans = (angles[ray, None] + _FAN).ravel()
            new_points = self._rays(origins, fans)
            angles, points = np.append(angles, fans), np.vstack([points, new_points])
            values = np.concatenate([values, self._values(new_points)], axis=2)
        if rays > 2:
            corners = self._beside_corners()
            points = np.vstack([points, corners])
            values = np.concatenate([values, self._values(corners)], axis=2)
        on_side = np.tile(self.problem.room(points).ravel() <= 0, 2)
        return values.reshape(len(values), -1), on_side

    def _beside_corners(self) -> Floats:
        """Returns points on the box's sides next to each corner. In a corner a parameter can be 0 /
        0, with a different value along each side."""
        low, high = self.problem.low, self.problem.high
        corners = floats(list(product(*zip(low, high, strict=True))))
        steps = np.where(corners == low, _BESIDE, -_BESIDE)[:, None] * np.eye(2)
        return floats(corners[:, None, None] + steps[:, :, None] * _ALONG[:, None]).reshape(
            8, -1, 2
        )

    def _rays(self, origins: Floats, angles: Floats) -> Floats:
        """Points (rays × places × axes) from each origin to the rim, found by bisection."""
        directions = self._directions(angles)[:, None]

        def reached(distances: Floats) -> Floats:
            # A ray that meets a side of the box slides along it.
            points = origins[:, None] + distances[..., None] * directions
            return floats(np.clip(points, self.problem.low, self.problem.high))

        log_rim = np.full((angles.size, 1), -8.0)
        for stride in _STRIDES:
            log_rim += stride * (self._slack(reached(np.exp(log_rim + stride))) >= 0)
        return reached(np.exp(log_rim) * _ALONG)

    def _values(self, points: Floats) -> Floats:
        """Returns the parameter values, as parameters × (least level, greatest level) × rays ×
        places."""
        slack, failures = self._slack(points), self.problem.failures[0]
        inside = np.where(slack[..., None] >= 0, points, self.summit).reshape(slack.size, -1)
        # Multiplying the best level by r costs n(r − 1 − ln r), so each point allows a range of r.
        argument = -np.exp(-1 - np.maximum(slack.ravel() / failures, 1e-14))
        boosts = -np.stack([lambertw(argument, branch).real for branch in (0, -1)])
        values = np.broadcast_arrays(*self.problem.parameters(inside, boosts))
        return floats(values).reshape(-1, 2, *slack.shape)

    def _directions(self, angles: Floats) -> Floats:
        """Rays that would be evenly spread, and of equal length, if the region were an ellipse."""
        circle = np.column_stack([np.cos(angles), np.sin(angles)])[:, : self.summit.size]
        curvatures, axes = np.linalg.eigh(self.curvature)
        return floats(circle / np.sqrt(np.maximum(curvatures, 0.1)) @ axes.T)

    def _slack(self, points: Floats) -> Floats:
        flat = np.vstack([self.summit, points.reshape(math.prod(points.shape[:2]), -1)])
        scores = self.problem.score(flat[None], self.problem.rows)[0]
        return floats(scores[1:] - scores[0] + self.drop).reshape(points.shape[:2])
