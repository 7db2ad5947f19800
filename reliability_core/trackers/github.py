"""GitHub and GitHub Enterprise."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any
from urllib.parse import urlsplit

from reliability_core.trackers.addresses import repository
from reliability_core.trackers.defect_types import BY_QUERY, bug_label
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.queries import filters
from reliability_core.trackers.records import (
    Defect,
    Release,
    Scope,
    Selection,
    TrackerProject,
    day_of,
    name_of,
    utc,
)
from reliability_core.trackers.tracker import UNNAMED, Tracker

_FILTERS = "labels type milestone assignee creator mentioned"
_PAGE = {"per_page": "100"}
_RESOLUTIONS = {"not_planned": "Not planned", "duplicate": "Duplicate"}


class GitHub(Tracker):
    title = "GitHub"
    example_address = "https://github.com"
    example_query = "labels=bug,checkout"
    token_help = "A personal access token that may read the repository's issues."

    def api(self) -> str:
        host = urlsplit(self.site).netloc
        if host == "github.com" or host.endswith(".ghe.com"):
            return f"https://api.{host}"
        return f"{self.site}/api/v3"

    @property
    def site(self) -> str:
        return self.address.removesuffix("/api/v3").replace("//api.github.com", "//github.com")

    def user(self) -> str:
        try:
            return str(self.client.get("/user")["login"])
        except CallError as error:
            if error.status != 403:  # An app's token, as in GitHub Actions, has no user.
                raise
            return UNNAMED

    def projects(self) -> Iterator[TrackerProject]:
        for each in self.client.linked_pages("/user/repos", _PAGE):
            yield TrackerProject(each["full_name"], each["full_name"])

    def releases(self, project: str) -> Iterator[Release]:
        path = f"/repos/{repository(project)}/milestones"
        for each in self.client.linked_pages(path, _PAGE | {"state": "all"}):
            yield Release(str(each["number"]), each["title"], day_of(each["due_on"]))

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        project = repository(selection.project)
        fixed = {"state": "all"} | ({"milestone": release.id} if release else {})
        chosen, words = filters(selection.query, _FILTERS, fixed, self.example_query), BY_QUERY

        def some(**wanted: str) -> list[Any]:
            return list(self.client.get(f"/repos/{project}/issues", {"state": "all", **wanted}))

        if not selection.query:
            labels = self.client.linked_pages(f"/repos/{project}/labels", _PAGE)
            marked, words = bug_label((e["name"] for e in labels), lambda e: bool(some(labels=e)))
            # Where issues have types, a bug need not have the label.
            if marked and any(issue.get("type") for issue in some(**_PAGE)):
                marked, words = {}, "all issues"
            chosen |= marked
        return Scope(project, chosen, words, f"{self.site}/{project}/issues/")

    def total(self, scope: Scope) -> None:  # noqa: ARG002
        return None

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        wanted = scope.filter | _PAGE | {"sort": "created", "direction": "asc"}
        wanted |= {"since": utc(since)} if since else {}
        for issue in self.client.linked_pages(f"/repos/{scope.project}/issues", wanted):
            if "pull_request" not in issue:
                yield defect_of(issue)


def defect_of(issue: Any) -> Defect:
    """Converts a GitHub issue to a defect. Gitea's issues have the same form."""
    return Defect(
        id=issue["id"],
        key=str(issue["number"]),
        title=issue["title"],
        status=issue["state"].capitalize(),
        is_closed=issue["state"] == "closed",
        created=utc(issue["created_at"]),
        closed=utc(issue["closed_at"]),
        assignee=name_of(issue.get("assignees"), "login"),
        type=name_of(issue.get("type")),
        resolution=_RESOLUTIONS.get(issue.get("state_reason"), ""),
        fix=name_of(issue["milestone"], "title"),
        labels=name_of(issue["labels"]),
    )
