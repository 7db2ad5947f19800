"""A fake GitHub Enterprise, after GitHub's OpenAPI file."""

from urllib.parse import urlencode

from tests.trackers.fakes.server import FakeTracker, iso

_MILESTONES = {"4.2": 1, "4.3": 2}


class FakeGitHub(FakeTracker):
    kind, name, levels = "github", "acme/shop", ("P0", "P1", "P2", "P3")

    def link(self, number):
        return f"{self.url}/acme/shop/issues/{number}"

    def answer(self, request):
        if request.headers["Authorization"] != f"Bearer {self.token}" or self.expired:
            return 401, {"message": "Bad credentials"}
        milestones = [
            {"number": _MILESTONES[name], "title": name, "due_on": due and f"{due}T07:00:00Z"}
            for name, due in self.due.items()
        ]
        labels = [{"name": name} for name in ("bug", "defect", "enhancement", *self.levels)]
        lists = {
            "/api/v3/user": {"login": self.user},
            "/api/v3/user/repos": [{"full_name": self.name}],
            "/api/v3/repos/acme/shop/milestones": milestones,
            "/api/v3/repos/acme/shop/labels": labels,
        }
        if request.path in lists:
            return 200, lists[request.path]
        if request.path != "/api/v3/repos/acme/shop/issues":
            return 404, {"message": "Not Found"}
        return self.page(request.query)

    def page(self, query):
        found = [each for each in map(self.issue, self.issues.values()) if _matches(each, query)]
        found = found if query.get("direction") == "asc" else found[::-1]
        rest = [each for each in found if each["number"] > int(query.get("after", 0))]
        page = rest[: min(int(query.get("per_page", 30)), 100)]
        headers = {}
        if len(rest) > len(page):
            following = urlencode(query | {"after": page[-1]["number"]})
            headers["Link"] = f'<{self.url}/api/v3/repositories/7/issues?{following}>; rel="next"'
        pulls = [each | {"id": -each["id"], "pull_request": {}} for each in page[:2]]
        return 200, page + pulls, headers

    def issue(self, issue):
        labels = ("bug" if issue.is_bug else "enhancement", self.levels[issue.level])
        return {
            "id": issue.number + self.first_id,
            "number": issue.number,
            "title": issue.title,
            "body": "Secret",
            "state": "closed" if issue.closed else "open",
            "state_reason": issue.closed and "completed",
            "type": None,
            "labels": [{"name": name} for name in labels],
            "milestone": {"number": _MILESTONES[issue.release], "title": issue.release},
            "assignees": [] if issue.level else [{"login": self.user}],
            "created_at": iso(issue.created),
            "updated_at": iso(issue.updated),
            "closed_at": iso(issue.closed),
        }


def _matches(issue, query):
    wanted = set(filter(None, query.get("labels", "").split(",")))
    return (
        query.get("state", "open") in ("all", issue["state"])
        and wanted <= {label["name"] for label in issue["labels"]}
        and query.get("milestone") in (None, str(issue["milestone"]["number"]))
        and issue["updated_at"] >= query.get("since", "")
    )
