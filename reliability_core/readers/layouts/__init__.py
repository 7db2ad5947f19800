"""Turns each layout into failure data, leaving out the rows that are not failures."""
