"""Gitea."""

from collections.abc import Iterator
from datetime import datetime
from itertools import count
from typing import Any

from reliability_core.trackers.addresses import repository
from reliability_core.trackers.client import total_of
from reliability_core.trackers.defect_types import BY_QUERY, bug_label
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.github import defect_of
from reliability_core.trackers.queries import filters
from reliability_core.trackers.records import (
    Defect,
    Release,
    Scope,
    Selection,
    TrackerProject,
    day_of,
    utc,
)
from reliability_core.trackers.tracker import UNNAMED, Tracker

_FILTERS = "labels milestones q created_by assigned_by mentioned_by"
_ALL = {"state": "all", "type": "issues"}
_PAGE = {"limit": "50"}


class Gitea(Tracker):
    title = "Gitea"
    example_address = "https://gitea.example.com"
    example_query = "labels=bug,checkout"
    token_help = "An access token with the scopes read:issue, read:repository and read:user."
    tried_for_real = True

    def api(self) -> str:
        return f"{self.address}/api/v1"

    def headers(self, token: str, user: str) -> dict[str, str]:  # noqa: ARG002
        return {"Authorization": f"token {token}"}

    def user(self) -> str:
        try:
            return str(self.client.get("/user")["login"])
        except CallError as error:
            if error.status != 403:  # The scope read:issue alone is enough for a pull.
                raise
            return UNNAMED

    def projects(self) -> Iterator[TrackerProject]:
        for each in self._listed("/user/repos"):
            yield TrackerProject(each["full_name"], each["full_name"])

    def releases(self, project: str) -> Iterator[Release]:
        for each in self._listed(f"/repos/{repository(project)}/milestones", state="all"):
            yield Release(str(each["id"]), each["title"], day_of(each["due_on"]))

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        project, fixed = repository(selection.project), dict(_ALL)
        if release:  # Gitea tries each value as a name before it tries it as an id.
            fixed["milestones"] = release.id if "," in release.name else release.name
        chosen, words = filters(selection.query, _FILTERS, fixed, self.example_query), BY_QUERY
        labels = [each["name"] for each in self._listed(f"/repos/{project}/labels")]
        _check("label", chosen.get("labels"), labels)
        if "milestones" in chosen and not release:
            known = [name for each in self.releases(selection.project) for name in each[:2]]
            _check("milestone", chosen["milestones"], known)
        if not selection.query:
            marked, words = bug_label(
                labels, lambda e: bool(self._count(project, _ALL | {"labels": e}))
            )
            chosen |= marked
        return Scope(project, chosen, words, f"{self.address}/{project}/issues/")

    def total(self, scope: Scope) -> int | None:
        return self._count(scope.project, scope.filter)

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        wanted = scope.filter | _PAGE | ({"since": utc(since)} if since else {})
        return map(defect_of, self.client.linked_pages(f"/repos/{scope.project}/issues", wanted))

    def _count(self, project: str, wanted: dict[str, str]) -> int | None:
        return total_of(self.client.call(f"/repos/{project}/issues", wanted | {"limit": "1"}))

    def _listed(self, path: str, **wanted: str) -> Iterator[Any]:
        """Yields every item of a list that gives its length, but no link to the next page."""
        seen = 0
        for number in count(1):
            answer = self.client.call(path, wanted | _PAGE | {"page": str(number)})
            yield from (items := answer.json())
            seen += len(items)
            if not items or seen >= (total_of(answer) or 0):
                return


def _check(kind: str, wanted: str | None, known: list[str]) -> None:
    """Refuses an unknown name in the query, which Gitea would answer with every issue."""
    for name in wanted.split(",") if wanted else ():
        if name not in known:
            raise CallError(f"The repository has no {kind} “{name}”. Check the query.", "editor")
