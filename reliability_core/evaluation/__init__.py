"""How far the data and the models can be trusted, and what a fitted model says of reliability."""

from reliability_core.evaluation.growth import LAPLACE_CRITICAL, Trend, trend

__all__ = ["LAPLACE_CRITICAL", "Trend", "trend"]
