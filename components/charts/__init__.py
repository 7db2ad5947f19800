"""One chart a file. Each turns an analysis into a `Chart`."""
