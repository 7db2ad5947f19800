import orjson

from callbacks.actions import ACTIONS, DIALOGS, run
from callbacks.page_content import page_content
from callbacks.protocol.messages import Command
from callbacks.redraw import draw
from callbacks.session import Session
from reliability_core.workspace.person import NOBODY


class Visitor:
    """The page's side of the redraw and of the buttons, without a browser."""

    def __init__(self, workspace, person=NOBODY):
        self.workspace, self.person, self.session, self.shown = workspace, person, None, {}

    def send(self, edits):
        message = {"session": self.session, "edits": edits, "shown": self.shown}
        (answer,) = draw(self.workspace, message)
        self.answer = answer
        self.session, self.shown = answer["session"], answer["shown"]
        self.said = orjson.dumps(answer["updates"]).decode()
        if answer.get("command"):
            self.act(**answer["command"])
        return answer["updates"]

    def upload(self, content, zone="upload", name="data.csv"):
        return self.send({zone: self.store.put_file(name, content)})

    def act(self, action, table=ACTIONS, **about):
        """Press a button, and draw whatever follows from it."""
        command = Command(action=action, session=self.session, **about)
        outcome = run(table, self.workspace, self.person, command)
        self.updates = self.send(outcome.edits or {})
        return outcome

    def dialog(self, action, **about):
        return str(self.act(action, DIALOGS, **about).dialog)

    def save(self, name="Shop"):
        self.act("save", text=name)
        return self.session["saved"]["id"]

    def region(self, id):
        """All that a part of the page now holds, as JSON text."""
        self.shown = {}
        return orjson.dumps(self.send({}).get(id)).decode()

    @property
    def store(self):
        return self.workspace.store

    @property
    def page_data(self):
        return page_content(self.workspace, Session.model_validate(self.session), 0)

    @property
    def settings(self):
        return self.session["view"]["settings"]
