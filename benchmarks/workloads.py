"""The simulated data and the work that several benchmarks share."""

import numpy as np

from reliability_core import FailureData, Settings, analyze, cache
from tests.support.simulated import tracker_export


def simulated(kind: str, size: int) -> FailureData:
    """Goel-Okumoto data of which 86% has been seen: `size` failures, or intervals of about 3."""
    random = np.random.default_rng(0)
    shares = random.uniform(0, 0.86, size if kind == "times" else 3 * size)
    data = FailureData.from_times(np.sort(-np.log1p(-shares)) * 1000)
    return data if kind == "times" else data.binned(data.end / size)


def exact_times(size: int) -> bytes:
    times = simulated("times", size).times
    return "\n".join(["Failure time (hours)", *(f"{time:.6f}" for time in times)]).encode()


def tracker(size: int) -> bytes:
    """With closing dates, four priorities and 200 components."""
    random, found = np.random.default_rng(0), simulated("times", size).times / 4
    closed = found + random.lognormal(2, 1.5, size)
    return tracker_export(
        found,
        np.where(closed < found[-1], closed, np.inf),
        Priority=random.choice(["Blocker", "Critical", "Major", "Minor"], size),
        Component=[f"Part {number}" for number in random.integers(200, size=size)],
    )


def backlog(size: int) -> bytes:
    """A tracker in which a tenth of the defects are open, whatever their age."""
    random, found = np.random.default_rng(0), simulated("times", size).times / 4
    closed = np.minimum(found + random.lognormal(2, 1.5, size), found[-1])
    closed[random.permutation(size)[: size // 10]] = np.inf
    priorities = random.choice(["Blocker", "Critical", "Major", "Minor"], size)
    return tracker_export(found, closed, Priority=priorities)


def whole_analysis(data: FailureData) -> list[object]:
    """Every model, every one-step prediction, the ranking, the forecast and every release."""
    cache.forget()
    analysis = analyze(data, Settings(models="applicable"))
    return [analysis.ranking(), analysis.headline, *map(analysis.model_release, analysis.models)]
