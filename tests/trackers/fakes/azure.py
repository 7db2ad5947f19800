"""A fake Azure DevOps, after Microsoft's specification of version 7.1."""

import re
from base64 import b64encode

from tests.trackers.fakes.server import FakeTracker, iso

_STATES = {"Active": "InProgress", "Resolved": "Resolved", "Shipped": "Completed"}


class FakeAzure(FakeTracker):
    kind, name = "azure", "Web Shop"
    levels = ("1 - Critical", "2 - High", "3 - Medium", "4 - Low")

    def link(self, number):
        return f"{self.url}/Web%20Shop/_workitems/edit/{number}"

    def answer(self, request):
        wanted = "Basic " + b64encode(f":{self.token}".encode()).decode()
        if request.headers["Authorization"] != wanted or self.expired:
            suppressed = request.headers["X-TFS-FedAuthRedirect"] == "Suppress"
            return (401, b"") if suppressed else (203, b"<html>Sign in</html>")
        if request.path == "/_apis/connectionData":
            return 200, {"authenticatedUser": {"providerDisplayName": self.user}}
        if "api-version" not in request.query:
            return 400, {"message": "No api-version was supplied."}
        states = [{"name": name, "category": category} for name, category in _STATES.items()]
        iterations = [
            {"identifier": f"id-{name}", "name": name}
            | ({"attributes": {"finishDate": f"{due}T00:00:00Z"}} if due else {})
            for name, due in self.due.items()
        ]
        path = request.path.removeprefix("/Web%20Shop/_apis/wit/")
        lists = {
            "/_apis/projects": {"value": [{"name": self.name}]},
            "classificationnodes/Iterations": {"name": self.name, "children": iterations},
            "workitemtypes": {"value": [{"name": n, "states": states} for n in ("Bug", "Task")]},
        }
        if path in lists:
            return 200, lists[path]
        if path == "wiql":
            return self.query(request.body["query"], request.query)
        if path == "workitemsbatch":
            return self.batch(request.body)
        return 404, {"message": "TF200016: The project does not exist."}

    def query(self, wiql, options):
        tests = {
            r"\[System.TeamProject\] = (@project)": lambda *_: True,
            r"\[System.WorkItemType\] IN GROUP '(Microsoft.BugCategory)'": lambda e, _: e.is_bug,
            r"\[System.IterationPath\] UNDER 'Web Shop\\(.*)'": lambda e, name: e.release == name,
            r"\(\[Severity\] = '(.*)'\)": lambda e, name: self.levels[e.level] == name,
            r"\[System.Id\] > (\d+)": lambda e, id: e.number > int(id),
        }
        if options.get("timePrecision") == "true":
            tests[r"\[System.ChangedDate\] >= '(.*)'"] = lambda e, time: iso(e.updated) >= time
        where = re.fullmatch(r"SELECT \S+ FROM WorkItems WHERE (.*) ORDER BY \[System.Id\]", wiql)
        found = list(self.issues.values())
        for clause in where[1].split(" AND "):
            if not (pattern := next((e for e in tests if re.fullmatch(e, clause)), None)):
                return 400, {"message": f"TF51005: The query has an error: {clause}"}
            found = [e for e in found if tests[pattern](e, re.fullmatch(pattern, clause)[1])]
        found = found[: int(options.get("$top", len(found)))]
        if len(found) > 20_000:
            return 400, {"message": "VS402337: The number of work items exceeds the size limit."}
        return 200, {"workItems": [{"id": each.number} for each in found]}

    def batch(self, body):
        if len(body["ids"]) > 200:
            return 400, {"message": "VS403474: You requested more than 200 work items."}
        issues = [self.issues.get(id) for id in body["ids"]]
        if None in issues and body.get("errorPolicy") != "omit":
            return 404, {"message": "TF401232: The work item does not exist."}
        return 200, {"value": [each and self.item(each, body["fields"]) for each in issues]}

    def item(self, issue, wanted):
        fields = {
            "System.Title": issue.title,
            "System.Description": "Secret",
            "System.WorkItemType": "Bug" if issue.is_bug else "Task",
            "System.State": "Shipped" if issue.closed else ("Active", "Resolved")[issue.number % 2],
            "System.AssignedTo": None if issue.level else {"displayName": self.user},
            "System.CreatedDate": iso(issue.created).replace("Z", ".47Z"),
            "System.AreaPath": "Web Shop\\Cart" if issue.number % 2 else "Web Shop",
            "System.IterationPath": f"Web Shop\\{issue.release}",
            "Microsoft.VSTS.Common.Severity": self.levels[issue.level],
            "Microsoft.VSTS.Common.ClosedDate": iso(issue.closed),
        }
        return {
            "id": issue.number,
            "fields": {n: v for n, v in fields.items() if v and n in wanted},
        }
