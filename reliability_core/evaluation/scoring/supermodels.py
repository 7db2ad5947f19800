"""Supermodels: weighted mixtures of other models' predictions (Madsen, after Lyu and Nikora)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData, Kind
from reliability_core.errors import InputError
from reliability_core.evaluation.mixture import Mixture, mix_predictions
from reliability_core.fitting.fits import Fit, Predictions
from reliability_core.models import CATALOGUE

_MEMORY = 5
_COMPONENTS = {
    "times": ("jelinski-moranda", "musa-okumoto", "lv-quadratic"),
    "counts": ("goel-okumoto", "delayed-s", "generalized-poisson"),
}
_UNEQUAL = {
    "times": {"musa-okumoto": 0.4, "lv-quadratic": 0.6},
    "counts": {"goel-okumoto": 0.5, "delayed-s": 0.2, "generalized-poisson": 0.3},
}


@dataclass(frozen=True)
class Supermodel:
    """A mixture of models that the user chooses. Their weights count only if it `takes_weights`.

    `reweigh` turns the components' recent log likelihoods (a row each) into weights.
    """

    id: str
    name: str
    formula: str
    assumptions: str
    when_to_use: str
    takes_weights: bool = False
    reweigh: Callable[[Floats], Floats] | None = None

    def default_weights(self, kind: Kind) -> dict[str, float]:
        if self.takes_weights:
            return dict(_UNEQUAL[kind])
        return dict.fromkeys(_COMPONENTS[kind], 1 / len(_COMPONENTS[kind]))


def _by_rank(recent: Floats) -> Floats:
    """Weights by rank in triangular numbers: 6, 3 and 1 for three. Tied components share theirs."""
    places = np.arange(len(recent) + 1)
    prizes_up_to = np.cumsum(places * (places + 1) / 2)
    beaten = (recent[:, None] > recent).sum(axis=1)
    matched = (recent[:, None] >= recent).sum(axis=1)
    return floats((prizes_up_to[matched] - prizes_up_to[beaten]) / (matched - beaten))


def _by_likelihood(recent: Floats) -> Floats:
    # The floor keeps the weights equal when every component has ruled out what happened.
    floored = np.maximum(recent, -1e300)
    return floats(np.exp(floored - floored.max(axis=0)))


SUPERMODELS = {
    supermodel.id: supermodel
    for supermodel in (
        Supermodel(
            "super-equal",
            "Supermodel, equal weights",
            "F(x) = (F₁(x) + … + Fₖ(x)) / k",
            "The components err in different directions, and none deserves more trust.",
            "When you have no reason to prefer one model. Mix optimistic and pessimistic ones.",
        ),
        Supermodel(
            "super-unequal",
            "Supermodel, your weights",
            "F(x) = w₁F₁(x) + … + wₖFₖ(x), with fixed weights",
            "You know beforehand how far each component can be trusted.",
            "When earlier projects have shown which models suit your testing.",
            takes_weights=True,
        ),
        Supermodel(
            "super-ranked",
            "Supermodel, weighted by rank",
            "F(x) = 0.6 F₁(x) + 0.3 F₂(x) + 0.1 F₃(x), best over the last five steps first",
            "The component that predicted best lately will go on doing so for a while.",
            "When the best model changes during testing, but none should be dropped outright.",
            reweigh=_by_rank,
        ),
        Supermodel(
            "super-dynamic",
            "Supermodel, weighted by accuracy",
            "F(x) = Σ wᵢFᵢ(x), with wᵢ ∝ prequential likelihood over the last five steps",
            "Each component deserves trust in proportion to how well it predicted lately.",
            "When testing changes character and the forecast should follow. It can be jumpy.",
            reweigh=_by_likelihood,
        ),
    )
}


def combine(
    supermodel: Supermodel,
    weights: Mapping[str, float],
    fits: Mapping[str, Fit],
    predictions: Mapping[str, Predictions | None],
    data: FailureData,
) -> tuple[Fit, Predictions | None]:
    """Mix the models that have a positive weight. The fit carries the weights for the next step."""
    chosen = _chosen(weights)
    curves = [fits[id_].curve if id_ in fits else None for id_ in chosen]
    unfitted = [CATALOGUE[id_].name for id_, c in zip(chosen, curves, strict=True) if c is None]
    if unfitted:
        message = f"It needs {' and '.join(unfitted)}, which cannot be fitted to this data."
        return Fit(supermodel.id, "not-applicable", message), None

    given = floats(list(chosen.values())) if supermodel.takes_weights else np.ones(len(chosen))
    steps = _comparable([predictions.get(id_) for id_ in chosen])
    history = floats([part.log_density for part in steps]).reshape(len(chosen), -1 if steps else 0)
    shares = _shares(supermodel, given / given.max(), history)
    latest = shares[:, -1].tolist()
    parts = tuple((w, curve) for w, curve in zip(latest, curves, strict=True) if curve and w > 0)
    untested = supermodel.reweigh is not None and not steps
    fit = Fit(
        supermodel.id,
        "ok",
        "The weights are equal: there are no one-step predictions to judge by." if untested else "",
        dict(zip(chosen, latest, strict=True)),
        curve=Mixture(parts),
    )
    return fit, mix_predictions(steps, shares[:, :-1], data.kind) if steps else None


def _chosen(weights: Mapping[str, float]) -> dict[str, float]:
    for id_, weight in weights.items():
        if id_ not in CATALOGUE:
            raise InputError(
                f"A supermodel cannot be made of “{id_}”. Choose from: {', '.join(CATALOGUE)}."
            )
        if not 0 <= weight < math.inf:
            raise InputError(f"The weight of {CATALOGUE[id_].name} must be a number from 0 up.")
    chosen = {id_: weight for id_, weight in weights.items() if weight > 0}
    if not chosen:
        raise InputError("A supermodel needs components. Give at least one a weight above 0.")
    return chosen


def _comparable(predictions: list[Predictions | None]) -> list[Predictions]:
    """All of the predictions if they cover the same observations, or else none."""
    made = [part for part in predictions if part is not None]
    return made if len(made) == len(predictions) and len({p.first for p in made}) == 1 else []


def _shares(supermodel: Supermodel, given: Floats, log_densities: Floats) -> Floats:
    """A column of weights for each step and for the one to come, from earlier steps only."""
    columns = log_densities.shape[1] + 1
    if supermodel.reweigh is None:
        shares = np.repeat(given[:, None], columns, axis=1)
    else:
        padded = np.hstack([np.zeros((given.size, _MEMORY)), log_densities])
        recent = sum(padded[:, lag : lag + columns] for lag in range(_MEMORY))
        shares = supermodel.reweigh(floats(recent))
    return floats(shares / shares.sum(axis=0))
