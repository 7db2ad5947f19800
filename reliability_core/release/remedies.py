"""Works out what it would take to be sure of the planned date.

Each remedy is judged just as it would be if the user entered it, so it gives the stated odds.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from reliability_core.forecast.backlog import Backlog
from reliability_core.release.readiness import Readiness, Standing

Amount = TypeVar("Amount", int, float)

SPEEDS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0, 5.0)
# Rates of fixing are tried as round numbers, with two digits.
_RATES = tuple(
    sorted({float(digits * 10**power) for digits in range(1, 100) for power in range(8)})
)


@dataclass(frozen=True)
class Remedies:
    """Remedies that would each be enough alone, with the other what-ifs as they are set. A remedy
    that would not be enough is None.

    Where the user has entered a fix rate, `fix_rate` is the one to enter instead, and `fix_speed`
    has the same effect. `closed_now` and `closed_needed` are closings a week until the date, as
    things stand and with that faster fixing.
    """

    fix_speed: float | None = None
    closed_now: float | None = None
    closed_needed: float | None = None
    deferred: int | None = None
    fix_rate: float | None = None


def work_backwards(readiness: Readiness, backlog: Backlog | None) -> Remedies | None:
    """Returns the remedies, or None when none is needed or none can be worked out."""
    odds = readiness.odds
    if odds is None or readiness.sure or readiness.due or not odds.question.criteria:
        return None
    if backlog is None or not odds.limits_on_open or beyond_fixing(readiness):
        return Remedies()

    def enough(**changes: Any) -> bool:
        return odds.assuming(odds.what_if._replace(**changes)).chance >= readiness.confidence

    speed, put_off, rate, _ = odds.what_if
    more = range(put_off + 1, put_off + int(odds.shortfall.among.any(axis=1).sum()) + 1)
    deferred = least(more, lambda each: enough(deferred=each))
    if rate is not None and speed:
        rates = [each for each in _RATES if rate < each <= math.ceil(max(rate, 1) * SPEEDS[-1])]
        needed = least(rates, lambda each: enough(fix_rate=each))
        faster = speed * needed / rate if needed and rate else None
        return Remedies(faster, speed * rate, needed and speed * needed, deferred, needed)
    faster = least([each for each in SPEEDS if each > speed], lambda each: enough(fix_speed=each))
    closed = faster and backlog.at_speed(faster).closed_a_week(odds.horizon)
    return Remedies(faster, backlog.closed_a_week(odds.horizon), closed, deferred)


def later_day(readiness: Readiness) -> float | None:
    """The first later day that would be sure enough, if it were planned and can be trusted."""
    if readiness.curve is None or readiness.odds is None or readiness.if_tested is not None:
        return None
    sure = (readiness.times > readiness.time) & (readiness.curve >= readiness.confidence)
    sure &= readiness.times - readiness.today <= readiness.odds.forecast.tested_horizon
    return float(readiness.times[sure.argmax()]) if sure.any() else None


def beyond_fixing(readiness: Readiness) -> Standing | None:
    """The least likely of the criteria that are too unlikely, however fast defects are closed."""
    unlikely = (
        each
        for each in readiness.criteria
        if not each.on_open and each.chance is not None and each.chance < readiness.confidence
    )
    return min(unlikely, key=lambda each: each.chance or 0, default=None)


def least(amounts: Sequence[Amount], enough: Callable[[Amount], bool]) -> Amount | None:
    """The first of these rising amounts that is enough."""
    if not (amounts and enough(amounts[-1])):
        return None
    return amounts[bisect_left(amounts, True, hi=len(amounts) - 1, key=enough)]
