"""The best fit to each prefix: the model's own, or that of a model which it tends to."""

from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.data import FailureData
from reliability_core.fitting.applicability import problem_for
from reliability_core.fitting.fits import Estimator
from reliability_core.fitting.problem import Problem
from reliability_core.models import Model

# A limit that scores within this of the best point is as good, and simpler.
AS_GOOD = 1e-5
# A maximum this near a side of the box, or this flat, may really be a limiting model.
_NEAR, _FLAT = 1e-2, 1e-3


class Found(NamedTuple):
    """A model's best points, and the rows of its problem for which they are the answer."""

    model: Model
    problem: Problem
    points: Floats
    answers: Mask


def search(
    model: Model, data: FailureData, sizes: Ints, ends: Floats, estimator: Estimator, *, exact: bool
) -> list[Found]:
    """Fits the model and its limiting models. For each prefix, exactly one result is marked as the
    answer."""
    problem = problem_for(model, data, sizes, ends, estimator, exact=exact)
    points, scores, curvatures = problem.solve()
    own = np.ones(sizes.size, dtype=bool)
    found = [Found(model, problem, points, own)]
    if not model.limits:
        return found

    flat = np.linalg.eigvalsh(curvatures)[:, 0] < _FLAT
    doubtful = flat | (problem.room(points) < _NEAR)
    for limit in model.limits:
        if not (rows := np.flatnonzero(doubtful & own)).size:
            break
        simpler = problem_for(limit, data, sizes[rows], ends[rows], estimator, exact=exact)
        summits = simpler.solve()
        answers = (summits.scores >= scores[rows] - AS_GOOD) & (simpler.room(summits.points) > 0)
        own[rows[answers]] = False
        found.append(Found(limit, simpler, summits.points, answers))
    return [each for each in found if each.answers.any()]
