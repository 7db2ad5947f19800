"""The Hot spots tab: the defects by component, severity or any other column."""

from dash import html

from components.charts.cards import chart_grid, shared_key
from components.charts.group_lines import group_charts
from components.page_data import PageData
from components.panels.group_table import WORST_FIRST, Narrow, group_table
from components.panels.scope import narrows
from components.widgets.elements import Content, box, div, element, explain, muted
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.comparison.breakdown import Breakdown, columns
from reliability_core.verdict.group_words import counting_notes, hot_spot_sentence

_METHOD = (
    "Worst first: by part in the unmet exit criteria, then by severe and all open defects. With "
    "many groups some look bad by luck, so a group's trend departs from the whole's only when its "
    "share has clearly moved, or it is very strong. Its forecast is its share of the whole's. "
    "Narrowed to one group, the page judges that group's defects alone, so both may differ."
)


def supported(page_data: PageData) -> bool:
    return bool(columns(page_data.analysis.on_calendar.data))


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis, breakdown = page_data.analysis.on_calendar, shown(page_data.analysis.on_calendar)
    assert breakdown
    choices = [(name, name) for name in columns(analysis.data)]
    top = [
        element(html.H3, hot_spot_sentence(breakdown), "grow", id="hot-spot"),
        form.select("settings.by", "By", choices, breakdown.column, inline=True),
        explain("Hot spots", _METHOD),
    ]

    def narrow(names: tuple[str, ...]) -> dict[str, str] | None:
        return narrows(form.view, breakdown.column, names)

    hint = "Click a count to list its defects, or a name to narrow the page to that group."
    table = _table(analysis, breakdown, hint, form.view.group_sort, narrow)
    charts = group_charts(analysis, breakdown)
    return [
        div([div(top, "line lead-in"), *table], "box", id="breakdown"),
        shared_key(charts[0], "groups-key"),
        chart_grid(charts, legend=False),
    ]


def section(analysis: Analysis) -> list[Content]:
    """Returns the hot spots section of the report."""
    if (breakdown := shown(analysis)) is None:
        return []
    said = element(html.P, hot_spot_sentence(breakdown))
    return [
        box("Hot spots", said, *_table(analysis, breakdown, _METHOD)),
        chart_grid(group_charts(analysis, breakdown)),
    ]


def shown(analysis: Analysis) -> Breakdown | None:
    """Returns the breakdown by the chosen column or, if that has one value left, by the next
    best."""
    offered, wanted = columns(analysis.data), (analysis.settings.by or "").casefold()
    chosen = [name for name in offered if name.casefold() == wanted]
    return analysis.breakdown(next(iter([*chosen, *offered]), None))


def _table(
    analysis: Analysis,
    breakdown: Breakdown,
    hint: str,
    sort: str = WORST_FIRST,
    narrow: Narrow | None = None,
) -> list[Content]:
    notes = [hint, *counting_notes(breakdown)]
    if breakdown.total.open is None:
        notes.append("A column with each defect's closing date would show what is open.")
    if analysis.replaying:
        notes.append(f"“{breakdown.column}” is as it stood on export, which may be later news.")
    return [
        div(group_table(analysis, breakdown, sort, narrow), id="groups"),
        muted(" ".join(notes), id="groups-notes"),
    ]
