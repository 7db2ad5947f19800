"""Projects, their plans and their snapshots."""
