"""`faultcast analyze`: read each file, analyse it, and say what was found."""

import json
import sys
from argparse import Namespace
from pathlib import Path

from faultcast.analysis_flags import flag_of, settings_from
from faultcast.calendar_flags import lull_note
from faultcast.criteria_flags import check_criteria, criteria_pass
from faultcast.defect_flags import earlier_from
from faultcast.effort_flags import check_effort
from faultcast.output_file import write_whole
from faultcast.reading_flags import flag_for, reading_options
from faultcast.report_flags import report_content, source_of, with_printed
from faultcast.terminal import printable, say, summary
from reliability_core import InputError, read
from reliability_core.analysis.results import analyze
from reliability_core.analysis.settings import SettingError
from reliability_core.comparison.breakdown import check_column
from reliability_core.data.clock import UNKNOWN_UNIT
from reliability_core.readers import MAX_BYTES, ReadError, joint_name, packed
from reliability_core.record import Extras, record_of
from reliability_core.record.defect_sections import of_changes, of_defects
from reliability_core.reports.report_data import ReportData

DONE, UNUSABLE, TARGET_MISSED = 0, 2, 3


def analyze_files(flags: Namespace) -> int:
    """Analyses each file and returns the exit status. An unusable file sets it, but stops no
    other."""
    if flags.fit_only and (flags.target or flags.criteria or flags.report):
        return _refuse("A gate and --report need the forecast. Leave out --fit-only.")
    if flags.fit_only and getattr(flags, "settings.by"):
        return _refuse("--by needs the forecast. Leave out --fit-only.")
    if flags.fit_only and (flags.defects or flags.previous):
        return _refuse("--defects and --previous need the forecast. Leave out --fit-only.")
    if flags.report_kind and not flags.report:
        return _refuse("--report-kind needs a file to write. Add --report OUT.")
    exports = [flags.files] if flags.merge else [[path] for path in flags.files]
    if flags.report and len(exports) > 1:
        return _refuse("--report describes one file. Run the command once for each, or --merge.")
    if flags.previous and len(exports) > 1:
        return _refuse("--previous belongs to one file. Run the command once for each, or --merge.")
    statuses = {_analyze_export(paths, flags) for paths in exports}
    return UNUSABLE if UNUSABLE in statuses else max(statuses)


def _analyze_export(paths: list[Path], flags: Namespace) -> int:
    path, name = joint_name(list(map(str, paths))), joint_name([each.name for each in paths])
    try:
        settings = settings_from(flags)
        options, settings = with_printed(flags.printed, reading_options(flags), settings)
        reading = read(_content(paths), options)
        if settings.unit and reading.data.clock.unit == UNKNOWN_UNIT:
            raise ReadError("The file names no unit, so its times cannot be converted.", "unit")
        analysis = analyze(reading.data, settings)
        check_criteria(analysis)
        if settings.by:
            check_column(analysis.on_calendar.data, settings.by)
        check_effort(analysis)
        earlier = None
        if flags.previous:
            content = _content([flags.previous])
            earlier = earlier_from(flags.previous.name, content, options, settings)
        extras = Extras(flags.fit_only, flags.details, flags.maintenance or ())
        record = record_of(name, reading, analysis, extras)
        record |= {"defects": of_defects(analysis)} if flags.defects else {}
        record |= {"changes": of_changes(earlier, analysis)} if earlier else {}
        if flags.report:
            source = source_of(paths, options) if flags.report_kind == "audit" else None
            _write_report(flags, paths, ReportData(name, reading, analysis, earlier, source=source))
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}. Check the path.")
    except SettingError as error:
        return _refuse(f"{path}: {flag_of(error)}: {error}")
    except InputError as error:
        option = error.option if isinstance(error, ReadError) else None
        return _refuse(f"{path}: {error}" + (f" Use {flag_for(option)}." if option else ""))
    note = "" if flags.fit_only else lull_note(reading.data, analysis)
    if flags.json:
        say(json.dumps(record, allow_nan=False), sys.stdout)
    else:
        every_model = settings.models != "applicable" or flags.fit_only
        say(summary(record, analysis, every_model) + note, sys.stdout)
    warnings = record["data"]["warnings"]
    for warning in warnings:
        _complain(f"{path}: warning: {warning}")
    if flags.strict and warnings:
        return _refuse(f"{path}: --strict accepts no result from a file with a warning.")
    passed = record.get("gate", {"met": True})["met"] and criteria_pass(analysis)
    return DONE if passed else TARGET_MISSED


def _content(paths: list[Path]) -> bytes:
    """Reads the files as one export, and stops one byte past the size limit."""
    files, room = [], MAX_BYTES + 1
    for path in paths:
        with path.open("rb") as file:
            files.append((path.name, file.read(room)))
        room -= len(files[-1][1])
    return packed(files) if len(files) > 1 else files[0][1]


def _write_report(flags: Namespace, sources: list[Path], report: ReportData) -> None:
    out, content = flags.report, report_content(flags, report)
    if out.exists() and any(map(out.samefile, filter(None, [*sources, flags.previous]))):
        raise InputError("--report would overwrite the data. Choose another name.")
    write_whole(out, content)


def _refuse(message: str) -> int:
    _complain(message)
    return UNUSABLE


def _complain(message: str) -> None:
    say(f"faultcast: {printable(message)}", sys.stderr)
