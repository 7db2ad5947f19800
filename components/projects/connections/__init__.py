"""The dialogs and notices about trackers and alerts."""
