"""Fake Jira Cloud and Data Center, after Atlassian's OpenAPI file."""

import re
from base64 import b64encode
from datetime import timedelta, timezone

from tests.support.seeded_issues import now
from tests.trackers.fakes.server import FakeTracker

_VERSIONS = {"4.2": 501, "4.3": 502}
_ZONE = timezone(timedelta(hours=9))


class _FakeJira(FakeTracker):
    name, levels = "SHOP", ("Tiger", "Wolf", "Fox", "Ant")

    def key(self, number):
        return f"SHOP-{number}"

    def link(self, number):
        return f"{self.url}/browse/SHOP-{number}"

    def answer(self, request):
        if not request.path.startswith(self.api):
            return 404, b"<html>Not here</html>"
        path = request.path.removeprefix(self.api)
        signed_in = request.headers["Authorization"] == self.authorization and not self.expired
        if path == "/myself":
            return (200, {"displayName": self.user}) if signed_in else (401, b"Unauthorized")
        if path in (lists := self.lists()):
            return 200, lists[path]
        if not path.startswith("/search"):
            return 404, {"errorMessages": ["No project could be found."]}
        try:
            found = self.matching(request.body["jql"])
        except KeyError as error:
            return 400, {"errorMessages": [f"Error in the JQL Query: {error}"]}
        # A bad token is an anonymous user, who sees what is public.
        return self.search(path, request.body, found if signed_in else found[:3])

    def lists(self):
        types = [{"id": "1", "name": "Bug"}, {"id": "2", "name": "Story"}]
        versions = [
            {"id": str(_VERSIONS[name]), "name": name} | ({"releaseDate": str(due)} if due else {})
            for name, due in self.due.items()
        ]
        projects = [{"id": "77", "key": "SHOP", "name": "Shop"}]
        return {
            "/priority": [{"name": name} for name in self.levels],
            "/project": projects,
            "/project/search": {"isLast": True, "values": projects},
            "/project/SHOP": {"id": "77", "key": "SHOP", "issueTypes": types},
            "/project/SHOP/versions": versions,
        }

    def matching(self, jql):
        tests = {
            r"project = (\d+)": lambda _, id: id == "77",
            r"(?:fix|affected)Version = (\d+)": lambda each, id: _VERSIONS[each.release] == int(id),
            r"issuetype not in \((.*)\)": lambda each, ids: (
                ("1" if each.is_bug else "2") not in ids
            ),
            r"\(priority = (\w+)\)": lambda each, name: self.levels[each.level] == name,
            r"updated >= -(\d+)m": lambda each, n: (
                each.updated >= now() - timedelta(minutes=int(n))
            ),
            r"id > (\d+)": lambda each, id: each.number + self.first_id > int(id),
        }
        found = list(self.issues.values())
        for clause in jql.removesuffix(" ORDER BY id ASC").split(" AND "):
            pattern = next((each for each in tests if re.fullmatch(each, clause)), clause)
            test, value = tests[pattern], re.fullmatch(pattern, clause)[1]
            found = [each for each in found if test(each, value)]
        return found

    def issue(self, issue, wanted):
        def time(moment):
            return moment and moment.astimezone(_ZONE).strftime("%Y-%m-%dT%H:%M:%S.000%z")

        # The same name can stand for an open and for a closed status.
        category = {"key": "done" if issue.closed else "indeterminate"}
        fields = {
            "summary": issue.title,
            "description": "Secret",
            "issuetype": {"name": "Bug" if issue.is_bug else "Story"},
            "status": {"name": "Verified", "statusCategory": category},
            "resolution": issue.closed and {"name": "Fixed"},
            "priority": {"name": self.levels[issue.level]},
            "components": [{"name": "Cart"}, {"name": "Search"}][: issue.number % 3],
            "versions": [{"name": issue.release}],
            "fixVersions": [{"name": issue.release}],
            "assignee": None if issue.level else {"displayName": self.user},
            "created": time(issue.created),
            "resolutiondate": time(issue.closed),
            "statuscategorychangedate": time(issue.updated),
        }
        chosen = {name: value for name, value in fields.items() if name in wanted}
        return {
            "id": str(issue.number + self.first_id),
            "key": self.key(issue.number),
            "fields": chosen,
        }


class FakeJiraCloud(_FakeJira):
    kind, api = "jira", "/rest/api/3"
    authorization = "Basic " + b64encode(b"Kim:s3cret-token").decode()

    def search(self, path, body, found):
        if path == "/search/approximate-count":
            return 200, {"count": len(found)}
        if path != "/search/jql":
            return 410, {"errorMessages": ["The requested API has been removed."]}
        fields = body.get("fields", ["id"])
        rest = [each for each in found if each.number > int(body.get("nextPageToken", "t0")[1:])]
        page = rest[: min(body.get("maxResults", 50), 5000 if fields == ["id"] else 70)]
        token = f"t{page[-1].number}" if len(rest) > len(page) else None
        return 200, {"issues": [self.issue(each, fields) for each in page], "nextPageToken": token}


class FakeJiraDataCenter(_FakeJira):
    kind, api = "jira-dc", "/rest/api/2"
    authorization = "Bearer s3cret-token"

    def search(self, path, body, found):
        if path != "/search":
            return 404, b"<html>Not here</html>"
        page = found[body.get("startAt", 0) :][: min(body.get("maxResults", 50), 100)]
        issues = [self.issue(each, body["fields"]) for each in page]
        return 200, {"total": len(found), "issues": issues}
