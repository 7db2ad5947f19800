"""Trend tests: over the whole history, and lately."""
