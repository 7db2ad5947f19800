"""The controls that narrow the page to one group or release, and widen it again."""

from collections.abc import Iterable

import dash_bootstrap_components as dbc
from dash import html

from components.page_data import PageData
from components.widgets.elements import Content, button, div, element, sets
from components.widgets.form import Form
from reliability_core import Analysis, InputError
from reliability_core.comparison.versions import RECENT, releases
from reliability_core.data import Category, FailureData
from reliability_core.data.categories import EMPTY
from reliability_core.phrasing import figure, listing_of, percent
from reliability_core.readers.options import MOST_FILTERS, MOST_VALUES, Filter
from reliability_core.workspace.view import View


def scope(page_data: PageData, form: Form) -> Content:
    view, parts = form.view, []
    if view.reading.filters or view.drill_down:
        parts.append(div(_narrowed(page_data, view), "line wrap", id="narrowed"))
    data = page_data.whole.on_calendar.data
    found = () if chosen_versions(data, view) else releases(data.defects)
    if len(found) > 1 and view.tab != "releases":
        offer = [_said(f"Spans {len(found)} releases. Pick one:")]
        offer += [release_button(data, view, name) for name in found[-RECENT:]]
        parts.append(
            div([*offer, *_search(data, form)], "line wrap desk-only", id="recent-releases")
        )
    return div(parts, "scope") if parts else None


def narrows(view: View, column: str, values: tuple[str, ...]) -> dict[str, str] | None:
    """Returns the properties of a button that drills down to these values, or None past the
    limits."""
    if len(values) > MOST_VALUES or len(view.reading.filters + view.drill_down) >= MOST_FILTERS:
        return None
    added = Filter(column=column, values=values, among_counted=True)
    return _sets("drill_down", dict.fromkeys([*view.drill_down, added]))


def release_button(data: FailureData, view: View, name: str) -> Content:
    pressed = str(chosen_versions(data, view) == (name,)).lower()
    return button(name, "chip", aria_pressed=pressed, **sets({"release": name}))


def release_filters(data: FailureData, view: View, name: str) -> list[Filter]:
    """The view's filters, with this release in place of any other. No name means all releases."""
    others, versions = without_versions(data, view)[: MOST_FILTERS - 1], version_column(data)
    if not name:
        return [*others]
    if versions is None:
        raise InputError("This file has no column of releases. Choose one on the Data tab.")
    # A name that is typed in part counts if only one release fits it.
    alike = [each for each in versions.values if name.casefold() in each.casefold()]
    name = alike[0] if len(alike) == 1 and not chosen_versions(data, view) else name[:200]
    return [*others, Filter(column=versions.name, values=(name,), among_counted=True)]


def version_column(data: FailureData) -> Category | None:
    return data.defects.meaning("version") if data.defects else None


def without_versions(data: FailureData, view: View) -> tuple[Filter, ...]:
    versions = version_column(data)
    name = versions.name.casefold() if versions else None
    return tuple(each for each in view.reading.filters if each.column.casefold() != name)


def chosen_versions(data: FailureData, view: View) -> tuple[str, ...]:
    others = without_versions(data, view)
    return next((each.values for each in view.reading.filters[::-1] if each not in others), ())


def _narrowed(page_data: PageData, view: View) -> list[Content]:
    parts = (
        [_said("Only"), *_chips("filters", view.reading.filters)] if view.reading.filters else []
    )
    if not view.drill_down:
        return parts
    said = "This shows the whole release, not the group:"
    if page_data.undrilled:
        said = f"{_share(page_data.analysis, page_data.whole)}:"
    back = button("Show all", "quiet", id="show-all", **_sets("drill_down", ()))
    return [*parts, _said(said), *_chips("drill_down", view.drill_down), back]


def _share(group: Analysis, whole: Analysis) -> str:
    counts = [(group.data.failures, whole.data.failures, "found")]
    if group.backlog and whole.backlog and whole.backlog.open:
        counts.append((group.backlog.open, whole.backlog.open, "open"))
    return ", ".join(
        f"{figure(part)} of {figure(total)} {what} ({percent(part / total) if part else '0%'})"
        for part, total, what in counts
        if total
    )


def _chips(path: str, filters: tuple[Filter, ...]) -> list[Content]:
    return [
        button(
            f"{each.column}: {listing_of(each.values, 'or', most=2)} ×",
            "chip",
            title="Drop this filter",
            **_sets(path, filters[:at] + filters[at + 1 :]),
        )
        for at, each in enumerate(filters)
    ]


def _search(data: FailureData, form: Form) -> list[Content]:
    versions = version_column(data)
    names = [name for name in versions.values if name != EMPTY] if versions else []
    if len(names) <= RECENT:
        return []
    choices = [element(html.Option, value=name) for name in names[::-1][:MOST_VALUES]]
    return [
        form.label("release", "Search all releases", "visually-hidden"),
        dbc.Input(
            id="release", name="release", list="all-releases", placeholder="Another…", value=""
        ),
        element(html.Datalist, choices, id="all-releases"),
        form.error("release"),
    ]


def _sets(path: str, filters: Iterable[Filter]) -> dict[str, str]:
    return sets({path: [each.model_dump() for each in filters]})


def _said(text: str) -> Content:
    return element(html.Span, text, "muted")
