"""Where the server's time goes when a slider moves on SYS1, with the best three ticked."""

import statistics
import time

from benchmarks.printing import heading, row
from callbacks.patching import patch
from components.form import Form
from components.page import regions
from components.subject import Subject
from components.view import View
from reliability_core import Settings, analyze, read
from reliability_core.models import CATALOGUE
from tests import reference

STEPS = {
    "fit every model": lambda shown: [*map(shown.analysis.fit, CATALOGUE)],
    "predict step by step, and rank": lambda shown: shown.analysis.models,
    "forecast, release and headline": lambda shown: shown.analysis.headline,
    "charts, page and patch": lambda shown: patch(regions(shown, Form(View())), {}),
}


def main() -> None:
    reading = read(reference.path(reference.WORKBOOK).read_bytes())
    seconds: dict[str, list[float]] = {name: [] for name in STEPS}
    for start in range(400, 6400, 400):
        shown = Subject("SYS1", reading, analyze(reading.data, Settings(start=start)))
        for name, step in STEPS.items():
            began = time.process_time()
            step(shown)
            seconds[name].append(time.process_time() - began)
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    heading("step", "ms", "share")
    for name, median in medians.items():
        row(name, round(median * 1e3), f"{median / sum(medians.values()):.0%}")


if __name__ == "__main__":
    main()
