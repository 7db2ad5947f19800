"""Puts the results into words: the headline, its cards and its caveats."""
