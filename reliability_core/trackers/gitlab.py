"""GitLab."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any
from urllib.parse import quote

from reliability_core.trackers.addresses import segment
from reliability_core.trackers.client import total_of
from reliability_core.trackers.defect_types import BY_QUERY, bug_label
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
from reliability_core.trackers.tracker import Tracker

_FILTERS = (
    "labels milestone issue_type iteration_title assignee_username author_username search "
    "created_after"
)
_PAGE = {"per_page": "100"}


class GitLab(Tracker):
    title = "GitLab"
    example_address = "https://gitlab.com"
    example_query = "labels=bug,checkout"
    token_help = "An access token with the scope read_api."

    def api(self) -> str:
        return f"{self.address}/api/v4"

    def headers(self, token: str, user: str) -> dict[str, str]:  # noqa: ARG002
        return {"PRIVATE-TOKEN": token}

    def user(self) -> str:
        return str(self.client.get("/user")["username"])

    def projects(self) -> Iterator[TrackerProject]:
        wanted = _PAGE | {"membership": "true", "simple": "true"}
        for each in self.client.linked_pages("/projects", wanted):
            yield TrackerProject(each["path_with_namespace"], each["path_with_namespace"])

    def releases(self, project: str) -> Iterator[Release]:
        path = f"/projects/{segment(project)}/milestones"
        for each in self.client.linked_pages(path, _PAGE | {"include_ancestors": "true"}):
            yield Release(str(each["id"]), each["title"], day_of(each["due_date"]))

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        project = self.client.get(f"/projects/{segment(selection.project)}")
        path = f"/projects/{int(project['id'])}"
        fixed = {"scope": "all", "state": "all"} | ({"milestone": release.name} if release else {})
        chosen, words = filters(selection.query, _FILTERS, fixed, self.example_query), BY_QUERY

        def in_use(label: str) -> bool:
            return bool(self.client.get(f"{path}/issues", {"labels": label, "per_page": 1}))

        if not selection.query:
            labels = self.client.linked_pages(f"{path}/labels", _PAGE)
            marked, words = bug_label((each["name"] for each in labels), in_use)
            chosen |= marked
        link = f"{self.address}/{quote(project['path_with_namespace'])}/-/issues/"
        return Scope(path, chosen, words, link)

    def total(self, scope: Scope) -> int | None:
        wanted = scope.filter | {"per_page": "1"}
        return total_of(self.client.call(f"{scope.project}/issues", wanted))

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        wanted = scope.filter | _PAGE | {"order_by": "created_at", "sort": "asc"}
        wanted |= {"updated_after": utc(since)} if since else {}
        return map(_defect, self.client.linked_pages(f"{scope.project}/issues", wanted))


def _defect(issue: Any) -> Defect:
    is_closed = issue["state"] == "closed"
    duplicate = is_closed and issue.get("_links", {}).get("closed_as_duplicate_of")
    return Defect(
        id=issue["id"],
        key=str(issue["iid"]),
        title=issue["title"],
        status="Closed" if is_closed else "Open",
        is_closed=is_closed,
        created=utc(issue["created_at"]),
        closed=utc(issue["closed_at"]),
        assignee=name_of(issue.get("assignees")),
        resolution="Duplicate" if duplicate else "",
        fix=name_of(issue["milestone"], "title"),
        labels="; ".join(issue["labels"]),
        moved=is_closed and bool(issue.get("moved_to_id")),
    )
