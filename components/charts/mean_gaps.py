"""The observed gaps between failures, against one model's four mean times between failures."""

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from reliability_core import Analysis

_EXPLANATION = (
    "Dots are the real times between failures. Instantaneous MTBF is one over the failure rate. "
    "Simplified is the time between the model's expected failures. Normalised and conditional "
    "are true means that suppose another failure will come: from the start, and from the last one."
)
_DASHES = ("solid", "dash", "dot", "dashdot")


def mtbf(analysis: Analysis, model: str | None) -> Chart:
    table, clock = analysis.mtbf(model) if model else None, analysis.data.clock
    traces, highest, reading = [], None, draw.NO_MODEL
    if model and table and table.numbers.size:
        pen, x = draw.pens(analysis)[model], table.numbers.tolist()
        traces = [draw.observed(x, table.observed, "Observed gap", opacity=0.75)] + [
            draw.line(palette.Pen(name.capitalize(), pen.colour, dash), x, column.values)
            for (name, column), dash in zip(table.columns.items(), _DASHES, strict=True)
            if np.isfinite(column.values).any()
        ]
        highest = 1.5 * float(table.observed.max())
        gap = float(analysis.curves[model].mtbf(analysis.model_data.end))
        reading = f"{pen.name} expects no further failure."
        if gap < 1e300:
            apart = clock.span(float(f"{gap:.3g}"))
            reading = f"By {pen.name}, failures now come about {apart} apart."
    y = draw.from_zero(f"Time between failures ({clock.unit})", highest)
    layout = draw.layout(analysis, draw.axis("Failure number"), y)
    return Chart("mtbf", "Mean time between failures", reading, _EXPLANATION, traces, layout)
