"""From an empty server to a project that follows a real Redmine, through the page."""

from playwright.sync_api import expect

from tests.support.redmine import redmine
from tests.support.running_server import running
from tests.support.seeded_issues import simulated_issues

PATIENT = {"timeout": 90_000}


def test_connecting_following_and_refreshing(visit, tmp_path):
    site, issues = redmine(), simulated_issues(150)
    project = site.new_project(issues)
    ours = [each for each in issues if each.is_bug and each.release == "4.2"]
    still_open = [each.number for each in ours if not each.closed]
    with running(tmp_path) as server:
        user = visit(server.url, locale="en-GB")
        page, dialog = user.page, user.page.locator(".modal")
        page.click("#connect-tracker")
        page.select_option("#connection-kind", "redmine")
        expect(dialog).to_contain_text("was tried against a real Redmine", **PATIENT)
        page.fill("#connection-address", site.url)
        page.fill("#connection-secret", "wrong")
        user.button("Check and save").click()
        expect(dialog).to_contain_text("refused the token", **PATIENT)
        page.fill("#connection-secret", site.token)
        page.press("#connection-secret", "Enter")
        expect(dialog).to_contain_text("signed in as admin", **PATIENT)

        user.button("Choose the defects to follow").click()
        page.select_option("#source-project", project.name, **PATIENT)
        page.fill("#source-name", "Shop 4.2")
        page.select_option("#source-release", label="4.2, due 14 Mar 2031", **PATIENT)
        expect(dialog).to_contain_text(f"{len(ours)} found", **PATIENT)
        expect(page.locator("#source-planned")).to_have_value("2031-03-14")
        user.button("Connect").click()
        header = page.locator("#subject")
        expect(header).to_contain_text("Shop 4.2", **PATIENT)
        expect(header).to_contain_text(f"{len(still_open)} open")
        expect(header).to_contain_text("pulled")
        expect(page.locator("#planned")).to_have_value("2031-03-14")

        project.close(still_open[0])
        project.close(still_open[1])
        project.reopen(next(each.number for each in ours if each.closed))
        project.move(still_open[2])
        project.delete(still_open[3])
        user.button("Refresh now").click()
        expect(header).to_contain_text(f"{len(still_open) - 3} open", **PATIENT)
        expect(user.button("Refresh now")).to_be_visible(**PATIENT)
        page.click("#projects-button")
        expect(page.locator("#roster")).to_contain_text("Pulled", **PATIENT)
        assert site.token not in page.content() + server.log.read_text()
        page.goto("about:blank")
