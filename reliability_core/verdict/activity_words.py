"""Which activity goes with finding faults, how sure that is, and what a budget would find."""

import math

from reliability_core.evaluation.covariates.selection import TIE, Covariates, Effect
from reliability_core.fitting.covariate_fits import CovariateFit
from reliability_core.forecast.budgets import Allocation, Budgets
from reliability_core.phrasing import figure, listing_of, plural, rough
from reliability_core.verdict.wording import likely

ASSOCIATION = (
    "This is association, not proof: teams often test hardest where they already suspect faults."
)
_CLEAR, _LIKELY = 0.01, 0.05
_MOST_NAMED = 3


def finding(covariates: Covariates) -> str:
    """The result in one sentence."""
    if not covariates.effects:
        if (
            len(covariates.ranking) == 1
            or covariates.fit.aic >= covariates.ranking[0].fit.aic + TIE
        ):
            return "No activity is in the model, which goes by time alone."
        return "No activity explains the counts clearly better than time alone."
    sure = [each for each in covariates.effects if each.luck < _LIKELY]
    if not sure:
        return "No single activity clearly goes with finding faults: each could be chance."
    sides = {
        "more": [each.name for each in sure if each.ratio > 1],
        "fewer": [each.name for each in sure if each.ratio <= 1],
    }
    return " ".join(
        f"More {_names(names)} goes with finding {side} faults."
        for side, names in sides.items()
        if names
    )


def findings(covariates: Covariates) -> list[str]:
    """What `finding` rests on, and the doubts about it."""
    effects = [_effect(each) for each in covariates.effects]
    return [*effects, *[ASSOCIATION] * bool(effects), *cautions(covariates)]


def _effect(effect: Effect) -> str:
    if effect.low == effect.high:
        return f"“{effect.name}” never changes, so its effect cannot be told."
    size = f"about {rough(effect.ratio)} times as many faults as"
    if not 0.01 < effect.ratio < 100:
        size = f"far {'more' if effect.ratio > 1 else 'fewer'} faults than"
    sure = "That could be chance."
    if effect.luck < _LIKELY:
        odds = 100 if effect.luck < _CLEAR else 20
        word = "clear" if effect.luck < _CLEAR else "probably real"
        sure = f"That is {word}: chance would give it less than 1 time in {odds}."
    return (
        f"A period with “{effect.name}” at {figure(effect.high)} finds {size} one at "
        f"{figure(effect.low)}. {sure}"
    )


def cautions(covariates: Covariates) -> list[str]:
    doubts, used = covariates.doubts, covariates.fit.columns
    said = [
        f"“{one}” and “{other}” move together (correlation {correlation:.2f}), so the data can "
        "hardly tell which of them counts."
        for one, other, correlation in doubts.together
        if one in used or other in used
    ][:_MOST_NAMED]
    if running := [name for name in doubts.running if name in used]:
        said.append(
            f"A running total mostly measures time, not activity: {_names(running)}. Use each "
            "period's own amount instead."
        )
    reasons = {
        "a running total": doubts.running,
        "lacking a number in some period": doubts.incomplete,
        "never changing": doubts.constant,
    }
    for reason, names in reasons.items():
        if left_out := [name for name in names if name not in used]:
            said.append(f"Left out as {reason}: {_names(left_out)}.")
    return said


def total_sentence(fit: CovariateFit) -> str:
    if fit.total == math.inf:
        return "This model cannot estimate how many faults there are in all."
    total = plural(float(f"{fit.total:.3g}"), "fault")
    return (
        f"Its best guess is {total} in all, {figure(fit.counts.sum())} of "
        "them found. Such totals are very uncertain."
    )


def budget_sentences(fit: CovariateFit, budgets: Budgets) -> list[str]:
    limits, said = budgets.limits, []
    if not (budgets.budget or budgets.wanted):
        return []
    if limits is None:
        return ["No budget can be planned: that needs amounts of an activity that finds more."]
    if budget := budgets.budget:
        asked = f"A budget of {figure(budget)}"
        if bought := budgets.bought:
            spare = budget - bought.spent
            rest = f" That leaves {figure(spare)} unspent." if spare > budget / 1000 else ""
            said.append(f"{asked} should find {_finds(bought)}: {_split(bought)}.{rest}")
        elif budget < limits.least:
            least = figure(limits.least)
            said.append(f"{asked} is less than any period has had ({least}): the data cannot say.")
        else:
            most = rough(limits.most * limits.periods)
            said.append(f"{asked} reaches too far beyond the data. Try at most {most}.")
    if wanted := budgets.wanted:
        asked = f"{figure(wanted)} more"
        if needed := budgets.needed:
            said.append(
                f"Finding {asked} should take a budget of about {rough(needed.spent)}: "
                f"{_split(needed)}. Expect {_finds(needed)}."
            )
        elif (left := fit.total - fit.counts.sum()) <= wanted:
            said.append(f"The model expects only about {rough(left)} more, so not {asked}.")
        else:
            periods = plural(limits.periods, "period")
            said.append(f"Even {periods} at the busiest pace so far should not find {asked}.")
    return said


def _finds(allocation: Allocation) -> str:
    return f"about {rough(round(allocation.expected, 1))} ({likely(allocation.likely)})"


def _split(allocation: Allocation) -> str:
    parts = ", ".join(f"“{name}” {figure(each)}" for name, each in allocation.each_period.items())
    periods = allocation.periods
    return f"{parts} in {'one period' if periods == 1 else f'each of {periods} periods'}"


def _names(names: list[str]) -> str:
    return listing_of([f"“{name}”" for name in names], "and", _MOST_NAMED)
