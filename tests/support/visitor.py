import orjson

from callbacks.redraw import draw


class Visitor:
    """The page's side of the main callback, without a browser."""

    def __init__(self, sources):
        self.sources, self.session, self.shown = sources, None, {}

    def send(self, edits):
        answer = draw(self.sources, {"session": self.session, "edits": edits, "shown": self.shown})
        self.session, self.shown = answer["session"], answer["shown"]
        self.said = orjson.dumps(answer["updates"]).decode()
        return answer["updates"]

    def upload(self, content, zone="upload", name="data.csv"):
        return self.send({zone: self.sources.store.put_file(name, content)})

    @property
    def settings(self):
        return self.session["view"]["settings"]
