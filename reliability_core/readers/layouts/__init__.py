"""From each layout to failure data, leaving out the rows that are no failures."""
