"""The list of crowns to check, with its filter."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QHeaderView,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from ...core.runtime.text import tr
from ..review import Review
from .crown_table import CrownTable, filter_names
from .words import plain_label

_FEWEST_ROWS = 3


class CrownList(QWidget):
    """`leads` says that the ISOL in view was reached through the list, and not on the map."""

    chosen = pyqtSignal(int)

    def __init__(self, review: Review) -> None:
        super().__init__()
        self._review, self._following, self.leads = review, False, False
        self.model, self.table = CrownTable(review, self), _table_view()
        self.table.setModel(self.model)
        self.table.setSortingEnabled(True)
        self.tally, self.filter = plain_label(), QComboBox(toolTip=tr("The groups to list"))
        for name, text in filter_names().items():
            self.filter.addItem(text, name)
        self.least_area = QDoubleSpinBox(maximum=9999, decimals=0, keyboardTracking=False)
        self.least_area.setPrefix("≥ ")
        self.least_area.setSuffix(f" {tr('m²')}")
        self.least_area.setToolTip(tr("Smaller groups are not listed."))
        layout, row = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for widget in (self.tally, self.filter, self.least_area):
            row.addWidget(widget, int(widget is self.tally))
        layout.addLayout(row)
        layout.addWidget(self.table)
        self.filter.currentIndexChanged.connect(self._set_filter)
        self.least_area.valueChanged.connect(self._set_filter)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.table.clicked.connect(self._choose)
        self.model.modelReset.connect(self._mark_group)
        review.isol_changed.connect(self._follow_isol)
        for signal in (review.cut_changed, review.ranked, review.judged):
            signal.connect(self._refill)
        self._show_tally()

    def selected(self) -> list[int]:
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        return self.model.nodes[rows].tolist()

    def following(self) -> np.ndarray:
        """Return the groups below the selected ones."""
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        return self.model.nodes[max(rows, default=len(self.model.nodes)) + 1 :]

    def move_on(self, nodes: np.ndarray) -> None:
        """Go to the first of some groups that is still listed and has no verdict."""
        waiting = np.isin(nodes, self.model.nodes) & ~np.isin(nodes, list(self._review.verdicts))
        for node in nodes[waiting][:1]:
            self.visit(int(np.flatnonzero(self.model.nodes == node)[0]))

    def move_by(self, rows: int) -> None:
        self.visit(max(self.table.currentIndex().row() + rows, 0))

    def visit(self, row: int) -> None:
        if row < len(self.model.nodes):
            self._select(row)
            self._choose(self.model.index(row, 0))

    def _set_filter(self, *_: object) -> None:
        self.model.set_filter(self.filter.currentData(), self.least_area.value())

    def _refill(self) -> None:
        self.model.refill()
        self._show_tally()

    def _show_tally(self) -> None:
        counts = {"crowns": self._review.outcome.n_crowns, "done": len(self._review.verdicts)}
        self.tally.setText(tr("Crowns: {crowns:,}. Reviewed: {done:,}.").format(**counts))

    def _choose(self, index: QModelIndex, *_: object) -> None:
        if index.isValid() and not self._following:
            self._following = self.leads = True
            self.chosen.emit(int(self.model.nodes[index.row()]))
            self._following = False

    def _follow_isol(self) -> None:
        if not self._following:
            self.leads = False
            self._mark_group()

    def _mark_group(self) -> None:
        """Mark the group in view, or else the ISOL's crown, and leave the map where it is."""
        review = self._review
        self.table.selectionModel().clear()
        if review.leaf is not None:
            nodes = review.node, review.outcome.crowns[review.leaf]
            rows = np.concatenate([np.flatnonzero(self.model.nodes == node) for node in nodes])
            for row in rows[:1].tolist():
                self.table.doItemsLayout()  # Or just after a refill it cannot scroll there.
                self._select(row)

    def _select(self, row: int) -> None:
        """`selectRow` would extend the selection if Shift or Ctrl is down."""
        selection, self._following = self.table.selectionModel(), True
        flags = selection.SelectionFlag.ClearAndSelect | selection.SelectionFlag.Rows
        selection.setCurrentIndex(self.model.index(row, 0), flags)
        self._following = False


def _table_view() -> QTableView:
    table = QTableView(showGrid=False, alternatingRowColors=True, tabKeyNavigation=False)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    line, header = table.fontMetrics().height() + 3, table.horizontalHeader()
    table.verticalHeader().hide()
    table.verticalHeader().setMinimumSectionSize(line)
    table.verticalHeader().setDefaultSectionSize(line)
    table.setMinimumHeight((_FEWEST_ROWS + 1) * line + 8)
    header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    header.setHighlightSections(False)
    header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
    return table
