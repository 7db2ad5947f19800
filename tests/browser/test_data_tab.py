"""Correcting how a defect log was read."""

from tests.readers import tracker_styles


def test_what_is_open_follows_the_chosen_statuses_and_columns(user):
    history = tracker_styles.history()
    undated = sum(not bug.date for bug in history)
    reopened = sum(bug.reopened for bug in history)
    user.upload(("jira.csv", tracker_styles.export(tracker_styles.jira_csv, history)))
    user.tab("data")
    assert f"{undated + reopened} open" in user.text("subject")
    assert user.page.input_value("#data-severity_order") == "Highest, High, Medium, Low"

    user.press("#data-closed_statuses >> text=Reopened")
    assert f"{undated} open" in user.text("subject")

    user.choose("data-closed_column", "(none)")
    assert f"{undated} open" in user.text("subject")
    assert user.page.input_value("#data-observed_until") == history[-1].found.date().isoformat()


def test_a_click_corrects_what_a_value_means(user, tmp_path):
    file = tmp_path / "log.csv"
    rows = (f"{n},2026-03-{n:02},{('Open', 'Done', 'Shipped')[n % 3]}" for n in range(1, 25))
    file.write_text("\n".join(["ID,Created,Status", *rows]))
    user.upload(file)
    assert "16 open" in user.text("subject")
    assert "“Shipped” (8)" in user.page.inner_text("body")
    user.tab("data")
    user.press("#values [aria-label=Shipped] >> text=Closed")
    assert "8 open" in user.text("subject")
    assert "“Shipped” (8)" not in user.page.inner_text("body")
    user.press("#values >> text=Undo")
    assert "16 open" in user.text("subject")
