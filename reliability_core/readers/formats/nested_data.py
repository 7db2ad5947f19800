"""Nested data to cells: finds the records in a tracker's answer, and flattens each to a row."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any

from reliability_core.readers import limits
from reliability_core.readers.formats.paging import Page, page_of
from reliability_core.readers.tables.grid import Grid

Record = dict[str, Any]
# The objects around a list of records, and that list.
Found = tuple[tuple[Record, ...], list[Record]]

_WRAPPERS = ("fields", "node", "attributes")
_NAMES = ("name", "displayName", "login", "title", "value", "key")
_LISTS = ("issues", "bugs", "items", "value", "data")
_MORE_LISTS = ("entries", "results", "values", "nodes", "edges", "records", "tickets", "workItems")


def grid_of(root: Any) -> tuple[Grid, tuple[Page, ...]]:
    """The records as a grid, and what the tracker said of each page."""
    found = _pages(root, ())
    limits.check(_size(found)[0], limits.MAX_ROWS, "rows")
    by_page = [[dict(_flattened(record)) for record in records] for _, records in found]
    pages = tuple(page_of(each[0], rows) for each, rows in zip(found, by_page, strict=True))
    rows = list(chain.from_iterable(by_page))
    if not rows:
        empty = any(holders for holders, _ in found)
        return replace(Grid.of(() if empty else _plain_rows(root)), noun="record"), pages
    header = list(dict.fromkeys(chain.from_iterable(rows)))
    limits.check_shape(len(rows), len(header))
    grid = Grid.of(chain([header], ([row.get(key, "") for key in header] for row in rows)))
    return replace(grid, numbers=grid.numbers - 1, noun="record"), pages


def _pages(node: Any, holders: tuple[Record, ...]) -> list[Found]:
    """The longest list of objects, or one for each page of a paged answer."""
    if isinstance(node, dict):
        inner = ((key, _pages(value, (*holders, node))) for key, value in node.items())
        # Only under a name such as "issues" is an empty list an empty page.
        listed = [found for key, found in inner if _size(found)[0] or key in _LISTS + _MORE_LISTS]
        return max(listed, key=_size, default=[])
    if not isinstance(node, list):
        return []
    if not node:
        return [(holders, [])]
    if all(isinstance(item, list) or _is_page(item) for item in node):
        return [found for page in node for found in _pages(page, holders)]
    records = [item for item in node if isinstance(item, dict)]
    return [(holders, records)] if records else []


def _size(found: list[Found]) -> tuple[int, int, int]:
    fields = max((len(records[0]) for _, records in found if records), default=0)
    return sum(len(records) for _, records in found), fields, len(found)


def _is_page(item: Any) -> bool:
    if not isinstance(item, dict) or "id" in item:
        return False
    if any(isinstance(item.get(key), list | dict) for key in _LISTS):
        return True
    if len(item) == 1 and _is_page(*item.values()):
        return True
    lists = (item[key] for key in _MORE_LISTS if isinstance(item.get(key), list))
    return any(all(isinstance(each, dict) for each in records) for records in lists) and not (
        item.keys() & {*_NAMES, "date", "created", "summary"}
    )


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
        if key == "status" and isinstance(value, dict) and (category := _status_category(value)):
            yield prefix + "statusCategory", category


def _status_category(status: Record) -> str:
    """Returns whether Jira or Redmine counts this status as closed, as a word for the cell."""
    if isinstance(closed := status.get("is_closed"), bool):
        return "Closed" if closed else "Open"
    return _text(status.get("statusCategory"))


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
