"""Crownwise: tree crowns, tree counts, height clusters and radar classes for QGIS."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """Return the plugin; QGIS is imported here so that `core` works without it."""
    from .plugin import CrownwisePlugin

    return CrownwisePlugin(iface)
