"""How far the data and the models can be trusted, and what a fitted model says of reliability."""

from reliability_core.evaluation.reliability.faults_left import (
    chance_none_left,
    detection_rate,
    normalised_reliability,
)
from reliability_core.evaluation.reliability.maintenance_phase import Maintenance, maintenance
from reliability_core.evaluation.reliability.mtbf import MtbfColumn, MtbfTable, mtbf_table
from reliability_core.evaluation.scoring.calibration import Calibration
from reliability_core.evaluation.scoring.goodness import KS_NOTE, GoodnessOfFit, goodness_of_fit
from reliability_core.evaluation.scoring.hold_out import HoldOut, hold_outs
from reliability_core.evaluation.scoring.prequential import (
    Accuracy,
    accuracy,
    default_first_prediction,
)
from reliability_core.evaluation.scoring.ranking import Place, Ranking, best, rank
from reliability_core.evaluation.scoring.supermodels import SUPERMODELS, Supermodel, combine
from reliability_core.evaluation.trends.recent import RecentTrend, recent_trend
from reliability_core.evaluation.trends.whole_history import LAPLACE_CRITICAL, Trend, trend

__all__ = [
    "KS_NOTE",
    "LAPLACE_CRITICAL",
    "SUPERMODELS",
    "Accuracy",
    "Calibration",
    "GoodnessOfFit",
    "HoldOut",
    "Maintenance",
    "MtbfColumn",
    "MtbfTable",
    "Place",
    "Ranking",
    "RecentTrend",
    "Supermodel",
    "Trend",
    "accuracy",
    "best",
    "chance_none_left",
    "combine",
    "default_first_prediction",
    "detection_rate",
    "goodness_of_fit",
    "hold_outs",
    "maintenance",
    "mtbf_table",
    "normalised_reliability",
    "rank",
    "recent_trend",
    "trend",
]
