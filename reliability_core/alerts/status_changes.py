"""Decides which changes of a project's status are worth a message.

Worse news is always told at once. For two weeks after that, better news is told only when it is
clear or has lasted, so that odds that hover at a threshold do not send a stream.
"""

from dataclasses import dataclass, replace

_DAY = 86_400
_WARY_TIME = 14 * _DAY
_LASTING, _LASTING_READY = 7 * _DAY, _DAY
_CLEAR_GAIN = 0.2
# The statuses, best first.
_ORDER = ("ready", "on-track", "in-doubt", "at-risk")


@dataclass(frozen=True)
class Told:
    """The status and chance in the last message. Times are in seconds since 1970."""

    status: str | None = None
    chance: float | None = None
    last_fall: float | None = None
    better_since: float | None = None


def observe(told: Told, status: str | None, chance: float | None, now: float) -> tuple[Told, bool]:
    """What to remember after seeing this status, and whether to send a message."""
    if status is None:
        return told, False
    if told.status is None:
        return Told(status, chance), False
    if _ORDER.index(status) > _ORDER.index(told.status):
        return Told(status, chance, last_fall=now), True
    if status == told.status:
        # A gain that was held back and then lost counts as a fall too.
        lost = told.better_since is not None
        return replace(told, last_fall=now, better_since=None) if lost else told, False
    since = now if told.better_since is None else told.better_since
    wary = told.last_fall is not None and now - told.last_fall < _WARY_TIME
    clear = chance is not None and told.chance is not None and chance - told.chance >= _CLEAR_GAIN
    if not wary or clear or now - since >= (_LASTING_READY if status == "ready" else _LASTING):
        return Told(status, chance, told.last_fall), True
    return replace(told, better_since=since), False
