"""The status sheet and the audit report, as HTML without scripts or as plain text."""
