"""The defects themselves: a list to search, sort, waive and take away, one page at a time."""

import math

from dash import html

from components.page_data import PageData
from components.panels.defect_table import defect_table
from components.panels.waiving import waiving_bar
from components.widgets.defect_links import count_link, has_list
from components.widgets.elements import (
    Content,
    button,
    div,
    element,
    fold,
    muted,
    sends,
    sets,
)
from components.widgets.form import Form, labelled
from reliability_core.analysis.defect_list import DefectList
from reliability_core.analysis.defect_query import DefectQuery, Selection
from reliability_core.arrays import Ints
from reliability_core.phrasing import capital, either, figure, plural
from reliability_core.record.defect_words import ROW_NUMBERS, as_lines, selection_name

PAGE_ROWS = 25
# A limit, because the text to copy is sent with the page. The export has every row.
_MOST_COPIED = 200


def supported(page_data: PageData) -> bool:
    return has_list(page_data.analysis)


def tab(page_data: PageData, form: Form) -> list[Content]:
    query, analysis, earlier = form.view.defect_list, page_data.analysis, page_data.earlier
    today = DefectList.of(analysis, earlier)
    assert today
    listed = today.for_query(query)
    positions = listed.positions(query)
    pages = max(math.ceil(positions.size / PAGE_ROWS), 1)
    page = min(query.page[0], pages - 1) if query.page[1] == query.fingerprint else 0
    rows = listed.rows(positions[page * PAGE_ROWS :][:PAGE_ROWS])
    content = [
        div(_filters(today, listed.selection(query), form), "line wrap", id="defect-filters"),
        div(_summary(listed, positions, query), "line wrap", id="defect-summary"),
        waiving_bar(today, form, bool(page_data.project)),
        div(defect_table(listed, rows, query.sort, ticks=True) if rows else None, id="defect-rows"),
        div(_pager(query, page, pages, positions.size), "line", id="defect-pages"),
        muted(" ".join(_notes(page_data, today)) or None, id="defect-notes"),
        _link_pattern(today, form),
    ]
    return [div(content, "box", id="defect-list")]


def _filters(listed: DefectList, shown: Selection, form: Form) -> list[Content]:
    sizes = {name: int(mask.sum()) for name, mask in listed.selections.items()}
    if listed.changes:
        sizes["gone"] = listed.changes.lists["gone"].size
    choices = [
        (name, f"{selection_name(listed, name)} ({figure(size)})")
        for name, size in sizes.items()
        if size or name == shown
    ]
    search = form.input("defect_list.search", "search", placeholder="Key, title, assignee…")
    fields = [form.select("defect_list.show", "Show", choices, shown)]
    if severity := listed.defects.meaning("severity"):
        chosen = form.view.defect_list.severity
        values = dict.fromkeys(["", *severity.values[:50], chosen])
        fields.append(
            form.select("defect_list.severity", "Severity", [(v, v or "Any") for v in values])
        )
    return [*fields, div(form.field("defect_list.search", "Search", search), "grow")]


def _summary(listed: DefectList, positions: Ints, query: DefectQuery) -> list[Content]:
    said = plural(positions.size, "defect") if positions.size else "No defect matches"
    if waived := listed.waived_among(positions):
        said += f", of which {figure(waived)} waived"
    chips = [
        button(
            [element(html.Bdi, text), " ×"],
            "chip",
            title="Drop this filter",
            **sets({f"defect_list.{field}": None}),
        )
        for field, text in _narrowings(listed, query).items()
    ]
    copied = as_lines(listed, listed.rows(positions[:_MOST_COPIED]))
    label = "Copy" if positions.size <= _MOST_COPIED else f"Copy the first {_MOST_COPIED}"
    tools = [
        button(label, "quiet", id="copy-defects", data_action="copy", data_text=copied),
        button(
            "Export", "quiet", id="export-defects", **sends("export", {"action": "defects.csv"})
        ),
    ]
    aside: list[Content] = []
    if listed.selection(query) == "in-the-way" and "waived" in listed.selections:
        aside = [" · ", count_link(listed.analysis, "Show the waived ones", show="waived")]
    heading = element(html.H3, [said, *aside], id="defect-count", role="status")
    return [heading, div(chips, "chips grow"), *(tools if positions.size else ())]


def _narrowings(listed: DefectList, query: DefectQuery) -> dict[str, str]:
    """Describes the filters that were set by a click on a count, keyed by the field that holds
    each."""
    said, criteria = {}, listed.analysis.settings.criteria
    if query.criterion is not None and query.criterion < len(criteria) and not listed.gone:
        said["criterion"] = f"Counts against “{criteria[query.criterion].in_words(listed.data)}”"
    if query.column and listed.defects.category(query.column):
        said["column"] = f"{capital(query.column)}: {either(query.values)}"
    if query.age:
        least, beyond = query.age
        span = f"{least} to {beyond - 1} days" if beyond else f"{least} days or more"
        said["age"] = f"Age: {span}"
    return said


def _pager(query: DefectQuery, page: int, pages: int, size: int) -> list[Content] | None:
    def turn(label: str, to: int) -> Content:
        edit = sets({"defect_list.page": [max(to, 0), query.fingerprint]})
        return button(label, id=f"defects-{label.lower()}", disabled=not 0 <= to < pages, **edit)

    if pages == 1:
        return None
    first, last = page * PAGE_ROWS + 1, min((page + 1) * PAGE_ROWS, size)
    place = muted(f"{figure(first)} to {figure(last)} of {figure(size)}", id="defects-place")
    return [turn("Previous", page - 1), turn("Next", page + 1), place]


def _notes(page_data: PageData, listed: DefectList) -> list[str]:
    notes = [] if listed.labels.keyed else [ROW_NUMBERS]
    if page_data.earlier and listed.changes:
        notes.append(f"New, reopened and raised mean since {page_data.earlier.words}.")
    if "open" not in listed.selections:
        notes.append("A column with each defect's closing date or status would show what is open.")
    if lacking := [name for name in ("title", "assignee") if not listed.has(name)]:
        notes.append(f"No {either(lacking)} column was found. Export it, or choose it under Data.")
    return notes


def _link_pattern(listed: DefectList, form: Form) -> Content:
    if not listed.labels.keyed or (listed.labels.has("links") and not form.view.settings.link):
        return None
    # The Share dialog's field has the id that this path would give.
    id, example = "link-pattern", "https://example.com/browse/{key}"
    pattern = form.input("settings.link", "text", id=id, placeholder=example)
    label = "The address of a defect, with {key} in place of its key"
    field = labelled(id, label, pattern, form.error("settings.link"))
    return fold("Link the keys to your tracker", field, id="linking")
