"""Results and curves as an Excel workbook or CSV. A text never becomes a formula."""

import csv
import io
import math
from typing import Any

import numpy as np
import xlsxwriter

from components import scores
from components.charts import drawing
from components.page import extent
from components.report import assumptions
from components.subject import Subject
from reliability_core import Analysis
from reliability_core.arrays import Floats
from reliability_core.settings import MODELS
from reliability_core.version import VERSION

Sheet = list[list[Any]]

_CURVE_ROWS = 300
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def workbook(subject: Subject) -> bytes:
    analysis, out = subject.analysis, io.BytesIO()
    sheets = {
        "Summary": _summary(subject),
        "Models": _results(analysis),
        "Curves": _curves(analysis),
        "Data": _data(analysis),
    }
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            # The general `write` would take some texts for formulas or links.
            sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, [_finite(cell) for cell in row], None if place else bold)
            sheet.freeze_panes(1, 1)
            sheet.autofit(500)
    return out.getvalue()


def results_csv(subject: Subject) -> bytes:
    return _csv(_results(subject.analysis))


def curves_csv(subject: Subject) -> bytes:
    return _csv(_curves(subject.analysis))


def _csv(rows: Sheet) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows([_inert(_finite(cell)) for cell in row] for row in rows)
    return out.getvalue().encode(
        "utf-8-sig", errors="replace"
    )  # The mark tells Excel the encoding.


def _finite(cell: Any) -> Any:
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def _summary(subject: Subject) -> Sheet:
    analysis, headline = subject.analysis, subject.analysis.headline
    return [
        ["Analysis", subject.name, extent(subject)],
        ["Verdict", headline.sentence],
        *(["Caveat", caveat] for caveat in headline.caveats),
        *([card.label, card.value, card.detail] for card in headline.cards),
        *(list(setting) for setting in assumptions(analysis).items()),
        ["Data", subject.reading.summary],
        *(["Note", note] for note in (*subject.reading.notes, *analysis.notes)),
        ["Faultcast version", VERSION],
    ]


def _results(analysis: Analysis) -> Sheet:
    header = ["Id", "Model", *(column.title for column in scores.COLUMNS.values()), "Remark"]
    return [header] + [
        [model, MODELS[model].name, *row.values(), analysis.fit(model).message]
        for model, row in scores.rows(analysis).items()
    ]


def _curves(analysis: Analysis) -> Sheet:
    data, times = analysis.data, _round_times(analysis)
    past, per = times[times <= data.end], f"per {data.clock.singular}"
    columns = _time_columns(analysis, times.tolist())
    columns["Observed failures"] = data.failures_by(past).tolist() + [None] * (
        times.size - past.size
    )
    if analysis.forecast:
        ahead = analysis.forecast.failures_band(times[past.size :] - data.end)
        for name, new in zip(("low (90%)", "median", "high (90%)"), ahead, strict=True):
            columns[f"Forecast, {name}"] = [None] * past.size + (data.failures + new).tolist()
    for model, curve in analysis.curves.items():
        name = MODELS[model].name
        columns[f"{name}: failures"] = curve.mean(times).tolist()
        columns[f"{name}: failures {per}"] = curve.intensity(times).tolist()
        columns[f"{name}: expected cost"] = analysis.model_cost(model, times).tolist()
    return _rows(columns)


def _round_times(analysis: Analysis) -> Floats:
    """Round steps, whole days if dated, as far as the charts go or the release lies."""
    data, releases = analysis.data, (analysis.advised_release or 0, analysis.planned or 0)
    last = max(data.end + drawing.reach(analysis), *releases)
    step = float(f"{last / _CURVE_ROWS:.0e}")
    if data.clock.dated and data.clock.unit.endswith("days"):
        step = max(step, 1.0)
    return np.union1d(np.arange(step, last + step, step), [data.end])


def _data(analysis: Analysis) -> Sheet:
    data = analysis.data
    return _rows(_time_columns(analysis, data.times.tolist()) | {"Failures": data.counts.tolist()})


def _time_columns(analysis: Analysis, times: list[float]) -> dict[str, list[Any]]:
    clock = analysis.data.clock
    days = {"Date": [place[:10] for place in drawing.along(clock, times)]} if clock.dated else {}
    return {f"Time ({clock.unit})": clock.file_time(times).tolist()} | days


def _rows(columns: dict[str, list[Any]]) -> Sheet:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
