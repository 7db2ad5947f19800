"""Reliability measures: faults left, MTBF, the maintenance phase, the demonstration chart."""
