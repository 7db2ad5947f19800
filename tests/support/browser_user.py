"""The dashboard in Chromium, driven as a user would. Tests and benchmarks share it."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1366, "height": 768}
_NAMES = (
    "chromium-headless-shell",
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable"),
)
_QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    "--disable-gpu",
]
_SETTLED = """window.dash_clientside?.faultcast?.number
    && !dash_clientside.faultcast.sent && !dash_clientside.faultcast.unfinished
    && !document.documentElement.hasAttribute("data-busy")
    && [...document.querySelectorAll(".plot")].every(plot => plot.querySelector(".main-svg"))
    && !document.querySelector(".dash-graph--pending")"""
_WAIT = """async ([seconds, looks]) => {
    const deadline = performance.now() + 1000 * seconds;
    for (let seen = 0; performance.now() < deadline; ) {
        seen = (CONDITION) ? seen + 1 : 0;
        if (seen === looks) return true;
        await new Promise(done => requestAnimationFrame(() => setTimeout(done, 40)));
    }
}"""


def find_chromium():
    return next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


class Dashboard:
    """One user's browser. `errors` and `requests` record all that the page did."""

    def __init__(self, browser, url, page=None, **options):
        self.page = page or browser.new_context(viewport=LAPTOP, **options).new_page()
        self.context = self.page.context
        self.errors, self.requests = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._heard)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.visit(url)

    def _heard(self, said):
        # The page names its own icon. This one is asked for by a plain text shown before it.
        if said.type == "error" and not said.location["url"].endswith("/favicon.ico"):
            self.errors.append(said.text)

    def visit(self, url):
        self.page.goto(url)
        self.settle()

    def reload(self):
        self.page.reload()
        self.settle()

    def settle(self):
        """Wait until the last answer is drawn. One step may start another, so look twice."""
        self.wait_for(_SETTLED, looks=2)

    @contextmanager
    def redrawing(self):
        before = self.page.evaluate("dash_clientside.faultcast.number")
        yield
        self.wait_for(f"dash_clientside.faultcast.number > {before} && {_SETTLED}", looks=2)

    def wait_for(self, condition, seconds=90, looks=1):
        # Playwright's own wait compiles its condition in the page, which the page's policy forbids.
        if not self.page.evaluate(_WAIT.replace("CONDITION", condition), [seconds, looks]):
            raise TimeoutError(f"{condition}; errors: {self.errors}")

    def upload(self, file, zone="upload"):
        """`file` is a path, or a name and its bytes."""
        if isinstance(file, tuple):
            file = {"name": file[0], "mimeType": "application/octet-stream", "buffer": file[1]}
        with self.redrawing():
            self.page.set_input_files(f"#{zone} input", file)

    def unfold(self, selector):
        """Open whatever a control is folded away in."""
        folds = self.page.locator("details:not([open])", has=self.page.locator(selector))
        while folds.count():
            folds.first.locator("summary").first.click()

    def enter(self, id, value):
        self.unfold(f"#{id}")
        with self.redrawing():
            self.page.fill(f"#{id}", str(value))
            self.page.locator(f"#{id}").blur()

    def choose(self, id, value):
        self.unfold(f"#{id}")
        with self.redrawing():
            self.page.select_option(f"#{id}", value)

    def press(self, selector):
        self.unfold(selector)
        with self.redrawing():
            self.page.click(selector)

    def tab(self, name):
        """Open a tab of the top row, or a section of Defects or Statistics."""
        if self.page.is_visible(f"#tab-{name}"):
            return self.press(f"#tab-{name}")
        if not self.page.is_visible(f"#section-{name}"):
            self.press("#tab-defects" if name in ("hot-spots", "releases") else "#tab-statistics")
        return self.press(f"#section-{name}")

    def every_tab(self):
        """Open each tab and section in turn, and give its id."""
        for tab in self._ids("#tabs button"):
            self.press(f"#{tab}")
            first, *others = self._ids("#sections button") or [tab]
            yield first
            for section in others:
                self.press(f"#{section}")
                yield section

    def _ids(self, selector):
        return self.page.eval_on_selector_all(selector, "all => all.map(each => each.id)")

    def tick(self, *models):
        """Leave exactly these models ticked."""
        boxes = "#picker input"
        ticked = self.page.eval_on_selector_all(f"{boxes}:checked", "all => all.map(b => b.value)")
        for model in [
            *(m for m in models if m not in ticked),
            *(m for m in ticked if m not in models),
        ]:
            self.press(f"{boxes}[value='{model}']")

    def transferred(self):
        """Bytes over the wire since the page was opened."""
        return sum(self.page.evaluate("performance.getEntries().map(got => got.transferSize ?? 0)"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def text(self, id):
        return self.page.inner_text(f"#{id}")

    def traces(self, chart):
        """What is plotted, by name."""
        plotted = self.page.evaluate(f"document.querySelector('#{chart} .js-plotly-plot').data")
        return {trace["name"]: trace for trace in plotted}
