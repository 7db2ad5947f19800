"""A project from week to week, in two tabs: plan and view, snapshots, and a review."""

import pytest
import requests
from axe_playwright_python.sync_playwright import Axe

from reliability_core.store import Store
from tests.support.simulated_projects import export, plan, tracker


@pytest.fixture
def address(server, server_data):
    store = Store(server_data)
    project = store.save("Weekly", store.put_file("bugs.csv", export(70)), plan(120, models=[]))
    return f"{server.url}?saved={project.id}"


def push(address, days):
    page, id = address.split("?saved=")
    assert requests.post(f"{page}api/analyses/{id}/versions", data=export(days)).status_code == 201


def look_again(user):
    """As when its window comes to the front."""
    with user.redrawing():
        user.page.evaluate("window.dispatchEvent(new Event('focus'))")


def test_two_desks_a_job_and_the_back_button(visit, address):
    ann, bob = visit(address), visit(address)
    ann.tab("hot-spots")
    ann.press("#groups button:text-is('Cart')")
    assert f"of {len(tracker(70))} found" in ann.text("narrowed")
    with ann.redrawing():
        ann.page.go_back()
    assert not ann.page.is_visible("#narrowed")

    ann.enter("planned", "2026-06-01")
    bob.enter("planned", "2026-07-01")
    assert (ann.text("save-state"), "→ 1 Jun 2026" in ann.text("plan-bar")) == (
        "Unsaved changes",
        True,
    )
    assert ann.page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    push(address, 84)
    look_again(ann)
    assert "You now see snapshot 2" in ann.text("notice")
    with ann.redrawing():
        ann.page.dblclick("#adopt")
    assert (ann.text("save-state"), ann.text("plan-bar")) == ("Saved", "")
    bob.press("#adopt")
    assert all(day in bob.text("plan-bar") for day in ("1 Jun 2026", "1 Jul 2026"))
    bob.press("#take-theirs")
    assert bob.text("headline") == ann.text("headline")

    table = tracker(90)
    bob.upload(("closed.csv", table.dropna().to_csv(index=False).encode()))
    assert "holds only closed ones" in bob.text("notice")
    bob.press("#notice button:text-is('Dismiss')")
    bob.button("Snapshots").click()
    with bob.redrawing():
        bob.button("Remove snapshot 2").click()
    assert f"{len(tracker(70))} " in bob.page.text_content("#subject")
    bob.page.keyboard.press("Escape")
    bob.button("History").click()
    assert bob.text("history").count("Planned release: 5 May 2026 → 1 Jun 2026") == 1


def test_notes_outlast_a_reload_a_snapshot_and_a_lost_connection(visit, address):
    user, notes = visit(address), "First line\n<b>second</b>"
    user.tab("review")
    user.page.fill("#review-notes", notes)
    user.page.select_option("#decision", "no-go")
    user.page.fill("#action-text", "Retest the cart")
    user.reload()
    push(address, 84)
    look_again(user)
    user.context.set_offline(True)
    user.button("Record the review").click()
    user.page.get_by_text("The server cannot be reached").wait_for()
    user.context.set_offline(False)
    assert user.page.input_value("#review-notes") == notes

    user.page.fill("#action-owner", "Bob")
    user.page.fill("#action-due", "2026-04-10")
    with user.redrawing():
        user.page.press("#action-owner", "Enter")
    assert "Retest the cart" in user.text("action-list")
    user.errors.clear()  # Those of the lost connection.
    with user.redrawing():
        user.button("Record the review").dblclick()
    assert user.page.locator("#reviews summary").count() == 1
    user.page.click("#reviews summary")
    assert all(said in user.text("reviews") for said in ("No-go", notes, user.text("headline")))
    assert [user.page.input_value(id) for id in ("#review-notes", "#action-text")] == ["", ""]
    found = Axe().run(user.page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
