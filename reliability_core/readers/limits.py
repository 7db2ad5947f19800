"""How much a file may hold. Each limit is checked before the memory for it is taken."""

from reliability_core.readers.results import ReadError

MEGABYTE = 2**20
MAX_BYTES = 64 * MEGABYTE
MAX_UNPACKED_BYTES = 640 * MEGABYTE
MAX_FILES = 1_000
MAX_ROWS = 1_000_000
MAX_LINES = 4_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000
MAX_JSON_DEPTH = 64
MAX_JSON_VALUES = 8_000_000
MAX_JSON_CONTAINERS = 3_000_000
# Titles, headers and footers are not rows of data.
SPARE_ROWS = 1_000
WORKBOOK_MEMORY = 2048 * MEGABYTE
WORKBOOK_SECONDS = 120

EXPORT_LESS = "Export fewer rows, or only the columns that are needed."


def check(amount: int, limit: int, noun: str) -> None:
    if amount > limit:
        raise ReadError(f"The file has more than {limit:,} {noun}. {EXPORT_LESS}")


def check_size(size: int, being: str = "is larger") -> None:
    if size > MAX_BYTES:
        raise ReadError(f"The file {being} than {MAX_BYTES // MEGABYTE} MB. {EXPORT_LESS}")


def check_shape(rows: int, columns: int, blank: int = 0) -> None:
    """Refuses a sheet with too many rows, columns or cells. `blank` rows are known to be empty."""
    check(rows - blank - SPARE_ROWS, MAX_ROWS, "rows")
    check(columns, MAX_COLUMNS, "columns")
    check(max(rows - SPARE_ROWS, rows // 2) * columns, MAX_CELLS, "cells")
