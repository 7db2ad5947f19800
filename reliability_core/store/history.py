"""A project's history, to which entries are only ever added."""

import json
from datetime import datetime
from sqlite3 import Connection

from reliability_core.store import records
from reliability_core.store.records import Event, storable


def add(db: Connection, id: str, event: Event) -> None:
    plan = None if event.plan is None else records.view_text(event.plan)
    row = (id, records.stamp(event.when), storable(event.who), storable(event.what), plan)
    db.execute("INSERT INTO history (analysis_id, at, who, what, plan) VALUES (?, ?, ?, ?, ?)", row)


def of(db: Connection, id: str) -> tuple[Event, ...]:
    """Returns a project's history, newest first."""
    query = "SELECT at, who, what, plan, id FROM history WHERE analysis_id = ? ORDER BY id DESC"
    return tuple(
        Event(datetime.fromisoformat(at), who, what, plan and json.loads(plan), number)
        for at, who, what, plan, number in db.execute(query, (records.lookup_key(id),))
    )
