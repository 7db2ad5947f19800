"""Azure DevOps."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from reliability_core.trackers.addresses import segment
from reliability_core.trackers.defect_types import BY_QUERY
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.queries import WIQL_TEXTS, condition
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
from reliability_core.trackers.tracker import Tracker, basic

_VERSION = {"api-version": "7.1"}
_COMMON = "Microsoft.VSTS.Common."
_FIELDS = (
    *(f"System.{name}" for name in ("Title", "WorkItemType", "State", "AssignedTo")),
    *(f"System.{name}" for name in ("CreatedDate", "AreaPath", "IterationPath")),
    *(_COMMON + name for name in ("Severity", "ClosedDate", "ResolvedReason")),
)
_IDS_A_PAGE, _ITEMS_A_PAGE = 10_000, 200


class AzureDevOps(Tracker):
    title = "Azure DevOps"
    example_address = "https://dev.azure.com/acme"
    example_query = "[System.WorkItemType] = 'Bug' AND [System.Tags] CONTAINS 'checkout'"
    token_help = "A personal access token that may read work items, and project and team."
    lag = timedelta(minutes=5)

    def headers(self, token: str, user: str) -> dict[str, str]:  # noqa: ARG002
        return {"Authorization": basic("", token), "X-TFS-FedAuthRedirect": "Suppress"}

    def user(self) -> str:
        name = str(
            self.client.get("/_apis/connectionData")["authenticatedUser"]["providerDisplayName"]
        )
        if name == "Anonymous":  # An organization with public projects lets anyone in.
            raise CallError(
                f"{self.client.host} refused the token. Give a new one.", "administrator"
            )
        return name

    def projects(self) -> Iterator[TrackerProject]:
        wanted = dict(_VERSION)
        while True:
            answer = self.client.call("/_apis/projects", wanted)
            yield from (
                TrackerProject(each["name"], each["name"]) for each in answer.json()["value"]
            )
            if not (token := answer.headers.get("X-MS-ContinuationToken")):
                return
            wanted["continuationToken"] = token

    def releases(self, project: str) -> Iterator[Release]:
        path = f"/{segment(project)}/_apis/wit/classificationnodes/Iterations"
        root = self.client.get(path, _VERSION | {"$depth": "14"})
        return _iterations(root, root["name"])

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        project = segment(selection.project)
        clauses = ["[System.TeamProject] = @project"]
        if release:
            clauses += ["[System.IterationPath] UNDER '{}'".format(release.name.replace("'", "''"))]
        if selection.query:
            clause, words = condition(selection.query, WIQL_TEXTS), BY_QUERY
        else:
            clause, words = "[System.WorkItemType] IN GROUP 'Microsoft.BugCategory'", "the bugs"
        closed = tuple(
            f"{kind['name']}/{state['name']}"
            for kind in self.client.get(f"/{project}/_apis/wit/workitemtypes", _VERSION)["value"]
            for state in kind["states"]
            if state["category"] in ("Completed", "Removed")
        )
        where, link = " AND ".join([*clauses, clause]), f"{self.address}/{project}/_workitems/edit/"
        # The severities, such as "1 - Critical", carry their own order.
        return Scope(project, {"where": where}, words, link, closed=closed)

    def total(self, scope: Scope) -> int:
        return len(self._ids(scope))

    def ids(self, scope: Scope) -> set[int]:
        return set(self._ids(scope))

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        ids = self._ids(scope, f" AND [System.ChangedDate] >= '{utc(since)}'" if since else "")
        for start in range(0, len(ids), _ITEMS_A_PAGE):
            wanted = {"ids": ids[start : start + _ITEMS_A_PAGE], "fields": _FIELDS}
            path = f"/{scope.project}/_apis/wit/workitemsbatch"
            items = self.client.post(path, wanted | {"errorPolicy": "omit"}, _VERSION)["value"]
            yield from (_defect(item, scope) for item in items if item)

    def _ids(self, scope: Scope, more: str = "") -> list[int]:
        ids: list[int] = []
        options = _VERSION | {"$top": str(_IDS_A_PAGE), "timePrecision": "true"}
        while True:
            query = (
                f"SELECT [System.Id] FROM WorkItems WHERE {scope.filter['where']}{more} "
                f"AND [System.Id] > {ids[-1] if ids else 0} ORDER BY [System.Id]"
            )
            answer = self.client.post(f"/{scope.project}/_apis/wit/wiql", {"query": query}, options)
            ids += (int(item["id"]) for item in answer["workItems"])
            if len(answer["workItems"]) < _IDS_A_PAGE:
                return ids


def _iterations(node: Any, path: str) -> Iterator[Release]:
    for child in node.get("children", ()):
        name, due = f"{path}\\{child['name']}", child.get("attributes", {}).get("finishDate")
        yield Release(child["identifier"], name, day_of(due))
        yield from _iterations(child, name)


def _defect(item: Any, scope: Scope) -> Defect:
    fields = item["fields"]
    kind, state = fields["System.WorkItemType"], fields["System.State"]
    return Defect(
        id=item["id"],
        key=str(item["id"]),
        title=fields["System.Title"],
        status=state,
        is_closed=f"{kind}/{state}" in scope.closed,
        created=utc(fields["System.CreatedDate"]),
        closed=utc(fields.get(_COMMON + "ClosedDate")),
        assignee=name_of(fields.get("System.AssignedTo"), "displayName"),
        type=kind,
        resolution=fields.get(_COMMON + "ResolvedReason", ""),
        severity=fields.get(_COMMON + "Severity", ""),
        components=fields["System.AreaPath"].partition("\\")[2],
        fix=fields["System.IterationPath"].partition("\\")[2],
    )
