"""Samples that are files, so that their reading can be tried too. Each opens with its own view."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from reliability_core import ReadOptions, Settings, read
from reliability_core.data.effort_sample import EFFORT_COLUMN, weekly_report
from reliability_core.data.export_sample import titled_export
from reliability_core.data.samples import SAMPLES
from reliability_core.readers import Reading
from reliability_core.workspace import opening_sample
from reliability_core.workspace.view import View


class SampleFile(NamedTuple):
    name: str
    source: str
    content: Callable[[], bytes]
    view: View

    def reading(self, options: ReadOptions) -> Reading:
        found = read(self.content(), options)
        return replace(found, notes=(self.source, *found.notes))


SAMPLE_FILES = {
    opening_sample.KEY: SampleFile(
        "Simulated shop",
        "A simulated tracker export. Not a real project: its plan and costs are made up too.",
        titled_export,
        opening_sample.VIEW,
    ),
    "simulated-effort": SampleFile(
        "Simulated test effort",
        "A simulated weekly report, in which only the test hours find faults. Not a real project.",
        weekly_report,
        View(
            reading=ReadOptions(effort_column=EFFORT_COLUMN),
            settings=Settings(cost_model="per-failure", effort_left=680),
        ),
    ),
}
NAMES = {key: sample.name for samples in (SAMPLE_FILES, SAMPLES) for key, sample in samples.items()}
