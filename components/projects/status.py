"""Which projects need attention first, and what has changed in each."""

from datetime import date
from typing import NamedTuple

from reliability_core.phrasing import figure, percent
from reliability_core.record.summary import CriteriaSummary, Summary, When, plan_changed
from reliability_core.release.status import Status
from reliability_core.store import Project
from reliability_core.store.sources import Source
from reliability_core.verdict.status_words import TONES


class Badge(NamedTuple):
    words: str
    tone: str = ""


# A project with exit criteria has their status. These are for the others.
WORSENING = Badge("Getting worse", "unknown")
BROKEN = Badge("Cannot be opened")
NO_CRITERIA = Badge("No criteria")
PENDING = Badge("Being worked out")
BADGES = {status: Badge(status.words, TONES[status]) for status in Status}
TROUBLES = (BADGES[Status.AT_RISK], BADGES[Status.IN_DOUBT], WORSENING, BROKEN)
WELL = (BADGES[Status.ON_TRACK], BADGES[Status.READY])
_MOST_URGENT_FIRST = (*TROUBLES, NO_CRITERIA, *WELL, PENDING)


class ProjectRow(NamedTuple):
    """A project in the list. `now` and `before` summarise its last two snapshots, and `uploaded`
    dates the last."""

    id: str
    name: str
    uploaded: date | None
    now: Summary | None
    before: Summary | None
    project: Project | None = None
    source: Source | None = None

    @property
    def status(self) -> Badge:
        if self.now is None or self.now.problem:
            return BROKEN if self.now else PENDING
        if self.now.prospect:
            return BADGES[self.now.prospect.status]
        return WORSENING if self.now.trend == "speeding-up" else NO_CRITERIA

    @property
    def urgency(self) -> tuple[int, float, date, str]:
        """Sorts by status, then by the chance as it is shown, then by the planned day."""
        now = self.now or Summary()
        chance = round(now.prospect.chance or 0, 2) if now.prospect else 0
        day = now.planned.at if now.planned and isinstance(now.planned.at, date) else date.max
        return _MOST_URGENT_FIRST.index(self.status), chance, day, self.name.casefold()


def changes(before: Summary, now: Summary) -> tuple[str, str]:
    """Returns two phrases: how the odds and the date moved, and how the defect counts did."""
    if before.scope != now.scope:
        return "", "Another filter or window"
    found = now.failures - before.failures
    counts = [f"{figure(found)} more found" if found >= 0 else f"{figure(-found)} fewer found"]
    if before.open is not None and now.open is not None and now.open != before.open:
        more = now.open - before.open
        counts.append(f"{figure(abs(more))} {'more' if more > 0 else 'fewer'} open")
    return _prospect_change(before, now), ", ".join(counts)


def chance_move(was: float, now: float) -> str:
    if percent(was) == percent(now):
        return "chance unchanged"
    return f"chance {'up' if now > was else 'down'} from {percent(was)}"


def date_move(was: CriteriaSummary, now: CriteriaSummary, unit: str) -> str:
    if now.met:
        if now.status is Status.READY:
            return "still ready" if was.status is Status.READY else "now ready"
        return "criteria still met" if was.met else "criteria now met"
    if now.only_checklist_open:
        return "only the checklist is open"
    if was.met or was.only_checklist_open:
        return "criteria no longer met"
    if was.ready is None or now.ready is None:
        if was.ready == now.ready or not (was.forecast and now.forecast):
            return ""
        return "a date is now in reach" if now.ready else "date out of reach"
    if not (move := _between(was.ready, now.ready)):
        return "first met on the same date"
    length = f"{figure(abs(move))} {unit.removesuffix('s') if abs(move) == 1 else unit}"
    return f"first met {length} {'later' if move > 0 else 'earlier'}"


def comparable(before: Summary, now: Summary) -> bool:
    """Whether their times are on one kind of clock."""
    if before.as_of is None or now.as_of is None:
        return False
    return before.unit == now.unit and type(before.as_of.at) is type(now.as_of.at)


def _prospect_change(before: Summary, now: Summary) -> str:
    was, prospect, said = before.prospect, now.prospect, []
    if was and prospect and comparable(before, now):
        if was.chance is not None and prospect.chance is not None:
            said.append(chance_move(was.chance, prospect.chance))
        said.append(date_move(was, prospect, now.unit))
    said.append("plan changed" if plan_changed(before, now) else "")
    return ", ".join(filter(None, said))


def _between(earlier: When, later: When) -> float:
    start, end = (
        each.at.toordinal() if isinstance(each.at, date) else each.at for each in (earlier, later)
    )
    return float(f"{end - start:.3g}")
