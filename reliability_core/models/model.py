"""What every model declares."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from reliability_core.arrays import Floats
from reliability_core.data import FailureData, Kind
from reliability_core.errors import InputError
from reliability_core.models.axes import Axis
from reliability_core.models.curve import Curve

# One array for each parameter. They broadcast, so one formula serves many fits at once.
Values = tuple[Floats, ...]


class ModelCurve(Curve):
    """The curve of a single model, which has a likelihood."""

    @property
    @abstractmethod
    def parameters(self) -> Values:
        """The parameters, in the data's unit and in the order of the model's names."""

    @abstractmethod
    def log_terms(self, data: FailureData) -> Floats:
        """ln of the rate at each failure, or of the failures expected in each interval."""

    def log_likelihood(self, data: FailureData) -> float:
        seen = data.counts > 0
        counts = data.counts[seen]
        terms = counts @ self.log_terms(data)[seen] - gammaln(counts + 1).sum()
        return float(terms - self.mean(data.end))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Model(ABC):
    """A reliability growth model.

    Every model has one parameter that only sets its level, and which follows from the others in
    closed form. `axes` are the coordinates of those others. `limits` are the simpler models that
    it turns into at the ends of its axes, simplest first. `caveat` is said with every fit.
    """

    id: str
    name: str
    formula: str
    assumptions: str = ""
    when_to_use: str = ""
    parameters: tuple[str, ...]
    kinds: tuple[Kind, ...] = ("times", "counts")
    axes: tuple[Axis, ...]
    limits: tuple["Model", ...] = ()
    caveat: str = ""
    # False where a failure at time 0 would make the likelihood zero or unbounded.
    takes_time_zero: bool = False

    def curve(self, parameters: Mapping[str, float], data: FailureData) -> Curve:
        """The model's curve for these parameters, which are in the data's unit."""
        if missing := [name for name in self.parameters if name not in parameters]:
            raise InputError(f"{self.name} needs a value for {' and '.join(missing)}.")
        with np.errstate(all="ignore"):
            curve = self._curve(
                tuple(np.array(float(parameters[n])) for n in self.parameters), data
            )
            if not np.all(curve.intensity([0.0, data.end]) >= 0):
                raise InputError(f"These parameters are out of range for {self.formula}.")
        return curve

    @abstractmethod
    def _curve(self, values: Values, data: FailureData) -> ModelCurve: ...

    def __repr__(self) -> str:
        return f"<Model {self.id}>"
