import pytest

from callbacks.sources import Sources
from reliability_core.store import Store
from tests.dashboard.visitor import Visitor


@pytest.fixture
def visitor(tmp_path):
    visitor = Visitor(Sources(Store(tmp_path)))
    visitor.send({})
    return visitor
