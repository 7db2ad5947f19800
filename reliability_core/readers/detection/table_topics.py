"""What a table is about, going by the name of its sheet, its title and its headings."""

from reliability_core.readers.parsing.vocabulary import FAILURE, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Table

_PAPERWORK = Words(
    "revis*, version history, document history, change history, change log, changelog, amendment*",
    "document control, prepared by, approved by, sign off, change description, holiday*, agenda",
    "attendee*, release notes, release history, änderungshistorie, versionshistorie",
    "改訂, 変更履歴, 修订",
)
_EDITION = Words("version, ver, rev, revision, versión, версия, 版, 版本")
# Such a sheet is used if it is the only one, but a defect log is preferred to it.
_SECONDARY = Words(
    "summar*, dashboard, overview, pivot*, chart*, metric*, statist*, stats, trend*, example*",
    "sample, template, instruction*, notes, übersicht, résumé, resumen, сводка, 集計, 汇总",
    "requirement*, risk*, test case*, task*, action*, stories, schedule, plan",
    "milestone*, meeting*",
)
_LIST = Words("log, list, report, reports, tracker, tracking, register, data, details, sheet, all")


def is_secondary(name: str) -> bool:
    return _SECONDARY.within(fold(name))


def names_failures(name: str) -> bool:
    return FAILURE.within(fold(name)) and not is_secondary(name)


def names_the_log(name: str) -> bool:
    """Whether a name is like "Defects" or "Bug list", rather than "Defect types"."""
    return FAILURE.match(_LIST.removed(fold(name)))


def paperwork(table: Table, name: str) -> str | None:
    """Returns the words that show a table to be paperwork, such as a revision history, or None."""
    headings = [column.heading for column in table.columns]
    signs = table.having(Role.SEVERITY, Role.TYPE, Role.LABELS, Role.GAP, Role.FOUND, Role.COUNT)
    if signs or any(FAILURE.within(fold(text)) for text in (name, *headings)):
        return None
    tracked = table.having(Role.CREATED) or (table.having(Role.ID) and table.having(Role.OUTCOME))
    # "Revision" alone may be the one in which a defect was seen.
    telling = [] if tracked else [text for text in headings if fold(text) != "revision"]
    for text in (name, *table.prose[-1:], *telling):
        if len(text) < 50 and _PAPERWORK.within(fold(text)):
            return text
    # A list of defects has several for some version.
    for at, column in enumerate([] if tracked else table.columns[:2]):
        edition = _EDITION.begins(fold(column.heading)) and (not at or column.heading in telling)
        if edition and len(column.distinct[0]) == len(table) > 2:
            return column.name
    return None
