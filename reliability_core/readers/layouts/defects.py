"""Which rows of a defect log are failures: bugs, each once, without duplicates or false alarms."""

import re
from collections.abc import Callable

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.layouts.filters import (
    FILTERED_OUT,
    filtered_columns,
    parts_of,
    passing,
)
from reliability_core.readers.ledger import Ledger, Reason, quoted
from reliability_core.readers.spelling.headings import FAILURE, Role
from reliability_core.readers.spelling.words import Words, fold
from reliability_core.readers.tables.table import Column

_BUG = Words(
    "bug, bugs, bugfix, defect, defects, fault, error, fehler, programmfehler, defekt, bogue",
    "anomalie, défaut, defecto, fallo, erro, defeito, errore, difetto, fout, błąd, chyba, fel",
    "hata, ошибка, дефект, баг, помилка, バグ, 不具合, 障害, 缺陷, 故障, 错误, 錯誤, 버그, 결함",
)
_NOT_BUG = Words(
    "story, user story, task, sub task, epic, feature, new feature, feature request, enhancement",
    "improvement, support, question, change request, change, requirement, test, test case, spike",
    "chore, idea, suggestion, wish, wishlist, product backlog item, documentation, docs",
    "aufgabe, unteraufgabe, verbesserung, unterstützung, anforderung, feature wunsch, tâche",
    "évolution, amélioration, assistance, récit, tarea, tareas, historia, mejora, soporte, tarefa",
    "melhoria, funcionalidade, attività, zadanie, задача, улучшение, поддержка, история",
    "機能, サポート, タスク, 要望, 任务, 需求, 功能, 故事, 작업",
)
_FEATURE = Words("enhancement, feature, wishlist, feature wunsch")
_DUPLICATE = Words(
    "duplicate*, dup, dupe, duplikat*, doppelt, doublon, dupliqué*, duplicad*, duplicat*, dubbel",
    "дубл*, 重複, 重复, 중복",
)
_INVALID = Words(
    "invalid, not a bug, not a defect, not a problem, not an issue, no bug, non bug, rejected",
    "cannot reproduce, can t reproduce, could not reproduce, unable to reproduce, not reproducible",
    "works for me, as designed, by design, as intended, no change required, user error, removed",
    "spam, ungültig, abgewiesen, abgelehnt, kein fehler, nicht reproduzierbar",
    "keine änderung notwendig, invalide, rejeté*, non reproductible, impossible à reproduire",
    "inválid*, rechazad*, no reproducible, no se puede reproducir, rejeitad*, rifiutat*, ongeldig",
    "afgewezen, odrzucon*, отклон*, не ошибка, не воспроизв*, 却下, 無効, 再現せず, 再現不可",
    "无效, 拒绝, 无法重现, 无法复现, 거절",
)
_LABEL_PREFIX = Words("type, kind, t, c, is, status, resolution, closed, issue, confirmed, report")
_PULL_REQUEST = Words("pull request, merge request, pr")
_OPENING = Words("open, opened, create*, new, submit*, report*, found, raised")
_PASSED = Words("pass, passed, ok, success")
_FAILED = Words("fail, failed, failure, error, ng, nok")
_NO = ("", "false", "no", "0", "none", "null")


def choose_failures(ledger: Ledger, stamps: Floats) -> None:
    """Leaves out what is no failure. A filter on a column overrules the defaults that it sets."""
    wanted = passing(ledger)
    filtered = filtered_columns(ledger)
    defects = _defect_numbers(ledger)

    def having(*roles: Role) -> list[Column]:
        return [column for column in ledger.table.having(*roles) if column not in filtered]

    def by_default(rows: Mask, option: str, reason: Reason, label: str) -> None:
        if (rows & ledger.kept).any() and not ledger.switch(option, label):
            ledger.leave_out(rows, reason)

    def any_row_of_defect(rows: Mask) -> Mask:
        return np.isin(defects, defects[rows])

    outcomes, labels = having(Role.OUTCOME), having(Role.LABELS)
    by_default(
        _pull_requests(ledger),
        "keep_pull_requests",
        Reason("pull request", "pull requests"),
        "Count pull requests",
    )
    if not any(column.role == Role.TYPE for column in filtered):
        by_default(
            ~any_row_of_defect(~_not_bugs(ledger, labels)),
            "keep_non_bugs",
            Reason("not a bug", "not bugs"),
            "Count rows that are not bugs",
        )
    duplicates = _closed_as(ledger, outcomes, _DUPLICATE) | _labelled(ledger, labels, _DUPLICATE)
    duplicates |= _saying(ledger, having(Role.DUPLICATE_OF), lambda text: text not in _NO)
    by_default(
        any_row_of_defect(duplicates),
        "keep_duplicates",
        Reason("duplicate", "duplicates"),
        "Count duplicates",
    )
    invalid = _closed_as(ledger, outcomes, _INVALID) | _labelled(ledger, labels, _INVALID)
    by_default(
        any_row_of_defect(invalid),
        "keep_invalid",
        Reason("invalid report", "invalid reports"),
        "Count invalid reports",
    )
    by_default(
        _repeats(ledger, defects, stamps),
        "keep_repeats",
        Reason("repeat of a defect", "repeats of a defect"),
        "Count every row of a defect",
    )
    ledger.leave_out(~wanted, FILTERED_OUT)


def _saying(ledger: Ledger, columns: list[Column], test: Callable[[str], bool]) -> Mask:
    rows = np.zeros(len(ledger.table), bool)
    for column in columns:
        rows |= column.where(lambda text: test(fold(text)))
    return rows


def _closed_as(ledger: Ledger, columns: list[Column], words: Words) -> Mask:
    """Longer text is a description, such as "Removed the duplicate key from the index"."""
    return _saying(ledger, columns, lambda text: len(text.split()) <= 4 and words.within(text))


def _labelled(ledger: Ledger, columns: list[Column], words: Words) -> Mask:
    """Rows with a label such as "bug", "type: bug" or "kind/bug", but not "bug-bash"."""

    def has_label(text: str) -> bool:
        labels = map(fold, parts_of(text))
        return any(words.match(each) or words.match(_LABEL_PREFIX.removed(each)) for each in labels)

    rows = np.zeros(len(ledger.table), bool)
    for column in columns:
        rows |= column.where(has_label)
    return rows


def _pull_requests(ledger: Ledger) -> Mask:
    table = ledger.table
    rows = _saying(ledger, table.having(Role.PULL_REQUEST), lambda text: text not in _NO)
    rows |= _saying(ledger, table.having(Role.TYPE), _PULL_REQUEST.match)
    for column in table.columns:
        if fold(column.heading) in ("url", "html url", "web url"):
            rows |= column.where(lambda text: "/pull/" in text or "/merge_requests/" in text)
    return rows


def _not_bugs(ledger: Ledger, labels: list[Column]) -> Mask:
    """Where some rows are called bugs, all the others; else those known to be something else."""
    table = ledger.table
    types = table.having(Role.TYPE) or [
        column
        for column in table.having(Role.CATEGORY, Role.UNKNOWN)
        if {_BUG.match(text) for text in map(fold, column.sample[:20]) if _names_work(text)}
        == {True, False}
    ]
    typed = [column for column in types if _saying(ledger, [column], _BUG.match).any()]
    features = _saying(ledger, table.having(Role.SEVERITY), _FEATURE.match)
    for column in table.having(Role.OUTCOME):  # a log of test runs
        failed = _saying(ledger, [column], _FAILED.match)
        if failed.any() and _saying(ledger, [column], _PASSED.match).any() and not typed:
            return ~failed
    by_label = _labelled(ledger, labels, _BUG)
    if typed:
        bugs = _saying(ledger, typed, lambda text: _BUG.within(text) and not _INVALID.within(text))
        untyped = _saying(ledger, typed[:1], lambda text: text in ("", "issue"))
        # In a sheet without labels, a row whose type was left blank is still a defect.
        return features | ~(bugs | (untyped & (by_label | (not labels))))
    others = features | _saying(ledger, types, _NOT_BUG.match)
    if by_label.any():
        return others | ~by_label
    for column in (types or labels)[:1]:
        ledger.note(f"No row is marked as a bug under {quoted(column.name)}. Filter it if need be.")
    return others | _labelled(ledger, labels, _NOT_BUG)


def _names_work(text: str) -> bool:
    return _BUG.match(text) or _NOT_BUG.match(text)


def _defect_numbers(ledger: Ledger) -> Ints:
    """The same number for rows that are about one defect."""
    table = ledger.table
    identifiers = table.having(Role.ID)
    identifiers += [column for column in table.having(Role.COUNT) if _identifies(column)]
    rows = np.arange(len(table))
    if not identifiers:
        return rows
    # "Defect ID" beats a plain "ID", which may number the rows or start again on each page.
    specific = [column for column in identifiers if FAILURE.within(fold(column.heading))]
    key = (specific or identifiers + table.having(Role.TITLE)[:1]) + table.having(Role.PROJECT)
    numbers = np.where(key[0].filled, 0, rows + 1)
    for column in key:
        numbers = np.unique(numbers * (rows.size + 1) + column.distinct[1], return_inverse=True)[1]
    return numbers


def _identifies(column: Column) -> bool:
    """Under a bare "Bug" stands either its number or what went wrong."""
    named = fold(column.heading) in ("bug", "defect", "issue", "ticket", "incident")
    return named and all(re.fullmatch(r"\S*\d", text) for text in column.sample)


def _repeats(ledger: Ledger, defects: Ints, stamps: Floats) -> Mask:
    """Every row of a defect but its earliest; without identifiers, every event but an opening."""
    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(stamps[rows], kind="stable")]
    repeats = ledger.kept
    repeats[rows[np.unique(defects[rows], return_index=True)[1]]] = False
    if repeats.any():
        return repeats
    opening = _saying(ledger, ledger.table.having(Role.EVENT), _OPENING.match)
    return ~opening if opening.any() else repeats
