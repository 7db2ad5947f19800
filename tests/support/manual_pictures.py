"""Follows the tutorial, and saves its pictures: `python -m tests.support.manual_pictures`."""

import tempfile

from tests.support.browser_user import Dashboard, chromium
from tests.support.running_server import ROOT, running


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, running(folder) as server, chromium() as browser:
        user = Dashboard(browser, server.url)

        def picture(name: str) -> None:
            user.page.mouse.move(0, 0)
            user.page.screenshot(path=ROOT / "docs" / f"{name}.png")
            print(f"{name}: {user.text('headline')}")

        user.tab("readiness")
        picture("overview")
        user.tab("defects")
        user.press("#tick-0")
        picture("defects")
        user.page.click("#sample-project")
        user.page.wait_for_selector("#review-part-standings")
        user.settle()
        picture("review")


if __name__ == "__main__":
    main()
