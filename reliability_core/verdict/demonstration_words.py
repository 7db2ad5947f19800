"""What the demonstration chart says."""

import math

from reliability_core.data import FailureData
from reliability_core.data.rates import rate_in_words
from reliability_core.evaluation.reliability.demonstration import Demonstration
from reliability_core.phrasing import figure

FROZEN_BUILD = (
    "It supposes a frozen build, used as it will be in the field: start the window at the last "
    "change."
)


def decision_sentence(data: FailureData, shown: Demonstration) -> str:
    clock = data.clock
    strictest = (
        f"The strictest objective accepted today is {rate_in_words(clock, _up(shown.strictest))}."
    )
    if shown.objective is None:
        return strictest
    objective = rate_in_words(clock, shown.objective)
    if not shown.time_to_accept:
        worse = f"a rate {figure(shown.risks.ratio)} times as high is ruled out"
        return f"Accept the objective of {objective}: {worse}. {strictest}"
    wait = f"Accepting would take {clock.span(_up(shown.time_to_accept))} more without a failure."
    if shown.decision == "reject":
        return f"Reject: failures come too often for {objective}. {wait} {strictest}"
    return f"Continue: {objective} is neither shown nor ruled out. {wait} {strictest}"


def cautions(data: FailureData, shown: Demonstration) -> list[str]:
    ratio = figure(shown.risks.ratio)
    meaning = f"Accepting rules out {ratio} times the objective: the real rate may lie in between."
    said = [FROZEN_BUILD, meaning]
    if shown.first_time is not None and shown.first != shown.decision:
        said.append(
            f"The path met the {shown.first} line earlier ({data.clock.moment(shown.first_time)}). "
            "A test run to the letter would have stopped there, and its risks hold only then."
        )
    return said


def _up(value: float) -> float:
    """Rounds up to three digits, so that the figure that is shown is itself enough."""
    digit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.ceil(value / digit * (1 - 1e-12)) * digit
