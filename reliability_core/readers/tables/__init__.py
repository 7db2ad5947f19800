"""A grid of cells to tables with named columns."""
