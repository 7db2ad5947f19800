"""Results and curves as an Excel workbook or CSV. A text never becomes a formula."""

import io
from datetime import date

import numpy as np
import pandas as pd
from xlsxwriter.worksheet import Worksheet

from components.charts import drawing
from components.page_data import PageData, coverage
from components.panels import criteria_table, model_scores
from components.panels.changes import changes_text
from components.panels.group_table import sheet_rows
from components.tabs import hot_spots
from components.tabs.readiness import what_would_change_it
from reliability_core import Analysis, InputError
from reliability_core.analysis.defect_list import DefectList
from reliability_core.analysis.settings import MODELS
from reliability_core.arrays import Floats
from reliability_core.data.moments import moment_at
from reliability_core.record.assumptions import assumptions
from reliability_core.record.caveats import caveats
from reliability_core.record.defect_words import plain_rows
from reliability_core.reports.of_project import notices
from reliability_core.verdict.next_step import ASSUMED
from reliability_core.version import VERSION

_CURVE_ROWS = 300
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def workbook(page_data: PageData) -> bytes:
    analysis, data, out = page_data.analysis, page_data.analysis.data, io.BytesIO()
    tables = {
        "Summary": _summary(page_data),
        **_readiness(analysis.on_calendar),
        **_defect_sheets(page_data),
        **_hot_spots(analysis.on_calendar),
        "Models": _results(analysis),
        "Curves": _curves(analysis),
        "Data": _timeline(analysis, data.times).assign(Failures=data.counts),
    }
    in_memory = {"options": {"in_memory": True}}
    with pd.ExcelWriter(out, engine="xlsxwriter", engine_kwargs=in_memory) as writer:
        for name, table in tables.items():
            sheet = writer.book.add_worksheet(name)
            # By default, XlsxWriter takes some texts for formulas or links.
            sheet.add_write_handler(str, _write_text)
            _finite(table).to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 1))
            sheet.autofit(500)
    return out.getvalue()


def results_csv(page_data: PageData) -> bytes:
    return _csv(_with_caveats(_results(page_data.analysis), page_data))


def curves_csv(page_data: PageData) -> bytes:
    return _csv(_with_caveats(_curves(page_data.analysis), page_data))


def defects_csv(page_data: PageData) -> bytes:
    """Every row that the Defects tab selects, on all its pages."""
    if (today := DefectList.of(page_data.analysis, page_data.earlier)) is None:
        raise InputError("Listing the defects needs a file with a row for each defect.")
    listed = today.for_query(page_data.defect_list)
    rows = listed.rows(listed.positions(page_data.defect_list))
    return _csv(_with_caveats(pd.DataFrame(plain_rows(listed, rows)), page_data))


def _with_caveats(table: pd.DataFrame, page_data: PageData) -> pd.DataFrame:
    """Adds the caveats in the first row of a last column, since a CSV has no second sheet."""
    reading = page_data.reading
    said = " ".join(
        [*notices(page_data.project), *caveats(reading, page_data.analysis), *reading.warnings]
    )
    return table.assign(Caveats=pd.Series([said])) if said else table


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: object) -> int:
    status: int = sheet.write_string(row, column, text, *style) if text else 0
    return status


def _csv(table: pd.DataFrame) -> bytes:
    text = _finite(table).map(_inert).rename(columns=_inert).to_csv(index=False)
    return text.encode("utf-8-sig", errors="replace")  # The mark tells Excel the encoding.


def _finite(table: pd.DataFrame) -> pd.DataFrame:
    return table.replace([np.inf, -np.inf], np.nan)


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def _summary(page_data: PageData) -> pd.DataFrame:
    analysis, headline = page_data.analysis, page_data.analysis.headline
    remedy = what_would_change_it(analysis)
    rows = [
        ("Analysis", page_data.name, coverage(page_data)),
        ("Verdict", headline.sentence),
        *(("Warning", notice) for notice in notices(page_data.project)),
        *(("Warning", warning) for warning in page_data.reading.warnings),
        *(("Caveat", caveat) for caveat in caveats(page_data.reading, analysis)),
        *((card.label, card.value, card.detail) for card in headline.cards),
        *([("What would change it", remedy, ASSUMED)] if remedy else []),
        *(("What changed", line) for line in changes_text(page_data)),
        *assumptions(analysis).items(),
        ("Data", page_data.reading.summary),
        *(
            ("Note", note)
            for note in page_data.reading.notes
            if note not in page_data.reading.warnings
        ),
        *(("Note", note) for note in analysis.notes),
        ("Faultcast version", VERSION),
    ]
    return pd.DataFrame([dict(zip(("Item", "Value", "Detail"), row, strict=False)) for row in rows])


def _readiness(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """How each criterion stands, and its chance on each date."""
    readiness, clock = analysis.readiness, analysis.data.clock
    if readiness is None:
        return {}
    rows = [
        {
            "Criterion": line.text,
            "Now": line.now,
            "Today": line.state,
            f"Chance on {clock.moment(readiness.time)}": line.chance,
            **{
                f"{level:.0%} sure by": _moment(analysis, (line.dates or {}).get(level))
                for level in readiness.dates
            },
            "Remark": line.remark or "In the way" * line.in_the_way,
        }
        for line in criteria_table.lines(readiness)
    ]
    curves = {f"Chance of {each.text}": each.curve for each in readiness.criteria}
    known = {
        name: curve
        for name, curve in (curves | {"Chance of all together": readiness.curve}).items()
        if curve is not None
    }
    odds = {"Odds": _timeline(analysis, readiness.times).assign(**known)} if known else {}
    return {"Criteria": pd.DataFrame(rows), **odds}


def _moment(analysis: Analysis, time: float | None) -> date | float | None:
    return None if time is None else moment_at(analysis.data.clock, time)


def _defect_sheets(page_data: PageData) -> dict[str, pd.DataFrame]:
    if (listed := DefectList.of(page_data.analysis, page_data.earlier)) is None:
        return {}
    rows = {"Open defects": listed.worst("open").rows, "Known issues": listed.worst("waived").rows}
    return {name: pd.DataFrame(plain_rows(listed, each)) for name, each in rows.items() if each}


def _hot_spots(analysis: Analysis) -> dict[str, pd.DataFrame]:
    breakdown = hot_spots.shown(analysis)
    return {"Hot spots": pd.DataFrame(sheet_rows(analysis, breakdown))} if breakdown else {}


def _results(analysis: Analysis) -> pd.DataFrame:
    rows = [
        {"Id": model, "Model": MODELS[model].name, **row, "Remark": analysis.fit(model).message}
        for model, row in model_scores.rows(analysis).items()
    ]
    titles = {key: column.title for key, column in model_scores.COLUMNS.items()}
    return pd.DataFrame(rows).astype({"rank": "Int64"}).rename(columns=titles)


def _curves(analysis: Analysis) -> pd.DataFrame:
    data, times = analysis.data, _round_times(analysis)
    table, future = _timeline(analysis, times), times > data.end
    table.loc[~future, "Observed failures"] = data.failures_by(times[~future])
    if ahead := analysis.failures_band(times[future] - data.end):
        for name, new in zip(("low (90%)", "median", "high (90%)"), ahead, strict=True):
            table.loc[future, f"Forecast, {name}"] = data.failures + new
    for model, curve in analysis.curves.items():
        name = MODELS[model].name
        table[f"{name}: failures"] = curve.mean(times)
        table[f"{name}: failures per {data.clock.singular}"] = curve.typical_rate(times)
        costs = analysis.model_cost(model, times[future]) if analysis.own_costs else np.nan
        table.loc[future, f"{name}: expected cost"] = costs
    return table


def _round_times(analysis: Analysis) -> Floats:
    """Returns times in round steps (whole days if dated), up to the charts' end or the release."""
    data, advised = analysis.data, analysis.advised_release if analysis.own_costs else None
    last = max(data.end + drawing.reach(analysis), advised or 0, analysis.planned or 0)
    step = float(f"{last / _CURVE_ROWS:.0e}")
    if data.clock.dated and data.clock.unit.endswith("days"):
        step = max(step, 1.0)
    return np.union1d(np.arange(step, last + step, step), [data.end])


def _timeline(analysis: Analysis, times: Floats) -> pd.DataFrame:
    clock = analysis.data.clock
    table = pd.DataFrame({f"Time ({clock.unit})": clock.shown(times)})
    if clock.dated:
        table["Date"] = pd.to_datetime(drawing.along(clock, times)).date
    return table
