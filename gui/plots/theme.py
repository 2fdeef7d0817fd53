"""The colours of the plots, which follow a light or a dark window."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.PyQt.QtGui import QPalette
from qgis.PyQt.QtWidgets import QWidget


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    faint: str
    curve: str
    mark: str
    cut: str
    cursor: str


LIGHT = Theme("#ffffff", "#30363b", "#8b949c", "#1f7a4d", "#e07b00", "#c2188f", "#c9a400")
DARK = Theme("#23272b", "#dfe3e6", "#8b949c", "#6fd39b", "#ffab40", "#ff6fd8", "#ffe14d")


def theme_of(widget: QWidget) -> Theme:
    """QGIS's themes are style sheets, which reach a widget's palette once it is polished."""
    widget.ensurePolished()
    palette = widget.palette()
    text, window = (
        palette.color(role) for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Window)
    )
    return DARK if text.lightness() > window.lightness() else LIGHT
