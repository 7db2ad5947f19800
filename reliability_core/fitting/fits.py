"""The results of fitting and of predicting."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from reliability_core.arrays import Floats
from reliability_core.models.curve import Curve
from reliability_core.short_repr import short_repr

Estimator = Literal["ml", "em", "ls"]
Status = Literal["ok", "limit", "not-applicable", "failed"]


@short_repr("model", "status", "parameters", "aic")
@dataclass(frozen=True)
class Fit:
    """One model fitted to one set of data.

    With status `limit` the likelihood has no finite maximum, and `curve` is the limiting model's.
    With `not-applicable` or `failed` there is no curve. `message` says why, in plain words.
    `parameters` holds only finite values, in the data's unit.
    """

    model: str
    status: Status
    message: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    loglik: float | None = None
    aic: float | None = None
    bic: float | None = None
    curve: Curve | None = None


@dataclass(frozen=True, eq=False)
class Predictions:
    """One-step predictions of observations `first` + 1 onwards, each from earlier data only.

    An outcome is the next gap for times, and the next interval's count for counts. `cdf` takes
    one value per step and gives each step's chance of an outcome at or below it. `log_density`
    is minus infinity where the real outcome was given no chance, and `median` is infinite where
    another failure was thought less likely than not.
    """

    first: int
    cdf: Callable[[Floats], Floats]
    log_density: Floats
    median: Floats
