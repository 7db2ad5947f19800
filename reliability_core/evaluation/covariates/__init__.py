"""Which measures of test activity go with finding faults."""
