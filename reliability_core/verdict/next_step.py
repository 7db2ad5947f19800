"""What to do: the headline's second sentence, and the other remedies."""

from collections.abc import Sequence
from typing import NamedTuple

from reliability_core.data import FailureData
from reliability_core.phrasing import capital, figure, listing_of, plural
from reliability_core.release.criteria import Criterion, a_week
from reliability_core.release.fewest_defects import Fewest
from reliability_core.release.readiness import Readiness, Standing
from reliability_core.release.remedies import SPEEDS, Remedies, beyond_fixing, later_day
from reliability_core.release.waivers import keys_of
from reliability_core.verdict.odds_words import odds_words, why_no_odds
from reliability_core.verdict.wording import day

# The sentence itself names so many defects at most.
NAMED = 2
ASSUMED = "These are assumptions, and not back-tested."
_SELDOM_TOGETHER = "Each criterion is likely to be met, but less so all on one day: loosen one."


class NextStep(NamedTuple):
    """Where the step is to close or waive defects, these are their `keys` and `positions`.

    `chance` is then what waiving them gives on the planned day, if one lies ahead.
    """

    text: str
    keys: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()
    chance: float | None = None


def next_step(data: FailureData, readiness: Readiness, fewest: Fewest | None) -> NextStep:
    worst, no_odds = readiness.in_the_way, readiness.criteria and readiness.chance is None
    if not readiness.judged:
        return NextStep(capital(f"{why_no_odds(readiness)}."))
    if fewest and (fewest.chance is not None or no_odds or (worst and worst.on_open)):
        keys = keys_of(data.defects, fewest.positions)
        text = _close_or_waive(data, readiness, fewest, keys)
        return NextStep(text, keys, fewest.positions if keys else (), fewest.chance)
    settled = readiness.sure if readiness.planned else readiness.criteria_met
    if no_odds and not settled:
        return NextStep(capital(f"{why_no_odds(readiness)}."))
    if worst and not settled:
        return NextStep(_not_by_closing(data, readiness, worst))
    return NextStep(_when_settled(data, readiness))


def key_list(keys: Sequence[str], most: int) -> str:
    """A key that is only a number gets a # before it, or it would read as a count."""
    return listing_of([f"#{key}" if key.isdecimal() else key for key in keys], "and", most)


def remedy_sentences(data: FailureData, readiness: Readiness, remedies: Remedies) -> list[str]:
    """Returns a sentence for each remedy, with the one figure that the user would enter."""
    if cap := beyond_fixing(readiness):
        return [_cannot_help(data, readiness, cap)]
    aim, ways = f"To be {readiness.confidence:.0%} sure of {day(data, readiness.time)}", []
    if not any(each.on_open for each in readiness.criteria):
        return [_SELDOM_TOGETHER]
    if remedies.fix_rate:
        ways.append(f"close {figure(remedies.fix_rate)} {a_week(data)}")
    elif remedies.fix_speed:
        ways.append(f"fix each defect {figure(remedies.fix_speed)} times as fast")
    if remedies.deferred:
        ways.append(f"defer {plural(remedies.deferred, 'open defect')}, the mildest in the way")
    if data.clock.dated and (later := later_day(readiness)):
        aim = aim if ways else f"To be {readiness.confidence:.0%} sure"
        ways.append(f"move the date to {day(data, later)}")
    if not ways:
        return [
            f"{aim}, neither fixing {SPEEDS[-1]:g} times as fast nor deferring is enough alone. "
            "Try both, or looser criteria."
        ]
    return [f"{aim}, {ways[0]}.", *(f"Or {way}." for way in ways[1:])]


def _close_or_waive(
    data: FailureData, readiness: Readiness, fewest: Fewest, keys: tuple[str, ...]
) -> str:
    """Says which defects to close or waive, and begins with the criterion in the way."""
    count, worst = len(fewest.positions), readiness.in_the_way
    which, inside = _some_of(data, fewest.criterion, count, fewest.out_of), count
    if worst and worst.criterion and worst.on_open and worst.now is not None:
        inside = int(worst.criterion.among(data)[list(fewest.positions)].sum())
        if 0 < inside < count:
            first = _some_of(data, worst.criterion, inside, int(worst.now) - worst.deferred)
            which = f"{first} and {plural(count - inside, 'other')}"
    if 0 < len(keys) <= NAMED and _keyed(data):
        which += f" ({key_list(keys, NAMED)})"
    step = f"close or {'waive' if keys else 'defer'} {which}"
    odds = ""
    if fewest.chance is not None:
        odds = f" for odds of {odds_words(fewest.chance, readiness.confidence)}"
    if worst and not inside:
        return f"“{capital(worst.text)}” is least likely, but {step}{odds}."
    if worst and not worst.on_open and (worst.criterion or not worst.problem):
        return f"Fixing cannot help with {_named(worst)}, but {step}{odds}."
    if fewest.chance is None:
        others_met = all(each.met or each.on_open for each in readiness.criteria)
        enough = others_met and not readiness.unchecked
        return f"To be ready today, {step}." if enough else capital(f"{step}.")
    said = step + odds
    if fewest.coming:
        alike = f"{figure(fewest.coming)} more like {'them' if count > 1 else 'it'}"
        said += f"; expect {alike} by {day(data, readiness.time)}"
    return capital(f"{said}.")


def _some_of(data: FailureData, criterion: Criterion, count: int, out_of: int) -> str:
    whole = criterion.now_in_words(data, out_of)
    if count < out_of:
        return f"{figure(count)} of the {whole}"
    return f"all {whole}" if count > 2 else f"the {whole.removeprefix('1 ')}"


def _keyed(data: FailureData) -> bool:
    labels = data.defects.labels if data.defects else None
    return bool(labels and labels.keyed)


def _not_by_closing(data: FailureData, readiness: Readiness, worst: Standing) -> str:
    by_odds = readiness.planned and readiness.odds is not None
    capped = beyond_fixing(readiness) is not None
    if not by_odds or (capped and not worst.on_open):
        return _cannot_help(data, readiness, worst)
    if capped:
        return f"Start with {_named(worst)}: fix faster or loosen it, then check the others."
    looser = _looser_limit(data, readiness, worst)
    if not looser and (worst.chance or 0) >= readiness.confidence:
        return _SELDOM_TOGETHER
    way = looser or "fix faster, or loosen your criteria"
    return f"Waiving is not enough for “{worst.text}”, as new defects keep coming: {way}."


def _named(standing: Standing) -> str:
    return f"“{standing.text}”" if standing.criterion else "your target"


def _cannot_help(data: FailureData, readiness: Readiness, cap: Standing) -> str:
    """Says that fixing cannot help with a limit on new defects or the target, and what would."""
    said = f"Fixing cannot help with {_named(cap)}"
    dates, confidence = cap.dates or {}, readiness.confidence
    sure, even, looser = dates.get(confidence), dates.get(0.5), _looser_limit(data, readiness, cap)
    if sure and not readiness.planned and sure == readiness.date:
        return f"{said}: keep testing until then."
    if sure and sure > (readiness.time if readiness.planned else data.end):
        return f"{said}: it is first met by {day(data, sure)} ({confidence:.0%} sure)."
    if sure and sure > data.end:
        said += f": it should be met by {day(data, sure)} but may not last"
    elif sure:
        said += ": it is met today but may not last"
    elif even and even > data.end:
        said += f": it has even odds by {day(data, even)}"
    elif cap.dates and not readiness.pending:
        said += f": no date is {confidence:.0%} sure"
    return f"{said}; {looser}." if looser else f"{said}, so test for longer or loosen it."


def _looser_limit(data: FailureData, readiness: Readiness, standing: Standing) -> str | None:
    odds, criterion = readiness.odds, standing.criterion
    limit = odds.limit_for(criterion) if odds and criterion else None
    if criterion is None or limit is None or limit <= criterion.at_most:
        return None
    sure = f"{readiness.confidence:.0%} sure of {day(data, readiness.time)}"
    return f"a limit of {figure(limit)} would make you {sure}"


def _when_settled(data: FailureData, readiness: Readiness) -> str:
    if readiness.if_tested is not None:
        return "Keep testing, or do not rely on these counts."
    if readiness.too_clean:
        return "Export every status, or say that the export is complete."
    if readiness.paused and readiness.criteria_met:
        return "Check that testing went on, and mark any days off in the plan."
    if readiness.unchecked:
        items = listing_of([each.text for each in readiness.unchecked], "and", 2)
        return f"Complete the checklist: {items.removesuffix('.')}."
    worst = readiness.in_the_way
    if readiness.met and not (readiness.sure or readiness.planned) and readiness.odds:
        return "Set a planned day to see what it takes to keep it so."
    if readiness.met or worst is None:
        return "Nothing is in the way today."
    if worst.criterion is None or worst.now is None:
        return "Keep testing: your target is not met yet."
    now = worst.criterion.now_in_words(data, int(worst.now))
    return f"Keep up the pace: you still have {now}."
