"""Tables with one period a row."""
