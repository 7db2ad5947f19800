"""Tells a file's format from its content, and opens it as one or more sheets of cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from reliability_core.readers.formats import delimited, json_text, nested_data, xml_text
from reliability_core.readers.formats.encoding import decode
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.formats.workbook import Workbook, is_workbook
from reliability_core.readers.options import Control, ReadOptions
from reliability_core.readers.results import NoFailureDataError


@dataclass(frozen=True)
class Source:
    """An opened file. `names` are a workbook's sheets, and any other file is one unnamed sheet."""

    sheet: Callable[[int], Sheet]
    names: Sequence[str] = ("",)
    controls: tuple[Control, ...] = ()


def open_source(content: bytes, options: ReadOptions, *, as_text: bool = False) -> Source:
    """Opens a file of any format. `as_text` reads XML as lines of text, as 0.1.0 did."""
    if is_workbook(content):
        workbook = Workbook(content)
        return Source(workbook.sheet, workbook.names)
    text, controls = decode(content, options.encoding)
    if not text.strip():
        raise NoFailureDataError("It is empty. Give rows of data, or start from a template.")
    if xml_text.is_markup(text) and not as_text:
        mended = "it is now read as XML or a web page, not as lines of text"
        sheets = {name: replace(s, mended=mended) for name, s in xml_text.sheets_of(text).items()}
    elif json_text.is_json(text):
        sheets = {"": Sheet(*nested_data.grid_of(json_text.parsed(text)))}
    else:
        sheets = {"": delimited.sheet_of(text, options.decimal_mark)}
    return Source(list(sheets.values()).__getitem__, list(sheets), controls)
