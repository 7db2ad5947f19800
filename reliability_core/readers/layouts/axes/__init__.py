"""The time axis of any layout: calendar, intervals or test effort."""
