import pytest

from hosting import Config
from tests.hosting import small_app


@pytest.fixture
def visit(tmp_path):
    """Makes a client of the small app, set up as asked. No socket is opened."""

    def client(**settings):
        return small_app.create_app(Config(data_dir=tmp_path, **settings)).server.test_client()

    return client
