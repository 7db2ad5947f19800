"""Confidence limits for parameters, from the profile likelihood.

The limits of a parameter are its least and greatest value in the region where the log-likelihood
is within half a chi-squared quantile of its maximum. Unlike an estimate ± an error, they follow a
skewed likelihood and never leave the parameter's range.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, lambertw

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.fitting.posing import off_zero, pose, whole
from reliability_core.fitting.problem import Problem
from reliability_core.fitting.results import Fit
from reliability_core.models import Model

Limits = tuple[float | None, float | None]

_RAYS = 32
# Further rays go out between the best ray so far and its neighbours, this many times.
_REFINEMENTS = 2
_BETWEEN = np.array([-3, -2, -1, 1, 2, 3]) / 4
_HALVINGS = 14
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
    data, _ = off_zero(model, data)
    problem = pose(model, data, *whole(data), "ml", exact=False)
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
        spacing = 2 * math.pi / rays
        angles = floats(spacing * np.arange(rays))
        values, on_side = self._along(angles)
        for _ in range(_REFINEMENTS if rays > 2 else 0):
            best = np.union1d(values.min(axis=2).argmin(axis=1), values.max(axis=2).argmax(axis=1))
            new_angles = (angles[best, None] + spacing * _BETWEEN).ravel()
            new_values, new_on_side = self._along(new_angles)
            angles, spacing = np.append(angles, new_angles), spacing / 4
            values, on_side = np.hstack([values, new_values]), np.vstack([on_side, new_on_side])
        return values.reshape(len(values), -1), on_side.ravel()

    def _along(self, angles: Floats) -> tuple[Floats, Mask]:
        """The same along each of these rays (parameters × rays × places)."""
        problem, directions = self.problem, self._directions(angles)
        points = self._reached(self._rim(directions)[:, None] * _ALONG, directions)
        slack = self._slack(points)
        points[slack < 0] = self.summit
        # Multiplying the best level by r costs n(r − 1 − ln r), so each point allows a range of r.
        argument = -np.exp(-1 - np.maximum(slack, 1e-9 * problem.failures[0]) / problem.failures[0])
        boosts = -np.stack([lambertw(argument, branch).real.ravel() for branch in (0, -1)])
        flat = points.reshape(slack.size, -1)
        values = np.stack(
            [np.broadcast_to(v, boosts.shape) for v in problem.parameters(flat, boosts)]
        )
        values = (
            values.reshape(-1, 2, *slack.shape).swapaxes(1, 2).reshape(len(values), len(angles), -1)
        )
        return values, np.tile(problem.room(points) <= 0, 2)

    def _directions(self, angles: Floats) -> Floats:
        """Rays that would be evenly spread, and of equal length, if the region were an ellipse."""
        circle = np.column_stack([np.cos(angles), np.sin(angles)])[:, : self.summit.size]
        if not self.summit.size:
            return circle
        curvatures, axes = np.linalg.eigh(self.curvature)
        return floats(circle / np.sqrt(np.maximum(curvatures, 0.1)) @ axes.T)

    def _rim(self, directions: Floats) -> Floats:
        """How far each ray goes in the region, by bisecting the logarithm of the distance."""
        inside, stride = np.full((len(directions), 1), -8.0), 8.0
        for _ in range(_HALVINGS):
            inside += stride * (
                self._slack(self._reached(np.exp(inside + stride), directions)) >= 0
            )
            stride /= 2
        return floats(np.exp(inside[:, 0]))

    def _reached(self, distances: Floats, directions: Floats) -> Floats:
        """A ray that meets a side of the box slides along it."""
        points = self.summit + distances[..., None] * directions[:, None]
        return floats(np.clip(points, self.problem.low, self.problem.high))

    def _slack(self, points: Floats) -> Floats:
        flat = np.vstack([self.summit, points.reshape(math.prod(points.shape[:2]), -1)])
        scores = self.problem.score(flat[None], self.problem.rows)[0]
        return floats(scores[1:] - scores[0] + self.drop).reshape(points.shape[:2])
