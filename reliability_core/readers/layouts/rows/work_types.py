"""Tells bugs from other work in a defect log, by their types or labels."""

from collections import Counter
from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.layouts.rows.cell_values import parts_of
from reliability_core.readers.ledger import SAY_MEANING, Ledger, listed, quoted
from reliability_core.readers.options import MAX_NAME, MEANINGS, Means
from reliability_core.readers.parsing.statuses import INVALID
from reliability_core.readers.parsing.vocabulary import FAILURE, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

_BUG = Words(
    "bug, bugs, bugfix, defect, defects, fault, error, fehler, programmfehler, defekt, bogue",
    "anomalie, défaut, defecto, fallo, erro, defeito, errore, difetto, fout, błąd, chyba, fel",
    "hata, ошибка, дефект, баг, помилка, バグ, 不具合, 障害, 缺陷, 故障, 错误, 錯誤, 버그, 결함",
    "errors, 臭蟲",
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
    "subtarea, subtarefa, sous tâche, sottoattività, podzadanie, подзадача, サブタスク, 子任务",
    "하위 작업, épica, épico, épopée, epos, эпик, エピック, 史诗, 长篇故事, 에픽",
    "스토리, ストーリー, 支持, 支援",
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


class WorkTypes(NamedTuple):
    """The rows by type. `others` are not bugs, and the `unknown` ones have a type that is not
    known."""

    column: Column | None
    others: Mask
    unknown: Mask


def is_other_work(type_name: str) -> bool:
    """Whether a type of issue is known to be no bug, such as "Story"."""
    return _NOT_BUG.match(fold(type_name))


def is_bug_label(label: str) -> bool:
    return _is_label(fold(label), _BUG)


def _is_label(label: str, words: Words) -> bool:
    return words.match(label) or words.match(_LABEL_PREFIX.removed(label))


def work_types(ledger: Ledger, labels: list[Column], filtered: list[Column]) -> WorkTypes:
    """Sorts rows into bugs and other work, by the user's meanings or the words. A type filter
    replaces both."""
    table, types = ledger.table, _type_columns(ledger)
    types.sort(key=lambda column: not saying(ledger, [column], _BUG.match).any())
    words = [c for c in table.columns if c.sample and not (c.dated or c.numeric or c.wordy)]
    offered = [c for c in words if c.role in (Role.TYPE, Role.CATEGORY, Role.UNKNOWN)]
    column = ledger.chosen_column("type_column", "Type column", next(iter(types), None), offered)
    types = [*filter(None, [column])] if ledger.options.type_column else types
    if any(each.role == Role.TYPE or each is column for each in filtered):
        nothing = np.zeros(len(table), bool)
        return WorkTypes(column, nothing, nothing)
    said = ledger.options.meant("type")
    bugs, work = (
        meaning(column, said, means) if column else np.zeros(len(table), bool)
        for means in MEANINGS["type"]
    )
    others, unknown = _not_bugs(ledger, types, labels, bool(bugs.any()))
    unknown &= ~(bugs | work | ledger.options.keep_non_bugs)
    return WorkTypes(column, work | others & ~bugs, unknown)


def meaning(column: Column, said: dict[str, Means], *meanings: Means) -> Mask:
    """The rows whose value the user has given one of these meanings."""
    return column.where(lambda text: said.get((text[:MAX_NAME] or EMPTY).casefold()) in meanings)


def _not_bugs(
    ledger: Ledger, types: list[Column], labels: list[Column], told: bool
) -> tuple[Mask, Mask]:
    """The rows that are no bugs, and those of unknown type. `told` says that a type is a bug."""
    table = ledger.table
    nothing = np.zeros(len(table), bool)
    features = saying(ledger, table.having(Role.SEVERITY), _FEATURE.match)
    if types and all(_BUG.within(fold(column.heading)) for column in types):  # "Defect type"
        features |= saying(ledger, types, _FEATURE.match) | saying(ledger, types, INVALID.match)
        return features, nothing
    typed = [column for column in types if saying(ledger, [column], _BUG.match).any()]
    typed = typed or types[:1] * told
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
        return features | work | other_labels, _unknown_types(
            ledger, types[:1], work
        ) & ~other_labels
    work = features | (work & ~bugs)
    # A list with kinds of defect, and no other work, is a list of defects.
    only_defects = (symptoms & ~bugs).any() and not work.any()
    unknown = nothing if only_defects else ~(bugs | symptoms | work)
    return work | unknown, unknown


def _unknown_types(ledger: Ledger, types: list[Column], work: Mask) -> Mask:
    """Marks the rows of unknown type where no type is "Bug", unless the types are kinds of
    defect."""
    worded = [column for column in types if not column.numeric]
    kinds = saying(ledger, worded, lambda text: _SYMPTOM.match(text) or _AREA.match(text))
    known = saying(
        ledger,
        worded,
        lambda text: (
            (len(text) < 2 and text.isascii()) or FAILURE.within(text) or _BUG.within(text)
        ),
    )
    return ~(kinds | known | work) & bool(worded and (work.any() or not kinds.any()))


def name_left_out(ledger: Ledger, rows: Mask, types: WorkTypes) -> None:
    """Says what the rows that were left out as no bugs are called."""
    if rows.any():
        ledger.note(f"Left out as not bugs: {_names(ledger, rows, types)}.")
    if (unknown := rows & types.unknown).any():
        remedy = SAY_MEANING if types.column else "choose them with a filter"
        ledger.warn(
            f"Rows marked {_names(ledger, unknown, types)} were not counted: "
            f"if they are failures, {remedy}."
        )


def _names(ledger: Ledger, rows: Mask, types: WorkTypes) -> str:
    """The rows' values in the first column that tells them from the counted rows."""
    others = (ledger.table.having(role) for role in (Role.LABELS, Role.SEVERITY, Role.OUTCOME))
    columns = list(chain(filter(None, [types.column]), _type_columns(ledger), *others))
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
