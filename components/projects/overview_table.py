"""The table of all projects, most urgent first."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from dash import html
from dash.development.base_component import Component

from components.projects.connections.source_notices import last_pull
from components.projects.status import PENDING, TROUBLES, WELL, ProjectRow, changes
from components.widgets.elements import (
    NO_VALUE,
    Content,
    badge,
    button,
    div,
    element,
    fold,
    muted,
    sends,
    table,
)
from reliability_core.phrasing import capital, figure, percent, plural
from reliability_core.record.summary import CriteriaSummary, Summary
from reliability_core.release.status import Status
from reliability_core.reports.of_project import update_trouble
from reliability_core.verdict.trend_words import TRENDS

# A weekly export is late after this long.
STALE_DAYS = 8
_HEADER = (
    *("Project", "Planned", "Chance of being ready", "Since the last snapshot"),
    *("Trend", "Open", "Data"),
)


def overview_table(projects: Sequence[ProjectRow], today: date) -> list[Content]:
    if not projects:
        return [muted("There is no project yet. Save what you have open, and it is listed here.")]
    closed = [each for each in projects if each.project and each.project.closed]
    projects = [each for each in projects if each not in closed]
    rows = [_row(project, today) for project in sorted(projects, key=lambda each: each.urgency)]
    header = [*_HEADER, element(html.Span, "Manage", "visually-hidden")]
    active = table("Projects", header, rows, stacking=True) if rows else None
    return [element(html.H2, _sentence(projects)), active, _closed(closed) if closed else None]


def _closed(projects: Sequence[ProjectRow]) -> Component:
    rows = [
        [_name(each), f"{each.project.closed:%d %b %Y}", _tools(each)]
        for each in projects
        if each.project
    ]
    listed = table("Closed releases", ["Project", "Closed", "Manage"], rows)
    return fold(plural(len(rows), "closed release"), listed, id="closed-releases")


def _name(project: ProjectRow) -> Component:
    return element(html.A, project.name, dir="auto", href=f"?saved={project.id}")


def _sentence(projects: Sequence[ProjectRow]) -> str:
    counts = Counter(project.status for project in projects)
    said = [f"{counts[each]} {each.words.lower()}" for each in (*TROUBLES, PENDING) if counts[each]]
    if well := sum(counts[each] for each in WELL):
        said.append(f"{well} on track or ready")
    if stale := sum(bool(each.source and each.source.state.failure) for each in projects):
        said.append(f"{stale} not up to date")
    return ": ".join(filter(None, [plural(len(projects), "project"), ", ".join(said)])) + "."


def _row(project: ProjectRow, today: date) -> list[Content]:
    now, status = project.now, badge(*project.status)
    name = _name(project)
    if now is None or now.problem:
        first = [*_two(name, now and now.problem), _refusal(project), _owner(project)]
        return [first, "", status, "", "", "", "", _tools(project)]
    prospect = now.prospect
    chance = prospect and prospect.chance is not None and percent(prospect.chance)
    marks = [badge(caution, "unknown") for caution in now.cautions]
    return [
        [*_two([name, *marks], prospect and prospect.obstacle), _refusal(project), _owner(project)],
        _planned(now, today),
        _two([status, element(html.Strong, capital(chance)) if chance else None], _ready_by(now)),
        _change(project.before, now),
        div(_tinted(TRENDS.get(now.trend, "Too early"), now.trend == "speeding-up"), "trend"),
        _two(
            NO_VALUE if now.open is None else figure(now.open), f"of {figure(now.failures)} found"
        ),
        [*_age(now, project.uploaded, today), last_pull(project.source)],
        _tools(project),
    ]


def _refusal(row: ProjectRow) -> Content:
    said = row.project and update_trouble(row.project, row.source)
    return element(html.P, said, "worrying") if said else None


def _owner(row: ProjectRow) -> Content:
    owner = row.project and row.project.owner
    return element(html.P, ["Owner: ", element(html.Bdi, owner)], "muted owner") if owner else None


def _planned(now: Summary, today: date) -> Content:
    if now.planned is None:
        return NO_VALUE
    if not isinstance(now.planned.at, date):
        return now.planned.words
    left = (now.planned.at - today).days
    away = f"in {_days(left)}" if left > 0 else f"{_days(-left)} ago" if left else "today"
    return _two(now.planned.words, away)


def _ready_by(now: Summary) -> str:
    if (prospect := now.prospect) is None:
        return ""
    waived = f"; {plural(prospect.waived, 'defect')} waived" * bool(prospect.waived)
    return f"{said}{waived}" if (said := _outlook(prospect)) else ""


def _outlook(prospect: CriteriaSummary) -> str:
    if prospect.met:
        lasting = prospect.status is Status.READY
        return "All criteria are met" if lasting else "Met today, but may not hold"
    if prospect.only_checklist_open:
        return "Only the checklist is open"
    if prospect.ready:
        said = f"First met by {prospect.ready.words} ({prospect.confidence:.0%} sure)"
    elif prospect.even:
        said = f"First met by {prospect.even.words} (even odds)"
    elif prospect.forecast:
        said = "No date is in reach"
    else:
        return "The checklist is open" if prospect.unchecked else ""
    return said + "; checklist open" * bool(prospect.unchecked)


def _change(before: Summary | None, now: Summary) -> Content:
    if before is None or before.problem:
        return NO_VALUE
    odds, counts = changes(before, now)
    return _two(capital(odds), counts) if odds else counts


def _age(now: Summary, uploaded: date | None, today: date) -> Content:
    """Says how old the data is. Data without dates is as old as its upload."""
    assert now.as_of is not None
    dated = isinstance(now.as_of.at, date)
    day = now.as_of.at if isinstance(now.as_of.at, date) else uploaded or today
    age = max((today - day).days, 0)
    said = f"{_days(age)} old" if age else "Up to date"
    if not dated:
        said = f"Sent {_days(age)} ago" if age else "Sent today"
    return _two(_tinted(said, age >= STALE_DAYS), f"to {now.as_of.words}")


def _days(days: int) -> str:
    if days < 60:
        return plural(days, "day")
    return f"{days // 30} months" if days < 730 else f"{days // 365} years"


def _tools(project: ProjectRow) -> list[Component]:
    return [
        button(
            verb,
            "quiet",
            aria_label=f"{verb} {project.name}",
            **sends("open-dialog", {"action": verb.lower(), "id": project.id}),
        )
        for verb in ("Snapshots", "History", "Rename", "Delete")
    ]


def _two(first: Content, second: Content) -> list[Content]:
    return [first, muted(second) if second else None]


def _tinted(text: str, worrying: bool) -> Content:
    return element(html.Span, text, "worrying") if worrying else text
