"""`--defects` and `--previous`: their flags, the earlier analysis, and their terminal lines."""

from argparse import ArgumentParser
from pathlib import Path

from reliability_core import InputError, ReadOptions, Settings, read
from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.results import analyze
from reliability_core.data.effort_calendar import time_by_plan
from reliability_core.record import Record
from reliability_core.verdict.odds_words import closing_words


def add_defect_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--defects", action="store_true", help="list every open defect")
    parser.add_argument(
        "--previous", metavar="FILE", type=Path, help="say what changed since this earlier export"
    )


def earlier_from(name: str, content: bytes, options: ReadOptions, settings: Settings) -> Earlier:
    """Analyses an earlier export with today's options and plan, but up to its own last day."""
    try:
        data = read(content, options.model_copy(update={"observed_until": None})).data
        if (until := settings.until) is not None:
            data = data.in_unit(settings.unit) if settings.unit else data
            until = until if time_by_plan(data, until) < data.end else None
        analysis = analyze(data, settings.model_copy(update={"until": until}))
    except InputError as error:
        raise InputError(f"--previous {name}: {error}") from None
    return Earlier(analysis, name)


def defect_lines(record: Record) -> list[str]:
    lines = ["", *record["changes"]["text"]] if "changes" in record else []
    if defects := record.get("defects"):
        rows = [["key", "severity", "assignee", "closed in time", "title"], *map(_cells, defects)]
        widths = [min(max(map(len, column)), 24) for column in zip(*rows, strict=True)]
        lines += ["", *(f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows)]
    return lines


def _cells(defect: Record) -> list[str]:
    chance = defect["chance_closed"]
    outlook = "waived" if defect["waived"] else "" if chance is None else closing_words(chance)
    texts = [defect["key"], defect["severity"], defect["assignee"], outlook, defect["title"]]
    return [text or "" for text in texts]
