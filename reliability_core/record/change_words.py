"""What changed between two analyses, in words."""

from dataclasses import replace

from reliability_core.analysis.changes import Changes, Earlier, Outcome, Reason
from reliability_core.analysis.results import Analysis
from reliability_core.comparison.defect_changes import Change
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.phrasing import capital, figure, listing_of, percent, plural
from reliability_core.text_direction import isolated
from reliability_core.verdict.wording import on

CHANGE_WORDS: dict[Change, str] = {
    "new": "new",
    "closed": "closed",
    "reopened": "reopened",
    "gone": "gone",
    "more_severe": "more severe",
    "less_severe": "less severe",
}
GONE_MEANS = "Gone means deleted, moved out of scope, or found to be a duplicate or invalid."
NO_KEYS = "The defects have no keys, so it cannot be told which of them changed."
REASONS_METHOD = (
    "The changes are applied one kind at a time, in this order, and the odds are worked out after "
    "each. Time passing is the same days with nothing found or closed. In another order the points "
    "would be shared differently, with the same total."
)


def change_lines(earlier: Earlier, analysis: Analysis) -> list[str]:
    """Returns all the changes as sentences, for the copied verdict, the terminal and the
    reports."""
    changes = earlier.changes_to(analysis)
    odds = odds_sentence(changes)
    if odds and (reasons := reasons_sentence(changes)):
        odds += f" {reasons}"
    said = [since_sentence(earlier, analysis), forecast_sentence(changes), odds]
    return list(filter(None, [*said, criteria_sentence(changes)]))


def since_sentence(earlier: Earlier, analysis: Analysis) -> str:
    """Returns a sentence such as "Since review 2 (3 Mar 2026): 4 new, 7 closed." It needs no
    forecast."""
    changes = earlier.changes_to(analysis)
    return changes.problem or f"Since {earlier.words}: {counts_in_words(changes)}."


def counts_in_words(changes: Changes) -> str:
    if changes.defects:
        sizes = {change: which.size for change, which in changes.defects.lists.items()}
        said = [f"{figure(size)} {CHANGE_WORDS[change]}" for change, size in sizes.items() if size]
        return ", ".join(said) or "no defect is new, closed or gone"
    said = [plural(changes.found_since, f"new {_noun(changes)}")]
    then, now = (each.on_calendar.data for each in (changes.before, changes.after))
    if revised := now.failures - then.failures - changes.found_since:
        said.append(f"{figure(abs(revised))} {'more' if revised > 0 else 'fewer'} before that")
    if (
        then.defects
        and now.defects
        and "unknown" not in (then.defects.closing, now.defects.closing)
    ):
        was, still = (int(each.open.sum()) for each in (then.defects, now.defects))
        move = f"{'up' if still > was else 'down'} from {figure(was)}"
        said.append(f"{figure(still)} open, {'as before' if was == still else move}")
    return ", ".join(said)


def key_lines(changes: Changes, most: int) -> list[str]:
    """Returns a line for each kind of change, such as "Reopened: SHOP-12, SHOP-97 and 3 more"."""
    lines = []
    for change in changes.defects.lists if changes.defects else ():
        assert changes.defects
        if keys := changes.defects.keys(change):
            more = f" and {figure(len(keys) - most)} more" * (len(keys) > most)
            named = ", ".join(map(isolated, keys[:most]))
            lines.append(f"{capital(CHANGE_WORDS[change])}: {named}{more}")
    return lines


def forecast_sentence(changes: Changes) -> str:
    """The earlier forecast for today, beside what happened."""
    if changes.elapsed < -1e-9:
        return "That data ends later than this, so the changes may run backwards."
    if (found := changes.found_outcome) is None:
        return ""
    said = f"The forecast was {_range(found)} new {_noun(changes)}s, and {_outcome(found)}."
    if changes.defects and (older := changes.defects.lists["new"].size - found.actual):
        said += f" That leaves out {figure(older)} with an earlier date."
    if still := changes.open_outcome:
        said += f" For open defects it was {_range(still)}, and {_outcome(still)}."
    return said


def odds_sentence(changes: Changes) -> str:
    analysis, was = changes.after.on_calendar, changes.chance_before
    readiness = analysis.readiness
    if changes.problem or was is None or readiness is None or readiness.chance is None:
        return ""
    if readiness.due:  # The day has an outcome, and no odds.
        return ""
    subject = f"The chance of being ready {on(analysis.data, readiness.time)}"
    subject += ", if the checklist gets done," * bool(readiness.unchecked)
    then = changes.before.on_calendar.readiness
    if then and abs(then.time + changes.shift - readiness.time) > 1e-9 * readiness.time:
        day = changes.before.on_calendar.data.clock.moment(then.time)
        return f"{subject} is {percent(readiness.chance)}. It was {percent(was)}, for {day}."
    if percent(was) == percent(readiness.chance):
        return f"{subject} is still {percent(was)}."
    return f"{subject} went from {percent(was)} to {percent(readiness.chance)}."


def reasons_sentence(changes: Changes) -> str:
    moves = [f"{each.cause} {signed(points(each))}" for each in changes.reasons if points(each)]
    return f"In points: {', '.join(moves)}." if moves else ""


def points(reason: Reason) -> int:
    """Whole points between the chances as they are shown, so that the rounded points add up too."""
    return int(100 * reason.after + 1e-9) - int(100 * reason.before + 1e-9)


def signed(number: int) -> str:
    return f"{number:+}".replace("-", "−") if number else "0"


def criteria_sentence(changes: Changes) -> str:
    """Says which criteria became met or unmet, and how the “first met” or release date moved."""
    before, after = changes.before.on_calendar, changes.after.on_calendar
    said = []
    if changes.problem:
        return ""
    if before.readiness and after.readiness:
        met_before = {each.text: each.met for each in before.readiness.criteria}
        said = [
            f"“{capital(each.text)}” is {'now' if each.met else 'no longer'} met"
            for each in after.readiness.criteria
            if met_before.get(each.text, each.met) != each.met
        ]
        level, settled = after.readiness.confidence, after.readiness.criteria_met
        if level in before.readiness.dates and not (settled or after.dates_pending):
            dates = before.readiness.dates[level], after.readiness.dates[level]
            said += _move(f"“first met” date ({level:.0%} sure)", *dates, changes)
    elif after.own_costs and before.own_costs:
        said = _move("release date", before.advised_release, after.advised_release, changes)
    return capital(f"{listing_of(said, 'and', len(said))}.") if said else ""


def _move(date: str, was: float | None, now: float | None, changes: Changes) -> list[str]:
    data = changes.after.on_calendar.data
    clock = data.clock
    if now is None:
        return [] if was is None else [f"there is no longer a {date}"]
    if now == data.end:
        return [f"the {date} is today"]
    if was is None:
        return [f"there is now a {date}: {clock.moment(now)}"]
    move = now - (was + changes.shift)
    length = float(f"{abs(move):.2g}")
    if clock.dated:
        days = clock if clock.unit == WORKING_DAYS else replace(clock, unit="days")
        clock, length = days, round(abs(move) * clock.per(days.unit))
    if not length:
        return [f"the {date} holds"]
    return [f"the {date} moves {clock.span(length)} {'later' if move > 0 else 'earlier'}"]


def _noun(changes: Changes) -> str:
    defects = changes.after.on_calendar.data.defects
    return "defect" if defects and defects.individual else "failure"


def _range(outcome: Outcome) -> str:
    low, _, high = outcome.forecast
    return figure(low) if low == high else f"{figure(low)} to {figure(high)}"


def _outcome(outcome: Outcome) -> str:
    missed = "more" if outcome.actual > outcome.forecast.high else "fewer"
    verdict = "it held" if outcome.held else f"{missed} than forecast"
    return f"there {'was' if outcome.actual == 1 else 'were'} {figure(outcome.actual)}: {verdict}"
