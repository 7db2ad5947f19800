"""The unit of time or effort that a heading or a phrase names."""

import re

from reliability_core.readers.parsing.words import Words, fold

_UNITS = {
    "milliseconds": Words("millisecond*, ms, msec"),
    "seconds": Words("second*, sec, secs, sekunde*, segundo*, секунд*, сек, 秒"),
    "minutes": Words("minut*, min, mins, минут*, мин"),
    "hours": Words(
        "hour*, hr, hrs, h, stunde*, teststunden, std, heure*, hora*, ore, uur, uren, godzin*",
        "час, часы, часов, ч, 小时, 工时",
    ),
    "days": Words(
        "day, days, tag, tage, testtag*, jour, jours, día, días, giorn*, день, дни, дней"
    ),
    "weeks": Words(
        "week*, wk, cw, woche*, kw, kalenderwoche, testwoche, semaine*, semana*, settiman*",
        "tydzień, vecka, недел*, 週, 周, 주차",
    ),
    "months": Words("month*, monat*, mois, mes, meses, mese, maand, месяц*"),
    "years": Words("year*, jahr, année, año, jaar, год"),
    "quarters": Words("quarter, quarters, qtr, quartal, trimestre, kwartaal, квартал"),
    "sprints": Words("sprint*"),
    "test cases": Words(
        "test case*, tests, cases, testfälle, cas de test, テストケース, 消化, 用例"
    ),
}
_SYMBOLS = {"s": "seconds", "d": "days"}
BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")


def unit_in(text: str) -> str | None:
    """The one unit that a heading or a phrase names. What stands in brackets comes first."""
    for part in map(fold, [*BRACKETED.findall(text[:200]), text]):
        named = [unit for unit, words in _UNITS.items() if words.within(part)]
        if len(named) == 1 or part in _SYMBOLS:
            return _SYMBOLS.get(part) or named[0]
    return None


def is_unit(text: str) -> bool:
    return fold(text) in _SYMBOLS or any(words.match(fold(text)) for words in _UNITS.values())
