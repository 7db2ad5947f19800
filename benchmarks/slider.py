"""Where the server's time goes in one step of a slider on SYS1, and in the ranking that follows."""

import statistics
import time

from callbacks.protocol.patching import patch
from components.layout.regions import around_tabs
from components.page_data import PageData, Pending
from components.tabs import tabbed
from components.widgets.form import Form
from reliability_core import Settings, analyze, read
from reliability_core.workspace.view import View
from tests.support import reference
from tests.support.printing import heading, row

STEPS = {
    "fit the three models": lambda shown: shown.analysis.curves,
    "trend, forecast and headline": lambda shown: shown.analysis.headline,
    "costs": lambda shown: shown.analysis.release,
    "charts, page and patch": lambda shown: patch(
        around_tabs(shown, Form(View())) | tabbed(shown, Form(View())), {}
    ),
    "pending: fit, predict and rank the rest": lambda shown: shown.analysis.ranking(),
}


def main() -> None:
    reading = read(reference.path(reference.WORKBOOK).read_bytes())
    best = analyze(reading.data).models
    seconds: dict[str, list[float]] = {name: [] for name in STEPS}
    for start in range(400, 6400, 400):
        analysis = analyze(reading.data, Settings(start=start, models=best))
        shown = PageData("SYS1", reading, analysis, Pending(ranking=True))
        for name, step in STEPS.items():
            began = time.process_time()
            step(shown)
            seconds[name].append(time.process_time() - began)
    heading("step", "ms")
    for name, times in seconds.items():
        row(name, round(statistics.median(times) * 1e3))


if __name__ == "__main__":
    main()
