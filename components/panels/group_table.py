"""A breakdown as a table: its columns, its order, and the groups that fold into "others"."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from components.charts.group_lines import Timeline
from components.widgets.defect_links import Query, count_link
from components.widgets.elements import NO_VALUE, Content, badge, button, div, element, sets, table
from reliability_core import Analysis
from reliability_core.analysis.defect_query import MOST_VALUES
from reliability_core.comparison.breakdown import Breakdown, Group, Whole
from reliability_core.phrasing import capital, either, figure, plural
from reliability_core.release.criteria import Criterion
from reliability_core.verdict.group_words import TRENDS, part_title
from reliability_core.verdict.wording import likely, period_ahead

WORST_FIRST = "worst"
_SHOWN = 12
_TREND_ORDER = ("too-few", "slowing", "steady", "speeding-up")
_TONES = {"slowing": "ready", "speeding-up": "warning"}
_AGAINST = {1: "growing share", -1: "shrinking share", 0: ""}

Narrow = Callable[[tuple[str, ...]], dict[str, str] | None]


class Figure(NamedTuple):
    """A column. `value` is what it is sorted by, highest first.

    `query` selects the defects that it counts, in the list of defects.
    """

    title: str
    value: Callable[[Group], float | None]
    text: Callable[[Group], Content] | None = None
    query: Query | None = None


class Row(NamedTuple):
    group: Group
    names: tuple[str, ...]


def figures(analysis: Analysis, breakdown: Breakdown) -> dict[str, Figure]:
    """Returns the columns that this file supports, by their sorting key."""
    total, whole = breakdown.total, breakdown.whole
    limits = [each for each in whole.unmet if each.measure == "open" and not each.values]
    limits = [] if whole.waived.any() else limits  # Else the column "Open" is their part.
    found = {
        f"part-{at}": _part(analysis, breakdown, at, criterion)
        for at, criterion in enumerate(whole.unmet)
        if criterion not in limits
    }
    parts = bool(found)
    found["found"] = Figure("Found", lambda group: group.failures, query=_in_window(whole))
    if total.open is not None:
        found["open"] = Figure(
            f"Open{_limit(limits[0]) if limits else ''}",
            lambda group: group.open,
            query={"show": "open"},
        )
    if total.severe_open and breakdown.category.meaning != "severity" and not parts:
        severe = f"Open {either(whole.defects.severe_values)}"
        found["severe"] = Figure(severe, lambda group: group.severe_open, query={"show": "severe"})
    if total.open:
        title = f"Oldest open ({'working ' * whole.data.clock.unit.startswith('working')}days)"
        found["oldest"] = Figure(title, lambda group: group.oldest_open)
    found["trend"] = Figure("Trend", lambda group: _TREND_ORDER.index(group.trend), _trend)
    if total.forecast:
        found["forecast"] = Figure(f"New {_coming(analysis)}", _expected, _forecast)
    return found


def folded(breakdown: Breakdown, ordered: Sequence[Group], most: int = _SHOWN) -> list[Row]:
    """Returns rows for the first groups, for any with a growing share, and one for all the
    others."""
    rest = [group for group in ordered[most:] if group.against <= 0]
    names = tuple(group.name for group in rest) if len(rest) > 2 else ()
    hidden = set(names)
    rows = [Row(group, (group.name,)) for group in ordered if group.name not in hidden]
    if names:
        rows.append(Row(breakdown.together(plural(len(names), "other"), names), names))
    return rows


def group_table(
    analysis: Analysis, breakdown: Breakdown, sort: str = WORST_FIRST, narrow: Narrow | None = None
) -> Component:
    """Returns the table of groups. Without `narrow` it has no buttons, for printing."""
    columns, timeline = figures(analysis, breakdown), Timeline(breakdown)
    rows = folded(breakdown, _sorted(breakdown.groups, columns, sort))
    rows.append(Row(replace(breakdown.total, name="All"), breakdown.grouping.names))
    cells = []
    for row in rows:
        action = narrow(row.names) if narrow and row is not rows[-1] else None
        name = button(row.group.name, "name", **action) if action else div(row.group.name, "name")
        among = {} if row is rows[-1] else {"column": breakdown.column, "values": row.names}
        listed = analysis if narrow and len(among.get("values", ())) <= MOST_VALUES else None
        line = {key: _cell(column, row.group, listed, among) for key, column in columns.items()}
        line["trend"] = div([_spark(timeline.found(row.names).tolist()), line["trend"]], "line")
        cells.append([name, *line.values()])
    titles = {"name": capital(breakdown.column)} | {key: f.title for key, f in columns.items()}
    header = [_heading(key, title, sort) if narrow else title for key, title in titles.items()]
    return div(table(f"Defects by {breakdown.column}", header, cells), "by-group")


def sheet_rows(analysis: Analysis, breakdown: Breakdown) -> list[dict[str, object]]:
    """Every group, for a spreadsheet."""
    columns, rows = figures(analysis, breakdown), []
    for group in breakdown.groups:
        row: dict[str, object] = {f"By {breakdown.column}": group.name}
        row |= {each.title: each.value(group) for each in columns.values() if not each.text}
        row |= {"Trend": TRENDS[group.trend], "Stands out": _AGAINST[group.against]}
        for name, count in zip(
            ("low (90%)", "median", "high (90%)"), group.forecast or (), strict=False
        ):
            row[f"{columns['forecast'].title}, {name}"] = count
        rows.append(row)
    return rows


def _coming(analysis: Analysis) -> str:
    """Returns the forecast period in words, the same as the headline's if the horizons are
    equal."""
    period = analysis.period
    same = math.isclose(period.horizon, analysis.horizon)
    return (period if same else period_ahead(analysis.data, analysis.horizon, None)).within


def _sorted(groups: Sequence[Group], columns: dict[str, Figure], sort: str) -> Sequence[Group]:
    key, reverse = sort.removeprefix("-"), sort.startswith("-")
    if key == "name":
        return sorted(groups, key=lambda group: group.name.casefold(), reverse=reverse)
    if key not in columns:
        return groups
    value, sign = columns[key].value, 1 if reverse else -1
    return sorted(groups, key=lambda group: (value(group) is None, sign * (value(group) or 0)))


def _heading(key: str, title: str, sort: str) -> Component:
    arrow = {key: " ↓", f"-{key}": " ↑"}.get(sort, "")
    order = {key: f"-{key}", f"-{key}": WORST_FIRST}.get(sort, key)
    return button(
        title + arrow, "quiet", id=f"groups-{key}", title=title, **sets({"group_sort": order})
    )


def _cell(column: Figure, group: Group, listed: Analysis | None, among: Query) -> Content:
    """Returns a group's cell. With `listed`, a count links to its defects in that analysis's
    list."""
    if column.text:
        return column.text(group)
    if (value := column.value(group)) is None:
        return NO_VALUE
    if listed and value and column.query is not None:
        return count_link(listed, figure(value), **column.query, **among)
    return figure(value)


def _in_window(whole: Whole) -> Query:
    return {"show": "found"} if whole.defects.size > whole.data.failures else {}


def _part(analysis: Analysis, breakdown: Breakdown, at: int, criterion: Criterion) -> Figure:
    title = part_title(breakdown, criterion) + _limit(criterion)
    query = {"criterion": analysis.settings.criteria.index(criterion)}
    return Figure(title, lambda group: group.parts[at], query=query)


def _limit(criterion: Criterion) -> str:
    return f" (limit {figure(criterion.at_most)})"


def _trend(group: Group) -> Content:
    mark = element(html.Small, _AGAINST[group.against], "fault" if group.against > 0 else "muted")
    return div([badge(TRENDS[group.trend], _TONES.get(group.trend, "")), mark])


def _expected(group: Group) -> float | None:
    """Returns the value that sorts forecasts: the median, with ties decided by the top of the
    range."""
    return group.forecast and group.forecast.median + 1 - 1 / (group.forecast.high + 1)


def _forecast(group: Group) -> Content:
    assert group.forecast
    spread = element(html.Span, f" ({likely(group.forecast)})", "muted")
    return element(html.Span, [figure(group.forecast.median), spread], "unbroken")


def _spark(counts: Sequence[float]) -> Component:
    """Returns a tiny bar chart, clipped from one HTML block so that it takes the theme's colour."""
    top, width = max(*counts, 1), 100 / len(counts)
    corners = (
        f"{width * (at + side):.1f}% {96 * (1 - count / top):.0f}%"
        for at, count in enumerate(counts)
        for side in (0, 1)
    )
    outline = f"polygon(0 100%, {', '.join(corners)}, 100% 100%)"
    said = f"New defects over time: {figure(counts[-1])} lately, {figure(max(counts))} at most"
    return element(
        html.Span, None, "spark", style={"clipPath": outline}, role="img", aria_label=said
    )
