"""The plots of a review in one widget, with the mouse that moves along them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.PyQt.QtCore import QEvent, QObject, QPointF, QTimer
from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ...core.runtime.text import tr
from ..review import Review
from .library import pyqtgraph
from .path_plots import PathPlots
from .series import path_series
from .theme import Theme, theme_of
from .threshold_plot import ThresholdPlot

_COMPACT_BELOW = 300


class Plots(QWidget):
    """The mouse outlines a step in passing, and a click keeps it. `keys` filters the key events."""

    def __init__(self, review: Review, keys: QObject) -> None:
        super().__init__()
        self._review, self._keys = review, keys
        self.theme: Theme | None = None
        self.view: Any = None
        QVBoxLayout(self).setContentsMargins(0, 0, 0, 0)
        # A drag sends more moves than a large tree can be cut; only the last of them counts.
        self._dragged = self._once(self._follow_line)
        self._restyled = self._once(self._build)
        self._build()
        for signal in (review.isol_changed, review.cut_changed):
            signal.connect(self._show_path)
        for signal in (review.costs_counted, review.cut_changed):
            signal.connect(self._show_side)
        review.step_changed.connect(self._show_step)

    @contextmanager
    def whole_path(self) -> Iterator[Any]:
        """Yield the view with nothing off the scale, as a file cannot be explored."""
        self._show_path()
        self.path.show_step(self._review.step, len(self._review.path))
        self.side.show()
        try:
            yield self.view
        finally:
            self._show_step()

    def resizeEvent(self, event: Any) -> None:
        self._fit()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self.theme:
            self._restyled.start()
        super().changeEvent(event)

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._review.glance_at(None)
        return False

    def _once(self, slot: Any) -> QTimer:
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.timeout.connect(slot)
        return timer

    def _new_view(self, theme: Theme) -> Any:
        if self.view is not None:
            self.view.hide()
            self.view.deleteLater()
        self.view = view = pyqtgraph().GraphicsLayoutWidget(self)
        view.setBackground(theme.paper)
        view.setMinimumSize(320, 180)
        view.setAccessibleName(tr("Plots along the path of the selected ISOL"))
        view.installEventFilter(self)
        view.installEventFilter(self._keys)
        view.scene().sigMouseClicked.connect(self._click)
        view.scene().sigMouseMoved.connect(self._hover)
        self.layout().addWidget(view)
        return view

    def _build(self) -> None:
        theme = theme_of(self)
        if theme == self.theme:
            return
        self.theme, grid = theme, self._new_view(theme).ci
        self._key = grid.addLabel("", 0, 0, colspan=2, justify="left")
        left = grid.addLayout(1, 0)
        left.setContentsMargins(0, 0, 0, 0)
        left.setSpacing(0)
        grid.setContentsMargins(4, 2, 8, 2)
        grid.setSpacing(2)
        self.path = PathPlots(left, theme)
        self.side = ThresholdPlot(self._review, theme)
        grid.addItem(self.side.plot, 1, 1)
        for column, (item, stretch) in enumerate(((left, 5), (self.side.plot, 3))):
            item.setPreferredWidth(0)
            grid.layout.setColumnStretchFactor(column, stretch)
        self.side.line.sigDragged.connect(lambda: self._dragged.start())
        self.side.line.sigPositionChangeFinished.connect(self._drop_line)
        self._show_path()
        self._show_side()
        self._fit()

    def _fit(self) -> None:
        self.path.set_compact(self.height() < _COMPACT_BELOW)

    def _show_path(self) -> None:
        review = self._review
        kept, stored = review.last_kept(review.cut), review.last_kept(review.result.cut)
        self.path.show(*path_series(review.cut, review.leaf), kept, stored)
        self._show_step()

    def _show_step(self) -> None:
        """A parameter's values near the root would flatten those that decided the cut."""
        review = self._review
        last = review.last_kept(review.cut) + 1 if review.cut.gains is None else len(review.path)
        self.path.show_step(review.step, max(last, review.step))

    def _show_side(self) -> None:
        self.side.show()
        if theme := self.theme:
            marks = tr("break point") if self._review.cut.gains is None else tr("better as one")
            entries = (
                (theme.mark, "◆", marks),
                (theme.cut, "┃", tr("cut")),
                (theme.faint, "╏", tr("stored cut")),
                (theme.cursor, "┃", tr("outlined on the map")),
            )
            parts = (f'<span style="color:{c}">{sign}</span> {text}' for c, sign, text in entries)
            self._key.setText(" &nbsp; ".join(parts), color=theme.ink)
            self._key.setMinimumWidth(0)

    def _hover(self, place: QPointF) -> None:
        if not self.side.line.moving:
            self._review.glance_at(self.path.step_at(place))

    def _click(self, event: Any) -> None:
        if (step := self.path.step_at(event.scenePos())) is not None:
            self._review.go_to(step)

    def _follow_line(self) -> None:
        self._review.set_rule(self.side.dragged_rule())

    def _drop_line(self) -> None:
        self._dragged.stop()
        self._follow_line()
        self.side.show()
