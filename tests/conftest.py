import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# Workers run side by side, so threads inside BLAS would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The tests of one reference sheet follow each other, so that they share its cached fits."""
    items.sort(key=lambda item: item.callspec.params.get("sheet", "") if "[" in item.name else "")


def pytest_collection_finish():
    gc.freeze()  # Else every full collection walks all the libraries and tests.


@pytest.fixture(autouse=True)
def _patient_summaries(monkeypatch):
    """What a page shows in a test must not depend on the machine's speed."""
    monkeypatch.setattr("reliability_core.workspace.summaries.PATIENCE_SECONDS", 600)


@pytest.fixture
def store(tmp_path):
    from reliability_core.store import Store  # Late, so that NumPy loads after the setting above.

    return Store(tmp_path)


@pytest.fixture
def visitor(store):
    from reliability_core.workspace.workspace import Workspace
    from tests.support.visitor import Visitor

    visitor = Visitor(Workspace(store))
    visitor.send({})
    return visitor
