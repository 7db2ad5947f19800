"""Releases side by side, in words."""

import math
from collections.abc import Sequence

from reliability_core.comparison.release_history import Measure, ReleaseHistory
from reliability_core.data import Clock
from reliability_core.phrasing import figure, listing_of, rough


def age_in_words(clock: Clock, age: float) -> str:
    weeks = clock.dated and clock.unit == "days" and age >= 28
    return clock.span(7 * round(age / 7) if weeks else float(rough(age, 3).replace(",", "")))


def at_same_age(histories: Sequence[ReleaseHistory], measure: Measure) -> list[float | None]:
    """Returns each release's count at the first one's age, or None where that is not known."""
    counts = (history.at(measure, [histories[0].age]) for history in histories)
    return [None if each is None or math.isnan(each[0]) else float(each[0]) for each in counts]


def comparison(histories: Sequence[ReleaseHistory], measure: Measure, what: str) -> str:
    """Returns a sentence like "2.3 has 40 open, against 25 for 2.2 and 61 for 2.1 at the same
    age"."""
    own, *others = at_same_age(histories, measure)
    said = f"{histories[0].name} has {figure(own or 0)} {what}"
    known = [
        f"{figure(count)} for {history.name}"
        for history, count in zip(histories[1:], others, strict=True)
        if count is not None
    ]
    young = [
        history.name for history in histories[1:] if history.age < histories[0].age * (1 - 1e-9)
    ]
    left_out = ""
    if young:
        left_out = (
            f" {listing_of(young, 'and')} {'have' if young[1:] else 'has'} not reached that age."
        )
    if not known:
        return f"{said}.{left_out or ' There is nothing of the same age to set against that.'}"
    return f"{said}, against {listing_of(known, 'and')} at the same age.{left_out}"
