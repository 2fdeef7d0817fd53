"""What the plots share: plain axes, and labelled upright lines."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import Qt

from .library import pyqtgraph
from .theme import Theme

DASHED, DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_TICK_ROOM = {"left": 16, "bottom": 36}


def new_plot(theme: Theme) -> Any:
    plot = pyqtgraph().PlotItem(enableMenu=False)
    plot.hideButtons()
    plot.setMouseEnabled(False, False)
    for side in _TICK_ROOM:
        axis = plot.getAxis(side)
        axis.setPen(theme.faint)
        axis.setTextPen(theme.ink)
        axis.enableAutoSIPrefix(False)
        axis.setStyle(tickLength=3, tickAlpha=255)
        space_ticks(plot, side)
    return plot


def space_ticks(plot: Any, side: str, least: float = 0) -> None:
    """On a short axis, pyqtgraph's own choice often leaves a single number."""
    axis = plot.getAxis(side)
    axis.tickSpacing = partial(_round_spacing, _TICK_ROOM[side], least)
    axis.picture = None


def _round_spacing(room: int, least: float, low: float, high: float, size: float) -> list[Any]:
    needed = max(abs(high - low) * room / max(size, 1), least, 1e-12)
    decade = 10 ** math.floor(math.log10(needed))
    return [(next(step * decade for step in (1, 2, 5, 10) if step * decade >= needed), 0)]


def label_axis(plot: Any, side: str, text: str, theme: Theme) -> None:
    axis = plot.getAxis(side)
    if axis.labelText != text:
        axis.setLabel(text, color=theme.ink)


def upright(plot: Any, colour: str, width: float = 1, style: Any = Qt.PenStyle.SolidLine) -> Any:
    pg = pyqtgraph()
    line = pg.InfiniteLine(pen=pg.mkPen(colour, width=width, style=style))
    plot.addItem(line, ignoreBounds=True)
    return line
