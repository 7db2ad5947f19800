"""All projects on one page, and how each has moved from snapshot to snapshot."""
