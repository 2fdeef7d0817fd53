"""The plot of the whole result, with the line that moves the cut."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from qgis.PyQt.QtCore import Qt

from ...core.crowns.review import Rule
from ...core.runtime.text import tr
from ..review import Review
from .axes import DASHED, label_axis, new_plot, space_ticks, upright
from .library import pyqtgraph
from .theme import Theme

# The few merges near a root have hundreds of breaks, and would squeeze the rest into one bar.
_LEAST_SPAN, _THRESHOLDS_SHOWN = 10, 4


class ThresholdPlot:
    """The histogram of break counts with its threshold, or the crowns that each cost gives."""

    def __init__(self, review: Review, theme: Theme) -> None:
        pg, self._review, self._theme = pyqtgraph(), review, theme
        self.plot = plot = new_plot(theme)
        plot.setMouseEnabled(True, False)
        space_ticks(plot, "left", 1)
        self.bars = pg.BarGraphItem(x=[0], height=[0], width=0.8, pen=None, brush=theme.mark)
        self.curve = pg.PlotCurveItem(pen=pg.mkPen(theme.curve, width=2), antialias=True)
        plot.addItem(self.bars)
        plot.addItem(self.curve)
        self._stored = upright(plot, theme.faint, 1.5, DASHED)
        self.line = upright(plot, theme.cut, 3)
        self.line.setMovable(True)
        self.line.setHoverPen(pg.mkPen(theme.cut, width=5))
        self.line.setCursor(Qt.CursorShape.SizeHorCursor)
        self.line.addMarker("<|>", 0.04, 9)
        self._caption = pg.InfLineLabel(
            self.line,
            "",
            position=0.96,
            color=theme.cut,
            anchors=[(0, 0.5), (1, 0.5)],
        )

    def dragged_rule(self) -> Rule:
        rule, place = self._review.cut.rule, self.line.value()
        if rule.cost is not None:
            return replace(rule, cost=round(place, 2))
        return replace(rule, termination=replace(rule.termination, threshold=math.floor(place)))

    def show(self) -> None:
        cost, stored = self._review.cut.rule.cost, self._review.result.cut.rule.cost
        self.bars.setVisible(cost is None)
        self.curve.setVisible(cost is not None)
        space_ticks(self.plot, "bottom", int(cost is None))
        if cost is None or stored is None:
            self._show_breaks()
        else:
            self._show_costs(cost, stored)

    def _show_costs(self, cost: float, stored: float) -> None:
        costs, crowns = self._review.costs or (np.zeros(0), np.zeros(0))
        self.curve.setData(costs, crowns)
        self._stored.setPos(stored)
        self._stored.show()
        self._caption.setFormat(tr("cost {cost:.2f}").format(cost=cost))
        self._label(tr("Cost per crown (likeness)"), tr("Crowns (count)"))
        self._place(cost, 1, 1, crowns.max(initial=1))

    def _show_breaks(self) -> None:
        cut, stored = self._review.cut, self._review.result.cut
        (counts, nodes), threshold = cut.histogram, cut.merging.threshold
        self.bars.setOpts(x=np.append(0, counts), height=np.append(0, nodes))
        self._stored.setPos(stored.merging.threshold + 0.5)
        self._stored.setVisible(stored.gains is None and np.array_equal(stored.values, cut.values))
        self._caption.setFormat(tr("threshold {count}").format(count=threshold))
        self._label(tr("Breaks at a merge (count)"), tr("Merges (count)"))
        most = max(counts.max(initial=0), threshold, _LEAST_SPAN) + 0.9
        span = min(max(_THRESHOLDS_SHOWN * threshold, _LEAST_SPAN) + 0.9, most)
        self._place(threshold + 0.5, span, most, nodes.max(initial=1))

    def _label(self, bottom: str, left: str) -> None:
        label_axis(self.plot, "bottom", bottom, self._theme)
        label_axis(self.plot, "left", left, self._theme)

    def _place(self, value: float, span: float, most: float, height: float) -> None:
        """Under the hand that drags it, neither the line nor the axes may move."""
        if not self.line.moving:
            self.line.setBounds((0, most))
            self.line.setPos(value)
            self.plot.setLimits(xMin=-0.05 * span, xMax=1.09 * most)
            self.plot.setRange(
                xRange=(-0.05 * span, 1.09 * span), yRange=(0, 1.12 * height), padding=0
            )
