"""The sections that the status sheet and the audit report share.

With `most`, a list is cut after so many entries and ends in "and 12 more".
"""

from collections.abc import Callable

from reliability_core.analysis.defect_list import DefectList, DefectRow
from reliability_core.phrasing import capital, percent
from reliability_core.record import change_words, defect_words
from reliability_core.record.caveats import caveats, coverage
from reliability_core.record.defect_words import NO_ASSIGNEE, and_more
from reliability_core.release.readiness import Standing
from reliability_core.reports.document import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Table,
    Title,
    Verdict,
    shortened,
)
from reliability_core.reports.report_data import ReportData
from reliability_core.text_direction import isolated
from reliability_core.verdict.odds_words import today_in_words
from reliability_core.verdict.wording import on
from reliability_core.version import VERSION

_TITLE_LETTERS, _NAME_LETTERS, _NOTE_LETTERS = 60, 24, 110


def verdict(report: ReportData, kind: str) -> list[Block]:
    """The title, the headline with every caveat and warning, and the figures of its cards."""
    reading, analysis, headline = report.reading, report.analysis, report.analysis.headline
    doubts = " ".join([*caveats(reading, analysis), *reading.warnings])
    return [
        Title(f"{isolated(report.name)}: {kind}"),
        Paragraph(f"{coverage(reading, analysis)} · Faultcast {VERSION}", muted=True),
        *(Verdict(notice, "unknown") for notice in report.notices),
        Verdict(headline.sentence, headline.tone),
        *([Paragraph(doubts)] if doubts else []),
        Paragraph(" ".join(f"{card.label}: {card.line}." for card in headline.cards)),
    ]


def criteria(report: ReportData, most: int | None = None) -> list[Block]:
    """Returns the section on exit criteria. If some must be left out, the unmet ones come first."""
    analysis = report.analysis.on_calendar
    if (readiness := analysis.readiness) is None:
        return []
    ahead = readiness.time > analysis.data.end
    rows = [(each.met, _criterion(each, ahead)) for each in readiness.criteria]
    for check in readiness.checklist:
        who = f" by {check.who}" * bool(check.who)
        state = Cell(f"Done{who}", tone="ready") if check.done else Cell("Open", tone="warning")
        text = f"{check.text} ({check.note})" if check.note else check.text
        rows.append((check.done, [cut(text, _NOTE_LETTERS, most), state, *[""] * ahead]))
    if most and len(rows) > most:
        rows.sort(key=lambda row: row[0])
    header = ["Criterion", "As it stood" if analysis.replaying else "Today"]
    header += [f"Chance {on(analysis.data, readiness.time)}"] * ahead
    table = Table(header, [cells for _, cells in rows[:most]])
    return [Heading("Exit criteria"), table, *more(len(rows) - len(table.rows))]


def changes(report: ReportData, most: int | None = None) -> list[Block]:
    if (earlier := report.earlier) is None:
        return []
    said = Paragraph(" ".join(change_words.change_lines(earlier, report.analysis)))
    keys = change_words.key_lines(earlier.changes_to(report.analysis), most or 200)
    return [
        Heading("What changed"),
        said,
        *([Paragraph(". ".join(keys) + ".", True)] if keys else []),
    ]


def defects_in_the_way(report: ReportData, most: int | None = None) -> list[Block]:
    listed = DefectList.of(report.analysis, report.earlier)
    if listed is None or not (worst := listed.worst("in-the-way", most, waived=False)).rows:
        return []
    columns = _columns(listed, most) | {
        "Assignee": lambda row: (
            cut(row.assignee, _NAME_LETTERS, most) or NO_ASSIGNEE * listed.has("assignee")
        ),
        "Age": lambda row: defect_words.age_text(listed, row),
        defect_words.chance_title(listed): defect_words.chance_text,
    }
    heading = Heading("Defects that count against the criteria")
    return [heading, _table(columns, worst.rows), *more(worst.more)]


def known_issues(report: ReportData, most: int | None = None) -> list[Block]:
    listed = DefectList.of(report.analysis)
    if listed is None or not (worst := listed.worst("waived", most)).rows:
        return []
    columns = _columns(listed, most) | {
        "Waived because": lambda row: (
            "Only a what-if: not agreed" if row.tried else cut(row.reason, _TITLE_LETTERS, most)
        )
    }
    heading = Heading(defect_words.KNOWN_ISSUES)
    return [heading, _table(columns, worst.rows), *more(worst.more)]


def more(count: int) -> list[Block]:
    return [Paragraph(and_more(count), muted=True)] if count else []


def cut(text: str, letters: int, most: int | None) -> str:
    """Shortens a text to `letters`, but only in a report whose lists are cut to `most` entries."""
    return shortened(text, letters) if most else text


def _criterion(standing: Standing, ahead: bool) -> list[str | Cell]:
    state = Cell("Not known", tone="unknown")
    if standing.now is not None and (standing.criterion or not standing.problem):
        count = f": {today_in_words(standing)}" if standing.criterion else ""
        said, tone = ("Met", "ready") if standing.met else ("Not met", "warning")
        state = Cell(said + count, tone=tone)
    chance = "No odds" if standing.chance is None else percent(standing.chance)
    return [capital(standing.text), state, *[chance] * ahead]


Columns = dict[str, Callable[[DefectRow], str | Cell]]


def _columns(listed: DefectList, most: int | None) -> Columns:
    return {
        "Key" if listed.labels.keyed else "Row": lambda row: Cell(row.key, row.link),
        "Title": lambda row: cut(row.title, _TITLE_LETTERS, most),
        "Severity": lambda row: cut(row.severity, _NAME_LETTERS, most),
    }


def _table(columns: Columns, rows: list[DefectRow]) -> Table:
    """Returns a table of defects, without the columns that are blank in every row."""
    filled = {name: cell for name, cell in columns.items() if any(map(cell, rows))}
    cells = [[cell(row) for cell in filled.values()] for row in rows]
    return Table(list(filled), cells, len(filled.keys() & {"Key", "Title", "Severity"}))
