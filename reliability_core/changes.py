"""What a newer export of the same project changed."""

from reliability_core.analysis import Analysis
from reliability_core.phrasing import figure, plural


def what_changed(before: Analysis, after: Analysis) -> str:
    """For example: 11 new failures; we forecast 6 to 19; release moves 4 days later."""
    clock = after.data.clock
    if before.data.clock.unit != clock.unit:
        return f"Time is now measured in {clock.unit}, so the versions cannot be compared."
    shift = clock.offset_of(before.data.clock)
    elapsed = after.data.end - (before.data.end + shift)
    new = after.data.failures - before.data.failures
    said = [plural(new, "new failure") if new >= 0 else f"{plural(-new, 'failure')} fewer"]
    if before.forecast and elapsed > 0:
        low, _, high = before.forecast.failures(elapsed)
        said.append(f"we forecast {figure(low)} to {figure(high)}")
    said.append(_release_move(before, after, shift))
    return "; ".join(said) + "."


def _release_move(before: Analysis, after: Analysis, shift: float) -> str:
    was, now, clock = before.advised_release, after.advised_release, after.data.clock
    if now is None:
        return f"there is {'still no' if was is None else 'no longer a'} release date"
    if now == after.data.end:
        return "releasing now is best"
    if was is None:
        return f"there is now a release date: {clock.moment(now)}"
    move = now - (was + shift)
    length = round(abs(move)) if clock.dated else float(f"{abs(move):.2g}")
    if not length:
        return "the release date holds"
    return f"release moves {clock.span(length)} {'later' if move > 0 else 'earlier'}"
