"""Files as Faultcast's first format wrote them, built from the text in fixtures/."""

import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

FIXTURES = Path(__file__).parents[1] / "fixtures"
# Written by each release itself, from simulated data. shown.json is what it showed at each address.
RELEASED = FIXTURES / "made-by-0.1.0"
THIRD_RELEASE = FIXTURES / "made-by-0.3.0"
LATER_RELEASES = (FIXTURES / "made-by-0.2.0", THIRD_RELEASE)


def write_database(data_dir):
    with closing(sqlite3.connect(data_dir / "faultcast.db")) as db:
        db.executescript((FIXTURES / "format-1.sql").read_text(encoding="utf-8"))


def exported_members():
    folder = FIXTURES / "exported-1"
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def zipped(members, method=ZIP_DEFLATED):
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def copy_released_database(data_dir, release=RELEASED):
    shutil.copyfile(release / "faultcast.db", data_dir / "faultcast.db")
