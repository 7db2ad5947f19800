"""One group of a release's defects, looked at on its own."""

from reliability_core import ReadOptions
from reliability_core.analysis.settings import validated
from reliability_core.workspace import carry_over
from reliability_core.workspace.readings import Analysed, Readings
from reliability_core.workspace.view import FileView

# These are about the whole release, so a group is never judged by them.
_NO_LIMITS = {
    **dict.fromkeys(("criteria", "checklist", "waivers", "tried_waivers", "costs"), ()),
    **dict.fromkeys(("target", "fix_rate", "fix_speed", "deferred")),
}


def group_of(readings: Readings, shown: FileView) -> Analysed:
    """Returns the analysis of the drill-down's group. Raises InputError if it has no defects."""
    whole = FileView(file=shown.file, view=shown.view).with_settings(**_NO_LIMITS)
    reading = shown.view.reading
    narrower = (each.model_copy(update={"among_counted": True}) for each in shown.view.drill_down)
    options = validated(ReadOptions, dict(reading) | {"filters": (*reading.filters, *narrower)})
    return readings.analysed(carry_over.to_same_project(readings, whole, shown.file, options))
