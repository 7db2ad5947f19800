"""Logarithms of chances that stay accurate in both tails."""

import math

import numpy as np
from scipy import special

from reliability_core.arrays import Floats, floats

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
# A chance below e^-FAINT is kept apart from its huge constant part, which would drown the rest.
FAINT = 32.0


def log_rise(x: Floats) -> Floats:
    """ln(1 − e^(−x))."""
    return np.where(x < 0.7, np.log(-np.expm1(-x)), np.log1p(-np.exp(-x)))


def log_expm1(x: Floats) -> Floats:
    """ln(e^x − 1), without overflow."""
    return floats(x + np.log(-np.expm1(-x)))


def softplus(x: Floats) -> Floats:
    """ln(1 + e^x). Several times faster than `np.logaddexp`."""
    return floats(np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x))))


def log_difference(larger: Floats, smaller: Floats) -> Floats:
    """ln(e^larger − e^smaller): minus infinity where nothing is left."""
    return floats(larger + np.log(np.fmax(-np.expm1(smaller - larger), 0.0)))


def from_either_tail(log_lower: Floats, upper: Floats) -> Floats:
    """A log distribution function, taken from whichever tail is the smaller."""
    return np.where(upper < 0.5, np.log1p(-upper), log_lower)


def lift_if_faint(depth: Floats) -> Floats:
    return np.where(depth > FAINT, depth, 0.0)


def normal_lift(anchor: Floats) -> Floats:
    return lift_if_faint(np.minimum(anchor, 0) ** 2 / 2)


def log_normal_pdf(anchor: Floats, step: Floats) -> Floats:
    """ln φ(anchor + step) + normal_lift(anchor)."""
    constant = normal_lift(anchor) - anchor**2 / 2 - LOG_ROOT_TWO_PI
    return constant - step * (anchor + step / 2)


def log_normal_cdf(anchor: Floats, step: Floats) -> Floats:
    """ln Φ(anchor + step) + normal_lift(anchor)."""
    z, lift = anchor + step, normal_lift(anchor)
    plain = floats(special.log_ndtr(z))
    if not lift.any():
        return plain
    lifted = np.log(special.erfcx(-z / math.sqrt(2)) / 2) - step * (anchor + step / 2)
    return np.where((lift > 0) & (z < 0), lifted, plain + lift)


def log_gamma_series(shape: Floats, x: Floats) -> Floats:
    """ln of P(shape, x) over its leading term, x^shape e^(−x) / Γ(shape + 1)."""
    return floats(np.log(special.hyp1f1(1.0, shape + 1, x)))


def log_gamma_cdf(shape: Floats, log_x: Floats) -> Floats:
    """ln P(shape, x), the regularised lower incomplete gamma function."""
    shape, log_x = np.broadcast_arrays(shape, log_x)
    x = floats(np.exp(log_x))
    lower = floats(special.gammainc(shape, x))
    result = floats(np.log(lower))
    if (high := lower > 0.999).any():
        result[high] = np.log1p(-special.gammaincc(shape[high], x[high]))
    if (low := np.minimum(lower, x) < 1e-250).any():
        shape, log_x, x = shape[low], log_x[low], x[low]
        result[low] = shape * log_x - x - special.gammaln(shape + 1) + log_gamma_series(shape, x)
    return result
