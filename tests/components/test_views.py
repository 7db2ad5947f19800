"""Every tab and export, on ordinary and on awkward data."""

import csv
import io
import json
import re

import openpyxl
import plotly.graph_objects as go
import pytest
from dash import dcc
from hypothesis import given
from hypothesis import strategies as st

from callbacks.protocol.patching import patch
from components.charts import drawing, palette
from components.exports.formats import EXPORTS
from components.layout.regions import around_tabs
from components.page_data import PageData
from components.tabs import TABS, overview, tabbed
from components.widgets.elements import div
from components.widgets.form import Form
from reliability_core import FailureData, ReadOptions, Settings, analyze, read
from reliability_core.analysis.settings import MODELS
from reliability_core.data.samples import SAMPLES
from reliability_core.readers import Preview, Reading
from reliability_core.workspace.view import View
from tests.support import reference
from tests.support.simulated import DEGENERATE, NTDS_FILE

EVERY_MODEL = Settings(models=tuple(MODELS))


def subject_of(data, settings=EVERY_MODEL):
    reading = Reading(data, "Simulated.", (), Preview((), (), 0, ()), ())
    return PageData("Simulated", reading, analyze(data, settings))


def parts(page_data, tab):
    form = Form(View(settings=page_data.analysis.settings, tab=tab))
    page = around_tabs(page_data, form) | tabbed(page_data, form)
    return list(div([div(region) for region in page.values()])._traverse())


def assert_every_tab_is_sound(page_data):
    for tab in TABS:
        shown = parts(page_data, tab)
        words = " ".join(part for part in shown if isinstance(part, str))
        assert not re.search(r"\b(nan|inf)\b", words), tab
        ids = [part.id for part in shown if hasattr(part, "id")]
        assert len(ids) == len(set(ids)), tab


def test_the_page_is_sent_as_dash_would_send_it(visitor):
    """Components are built and packed by a short cut, which would let a wrong property through."""
    page_data = visitor.page_data
    for tab in TABS:
        form = Form(View(settings=page_data.analysis.settings, tab=tab))
        page = around_tabs(page_data, form) | tabbed(page_data, form)
        sent, _ = patch(page, {})
        for region, content in page.items():
            assert json.loads(json.dumps(sent[region]["children"])) == json.loads(
                json.dumps(content, default=lambda part: part.to_plotly_json())
            ), (tab, region)


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_data_is_shown_and_exported_without_a_date(name):
    page_data = subject_of(DEGENERATE[name])
    assert_every_tab_is_sound(page_data)
    assert all(export.write(page_data) for export in EXPORTS.values())
    assert page_data.analysis.headline.tone != "ready"


@pytest.mark.parametrize("sheet", reference.SHEETS)
def test_every_sheet_is_shown_with_every_model(sheet):
    assert_every_tab_is_sound(subject_of(reference.sheet(sheet)))


@pytest.mark.parametrize("sample", ["simulated-weekly", "ntds"])
def test_every_figure_is_valid_plotly(sample):
    data = SAMPLES[sample].data
    page_data = subject_of(data, Settings(until=0.8 * data.end, target=0.8, planned=data.end))
    graphs = [part for tab in TABS for part in parts(page_data, tab) if isinstance(part, dcc.Graph)]
    assert len({graph.id for graph in graphs}) == 19
    for graph in graphs:
        assert go.Figure(graph.figure).data, graph.id


@pytest.mark.parametrize("sheet", ["J1", "J4"])
def test_without_growth_no_best_release_is_marked(sheet):
    cost = overview.charts(analyze(reference.sheet(sheet)))[-1]
    assert not [trace for trace in cost.traces if "best" in trace["name"]]
    assert [note["text"] for note in cost.layout["annotations"]] == ["Today"]


def test_the_chart_shows_the_headlines_range():
    analysis = analyze(SAMPLES["ntds"].data)
    traces = {trace["name"]: trace for trace in overview.charts(analysis)[0].traces}
    at = traces["Forecast"]["x"].index(250 + analysis.horizon)
    low, high = (traces[name]["y"][at] - 26 for name in ("90% range: low", "90% range"))
    assert analysis.headline.cards[1].detail == f"Likely {low:g} to {high:g}"


def test_large_data_is_thinned_for_drawing_but_keeps_its_total():
    data = FailureData.from_times([number**1.2 for number in range(1, 5001)])
    charts = overview.charts(analyze(data, Settings(models=("power-law",))))
    assert max(len(trace["x"]) for chart in charts for trace in chart.traces) <= 1000
    assert charts[0].traces[-1]["y"][-1] == 5000


@given(st.lists(st.sampled_from(list(MODELS)), unique=True))
def test_no_two_models_look_alike(models):
    assert len({(pen.colour, pen.dash) for pen in palette.pens(models).values()}) == len(models)


@pytest.fixture
def hostile():
    text = '=HYPERLINK("x")<b>'
    reading = read(NTDS_FILE[1], ReadOptions(unit=text))
    return PageData(f"{text}</title><script>alert(1)</script>", reading, analyze(reading.data))


def test_users_text_stays_text_in_charts_and_the_report(hostile):
    assert "<b>" not in drawing.time_axis(hostile.analysis.data.clock)["title"]["text"]
    page = EXPORTS["html"].write(hostile).decode()
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert(1)" in page


def test_users_text_never_becomes_a_formula(hostile):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(hostile)))
    assert book["Summary"]["B2"].value == hostile.name
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    for kind in ("csv", "curves.csv"):
        rows = csv.reader(io.StringIO(EXPORTS[kind].write(hostile).decode("utf-8-sig")))
        assert not [cell for row in rows for cell in row if cell.startswith(("=", "@", "+"))]


def test_the_curves_file_has_a_row_a_day_and_the_headlines_range():
    page_data = subject_of(SAMPLES["simulated-weekly"].data, Settings(horizon=28))
    written = EXPORTS["curves.csv"].write(page_data).decode("utf-8-sig")
    rows = {row["Date"]: row for row in csv.DictReader(io.StringIO(written))}
    found = float(rows["2026-07-05"]["Observed failures"])
    low, high = (
        float(rows["2026-08-02"][f"Forecast, {end} (90%)"]) - found for end in ("low", "high")
    )
    assert page_data.analysis.headline.cards[1].detail == f"Likely {low:g} to {high:g}"


def test_the_results_file_holds_hishitanis_fit():
    written = EXPORTS["csv"].write(subject_of(SAMPLES["ntds"].data)).decode("utf-8-sig")
    row = next(row for row in csv.DictReader(io.StringIO(written)) if row["Id"] == "goel-okumoto")
    assert float(row["Faults left"]) == pytest.approx(33.9935 - 26, abs=1e-3)
    assert row["Parameters (90% limits)"].startswith("a 33.99 (")
