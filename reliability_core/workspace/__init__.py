"""Projects, their plans and their snapshots."""

SNAPSHOTS_PATH = "api/analyses/{}/versions"
