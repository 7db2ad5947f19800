"""The exponential model, and the classic variations on it."""

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.models.axes import RATE, fraction, from_zero, positive
from reliability_core.models.logs import (
    from_either_tail,
    log_expm1,
    log_gamma_cdf,
    log_rise,
    softplus,
)
from reliability_core.models.model import Values
from reliability_core.models.poisson import PoissonModel
from reliability_core.models.scaling import Units, per_time
from reliability_core.models.unbounded import CONSTANT_RATE, EXPONENTIAL_RISE, RISING_RATE

# For a rate that multiplies t².
SQUARED_RATE = from_zero(1e6, 1e24)
# The units of a, b and c where b is a rate. The formulas take ln c, as c can be vast.
RATE_AND_LOG = Units(
    lambda end, a, b, log_c: (a, b / end, np.exp(log_c)),
    lambda end, a, b, c: (a, b * end, np.log(c)),
)

GOEL_OKUMOTO = PoissonModel(
    id="goel-okumoto",
    name="Goel-Okumoto",
    formula="m(t) = a(1 − e^(−bt))",
    assumptions="There are a faults, all equally easy to find. Each is fixed at once, for good.",
    when_to_use="When failures slow down from the start. Also called Musa's basic model.",
    parameters=("a", "b"),
    log_cdf=lambda t, b: log_rise(b * t),
    log_pdf=lambda t, b: np.log(b) - b * t,
    units=per_time(0, 1),
    axes=(RATE,),
    limits=(CONSTANT_RATE,),
    takes_time_zero=True,
)

DELAYED_S = PoissonModel(
    id="delayed-s",
    name="Delayed S-shaped",
    formula="m(t) = a(1 − (1 + bt)e^(−bt))",
    assumptions="A fault is first noticed and later pinned down, so the rate rises and then falls.",
    when_to_use="When testers needed time to learn the product, or reports lag behind failures.",
    parameters=("a", "b"),
    log_cdf=lambda t, b: log_gamma_cdf(np.array(2.0), np.log(b * t)),
    log_pdf=lambda t, b: 2 * np.log(b) + np.log(t) - b * t,
    units=per_time(0, 1),
    axes=(RATE,),
    limits=(RISING_RATE,),
)

RAYLEIGH = PoissonModel(
    id="rayleigh",
    name="Rayleigh",
    formula="m(t) = a(1 − exp(−b t²))",
    assumptions="Each fault gets steadily easier to find, so the rate peaks and then drops fast.",
    when_to_use="When test effort builds up and then winds down, as over a whole project.",
    parameters=("a", "b"),
    log_cdf=lambda t, b: log_rise(b * t**2),
    log_pdf=lambda t, b: np.log(2 * b) + np.log(t) - b * t**2,
    units=per_time(0, 2),
    axes=(SQUARED_RATE,),
    limits=(RISING_RATE,),
)


def _inflection_shape(b: Floats, peak: Floats) -> Values:
    """Returns b and ln c. `peak` is about where the rate peaks: from 0 to 1, it takes c to
    infinity."""
    return b, log_expm1(peak * (b + 1)) - log_rise((1 - peak) * (b + 1))


def _inflection_log_pdf(t: Floats, b: Floats, log_c: Floats) -> Floats:
    distance = np.abs(b * t - log_c)
    return floats(np.log(b) + softplus(-log_c) - distance - 2 * np.log1p(np.exp(-distance)))


INFLECTION_S = PoissonModel(
    id="inflection-s",
    name="Inflection S-shaped",
    formula="m(t) = a(1 − e^(−bt)) / (1 + c e^(−bt))",
    assumptions="Some faults hide others, so finding them speeds up before it slows down.",
    when_to_use="When the curve is S-shaped, but failures came from the first day.",
    parameters=("a", "b", "c"),
    log_cdf=lambda t, b, log_c: log_rise(b * t) - softplus(log_c - b * t),
    log_pdf=_inflection_log_pdf,
    units=RATE_AND_LOG,
    axes=(positive((0.05, 1e3), (1e-6, 1e9)), fraction()),
    shape=_inflection_shape,
    limits=(CONSTANT_RATE, GOEL_OKUMOTO, EXPONENTIAL_RISE),
    takes_time_zero=True,
)


def _effort_log_cdf(t: Floats, b: Floats, r: Floats) -> Floats:
    spent = -r * np.expm1(-b * t)
    upper = np.exp(-spent) * np.expm1(-r * np.exp(-b * t)) / np.expm1(-r)
    return from_either_tail(np.log(np.expm1(-spent) / np.expm1(-r)), upper)


YAMADA_EFFORT = PoissonModel(
    id="yamada-effort",
    name="Yamada testing effort",
    formula="m(t) = a(1 − exp(−r(1 − e^(−bt))))",
    assumptions="Faults are found in step with test effort, which dies away before all are found.",
    when_to_use="When testing was most intense at the start, and has tailed off since.",
    parameters=("a", "b", "r"),
    log_cdf=_effort_log_cdf,
    log_pdf=lambda t, b, r: np.log(r * b) - log_rise(r) - b * t + r * np.expm1(-b * t),
    # The curve levels off at a(1 − e^(−r)), not at a.
    units=Units(
        lambda end, total, b, r: (-total / np.expm1(-r), b / end, r),
        lambda end, a, b, r: (-a * np.expm1(-r), b * end, r),
    ),
    axes=(RATE, RATE),
    shape=lambda first_rate, b: (b, first_rate / b),
    peaks=3,
    limits=(CONSTANT_RATE, GOEL_OKUMOTO),
    takes_time_zero=True,
)
