"""Changes to a plan, and departures from it, in the user's words."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from reliability_core.phrasing import capital, figure, listing_of, plural
from reliability_core.workspace.plans import Difference
from reliability_core.workspace.view import View

_NAMES = {
    "planned": "Planned release",
    "horizon": "Coming period",
    "fix_rate": "Fixes a week",
    "link": "Address of a defect",
    "testing_ends": "Last day of testing",
    "unit": "Unit of time",
}


def in_words(changes: Iterable[Difference], most: int = 5) -> list[str]:
    """Describes each change, as in "At most 5 open High → 20". It names up to `most` new
    waivers."""
    said, waived = [], dict[str, list[str]]()
    for each in changes:
        if each.entry.field == "waivers" and each.old is None:
            waived.setdefault(each.new["reason"], []).append(each.new["key"])
        else:
            said.append(_change(each))
    for reason, keys in waived.items():
        said.append(f"Waived {listing_of(keys, 'and', most=most)}" + f" ({reason})" * bool(reason))
    return said


def sides(conflict: Difference) -> tuple[str, str]:
    """Describes each of a conflict's two values in full."""
    old, new = (
        f"{_name(conflict)}: {_value(conflict, value)}"
        if not isinstance(value, dict)
        else capital(_item(conflict.entry.field, value))
        for value in (conflict.old, conflict.new)
    )
    return old, new


def own_departures(plan: View, view: View) -> list[str]:
    """The window and the what-ifs of a view, which cannot become part of the plan."""
    agreed, shown = plan.settings, view.settings
    said = {
        "start": "a later start",
        "until": "a replay",
        "fix_speed": f"fixing {figure(shown.fix_speed)} times as fast",
        "deferred": f"{figure(shown.deferred)} deferred",
        "tried_waivers": f"{plural(len(shown.tried_waivers), 'waiver')} tried",
    }
    return [text for name, text in said.items() if getattr(shown, name) != getattr(agreed, name)]


def _change(change: Difference) -> str:
    (_, field, item), old, new = change
    if not item or field == "costs":
        return f"{_name(change)}: {_value(change, old)} → {_value(change, new)}"
    if field == "checklist":
        did = "Added to" if old is None else "Removed from" if new is None else ""
        did = f"{did} the checklist" if did else "Ticked" if new["done"] else "Unticked"
        return f"{did}: “{(new or old)['text']}”" + (
            f" ({new['note']})" if new and new["note"] else ""
        )
    if old is None or new is None:
        return f"{'Removed' if new is None else 'Added'}: {_item(field, old or new)}"
    if field == "criteria":
        return f"{capital(_item(field, old))} → {figure(new['at_most'])}"
    return f"{capital(_item(field, old))} → {_item(field, new)}"


def _name(change: Difference) -> str:
    _, field, item = change.entry
    if field == "costs":
        return f"Cost ({item.replace('_', ' ')})"
    return _NAMES.get(field, capital(field.replace("_", " ")))


def _item(field: str, item: Any) -> str:
    match field:
        case "criteria":
            values = listing_of(item["values"], "or") if item["values"] else "defects"
            period = " a week" if item["measure"] == "new" else ""
            return f"at most {figure(item['at_most'])} {item['measure']} {values}{period}"
        case "checklist":
            note = f" ({item['note']})" if item["note"] else ""
            return f"“{item['text']}” {'done' if item['done'] else 'open'}{note}"
        case "waivers":
            return f"waiver of {item['key']}" + (f" ({item['reason']})" if item["reason"] else "")
        case "filters":
            return f"only {item['column']} {listing_of(item['values'], 'or', most=20)}"
    days = " to ".join(_plain(day) for day in item.values() if day is not None)
    return f"{field.replace('_', ' ')} {days}".strip()


def _value(change: Difference, value: Any) -> str:
    if change.entry.field == "confidence":
        return f"{value:.0%}"
    if value in (None, [], {}, ""):
        return "as detected" if change.entry.part == "reading" else "none"
    return _plain(value)


def _plain(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return figure(value, 6)
        case list():
            return ", ".join(map(_plain, value))
        case dict():
            return " ".join(map(_plain, value.values()))
        case str() if re.fullmatch(r"(19|2[01])\d\d-(0[1-9]|1[0-2])-[0-3]\d", value):
            year, month, day = map(int, value.split("-"))
            return f"{day} {date(year, month, 1):%b %Y}"
    return str(value)
