"""A fake GitLab, after the pages under doc/api in GitLab's source."""

from urllib.parse import urlencode

from tests.trackers.fakes.server import FakeTracker, iso


class FakeGitLab(FakeTracker):
    kind, name = "gitlab", "acme/web/shop"
    levels = ("severity::1", "severity::2", "severity::3", "severity::4")

    def link(self, number):
        return f"{self.url}/acme/web/shop/-/issues/{number}"

    def move(self, number):
        self.close(number)
        super().move(number)

    def answer(self, request):
        if request.headers["PRIVATE-TOKEN"] != self.token or self.expired:
            return 401, {"message": "401 Unauthorized"}
        path = request.path.replace("acme%2Fweb%2Fshop", "7")
        project = {"id": 7, "path_with_namespace": self.name}
        lists = {
            "/api/v4/user": {"username": self.user},
            "/api/v4/projects": [project],
            "/api/v4/projects/7": project,
            "/api/v4/projects/7/labels": [{"name": "type::bug"}, {"name": "type::feature"}],
            "/api/v4/projects/7/milestones": [
                {"id": id, "title": name, "due_date": due and str(due)}
                for id, (name, due) in enumerate(self.due.items(), 1)
            ],
        }
        if path in lists:
            return 200, lists[path]
        if path != "/api/v4/projects/7/issues":
            return 404, {"message": "404 Project Not Found"}
        return self.page(request.query)

    def page(self, query):
        issues = [issue for _, issue in sorted((self.issues | self.moved).items())]
        found = [each for each in map(self.issue, issues) if _matches(each, query)]
        found = found if query.get("sort") == "asc" else found[::-1]
        number, size = int(query.get("page", 1)), min(int(query.get("per_page", 20)), 100)
        headers = {"X-Total": len(found)} if len(found) <= 10_000 else {}
        if len(found) > number * size:
            following = urlencode(query | {"page": number + 1})
            headers["Link"] = f'<{self.url}/api/v4/projects/7/issues?{following}>; rel="next"'
        return 200, found[(number - 1) * size : number * size], headers

    def issue(self, issue):
        return {
            "id": issue.number + self.first_id,
            "iid": issue.number,
            "title": issue.title,
            "description": "Secret",
            "state": "closed" if issue.closed else "opened",
            "labels": ["type::bug" if issue.is_bug else "type::feature", self.levels[issue.level]],
            "milestone": {"title": issue.release},
            "assignees": [] if issue.level else [{"name": self.user}],
            "created_at": iso(issue.created),
            "updated_at": iso(issue.updated),
            "closed_at": iso(issue.closed),
            "moved_to_id": 99_999 if issue.number in self.moved else None,
            "_links": {"closed_as_duplicate_of": None},
        }


def _matches(issue, query):
    return (
        set(filter(None, query.get("labels", "").split(","))) <= set(issue["labels"])
        and query.get("milestone") in (None, issue["milestone"]["title"])
        and issue["updated_at"] >= query.get("updated_after", "")
    )
