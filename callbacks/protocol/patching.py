"""Send the browser only what changed, so that charts keep their zoom and fields their focus.

Every component with an id is a unit. Its own properties and its children are fingerprinted
apart, and the browser hands the fingerprints of what it shows back with each request.
"""

import hashlib
from typing import Any

import orjson
from dash.development.base_component import Component

# By component id: the fingerprints of its properties and of its children, and the property names.
Fingerprints = dict[str, tuple[str, str, str]]
Updates = dict[str, dict[str, Any]]


def patch(regions: dict[str, Any], shown: Fingerprints) -> tuple[Updates, Fingerprints]:
    """Returns the updates that give each region its new children, and the new fingerprints."""
    return _patch([{"id": id, "children": _plain(each)} for id, each in regions.items()], shown)


def patch_shown(content: Any, shown: Fingerprints) -> tuple[Updates, Fingerprints]:
    """Like `patch`, for a piece of a region. It leaves out the units that are not on the page."""
    units: list[dict[str, Any]] = []
    _outline(_plain(content), units)
    return _patch([unit for unit in units if unit["id"] in shown], shown)


def _patch(units: list[dict[str, Any]], shown: Fingerprints) -> tuple[Updates, Fingerprints]:
    updates: Updates = {}
    fingerprints: Fingerprints = {}

    def visit(props: dict[str, Any], replaced: bool) -> None:
        own = {name: value for name, value in props.items() if name not in ("id", "children")}
        inner: list[dict[str, Any]] = []
        outline = _outline(props.get("children"), inner)
        names = " ".join(name for name in own if name != "figure")  # A chart keeps its last one.
        now = fingerprints[props["id"]] = (_fingerprint(own), _fingerprint(outline), names)
        before = shown.get(props["id"], ("", "", ""))
        update = dict.fromkeys(before[2].split()) | own if now[0] != before[0] else {}
        if now[1] != before[1]:
            update["children"] = props.get("children")
        if update and not replaced:
            updates[props["id"]] = update
        for unit in inner:
            visit(unit, replaced or "children" in update)

    for unit in units:
        visit(unit, replaced=False)
    return updates, fingerprints


def _plain(node: Any) -> Any:
    """Converts components to the dictionaries that Dash sends."""
    if isinstance(node, list | tuple):
        return [_plain(child) for child in node]
    if not isinstance(node, Component):
        return node
    # Gives the same as `to_plotly_json`, without looking for every possible property.
    own = vars(node)
    props = {name: own[name] for name in own if not name.startswith(("_", "available_"))}
    if (children := props.get("children")) is not None:
        props["children"] = _plain(children)
    return {"props": props, "type": node._type, "namespace": node._namespace}


def _outline(node: Any, units: list[dict[str, Any]]) -> Any:
    """Returns the tree down to the next components with an id, and adds those to `units`."""
    if isinstance(node, list):
        return [_outline(child, units) for child in node]
    if not isinstance(node, dict):
        return node
    props = node["props"]
    if "id" in props:
        units.append(props)
        return [node["type"], props["id"]]
    return [node["type"], {**props, "children": _outline(props.get("children"), units)}]


def _fingerprint(value: Any) -> str:
    return hashlib.blake2b(orjson.dumps(value), digest_size=8).hexdigest()
