"""What a little more testing would find, and when that pays."""

import math

from reliability_core.data import FailureData
from reliability_core.phrasing import figure, rough
from reliability_core.release.break_even import BreakEven
from reliability_core.verdict.wording import likely

_NEXT_TO_NONE = 0.01
_PRICED = {
    "per-failure": "a failure in use",
    "risk": "a failed mission",
    "life-cycle": "a fix after release",
}


def break_even_sentence(
    data: FailureData, even: BreakEven, testing: float | None = None, cheapest: float | None = None
) -> str:
    """Says whether more testing pays. `testing` is the user's cost per unit of time, `cheapest`
    their best time."""
    clock = data.clock
    span = "1 week" if clock.dated else clock.span(even.period)
    more = f"One more {span[2:]}" if span.startswith("1 ") else f"Another {span}"
    if even.expected < _NEXT_TO_NONE and not even.pays:
        return f"{more} of testing should find next to nothing, so it is unlikely to pay."
    found = rough(even.expected, 2 if even.expected >= 1 else 1)
    finds = f"{more} of testing should find {found} on average ({likely(even.failures)})."
    if even.costs:
        longer = cheapest is not None and cheapest > data.end
        return f"{finds} {_at_own_costs(even, longer)}"
    time = float(f"{even.testing_time:.{1 if even.testing_time < even.period else 2}g}")
    price = f"the cost of {clock.span(time)} of testing"
    price = rough(testing * even.testing_time) if testing else price
    noun = "defect" if data.noun == "defect" else "fault"
    return f"{finds} It pays if each {noun} found now saves {price}."


def _at_own_costs(even: BreakEven, waiting_pays: bool) -> str:
    assert even.costs
    if even.price == math.inf:
        return "At your costs it does not pay."
    own = getattr(even.costs, even.costs.deciding[-1])
    # Enough digits to show on which side of the user's own price it lies.
    price = rough(even.price, 2 if abs(own - even.price) > even.price / 10 else 4)
    verdict = "it does" if even.pays else "it does not"
    if waiting_pays and not even.pays:
        verdict = "only another length of testing does"
    return f"It pays if {_PRICED[even.costs.kind]} costs over {price}: at {figure(own)}, {verdict}."
