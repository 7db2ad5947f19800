"""`--report` and its kinds, and `--settings`, with which an audit report redoes an analysis."""

import json
from argparse import ArgumentParser, Namespace
from hashlib import file_digest
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict

from faultcast.dashboard import expose
from reliability_core import InputError, ReadOptions, Settings
from reliability_core.analysis.settings import validated
from reliability_core.reports.audit import audit_report
from reliability_core.reports.document import as_page, as_text
from reliability_core.reports.report_data import ReportData, Source, SourceFile
from reliability_core.reports.status import status_sheet

Chosen = TypeVar("Chosen", ReadOptions, Settings)
_DOCUMENTS = {"status": status_sheet, "audit": audit_report}


class _Printed(BaseModel):
    model_config = ConfigDict(extra="forbid")

    reading: ReadOptions = ReadOptions()
    settings: Settings = Settings()


def add_report_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--report", metavar="OUT", type=Path, help="also write an .html, .xlsx or .csv file"
    )
    parser.add_argument(
        "--report-kind",
        choices=("full", *_DOCUMENTS),
        help="full (default); or the one-sheet status or the audit report, as .html or .txt",
    )
    parser.add_argument(
        "--settings",
        metavar="JSON|FILE",
        dest="printed",
        help="the settings that an audit report prints; other flags change them",
    )


def with_printed(
    printed: str | None, options: ReadOptions, settings: Settings
) -> tuple[ReadOptions, Settings]:
    """Returns the options and settings of `--settings`, overridden by the other flags."""
    if printed is None:
        return options, settings
    text = printed if printed.lstrip().startswith("{") else Path(printed).read_bytes()
    try:
        base = validated(_Printed, json.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"--settings: {str(error).rstrip('.')}. Copy them from the audit report."
        ) from None
    without_flags = Settings(models="applicable")
    return _over(base.reading, options, ReadOptions()), _over(
        base.settings, settings, without_flags
    )


def source_of(paths: list[Path], options: ReadOptions) -> Source:
    files = []
    for path in paths:
        with path.open("rb") as file:
            files.append(SourceFile(path.name, file_digest(file, "sha256").hexdigest()))
    return Source(tuple(files), options)


def report_content(flags: Namespace, report: ReportData) -> bytes:
    name = flags.report.name.lower()
    if document := _DOCUMENTS.get(flags.report_kind):
        if name.endswith("html"):
            return as_page(document(report))
        if name.endswith("txt"):
            return f"{as_text(document(report))}\n".encode(errors="replace")
        raise InputError(
            f"--report-kind {flags.report_kind} needs a name that ends in .html or .txt."
        )
    expose()  # Imported late, so that a plain analysis does not wait for Dash.
    from components.exports.formats import EXPORTS
    from components.page_data import PageData

    kind = max((kind for kind in EXPORTS if name.endswith(kind)), key=len, default=None)
    if kind is None:
        raise InputError(f"--report writes {', '.join(EXPORTS)}. End the name with one of these.")
    shown = PageData(report.name, report.reading, report.analysis, earlier=report.earlier)
    return EXPORTS[kind].write(shown)


def _over(base: Chosen, given: Chosen, default: Chosen) -> Chosen:
    return base.model_copy(
        update={name: value for name, value in given if value != getattr(default, name)}
    )
