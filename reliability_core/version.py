"""The release that made a result."""

VERSION = "0.1.0"
