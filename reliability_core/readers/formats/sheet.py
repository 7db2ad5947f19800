"""A sheet of cells, with its pages and hidden rows."""

from dataclasses import dataclass

from reliability_core.readers.formats.paging import Page
from reliability_core.readers.tables.grid import Grid


@dataclass(frozen=True)
class Sheet:
    """A sheet's cells. `hidden` are row numbers, and `mended` says what 0.1.0 misread here."""

    grid: Grid
    pages: tuple[Page, ...] = ()
    hidden: tuple[int, ...] = ()
    mended: str = ""
