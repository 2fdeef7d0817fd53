"""Three linked plots along the path of one ISOL."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor

from ..core.text import tr
from .axes import DASHED, DOTTED, label_axis, new_plot, space_ticks, upright
from .library import pyqtgraph
from .series import Series
from .theme import Theme

_AXIS_WIDTH, _AXIS_HEIGHT = 80, 42


class PathPlot:
    """One curve, with its marked steps, the cut, the stored cut and the step in view."""

    def __init__(self, theme: Theme) -> None:
        pg, self._theme = pyqtgraph(), theme
        self.plot = plot = new_plot(theme)
        plot.getAxis("left").setWidth(_AXIS_WIDTH)
        plot.setMouseEnabled(True, False)
        tint = QColor(theme.curve)
        tint.setAlpha(28)
        self._kept = pg.LinearRegionItem(brush=tint, pen=pg.mkPen(None), movable=False)
        plot.addItem(self._kept, ignoreBounds=True)
        zero = pg.InfiniteLine(0, 0, pg.mkPen(theme.faint, style=DOTTED))
        plot.addItem(zero, ignoreBounds=True)
        self.cursor = upright(plot, theme.cursor, 2)
        self.stored = upright(plot, theme.faint, 1.5, DASHED)
        self.cut = upright(plot, theme.cut, 2)
        self.curve = pg.PlotCurveItem(pen=pg.mkPen(theme.curve, width=2), antialias=True)
        self._dots = pg.ScatterPlotItem(size=6, pen=None, brush=theme.curve, antialias=True)
        self.marks = pg.ScatterPlotItem(
            size=13, symbol="d", pen=theme.paper, brush=theme.mark, antialias=True
        )
        for item in (self.curve, self._dots, self.marks):
            plot.addItem(item)

    def show(self, series: Series, marked: np.ndarray, cut: float, stored: float) -> None:
        values = series.values.astype(float)
        steps, known = np.arange(len(values)), np.isfinite(values)
        label_axis(self.plot, "left", f"{series.title}<br>({series.unit})", self._theme)
        self.curve.setData(steps[known], values[known])
        self._dots.setData(steps[known], values[known])
        self.marks.setData(steps[known & marked], values[known & marked])
        self._kept.setRegion((-0.5, cut))
        self.cut.setPos(cut)
        self.stored.setPos(stored)
        for item in (self._kept, self.cut, self.stored, self.cursor):
            item.setVisible(len(values) > 0)
        low, high = values[known].min(initial=0), values[known].max(initial=0)
        if series.field == "likeness" or low == high:
            high = 1
        self.plot.setYRange(low, high, padding=0.14)


class PathPlots:
    def __init__(self, layout: Any, theme: Theme) -> None:
        self.rows = [PathPlot(theme) for _ in range(3)]
        self._last = self.rows[-1].plot
        for number, row in enumerate(self.rows):
            layout.addItem(row.plot, number, 0)
            row.plot.setPreferredHeight(30 + _AXIS_HEIGHT * (row.plot is self._last))
            space_ticks(row.plot, "bottom", 1)
            if row.plot is not self._last:
                row.plot.setXLink(self._last)
                row.plot.getAxis("bottom").setStyle(showValues=False)
        label_axis(self._last, "bottom", tr("Step along the path (merges)"), theme)

    def show(self, series: list[Series], marked: np.ndarray, kept: int, stored: int) -> None:
        """`kept` and `stored` are the last steps before the cut and before the stored cut."""
        for row, one in zip(self.rows, series):
            row.show(one, marked, kept + 0.5, stored + 0.5)
        count = max(len(marked), 2)
        for row in self.rows:
            row.plot.setLimits(xMin=-0.5, xMax=count - 0.3, minXRange=2)
        self._last.setXRange(-0.5, count - 0.3, padding=0)

    def show_step(self, step: int) -> None:
        for row in self.rows:
            row.cursor.setPos(step)

    def step_at(self, place: QPointF) -> int | None:
        """Return the step under a point of the scene, if that is on a plot."""
        for view in (row.plot.getViewBox() for row in self.rows):
            if view.sceneBoundingRect().contains(place):
                return round(view.mapSceneToView(place).x())
        return None
