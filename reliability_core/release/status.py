"""The one status of a release, which every screen, report and record shows."""

from enum import StrEnum


class Status(StrEnum):
    READY = "ready"
    ON_TRACK = "on-track"
    IN_DOUBT = "in-doubt"
    AT_RISK = "at-risk"

    @property
    def words(self) -> str:
        return self.replace("-", " ").capitalize()


def status_of(met: bool, chance: float | None, confidence: float, planned: bool) -> Status:
    """Returns the status. `met` is for today. `chance` is that of being ready in time, or None if
    unknown.

    Without a `planned` day there is nothing to be on track for.
    """
    if chance is None:
        return Status.IN_DOUBT
    if chance >= confidence:
        return Status.READY if met else Status.ON_TRACK if planned else Status.IN_DOUBT
    return Status.IN_DOUBT if chance >= 0.5 else Status.AT_RISK
