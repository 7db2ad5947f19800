import pytest

from tests.support import reference
from tests.support.browser_user import LAPTOP, Dashboard, chromium, find_chromium
from tests.support.running_server import running


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        reference.unavailable("no Chromium on the PATH: install it to run the browser tests")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server_data(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="session")
def server(browser, server_data):  # noqa: ARG001 (without a browser, start no server)
    with running(server_data) as server:
        yield server


@pytest.fixture(scope="session")
def spare_pages():
    """Each has a profile of its own. Once it has run the scripts, it loads thrice as fast."""
    return []


@pytest.fixture
def visit(browser, server, spare_pages):
    """Opens the page as a new user. Any console error or outside request fails the test."""
    visitors, lent = [], []

    def wiped_page():
        page = spare_pages.pop() if spare_pages else browser.new_context().new_page()
        lent.append(page)
        page.unroute_all(behavior="ignoreErrors")
        page.set_viewport_size(LAPTOP)
        if not page.url.startswith(server.url):
            page.goto(f"{server.url}health")
        # A late answer to its last user must not store a session again.
        page.evaluate("void (Storage.prototype.setItem = () => {})")
        page.evaluate("sessionStorage.clear(), localStorage.clear()")
        return page

    def visit(url=server.url, **options):
        visitors.append(
            (url, Dashboard(browser, url, None if options else wiped_page(), **options))
        )
        return visitors[-1][1]

    yield visit
    spare_pages.extend(reversed(lent))
    for url, visitor in visitors:
        if visitor.page not in lent:
            visitor.context.close()
        own = ("data:", "blob:", url.partition("?")[0])
        assert visitor.errors == []
        assert [request for request in visitor.requests if not request.startswith(own)] == []


@pytest.fixture
def user(visit):
    return visit()
