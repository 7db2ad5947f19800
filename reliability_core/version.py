"""The release that made a result."""

VERSION = "0.3.0"
