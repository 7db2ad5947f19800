"""Prints sheets of a workbook as lines of JSON. A script, run in a process of its own.

The spreadsheet library lays a sheet out as a full rectangle, and ends the whole process when it
cannot have the memory. A few kilobytes with one distant cell are enough for that.

It also returns an error cell as empty, takes 30:00 for a day in 1900, and shows hidden rows like
any other. For these the file itself is consulted.
"""

import contextlib
import io
import json
import re
import sys
import zipfile
from datetime import date, time, timedelta
from pathlib import PurePosixPath

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Place = tuple[int, int]

_LONGEST_CELL = 1000
_DAY = 86400
_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?=[^<>]*?\br=["']([A-Z]+)(\d+))([^<>]*)(?<!/)>\s*"""
    rb"(?:<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?\s*)?<(?:\w+:)?v>([^<]+)"
)
_NUMBER = re.compile(rb"-?\d+(\.\d+)?([eE][-+]?\d{1,2})?$")
_ERROR = re.compile(rb"""\st=["']e["']""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^<>]*\shidden=["'][1t])[^<>]*\sr=["'](\d+)""")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_SAFE = {"resolve_entities": False, "no_network": True, "load_dtd": False}


class Stored:
    """A sheet's error cells, its hidden rows, and the numbers behind its times."""

    def __init__(self, content: bytes, name: str) -> None:
        self.errors: dict[Place, str] = {}
        self.hidden: list[int] = []
        self._xml = b""
        self._days: dict[Place, float] | None = None
        if not content.startswith(b"PK"):
            self._xls(content, name)
        elif "content.xml" in (archive := zipfile.ZipFile(io.BytesIO(content))).namelist():
            self._ods(archive.read("content.xml"), name)
        elif "xl/workbook.xml" in archive.namelist():
            self._xlsx(archive, name)

    def days(self, place: Place) -> float | None:
        if self._days is None:
            cells = (cell for cell in _CELL.finditer(self._xml) if b" s=" in b" " + cell[3])
            self._days = {_place(cell): float(cell[4]) for cell in cells if _NUMBER.match(cell[4])}
        return self._days.get(place)

    def _xlsx(self, archive: zipfile.ZipFile, name: str) -> None:
        from lxml import etree

        book, links = (
            etree.fromstring(archive.read(f"xl/{part}"), etree.XMLParser(**_SAFE))
            for part in ("workbook.xml", "_rels/workbook.xml.rels")
        )
        sheet = next(each for each in book.iter("{*}sheet") if each.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = next(each.get("Target") for each in links if each.get("Id") == link)
        path = str(PurePosixPath("/xl") / target)[1:].lower()
        self._xml = xml = archive.read(next(n for n in archive.namelist() if n.lower() == path))
        if b"hidden=" in xml:
            self.hidden = list(map(int, _HIDDEN.findall(xml)))
        if _ERROR.search(xml):
            cells = (cell for cell in _CELL.finditer(xml) if _ERROR.search(b" " + cell[3]))
            self.errors = {_place(cell): cell[4].decode() for cell in cells}

    def _xls(self, content: bytes, name: str) -> None:
        import xlrd

        sheet = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True
        ).sheet_by_name(name)
        self.hidden = [at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden]
        self._days = {}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = sheet.cell_value(row, column)
                    self.errors[row, column] = xlrd.error_text_from_code[code]
                elif kind == xlrd.XL_CELL_DATE:
                    self._days[row, column] = sheet.cell_value(row, column)

    def _ods(self, xml: bytes, name: str) -> None:
        from lxml import etree

        if not re.search(rb"visibility=|>#[A-Z]|>Err:", xml):
            return
        at = 0
        for _, row in etree.iterparse(io.BytesIO(xml), tag=f"{_TABLE}table-row", **_SAFE):
            if next(row.iterancestors(f"{_TABLE}table")).get(f"{_TABLE}name") == name:
                rows = range(at, at := at + int(row.get(f"{_TABLE}number-rows-repeated", 1)))
                if row.get(f"{_TABLE}visibility", "visible") != "visible":
                    self.hidden += [each + 1 for each in rows[:1000]]
                column = 0
                for cell in row:
                    width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                    if re.fullmatch(
                        r"#[A-Z/0]+[!?]|#N/A|Err:\d+", text := "".join(cell.itertext())
                    ):
                        self.errors |= {(r, column + c): text for r in rows for c in range(width)}
                    column += width
            row.clear()


def _place(cell: re.Match[bytes]) -> Place:
    column = sum((letter - 64) * 26**at for at, letter in enumerate(cell[1][::-1]))
    return int(cell[2]) - 1, column - 1


def _cap_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # A fourth decimal keeps 1.234 from being taken for thousands.
        text = f"{cell:.15g}"
        return text + "0" if text[-4:-3] == "." and 1 <= abs(cell) < 1000 else text
    return str(cell)[:_LONGEST_CELL]


def _seconds(cell: object, stored: Stored | None, place: Place) -> float | None:
    """The length of a duration, or a time of day. None for any other cell."""
    if isinstance(cell, str):
        if parts := _ISO_DURATION.fullmatch(cell):
            days, hours, minutes, seconds = map(float, parts.groups("0")[1:])
            return (days * _DAY + hours * 3600 + minutes * 60 + seconds) * (-1 if parts[1] else 1)
    elif isinstance(cell, timedelta):
        return cell.total_seconds()
    elif isinstance(cell, time) or (isinstance(cell, date) and cell.year < 1930):
        if stored and (serial := stored.days(place)) is not None:
            return serial * _DAY
        if isinstance(cell, time):
            return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    return None


def _clock(seconds: float, digits: int) -> str:
    minutes, rest = divmod(round(abs(seconds) * 1000), 60_000)
    text = f"{minutes // 60:0{digits}}:{minutes % 60:02}:{rest / 1000:06.3f}"
    return "-" * (seconds < 0) + text.rstrip("0").rstrip(".")


def _print_sheet(workbook: CalamineWorkbook, content: bytes, name: str, most_cells: int) -> None:
    """Prints a sheet's size, its rows, what else is known of it, and an empty line."""
    sheet, stored, mended = workbook.get_sheet_by_name(name), None, False
    rows, columns = (at + 1 for at in sheet.end or (-1, -1))
    print(json.dumps([rows, columns]))
    if sheet.start and rows * columns <= most_cells:
        # A sheet that the library can read is not refused because our own reading of it fails.
        with contextlib.suppress(Exception):
            stored = Stored(content, name)
        errors = stored.errors if stored else {}
        for at, row in enumerate(sheet.iter_rows()):
            texts = []
            for column, cell in enumerate(row, sheet.start[1]):
                plain = type(cell) is float or (type(cell) is str and "P" not in cell[:2])
                if plain or (seconds := _seconds(cell, stored, (at, column))) is None:
                    texts.append(_text(cell) or errors.get((at, column), ""))
                else:
                    texts.append(_clock(seconds, 2 if isinstance(cell, time) else 1))
                    long = seconds > _DAY and not isinstance(cell, timedelta)
                    mended |= long or seconds < 0 or "." in texts[-1]
            print(json.dumps(texts))
    print(json.dumps({"hidden": stored.hidden if stored else [], "mended": mended}), end="\n\n")
    sys.stdout.flush()


def main(first: int, count: int, memory: int, most_cells: int) -> None:
    """Prints the sheets' names, visible ones first, and then `count` sheets from `first` on."""
    _cap_memory(memory)
    content = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda each: each.visible != SheetVisibleEnum.Visible)
    print(json.dumps([each.name for each in sheets]), flush=True)
    for each in sheets[first : first + count]:
        _print_sheet(workbook, content, each.name, most_cells)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
