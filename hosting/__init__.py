"""What stands between the network and the dashboard."""

from hosting.config import Config
from hosting.guards import guard

__all__ = ["Config", "guard"]
