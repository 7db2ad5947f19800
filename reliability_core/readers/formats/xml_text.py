"""XML and web pages, as a stream of elements. No entity is expanded, and nothing is fetched."""

import re
from typing import Any, TypeVar

from lxml import etree

from reliability_core.readers import limits
from reliability_core.readers.formats import nested_data
from reliability_core.readers.formats.markup_tables import TableBuilder
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.results import ReadError

Builder = TypeVar("Builder")

_PROLOGUE = r"(?:\s|<!--.*?-->|<\?.*?\?>)*+"
# A browser puts a line of its own above XML that is copied from it.
_START = re.compile(
    rf"(?:This XML file does not[^<]*)?({_PROLOGUE})"
    r"<(?:!doctype\s+)?([a-z_][\w:.-]*)(?=[\s/\[]|>[^,;])",
    re.I | re.S,
)
_DECLARATIONS = re.compile(
    rf"""{_PROLOGUE}<!DOCTYPE(?:[^"'>\[]|"[^"]*"|'[^']*')*+\[""", re.I | re.S
)
_WEB_PAGE = ("html", "head", "body", "meta", "style", "div", "title", "h1", "h2", "p", "link")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[0-8bcef]|2[0-9]);")
_RECORDS = ("item", "bug", "issue", "entry", "record", "row", "defect", "ticket", "workitem")
_FIELDS = ("field", "property", "column", "attribute", "custom_field", "customfield")
_CHUNK = 2**16
_MANY = 2000


def is_markup(text: str) -> bool:
    start = _START.match(text)
    return start is not None and ("</" in text or "/>" in text or "<td" in text.lower())


def sheets_of(text: str) -> dict[str, Sheet]:
    """The tables of a web page or an XML spreadsheet, by name; or else XML's list of records."""
    start = _START.match(text)
    assert start is not None
    text, root = _UNWRITABLE.sub("", text[start.start(1) :].lstrip()), start[2].lower()
    if _DECLARATIONS.match(text) and "<!ENTITY" in text:
        raise ReadError("The XML declares entities, which are not read. Export it as CSV.")
    if root in _WEB_PAGE or (root == "table" and re.search("<t[dh][ >]", text, re.I)):
        return _parsed(text, etree.HTMLParser, TableBuilder()).sheets()
    if root.endswith("workbook"):
        return _parsed(text, etree.XMLParser, TableBuilder(), resolve_entities=False).sheets()
    tree = _parsed(text, etree.XMLParser, _TreeBuilder(text), resolve_entities=False)
    values = tree.root.values() if isinstance(tree.root, dict) else ()
    sheet = Sheet(*nested_data.grid_of(tree.root if values else []))
    # Without a list, a few numbers in some settings would pass for a series.
    series = sheet.pages or any(isinstance(value, list) for value in values)
    return {"": sheet if series else Sheet(*nested_data.grid_of([]))}


def _parsed(text: str, kind: Any, builder: Builder, **settings: bool) -> Builder:
    limits.check(text.count("<") // 2, limits.MAX_JSON_VALUES, "elements")
    parser = kind(target=builder, encoding="utf-8", no_network=True, **settings)
    content = text.encode(errors="replace")
    try:
        for at in range(0, len(content), _CHUNK):
            parser.feed(content[at : at + _CHUNK])
        parser.close()
    except etree.XMLSyntaxError as error:
        raise ReadError(f"The XML is broken: {error.msg}. Export it again.") from error
    return builder


class _TreeBuilder:
    """Builds the lists and objects that the same answer would have as JSON."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.root: Any = None
        self._open: list[tuple[dict[str, str], dict[str, list[Any]], list[str]]] = []
        self._objects = 0

    def start(self, _tag: str, attributes: dict[str, str]) -> None:
        limits.check(len(self._open), limits.MAX_JSON_DEPTH, "levels of elements")
        named = {_local(key): value.replace("&#38;", "&") for key, value in attributes.items()}
        self._open.append((named, {}, []))

    def data(self, text: str) -> None:
        self._open[-1][2].append(text)

    def end(self, tag: str) -> None:
        attributes, children, texts = self._open.pop()
        name, value = _local(tag), self._value(attributes, children, "".join(texts).strip())
        if name.lower() in _FIELDS:
            name, value = _as_field(name, attributes, value)
        elif len(children) == 1 and self._open and name.startswith(only := next(iter(children))):
            # <labels><label>...</label></labels>, unless it has more to say, such as a total.
            value = value if attributes.keys() - {"type"} else children[only]
        if not self._open:
            self.root = value
        else:
            listed = self._open[-1][1].setdefault("fields" if _holds_fields(name) else name, [])
            listed.append(value)
            if len(listed) % _MANY == 0:
                self._check_length(_local(tag), len(listed))

    def _check_length(self, tag: str, read: int) -> None:
        """As soon as a list proves long, counts its elements in the whole text."""
        if read == _MANY:
            read = len(re.findall(rf"<(?:\w+:)?{re.escape(tag)}[\s/>]()", self._text))
        limits.check(read, limits.MAX_ROWS, "rows")

    def close(self) -> None:
        self._open.clear()

    def _value(self, attributes: dict[str, str], children: dict[str, list[Any]], text: str) -> Any:
        if not children and (text or not attributes.keys() - {"nil", "type"}):
            return text
        self._objects += 1
        limits.check(self._objects, limits.MAX_JSON_CONTAINERS, "elements that hold others")
        single = {
            name: values if len(values) > 1 or _is_record(name, values[0]) else values[0]
            for name, values in children.items()
        }
        return {**attributes, **single}


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _is_record(name: str, value: Any) -> bool:
    """Whether an element is a record, which makes a list even when it is alone."""
    return name.lower() in _RECORDS and isinstance(value, dict)


def _holds_fields(name: str) -> bool:
    return name.lower().removesuffix("s") in _FIELDS or name.lower() == "properties"


def _as_field(tag: str, attributes: dict[str, str], value: Any) -> tuple[str, Any]:
    """<field name="Created">...</field> is a column called Created."""
    parts = {key.lower(): part for key, part in value.items()} if isinstance(value, dict) else {}
    name = attributes.get("name") or parts.get("name") or parts.get(f"{tag}name")
    if not isinstance(name, str):
        return tag, value
    return name, next((parts[key] for key in parts if "value" in key), "" if parts else value)
