"""Numbers as people say them, so that every view rounds alike."""

import math
from collections.abc import Sequence
from datetime import date


def figure(value: float, digits: int = 3) -> str:
    """Round to significant digits, but keep whole numbers whole: 0.0123, 4.57, 88,682."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def rough(value: float, digits: int = 2) -> str:
    """Formats an estimate with few significant digits: 4.6, 89,000."""
    return figure(float(f"{value:.{digits}g}"), digits)


def faults(count: float) -> str:
    """Formats a model's estimate of the faults left."""
    return "cannot be estimated" if count == math.inf else rough(round(count, 1))


def percent(chance: float) -> str:
    """Formats a chance, never as 0% or 100%. It rounds down, so that "90%" always passes at 90%."""
    if chance > 0.99:
        return "over 99%"
    return "under 1%" if chance < 0.01 else f"{int(100 * chance + 1e-9)}%"


def with_range(middle: str, low: str, high: str) -> str:
    """Returns a text like "7 (likely 3 to 12)", without the range if both ends read the same."""
    return middle if low == high else f"{middle} (likely {low} to {high})"


def full_date(day: date) -> str:
    return f"{day.day} {day:%b} {day.year:04}"


def plural(count: float, noun: str) -> str:
    return f"{figure(count)} {noun}{'' if count == 1 else 's'}"


def capital(text: str) -> str:
    return text[0].upper() + text[1:]


def listing_of(names: Sequence[str], word: str, most: int = 3) -> str:
    """Joins names as in "A, B and C", or "A, B, C and 4 others"."""
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} others"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def either(names: Sequence[str]) -> str:
    return listing_of(names, "or")
