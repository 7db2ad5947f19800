"""How people write headings, numbers and dates. Nothing here knows of files or tables."""
