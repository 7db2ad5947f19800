"""JSON to cells: finds the list of records in a tracker's answer, and flattens each to a row."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from reliability_core.readers import limits
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.grid import Grid

_COMMENTS = r"(?:\s|//[^\n]*+|```\w*+)*+"
_START = re.compile(_COMMENTS + r'(?:\{\s*["}]|\[\s*(?:[\[\]{"]|[-\d.eE+]+\s*[,\]]))')
_BETWEEN = re.compile(_COMMENTS)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_WRAPPERS = ("fields", "node", "attributes")
_NAMES = ("name", "displayName", "login", "title", "value", "key")
_TOTALS = ("total", "total_count", "totalCount")


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def grid_of(text: str) -> tuple[Grid, tuple[str, ...]]:
    """The records as a grid, and a note if the tracker said that there are more."""
    _check_size(text)
    documents = list(_documents(text))
    root = documents[0] if len(documents) == 1 else documents
    records = _records(root)
    if not records:
        return replace(Grid.of(_plain_rows(root)), noun="record"), ()
    limits.check(len(records), limits.MAX_ROWS, "rows")
    rows = [dict(_flattened(record)) for record in records]
    header = list(dict.fromkeys(chain.from_iterable(rows)))
    limits.check_shape(len(rows), len(header))
    grid = Grid.of(chain([header], ([row.get(key, "") for key in header] for row in rows)))
    totals = [root.get(key) for key in _TOTALS] if isinstance(root, dict) else []
    warnings = tuple(
        f"This file holds only {len(rows):,} of the {int(total):,} issues that the tracker found: "
        "export the other pages too."
        for total in totals
        if isinstance(total, str) and re.fullmatch("[0-9]{1,12}", total) and int(total) > len(rows)
    )
    return replace(grid, numbers=grid.numbers - 1, noun="record"), warnings


def _check_size(text: str) -> None:
    marks = np.frombuffer(_STRING.sub("", text).encode(), np.uint8)
    opens, closes = (marks == ord("[")) | (marks == ord("{")), (marks | 32) == ord("}")
    limits.check(int((marks == ord(",")).sum()), limits.MAX_JSON_VALUES, "values")
    limits.check(int(opens.sum()), limits.MAX_JSON_CONTAINERS, "lists and objects")
    steps = np.where(opens[opens | closes], np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > limits.MAX_JSON_DEPTH:
        raise ReadError(
            f"The JSON is nested more than {limits.MAX_JSON_DEPTH} levels deep. "
            "Export a plain list of issues."
        )


def _documents(text: str) -> Iterator[Any]:
    """One document, or several in a row: JSON Lines, or the pages of an API."""
    decoder = json.JSONDecoder(
        parse_float=_decimal, parse_int=str, parse_constant=str, strict=False
    )
    at = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            if text[gap.end()] not in "[{":
                raise json.JSONDecodeError("Expecting a list or an object", text, gap.end())
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise ReadError(
                f"The JSON is broken at line {error.lineno}, column {error.colno} ({error.msg}). "
                "Look for a stray comma there, or export it again."
            ) from error
        yield document


def _decimal(text: str) -> str:
    """A fourth decimal keeps 1.234 from being taken for thousands."""
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _records(node: Any) -> list[dict[str, Any]]:
    """The longest list of objects, with the pages of a paged answer joined."""
    if isinstance(node, dict):
        return max(map(_records, node.values()), key=len, default=[])
    if not isinstance(node, list):
        return []
    if all(isinstance(item, list) or _is_page(item) for item in node):
        return [record for page in node for record in _records(page)]
    return [item for item in node if isinstance(item, dict)]


def _is_page(item: Any) -> bool:
    keys = ("issues", "bugs", "items", "value", "data")
    is_list_holder = isinstance(item, dict) and "id" not in item
    return is_list_holder and any(isinstance(item.get(key), list | dict) for key in keys)


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, str):
            yield prefix + key, value
        elif key == "pull_request":
            yield prefix + key, "" if value in (None, False) else "yes"
        elif key in _WRAPPERS and isinstance(value, dict) and not prefix:
            yield from _flattened(value)
        elif (text := _text(value)) or not isinstance(value, dict) or prefix:
            yield prefix + key, text
        else:
            yield from _flattened(value, f"{key}.")


def _text(value: Any) -> str:
    """A value as one cell: an object by its name, a list joined with commas."""
    if isinstance(value, dict):
        keys = (*_NAMES, "nodes", "edges", "node")
        return next((_text(value[key]) for key in keys if key in value), "")
    if isinstance(value, list):
        return ", ".join(filter(None, map(_text, value)))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def _plain_rows(root: Any) -> Iterator[list[str]]:
    """Rows from a list of numbers, a list of rows, named columns, or an object of date: count."""
    if isinstance(root, dict):
        columns = {key: value for key, value in root.items() if isinstance(value, list)}
        if "columns" in columns and "data" in columns:
            root = [columns["columns"], *columns["data"]]
        elif columns:
            root = chain([tuple(columns)], zip_longest(*columns.values()))
        else:
            root = root.items()
    for row in root:
        yield list(map(_text, row)) if isinstance(row, list | tuple) else [_text(row)]
