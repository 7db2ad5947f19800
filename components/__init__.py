"""Pure functions: results in; Dash components, figures or a report out."""
