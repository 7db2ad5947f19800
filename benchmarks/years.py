"""Three years of nightly pushes of Apache Hive's bugs: the database's size, and the last push."""

import statistics
import tempfile
import time
from pathlib import Path

from app import create_app
from hosting import Config
from reliability_core.store import Store, projects, records
from tests.support import reference
from tests.support.printing import heading, row

NIGHTS, TIMED = 3 * 365, 7
PLAN = {"settings": {"criteria": [{"at_most": 500}], "models": ["goel-okumoto"]}}


def main() -> None:
    """Each night has the whole file with one more defect. Only those timed go through the route."""
    lines = reference.path("data/trackers/apache-hive.csv").read_bytes().splitlines(keepends=True)
    with tempfile.TemporaryDirectory() as folder:
        store, client = (
            Store(folder),
            create_app(Config(data_dir=Path(folder))).server.test_client(),
        )
        project, seconds = store.save("Hive", store.put_file("hive.csv", b"".join(lines)), PLAN), []
        for night in range(1, NIGHTS):
            lines.append(f"NIGHT-{night},".encode() + lines[-1].partition(b",")[2])
            content = b"".join(lines)
            if TIMED < night < NIGHTS - TIMED:
                with store.writing() as db:
                    file, view = (
                        store.put_file("hive.csv", content),
                        store.open(project.id, 1).latest.view,
                    )
                    projects.add_snapshot(db, project.id, file, view, records.now())
                continue
            start = time.perf_counter()
            answer = client.post(f"/api/analyses/{project.id}/versions", data=content)
            seconds.append(time.perf_counter() - start)
            if answer.status_code != 201:
                raise RuntimeError(answer.text)
        megabytes = Path(folder, "faultcast.db").stat().st_size / 10**6
    first, last = statistics.median(seconds[:TIMED]), statistics.median(seconds[-TIMED:])
    heading("Snapshots", "MB (at most 200)", "first pushes, ms", "last", "ratio (at most 2)")
    row(NIGHTS, int(megabytes), int(1000 * first), int(1000 * last), f"{last / first:.2f}")


if __name__ == "__main__":
    main()
