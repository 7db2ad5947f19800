"""Tells bugs from other work in a defect log, by their types or labels."""

from collections import Counter
from collections.abc import Callable
from itertools import chain

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.layouts.rows.cell_values import parts_of
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.parsing.statuses import INVALID
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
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
    "verhaal, taak, subtaak, verbetering, initiative, technical debt, refactoring",
    "機能, サポート, タスク, 要望, 任务, 需求, 功能, 故事, 작업",
)
_FEATURE = Words(
    "enhancement, feature, feature request, new feature, improvement, suggestion, wishlist",
    "change request, feature wunsch",
)
_SYMPTOM = Words(
    "crash*, regression*, data loss, data corruption, hang, freeze, memory leak, failure",
    "vulnerability, absturz, plantage",
)
# As a type, these name a kind of defect. As a label, they may as well mark a feature.
_AREA = Words(
    "ui, gui, performance, security, usability, functional, cosmetic, logic, interface",
    "compatibility",
)
_LABEL_PREFIX = Words("type, kind, t, c, is, status, resolution, closed, issue, confirmed, report")
_PASSED = Words("pass, passed, ok, success")
_FAILED = Words("fail, failed, failure, error, ng, nok")


def is_other_work(type_name: str) -> bool:
    """Whether a type of issue is known to be no bug, such as "Story"."""
    return _NOT_BUG.match(fold(type_name))


def is_bug_label(label: str) -> bool:
    return _is_label(fold(label), _BUG)


def _is_label(label: str, words: Words) -> bool:
    return words.match(label) or words.match(_LABEL_PREFIX.removed(label))


def not_bugs(ledger: Ledger, labels: list[Column]) -> tuple[Mask, Mask]:
    """The rows that are no bugs, and those of them that are merely not known to be bugs."""
    table, types = ledger.table, _type_columns(ledger)
    nothing = np.zeros(len(table), bool)
    features = saying(ledger, table.having(Role.SEVERITY), _FEATURE.match)
    if types and all(_BUG.within(fold(column.heading)) for column in types):  # "Defect type"
        features |= saying(ledger, types, _FEATURE.match) | saying(ledger, types, INVALID.match)
        return features, nothing
    typed = [column for column in types if saying(ledger, [column], _BUG.match).any()]
    for column in table.having(Role.OUTCOME):  # a log of test runs
        failed = saying(ledger, [column], _FAILED.match)
        if failed.any() and saying(ledger, [column], _PASSED.match).any() and not typed:
            return ~failed, nothing
    bugs = labelled(ledger, labels, _BUG)
    work = saying(ledger, types, _NOT_BUG.match)
    other_labels = labelled(ledger, labels, _NOT_BUG) & ~bugs
    symptoms = labelled(ledger, labels, _SYMPTOM)
    if typed:
        untyped = saying(ledger, typed[:1], lambda text: text in ("", "issue"))
        # In a sheet without labels, a row whose type was left blank is still a defect.
        bugs = untyped & (bugs | (not labels))
        bugs |= saying(ledger, typed, lambda text: _BUG.within(text) and not INVALID.within(text))
        work |= (untyped & other_labels) | saying(ledger, typed, INVALID.within)
        symptoms &= untyped
        symptoms |= saying(ledger, typed, lambda text: _SYMPTOM.match(text) or _AREA.match(text))
    elif bugs.any():
        bugs, work = bugs & ~work, work | other_labels
    else:
        for column in (types or labels)[:1]:
            ledger.note(
                f"No row is marked as a bug under {quoted(column.name)}. Filter it if need be."
            )
        return features | work | other_labels, nothing
    work = features | (work & ~bugs)
    # A list with kinds of defect, and no other work, is a list of defects.
    only_defects = (symptoms & ~bugs).any() and not work.any()
    unknown = nothing if only_defects else ~(bugs | symptoms | work)
    return work | unknown, unknown


def name_left_out(ledger: Ledger, rows: Mask, unknown: Mask) -> None:
    """Says what the rows that were left out as no bugs are called."""
    if rows.any():
        ledger.note(f"Left out as not bugs: {_names(ledger, rows)}.")
    if (rows & unknown).any():
        ledger.warn(
            f"Rows marked {_names(ledger, rows & unknown)} were not counted: "
            "if they are failures, choose them with a filter."
        )


def _names(ledger: Ledger, rows: Mask) -> str:
    """The rows' values in the first column that tells them from the counted rows."""
    others = (ledger.table.having(role) for role in (Role.LABELS, Role.SEVERITY, Role.OUTCOME))
    columns = list(chain(_type_columns(ledger), *others))
    telling = (c for c in columns if not np.isin(c.codes[rows], c.codes[ledger.kept]).all())
    column = next(telling, columns[0])
    tally = Counter(column.texts[column.codes[rows]]).most_common()
    names = [f"{quoted(text, 30) if text else EMPTY} ({count:,})" for text, count in tally]
    return f"{listed(names)} under {quoted(column.name)}"


def saying(ledger: Ledger, columns: list[Column], test: Callable[[str], bool]) -> Mask:
    return ledger.table.where(columns, lambda text: test(fold(text)))


def labelled(ledger: Ledger, columns: list[Column], words: Words) -> Mask:
    """Rows with a label such as "bug", "type: bug" or "kind/bug", but not "bug-bash"."""

    def has_label(text: str) -> bool:
        return any(_is_label(fold(label), words) for label in parts_of(text))

    return ledger.table.where(columns, has_label)


def _type_columns(ledger: Ledger) -> list[Column]:
    return ledger.table.having(Role.TYPE) or [
        column
        for column in ledger.table.having(Role.CATEGORY, Role.UNKNOWN)
        if any(_BUG.match(fold(text)) for text in column.sample[:20])
        and any(_NOT_BUG.match(fold(text)) for text in column.sample[:20])
    ]
