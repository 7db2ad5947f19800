"""The covariate model: in interval i, each fault still there is found with chance μᵢ.

μᵢ = F(baseline(i) + β·xᵢ), where xᵢ are the interval's measures of activity. The first three
hazards are those of Nagaraju, Jayasinghe and Fiondella, 1 − (1 − hᵢ)^exp(β·xᵢ), in which F is
1 − exp(−eᶻ) and the baseline is ln(−ln(1 − hᵢ)). The other two are Okamura, Etani and Dohi's.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import expit, log_expit, log_ndtr, logit, ndtri

from reliability_core.arrays import Floats, floats

HazardName = Literal["geometric", "negative-binomial", "discrete-weibull", "logit", "probit"]


class Chances(NamedTuple):
    """ln μ and ln(1 − μ), and their slopes along z."""

    found: Floats
    missed: Floats
    found_slope: Floats
    missed_slope: Floats


@dataclass(frozen=True)
class Hazard:
    """A `level` is the baseline's one parameter, on a scale without bounds.

    `baseline` takes levels and interval numbers, and gives its values and their slopes.
    `level_for` gives a level at which n intervals find about so small a share of the faults each.
    `parameter` turns a level into the papers' b, or β₀.
    """

    name: str
    baseline: Callable[[Floats, Floats], tuple[Floats, Floats]]
    link: Callable[[Floats], Chances]
    level_for: Callable[[Floats, int], Floats]
    parameter: Callable[[float], float]


def _proportional(z: Floats) -> Chances:
    z = np.clip(z, -600, 30)
    hazard = np.exp(z)
    found = np.log(-np.expm1(-hazard))
    return Chances(found, -hazard, np.exp(z - hazard - found), -hazard)


def _logit(z: Floats) -> Chances:
    return Chances(log_expit(z), log_expit(-z), expit(-z), -expit(z))


def _probit(z: Floats) -> Chances:
    z = np.clip(z, -1e3, 1e3)
    found, missed, density = log_ndtr(z), log_ndtr(-z), -(z**2 + np.log(2 * np.pi)) / 2
    return Chances(found, missed, np.exp(density - found), -np.exp(density - missed))


def _constant(level: Floats, i: Floats) -> tuple[Floats, Floats]:
    return level + 0 * i, floats(1)


def _weibull(level: Floats, i: Floats) -> tuple[Floats, Floats]:
    """hᵢ = 1 − b^(2i − 1)."""
    return level + np.log(2 * i - 1), floats(1)


def _negative_binomial(level: Floats, i: Floats) -> tuple[Floats, Floats]:
    """hᵢ = i b² / (1 + b(i − 1)), written in the odds of b so that neither end cancels."""
    odds = np.exp(np.clip(level, -200, 200))
    ratio = i * odds**2 / (1 + (i + 1) * odds)  # hᵢ / (1 − hᵢ)
    hazard = np.log1p(ratio)
    return np.log(hazard), ratio / (1 + ratio) / hazard * (1 + 1 / (1 + (i + 1) * odds))


HAZARDS: dict[HazardName, Hazard] = {
    "geometric": Hazard(
        "Geometric",
        _constant,
        _proportional,
        lambda share, _: np.log(share),
        lambda level: float(-np.expm1(-np.exp(min(level, 30)))),
    ),
    "negative-binomial": Hazard(
        "Negative binomial",
        _negative_binomial,
        _proportional,
        lambda share, n: np.log(share + np.sqrt(2 * share / n)),
        lambda level: float(expit(level)),
    ),
    "discrete-weibull": Hazard(
        "Discrete Weibull",
        _weibull,
        _proportional,
        lambda share, n: np.log(share / n),
        lambda level: float(np.exp(-np.exp(min(level, 30)))),
    ),
    "logit": Hazard("Logit", _constant, _logit, lambda share, _: floats(logit(share)), float),
    "probit": Hazard("Probit", _constant, _probit, lambda share, _: floats(ndtri(share)), float),
}


def log_shares(hazard: Hazard, parameters: Floats, amounts: Floats) -> tuple[Floats, Floats]:
    """ln of the share of all faults that each interval finds, and its slope along each parameter.

    `parameters` are a level and then the coefficients; `amounts` has a row for each interval.
    Any axes before those are for separate models.
    """
    numbers = np.arange(1.0, amounts.shape[-2] + 1)
    baseline, slope = hazard.baseline(parameters[..., :1], numbers)
    chances = hazard.link(baseline + (amounts @ parameters[..., 1:, None])[..., 0])
    # With the intervals last, the sums run along memory.
    along = np.empty((*chances.found.shape[:-1], 1 + amounts.shape[-1], numbers.size))
    along[..., 0, :], along[..., 1:, :] = slope, np.swapaxes(amounts, -1, -2)
    slopes = _before(chances.missed_slope[..., None, :] * along)
    slopes += chances.found_slope[..., None, :] * along
    return chances.found + _before(chances.missed), np.swapaxes(slopes, -1, -2)


def _before(terms: Floats) -> Floats:
    """The sum over the earlier intervals."""
    sums = np.zeros_like(terms)
    np.cumsum(terms[..., :-1], axis=-1, out=sums[..., 1:])
    return sums
