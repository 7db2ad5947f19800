"""The values in a column's cells, of which one cell may list several."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from reliability_core.data import Category
from reliability_core.data.categories import EMPTY
from reliability_core.readers.options import MAX_NAME
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column, Table

COMPONENT = Words(
    "component*, komponent*, composant*, module*, modul, módulo*, subsystem*, sub system*",
    "компонент*, модул*, подсистем*, コンポーネント, モジュール, 组件, 模块",
    "컴포넌트, 구성 요소, 모듈",
)
VERSION = Words(
    "version*, versión, versão, versões, versie*, wersj*, release, releases, верси*, релиз*",
    "バージョン, 版本, 버전",
)
_OTHER_LISTS = Words("keyword*, assignees")
# Not inside brackets, and not the comma of 2,5.
_SEPARATORS = {
    ";": re.compile(r"[;\n|](?![^()]{0,80}\))"),
    ",": re.compile(r"(?:(?<!\d),|,(?!\d+$))(?![^()]{0,80}\))"),
}
_NUMBERED = re.compile(r"\d\.[\dx]")
_VERSIONS = re.compile(r"v?\d+(?:\.\w+)+(?:(?: and |[ /&]+)v?\d+(?:\.\w+)+)+")
_LONGEST_LIST = 2000


def parts_of(text: str) -> list[str]:
    """The labels in a cell that lists several."""
    return [part for part in map(str.strip, re.split(r"[,;|\n]", _unwrapped(text))) if part]


def namesakes(table: Table, column: Column) -> list[Column]:
    """The columns with the same heading: Jira gives each value of a field its own column."""
    same = [each for each in table.columns if each.heading == column.heading]
    return same if column.heading else [column]


def holds_lists(column: Column) -> bool:
    """Whether the heading suggests that a cell may list several values."""
    heading = fold(column.heading)
    return any(words.within(heading) for words in (COMPONENT, VERSION, _OTHER_LISTS))


def values_in(table: Table, column: Column) -> Category:
    """Every row's values. Those that differ only in case take their commonest spelling."""
    if column not in table.split_values:
        table.split_values[column] = _values_in(table, column)
    return table.split_values[column]


def _values_in(table: Table, column: Column) -> Category:
    columns = namesakes(table, column)
    cells, which = _cells(columns[0], alone=len(columns) == 1), columns[0].distinct[1]
    for other in columns[1:]:
        more = _cells(other, alone=False)
        pairs, which = np.unique(which * len(more) + other.distinct[1], return_inverse=True)
        cells = [cells[pair // len(more)] + more[pair % len(more)] for pair in pairs.tolist()]
    rows = tally(Category("", "other", tuple(cells), which))
    spelling = {value.casefold(): value for value in reversed(rows)}
    spelled = (tuple(dict.fromkeys(spelling[v.casefold()] for v in cell)) for cell in cells)
    return Category(columns[0].name, "other", tuple(cell or (EMPTY,) for cell in spelled), which)


def tally(category: Category) -> dict[str, int]:
    """The rows that have each value, commonest first."""
    rows: Counter[str] = Counter()
    for cell, count in zip(category.cells, np.bincount(category.which).tolist(), strict=False):
        for value in cell:
            rows[value] += count
    return dict((+rows).most_common())


def _cells(column: Column, alone: bool) -> list[tuple[str, ...]]:
    texts = column.distinct[0]
    if column.role == Role.LABELS:
        lists: Sequence[Sequence[str]] = list(map(parts_of, texts))
    else:
        texts = list(map(_unwrapped, texts))
        split = _lists(column, texts) if alone and column.role != Role.TITLE else {}
        lists = [split.get(text, [text]) for text in texts]
        if VERSION.within(fold(column.heading)):
            lists = [[each for value in values for each in _versions(value)] for values in lists]
    return [tuple(value[:MAX_NAME] for value in values if value) for values in lists]


def _versions(value: str) -> list[str]:
    """Splits a list of bare version numbers, such as "1.9 / 2.0"."""
    several = _VERSIONS.fullmatch(value[:MAX_NAME])
    return re.split(r" and |[ /&]+", value) if several else [value]


def _lists(column: Column, texts: list[str]) -> dict[str, list[str]]:
    """The cells that list several values. Where semicolons separate them, commas belong to
    names."""
    singles, expected = {text.casefold() for text in texts}, holds_lists(column)
    for mark, separator in _SEPARATORS.items():
        parted = (text for text in texts if len(text) < _LONGEST_LIST and separator.search(text))
        lists = {text: list(map(str.strip, separator.split(text))) for text in parted}
        # "Doe, Jane" is a name, since nobody is called just "Doe" or "Jane".
        proven = sum(any(part.casefold() in singles for part in each) for each in lists.values())
        versions = any(all(map(_NUMBERED.search, each)) for each in lists.values())
        if lists and (expected or 2 * proven >= len(lists)):
            plain = versions or mark == ";"
            return lists if plain else _without_names(column, texts, lists, singles)
    return {}


def _without_names(
    column: Column, texts: list[str], lists: dict[str, list[str]], singles: set[str]
) -> dict[str, list[str]]:
    """Drops names such as "Import, export", which recur but whose parts never occur alone."""
    cells = Counter(part.casefold() for parts in lists.values() for part in parts)
    rows = dict(zip(texts, np.bincount(column.distinct[1]).tolist(), strict=True))
    return {
        text: parts
        for text, parts in lists.items()
        if rows[text] == 1 or any(cells[p] > 1 or p in singles for p in map(str.casefold, parts))
    }


def _unwrapped(text: str) -> str:
    """Turns a program's list, ['ui', 'crash'], into "ui; crash" for splitting."""
    if text[:2] in ("['", '["', "[]") and text.endswith("]"):
        return "; ".join(
            match[1] for match in re.findall(r"""(['"])(.*?)\1""", text[:_LONGEST_LIST])
        )
    return text
