"""The web server: its settings, guards, sign-in, HTTP API and background jobs."""

from hosting.config import Config
from hosting.guards import guard

__all__ = ["Config", "guard"]
