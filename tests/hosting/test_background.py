"""What a server does with nobody visiting."""

from datetime import timedelta

import pytest

from hosting import background
from reliability_core.store import Store, records
from tests.support.simulated import NTDS_FILE


def test_an_idle_server_prepares_the_list_and_empties_the_bin(tmp_path, monkeypatch):
    store, secret = Store(tmp_path), b"a defect that was deleted"
    kept = store.save("Kept", store.put_file(*NTDS_FILE), {})
    deleted = store.save("Deleted", store.put_file("secret.csv", secret), {})
    store.delete(deleted.id, deleted.revision)
    start, days, on_disk = records.now(), [29, 31], []

    def sleep(_):
        on_disk.append(secret in (tmp_path / "faultcast.db").read_bytes())
        if not days:
            raise SystemExit
        then = start + timedelta(days=days.pop(0))
        monkeypatch.setattr(records, "now", lambda: then)

    monkeypatch.setattr(background, "sleep", sleep)
    with pytest.raises(SystemExit):
        background.run_background_jobs(tmp_path)
    assert on_disk == [True, True, False]
    assert '"failures":26' in store.summaries(kept.id)[1]
