"""What is analysed: the data in its window, and the settings with their defaults filled in."""

from dataclasses import dataclass
from datetime import date

from reliability_core.analysis import stages
from reliability_core.analysis.settings import Settings, cost_names
from reliability_core.data import FailureData
from reliability_core.data.quiet_time import added_time_warning
from reliability_core.lazy import lazy
from reliability_core.phrasing import full_date
from reliability_core.release.costs import Costs, in_window
from reliability_core.release.defaults import default_horizon
from reliability_core.release.targets import Target
from reliability_core.verdict.wording import Period, period_ahead


@dataclass(frozen=True, eq=False)
class AnalysisInputs:
    """The data and settings of an analysis. Times count from the start of the window.

    `source` is all the data. `history` is what follows the start of the window, and `data` is
    the window itself: the only part that any result may know of. In a replay, `data` may come
    from an earlier `snapshot` of the project.
    """

    settings: Settings
    source: FailureData
    history: FailureData
    data: FailureData
    costs: Costs
    mission: float
    target: Target | None
    planned: float | None
    snapshot: int | None = None

    @lazy
    def model_data(self) -> FailureData:
        """What the single models are fitted to: `data`, or its counts per interval on request."""
        width = self.settings.bin_width
        return self.data.binned(width) if width else self.data

    @property
    def warnings(self) -> tuple[str, ...]:
        """Warnings about the settings. The reading has its own warnings."""
        warning = self.extended and added_time_warning(self.data, self.history.end)
        return (warning,) if warning else ()

    @property
    def extended(self) -> bool:
        """Whether the window ends after the data does."""
        return self.data.end > self.history.end * (1 + 1e-9)

    @property
    def horizon(self) -> float:
        return self.settings.horizon or default_horizon(self.data)

    @property
    def period(self) -> Period:
        """What the headline looks ahead to: the planned release, or else the horizon."""
        period = period_ahead(self.data, self.horizon, self.planned)
        if self.planned is None or self.planned >= self.data.end * (1 - 1e-9):
            return period
        given = self.settings.planned  # The clock cannot name a day before the data's first.
        day = full_date(given) if isinstance(given, date) else self.data.clock.moment(self.planned)
        return period._replace(passed=day)

    @property
    def example_costs(self) -> tuple[str, ...]:
        """The names of the costs that the user has not entered."""
        entered = dict(self.settings.costs)
        return tuple(name for name in cost_names(self.costs.kind) if name not in entered)

    @property
    def own_costs(self) -> bool:
        """Whether the user has said what testing and a failure in use cost."""
        return not set(self.costs.deciding) & set(self.example_costs)

    @property
    def replaying(self) -> bool:
        """Whether the window ends before the data does."""
        return self.history.end > self.data.end * (1 + 1e-9)

    def extent(self, unit: str) -> tuple[float, float]:
        """Where the window starts and ends on the file's clock, in `unit`."""
        clock, end = self.data.clock, self.data.end
        return clock.origin * clock.per(unit), (clock.origin + end) * clock.per(unit) * (1 + 1e-12)

    @property
    def target_in_words(self) -> str:
        if self.target is None:
            return "none"
        said = self.target.in_words(self.data.tested.clock, self.mission)
        return f"{said}, with {self.settings.confidence:.0%} confidence"

    @property
    def _release_terms(self) -> stages.ReleaseTerms:
        costs = in_window(self.costs, self.data.clock.origin)
        return stages.ReleaseTerms(costs, self.mission, self.target)
