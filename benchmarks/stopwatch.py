"""Timing the page in Chromium, and the empty callback that it is measured against."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import waitress
from dash import Dash, Input, Output, dcc, html
from playwright.sync_api import Page

from components.charts.cards import CONFIG
from tests.support.browser_user import Dashboard

_CHARTS = ("cumulative", "intensity", "u-plot", "cost")
# Milliseconds from an event to the page's last change, once all has been quiet a while.
# Slow work is held back as under a dragging hand, and then timed on its own.
_MEASURE = """async ([selector, value]) => {
    const control = document.querySelector(selector), ours = window.dash_clientside?.faultcast;
    const fire = (target, name) => target.dispatchEvent(new Event(name, {bubbles: true}));
    const timed = act => new Promise(done => {
        const start = performance.now(), asked = ours?.number;
        let last = start;
        const watch = new MutationObserver(() => last = performance.now());
        watch.observe(document.body, {subtree: true, childList: true, attributes: true});
        act();
        const poll = setInterval(() => {
            clearTimeout(ours?.retry);  // However slow the machine, the hand does not rest.
            if (ours && (ours.sent || (control.type === "file" && ours.number === asked))) return;
            if (performance.now() - last < 400 || document.querySelector("[data-busy]")) return;
            clearInterval(poll);
            watch.disconnect();
            done(last - start);
        }, 50);
    });
    if (control.type === "file") {
        const chosen = new DataTransfer();
        chosen.items.add(new File([value], "export.csv"));
        control.files = chosen.files;
    } else if (control.type === "range") control.stepUp(value);
    else if (value !== null) Reflect.set(HTMLInputElement.prototype, "value", value, control);
    const first = await timed(() => {
        if (value === null) return control.click();
        if (control.type !== "file") fire(control, "input");
        if (control.type !== "range") fire(control, "change");
        fields.dragging = true;
    });
    if (value !== null && !ours.unfinished) fire(document.body, "change");
    return [first, ours?.unfinished ? await timed(() => fire(document.body, "change")) : 0];
}"""
_FIGURES = """() => [...document.querySelectorAll(".js-plotly-plot")].map(plot => ({
    data: plot.data,
    layout: {...plot.layout, autosize: false, width: plot.clientWidth, height: plot.clientHeight},
}))"""


class Timing(NamedTuple):
    """Milliseconds until the answer is drawn, and then until what was pending is too."""

    shown: float
    following: float


def timed(page: Page, selector: str, value: object = None) -> Timing:
    """Click a control, or give it a value: steps for a slider, and a file's text for an upload."""
    return Timing(*page.evaluate(_MEASURE, [selector, value]))


@contextmanager
def floor(user: Dashboard) -> Iterator[Page]:
    """A bare page whose callback only hands back the user's four charts, ready-made."""
    figures = [user.page.evaluate(_FIGURES)]
    timed(user.page, "#until-slider", -20)
    figures.append(user.page.evaluate(_FIGURES))
    timed(user.page, "#until-slider", 20)
    app = Dash(__name__, include_assets_files=False, update_title=None, enable_mcp=False)
    graphs = [
        dcc.Graph(id=name, config=CONFIG, style={"float": "left", "width": "45%", "height": 200})
        for name in _CHARTS
    ]
    app.layout = html.Div([html.Button("Redraw", id="redraw", n_clicks=0), html.Div(graphs)])
    outputs = [Output(name, "figure") for name in _CHARTS]
    app.callback(outputs, Input("redraw", "n_clicks"))(lambda clicks: figures[clicks % 2])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(app.server, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    with user.context.new_page() as page:
        page.goto(f"http://127.0.0.1:{server.effective_port}/")
        page.locator(".js-plotly-plot .trace").first.wait_for(state="attached")
        yield page
