"""The bar above a table of defects, which turns those that are ticked into waivers."""

from dash import html

from components.widgets.defect_links import opens_list
from components.widgets.elements import Content, button, div, element, sends, sets
from components.widgets.form import Form
from reliability_core.analysis.defect_list import DefectList
from reliability_core.phrasing import figure

# A limit, because the keys that a button ticks are sent with the page.
_MOST_TICKED = 200


def can_waive(listed: DefectList) -> bool:
    return listed.labels.keyed and "in-the-way" in listed.selections


def waiving_bar(listed: DefectList, form: Form, in_project: bool) -> Content:
    content = None
    if can_waive(listed):
        content = _agreeing(listed, form, in_project) or _offers(listed)
    return div(content, "line wrap waiving", id="waiving")


def _agreeing(listed: DefectList, form: Form, in_project: bool) -> list[Content]:
    if not (ticked := len(listed.analysis.waivers.tried)):
        return []
    reason = form.input("defect_list.reason", "text", placeholder="Why can the release ship?")
    waive = sends("submit", {"action": "waive"}) if in_project else sets({"waive": True})
    agreeing = [
        form.label("defect_list.reason", "Reason", "muted"),
        div(reason, "grow"),
        button("Waive in the plan", "primary", id="waive", **waive),
    ]
    return [
        element(html.Strong, f"{figure(ticked)} waived as a what-if."),
        div(agreeing, "line wrap grow", data_needs="editor" if in_project else None),
        button("Untick", id="untick", **sets({"settings.tried_waivers": []})),
        form.error("defect_list.reason"),
        form.error("waive"),
    ]


def _offers(listed: DefectList) -> list[Content]:
    offers = [element(html.P, "Tick defects to see the odds if they were waived.", "muted grow")]
    if (unlikely := listed.selections.get("unlikely")) is not None and unlikely.any():
        label = f"Decide on the {figure(int(unlikely.sum()))} unlikely to be closed in time"
        offers.append(button(label, id="to-decide", **opens_list(show="unlikely")))
    if (step := listed.analysis.next_step) and 0 < len(step.keys) <= _MOST_TICKED:
        label = f"Tick the {figure(len(step.keys))} of the next step"
        offers.append(button(label, id="tick-step", **sets({"settings.tried_waivers": step.keys})))
    return offers
