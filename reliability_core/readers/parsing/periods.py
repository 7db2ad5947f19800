"""What labels such as "Sprint 4", "Q3 2025" and "18 Nov" say about their place in time."""

import re
from collections.abc import Sequence
from functools import lru_cache

from reliability_core.readers.parsing.dates import month_named
from reliability_core.readers.parsing.units import unit_in
from reliability_core.readers.parsing.words import Words, fold

Key = tuple[int, ...]

IN_A_YEAR = {"weeks": 52, "months": 12, "quarters": 4}

_TOKEN = re.compile(r"[0-9]{1,9}|[^\W\d]+")
_YEAR = re.compile(r"(19|20)\d\d")
_INITIALS = {"w": "weeks", "q": "quarters"}
_WEEKDAYS = [
    Words(names)
    for names in (
        "mon, monday, mo, montag, lundi, lunes",
        "tue*, di, dienstag, mardi, martes",
        "wed*, mi, mittwoch, mercredi, miércoles",
        "thu*, do, donnerstag, jeudi, jueves",
        "fri, friday, fr, freitag, vendredi, viernes",
        "sat, saturday, sa, samstag, samedi, sábado",
        "sun, sunday, so, sonntag, dimanche, domingo",
    )
]


def shape_of(label: str) -> str:
    """Returns a pattern that the labels of one series share: "Q3 2025" gives "q # <year>"."""
    return " ".join(map(_kind, _tokens(label)))


def keys_of(labels: Sequence[str]) -> list[list[Key]]:
    """The ways to sort labels of one shape: one if they settle it, two for "03/04", or none."""
    kinds = shape_of(labels[0]).split()
    rows = [_tokens(label) for label in labels]
    places = [kinds.index(kind) for kind in ("<year>", "<month>", "<weekday>") if kind in kinds]
    places += [at for at, kind in enumerate(kinds) if kind == "#"]
    places = [at for at in places if len({row[at] for row in rows}) > 1]
    keys = [tuple(_number(row[at]) for at in places) for row in rows]
    version = all(re.fullmatch(r"[^\d]*[1-9]?\d(\.[1-9]?\d+)+", label) for label in labels)
    if len(places) < 2 or kinds[places[0]] == "<year>" or version:
        return [keys] if places else []
    return [keys, [(key[1], key[0], *key[2:]) for key in keys]]


def cycles_of(labels: Sequence[str], unit: str | None) -> list[list[float]]:
    """How far into its year or week each label lies, from 0 to 1, for each way to read them."""
    kinds = shape_of(labels[0]).split()
    rows = [_tokens(label) for label in labels]
    numbers = [[int(row[at]) for row in rows] for at, kind in enumerate(kinds) if kind == "#"]
    if "<year>" in kinds:
        return []
    if "<month>" in kinds:
        at = kinds.index("<month>")
        beside = [near for near in (at - 1, at + 1) if kinds[near : near + 1] == ["#"]]
        return [[_into_year(_number(r[at]), int(r[beside[0]]) if beside else 1) for r in rows]]
    if "<weekday>" in kinds and not numbers:
        return [[_number(row[kinds.index("<weekday>")]) / 7 for row in rows]]
    if len(numbers) == 1:
        cycle = IN_A_YEAR.get(_INITIALS.get(kinds[0]) or unit_in(kinds[0]) or unit or "", 0)
        cycle += cycle == 52 and 53 in numbers[0]
        return [[(n - 1) / cycle for n in numbers[0]]] if 0 < max(numbers[0]) <= cycle else []
    if set(kinds) != {"#"} or len(numbers) % 2:
        return []
    dates = [(numbers[1], numbers[0]), (numbers[0], numbers[1])]
    return [list(map(_into_year, m, d)) for m, d in dates if max(m) <= 12 < max(d) <= 31]


def _into_year(month: int, day: int) -> float:
    return (month - 1 + (min(day, 31) - 1) / 31) / 12


def _tokens(label: str) -> list[str]:
    return _TOKEN.findall(fold(label))


@lru_cache(maxsize=1024)
def _kind(token: str) -> str:
    if token.isdecimal():
        return "<year>" if _YEAR.fullmatch(token) else "#"
    return "<month>" if month_named(token) else "<weekday>" if _weekday(token) else token


def _number(token: str) -> int:
    return int(token) if token.isdecimal() else month_named(token) or _weekday(token)


def _weekday(token: str) -> int:
    return next((at for at, names in enumerate(_WEEKDAYS, 1) if names.match(token)), 0)
