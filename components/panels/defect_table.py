"""Defects as a table, and the few that are in the way as a panel of their own."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from components.page_data import PageData
from components.panels.waiving import can_waive, waiving_bar
from components.widgets.defect_links import opens_list
from components.widgets.elements import (
    Content,
    badge,
    box,
    button,
    div,
    element,
    muted,
    sets,
    table,
)
from components.widgets.form import Form, changes
from reliability_core.analysis.defect_list import DefectList, DefectRow
from reliability_core.record.defect_words import (
    KNOWN_ISSUES,
    NO_ASSIGNEE,
    age_text,
    and_more,
    chance_text,
    chance_title,
)

_SHORT = 14
_MARK_TONES = {"new": "wait", "reopened": "warning", "raised": "warning"}


class Column(NamedTuple):
    title: str
    cell: Callable[[DefectRow], Content]


def defect_table(
    listed: DefectList, rows: list[DefectRow], sort: str | None = None, ticks: bool = False
) -> Component:
    """Returns the table. `sort` makes the headings sort it, and `ticks` adds boxes to try
    waivers."""
    columns = _columns(listed, rows)
    header: list[Content] = [
        column.title if sort is None else _heading(name, column.title, sort)
        for name, column in columns.items()
    ]
    cells = [[column.cell(row) for column in columns.values()] for row in rows]
    if ticks and can_waive(listed) and any(row.counts_against for row in rows):
        header = ["Waive", *header]
        cells = [[_tick(at, row), *cells[at]] for at, row in enumerate(rows)]
    return div(table("Defects", header, cells), "defect-table")


def defects_in_the_way(page_data: PageData, most: int = 10, form: Form | None = None) -> Content:
    """Returns a panel of the worst defects that count against a criterion. `form` allows
    waiving."""
    listed = DefectList.of(page_data.analysis, page_data.earlier)
    if listed is None or "in-the-way" not in listed.selections:
        return None
    rows, more = listed.worst("in-the-way", most, waived=form is not None)
    rest = element(html.Button, and_more(more), "count", **opens_list(show="in-the-way"))
    content = [
        form and waiving_bar(listed, form, bool(page_data.project)),
        defect_table(listed, rows, ticks=form is not None) if rows else muted("None is left."),
        div(rest) if more else None,
    ]
    return box("Defects that count against the criteria", *content, id="in-the-way")


def known_issues(page_data: PageData) -> Content:
    """Every waived defect that is still open, with its reason."""
    listed = DefectList.of(page_data.analysis, page_data.earlier)
    if listed is None or not (rows := listed.worst("waived").rows):
        return None
    return box(KNOWN_ISSUES, defect_table(listed, rows), id="known-issues")


def _columns(listed: DefectList, rows: list[DefectRow]) -> dict[str, Column]:
    """Returns the columns that the file supports, by their sorting key."""
    texts = {
        "key": Column("Key" if listed.labels.keyed else "Row", _key),
        "title": Column("Title", lambda row: _text(row.title, "title")),
        "severity": Column("Severity", lambda row: _text(row.severity)),
        "status": Column("Status", _status),
        "assignee": Column("Assignee", _assignee),
        "component": Column("Component", lambda row: _text(row.component)),
    }
    columns = {name: column for name, column in texts.items() if listed.has(name)}
    if listed.data.clock.dated and not listed.gone:
        columns["age"] = Column("Age", lambda row: age_text(listed, row).replace(" ", "\N{NBSP}"))
    if any(row.chance_closed is not None for row in rows):
        columns["chance"] = Column(chance_title(listed), chance_text)
    return columns


def _heading(name: str, title: str, sort: str) -> Component:
    arrow = {name: " ↓", f"-{name}": " ↑"}.get(sort, "")
    order = {name: f"-{name}", f"-{name}": "worst"}.get(sort, name)
    return button(title + arrow, "quiet", id=f"defects-{name}", **sets({"defect_list.sort": order}))


def _text(text: str, css: str | None = None) -> Content:
    """Returns a cell's text, isolated so that right-to-left text does not reorder its
    neighbours."""
    if not css and text.isascii() and len(text) <= _SHORT:
        return text
    return element(html.Bdi, text, css, title=text)  # The cell may clip it.


def _key(row: DefectRow) -> Content:
    key = _text(row.key)
    if row.link:
        key = element(html.A, key, href=row.link, target="_blank", rel="noopener noreferrer")
    return [key, " ", *(badge(mark, _MARK_TONES[mark]) for mark in row.marks)] if row.marks else key


def _status(row: DefectRow) -> Content:
    if not row.waived:
        return _text(row.status)
    mark = badge("waived: what-if", "unknown") if row.tried else badge("waived", "ready")
    return [_text(row.status), " ", mark, _text(row.reason, "reason") if row.reason else None]


def _assignee(row: DefectRow) -> Content:
    return _text(row.assignee) or (badge(NO_ASSIGNEE, "unknown") if row.open else "")


def _tick(at: int, row: DefectRow) -> Content:
    if not (row.counts_against or row.waived):
        return None
    edit = changes("settings.tried_waivers", "exclude" if row.tried else "include", row.key)
    if row.waived and not row.tried:
        edit = changes("settings.waivers", "exclude", {"key": row.key})
    return element(
        html.Button,
        None,
        "tick",
        id=f"tick-{at}",
        type="button",
        role="checkbox",
        aria_checked=str(row.waived).lower(),
        aria_label=f"Waive {row.key}",
        **edit,
    )
