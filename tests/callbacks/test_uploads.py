"""Every reference file and sheet, from the upload's message to the line that names it."""

import csv
import re

from callbacks.uploads_downloads import receive
from tests.support import reference


def upload(visitor, path):
    files = [(path.name, path.read_bytes())]
    return visitor.send({"settings.models": []} | receive(visitor.workspace, files))


def test_every_reference_file_reads_through_the_upload(visitor):
    with reference.path("data/expected.csv").open(encoding="utf-8") as file:
        for expected in csv.DictReader(file):
            path = reference.path(f"data/{expected['file']}")
            updates = upload(visitor, path)
            if expected["kind"] == "question":
                assert path.name in str(updates["notice"])
            else:
                assert path.name in str(updates["subject"])
                count = f"· {int(expected['failures']):,} (failures|defects)"
                assert re.search(count, str(updates["subject"]))


def test_every_sheet_reads_through_the_upload(visitor):
    upload(visitor, reference.path(reference.WORKBOOK))
    for sheet in reversed(reference.SHEETS):
        subject = str(visitor.send({"answer.sheet": sheet})["subject"])
        assert f"· {sheet} · {reference.sheet(sheet).failures:,} failures" in subject
