"""Bytes to a grid of cells: text in any encoding, JSON and workbooks."""
