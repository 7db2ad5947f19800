"""Does the forecast of open defects mean what it says? `python -m tests.backtests.open_defects`

It uses the releases of the tracker back-test. With `--left-out` it also tries other constants,
and scores each project with those that suit the other seven best.
"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np
from scipy.stats import sem

from reliability_core.forecast.closing import ClosingDesign, closing
from reliability_core.forecast.forecasting import forecast
from reliability_core.forecast.paths import simulator
from tests.support import trackers
from tests.support.printing import heading, row
from tests.support.trackers import HORIZONS

# The stated chances are for at most these shares of today's backlog being open.
SHARES = (0.5, 0.75, 1.0)
SEVERE = ("Blocker", "Critical")
FEWEST_CASES = 50
_CHANCES = (0.05, 0.5, 0.95)
_BASELINES = ("No change", "The last 4 weeks' change, continued", "The last 12 weeks, resampled")


class Tried(NamedTuple):
    """A row for each case. Then come the horizons, and for chances all or severe, and the share."""

    ranges: np.ndarray
    actual: np.ndarray
    chances: np.ndarray
    came_true: np.ndarray


class Score(NamedTuple):
    """Each has an entry for each horizon."""

    held: np.ndarray
    interval_score: np.ndarray
    error: np.ndarray


def releases() -> list[trackers.Cut]:
    return [cut for cut in trackers.cuts() if cut.version]


def open_at(defects, times) -> np.ndarray:
    return defects.found_by(times) - defects.closed_by(times)


def tried(
    cuts: Sequence[trackers.Cut], designs: Sequence[ClosingDesign] = (ClosingDesign(),)
) -> list[Tried]:
    rows = [list(_tried(cut, designs)) for cut in cuts]
    return [Tried(*map(np.array, zip(*each, strict=True))) for each in zip(*rows, strict=True)]


def _tried(cut: trackers.Cut, designs: Sequence[ClosingDesign]) -> Iterator[tuple[np.ndarray, ...]]:
    known, whole = cut.known, cut.whole.defects
    severe, arrivals = whole.meaning("severity").having(SEVERE), forecast(known)
    times = cut.today + np.array([0, *HORIZONS])
    real = np.array([open_at(whole, times), open_at(whole.only(severe), times)])
    limits = np.floor(real[:, :1, None] * SHARES)
    severe = severe[: known.defects.size]
    for design in designs:
        simulate = simulator(known, arrivals, closing(known, known.defects, design), severe * 1)
        paths, none = simulate(max(HORIZONS), 1, None), np.zeros_like(severe)
        counts = np.array(
            [paths.open(each, none, none, np.array(HORIZONS)).T for each in (~none, severe)], float
        )
        chances = (counts[..., None] <= limits[:, None]).mean(axis=1)
        chances[1] = chances[1] if severe.any() else np.nan  # Such a criterion is refused.
        ranges = np.quantile(counts[0], _CHANCES, 0, method="inverted_cdf")
        yield (
            ranges.T,
            real[0, 1:],
            chances.swapaxes(0, 1),
            (real[:, 1:, None] <= limits).swapaxes(0, 1),
        )


def baselines(cuts: Sequence[trackers.Cut]) -> dict[str, np.ndarray]:
    ranges = np.maximum([_baselines(cut) for cut in cuts], 0).transpose(1, 0, 3, 2)
    return dict(zip(_BASELINES, ranges, strict=True))


def _baselines(cut: trackers.Cut) -> list[np.ndarray]:
    random, weeks = np.random.default_rng(0), np.array(HORIZONS) // 7
    ends = cut.today - 7 * np.arange(12, -1, -1)
    past, level = open_at(cut.whole.defects, ends), np.zeros((len(_CHANCES), weeks.size))
    changes = np.diff(past)[ends[1:] > 0]  # A week before the first report is no evidence.
    drawn = random.choice(changes, (1000, weeks.max())).cumsum(axis=1)[:, weeks - 1]
    moves = level, level + (past[-1] - past[-5]) * weeks / 4, np.quantile(drawn, _CHANCES, axis=0)
    return [past[-1] + move for move in moves]


def by_case(ranges: np.ndarray, actual: np.ndarray) -> Score:
    (low, median, high), real = np.log1p(np.moveaxis(ranges, -1, 0)), np.log1p(actual)
    outside = np.maximum(low - real, 0) + np.maximum(real - high, 0)
    return Score(outside == 0, high - low + 20 * outside, np.abs(median - real))


def score(ranges: np.ndarray, actual: np.ndarray) -> Score:
    return Score(*np.mean(by_case(ranges, actual), axis=1))


def fifths(
    chances: np.ndarray, came_true: np.ndarray, fewest: int = FEWEST_CASES
) -> list[tuple[float, float, int]]:
    """The mean chance stated, the share that came true and the cases, in each fifth with enough."""
    fifth = np.minimum(np.floor(5 * chances), 4)
    inside = [fifth == each for each in range(5)]
    return [
        (chances[each].mean(), came_true[each].mean(), int(each.sum()))
        for each in inside
        if each.sum() >= fewest
    ]


def missed(result: Tried, cuts: Sequence[trackers.Cut], errors: float = 0) -> list[str]:
    """The targets that are not met. A sample of the cases is allowed so many standard errors."""
    ours = by_case(result.ranges, result.actual)
    no_change, _, resampled = (by_case(each, result.actual) for each in baselines(cuts).values())
    excesses = {
        "held at least 86%": 0.86 - ours.held,
        "held at most 96%": ours.held - 0.96,
        "interval score": ours.interval_score - [0.7, 0.45] * resampled.interval_score,
        "error": ours.error - no_change.error,
    }
    misses = [name for name, by in excesses.items() if any(by.mean(axis=0) > errors * sem(by))]
    for horizon, kind in np.ndindex(2, 2):
        found = fifths(result.chances[:, horizon, kind], result.came_true[:, horizon, kind])
        if not errors and len(found) < 5:
            misses.append("enough cases in every fifth of the scale")
        for said, true, cases in found:
            if abs(said - true) > 0.1 + errors * np.sqrt(said * (1 - said) / cases):
                misses.append(f"a chance of {said:.0%}")
    return misses


def left_out(results: Sequence[Tried], projects: np.ndarray) -> Tried:
    """For each project, the results of the design with the best interval score on the others."""
    scores = np.array([by_case(*each[:2]).interval_score.sum(axis=1) for each in results])
    best = {name: scores[:, projects != name].mean(axis=1).argmin() for name in set(projects)}
    chosen = [best[name] for name in projects], np.arange(projects.size)
    return Tried(*(np.array(part)[chosen] for part in zip(*results, strict=True)))


def other_designs() -> list[ClosingDesign]:
    usual = ClosingDesign()
    return [
        replace(usual, **{field.name: getattr(usual, field.name) * factor})
        for field in fields(usual)
        for factor in (0.5, 2)
    ]


def main(tune: bool = False) -> None:
    cuts = releases()
    results = tried(cuts, [ClosingDesign(), *(other_designs() if tune else [])])
    ours = {"Faultcast": results[0]}
    if tune:
        ours["Each project left out"] = left_out(results, np.array([cut.project for cut in cuts]))
    heading(f"{len(cuts)} cases: held, score, error", *(f"{days} days" for days in HORIZONS))
    for name, ranges in (
        baselines(cuts) | {name: each.ranges for name, each in ours.items()}
    ).items():
        cells = zip(*score(ranges, results[0].actual), strict=True)
        row(name, *(f"{held:.0%}, {interval:.2f}, {error:.3f}" for held, interval, error in cells))
    for name, result in ours.items():
        print()
        heading(name, "days", "stated, came true (cases)")
        for kind, among in enumerate(["All defects", " and ".join(SEVERE)]):
            for place, days in enumerate(HORIZONS):
                found = fifths(result.chances[:, place, kind], result.came_true[:, place, kind])
                row(
                    among,
                    days,
                    "; ".join(f"{said:.0%}, {true:.0%} ({n})" for said, true, n in found),
                )
    if misses := [each for result in ours.values() for each in missed(result, cuts)]:
        sys.exit(f"Targets missed: {', '.join(misses)}.")


if __name__ == "__main__":
    main("--left-out" in sys.argv)
