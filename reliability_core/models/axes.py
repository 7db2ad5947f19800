"""The coordinates in which a model's best fit is sought.

They are chosen so that the likelihood is close to a quadratic, and so that each limiting model
lies on a side of a box, where the search can arrive, instead of at infinity.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats

# Stands in for zero: near enough to change no figure, while every logarithm stays finite.
ALMOST_ZERO = 1e-12
# Values below this are searched evenly, and values above it by their logarithm.
_KNEE = 0.2


@dataclass(frozen=True, eq=False)
class Axis:
    """One coordinate: its bounds, the stretch where searches start, and the value it stands for.

    `edges` explain a best fit on the low or the high bound, where that still gives a curve but is
    no other model's. A `closed` axis has a high bound that belongs to the model itself.
    """

    bounds: tuple[float, float]
    usual: tuple[float, float]
    value: Callable[[Floats], Floats]
    edges: tuple[str, str] = ("", "")
    closed: bool = False


def from_zero(usual: float, most: float) -> Axis:
    """A value that may fall to zero, where the model becomes a simpler one."""
    return any_sign((ALMOST_ZERO, usual), (ALMOST_ZERO, most))


def any_sign(usual: tuple[float, float], bounds: tuple[float, float]) -> Axis:
    low, high, start, stop = (_unstretched(value) for value in (*bounds, *usual))
    return Axis((low, high), (start, stop), _stretched)


def positive(usual: tuple[float, float], bounds: tuple[float, float]) -> Axis:
    low, high, start, stop = (math.log(value) for value in (*bounds, *usual))
    return Axis((low, high), (start, stop), np.exp)


def fraction(most: float = 1 - ALMOST_ZERO) -> Axis:
    return Axis((ALMOST_ZERO, most), (ALMOST_ZERO, most), np.positive)


def _stretched(coordinate: Floats) -> Floats:
    return _KNEE * np.sinh(coordinate)


def _unstretched(value: float) -> float:
    return math.asinh(value / _KNEE)


# Time is scaled so that observation ends at 1.
RATE = from_zero(3e3, 1e12)
EXPONENT = positive((0.1, 30), (1e-3, 1e3))
