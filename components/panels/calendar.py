"""The team's calendar in the sidebar, and the answers to “Were those days off?”."""

from dash import html
from dash.development.base_component import Component

from components.page_data import PageData
from components.widgets.elements import Content, button, div, element, fold, muted
from components.widgets.form import Form, changes
from reliability_core import FailureData
from reliability_core.data.days import MOST_RUNS, Days
from reliability_core.data.lulls import unexplained_lull
from reliability_core.data.stretches import week_of
from reliability_core.data.working_time import days_of
from reliability_core.phrasing import plural

_OFF, _TESTED = "settings.days_off", "settings.days_tested"


def calendar_fold(page_data: PageData, form: Form) -> Content:
    """Returns the calendar's controls, or None for times without a calendar, such as CPU
    seconds."""
    data, settings = _as_read(page_data), form.view.settings
    runs = [each for each in settings.days_off if each.given]
    said = [f"{plural(len(runs), 'break')}"] * bool(runs)
    said += ["testing ends"] * (settings.testing_ends is not None)
    if not (week_of(data) > 0 or said):
        return None
    add = button(
        "+ Add days off", "quiet link", id="add-days-off", **changes(_OFF, "include", _json(Days()))
    )
    ends = "settings.testing_ends"
    return fold(
        element(
            html.Span,
            ": ".join(["Calendar", *filter(None, [", ".join(said)])]),
            id="calendar-about",
        ),
        muted("Holidays and pauses in testing, past and future. Both days are included."),
        div(_rows(data, form, _OFF, settings.days_off, "days off"), "stack", id="days-off"),
        div(add if len(settings.days_off) < MOST_RUNS else None, id="more-days-off"),
        form.field(
            ends,
            "Testing ends" if data.clock.dated else f"Testing ends ({data.clock.unit})",
            _input(data, form, ends),
            inline=True,
            hint="The last day of testing. No new defects are forecast after it.",
        ),
        div(_tested(data, form), "stack", id="days-tested"),
        id="calendar-fold",
        css="group",
    )


def lull_answers(page_data: PageData) -> Content:
    """Returns two buttons that mark a quiet spell as days off or as tested, or None without one."""
    data = page_data.analysis.on_calendar.data
    if (lull := unexplained_lull(data)) is None:
        return None
    days = _json(days_of(data, lull.span, _as_read(page_data).clock.unit))
    answers = [
        button("Yes, days off", "chip", id="lull-off", **changes(_OFF, "include", days)),
        button(
            "No, testing went on", "chip", id="lull-tested", **changes(_TESTED, "include", days)
        ),
    ]
    return div(answers, "line wrap desk-only", role="group", aria_label="Were those days off?")


def _tested(data: FailureData, form: Form) -> list[Component]:
    rows = _rows(data, form, _TESTED, form.view.settings.days_tested, "days tested")
    return [muted("Quiet days on which testing went on:"), *rows] if rows else []


def _rows(
    data: FailureData, form: Form, path: str, runs: tuple[Days, ...], name: str
) -> list[Component]:
    unit, rows = "" if data.clock.dated else f" ({data.clock.unit})", []
    for place, days in enumerate(runs):
        at, id = f"{path}.{place}", form.id(f"{path}.{place}")
        remove = changes(path, "exclude", _json(days))
        first, last = (
            form.field(f"{at}.{end}", label + unit, _input(data, form, f"{at}.{end}"), inline=True)
            for end, label in (("first", "From"), ("last", "To"))
        )
        label = f"{name} {place + 1}"
        cross = button("×", "quiet", id=f"{id}-remove", aria_label=f"Remove {label}", **remove)
        fields = [div([first, last], "stack grow"), cross]
        rows.append(div(fields, "criterion line", id=id, role="group", aria_label=label))
    return rows


def _input(data: FailureData, form: Form, path: str) -> Component:
    is_number = isinstance(form.value(path), int | float) or not data.clock.dated
    return form.input(path, "number" if is_number else "date")


def _as_read(page_data: PageData) -> FailureData:
    """Returns the data in the file's own unit, which the calendar uses whichever unit is shown."""
    data = page_data.reading.data
    return data.calendar or data


def _json(days: Days) -> dict[str, object]:
    return days.model_dump(mode="json")
