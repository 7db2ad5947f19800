"""Files that are dropped, too large, or overtaken on their way to the server."""

from tests.support.simulated import NTDS_FILE

SMALL = ("Übersicht “1”.csv", NTDS_FILE[1].decode(), 1)
_DRAG = """(zone, [names, name, content, copies]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(Array(copies).fill(new Blob([content])), name));
    for (const each of names) {
        zone.dispatchEvent(new DragEvent(each, {dataTransfer, bubbles: true, cancelable: true}));
    }
}"""


def test_files_that_are_dropped_too_large_refused_or_overtaken(user):
    def drag(*names, file=SMALL):
        user.page.eval_on_selector("#upload button", _DRAG, [names, *file])

    drag("dragenter")
    user.wait_for("document.querySelector('.dropping')")
    with user.redrawing():
        drag("drop")
    assert "Übersicht “1”.csv" in user.text("subject")
    assert not user.page.locator(".dropping").count()

    with user.redrawing():
        drag("drop", file=("huge.csv", "x" * 2**20, 65))
    assert "huge.csv is larger than 64 MB" in user.text("notice")

    held = []
    user.page.route("**/upload", lambda route: held.append(route), times=1)
    drag("drop")
    user.page.select_option("#samples", "ntds")
    user.wait_for("!document.getElementById('subject').textContent.includes('Übersicht')")
    held[0].continue_()
    user.settle()
    assert "NTDS" in user.text("subject")

    user.page.route("**/upload", lambda route: route.fulfill(status=413), times=1)
    user.upload(NTDS_FILE)
    assert "proxy refuses a file of this size" in user.text("notice")
    user.errors.clear()  # The browser logs the 413.
