"""What the heading of a column says that it holds."""

import re
from functools import lru_cache

from reliability_core.readers.parsing import vocabulary
from reliability_core.readers.parsing.units import BRACKETED, unit_in
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold

# "Severity 1" heads the count of such failures.
_ONE_LEVEL = re.compile(r"[^\W\d]+ ?\d( [^\W\d]+)?")


def role_of(heading: str) -> Role:
    return _role_of(heading[:200])


@lru_cache(maxsize=4096)
def _role_of(heading: str) -> Role:
    whole, bare = fold(heading), fold(BRACKETED.sub(" ", heading))
    for role, words in vocabulary.WHOLE_HEADINGS.items():
        if words.match(whole):
            return role
    for role in (Role.GAP, Role.FAILURE_TIME, Role.TIME):
        if vocabulary.WHOLE_HEADINGS[role].match(bare):
            return role
    return _found_by(whole) or _tracker_role(whole) or _measure_role(whole) or date_role(whole)


def says_gaps(text: str) -> bool:
    return vocabulary.GAP.within(fold(text))


def _found_by(heading: str) -> Role | None:
    """The role of a heading such as "Found by customers". A bare "Found by" names a person."""
    what, _, whom = heading.partition(" by ")
    numbered = vocabulary.IDENTIFIER.within(whom) or vocabulary.OTHER.within(whom)
    if not whom or (numbered and whom != "testers"):
        return None
    role = role_of(what)
    return role if role in (Role.COUNT, Role.CUMULATIVE_COUNT, Role.FOUND) else None


def _tracker_role(heading: str) -> Role | None:
    if vocabulary.GAP.within(heading):
        return Role.GAP
    if vocabulary.OUTCOME.within(heading):
        return Role.LATER if vocabulary.DATE.within(heading) else Role.OUTCOME
    if vocabulary.SEVERITY.within(heading) and not _ONE_LEVEL.fullmatch(heading):
        return Role.SEVERITY
    if vocabulary.LATER.within(heading) or (
        "open" in heading.split() and vocabulary.FAILURE.within(heading)
    ):
        return Role.LATER
    if vocabulary.OTHER.within(heading):
        return Role.OTHER
    if vocabulary.IDENTIFIER.within(heading) and not vocabulary.AMOUNT.within(heading):
        rest = vocabulary.ITEM.removed(vocabulary.IDENTIFIER.removed(heading))
        plural = rest.endswith("s") and vocabulary.FAILURE.match(rest)  # "# bugs" is a count
        if not vocabulary.FAILURE.removed(rest) and not plural:
            return Role.ID
        if heading.endswith((" id", " key")):
            return Role.OTHER
    return None


def _measure_role(heading: str) -> Role | None:
    summed = vocabulary.CUMULATIVE.within(heading) or vocabulary.TOTAL.within(heading)
    failures, period = vocabulary.FAILURE.within(heading), vocabulary.PERIOD.within(heading)
    timed = vocabulary.TIME.within(heading) or (unit_in(heading) is not None and not period)
    if re.search(r"(event|call|transaction|input|cycle|unit)s? when (observed|found)", heading):
        return Role.FAILURE_TIME  # a demonstration chart's measure of use
    if vocabulary.DATE.within(heading.replace("to date", "")) and not (
        failures and "data" in heading
    ):
        return None
    if vocabulary.EFFORT.within(heading) and not failures:
        return Role.EFFORT
    if vocabulary.LENGTH.within(heading):
        return Role.LENGTH
    if timed and not (failures and (vocabulary.AMOUNT.within(heading) or " per " in heading)):
        if vocabulary.CREATED.within(heading):
            return None
        at_failure = failures and not re.search(r"\bto failure", heading)
        return Role.FAILURE_TIME if summed or at_failure else Role.TIME
    if re.search(r"(day|week) of (the )?failure|^failure (day|week)$", heading):
        return Role.FAILURE_TIME
    if (failures and not vocabulary.DOCUMENT.within(heading)) or (summed and not period):
        return Role.CUMULATIVE_COUNT if summed else Role.COUNT
    return Role.PERIOD if period else None


def date_role(heading: str) -> Role:
    """What a folded heading means, given that its column holds dates."""
    if vocabulary.CREATED.within(heading):
        return Role.CREATED
    if vocabulary.FOUND.within(heading):
        return Role.FOUND
    return Role.DATE if vocabulary.DATE.within(heading) else Role.UNKNOWN
