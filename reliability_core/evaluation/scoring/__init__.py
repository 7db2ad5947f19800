"""Goodness of fit, predictive accuracy, and the ranking of models by them."""
