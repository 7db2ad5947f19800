"""A breakdown in words: where the trouble is, and how the table was counted."""

import re
from collections.abc import Callable, Sequence

from reliability_core.comparison.breakdown import Breakdown, Group
from reliability_core.data.categories import EMPTY
from reliability_core.phrasing import capital, figure, listing_of, plural
from reliability_core.release.criteria import Criterion
from reliability_core.verdict import trend_words

TRENDS = trend_words.TRENDS | {"too-few": "Too few"}
Count = Callable[[Group], int | None]


def hot_spot_sentence(breakdown: Breakdown) -> str:
    """Returns a sentence like "Payments has 9 of the 14 open High defects, and is the only one
    speeding up"."""
    count, what = _measure(breakdown)
    named = [group for group in breakdown.groups if group.name != EMPTY]
    most = max((count(group) or 0 for group in named), default=0)
    total = count(breakdown.total) or 0
    if not most:
        return f"No defect in this window has a value under {breakdown.column}."
    leaders = [group for group in named if count(group) == most]
    part = f"{figure(most)} of the {figure(total)}" if most < total else f"all {figure(total)}"
    said = f"{having(breakdown, [group.name for group in leaders])} "
    said += f"{part} {what}" if total > 1 else f"the only {what}"
    said += ", some of them shared" * (most * len(leaders) > total > 1)
    if any(group.name == EMPTY and (count(group) or 0) > most for group in breakdown.groups):
        said += f" (more have no {breakdown.column})"
    rising = [group for group in named if group.against > 0]
    if all(group.trend == "too-few" for group in named):
        return f"{said}."
    if not rising:
        return f"{said}. No single one is clearly picking up against the rest."
    if rising == leaders:
        return f"{said}, and {_going(breakdown, rising)}."
    risers = _names(breakdown, [group.name for group in rising])
    return f"{said}. {risers} {_going(breakdown, rising)}."


def counting_notes(breakdown: Breakdown) -> list[str]:
    column, notes = f"“{breakdown.column}”", []
    if overlap := breakdown.grouping.overlap():
        notes.append(
            f"A defect that lists several values under {column} counts in each of them, and once "
            f"in the total. That applies to {plural(overlap, 'defect')}."
        )
    if any(group.name == EMPTY for group in breakdown.groups):
        notes.append(f"{EMPTY} holds the defects with nothing under {column}.")
    return notes


def part_title(breakdown: Breakdown, criterion: Criterion) -> str:
    """Returns a short column heading for a criterion, such as "Open High" or "New High, last
    week"."""
    said = re.sub(r" defects?\b", "", _against(breakdown, criterion), count=1)
    return capital(said.replace(" in the last ", ", last ") + _less_waived(breakdown, criterion))


def having(breakdown: Breakdown, names: Sequence[str]) -> str:
    """Returns the start of a sentence, such as "Payments has", or "Payments and Search each
    have"."""
    return f"{_names(breakdown, names)} {'each have' if names[1:] else 'has'}"


def _label(breakdown: Breakdown, name: str) -> str:
    """Returns a group's name, after its column's if it is a bare number or letter."""
    if name == EMPTY:
        return name
    return name if name[0].isalpha() and len(name) > 1 else f"{capital(breakdown.column)} {name}"


def _measure(breakdown: Breakdown) -> tuple[Count, str]:
    """Picks the most urgent count to report, but none that merely repeats the breakdown's
    column."""
    total, whole = breakdown.total, breakdown.whole
    for at, criterion in enumerate(whole.unmet):
        if not criterion.values or whole.defects.category(criterion.column or "") is not (
            breakdown.category
        ):
            what = _against(breakdown, criterion) + _less_waived(breakdown, criterion)
            return lambda group: group.parts[at], what  # noqa: B023
    severity = whole.defects.meaning("severity")
    if total.severe_open and severity and severity is not breakdown.category:
        severe = Criterion(column=severity.name, values=whole.defects.severe_values)
        return lambda group: group.severe_open, _against(breakdown, severe)
    if total.open:
        return lambda group: group.open, _against(breakdown, Criterion())
    return lambda group: group.failures, f"defect{'s' * (total.failures != 1)} found"


def _against(breakdown: Breakdown, criterion: Criterion) -> str:
    """Names what a criterion counts, such as "open High defects"."""
    return criterion.now_in_words(breakdown.whole.data).split(" ", 1)[1]


def _less_waived(breakdown: Breakdown, criterion: Criterion) -> str:
    whole = breakdown.whole
    return " not waived" * bool((criterion.against(whole.data) & whole.waived).any())


def _names(breakdown: Breakdown, names: Sequence[str]) -> str:
    return listing_of([_label(breakdown, name) for name in names], "and")


def _going(breakdown: Breakdown, rising: Sequence[Group]) -> str:
    one = len(rising) == 1
    if any(group.trend != "speeding-up" for group in rising):
        return f"{'is' if one else 'are'} taking a growing share of the new defects"
    if sum(group.trend == "speeding-up" for group in breakdown.groups) > len(rising):
        return f"{'is' if one else 'are'} speeding up faster than the rest"
    still = "still " * (breakdown.whole.trend == "slowing")
    return f"{'is the only one' if one else 'are the only ones'} {still}speeding up"
