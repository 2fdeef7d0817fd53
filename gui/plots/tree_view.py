"""The hierarchy round the ISOL in view, drawn as in Richardson and Leckie's figures 7 and 8."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ...core.crowns.review import Verdict, excerpt
from ...core.runtime.text import tr
from ..review import Review
from .axes import DASHED
from .theme import Theme, theme_of

_SIGNS = {Verdict.ACCEPTED: "✓ ", Verdict.REJECTED: "✗ ", Verdict.NO_TREE: "∅ ", None: ""}


class TreeView(QWidget):
    """ISOLs stand at the top, and merge downwards. A click outlines a group on the map."""

    def __init__(self, review: Review) -> None:
        super().__init__()
        self._review = review
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("The hierarchy round the selected ISOL"))
        for signal in (review.step_changed, review.cut_changed, review.judged):
            signal.connect(self.update)

    def boxes(self) -> dict[int, QRectF]:
        """Return where each node that is drawn stands."""
        review, font = self._review, self.fontMetrics()
        if review.node is None:
            return {}
        width, height = font.horizontalAdvance("✓ 0000") + 4, font.height() + 2
        places = excerpt(review.cut.tree, review.path, review.step, self.width() // (width + 2))
        columns, levels = (max(axis) + 1 for axis in zip(*places.values()))
        across, down = self.width() / columns, (self.height() - height - 4) / levels
        boxes = {node: QRectF(0, 0, min(width, across - 2), height) for node in places}
        for node, (column, level) in places.items():
            boxes[node].moveCenter(QPointF((column + 0.5) * across, (level + 0.5) * down + 2))
        return boxes

    def mousePressEvent(self, event: Any) -> None:
        for node, box in self.boxes().items():
            if box.contains(QPointF(event.pos())):
                self._review.visit(node)

    def paintEvent(self, _: Any) -> None:
        painter, theme, boxes = QPainter(self), theme_of(self), self.boxes()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), QColor(theme.paper))
        tree = self._review.cut.tree
        for node, box in boxes.items():
            if (parent := int(tree.parent[node])) != node and parent in boxes:
                painter.setPen(self._pen(parent, theme, 3 if node in self._review.path else 1))
                painter.drawLine(QLineF(box.center(), boxes[parent].center()))
        for node, box in boxes.items():
            self._draw_node(painter, node, box, theme)
        painter.setPen(QColor(theme.ink))
        key = tr("Box: an ISOL's id. Oval: a group's size. Dashes: a merge that is undone.")
        key = self.fontMetrics().elidedText(key, Qt.TextElideMode.ElideRight, self.width() - 8)
        painter.drawText(4, self.height() - self.fontMetrics().descent() - 2, key)
        painter.end()

    def _pen(self, node: int, theme: Theme, width: float) -> QPen:
        review = self._review
        tree = review.cut.tree
        if review.outcome.groups[tree.leaf_order[tree.starts[node]]] >= node:
            return QPen(QColor(theme.curve), width)
        return QPen(QColor(theme.faint), width, DASHED)

    def _draw_node(self, painter: QPainter, node: int, box: QRectF, theme: Theme) -> None:
        review = self._review
        is_outlined, size = node == review.node, review.cut.tree.sizes[node]
        painter.setPen(self._pen(node, theme, 1.5))
        painter.setBrush(QColor(theme.cursor if is_outlined else theme.paper))
        if size > 1:
            painter.drawEllipse(box)
        else:
            painter.drawRect(box)
        label = (
            size if size > 1 else next(iter(review.result.isol_ids[review.result.rows(node)]), "")
        )
        painter.setPen(QColor("#000000" if is_outlined else theme.ink))
        text = f"{_SIGNS[review.verdicts.get(node)]}{label}"
        painter.drawText(box.adjusted(-9, 0, 9, 0), Qt.AlignmentFlag.AlignCenter, text)
