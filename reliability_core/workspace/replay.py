"""Replays a past day from that day's own snapshot, so that nothing later affects it."""

from contextlib import suppress
from dataclasses import replace

from pydantic import ValidationError

from reliability_core import Analysis, InputError
from reliability_core.analysis.settings import validated
from reliability_core.record.summary import Summary, When
from reliability_core.release.checklist import Check
from reliability_core.workspace import reviews
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Workspace


def from_snapshot(workspace: Workspace, id: str, view: View, replay: Analysis) -> Analysis:
    """The replay with that day's defects and ticks, or as it is without a snapshot of that day."""
    if not replay.replaying or replay.data.calendar:
        return replay
    if (number := _ending(workspace, id, When.on(replay.data.clock, replay.data.end))) is None:
        return replay
    with suppress(InputError):
        then = workspace.readings.of_snapshot(workspace.store.snapshot(id, number))
        until = {"observed_until": then.view.reading.observed_until}
        shown = view.model_copy(update={"reading": view.reading.model_copy(update=until)})
        data = workspace.readings.analysed(FileView(file=then.file, view=shown)).analysis.data
        if (data.clock, data.end) == (replay.data.clock, replay.data.end):
            ticks = _checklist_then(workspace, id, number, then.view)
            checklist = tuple(
                ticks.get(each.text, Check(text=each.text)) for each in replay.settings.checklist
            )
            settings = replay.settings.model_copy(update={"checklist": checklist})
            return replace(replay, settings=settings, data=data, snapshot=number)
    return replay


def _checklist_then(workspace: Workspace, id: str, number: int, plan: View) -> dict[str, Check]:
    """Returns a snapshot's checklist by text: as its last review recorded it, else from its `plan`,
    which holds until the next snapshot comes."""
    for review in reversed(reviews.parsed(workspace.store.documents(id)).reviews):
        if review.snapshot == number:
            plan = validated(View, review.plan)
            break
    return {each.text: each for each in plan.settings.checklist}


def _ending(workspace: Workspace, id: str, day: When | None) -> int | None:
    """Returns the number of the last earlier snapshot whose data ends on `day`, or None."""
    for number, stored in [*workspace.store.summaries(id).items()][-2::-1]:
        with suppress(ValidationError):
            if Summary.model_validate_json(stored or "").as_of == day:
                return number
    return None
