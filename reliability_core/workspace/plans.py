"""Which parts of a view are a project's plan, and how two people's changes to it are joined.

A plan is stored as a `View`. Any setting that is not named here belongs to the plan.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from reliability_core import Settings
from reliability_core.analysis.settings import validated
from reliability_core.workspace.view import View

WINDOW = ("start", "until")
WHAT_IFS = ("fix_speed", "deferred", "tried_waivers")
# These change no status. Saving keeps them, as the way in which the project opens.
DISPLAY = (
    *("models", "estimator", "weights", "first_prediction", "bin_width", "by"),
    *("covariates", "hazard", "budget", "to_find"),
    *("objective", "discrimination", "supplier_risk", "user_risk"),
)
# The parts of a view that are never saved with a plan.
_PERSONAL = ("drill_down", "defect_list", "compare_with", "opens_with")
# Faultcast sets these itself. They go with the plan, but nobody is asked about them.
_AUTOMATIC = ("rules", "examples")
# In these lists each item is changed on its own, and is known by these of its fields.
_ITEM_NAMES = {
    "criteria": ("measure", "column", "values"),
    "checklist": ("text",),
    "waivers": ("key",),
    "filters": ("column",),
    "days_off": (),
    "days_tested": (),
}


class Entry(NamedTuple):
    """The place of one value in a plan: a field of "reading" or "settings", or an item in it."""

    part: str
    field: str
    item: str = ""


class Difference(NamedTuple):
    """One value that differs between two plans. None stands for an item that is not there."""

    entry: Entry
    old: Any
    new: Any


class Merged(NamedTuple):
    """The result of joining my changes to a plan with other people's.

    In each conflict, `old` is their value and `new` is mine. There, `view` keeps my value and
    `base` keeps the earlier one.
    """

    view: View
    base: View
    conflicts: tuple[Difference, ...]


def differences(old: View, new: View) -> tuple[Difference, ...]:
    """Returns the differences between the plans in two views."""
    if (old.reading, old.settings) == (new.reading, new.settings):
        return ()
    found = _differences(_entries(old), _entries(new))
    return tuple(each for each in found if each.entry.field not in _AUTOMATIC)


def merged(base: View, mine: View, theirs: View) -> Merged:
    """My view with the changes that others made to the plan since I saw it as `base`."""
    was, own, now = _entries(base), _entries(mine), _entries(theirs)
    conflicts, next_base = [], dict(now)
    for entry, old, new in _differences(was, now):
        if own.get(entry) in (old, new) or entry.field in _AUTOMATIC:
            own[entry] = new
        else:
            conflicts.append(Difference(entry, new, own.get(entry)))
            next_base[entry] = old
    return Merged(_with_entries(mine, own), _with_entries(theirs, next_base), tuple(conflicts))


def taking_theirs(base: View, mine: View, theirs: View) -> View:
    """My view, with their value wherever we both changed the same one."""
    return _with_entries(mine, _entries(merged(base, theirs, mine).view))


def first_plan(view: View) -> View:
    """Returns a new project's plan, without what-ifs or drill-downs. The window only sets how it
    opens."""
    return with_display(_with_entries(View(), _entries(view)), view)


def with_plan(stored: View, view: View) -> View:
    """A stored view with the plan of another.

    Before 0.3, windows and what-ifs were stored in the plan. They stay until someone clears them.
    """
    cleared = {
        name: default
        for name in (*WINDOW, *WHAT_IFS)
        if getattr(view.settings, name) == (default := Settings.model_fields[name].default)
    }
    return _with_settings(_with_entries(only_window(stored), _entries(view)), cleared)


def with_display(stored: View, view: View) -> View:
    """A stored view that opens with the tab, models and window of another."""
    shown = {name: value for name, value in view if name not in (*_PERSONAL, "reading", "settings")}
    stored = _with_settings(stored, {name: getattr(view.settings, name) for name in DISPLAY})
    return _opening_as(stored.model_copy(update=shown), view, WINDOW)


def opening_exactly_as(stored: View, view: View) -> View:
    """A stored view that keeps its plan, but opens with everything that another shows."""
    exact = _opening_as(with_display(stored, view), view, tuple(Settings.model_fields))
    more = view.model_dump(mode="json", include={"reading", "drill_down"})
    return exact.model_copy(update={"opens_with": exact.opens_with | more})


def only_window(stored: View, names: tuple[str, ...] = WINDOW) -> View:
    """A stored view that opens on its plan, with at most a window."""
    opening = _opening_settings(stored)
    window = {name: opening[name] for name in names if name in opening}
    return stored.model_copy(update={"opens_with": {"settings": window} if window else {}})


def as_opened(stored: View) -> View:
    if not stored.opens_with:
        return stored
    fields = stored.stored()
    settings = fields["settings"] | _opening_settings(stored)
    return validated(View, fields | stored.opens_with | {"settings": settings, "opens_with": {}})


def back_to_plan(view: View, plan: View) -> View:
    """Returns the view reset to the plan. Its tab and models stay."""
    display = {name: getattr(view.settings, name) for name in DISPLAY}
    settings = plan.settings.model_copy(update=display)
    return view.model_copy(update={"reading": plan.reading, "settings": settings, "drill_down": ()})


def _opening_settings(stored: View) -> dict[str, Any]:
    settings = stored.opens_with.get("settings")
    return settings if isinstance(settings, dict) else {}


def _opening_as(stored: View, view: View, names: tuple[str, ...]) -> View:
    planned, shown = (each.settings.model_dump(mode="json") for each in (stored, view))
    other = {name: shown[name] for name in names if shown[name] != planned[name]}
    return stored.model_copy(update={"opens_with": {"settings": other} if other else {}})


def _with_settings(view: View, values: dict[str, Any]) -> View:
    return view.model_copy(update={"settings": view.settings.model_copy(update=values)})


def _differences(old: dict[Entry, Any], new: dict[Entry, Any]) -> Iterator[Difference]:
    for entry in old | new:
        if old.get(entry) != new.get(entry):
            yield Difference(entry, old.get(entry), new.get(entry))


def _plan_fields(view: View) -> Iterator[tuple[str, str, Any]]:
    for part, fields in view.model_dump(mode="json", include={"reading", "settings"}).items():
        for name, value in fields.items():
            if part == "reading" or name not in (*WINDOW, *WHAT_IFS, *DISPLAY):
                yield part, name, value


def _entries(view: View) -> dict[Entry, Any]:
    entries: dict[Entry, Any] = {}
    for part, name, value in _plan_fields(view):
        if name == "costs":
            entries |= {Entry(part, name, cost): amount for cost, amount in value.items()}
        elif name in _ITEM_NAMES:
            for item in value:
                known_by = json.dumps([item[field] for field in _ITEM_NAMES[name]] or item)
                while Entry(part, name, known_by) in entries:
                    known_by += "+"
                entries[Entry(part, name, known_by)] = item
        else:
            entries[Entry(part, name)] = value
    return entries


def _with_entries(view: View, entries: dict[Entry, Any]) -> View:
    fields = view.stored()
    for part, name, _ in _plan_fields(view):
        if name == "costs" or name in _ITEM_NAMES:
            fields[part][name] = {} if name == "costs" else []
    for (part, name, item), value in entries.items():
        if not item:
            fields[part][name] = value
        elif value is not None and name == "costs":
            fields[part][name][item] = value
        elif value is not None:
            fields[part][name].append(value)
    return validated(View, fields)
