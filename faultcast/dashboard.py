"""Finds the dashboard's modules, which a wheel keeps out of the top of site-packages."""

import sys
from pathlib import Path


def expose() -> None:
    """Make app, callbacks, components and hosting importable."""
    package = Path(__file__).resolve().parent
    bundled = package / "_dashboard"
    folder = str(bundled if bundled.is_dir() else package.parent)
    if sys.path[:1] != [folder]:
        sys.path.insert(0, folder)
