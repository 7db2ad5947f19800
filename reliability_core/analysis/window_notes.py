"""What the window leaves out or adds, and which settings could not be taken as they were given."""

from reliability_core.analysis.inputs import AnalysisInputs
from reliability_core.data.effort_calendar import time_by_plan
from reliability_core.data.quiet_time import added_time_note
from reliability_core.phrasing import plural


def window_notes(analysis: AnalysisInputs, dated: AnalysisInputs) -> list[str]:
    """Returns the notes on the window and the settings. `dated` is the analysis on the calendar."""
    notes = []
    if left_out := analysis.source.failures - analysis.data.failures:
        notes.append(f"The window leaves out {plural(left_out, analysis.data.noun)}.")
    return [*notes, *added_time(analysis), *setting_remarks(analysis, dated).values()]


def added_time(analysis: AnalysisInputs) -> tuple[str, ...]:
    """Returns a note or warning if the window ends after the data does, else nothing."""
    if not analysis.extended:
        return ()
    return analysis.warnings or (added_time_note(analysis.data, analysis.history.end),)


def setting_remarks(analysis: AnalysisInputs, dated: AnalysisInputs) -> dict[str, str]:
    """Returns a remark for each setting that was not taken as given, to show beside its field."""
    settings, data, remarks = analysis.settings, analysis.data, {}
    if settings.until is not None and data.end < time_by_plan(analysis.history, settings.until) * (
        1 - 1e-9
    ):
        end = data.clock.moment(data.end)
        remarks["until"] = f"A count cannot be split, so observation ends with its interval: {end}."
    if passed := dated.period.passed:
        remarks["planned"] = f"The planned release ({passed}) has passed, so today is assessed."
    if isinstance(settings.start, float) and data.clock.origin < settings.start * (1 - 1e-5):
        start = data.clock.moment(0, starting=True)
        remarks["start"] = (
            f"A count cannot be split, so the window starts with its interval: {start}."
        )
    if settings.bin_width:
        remarks["bin_width"] = (
            f"The single models are fitted to counts per {data.clock.span(settings.bin_width)}. "
            "The forecast and the verdict use the data as it is."
        )
    return remarks
