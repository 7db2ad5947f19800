"""Compares groups of defects with each other, and a release or snapshot with earlier ones."""
