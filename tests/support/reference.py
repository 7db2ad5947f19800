"""The reference folder, read without any of the product's readers."""

import os
from functools import cache
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from reliability_core.data import FailureData

ROOT = Path(__file__).parents[2]
FOLDER = Path(os.environ.get("FAULTCAST_REFERENCE", ROOT.parent / "shared")).resolve()
WORKBOOK = "data/public/sfrat-workbook.xlsx"
SHEETS = [
    *("SYS1", "SYS2", "SYS3", "CSR1", "CSR2", "CSR3", "SS3", "J1", "J2", "J3", "J4", "J5"),
    *("S2", "S2IF", "S2FC", "S27", "SS1", "SS4", "CDS"),
    *(f"DATA{number}" for number in range(1, 15)),
]


def unavailable(reason):
    """Skip for a newcomer; fail in CI, where nothing may go untested."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def path(name):
    if os.environ.get("FAULTCAST_REFERENCE") == "none":
        pytest.skip("FAULTCAST_REFERENCE is none")
    if not (FOLDER / name).exists():
        unavailable(f"{name} is missing: set FAULTCAST_REFERENCE to the reference folder")
    return FOLDER / name


@cache
def sheet(name):
    header, *rows = CalamineWorkbook.from_path(path(WORKBOOK)).get_sheet_by_name(name).to_python()
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    if "FT" in columns:
        return FailureData.from_times(columns["FT"])
    if "FC" in columns:
        return FailureData.from_counts(columns["FC"], ends=columns["T"])
    return FailureData.from_times(sorted(columns["T"]))
