"""Counts and bars that lead to the list of the defects behind them."""

import json
from collections.abc import Iterable
from typing import Any

from dash import html

from components.widgets.elements import Content, element, sets
from reliability_core import Analysis

Query = dict[str, Any]


def has_list(analysis: Analysis) -> bool:
    """Whether the file has a row for each defect."""
    defects = analysis.on_calendar.data.defects
    return bool(defects and defects.labels)


def opens_list(**query: Any) -> dict[str, str]:
    """The properties of a button that opens the list. The arguments are those of `DefectQuery`."""
    return sets(_edits(query))


def count_link(analysis: Analysis, text: str, **query: Any) -> Content:
    """Returns a count that opens the list with this `query`, or plain text if there is no list."""
    if not has_list(analysis):
        return text
    hint = "List these defects"
    return element(html.Button, text, "count", type="button", title=hint, **opens_list(**query))


def bar_links(analysis: Analysis, queries: Iterable[Query]) -> dict[str, Any]:
    """What to add to a trace, so that a click on each bar opens its list (assets/rows.js)."""
    if not has_list(analysis):
        return {}
    return {"meta": "opens-list", "customdata": [json.dumps(_edits(each)) for each in queries]}


def _edits(query: Query) -> dict[str, Any]:
    return {"tab": "defects", "defect_list": {"show": "all"} | query}
