"""Is this worse than last time? A release against earlier ones, or against a saved analysis."""

from dash import html

from components.charts.cards import chart_grid
from components.charts.overlay import overlays
from components.page_data import Subject
from components.panels.scope import (
    chosen_versions,
    release_button,
    version_column,
    without_versions,
)
from components.tabs import hot_spots
from components.widgets.elements import Content, div, element, fold, muted, notice, table
from components.widgets.form import Form, checklist
from reliability_core import FailureData, InputError
from reliability_core.comparison.release_history import Course
from reliability_core.comparison.versions import RECENT, earlier, releases
from reliability_core.data import Clock
from reliability_core.data.moments import known_by
from reliability_core.phrasing import listing_of
from reliability_core.verdict.release_history_words import age_in_words, comparison
from reliability_core.workspace.view import View

_NOTHING = (
    "There is nothing to compare with yet. Save another analysis and choose it here, or upload an "
    "export with a version column and several releases."
)


def supported(subject: Subject) -> bool:
    """Among the hot spots. Other data is compared under Statistics."""
    return hot_spots.supported(subject) or bool(version_column(subject.analysis.on_calendar.data))


def tab(subject: Subject, form: Form) -> list[Content]:
    analysis, view, own = subject.analysis.on_calendar, form.view, subject.analysis.on_calendar.data
    whole = _every_version(subject, view)
    ordered = releases(whole.defects) if whole else ()
    ordered = ordered if len(ordered) > 1 else ()
    courses, compared, faults = _courses(subject, view, whole, ordered)
    offered = {*ordered[-3 * RECENT :], *chosen_versions(own, view)}
    picks = [release_button(own, view, name) for name in ordered if name in offered]
    saved = subject.shelf.names() if subject.shelf else {}
    choices = [("", "None"), *saved.items()]
    top = [
        div([muted("Release"), *picks] if picks else None, "line wrap grow", id="release-picks"),
        form.select("overlay.saved", "Saved analysis", choices, inline=True) if saved else None,
    ]
    others = [(name, name) for name in ordered[::-1] if not courses or name != courses[0].name]
    ticks = checklist("overlaid", "overlay.releases", "Releases", others, compared)
    said, charts = [muted(_NOTHING)], []
    if len(courses) > 1:
        age = age_in_words(own.clock, courses[0].age)
        said = [element(html.H3, f"{age} in, {_lead(courses)}", id="against-others")]
        charts = overlays(analysis, own.clock, courses)
    elif ordered:
        said = [muted("No release came before this one. Choose others to compare it with.")]
    choose = fold("Choose what to compare with", ticks, id="overlay-fold") if ordered else None
    return [
        div([div(said, id="overlay-said"), div(top, "line lead-in"), choose], "box", id="overlay"),
        div([notice(fault, "warning") for fault in faults] or None, "stack", id="overlay-faults"),
        chart_grid(charts) if charts else None,
        _starts(own.clock, courses) if charts else None,
    ]


def _every_version(subject: Subject, view: View) -> FailureData | None:
    """The file without its filter on the version, as far as it was known at the window's end."""
    data = subject.analysis.on_calendar.data
    if version_column(data) is None or subject.shelf is None:
        return None
    options = view.reading.model_copy(update={"filters": without_versions(data, view)})
    whole = subject.shelf.read(options)
    return known_by((whole.calendar or whole).in_unit(data.clock.unit), data)


def _courses(
    subject: Subject, view: View, whole: FailureData | None, ordered: tuple[str, ...]
) -> tuple[list[Course], tuple[str, ...], list[str]]:
    """The chosen one first; the releases among the others; and why any is missing."""
    data, overlay = subject.analysis.on_calendar.data, view.overlay
    unit, chosen = data.clock.unit, chosen_versions(data, view)
    # Against a saved analysis stands whatever the page shows. Else all versions are no release.
    chosen = chosen or (() if overlay.saved else ordered[-1:])
    spelled = [name for name in ordered if name.casefold() in map(str.casefold, chosen)]
    wanted = overlay.releases or (earlier(spelled[0], ordered) if spelled else ())
    compared = tuple(name for name in ordered[::-1] if name in wanted and name not in spelled)
    courses, faults = [], []
    try:
        if whole and chosen:
            courses.append(Course.of_versions(listing_of(chosen, "or"), whole, chosen))
        else:
            courses.append(Course.of("This analysis", data, unit))
        courses += [Course.of_versions(name, whole, [name]) for name in compared if whole]
        if overlay.saved and subject.shelf:
            courses.append(Course.of(*_saved(subject, overlay.saved), unit))
    except InputError as error:
        faults.append(f"Something cannot be compared. {error}")
    return courses, compared, faults


def _saved(subject: Subject, id: str) -> tuple[str, FailureData]:
    assert subject.shelf
    name, other = subject.shelf.open(id)
    data = subject.analysis.on_calendar.data
    if subject.analysis.on_calendar.replaying and data.clock.dated and other.clock.dated:
        if (known := known_by(other, data)) is None:
            raise InputError(f"“{name}” had not begun by {data.clock.moment(data.end)}.")
        return name, known
    return name, other


def _lead(courses: list[Course]) -> str:
    return comparison(courses, "found", "defects found").replace(
        "This analysis", "this analysis", 1
    )


def _starts(clock: Clock, courses: list[Course]) -> Content:
    rows = [
        [
            course.name,
            course.data.clock.moment(course.start, starting=True),
            f"{course.data.failures_by(course.start):,.0f}",
            age_in_words(clock, course.age),
        ]
        for course in courses
    ]
    header = ["", "Got going", "Found before that", "Observed since"]
    return div(table("Where each got going", header, rows), "box", id="overlay-starts")
