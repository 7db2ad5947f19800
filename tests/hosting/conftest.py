import pytest

from hosting import Config
from reliability_core.store import Store
from tests.hosting import small_app


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.fixture
def visit(tmp_path):
    """Makes a client of the small app, set up as asked. No socket is opened."""

    def client(**settings):
        return small_app.create_app(Config(data_dir=tmp_path, **settings)).server.test_client()

    return client
