"""A simulated project with weekly snapshots, a review and an action, to show what projects do."""

import csv
import io
from datetime import UTC, date, datetime, time, timedelta

from reliability_core import analyze, read
from reliability_core.data.export_sample import titled_export
from reliability_core.store import Event, File, records
from reliability_core.store.archive import Entry, Record, pack
from reliability_core.version import VERSION
from reliability_core.workspace import opening_sample
from reliability_core.workspace.person import Person
from reliability_core.workspace.review_figures import figures_of
from reliability_core.workspace.reviews import Action, Review, as_document
from reliability_core.workspace.rights import Forbidden, may
from reliability_core.workspace.workspace import Workspace

NAME = "Simulated shop 4.2 (sample)"
_DAYS = tuple(date(2026, 5, 12) - timedelta(weeks=back) for back in (4, 3, 2, 1, 0))
_REVIEWED = 4
_NOTES = "A simulated review. Payments has the most open High defects, so it gets the next week."


def sample_project(workspace: Workspace, person: Person) -> str:
    """Returns the sample project's id, and makes it if needed. It can be changed or deleted as
    usual."""
    for listed in workspace.store.listed(0):
        if listed.project.name == NAME:
            return listed.project.id
    if not may(person, "editor"):
        raise Forbidden(
            "The sample project is not on this server yet. Ask an editor to open it once."
        )
    return workspace.import_(person, _analysis_file()).id


def _analysis_file() -> bytes:
    view = opening_sample.VIEW.model_copy(update={"tab": "review"})
    files = [File(f"simulated {day}.csv", _exported_on(day)) for day in _DAYS]
    times = [datetime.combine(day, time(18), UTC) for day in _DAYS]
    reviewed = files[_REVIEWED - 1]
    reading = read(reviewed.content, view.reading)
    review = Review(
        when=times[_REVIEWED - 1],
        who="",
        decision="not-yet",
        notes=_NOTES,
        snapshot=_REVIEWED,
        file_name=reviewed.name,
        checksum=records.digest(reviewed.content),
        plan=view.stored(),
        figures=figures_of(reading, analyze(reading.data, view.settings).looking_near()),
        version=VERSION,
    )
    action = Action(
        text="Go through the High defects of Payments", owner="Team Amber", due=_DAYS[-1]
    )
    record = Record(
        history=[Event(review.when, "", f"Recorded review 1: {review.verdict}")],
        documents={"review": [as_document(review)], "action": [as_document(action)]},
    )
    entries = (Entry(file, view.stored(), when) for file, when in zip(files, times, strict=True))
    return pack(NAME, entries, record)


def _exported_on(day: date) -> bytes:
    rows, text = csv.DictReader(io.StringIO(titled_export().decode())), io.StringIO()
    writer = csv.DictWriter(text, rows.fieldnames or (), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        if row["Created"] <= str(day):
            still_open = {"Status": "Open", "Resolved": ""} if row["Resolved"] > str(day) else {}
            writer.writerow(row | still_open)
    return text.getvalue().encode()
