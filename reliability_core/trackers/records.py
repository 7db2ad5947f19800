"""What trackers are asked for and what they give, in terms that all of them share."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any, NamedTuple


@dataclass(frozen=True)
class Selection:
    """The defects that a user asks for. `release` is a `Release.id`, or empty for all."""

    project: str
    release: str = ""
    query: str = ""


class TrackerProject(NamedTuple):
    id: str
    name: str


class Release(NamedTuple):
    id: str
    name: str
    due: date | None


@dataclass(frozen=True)
class Scope:
    """A selection in the tracker's own terms, with the lists that its defects are read by.

    `words` say which issues the filter takes. `severities` run from the worst. `closed` names the
    closed statuses where an issue does not say so itself. A defect's key follows `link`.
    """

    project: str
    filter: dict[str, str]
    words: str
    link: str
    severities: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()


class Defect(NamedTuple):
    """One defect from a tracker. Times are in UTC. A `moved` one is GitLab's stub in the old
    project."""

    id: int
    key: str
    title: str
    status: str
    is_closed: bool
    created: str
    closed: str
    assignee: str
    type: str = ""
    resolution: str = ""
    severity: str = ""
    components: str = ""
    affects: str = ""
    fix: str = ""
    labels: str = ""
    moved: bool = False


def utc(moment: str | datetime | None) -> str:
    """A time such as 2026-12-01T09:30:00Z, which every tracker accepts. None gives no text."""
    if not moment:
        return ""
    parsed = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
    return parsed.astimezone(UTC).isoformat()[:19] + "Z"


def day_of(text: str | None) -> date | None:
    """The day as it is written, whatever the time zone after it."""
    return date.fromisoformat(text[:10]) if text else None


def name_of(thing: Any, field: str = "name") -> str:
    """The name of an object that may be absent, or the names of a list of them."""
    if isinstance(thing, list):
        return "; ".join(each[field] for each in thing)
    return str(thing[field]) if thing else ""
