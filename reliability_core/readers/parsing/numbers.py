"""Numbers as people and programs write them: 1,234.5 and 1.234,5, .144E+05, (30), 12 h, 1:30."""

import math
import re
from collections.abc import Iterable

from reliability_core.readers.options import DecimalMark
from reliability_core.readers.parsing.units import is_unit

LARGEST = 1e15

_NUMBER = re.compile(r"[-+−–(]?(?:\d[\d.,' ’]*|[.,]\d+)(?:[eEdD][-+]?\d{1,3})?[-)]?", re.ASCII)
_GROUPED = {
    "point": re.compile(r"[1-9]\d{0,2}(?:[,' ’]\d{2,3})*[,' ’]\d{3}(?:\.\d*)?"),
    "comma": re.compile(r"[1-9]\d{0,2}(?:[.' ’]\d{3})+(?:,\d*)?"),
}
_PLAIN = {
    "point": re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"),
    "comma": re.compile(r"(?:\d+,?\d*|,\d+)(?:e[-+]?\d+)?"),
}
_DURATION = re.compile(r"-?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d_]+)\.?")
_PLACEHOLDER = re.compile(
    r"[-+]?inf(inity)?|nan|n/?a|#[a-z/0]+[!?]|#n/?[av]|##+|[-–—?]|null|tbd", re.I
)
_LONGEST = 40


def split_unit(text: str) -> tuple[str, str | None]:
    """Splits "12 h" into its number and its unit. A duration such as 1:30 is in hours."""
    if len(text) > _LONGEST:
        return text, None
    if ":" in text and _DURATION.fullmatch(text):
        return text, "h"
    parts = _WITH_UNIT.fullmatch(text) if not text[-1:].isdigit() else None
    if parts and _NUMBER.fullmatch(parts[1]) and is_unit(parts[2]):
        return parts[1], parts[2]
    return text, None


def parse(text: str, mark: DecimalMark) -> float:
    """The number in `text`, or NaN."""
    if len(text) > _LONGEST:
        return math.nan
    if text.isascii() and text.replace("." if mark == "point" else ",", "", 1).isdigit():
        return float(text.replace(",", "."))
    text = split_unit(text)[0]
    if duration := _DURATION.fullmatch(text):
        hours, minutes, seconds = map(float, duration.groups("0"))
        return (hours + minutes / 60 + seconds / 3600) * (-1 if text[0] == "-" else 1)
    if not _NUMBER.fullmatch(text):
        return math.nan
    digits = text.strip("-+−–()").lower().replace("d", "e")
    if _GROUPED[mark].fullmatch(digits):
        digits = re.sub(r"[,' ’]" if mark == "point" else r"[.' ’]", "", digits)
    if not _PLAIN[mark].fullmatch(digits):
        return math.nan
    negative = text[0] in "-−–(" or text[-1] == "-"
    return float(digits.replace(",", ".")) * (-1 if negative else 1)


def is_number(text: str) -> bool:
    if not text or not (text[0].isdigit() or text[0] in "-+−–(.,"):
        return False
    return not (math.isnan(parse(text, "point")) and math.isnan(parse(text, "comma")))


def is_placeholder(text: str) -> bool:
    """Whether the text stands in for a missing number, such as n/a, NaN or #DIV/0!."""
    return _PLACEHOLDER.fullmatch(text) is not None


def marks_shown(texts: Iterable[str]) -> tuple[list[DecimalMark], str | None]:
    """Returns the decimal marks that some text proves, and a text that can be read with either."""
    votes: dict[DecimalMark, int] = {"point": 0, "comma": 0}
    doubtful = None
    for text in texts:
        if "." not in text and "," not in text:
            continue
        point, comma = parse(text, "point"), parse(text, "comma")
        if math.isnan(point) != math.isnan(comma):
            votes["comma" if math.isnan(point) else "point"] += 1
        elif point != comma and not math.isnan(point):
            doubtful = doubtful or text
    return sorted((mark for mark in votes if votes[mark]), key=lambda m: -votes[m]), doubtful
