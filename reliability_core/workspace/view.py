"""What the page shows of a file. Projects and links store this, so its fields must stay."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator

from reliability_core import ReadOptions, Settings
from reliability_core.analysis.defect_query import DefectQuery
from reliability_core.analysis.settings import Length, Moment, validated
from reliability_core.readers.options import FIRST_RULES, MOST_FILTERS, Filter, Name

# "release" is the Readiness tab, under the name that stored views know it by.
Tab = Literal[
    "overview",
    "release",
    "defects",
    "hot-spots",
    "releases",
    "review",
    "trend",
    "models",
    "accuracy",
    "reliability",
    "maintenance",
    "effort",
    "demonstration",
    "compare",
    "data",
]
MOST_SHEETS = 40
Key = Annotated[str, Field(max_length=40)]
Id = Annotated[str, Field(max_length=80)]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Window(Stored):
    start: Moment | None = None
    end: Moment | None = None


class MaintenanceView(Stored):
    first: Window = Window()
    second: Window = Window()
    compare: bool = False
    period: Length | None = None


class Overlay(Stored):
    """What a release is compared with: these releases, or else the last few, and another project.

    `ticked` replaces `releases`, and can also say that none is wanted.
    """

    releases: tuple[Name, ...] = Field(default=(), max_length=20)
    ticked: Annotated[tuple[Name, ...], Field(max_length=20)] | None = None
    saved: Id | None = None


class View(Stored):
    """What one person is looking at: the reading, the settings and the state of the tabs.

    `sort` is a column of the Models tab and `group_sort` one of Hot spots; "-" reverses it. `focus`
    is the model that others are compared with, or that is shown alone. `drill_down` narrows the
    page to one group, and `compare_with` is the snapshot to show the changes since. In a project's
    plan, `opens_with` has the fields that differ when it is opened.
    """

    reading: ReadOptions = ReadOptions()
    settings: Settings = Settings()
    tab: Tab = "overview"
    sort: Key = "rank"
    focus: Key | None = None
    maintenance: MaintenanceView = MaintenanceView()
    group_sort: Key = "worst"
    overlay: Overlay = Overlay()
    drill_down: tuple[Filter, ...] = Field(default=(), max_length=MOST_FILTERS)
    compare_with: Annotated[int, Field(ge=1, le=10**9)] | None = None
    opens_with: dict[Literal["reading", "settings", "drill_down"], Any] = {}
    defect_list: DefectQuery = DefectQuery()

    @field_validator("reading", mode="before")
    @classmethod
    def _marked(cls, stored: object) -> object:
        """Marks a stored reading that names no edition of the rules as 0.1.0's, which stored
        none."""
        return {"rules": FIRST_RULES} | stored if isinstance(stored, dict) else stored

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def focus_among(self, models: list[str]) -> str | None:
        return self.focus if self.focus in models else next(iter(models), None)


class FileView(Stored):
    """A file's id and a view of it. `news` tells the user what has just happened to them.

    `remarks` say, by path, what became of a typed value. `other_sheets` holds the views of the
    file's sheets that were looked at before.
    """

    file: Id
    view: View
    news: str = Field(default="", max_length=1000)
    remarks: dict[str, str] = Field(default={}, max_length=100)
    other_sheets: dict[str, View] = Field(default={}, max_length=MOST_SHEETS)

    def with_remarks(self, changes: Mapping[str, str | None]) -> Self:
        """Returns a copy with these remarks added. A value of None removes its remark."""
        remarks = {path: said for path, said in {**self.remarks, **changes}.items() if said}
        return self.model_copy(update={"remarks": remarks})

    def with_settings(self, **changes: Any) -> Self:
        settings = validated(Settings, self.view.settings.model_dump() | changes)
        return self.model_copy(update={"view": self.view.model_copy(update={"settings": settings})})


class Baseline(Stored):
    """An earlier file to compare with, under the plan of its time. `words` name its review."""

    shown: FileView
    words: str = ""
