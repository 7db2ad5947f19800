"""Messages about a project, by mail or to a webhook, and the rule for when to send them."""
