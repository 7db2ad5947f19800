"""Redmine."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from reliability_core.trackers.addresses import segment
from reliability_core.trackers.defect_types import BY_QUERY, other_work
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
from reliability_core.trackers.tracker import Tracker

_FILTERS = (
    "tracker_id priority_id category_id fixed_version_id assigned_to_id author_id subproject_id "
    r"parent_id subject created_on cf_\d+"
)
_PAGE = 100


class Redmine(Tracker):
    title = "Redmine"
    example_address = "https://redmine.example.com"
    example_query = "tracker_id=1&category_id=4"
    token_help = "The API access key under My account. The REST web service must be enabled."
    tried_for_real = True

    def headers(self, token: str, user: str) -> dict[str, str]:  # noqa: ARG002
        return {"X-Redmine-API-Key": token}

    def user(self) -> str:
        return str(self.client.get("/users/current.json")["user"]["login"])

    def projects(self) -> Iterator[TrackerProject]:
        offset = 0
        while True:
            page = self.client.get("/projects.json", {"limit": _PAGE, "offset": offset})
            yield from (TrackerProject(p["identifier"], p["name"]) for p in page["projects"])
            offset += len(page["projects"])
            if offset >= page["total_count"] or not page["projects"]:
                return

    def releases(self, project: str) -> Iterator[Release]:
        for each in self.client.get(f"/projects/{segment(project)}/versions.json")["versions"]:
            yield Release(str(each["id"]), each["name"], day_of(each.get("due_date")))

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        path = f"/projects/{segment(selection.project)}.json"
        project = self.client.get(path, {"include": "trackers"})["project"]
        fixed = {"project_id": str(project["id"]), "status_id": "*"}
        fixed |= {"fixed_version_id": release.id} if release else {}
        chosen, words = filters(selection.query, _FILTERS, fixed, self.example_query), BY_QUERY
        for name in chosen:
            if name.startswith("cf_"):
                self._check_custom_filter(name, fixed)
        if not selection.query:
            others, words = other_work({str(t["id"]): t["name"] for t in project["trackers"]})
            chosen |= {"tracker_id": "!" + "|".join(others)} if others else {}
        priorities = self.client.get("/enumerations/issue_priorities.json")["issue_priorities"]
        statuses = self.client.get("/issue_statuses.json")["issue_statuses"]
        return Scope(
            selection.project,
            chosen,
            words,
            f"{self.address}/issues/",
            severities=tuple(each["name"] for each in reversed(priorities)),
            closed=tuple(each["name"] for each in statuses if each.get("is_closed")),
        )

    def total(self, scope: Scope) -> int:
        return self._count(scope.filter)

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        wanted = scope.filter | {"sort": "id", "limit": str(_PAGE)}
        wanted |= {"updated_on": f">={utc(since)}"} if since else {}
        while True:
            page = self.client.get("/issues.json", wanted)
            issues = page["issues"]
            yield from (_defect(issue, scope) for issue in issues)
            if len(issues) >= page["total_count"] or not issues:
                return
            wanted["issue_id"] = f">={issues[-1]['id'] + 1}"

    def _count(self, wanted: dict[str, str]) -> int:
        return int(self.client.get("/issues.json", wanted | {"limit": "1"})["total_count"])

    def _check_custom_filter(self, name: str, fixed: dict[str, str]) -> None:
        """Refuses a custom filter that Redmine ignores: it gives every issue both for "any" and
        "none"."""
        if (
            self._count(fixed | {name: "*"})
            == self._count(fixed | {name: "!*"})
            == self._count(fixed)
            > 0
        ):
            raise CallError(
                f"Redmine ignores “{name}”. Check the field's number, and that it is set to be "
                "used as a filter.",
                "editor",
            )


def _defect(issue: Any, scope: Scope) -> Defect:
    status = issue["status"]
    return Defect(
        id=issue["id"],
        key=str(issue["id"]),
        title=issue["subject"],
        status=status["name"],
        is_closed=status.get("is_closed", status["name"] in scope.closed),
        created=utc(issue["created_on"]),
        closed=utc(issue.get("closed_on")),
        assignee=name_of(issue.get("assigned_to")),
        type=name_of(issue["tracker"]),
        severity=name_of(issue.get("priority")),
        components=name_of(issue.get("category")),
        fix=name_of(issue.get("fixed_version")),
    )
