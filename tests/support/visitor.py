import orjson

from callbacks.redraw import draw
from callbacks.session import Session


class Visitor:
    """The page's side of the main callback, without a browser."""

    def __init__(self, workspace):
        self.workspace, self.session, self.shown = workspace, None, {}

    def send(self, edits):
        answer = draw(
            self.workspace, {"session": self.session, "edits": edits, "shown": self.shown}
        )
        self.session, self.shown = answer["session"], answer["shown"]
        self.said = orjson.dumps(answer["updates"]).decode()
        return answer["updates"]

    def upload(self, content, zone="upload", name="data.csv"):
        return self.send({zone: self.workspace.store.put_file(name, content)})

    @property
    def store(self):
        return self.workspace.store

    @property
    def page_data(self):
        return Session.model_validate(self.session).page_data(self.workspace)

    @property
    def settings(self):
        return self.session["view"]["settings"]
