"""The ranked list of candidates, in which the analyst accepts or rejects each."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QAction,
    QHBoxLayout,
    QHeaderView,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...algorithms.resources import icon
from ...core.text import tr
from ..review import Review


class CandidateModel(QAbstractTableModel):
    """Reads straight from the ranking's arrays, however long they are."""

    def __init__(self, review: Review, parent: QWidget) -> None:
        super().__init__(parent)
        self._review, self._sorting = review, (0, Qt.SortOrder.AscendingOrder)
        self._icons = {True: icon("accept"), False: icon("reject")}
        self.refill()

    def refill(self) -> None:
        self.beginResetModel()
        cut = self._review.cut
        nodes, scores = self._review.ranking or (np.zeros(0, int), np.zeros(0))
        columns = {
            tr("Rank"): np.arange(len(nodes)) + 1,
            tr("ISOLs"): cut.tree.sizes[nodes],
            tr("Score"): scores,
        }
        if cut.merging.likeness is not None:
            columns[tr("Likeness")] = cut.merging.likeness[nodes]
        self._headers = [*columns, tr("Review")]
        said = [self._review.verdicts.get(node, -1) for node in nodes.tolist()]
        keys = [*columns.values(), np.array(said, int)][self._sorting[0]]
        rising = self._sorting[1] == Qt.SortOrder.AscendingOrder
        order = np.argsort(keys if rising else -keys, kind="stable")
        self.nodes, self._columns = nodes[order], [values[order] for values in columns.values()]
        self.endResetModel()

    def sort(self, column: int, order: Any = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = max(column, 0), order
        self.refill()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.nodes)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(self._headers)

    def headerData(
        self, section: int, orientation: Any, role: Any = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        named = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._headers[section] if named else None

    def data(self, index: QModelIndex, role: Any = Qt.ItemDataRole.DisplayRole) -> Any:
        if index.column() < len(self._columns):
            if role == Qt.ItemDataRole.DisplayRole:
                value = self._columns[index.column()][index.row()].item()
                return f"{value:.2f}" if isinstance(value, float) else str(value)
            return (
                Qt.AlignmentFlag.AlignCenter if role == Qt.ItemDataRole.TextAlignmentRole else None
            )
        node = int(self.nodes[index.row()])
        verdict = self._review.verdicts.get(node)
        if role == Qt.ItemDataRole.DisplayRole:
            if verdict is None:
                return "" if self._review.cut.is_crown[node] else tr("No crown")
            return tr("Accepted") if verdict else tr("Rejected")
        return (
            self._icons[verdict]
            if role == Qt.ItemDataRole.DecorationRole and verdict is not None
            else None
        )


class Candidates(QWidget):
    chosen = pyqtSignal(int)

    def __init__(self, review: Review) -> None:
        super().__init__()
        self._review = review
        self.model, self.table = CandidateModel(review, self), QTableView()
        table = self.table
        table.setModel(self.model)
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setShowGrid(False)
        table.setAlternatingRowColors(True)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        self.buttons = QHBoxLayout()
        self.accept = self._button("accept", tr("Accept"), tr("One crown (A)"), "A", True)
        self.reject = self._button(
            "reject", tr("Reject"), tr("Keep the ISOLs apart (R)"), "R", False
        )
        self.undo = self._button(
            "undecided", tr("Clear"), tr("Take the verdict back (C)"), "C", None
        )
        self.buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(table)
        layout.addLayout(self.buttons)
        self._following = False
        table.selectionModel().currentRowChanged.connect(self._choose)
        table.clicked.connect(self._choose)
        table.selectionModel().selectionChanged.connect(self._enable)
        self.model.modelReset.connect(self._follow_isol)
        review.isol_changed.connect(self._follow_isol)
        for signal in (review.cut_changed, review.ranked):
            signal.connect(self.model.refill)
        self._enable()

    def _button(self, name: str, text: str, hint: str, key: str, verdict: bool | None) -> QAction:
        action = QAction(icon(name), text, self)
        action.setToolTip(hint)
        action.setShortcut(QKeySequence(key))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: self._judge(verdict))
        self.addAction(action)
        button = QToolButton()
        button.setDefaultAction(action)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons.addWidget(button)
        return action

    def _enable(self, *_: object) -> None:
        for action in self.actions():
            action.setEnabled(self.table.selectionModel().hasSelection())

    def _judge(self, verdict: bool | None) -> None:
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        self._review.judge(self.model.nodes[rows].tolist(), verdict)
        self.table.viewport().update()
        self.table.setFocus()
        if rows and verdict is not None and max(rows) + 1 < len(self.model.nodes):
            self._select(max(rows) + 1)

    def _choose(self, index: QModelIndex, *_: object) -> None:
        if index.isValid() and not self._following:
            self._following = True
            self.chosen.emit(int(self.model.nodes[index.row()]))
            self._following = False

    def _follow_isol(self) -> None:
        """Mark the candidate that holds the ISOL in view, and leave the map where it is."""
        if not self._following:
            self._following, leaf = True, self._review.leaf
            node = -1 if leaf is None else self._review.cut.nodes[leaf]
            self.table.selectionModel().clear()
            for row in np.flatnonzero(self.model.nodes == node).tolist():
                self.table.doItemsLayout()  # Or just after a refill it cannot scroll there.
                self._select(row)
            self._following = False
        self._enable()

    def _select(self, row: int) -> None:
        """`selectRow` would extend the selection if Shift or Ctrl is down."""
        selection = self.table.selectionModel()
        flags = selection.SelectionFlag.ClearAndSelect | selection.SelectionFlag.Rows
        selection.setCurrentIndex(self.model.index(row, 0), flags)
