"""A project as one person has it open: its plan and reviews, and how their view departs from it."""

from dataclasses import dataclass

from reliability_core.store import Project
from reliability_core.store.sources import Source
from reliability_core.workspace import plans
from reliability_core.workspace.plan_words import own_departures
from reliability_core.workspace.plans import Difference
from reliability_core.workspace.reviews import Minutes
from reliability_core.workspace.view import View


@dataclass(frozen=True)
class ProjectState:
    """A project as one person has it open.

    `project` has only its last two snapshots. `base` is the plan that `view` was made from.
    """

    project: Project
    minutes: Minutes
    plan: View
    base: View
    view: View
    source: Source | None = None
    alert_problem: str = ""

    @property
    def changes(self) -> tuple[Difference, ...]:
        """What the view would change in the plan."""
        return plans.differences(self.plan, self.view)

    @property
    def conflicts(self) -> tuple[Difference, ...]:
        if self.base == self.plan:
            return ()
        return plans.merged(self.base, self.view, self.plan).conflicts

    @property
    def what_ifs(self) -> list[str]:
        return own_departures(self.plan, self.view)

    @property
    def can_adopt(self) -> bool:
        """Whether making the view the plan would change anything."""
        return bool(
            self.changes or own_departures(plans.with_plan(self.plan, self.view), self.plan)
        )

    @property
    def is_saved(self) -> bool:
        """Whether the project would open with these settings."""
        opened, view = plans.as_opened(self.plan), self.view
        stored, shown = (each.settings.model_dump(exclude={"examples"}) for each in (opened, view))
        return stored == shown and not self.changes
