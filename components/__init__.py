"""Pure functions that turn results into Dash components, figures or a report."""
