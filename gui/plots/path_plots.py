"""Three linked plots along the path of one ISOL."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor

from ...core.runtime.text import tr
from .axes import DASHED, DOTTED, label_axis, new_plot, space_ticks, upright
from .library import pyqtgraph
from .series import Series
from .theme import Theme

_AXIS_WIDTH, _BARE_AXIS_WIDTH, _AXIS_HEIGHT, _TITLE_HEIGHT = 68, 44, 42, 16
_HEADROOM = 0.05


class PathPlot:
    """One curve, with its marked steps, the cut, the stored cut and the step in view."""

    def __init__(self, theme: Theme) -> None:
        pg, self._theme = pyqtgraph(), theme
        self.plot = plot = new_plot(theme)
        plot.getAxis("left").style["hideOverlappingLabels"] = False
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
        plot.setTitle(" ", color=theme.ink, justify="left", size=f"{plot.font().pointSizeF():g}pt")
        plot.layout.setRowFixedHeight(0, _TITLE_HEIGHT)
        plot.titleLabel.item.document().setDocumentMargin(0)
        self._series, self._marked = Series("", "", "", np.zeros(0)), np.zeros(0, bool)
        self.set_compact(False)

    def set_compact(self, compact: bool) -> None:
        """Where room is short, the title holds the unit."""
        self._compact = compact
        self.plot.getAxis("left").setWidth(_BARE_AXIS_WIDTH if compact else _AXIS_WIDTH)
        self._label()

    def show(self, series: Series, marked: np.ndarray, cut: float, stored: float) -> None:
        self._series, self._marked = series, marked
        steps = np.flatnonzero(np.isfinite(series.values))
        self._label()
        self.curve.setData(steps, series.values[steps].astype(float))
        self._dots.setData(*self.curve.getData())
        self._kept.setRegion((-0.5, cut))
        self.cut.setPos(cut)
        self.stored.setPos(stored)
        for item in (self._kept, self.cut, self.stored, self.cursor):
            item.setVisible(len(marked) > 0)

    def fit(self, last_step: int) -> None:
        """Scale to the steps up to one; marks that are then too high become arrows at the top."""
        values, steps = self._series.values.astype(float), np.flatnonzero(self._marked)
        seen = values[: last_step + 1]
        low, high = np.nanmin(seen, initial=0), np.nanmax(seen, initial=0)
        if self._series.field == "likeness" or low == high:
            high = 1
        top = high + _HEADROOM * (high - low)
        self.plot.setYRange(low, top, padding=0.12)
        symbols = ["t1" if value > top else "d" for value in values[steps]]
        self.marks.setData(steps, np.minimum(values[steps], top), symbol=symbols)

    def _label(self) -> None:
        series = self._series
        label_axis(self.plot, "left", series.unit, self._theme)
        self.plot.getAxis("left").label.setVisible(not self._compact)
        for item in (self.plot.titleLabel, self.plot.getAxis("left")):
            item.setToolTip(series.meaning)
        title = f"{series.title} ({series.unit})" if self._compact else series.title
        if self.plot.titleLabel.text != title:
            self.plot.titleLabel.setText(title)
            self.plot.titleLabel.setMinimumWidth(0)


class PathPlots:
    def __init__(self, layout: Any, theme: Theme) -> None:
        self.rows = [PathPlot(theme) for _ in range(3)]
        self._last = self.rows[-1].plot
        for number, row in enumerate(self.rows):
            layout.addItem(row.plot, number, 0)
            space_ticks(row.plot, "bottom", 1)
            if row.plot is not self._last:
                row.plot.setXLink(self._last)
                row.plot.getAxis("bottom").setStyle(showValues=False)
        label_axis(self._last, "bottom", tr("Step along the path (merges)"), theme)

    def set_compact(self, compact: bool) -> None:
        """Where room is short, the axes have numbers and no words."""
        height = _AXIS_HEIGHT // 2 if compact else _AXIS_HEIGHT
        self._last.getAxis("bottom").showLabel(not compact)
        self._last.getAxis("bottom").setHeight(height)
        for row in self.rows:
            row.set_compact(compact)
            row.plot.setPreferredHeight(50 + height * (row.plot is self._last))

    def show(self, series: list[Series], marked: np.ndarray, kept: int, stored: int) -> None:
        """`kept` and `stored` are the last steps before the cut and before the stored cut."""
        for row, one in zip(self.rows, series):
            row.show(one, marked, kept + 0.5, stored + 0.5)
        count = max(len(marked), 2)
        for row in self.rows:
            row.plot.setLimits(xMin=-0.5, xMax=count - 0.3, minXRange=2)
        self._last.setXRange(-0.5, count - 0.3, padding=0)

    def show_step(self, step: int, last_scaled: int) -> None:
        for row in self.rows:
            row.cursor.setPos(step)
            row.fit(last_scaled)

    def step_at(self, place: QPointF) -> int | None:
        """Return the step under a point of the scene, if that is on a plot."""
        for view in (row.plot.getViewBox() for row in self.rows):
            if view.sceneBoundingRect().contains(place):
                return round(view.mapSceneToView(place).x())
        return None
