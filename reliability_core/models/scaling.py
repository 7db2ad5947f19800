"""Converts a model's parameters between scaled time, where observation ends at 1, and the user's
unit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliability_core.models.model import Values


@dataclass(frozen=True)
class Units:
    """Converts parameters both ways. Each function takes the end of observation, then every
    parameter."""

    to_user: Callable[..., Values]
    from_user: Callable[..., Values]


def per_time(*powers: int) -> Units:
    """Returns the units of parameters that are in time to the minus these powers: 1 for a rate."""
    return Units(
        lambda end, *values: tuple(v / end**p for v, p in zip(values, powers, strict=True)),
        lambda end, *values: tuple(v * end**p for v, p in zip(values, powers, strict=True)),
    )


def log_coefficient(sign: int) -> Units:
    """Returns the units of a, b and c where b multiplies t^(sign c). Formulas take ln b, as b can
    be vast."""
    return Units(
        lambda end, a, log_b, c: (a, np.exp(log_b - sign * c * np.log(end)), c),
        lambda end, a, b, c: (a, np.log(b) + sign * c * np.log(end), c),
    )
