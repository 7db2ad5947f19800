"""Reads the fields by which a tracker says that its answer is one page of several."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from reliability_core.readers.parsing.words import fold

REMEDY = (
    "Export the other pages too, and give them all at once: dropped together, as a ZIP, or with "
    "--merge."
)

_TOTAL = re.compile(
    r"(total|count|(total|num|number) (of )?(count|size|results?|items|records|elements|entries"
    r"|issues|bugs|hits|rows|matches|found)|(odata|record|result|issue|item) count)"
)
_PAGES = re.compile(r"(total|num|number of) pages|page count|last page|pages")
_MORE = re.compile(r"has (next|more)( \w+)?|more( results| available)?|(is )?truncated")
_LAST = re.compile(r"(is )?last( page)?|end of stream|done")
_NEXT = re.compile(
    r"(odata )?next( (page|collection|records|result))?( (token|cursor|link|ur[li]|href|offset"
    r"|start|marker|number))?|continuation( token)?|(after |end )?cursor|after( url)?"
)
_EARLIER = re.compile(r"has prev\w*( page)?|prev(ious)?( page| collection link)?|start at|offset")
_ABOUT_PAGES = re.compile(r"meta|pag|link|cursor|info|result|search|^issue$")
_IDENTIFIERS = ("id", "key", "bug_id", "number", "iid", "self_link", "url")
_NO = (None, "", "0", "-1", "false", "False", False)
# A total may grow a little while the pages are fetched.
_DRIFT = 0.05


@dataclass(frozen=True)
class Page:
    """One page of an answer. `records` identifies its records, and `more` is None if it does not
    say."""

    records: frozenset[object]
    total: int | None = None
    pages: int | None = None
    more: bool | None = None
    earlier: bool = False


def page_of(holders: Sequence[dict[str, Any]], rows: Sequence[dict[str, str]]) -> Page:
    """Reads the paging fields from `holders`, the objects around the records. A record's own do not
    count."""
    marks = [mark for holder in holders for mark in _marks(holder)]

    def said(names: re.Pattern[str]) -> list[Any]:
        return [value for name, value in marks if names.fullmatch(name)]

    def number(names: re.Pattern[str]) -> int | None:
        texts = (value for value in said(names) if isinstance(value, str))
        return max((int(text) for text in texts if re.fullmatch("[0-9]{1,12}", text)), default=None)

    # A last page may still carry a cursor, so a plain yes or no comes first.
    plain = [each not in _NO for each in said(_MORE)]
    plain += [each in _NO for each in said(_LAST) if each in (True, False, "true", "false")]
    answers = plain or [each not in _NO for each in said(_NEXT)]
    answers += [True for name, value in marks if name == "incomplete results" and value is True]
    records = frozenset(map(_identity, rows)) if marks else frozenset()
    earlier = any(each not in _NO for each in said(_EARLIER))
    return Page(records, number(_TOTAL), number(_PAGES), any(answers) if answers else None, earlier)


def shortfall(pages: Sequence[Page]) -> str | None:
    """Returns a sentence that says why these pages are not the whole answer, or None."""
    for total in sorted({page.total for page in pages if page.total}):
        peers = [p for p in pages if p.total is None or abs(p.total - total) <= _DRIFT * total]
        held = len(frozenset().union(*(page.records for page in peers)))
        if held < min(page.total or total for page in peers):
            return (
                f"This export holds only {held:,} of the {total:,} issues that the tracker found."
            )
    if any(page.total and page.total > len(page.records) for page in pages):
        return None  # The pages add up.
    held, stated = len({page.records for page in pages}), max(p.pages or 0 for p in pages)
    if held < stated:
        return f"This export holds only {held:,} of the tracker's {stated:,} pages."
    if all(page.more for page in pages):
        return "The tracker says that more pages follow."
    if all(page.earlier for page in pages):
        return "The tracker says that other pages come before this one."
    return None


def is_complete(pages: Sequence[Page]) -> bool:
    """Whether the tracker says that these pages are complete. Call it only if there is no
    shortfall."""
    return any(page.more is False or (page.total or 0) > len(page.records) for page in pages) or (
        len(pages) == 1 and pages[0].total is not None
    )


def _marks(holder: dict[str, Any], counts: bool = True) -> Iterator[tuple[str, Any]]:
    """The paging fields of an object, without those of its neighbouring lists."""
    for key, value in holder.items():
        name = fold(key).removeprefix("x ")
        if isinstance(value, list):
            links = (each for each in value[:10] if isinstance(each, dict) and "rel" in each)
            yield from ((fold(str(link["rel"])), link.get("href")) for link in links)
            if name == "issue" and len(value) == 1 and isinstance(value[0], dict):  # Jira's XML
                yield from _marks(value[0])
        elif not isinstance(value, dict):
            yield from [(name, value)] * (counts or not _TOTAL.fullmatch(name))
        elif _TOTAL.fullmatch(name):
            yield from [(name, value.get("value"))] * counts
        elif name.startswith("next") and _NEXT.fullmatch(name):
            yield name, any(value.values())
        elif (about := bool(_ABOUT_PAGES.search(name))) or list not in map(type, value.values()):
            yield from _marks(value, about)


def _identity(row: dict[str, str]) -> object:
    return tuple(filter(None, map(row.get, _IDENTIFIERS))) or hash(tuple(row.items()))
