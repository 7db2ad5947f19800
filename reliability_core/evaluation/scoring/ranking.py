"""Which model to trust: Nikora and Lyu's order of fit, likelihood, bias, drift and noise."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from reliability_core.errors import InputError
from reliability_core.evaluation.scoring.goodness import GoodnessOfFit
from reliability_core.evaluation.scoring.prequential import Accuracy
from reliability_core.evaluation.scoring.supermodels import SUPERMODELS
from reliability_core.fitting.fits import Fit
from reliability_core.models import CATALOGUE
from reliability_core.short_repr import short_repr

# Scores that agree to this many decimals differ only by the optimiser's rounding.
_DECIMALS = 4
# A likelihood ratio under e is too little to prefer one model; over e³ is strong evidence.
_CLOSE, _FAR = 1.0, 3.0
BEST = 3


@dataclass(frozen=True)
class Place:
    rank: int
    reason: str


@short_repr("places")
@dataclass(frozen=True)
class Ranking:
    """Every model that has a curve, best first. `note` is empty unless there is a caveat."""

    places: Mapping[str, Place]
    note: str


@dataclass(frozen=True)
class _Entry:
    fit: Fit
    goodness: GoodnessOfFit | None
    accuracy: Accuracy | None

    @property
    def passed(self) -> bool:
        return self.goodness is not None and self.goodness.passed

    @property
    def refuted(self) -> bool:
        return self.accuracy is not None and self.accuracy.log_pl == -math.inf

    @property
    def scores(self) -> tuple[float, ...]:
        """The scores to sort by. Lower is better, and an earlier score outweighs all later ones."""
        record = [math.inf] * 4
        if self.accuracy is not None:
            made = self.accuracy
            noise = math.inf if made.noise is None else made.noise
            record = [-made.log_pl, made.u_plot.distance, made.y_plot.distance, noise]
        aic = math.inf if self.fit.aic is None else self.fit.aic
        return self.refuted, not self.passed, *(round(s, _DECIMALS) for s in (*record, aic))


def rank(
    fits: Mapping[str, Fit],
    goodness: Mapping[str, GoodnessOfFit | None],
    accuracies: Mapping[str, Accuracy | None],
) -> Ranking:
    entries = {
        id_: _Entry(fit, goodness.get(id_), accuracies.get(id_))
        for id_, fit in fits.items()
        if fit.curve is not None
    }
    if len({entry.accuracy.first for entry in entries.values() if entry.accuracy}) > 1:
        raise InputError(
            "These models predicted different observations, so they cannot be compared. "
            "Start all of their predictions at the same one."
        )
    twins = _simpler_twins(entries)
    scores = {id_: entry.scores for id_, entry in entries.items()}
    # A model that has turned into a simpler one never ranks above it.
    scores |= {id_: max(scores[id_], scores[twin]) for id_, twin in twins.items()}
    order = sorted(entries, key=lambda id_: (scores[id_], id_ in twins))
    places = {
        id_: Place(number, _reason(entries[id_], entries[order[0]], twins.get(id_)))
        for number, id_ in enumerate(order, start=1)
    }
    return Ranking(places, _note(list(entries.values())))


def best(ranking: Ranking, fits: Mapping[str, Fit], count: int = BEST) -> tuple[str, ...]:
    """The best models that are really different curves. Supermodels are left out."""
    chosen: list[str] = []
    for id_ in ranking.places:
        repeats = any(_same_curve(fits[id_], fits[other]) for other in chosen)
        if len(chosen) < count and id_ not in SUPERMODELS and not repeats:
            chosen.append(id_)
    return tuple(chosen)


def contenders(
    fits: Mapping[str, Fit],
    passed: Callable[[str], bool],
    accuracy: Callable[[str], Accuracy | None],
) -> tuple[str, ...]:
    """The models that `best` takes before all others, found with few predictions.

    Predicting is the slow step. A model that fails the fit test, or has turned into another
    contender, ranks below these whatever it predicts.
    """
    found: list[str] = []
    for status in ("ok", "limit"):
        simpler = [fits[id_] for id_ in found]
        for id_, fit in fits.items():
            if fit.status != status or any(_same_curve(fit, other) for other in simpler):
                continue
            if passed(id_) and (made := accuracy(id_)) and made.log_pl > -math.inf:
                found.append(id_)
    return tuple(id_ for id_ in fits if id_ in found)


def _same_curve(one: Fit, other: Fit) -> bool:
    if one.loglik is None or other.loglik is None or one.curve is None or other.curve is None:
        return False
    return abs(one.loglik - other.loglik) < 10**-_DECIMALS and math.isclose(
        one.curve.total, other.curve.total, rel_tol=1e-3
    )


def _simpler_twins(entries: Mapping[str, _Entry]) -> dict[str, str]:
    """For each model at a limit, the simplest other model that has the same curve."""
    # A model whose predictions are refuted or missing must not lower the rank of those with its
    # curve.
    predicted = any(entry.accuracy for entry in entries.values())
    sound = [
        entry.fit
        for entry in entries.values()
        if entry.fit.status == "ok" and not entry.refuted and (entry.accuracy or not predicted)
    ]
    twins = {}
    for id_, entry in entries.items():
        if entry.fit.status == "limit":
            same = [fit for fit in sound if _same_curve(entry.fit, fit)]
            if same:
                twins[id_] = min(same, key=lambda fit: fit.aic or 0.0).model
    return twins


def _reason(entry: _Entry, leader: _Entry, twin: str | None) -> str:
    if entry.refuted:
        return "Ruled out something that then happened."
    if twin is not None:
        return f"The same curve here as {CATALOGUE[twin].name}, which is simpler."
    if entry.goodness is None:
        fits = "Too little data to test its fit"
    else:
        fits = "Passes the fit test" if entry.passed else "Fails the fit test"
    return f"{fits}; {_record(entry, leader)}."


def _record(entry: _Entry, leader: _Entry) -> str:
    if entry.accuracy is None:
        return "no predictions or AIC to judge by" if entry.fit.aic is None else "ranked by AIC"
    if leader.accuracy is None:
        return "ranked by its predictions"
    behind = leader.accuracy.log_pl - entry.accuracy.log_pl
    if entry is leader:
        record = "predicted best of those that pass" if entry.passed else "predicted best"
    elif behind < -_CLOSE:
        record = "predicted better than the first"
    elif behind < _CLOSE:
        record = "predicted about as well as the first"
    else:
        record = f"predicted {'a little' if behind < _FAR else 'clearly'} worse than the first"
    bias = entry.accuracy.bias
    return record if bias == "neither" else f"{record}; too {bias}"


def _note(entries: list[_Entry]) -> str:
    notes = []
    if any(entry.goodness for entry in entries) and not any(entry.passed for entry in entries):
        notes.append(
            "No model passes the fit test, so all are ranked: treat even the best with care."
        )
    if entries and not any(entry.accuracy for entry in entries):
        notes.append("There are no one-step predictions to compare, so AIC decides the order.")
    return " ".join(notes)
