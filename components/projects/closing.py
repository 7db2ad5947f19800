"""Closing a release: its dialogs, and what was forecast beside what happened."""

from collections.abc import Mapping, Sequence
from datetime import date

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.dialog import Dialog, dialog
from components.widgets.drafts import submit, text_field
from components.widgets.elements import NO_VALUE, box, button, div, element, muted, sends, table
from components.widgets.form import labelled
from reliability_core.phrasing import figure, listing_of, percent
from reliability_core.store import Project
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.reviews import Figures, Review


def closing_tools(project: Project) -> Component:
    start = button("Start the next release", **sends("open-dialog", {"action": "next-release"}))
    tools = [
        button("Close this release", **sends("open-dialog", {"action": "close-release"})),
        start,
    ]
    if project.closed:
        tools = [start, submit("Reopen", "reopen-release", "quiet")]
    return div(tools, "line wrap", id="closing")


def close_dialog(project: Project, trouble: str = "") -> Dialog:
    guide = muted(
        "It leaves the list of active projects, and its plan and snapshots no longer change. Its "
        "latest snapshot is kept as how it ended, so add the last export first. It can be reopened."
    )
    day = text_field("shipped", "Shipped on", "date", value=str(date.today()))
    close = submit("Close the release", "close-release", "primary")
    return dialog(f"Close “{project.name}”", trouble, guide, day, div(close))


def next_dialog(releases: Sequence[str], typed: Mapping[str, str], trouble: str = "") -> Dialog:
    guide = muted(
        "A new project with the same source, reading and criteria. It has no date, waivers or "
        "ticks yet. A release can be chosen once the latest snapshot has a defect in it."
    )
    options = [{"value": name, "label": name} for name in releases]
    chosen = typed.get("next-release", releases[0] if releases else "")
    choice = dbc.Select(
        [*options, {"value": "", "label": "All releases"}], chosen, id="next-release"
    )
    return dialog(
        "Start the next release",
        trouble,
        guide,
        text_field("name", "Name", value=typed.get("name", "")),
        labelled("next-release", "Release", choice) if releases else None,
        div(submit("Start it", "next-release", "primary")),
    )


def outcome(state: ProjectState) -> Component | None:
    if not (state.project.closed and state.minutes.shipments):
        return None
    shipment = state.minutes.shipments[-1]
    figures, day = shipment.figures, f"{shipment.day.day} {shipment.day:%b %Y}"
    said = f"Shipped on {day}. On its last data, to {figures.as_of}, {_standing(figures)}."
    header = [
        *("When", "Decision", "Status", "Chance of being ready"),
        *("Criteria first met", "Open then", "Open, as forecast"),
    ]
    rows = [_forecast(each) for each in state.minutes.reviews]
    met = "" if not figures.criteria else "Criteria not met" if figures.unmet else "Criteria met"
    rows.append([day, "Shipped", met, NO_VALUE, NO_VALUE, _count(figures.open), NO_VALUE])
    return box(
        "What was forecast, and what happened",
        element(html.P, element(html.Strong, said)),
        table("Each review's forecast, and the outcome", header, rows),
        id="outcome",
    )


def _standing(figures: Figures) -> str:
    still_open = "" if figures.open is None else f" and {figure(figures.open)} were open"
    unmet = f". Not met: {listing_of(figures.unmet, 'and')}" if figures.unmet else ""
    return f"{figure(figures.found)} had been found{still_open}{unmet}"


def _forecast(review: Review) -> list[str]:
    figures, on = review.figures, f" on {review.figures.assessed}"
    return [
        f"{review.when.day} {review.when:%b %Y}",
        review.verdict,
        figures.status,
        NO_VALUE if figures.chance is None else percent(figures.chance) + on,
        figures.ready_by or NO_VALUE,
        _count(figures.open),
        " to ".join(map(figure, figures.open_then)) + on if figures.open_then else NO_VALUE,
    ]


def _count(count: int | None) -> str:
    return NO_VALUE if count is None else figure(count)
