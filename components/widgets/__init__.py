"""General building blocks: HTML elements, form fields and dialogs."""
