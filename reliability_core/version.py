"""The version of Faultcast, which results and reports name."""

VERSION = "0.3.0"
