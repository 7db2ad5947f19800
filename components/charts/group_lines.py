"""The groups of a breakdown over time."""

import html
import math
from collections.abc import Collection

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from reliability_core import Analysis
from reliability_core.arrays import Floats, floats
from reliability_core.comparison.breakdown import Breakdown
from reliability_core.data.grouping import found_between
from reliability_core.data.stretches import week_of
from reliability_core.phrasing import figure
from reliability_core.verdict.group_words import having

_MOST_STRETCHES = 40
_DRAWN = 5
_WHICH = f"The {_DRAWN} worst of the table, and any whose share of the new defects is growing."

Lines = dict[str, Floats]


class Timeline:
    """Equal stretches of whole days or weeks, counted back from today."""

    def __init__(self, breakdown: Breakdown) -> None:
        self._grouping, self._defects = breakdown.grouping, breakdown.whole.defects
        self._data = data = breakdown.whole.data.finest
        step = self._defects.day
        step = step if data.end <= _MOST_STRETCHES * step else week_of(data)
        self.width = step * math.ceil(data.end / step / _MOST_STRETCHES)
        back = np.arange(math.ceil(data.end / self.width - 1e-9))[::-1]
        self.ends = floats(data.end - self.width * back)

    def found(self, names: Collection[str]) -> Floats:
        merged = self._grouping.merged("", names)
        return floats(found_between(self._data, merged, np.append(0.0, self.ends))[0])

    def open(self, name: str) -> Floats:
        defects = self._defects.only(self._grouping.merged("", [name]).members(0))
        return defects.open_at(self.ends)


def group_charts(analysis: Analysis, breakdown: Breakdown) -> list[Chart]:
    timeline, clock = Timeline(breakdown), breakdown.whole.data.clock
    rising = [group for group in breakdown.groups[_DRAWN:] if group.against > 0]
    names = [group.name for group in (*breakdown.groups[:_DRAWN], *rising[:_DRAWN])]
    x = draw.along(clock, timeline.ends)

    def chart(id: str, title: str, counts: Lines, latest: Lines, said: str) -> Chart:
        traces = [
            draw.line(palette.nth(at, html.escape(name, quote=False)), x, each, width=2.5)
            for at, (name, each) in enumerate(counts.items())
        ]
        most = max(each[-1] for each in latest.values())
        leaders = having(breakdown, [name for name in names if latest[name][-1] == most])
        reading = f"Of these, {leaders} most {said}: {figure(most)}."
        reading = reading if most else f"None of these has any {said}."
        layout = draw.layout(analysis, draw.time_axis(clock), draw.from_zero("Defects"))
        return Chart(id, f"{title}, by {breakdown.column}", reading, _WHICH, traces, layout)

    new = {name: timeline.found([name]) for name in names}
    so_far = {name: np.cumsum(each) for name, each in new.items()}
    lately = f"new defects in the last {clock.span(timeline.width).removeprefix('1 ')}"
    charts = [chart("groups-so-far", "Found so far", so_far, new, lately)]
    if breakdown.whole.defects.closings_timed:
        opened = {name: timeline.open(name) for name in names}
        charts.append(chart("groups-backlog", "Open", opened, opened, "open defects"))
    return charts
