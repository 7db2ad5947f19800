"""The forecast, and the release decision made from it."""

from reliability_core.decision.cards import Card
from reliability_core.decision.costs import Costs, LifeCycleCost, RiskCost
from reliability_core.decision.defaults import default_horizon, default_mission, example_costs
from reliability_core.decision.forecasting import Band, Forecast, Range, forecast
from reliability_core.decision.planning import Plan, Shift, plan, sensitivity
from reliability_core.decision.record import Case, TrackRecord, track_record
from reliability_core.decision.release import Release, forecast_release, model_release
from reliability_core.decision.summary import Headline, headline
from reliability_core.decision.targets import Target, chance_of

__all__ = [
    "Band",
    "Card",
    "Case",
    "Costs",
    "Forecast",
    "Headline",
    "LifeCycleCost",
    "Plan",
    "Range",
    "Release",
    "RiskCost",
    "Shift",
    "Target",
    "TrackRecord",
    "chance_of",
    "default_horizon",
    "default_mission",
    "example_costs",
    "forecast",
    "forecast_release",
    "headline",
    "model_release",
    "plan",
    "sensitivity",
    "track_record",
]
