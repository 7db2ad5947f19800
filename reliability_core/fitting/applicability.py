"""Whether a model can be fitted to some data, and the problem that does it."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData
from reliability_core.fitting.fits import Estimator
from reliability_core.fitting.poisson_fits import PoissonProblem, PoissonSquares
from reliability_core.fitting.problem import Problem
from reliability_core.fitting.stepwise_fits import LittlewoodProblem, StepProblem, StepSquares
from reliability_core.models import Model
from reliability_core.models.littlewood import LittlewoodModel
from reliability_core.models.poisson import PoissonModel
from reliability_core.models.stepwise import StepModel
from reliability_core.phrasing import plural


def obstacle(model: Model, data: FailureData) -> str:
    """Why the model cannot be fitted to this data: empty if it can."""
    if data.kind not in model.kinds:
        if data.kind == "counts":
            return "This model needs the time of each failure, and the data has only counts."
        return "This model needs counts per interval. Group the failures into intervals to use it."
    needed = len(model.parameters)
    if data.failures < needed:
        seen = data.failures or "none"
        return f"Too few failures: this model needs {needed} or more, and the data has {seen}."
    distinct = np.count_nonzero(np.diff(data.times[data.counts > 0])) + 1
    if distinct < needed:
        where = "at {} different times" if data.kind == "times" else "in {} different intervals"
        return (
            f"The failures are too bunched to show a trend: this model needs them "
            f"{where.format(needed)}, and the data has {distinct}."
        )
    return ""


def shifted_off_zero(model: Model, data: FailureData) -> tuple[FailureData, str]:
    """Move failures at time 0 to where the model can take them, and say so."""
    at_zero = int(np.searchsorted(data.times, 0, "right"))
    if model.takes_time_zero or not at_zero:
        return data, ""
    moved = (data.times[at_zero] if at_zero < data.size else data.end) / 2
    return replace(data, times=np.maximum(data.times, moved)), (
        f"This model cannot take a failure at the very start, so it counts "
        f"{plural(at_zero, 'failure')} as halfway to the next."
    )


def problem_for(
    model: Model, data: FailureData, sizes: Ints, ends: Floats, estimator: Estimator, *, exact: bool
) -> Problem:
    """Builds the optimisation problem. Unless it is `exact`, large data may be summarised."""
    squares = estimator == "ls"
    if isinstance(model, PoissonModel):
        return (PoissonSquares if squares else PoissonProblem)(model, data, sizes, ends, exact)
    if isinstance(model, StepModel):
        return (StepSquares if squares else StepProblem)(model, data, sizes, ends)
    assert isinstance(model, LittlewoodModel)
    return LittlewoodProblem(model, data, sizes, ends)


def whole(data: FailureData) -> tuple[Ints, Floats]:
    """The sizes and ends of a single prefix that is all of the data."""
    return np.array([data.size]), np.array([data.end])
