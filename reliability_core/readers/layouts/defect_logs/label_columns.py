"""The columns that name each defect: its key, title, assignee and link."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

import numpy as np

from reliability_core.arrays import Ints
from reliability_core.data.labels import Absence, Labels, PackedTexts, Texts
from reliability_core.readers.layouts.axes.calendar_axis import AFTER_THE_END
from reliability_core.readers.layouts.defect_logs import failure_rows
from reliability_core.readers.layouts.rows.filters import FILTERED_OUT
from reliability_core.readers.layouts.rows.identifiers import (
    NO_IDENTIFIER,
    identifier_columns,
    title_column,
)
from reliability_core.readers.ledger import Ledger, Reason
from reliability_core.readers.parsing.vocabulary import FAILURE, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column, spread

_SHOWN_NUMBER = Words("iid, number, #")
_ASSIGNEE = Words(
    "assignee, assignees, assigned to, assigned, owner, handler, responsible, developer",
    "bearbeiter*, zugewiesen*, verantwortlich*, assigné*, attribution, responsable, responsável",
    "asignad*, atribuíd*, assegnat*, toegewezen*, behandelaar, przypisan*, tilldelad, tildelt",
    "přiřazen*, atanan, исполнитель, назначена, ответственный",
    "担当, 指派, 分派, 负责人, 經辦人, 经办人, 处理人, 담당",
)
_NOT_A_NAME = Words("id, ids, date, at, on, count, group, qa, original, previous, repository")
_USER_NAME = Words("username, login, email, e mail")
_NOBODY = re.compile(r"(?i)\W*(?:unassigned|not assigned|nobody|none|null|n/a|-1)?\W*|nobody@\S+")
_ADDRESS = re.compile(r"(?i)https?://[^\s/\\\x00-\x1f]+[^\s\x00-\x1f]{0,2000}")
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f]")
_API = re.compile(r"//api\.|/(?:_apis|api|rest)/")
_LINK = Words("link, url, permalink, web url, html url, issue url, issue link")
_LONGEST_KEY, _LONGEST_TEXT = 80, 300
_ABSENCES: dict[Reason, Absence] = {
    failure_rows.REPEAT: "moved",
    failure_rows.PULL_REQUESTS: "not a bug",
    failure_rows.NOT_BUGS: "not a bug",
    failure_rows.DUPLICATES: "duplicate",
    failure_rows.INVALIDS: "invalid",
    FILTERED_OUT: "out of scope",
    AFTER_THE_END: "out of scope",
}


def labels_of(ledger: Ledger, rows: Ints, status: Column | None, latest: Ints) -> Labels:
    """Returns the labels of the defects in `rows`. `latest` gives each row's row with the latest
    state."""
    table = ledger.table
    texts = [each for each in table.columns if each.sample and not each.dated]
    words = [each for each in texts if not each.numeric]
    key = ledger.chosen_column("key_column", "Key column", _key(ledger), texts)
    likely = title_column(table) or next((each for each in words if each.wordy), None)
    title = ledger.chosen_column("title_column", "Title column", likely, words)
    assignee = ledger.chosen_column("assignee_column", "Assignee column", _assignee(words), words)
    addresses = [each for each in words if any(map(_ADDRESS.fullmatch, each.sample))]
    link = ledger.chosen_column("link_column", "Link column", _link(addresses, key), addresses)
    found = {
        "titles": title and _packed(title, rows, _one_line),
        "assignees": assignee and _packed(assignee, latest[rows], _person),
        "statuses": status and _packed(status, latest[rows], _one_line),
        "links": link and _packed(link, rows, lambda text: text * bool(_ADDRESS.fullmatch(text))),
    }
    columns = {name: packed for name, packed in found.items() if packed}
    keys = _keys(ledger, key)
    columns["keys"] = PackedTexts.of(_unique(keys[rows].tolist()))
    left_out: dict[Absence, list[str]] = {}
    for reason, absence in _ABSENCES.items() if key else ():
        left_out.setdefault(absence, []).extend(keys[ledger.left_out_as(reason)])
    absent = {absence: PackedTexts.of(each) for absence, each in left_out.items()}
    return Labels(columns, np.arange(rows.size), key is not None, absent)


def _key(ledger: Ledger) -> Column | None:
    """The identifier that people use: SHOP-12 or GitLab's "iid" before a database's "id"."""

    def fitness(column: Column) -> tuple[bool, ...]:
        heading = fold(column.heading)
        varied = len(set(column.sample)) > len(column.sample) / 4
        return varied, column.keyed, FAILURE.within(heading), _SHOWN_NUMBER.match(heading)

    return max(identifier_columns(ledger.table), key=fitness, default=None)


def _assignee(columns: list[Column]) -> Column | None:
    headings = {column: fold(column.heading) for column in columns}
    named = [c for c, h in headings.items() if _ASSIGNEE.within(h) and not _NOT_A_NAME.within(h)]

    def unfitness(column: Column) -> tuple[bool, bool, int]:
        heading = headings[column]
        return "assign" not in heading, _USER_NAME.within(heading), len(heading.split())

    return min(named, key=unfitness, default=None)


def _link(addresses: list[Column], key: Column | None) -> Column | None:
    """Finds the column with each defect's own page, by the key in it: no API link or page under
    test."""
    for column in addresses:
        if any(map(_API.search, column.sample)):
            continue
        if key is None:
            if _LINK.match(fold(column.heading)) and len(set(column.sample)) == len(column.sample):
                return column
            continue
        rows = np.flatnonzero(column.filled & key.filled)
        rows = rows[spread(rows.size, 20)]
        own = sum(_names(column.text(row), key.text(row)) for row in rows.tolist())
        if own > 0.8 * rows.size:
            return column
    return None


def _names(address: str, key: str) -> bool:
    number = re.split(r"\D", key[:_LONGEST_KEY])[-1].lstrip("0")
    return key in re.split("[/=&?#]", address) or number in re.findall(r"[1-9]\d*", address)


def _keys(ledger: Ledger, key: Column | None) -> Texts:
    """Every row's key. A row without one is named by its place in the file."""
    table = ledger.table
    keys = np.full(len(table), "", object)
    if key:
        texts, which = key.distinct
        keys = np.array(list(map(_as_key, texts)), object)[which]
        for project in table.having(Role.PROJECT)[:1] if len(texts) < len(table) else ():
            pairs = np.unique(which * len(table.body.texts) + project.codes).size
            if pairs > len(texts) and key.numeric and not _ADDRESS.match(project.sample[0]):
                keys = np.where(keys == "", "", project.texts[project.codes] + "#" + keys)
    unnamed = np.flatnonzero(keys == "")
    places = table.body.numbers[unnamed].astype(str).astype(object)
    if table.files:
        places = (table.parts[unnamed] + 1).astype(str).astype(object) + "." + places
    keys[unnamed] = f"{table.body.noun} " + places if key else places
    return keys


def _as_key(text: str) -> str:
    """Returns the text as a key, or "" for a placeholder. Short keys that end in a digit pass at
    once."""
    if text.endswith(".0") and text[:-2].isdigit():  # as a data frame writes whole numbers
        return text[:-2]
    if text[-1:].isdigit() and "+" not in text and len(text) < _LONGEST_KEY and text.isprintable():
        return text
    return "" if NO_IDENTIFIER.fullmatch(text[:40]) else _one_line(text[:_LONGEST_KEY])


def _unique(keys: list[str]) -> list[str]:
    """Numbers the later uses of a key: "7", "7 (2)"."""
    if len(set(keys)) == len(keys):
        return keys
    uses: Counter[str] = Counter()
    numbered = []
    for key in keys:
        uses[key] += 1
        numbered.append(key if uses[key] == 1 else f"{key} ({uses[key]})")
    return numbered


def _packed(column: Column, rows: Ints, tidy: Callable[[str], str]) -> PackedTexts:
    codes, which = np.unique(column.codes[rows], return_inverse=True)
    texts: Iterable[str] = column.texts[codes]
    return PackedTexts.of(list(map(tidy, texts)), which)


def _one_line(text: str) -> str:
    """Removes line breaks, and the apostrophe that keeps a spreadsheet from seeing a formula."""
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 1] + "…"
    if text[:1] == "'" and text[1:2] in ("=", "+", "-", "@"):
        text = text[1:]
    return text if text.isprintable() else " ".join(_CONTROL.sub(" ", text).split())


def _person(text: str) -> str:
    return "" if _NOBODY.fullmatch(text[:80]) else _one_line(text)
