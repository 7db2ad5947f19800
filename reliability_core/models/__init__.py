"""The catalogue of reliability growth models."""

from reliability_core.models import (
    classic,
    equilibrium,
    lifetimes,
    littlewood,
    stepwise,
    truncated,
    unbounded,
)
from reliability_core.models.curve import Curve
from reliability_core.models.model import Model

__all__ = ["CATALOGUE", "Curve", "Model"]

CATALOGUE: dict[str, Model] = {
    model.id: model
    for model in (
        classic.GOEL_OKUMOTO,
        classic.DELAYED_S,
        classic.INFLECTION_S,
        classic.RAYLEIGH,
        lifetimes.WEIBULL,
        lifetimes.GAMMA,
        lifetimes.PARETO,
        lifetimes.LOGNORMAL,
        lifetimes.LOG_LOGISTIC,
        lifetimes.FRECHET,
        truncated.TRUNCATED_NORMAL,
        truncated.GOMPERTZ,
        truncated.TRUNCATED_EV_MIN,
        equilibrium.ED_ERLANG,
        equilibrium.ED_RAYLEIGH,
        equilibrium.ED_WEIBULL,
        lifetimes.BURR_III,
        classic.YAMADA_EFFORT,
        unbounded.MUSA_OKUMOTO,
        unbounded.POWER_LAW,
        unbounded.CONSTANT_RATE,
        stepwise.JELINSKI_MORANDA,
        stepwise.GEOMETRIC,
        littlewood.LV_LINEAR,
        littlewood.LV_QUADRATIC,
        stepwise.GENERALIZED_POISSON,
    )
}
