"""The analysis that a project's latest figures are compared with."""

from reliability_core import InputError
from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.settings import validated
from reliability_core.store import Project
from reliability_core.workspace.reviews import Minutes
from reliability_core.workspace.view import Baseline, FileView, View
from reliability_core.workspace.workspace import Workspace


def project_baseline(
    workspace: Workspace, project: Project, minutes: Minutes, view: View
) -> Baseline | None:
    """Returns what to compare with: the view's snapshot, else the last older review, else the
    previous."""
    if view.compare_with or not (number := compared_review(project, minutes)):
        previous = project.versions[-2].number if len(project.versions) > 1 else None
        return snapshot_baseline(workspace, project.id, view.compare_with or previous)
    review = minutes.reviews[number - 1]
    try:
        file = workspace.store.snapshot(project.id, review.snapshot).file_id
        shown = workspace.readings.fitted(FileView(file=file, view=validated(View, review.plan)))
    except InputError:
        return None
    return Baseline(shown=shown, words=f"review {number} ({review.when.day} {review.when:%b %Y})")


def snapshot_baseline(workspace: Workspace, id: str, number: int | None) -> Baseline | None:
    if number is None:
        return None
    try:
        return Baseline(shown=workspace.readings.of_snapshot(workspace.store.snapshot(id, number)))
    except InputError:
        return None


def earlier_of(workspace: Workspace, baseline: Baseline | None, view: View) -> Earlier | None:
    """Returns the baseline's analysis, or None without a baseline or if it can no longer be
    opened."""
    try:
        return _analysed(workspace, baseline.shown, view, baseline.words) if baseline else None
    except InputError:
        return None


def compared_review(project: Project, minutes: Minutes) -> int | None:
    """The number of the last review of an older snapshot than the latest."""
    numbered = enumerate(minutes.reviews, 1)
    return max((at for at, each in numbered if each.snapshot < project.latest.number), default=None)


def _analysed(workspace: Workspace, then: FileView, view: View, words: str) -> Earlier:
    """Analyses the earlier file with today's reading, so that another filter makes no defect new or
    gone."""
    analysis = workspace.readings.analysed(then).analysis
    data = analysis.on_calendar.data
    words = words or f"the snapshot of {data.clock.moment(data.end)}"
    own = {name: getattr(then.view.reading, name) for name in ("observed_until", "rules")}
    reading = view.reading.model_copy(update=own)
    alike = then.model_copy(update={"view": then.view.model_copy(update={"reading": reading})})
    if reading == then.view.reading or not workspace.readings.can_open(alike):
        return Earlier(analysis, words)
    chance = analysis.readiness.chance if analysis.readiness else None
    return Earlier(workspace.readings.analysed(alike).analysis, words, chance)
