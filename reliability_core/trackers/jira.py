"""Jira Cloud and Jira Data Center, which differ in how they sign in, count and page."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any, ClassVar

from reliability_core.trackers.addresses import checked_address, segment
from reliability_core.trackers.defect_types import BY_QUERY, other_work
from reliability_core.trackers.queries import JQL_TEXTS, condition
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

_FIELDS = (
    *("summary", "issuetype", "status", "resolution", "priority", "components", "versions"),
    *("fixVersions", "assignee", "created", "resolutiondate"),
)
_VERSION_FIELDS = {"affectedVersion": "affected version", "fixVersion": "fix version"}


class _Jira(Tracker):
    example_query = "type = Bug AND component = Checkout"
    lag = timedelta(minutes=10)
    fields: ClassVar[tuple[str, ...]] = _FIELDS

    @abstractmethod
    def search(self, jql: str, fields: tuple[str, ...], page: int) -> Iterator[Any]:
        """Every issue that matches, in an order that edits do not change."""

    def user(self) -> str:
        return str(self.client.get("/myself")["displayName"])

    def releases(self, project: str) -> Iterator[Release]:
        for each in self.client.get(f"/project/{segment(project)}/versions"):
            for field, words in _VERSION_FIELDS.items():
                clause = f"{field} = {int(each['id'])}"
                yield Release(clause, f"{each['name']} ({words})", _due(each.get("releaseDate")))

    def scope(self, selection: Selection, release: Release | None) -> Scope:
        project = self.client.get(f"/project/{segment(selection.project)}")
        clauses = [f"project = {int(project['id'])}", *([release.id] if release else [])]
        if selection.query:
            clauses, words = [*clauses, condition(selection.query, JQL_TEXTS)], BY_QUERY
        else:
            others, words = other_work(
                {str(int(t["id"])): t["name"] for t in project["issueTypes"]}
            )
            clauses += [f"issuetype not in ({', '.join(others)})"] if others else []
        site = self.address
        if "/ex/jira/" in site:  # Scoped tokens go through a gateway, which has no pages.
            site = checked_address(self.client.get("/serverInfo")["baseUrl"])
        priorities = tuple(each["name"] for each in self.client.get("/priority"))
        jql = " AND ".join(clauses)
        return Scope(selection.project, {"jql": jql}, words, f"{site}/browse/", priorities)

    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        jql = scope.filter["jql"]
        if since:  # In minutes before now, as a time would be read in the account's time zone.
            jql += f" AND updated >= -{math.ceil((self.client.time - since).total_seconds() / 60)}m"
        return map(_defect, self.search(jql, self.fields, 500))

    def ids(self, scope: Scope) -> set[int]:
        return {int(issue["id"]) for issue in self.search(scope.filter["jql"], ("id",), 5000)}


class JiraCloud(_Jira):
    title = "Jira Cloud"
    example_address = "https://acme.atlassian.net"
    token_help = "An API token of an Atlassian account, with that account's email address."
    needs_user = True
    count_error = 0.05
    fields = (*_FIELDS, "statuscategorychangedate")

    def api(self) -> str:
        return f"{self.address}/rest/api/3"

    def headers(self, token: str, user: str) -> dict[str, str]:
        return {"Authorization": basic(user, token)}

    def projects(self) -> Iterator[TrackerProject]:
        start = 0
        while True:
            page = self.client.get("/project/search", {"startAt": start, "maxResults": 100})
            yield from (TrackerProject(each["key"], each["name"]) for each in page["values"])
            start += len(page["values"])
            if page["isLast"] or not page["values"]:
                return

    def total(self, scope: Scope) -> int:
        return int(self.client.post("/search/approximate-count", scope.filter)["count"])

    def search(self, jql: str, fields: tuple[str, ...], page: int) -> Iterator[Any]:
        wanted = {"jql": f"{jql} ORDER BY id ASC", "fields": fields, "maxResults": page}
        while True:
            answer = self.client.post("/search/jql", wanted)
            yield from answer["issues"]
            if not (token := answer.get("nextPageToken")):
                return
            if token == wanted.get("nextPageToken"):
                raise ValueError("The pages run in a circle.")
            wanted["nextPageToken"] = token


class JiraDataCenter(_Jira):
    title = "Jira Data Center"
    example_address = "https://jira.example.com"
    token_help = "A personal access token, from your Jira profile."

    def api(self) -> str:
        return f"{self.address}/rest/api/2"

    def projects(self) -> Iterator[TrackerProject]:
        return (TrackerProject(each["key"], each["name"]) for each in self.client.get("/project"))

    def total(self, scope: Scope) -> int:
        return int(self.client.post("/search", {**scope.filter, "maxResults": 0})["total"])

    def search(self, jql: str, fields: tuple[str, ...], page: int) -> Iterator[Any]:
        """Pages from the last id, as offsets fail past 10,000 and shift when an issue is
        removed."""
        after = ""
        while True:
            wanted = {"jql": f"{jql}{after} ORDER BY id ASC", "fields": fields, "maxResults": page}
            answer = self.client.post("/search", wanted)
            yield from (issues := answer["issues"])
            if len(issues) >= answer["total"] or not issues:
                return
            after = f" AND id > {int(issues[-1]['id'])}"


def _due(value: str | int | None) -> date | None:
    """Parses a due date. Atlassian's specification shows both a day and a number of
    milliseconds."""
    if isinstance(value, int):
        return datetime.fromtimestamp(value / 1000, UTC).date()
    return day_of(value)


def _defect(issue: Any) -> Defect:
    fields = issue["fields"]
    return Defect(
        id=int(issue["id"]),
        key=issue["key"],
        title=fields["summary"],
        status=fields["status"]["name"],
        is_closed=fields["status"]["statusCategory"]["key"] == "done",
        created=utc(fields["created"]),
        closed=utc(fields.get("resolutiondate") or fields.get("statuscategorychangedate")),
        assignee=name_of(fields.get("assignee"), "displayName"),
        type=name_of(fields["issuetype"]),
        resolution=name_of(fields.get("resolution")),
        severity=name_of(fields.get("priority")),
        components=name_of(fields.get("components")),
        affects=name_of(fields.get("versions")),
        fix=name_of(fields.get("fixVersions")),
    )
