"""Dates and times in the usual spellings, as seconds since 1970. Stamps with a zone become UTC."""

import math
import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.readers.options import DateOrder
from reliability_core.readers.spelling.words import Words, fold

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
    r"(?:T|(?<![\d:]))(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?"
    r" ?([AaPp](?=\.? ?[Mm]\b))?(?:(?<=[AaPp])\.? ?[Mm]\.?)?"
    r" ?([A-Z]{1,4}\b|Uhr|h\b)? ?(?:([-+])(\d\d?):?(\d\d)?)?(?: [A-Z]{3,4}\b| ?\([\w ]+\))?"
)
_HALF_DAY = re.compile("(午前|上午|오전)|午後|下午|오후")
_TOKEN = re.compile(r"[0-9]+|[^\W\d]+")
_ISO_WEEK = re.compile(r"(\d{4})-?W(\d\d?)", re.I)
_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH = 25569
_NO_DAY = (math.nan,) * 3
_LONGEST = 64


def parse(texts: Sequence[str]) -> Floats:
    """One row for each text, with its moment under each of ORDERS; NaN where there is none."""
    parts = [_split(text) for text in texts]
    days = np.array([_days(day) for day, _ in parts]).reshape(-1, len(ORDERS))
    return floats(days * DAY + floats([seconds for _, seconds in parts])[:, None])


def is_date(text: str) -> bool:
    return len(text) > 5 and not all(map(math.isnan, _days(_split(text)[0])))


def from_number(value: float) -> float:
    """A moment written as a spreadsheet's serial number, as 20260131, or as Unix time."""
    if 20_000 < value < 80_000:
        return round((value - _SPREADSHEET_EPOCH) * DAY)
    if 19_500_101 <= value < 22_000_000:
        return _day(int(value) // 10_000, int(value) // 100 % 100, int(value) % 100) * DAY
    return next((value / per for per in (1, 1e3, 1e6) if 3e8 < value / per < 5e9), math.nan)


def has_zone(text: str) -> bool:
    clock = _CLOCK.search(text[:_LONGEST])
    return bool(clock and (clock[6] in _ZONES or int(clock[8] or 0) or int(clock[9] or 0)))


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    return next((at for at, names in enumerate(_MONTHS, 1) if names.match(word)), None)


def _split(text: str) -> tuple[str, float]:
    """The part of a stamp that names the day, and the seconds from that day's midnight in UTC."""
    if len(text) > _LONGEST:
        return "", 0.0
    clock = _CLOCK.search(text)
    if not clock:
        return text, 0.0
    hours, minutes, seconds, fraction, half, zone, sign, ahead, ahead_minutes = clock.groups("")
    day, hour = f"{text[: clock.start()]} {text[clock.end() :]}", int(hours)
    if not day.isascii() and (word := _HALF_DAY.search(day)):
        day, half = day.replace(word[0], ""), "a" if word[1] else "p"
    if hour > 24 or minutes > "59":
        return "", 0.0
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in "Pp" else 0)
    offset = _ZONES.get(zone, 0) * 60
    if sign:
        offset = int(sign + ahead) * 60 + int(sign + (ahead_minutes or "0"))
    return day, (hour * 60 + int(minutes) - offset) * 60 + float(f"{seconds}.{fraction}0")


@lru_cache(maxsize=16384)
def _days(text: str) -> tuple[float, ...]:
    """Days since 1970 under each of ORDERS."""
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
        count_follows = len(digits) == 2 and len(digits[0]) == 4 and tokens[0] != digits[0]
        return _NO_DAY if count_follows else _with_month_name(digits, months[-1])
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
