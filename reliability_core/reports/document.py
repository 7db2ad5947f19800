"""A document as a list of blocks, written as plain text or as HTML that survives an email.

Mail programs drop style sheets, scripts and pictures, so styles are inline and a bar is a table
cell's border with its figure beside it. All text is escaped here.
"""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from reliability_core.text_direction import isolated

_COLOURS = {"ready": "#11734b", "wait": "#3d55d6", "warning": "#b3261e", "unknown": "#8a5a00"}
_INK, _MUTED, _LINE = "#161c2d", "#566074", "#d3d9e4"
_FONT = "font-family:Arial,Helvetica,sans-serif;font-size:9pt;line-height:1.25"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_PAGE = (
    "body{max-width:186mm;margin:8mm auto;padding:0 2mm}@page{margin:10mm}"
    "@media print{body{margin:0 auto}}h2{break-after:avoid}tr,li{break-inside:avoid}"
)
# About how many letters a printed line holds, and the lines between two rows or paragraphs.
_LINE_LENGTH, _GAP = 126, 0.3
_UNBROKEN = 14


class Cell(NamedTuple):
    """A cell with a link, a tone, or a bar whose length is a share from 0 to 1."""

    text: str
    link: str = ""
    tone: str = ""
    bar: float | None = None


class Title(NamedTuple):
    text: str


class Heading(NamedTuple):
    text: str


class Verdict(NamedTuple):
    text: str
    tone: str


class Paragraph(NamedTuple):
    text: str
    muted: bool = False


class Code(NamedTuple):
    text: str


class Bullets(NamedTuple):
    lines: Sequence[str]


class Table(NamedTuple):
    """A table. In plain text, each cell after the first `unnamed` follows its column's name."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    unnamed: int = 1


class Signatures(NamedTuple):
    roles: Sequence[str]


Block = Title | Heading | Verdict | Paragraph | Code | Bullets | Table | Signatures


def as_text(blocks: Sequence[Block]) -> str:
    return "\n".join(map(_text, blocks))


def as_html(blocks: Sequence[Block]) -> str:
    """Returns the blocks as an HTML fragment, for the clipboard or the body of an email."""
    return f'<div style="{_FONT};color:{_INK}">{"".join(map(_html, blocks))}</div>'


def as_page(blocks: Sequence[Block]) -> bytes:
    """A file that opens offline and prints."""
    title = next((block.text for block in blocks if isinstance(block, Title)), "")
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_PAGE}</style></head>"
        f"<body>{as_html(blocks)}</body></html>"
    ).encode(errors="replace")


def printed_lines(blocks: Sequence[Block]) -> float:
    """An estimate of the height on paper, in lines of ordinary text."""
    return sum(map(_height, blocks))


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def _text(block: Block) -> str:
    match block:
        case Heading(text):
            return f"\n{text}"
        case Bullets(lines):
            return "\n".join(f"- {line}" for line in lines)
        case Table(_, rows, _):
            return "\n".join(f"- {_row_text(block, row)}" for row in rows)
        case Signatures(roles):
            return "\n".join(f"{role}: ____________________" for role in roles)
    return block.text


def _row_text(table: Table, row: Sequence[str | Cell]) -> str:
    cells = [_cell(each) for each in row]
    said = [
        isolated(cell.text) if at < table.unnamed else f"{name}: {isolated(cell.text)}"
        for at, (name, cell) in enumerate(zip(table.header, cells, strict=True))
        if cell.text
    ]
    return " · ".join([*said, *(cell.link for cell in cells if cell.link)])


def _html(block: Block) -> str:
    match block:
        case Title(text):
            return _tag("h1", "font-size:16pt;margin:0 0 2pt", escape(text))
        case Heading(text):
            return _tag("h2", "font-size:10.5pt;margin:7pt 0 2pt", escape(text))
        case Verdict(text, tone):
            edge = f"border-left:3pt solid {_COLOURS.get(tone, _MUTED)};padding-left:6pt"
            return _tag("p", f"font-size:11.5pt;font-weight:bold;margin:6pt 0;{edge}", escape(text))
        case Paragraph(text, muted):
            return _tag("p", f"margin:2pt 0;color:{_MUTED if muted else _INK}", escape(text))
        case Code(text):
            style = "white-space:pre-wrap;font-size:8.5pt;background:#f2f4f8;padding:4pt"
            return _tag("pre", style, escape(text))
        case Bullets(lines):
            items = "".join(f"<li>{escape(line)}</li>" for line in lines)
            return _tag("ul", "margin:2pt 0;padding-left:14pt", items)
        case Signatures(roles):
            blanks = [[role, "", "", ""] for role in roles]
            return _table(Table(["", "Name", "Date", "Signature"], blanks), "22pt 4pt 2pt 0")
    return _table(block, "1.5pt 6pt 1.5pt 0")


def _table(table: Table, padding: str) -> str:
    style = f"text-align:left;vertical-align:top;padding:{padding};border-bottom:1px solid {_LINE}"
    head = "".join(
        f'<th scope="col" style="{style};color:{_MUTED}">{escape(name)}</th>'
        for name in table.header
    )
    body = "".join(
        f"<tr>{''.join(_cell_html(_cell(each), style) for each in row)}</tr>" for row in table.rows
    )
    content = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    return f'<table style="{_FONT};border-collapse:collapse;width:100%">{content}</table>'


def _cell_html(cell: Cell, style: str) -> str:
    content = escape(isolated(cell.text))
    if cell.link:
        content = f'<a href="{escape(cell.link)}" rel="noreferrer">{content}</a>'
    if cell.tone:
        content = f'<b style="color:{_COLOURS.get(cell.tone, _MUTED)}">{content}</b>'
    if cell.bar is not None:
        width = f"width:{max(100 * cell.bar, 1):.0f}%"
        content += f'<div style="{width};border-top:5pt solid {_COLOURS["wait"]}"></div>'
    # A short cell, such as a key or a date, must not be broken to make room for a title.
    wrap = "white-space:nowrap" if len(cell.text) <= _UNBROKEN else "overflow-wrap:anywhere"
    return f'<td style="{style};{wrap}">{content}</td>'


def _tag(name: str, style: str, content: str) -> str:
    return f'<{name} style="{style};overflow-wrap:anywhere">{content}</{name}>'


def _cell(cell: str | Cell) -> Cell:
    return Cell(cell) if isinstance(cell, str) else cell


def _height(block: Block) -> float:
    match block:
        case Table(header, rows, _):
            return _table_height([[_cell(each) for each in row] for row in (header, *rows)])
        case Bullets(texts):
            return sum(_lines(text, _LINE_LENGTH - 4) for text in texts) + _GAP
        case Signatures(roles):
            return 3 * (len(roles) + 1)
        case Title(text) | Heading(text) | Verdict(text, _):
            return 1.3 * _lines(text, _LINE_LENGTH / 1.35) + 2 * _GAP
    return _lines(block.text, _LINE_LENGTH) + _GAP


def _table_height(rows: list[list[Cell]]) -> float:
    """Estimates a table's height. As in a browser, narrow columns keep their width and the rest
    share."""
    widths = [max(_width(cell.text) for cell in column) + 2 for column in zip(*rows, strict=True)]
    narrow = sum(width for width in widths if width <= _UNBROKEN + 2)
    share = min(max(_LINE_LENGTH - narrow, 20) / max(sum(widths) - narrow, 1), 1)
    # Lines break between words, which wastes some of a squeezed column.
    room = [w if w <= _UNBROKEN + 2 or share == 1 else max(w * share - 5, 4) for w in widths]
    return sum(
        _GAP
        + max(_lines(c.text, w) + (c.bar is not None) / 2 for c, w in zip(row, room, strict=True))
        for row in rows
    )


def _lines(text: str, length: float) -> int:
    return max(math.ceil(_width(text) / length), 1)


def _width(text: str) -> float:
    """Returns a text's width in average letters. Capitals are wider, and East Asian signs wider
    still."""
    return sum(2.3 if letter > "\u2e7f" else 1.4 if letter.isupper() else 1 for letter in text)
