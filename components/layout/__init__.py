"""The frame of the page, its sidebar and its general dialogs."""
