"""Prints one sheet of a workbook as lines of JSON. A script, run in a process of its own.

The spreadsheet library lays a sheet out as a full rectangle, and ends the whole process when it
cannot have the memory. A few kilobytes with one distant cell are enough for that.
"""

import contextlib
import io
import json
import sys
from datetime import time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_LONGEST_CELL = 1000


def _cap_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell[:_LONGEST_CELL]
    if isinstance(cell, float):
        # A fourth decimal keeps 1.234 from being taken for thousands.
        text = f"{cell:.15g}"
        return text + "0" if text[-4:-3] == "." and 1 <= abs(cell) < 1000 else text
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return cell.isoformat("seconds") if isinstance(cell, time) else str(cell)


def main(index: int, memory: int, most_cells: int) -> None:
    """Prints the sheets' names, visible ones first; the sheet's size; and then its rows."""
    _cap_memory(memory)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda each: each.visible != SheetVisibleEnum.Visible)
    print(json.dumps([each.name for each in sheets]), flush=True)
    sheet = workbook.get_sheet_by_name(sheets[index].name)
    rows, columns = (at + 1 for at in sheet.end or (-1, -1))
    print(json.dumps([rows, columns]))
    if 0 < rows * columns <= most_cells:
        for row in sheet.iter_rows():
            print(json.dumps([_text(cell) for cell in row]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
