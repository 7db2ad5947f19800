import pytest

from tests.support.gitea import gitea
from tests.support.redmine import redmine
from tests.trackers.connecting import FAKES


@pytest.fixture(params=[*FAKES, "redmine", "gitea"])
def site(request):
    """Each kind of tracker in turn."""
    if request.param in FAKES:
        with FAKES[request.param]() as server:
            yield server
    else:
        yield {"redmine": redmine, "gitea": gitea}[request.param]()


@pytest.fixture(params=FAKES)
def fake(request):
    with FAKES[request.param]() as server:
        yield server
