"""Parses headings, numbers and dates as people write them. It knows nothing of files or tables."""
