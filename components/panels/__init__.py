"""Parts that the sidebar, the tabs and the exports share."""
