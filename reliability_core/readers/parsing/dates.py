"""Dates and times in the usual spellings, as seconds since 1970. Stamps with a zone become UTC."""

import math
import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.readers.options import DateOrder
from reliability_core.readers.parsing.patterns import alike
from reliability_core.readers.parsing.words import Words, fold

DAY = 86400.0
ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first", "year-first")

_MONTHS = [
    Words(names)
    for names in (
        "jan, january, januar*, jän*, janv*, ene, enero, janeiro, gen, gennaio, sty*, янв*, oca*",
        "feb, febr*, febbraio, fév, févr*, fevereiro, lut, luty, lutego, фев*, şub*",
        "mar, march, mär, märz, mrz, mars, marzo, março, mrt, maart, marca, mart, мар*",
        "apr, april*, avr*, abr, abril, kwi*, апр*, nis*",
        "may, mai, mayo, maio, mag, maggio, mei, maj, maja, май, мая, mayıs",
        "jun, june, juni, juin, junio, junho, giu*, cze*, июн*, haz*",
        "jul, july, juli, juil*, julio, julho, lug*, lip, lipca, июл*, tem, temmuz",
        "aug, august*, août, aoû, ago, agosto, sie, sierp*, авг*, ağu*",
        "sep, sept*, set, setembro, settembre, wrz*, сен*, eyl*",
        "oct, octob*, octubre, okt*, out, outubro, ott*, paź*, окт*, eki*",
        "nov, novem*, noviembre, lis, listop*, ноя*, kas, kasım",
        "dec, décem*, dez*, dic, dicembre, diciembre, gru, grud*, дек*, ara, aralık",
    )
]
_CHINESE_MONTH = re.compile(r"(十[一二]?|[一二三四五六七八九])月")
_CHINESE_NUMERALS = [*"一二三四五六七八九十", "十一", "十二"]
_FILLER = Words(
    "mon, monday, tue*, wed*, thu*, fri, friday, sat, saturday, sun, sunday, mo, di, mi, do, fr",
    "sa, so, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, lun, lundi, mardi",
    "mer, mercredi, jeu, jeudi, ven, vendredi, sam, samedi, dim, dimanche, lunes, martes",
    "miércoles, jueves, viernes, sábado, domingo, st, nd, rd, th, er, of, at, de, um, à, г, года",
    "年, 月, 日, 火, 水, 木, 金, 土, 년, 월, 일",
)
# Hours ahead of UTC. Other abbreviations mean several zones, and are taken as local time.
_ZONES = {"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONES |= {"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "JST": 9}
_CLOCK = re.compile(
    r"(?:T|(?<![\d:]))(?P<hours>\d\d?):(?P<minutes>\d\d)"
    r"(?::(?P<seconds>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r" ?(?:(?P<half>[AaPp])\.? ?[Mm]\b\.?)? ?(?P<zone>[A-Z]{1,4}\b|Uhr|h\b)?"
    r" ?(?:(?P<sign>[-+])(?P<ahead>\d\d?):?(?P<ahead_minutes>\d\d)?)?"
    r"(?: [A-Z]{3,4}\b| ?\([\w ]+\))?",
    re.ASCII,
)
_HALF_DAY = re.compile("(午前|上午|오전)|午後|下午|오후")
_TOKEN = re.compile(r"[0-9]+|[^\W\d]+")
_ISO_WEEK = re.compile(r"(\d{4})-?W(\d\d?)", re.I)
# "5-11 Jan" and "Jan 5-11" are weeks, and "Jan 2026,5" is a month with its count.
_NOT_ONE_DAY = re.compile(r"^\d\d? ?[-–] ?\d\d?\b|[^\W\d]\.? \d\d? ?[-–] ?\d\d?\b|^\D+\d{4}\D+\d")
_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH = 25569
_NO_DAY = (math.nan,) * 3
_LONGEST = 64


def parse(texts: Sequence[str]) -> Floats:
    """One row for each text, with its moment under each of ORDERS; NaN where there is none."""
    moments = np.full((len(texts), len(ORDERS)), math.nan)
    for group in alike(texts):
        members = [texts[at] for at in group]
        if len(members[0]) > _LONGEST:
            continue
        clock = _CLOCK.search(members[0])
        start, end = clock.span() if clock else (0, 0)
        days = [f"{text[:start]} {text[end:]}" for text in members]
        distinct = {day: at for at, day in enumerate(set(days))}
        moments[group] = floats(list(map(_days, distinct)))[[distinct[day] for day in days]] * DAY
        if clock:
            moments[group] += _seconds(members, clock)[:, None]
    return moments


def is_date(text: str) -> bool:
    if not 5 < len(text) <= _LONGEST:
        return False
    return not all(map(math.isnan, _days(_CLOCK.sub(" ", text, count=1))))


def is_out_of_range(text: str) -> bool:
    """Whether a text would be a date, but for a year before 1950 or after 2199."""
    moved = re.sub(r"(?<![\d:+])\d{4}(?![\d:])", "2024", text[: _LONGEST + 1], count=1)
    year = re.search(r"(?<![\d:+])(?:19[5-9]\d|2[01]\d\d)(?![\d:])", text)
    return not year and is_date(moved) and not is_date(text)


def from_number(value: float) -> float:
    """A moment written as a spreadsheet's serial number, as 20260131, or as Unix time."""
    if 20_000 < value < 80_000:
        return round((value - _SPREADSHEET_EPOCH) * DAY)
    if 19_500_101 <= value < 22_000_000:
        return _day(int(value) // 10_000, int(value) // 100 % 100, int(value) % 100) * DAY
    return next((value / per for per in (1, 1e3, 1e6) if 3e8 < value / per < 5e9), math.nan)


def has_zone(text: str) -> bool:
    clock = _CLOCK.search(text[:_LONGEST])
    ahead = clock and f"{clock['ahead'] or ''}{clock['ahead_minutes'] or ''}".strip("0")
    return bool(ahead or (clock and clock["zone"] in _ZONES))


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    return next((at for at, names in enumerate(_MONTHS, 1) if names.match(word)), None)


def _seconds(texts: list[str], clock: re.Match[str]) -> Floats:
    """Seconds from midnight in UTC, for texts whose digits all stand where those of `clock` do."""
    digits = np.array(texts).view(np.int32).reshape(len(texts), -1) - ord("0")

    def field(name: str) -> Floats:
        start, end = clock.span(name)
        return floats(digits[:, start:end] @ 10.0 ** np.arange(end - start)[::-1])

    hours, minutes, half = field("hours"), field("minutes"), clock["half"]
    if word := _HALF_DAY.search(texts[0]):
        half = "a" if word[1] else "p"
    if half:
        hours = np.where(hours > 12, hours, hours % 12 + (12 if half in "Pp" else 0))
    ahead = field("ahead") * 60 + field("ahead_minutes")
    offset = ahead * (-1 if clock["sign"] == "-" else 1)
    if not clock["sign"]:
        offset += _ZONES.get(clock["zone"], 0) * 60
    seconds = field("seconds") + field("fraction") / 10.0 ** len(clock["fraction"] or "")
    total = (hours * 60 + minutes - offset) * 60 + seconds
    return np.where((hours > 24) | (minutes > 59), math.nan, total)


@lru_cache(maxsize=16384)
def _days(text: str) -> tuple[float, ...]:
    """Days since 1970 under each of ORDERS."""
    text = _HALF_DAY.sub("", text)
    text = _CHINESE_MONTH.sub(lambda m: f"{_CHINESE_NUMERALS.index(m[1]) + 1}月", text.strip())
    if week := _ISO_WEEK.fullmatch(text):
        fourth = _day(int(week[1]), 1, 4)  # always in week 1
        return (fourth - (fourth + 3) % 7 + 7 * (int(week[2]) - 1),) * 3
    tokens = _TOKEN.findall(fold(text))
    digits = [token for token in tokens if token.isascii() and token.isdigit()]
    if not 1 <= len(digits) <= 3 or max(map(len, digits)) > 4:
        return _NO_DAY
    words = [token for token in tokens if token not in digits]
    months = [month for month in map(month_named, words) if month]
    if not all(month_named(word) or _FILLER.match(word) for word in words):
        return _NO_DAY
    if months:
        # In French and Spanish, a leading "mar" may be Tuesday.
        one_month = len(months) == 1 + (len(months) > 1 and tokens[0] == "mar")
        usable = one_month and not _NOT_ONE_DAY.search(text)
        return _with_month_name(digits, months[-1]) if usable else _NO_DAY
    if len(digits) == 3 and (words or re.fullmatch(r"\d+([-/.]) ?\d+\1 ?\d+[., -]*", text)):
        return _all_digits(*digits)
    if re.fullmatch(r"\d{4}[-/年] ?\d\d?月?|\d\d?/\d{4}", text):
        month, year = sorted(digits, key=len)
        return (_day(int(year), int(month), 1),) * 3
    return _NO_DAY


def _with_month_name(digits: list[str], month: int) -> tuple[float, ...]:
    if len(digits) == 1 and len(digits[0]) == 4:
        return (_day(int(digits[0]), month, 1),) * 3
    if len(digits) != 2:
        return _NO_DAY
    day, year = reversed(digits) if len(digits[0]) == 4 else digits
    usual = _day(_year(year), month, int(day))
    return usual, usual, usual if len(year) == 4 else _day(_year(day), month, int(year))


def _all_digits(first: str, second: str, third: str) -> tuple[float, ...]:
    year_first = _day(_year(first), int(second), int(third))
    if len(first) == 4:
        return (year_first,) * 3
    year = _year(third)
    return _day(year, int(second), int(first)), _day(year, int(first), int(second)), year_first


def _year(digits: str) -> int:
    if len(digits) == 2:
        return int(digits) + (2000 if digits < "69" else 1900)
    return int(digits)


def _day(year: int, month: int, day: int) -> float:
    try:
        return date(year, month, day).toordinal() - _EPOCH if 1950 <= year < 2200 else math.nan
    except ValueError:
        return math.nan
