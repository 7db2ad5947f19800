"""The order of a defect log's severities, and which of them are severe."""

from dataclasses import replace

from reliability_core.data import Category
from reliability_core.data.categories import EMPTY
from reliability_core.readers.detection.pulled_columns import severity_ranks
from reliability_core.readers.layouts.defect_logs.value_table import add_values, names_of
from reliability_core.readers.layouts.rows.cell_values import tally
from reliability_core.readers.ledger import SAY_MEANING, Ledger, listed, quoted
from reliability_core.readers.options import Control, Means, as_list
from reliability_core.readers.parsing import severities
from reliability_core.readers.results import Basis, ValueReading

MOST_LEVELS = 100


def in_order(ledger: Ledger, severity: Category) -> Category:
    """Adds the order and the severe values: the user's, else the tracker's, else by the words."""
    options, spellings = ledger.options, {value.casefold(): value for value in tally(severity)}
    if absent := [quoted(v) for v in options.severity_order if v.casefold() not in spellings]:
        ledger.note(f"No row has {listed(absent)} under {quoted(severity.name)}.")
    given = dict.fromkeys(
        filter(None, (spellings.get(v.casefold()) for v in options.severity_order))
    )
    ranks = severity_ranks(ledger.table, severity.name)
    bases: dict[str, Basis]
    if given:
        bases, severe = dict.fromkeys(given, "user"), severities.upper_half(tuple(given))
    elif placed := sorted(ranks.keys() & spellings, key=lambda value: (ranks[value], value)):
        bases = {spellings[value]: "rows" for value in placed}
        # A long list must not make a value mild whose word is severe in any other export.
        by_word = severities.severe_among(severities.ranked(list(bases)[:MOST_LEVELS]))
        last = max([2, *(ranks[value.casefold()] for value in by_word)])
        severe = tuple(
            v for v in bases if ranks[v.casefold()] <= last and not severities.is_mild(v)
        )
    else:
        order = severity.order or severities.ranked(list(spellings.values())[:MOST_LEVELS])
        bases, severe = dict.fromkeys(order, "name"), severities.severe_among(order)
    said = {spellings[v]: means for v, means in options.meant("severity").items() if v in spellings}
    added = [value for value in said if value not in bases]
    worst = [v for v in [*added, *bases] if said.get(v, "severe" * (v in severe)) == "severe"]
    order = tuple(dict.fromkeys([*worst, *bases, *added]))
    ledger.offer(Control("severity_order", "Severities, worst first", "text", as_list(order)))
    severity = replace(severity, order=order, severe=tuple(worst))
    _report(ledger, severity, bases | dict.fromkeys(said, "user"))
    return severity


def _report(ledger: Ledger, severity: Category, bases: dict[str, Basis]) -> None:
    counted = severity.only(ledger.kept)
    rows, values = tally(counted), []
    for value in counted.values:
        harmless = value == EMPTY or severities.is_unset(value) or severities.is_mild(value)
        basis = bases.get(value, "name" if harmless else "guess")
        means: Means = "severe" if value in (severity.severe or ()) else "not-severe"
        values.append(ValueReading("severity", severity.name, value, rows[value], means, basis))
    if guesses := add_values(ledger, values):
        ledger.warn(
            f"The severity of {names_of(guesses)} is not known, and was taken as not severe: "
            f"{SAY_MEANING}."
        )
