"""Detects what a table holds and in which columns, and reads the values in them."""
