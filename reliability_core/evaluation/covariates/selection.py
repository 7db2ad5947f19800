"""Which measures of activity go with finding faults: subsets of covariates, fitted and ranked."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.data.activity import Activity
from reliability_core.errors import InputError
from reliability_core.evaluation.covariates.column_checks import Doubts, doubts_about
from reliability_core.fitting.covariate_fits import CovariateFit, fit_covariates
from reliability_core.models.hazards import HAZARDS, HazardName
from reliability_core.phrasing import plural
from reliability_core.resumable import Resumable, Steps
from reliability_core.short_repr import short_repr

Subset = tuple[str, ...]

FEWEST_PERIODS = 6
FEWEST_FAILURES = 5
# AICs that differ by less are a tie.
TIE = 2.0
# Up to so many measures every subset is tried. Beyond, the best is grown one measure at a time.
_ALL_SUBSETS_UP_TO = 5
_MOST_CHOSEN = 6
_PERIODS_PER_COVARIATE = 4
_HELD_OUT = 0.2
# Intervals times subsets, between two reports of progress.
_TERMS_A_STEP = 12_000


class Candidate(NamedTuple):
    """A fit, and `hold_out`: its mean error per period on the last fifth, when fitted to the
    rest."""

    fit: CovariateFit
    hold_out: float | None


class Effect(NamedTuple):
    """A period with `high` of a measure finds `ratio` times as many faults as one with `low`.

    `luck` is the chance that a measure without any effect would look as good, allowing for the
    counts' scatter and for the number of measures that were tried.
    """

    name: str
    low: float
    high: float
    ratio: float
    luck: float


@short_repr("fit")
@dataclass(frozen=True, eq=False)
class Covariates:
    """The chosen covariate fit, its effects, and the other fits that were tried.

    `ranking` has the best hazard of each subset, by AIC. `exhaustive` says that all were tried.
    """

    chosen: Candidate
    effects: tuple[Effect, ...]
    ranking: tuple[Candidate, ...]
    exhaustive: bool
    doubts: Doubts

    @property
    def fit(self) -> CovariateFit:
        return self.chosen.fit


def has_covariates(data: FailureData) -> bool:
    """Whether the data has enough activity, periods and failures to look for covariates by
    default."""
    activity = data.activity
    if not activity or activity.ends.size < FEWEST_PERIODS or data.failures < FEWEST_FAILURES:
        return False
    return bool(activity.suggested)


def covariates(data: FailureData, columns: Subset | None, hazard: HazardName | None) -> Covariates:
    """Fits the covariate model. Any argument that is None is chosen by AIC, and ties go to fewer
    columns."""
    return selection(data, columns, hazard).result


def selection(
    data: FailureData, columns: Subset | None, hazard: HazardName | None
) -> Resumable[Covariates]:
    return Resumable(partial(_select, data, columns, hazard))


def _select(
    data: FailureData, columns: Subset | None, hazard: HazardName | None
) -> Steps[Covariates]:
    activity = data.activity or _without_measures(data)
    named = None if columns is None else _checked(activity, columns)
    _require_enough(activity, len(named or ()))
    doubts = doubts_about(activity, named or ())
    pool = tuple(name for name in activity.suggested if name not in doubts.unfit)
    search = _Search(activity, (hazard,) if hazard else tuple(HAZARDS))
    most = min(activity.ends.size // _PERIODS_PER_COVARIATE, _MOST_CHOSEN)
    exhaustive = len(pool) <= _ALL_SUBSETS_UP_TO
    if exhaustive:
        search.best([each for size in range(most + 1) for each in combinations(pool, size)])
    else:
        yield from search.grow(pool, most)
    fit = search.simplest() if named is None else search.best([named])
    ranking = sorted(search.held_out(), key=lambda each: each.fit.aic)
    chosen = next(each for each in ranking if each.fit is fit)
    effects = _effects(activity, fit, tried=len(pool) if named is None else 1)
    return Covariates(chosen, effects, tuple(ranking), exhaustive, doubts)


class _Search:
    """The best fit so far of each subset."""

    def __init__(self, activity: Activity, hazards: tuple[HazardName, ...]) -> None:
        self._activity, self._hazards = activity, hazards
        self.fits: dict[Subset, CovariateFit] = {}
        self._by_hazard: dict[tuple[Subset, HazardName], CovariateFit] = {}

    def best(self, subsets: list[Subset], smaller: Subset | None = None) -> CovariateFit:
        """Fits the subsets and returns the best. Each extends `smaller`, if given, which is already
        fitted."""
        if new := [subset for subset in subsets if subset not in self.fits]:
            by_hazard = []
            for hazard in self._hazards:
                near = None if smaller is None else [self._by_hazard[smaller, hazard]] * len(new)
                by_hazard.append(_fitted(self._activity, hazard, new, near))
            for subset, *fits in zip(new, *by_hazard, strict=True):
                self._by_hazard |= {(subset, fit.hazard): fit for fit in fits}
                # A tie goes to the first and simplest hazard.
                self.fits[subset] = min(fits, key=lambda fit: round(fit.aic, 4))
        return min((self.fits[subset] for subset in subsets), key=lambda fit: fit.aic)

    def simplest(self) -> CovariateFit:
        lowest = min(fit.aic for fit in self.fits.values())
        tied = (fit for fit in self.fits.values() if fit.aic < lowest + TIE)
        return min(tied, key=lambda fit: (len(fit.columns), fit.aic))

    def grow(self, pool: Subset, most: int) -> Steps[None]:
        best = self.best([()])
        while len(best.columns) < most:
            others = (name for name in pool if name not in best.columns)
            grown = [tuple(n for n in pool if n in (*best.columns, new)) for new in others]
            at_once = max(_TERMS_A_STEP // self._activity.ends.size, 1)
            for done in range(0, len(grown), at_once):
                yield (len(best.columns) + done / len(grown)) / (most + 1)
                self.best(grown[done : done + at_once], best.columns)
            if (better := self.best(grown)).aic >= best.aic:
                break
            best = better

    def held_out(self) -> list[Candidate]:
        ends, counts = self._activity.ends, self._activity.counts
        known = ends.size - max(round(_HELD_OUT * ends.size), 1)
        early, candidates = self._activity.as_of(ends[known - 1]), []
        for hazard in dict.fromkeys(fit.hazard for fit in self.fits.values()):
            fits = [fit for fit in self.fits.values() if fit.hazard == hazard]
            if not early.counts.any():
                candidates += [Candidate(fit, None) for fit in fits]
                continue
            thens = _fitted(early, hazard, [fit.columns for fit in fits], fits)
            for fit, then in zip(fits, thens, strict=True):
                miss = float(np.abs(then.expected(fit.amounts[known:]) - counts[known:]).mean())
                candidates.append(Candidate(fit, miss if known > len(fit.columns) + 2 else None))
        return candidates


def _fitted(
    activity: Activity,
    hazard: HazardName,
    subsets: list[Subset],
    near: list[CovariateFit] | None = None,
) -> list[CovariateFit]:
    measures = dict(zip(activity.names, activity.amounts.T, strict=True))
    return fit_covariates(hazard, activity.counts, measures, subsets, near)


def _effects(activity: Activity, fit: CovariateFit, tried: int) -> tuple[Effect, ...]:
    """Returns each covariate's effect, with an F test against the fit without it."""
    if not fit.columns:
        return ()
    fewer = [tuple(name for name in fit.columns if name != gone) for gone in fit.columns]
    spare, effects = max(fit.counts.size - len(fit.columns) - 2, 1), []
    for place, without in enumerate(_fitted(activity, fit.hazard, fewer)):
        gain = max(2 * (fit.loglik - without.loglik), 0) / fit.dispersion
        luck = 1 - (1 - float(fdtrc(1, spare, gain))) ** tried
        low, high = _quiet_and_busy(fit.amounts[:, place])
        effects.append(Effect(fit.columns[place], low, high, fit.ratio(place, low, high), luck))
    return tuple(sorted(effects, key=lambda effect: effect.luck))


def _quiet_and_busy(amounts: Floats) -> list[float]:
    quartiles = floats(np.quantile(amounts, [0.25, 0.75], method="nearest"))
    return list((quartiles if np.ptp(quartiles) else floats([min(amounts), max(amounts)])).tolist())


def _without_measures(data: FailureData) -> Activity:
    if data.kind != "counts":
        raise InputError("The covariate model needs counts in intervals, not failure times.")
    return Activity(data.times, data.counts, np.zeros((data.size, 0)), (), ())


def _checked(activity: Activity, columns: Subset) -> Subset:
    """Returns the columns in the file's spelling and order. Raises InputError for an unusable
    one."""
    spelled = {name.casefold(): name for name in activity.names} | {n: n for n in activity.names}
    names = set()
    for given in columns:
        if not (name := spelled.get(given) or spelled.get(" ".join(given.split()).casefold())):
            known = ", ".join(f"“{name}”" for name in activity.names[:12])
            remedy = f"Choose from {known}" if known else "Add columns of activity to the counts"
            raise InputError(f"“{given[:60]}” is no column that can be a covariate. {remedy}.")
        if (blank := np.isnan(activity.of((name,))[:, 0])).any():
            raise InputError(
                f"“{name}” has no number in period {blank.argmax() + 1} of the window, so it "
                "cannot be a covariate. Fill it in, with 0 if there was none."
            )
        names.add(name)
    return tuple(name for name in activity.names if name in names)


def _require_enough(activity: Activity, width: int) -> None:
    periods, remedy = activity.ends.size, "Choose a longer window"
    if not activity.counts.any():
        raise InputError(f"The covariate model needs a failure to go by. {remedy}.")
    if periods < width + 3:
        raise InputError(
            f"A model with {plural(width, 'covariate')} needs {width + 3} periods, and there are "
            f"{periods}. {remedy}{', or fewer covariates' if width else ''}."
        )
