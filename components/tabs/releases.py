"""The tab that compares a release with earlier ones, or with another project."""

from dash import html

from components.charts.cards import chart_grid
from components.charts.overlay import overlays
from components.page_data import PageData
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
from reliability_core.comparison.release_history import ReleaseHistory
from reliability_core.comparison.versions import (
    FEWEST_DEFECTS,
    RECENT,
    earlier,
    latest_under_way,
    not_begun,
    releases,
)
from reliability_core.data import Clock
from reliability_core.data.moments import known_by
from reliability_core.phrasing import listing_of
from reliability_core.verdict.release_history_words import age_in_words, comparison
from reliability_core.workspace.view import View

_NOTHING = (
    "There is nothing to compare with yet. Save another project and choose it here, or upload an "
    "export with a version column and several releases."
)


def supported(page_data: PageData) -> bool:
    """Whether this panel goes under Defects. Other data is compared under Statistics."""
    return hot_spots.supported(page_data) or bool(
        version_column(page_data.analysis.on_calendar.data)
    )


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis, view, own = (
        page_data.analysis.on_calendar,
        form.view,
        page_data.analysis.on_calendar.data,
    )
    whole = _every_version(page_data, view)
    ordered = releases(whole.defects) if whole else ()
    ordered = ordered if len(ordered) > 1 else ()
    histories, compared, problems = _histories(page_data, view, whole, ordered)
    offered = {*ordered[-3 * RECENT :], *chosen_versions(own, view)}
    picks = [release_button(own, view, name) for name in ordered if name in offered]
    saved = page_data.comparison_data.names() if page_data.comparison_data else {}
    choices = [("", "None"), *saved.items()]
    top = [
        div([muted("Release"), *picks] if picks else None, "line wrap grow", id="release-picks"),
        form.select("overlay.saved", "Project", choices, inline=True) if saved else None,
    ]
    others = [(name, name) for name in ordered[::-1] if not histories or name != histories[0].name]
    ticks = checklist("overlaid", "overlay.ticked", "Releases", others, compared)
    said, charts = [muted(_NOTHING)], []
    if len(histories) > 1:
        age = age_in_words(own.clock, histories[0].age)
        said = [element(html.H3, f"{age} in, {_lead(histories)}", id="against-others")]
        charts = overlays(analysis, own.clock, histories)
    elif ordered:
        why = "No release came before this one" if view.overlay.ticked is None else "None is ticked"
        said = [muted(f"{why}. Choose releases to compare it with.")]
    if whole and whole.defects and (young := not_begun(whole.defects, ordered)):
        names = listing_of(young, "and")
        said.append(muted(f"Left out, with fewer than {FEWEST_DEFECTS} defects so far: {names}."))
    choose = fold("Choose what to compare with", ticks, id="overlay-fold") if ordered else None
    return [
        div([div(said, id="overlay-said"), div(top, "line lead-in"), choose], "box", id="overlay"),
        div(
            [notice(problem, "warning") for problem in problems] or None,
            "stack",
            id="overlay-faults",
        ),
        chart_grid(charts) if charts else None,
        _starts(own.clock, histories) if charts else None,
    ]


def _every_version(page_data: PageData, view: View) -> FailureData | None:
    """The file without its filter on the version, as far as it was known at the window's end."""
    data = page_data.analysis.on_calendar.data
    if version_column(data) is None or page_data.comparison_data is None:
        return None
    options = view.reading.model_copy(update={"filters": without_versions(data, view)})
    whole = page_data.comparison_data.read(options)
    return known_by((whole.calendar or whole).in_unit(data.clock.unit), data)


def _histories(
    page_data: PageData, view: View, whole: FailureData | None, ordered: tuple[str, ...]
) -> tuple[list[ReleaseHistory], tuple[str, ...], list[str]]:
    """Returns the histories (the chosen one first), the releases compared, and why any is
    missing."""
    data, overlay = page_data.analysis.on_calendar.data, view.overlay
    unit, chosen = data.clock.unit, chosen_versions(data, view)
    # Another project is compared with whatever the page shows. Otherwise one release must be
    # chosen.
    if not (chosen or overlay.saved) and ordered and whole and whole.defects:
        chosen = (latest_under_way(whole.defects, ordered),)
    spelled = [name for name in ordered if name.casefold() in map(str.casefold, chosen)]
    wanted = overlay.releases or (earlier(spelled[0], ordered) if spelled else ())
    wanted = wanted if overlay.ticked is None else overlay.ticked
    compared = tuple(name for name in ordered[::-1] if name in wanted and name not in spelled)
    histories, problems = [], []
    try:
        if whole and chosen:
            histories.append(ReleaseHistory.of_versions(listing_of(chosen, "or"), whole, chosen))
        else:
            histories.append(ReleaseHistory.of("This analysis", data, unit))
        histories += [ReleaseHistory.of_versions(name, whole, [name]) for name in compared if whole]
        if overlay.saved and page_data.comparison_data:
            histories.append(ReleaseHistory.of(*_saved(page_data, overlay.saved), unit))
    except InputError as error:
        problems.append(f"Something cannot be compared. {error}")
    return histories, compared, problems


def _saved(page_data: PageData, id: str) -> tuple[str, FailureData]:
    assert page_data.comparison_data
    name, other = page_data.comparison_data.open(id)
    data = page_data.analysis.on_calendar.data
    if page_data.analysis.on_calendar.replaying and data.clock.dated and other.clock.dated:
        if (known := known_by(other, data)) is None:
            raise InputError(f"“{name}” had not begun by {data.clock.moment(data.end)}.")
        return name, known
    return name, other


def _lead(histories: list[ReleaseHistory]) -> str:
    return comparison(histories, "found", "defects found").replace(
        "This analysis", "this analysis", 1
    )


def _starts(clock: Clock, histories: list[ReleaseHistory]) -> Content:
    rows = [
        [
            history.name,
            history.data.clock.moment(history.start, starting=True),
            f"{history.data.failures_by(history.start):,.0f}",
            age_in_words(clock, history.age),
        ]
        for history in histories
    ]
    header = ["", "Got going", "Found before that", "Observed since"]
    return div(table("Where each got going", header, rows), "box", id="overlay-starts")
