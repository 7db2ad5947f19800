"""Which part of the file the page is about: the way in to a group or release, and the way back."""

from collections.abc import Iterable

from dash import html

from components.page_data import PageData
from components.widgets.elements import Content, button, div, element, sets
from reliability_core.comparison.versions import RECENT, releases
from reliability_core.data import Category, FailureData
from reliability_core.phrasing import listing_of
from reliability_core.readers.options import MOST_FILTERS, MOST_VALUES, Filter
from reliability_core.workspace.view import View


def scope(page_data: PageData, view: View) -> Content:
    filters = view.reading.filters
    chips = [
        button(
            f"{each.column}: {listing_of(each.values, 'or', most=2)} ×",
            "chip",
            title="Go back: drop this filter",
            **_filters(filters[:at] + filters[at + 1 :]),
        )
        for at, each in enumerate(filters)
    ]
    data = page_data.analysis.on_calendar.data
    in_group = any(each.among_counted for each in without_versions(data, view))
    only = _said("Forecast on its own:" if in_group else "Only")
    back = [only, *chips, button("Show all", "quiet", id="show-all", **_filters([]))]
    parts = [div(back, "line wrap", id="narrowed")] if chips else []
    found = () if chosen_versions(data, view) else releases(data.defects)
    if len(found) > 1 and view.tab != "releases":
        offer = [_said(f"Spans {len(found)} versions. Pick one:")]
        offer += [release_button(data, view, name) for name in found[-RECENT:]]
        parts.append(div(offer, "line wrap desk-only", id="recent-releases"))
    return div(parts, "scope") if parts else None


def narrows(view: View, column: str, values: tuple[str, ...]) -> dict[str, str] | None:
    """The properties of a button that keeps only these, of the defects now counted."""
    filters = view.reading.filters
    if len(values) > MOST_VALUES or len(filters) >= MOST_FILTERS:
        return None
    added = Filter(column=column, values=values, among_counted=True)
    return _filters(dict.fromkeys([*filters, added]))


def release_button(data: FailureData, view: View, name: str) -> Content:
    versions = version_column(data)
    assert versions
    others = without_versions(data, view)[: MOST_FILTERS - 1]
    chosen = Filter(column=versions.name, values=(name,), among_counted=True)
    pressed = str(chosen_versions(data, view) == (name,)).lower()
    return button(name, "chip", aria_pressed=pressed, **_filters([*others, chosen]))


def version_column(data: FailureData) -> Category | None:
    return data.defects.meaning("version") if data.defects else None


def without_versions(data: FailureData, view: View) -> tuple[Filter, ...]:
    versions = version_column(data)
    name = versions.name.casefold() if versions else None
    return tuple(each for each in view.reading.filters if each.column.casefold() != name)


def chosen_versions(data: FailureData, view: View) -> tuple[str, ...]:
    others = without_versions(data, view)
    return next((each.values for each in view.reading.filters[::-1] if each not in others), ())


def _filters(filters: Iterable[Filter]) -> dict[str, str]:
    return sets({"filters": [each.model_dump() for each in filters]})


def _said(text: str) -> Content:
    return element(html.Span, text, "muted")
