"""The rows and columns of the list of crowns."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt

from ...algorithms.resources import icon
from ...core.crowns.review import Verdict
from ...core.runtime.text import tr
from ..review import Review
from .terms import explained

_ROLE = Qt.ItemDataRole
# What the last column says of a group, in the order in which it sorts.
_OPEN, _NO_CROWN, _REJECTED, _ACCEPTED, _NO_TREE = range(5)
_STATES = {Verdict.REJECTED: _REJECTED, Verdict.ACCEPTED: _ACCEPTED, Verdict.NO_TREE: _NO_TREE}


class _Column(NamedTuple):
    title: str
    hint: str
    values: np.ndarray
    format: str = ""


def filter_names() -> dict[str, str]:
    return {
        "all": tr("All"),
        "open": tr("Not reviewed"),
        "merged": tr("Merged"),
        "single": tr("One ISOL"),
        "reviewed": tr("Reviewed"),
        "left out": tr("No crown"),
    }


class CrownTable(QAbstractTableModel):
    """Reads straight from arrays, however long they are. `nodes` has the group of each row."""

    def __init__(self, review: Review, parent: QObject) -> None:
        super().__init__(parent)
        self._review, self._sorting = review, (0, Qt.SortOrder.AscendingOrder)
        self._filter, self._least_area = "all", 0.0
        self._icons = {
            _ACCEPTED: icon("accept"),
            _REJECTED: icon("reject"),
            _NO_TREE: icon("no_tree"),
        }
        self._words = "", tr("No crown"), tr("Rejected"), tr("Accepted"), tr("Not a tree")
        self.refill()

    def set_filter(self, name: str, least_area: float) -> None:
        self._filter, self._least_area = name, least_area
        self.refill()

    def sort(self, column: int, order: Any = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = max(column, 0), order
        self.refill()

    def refill(self) -> None:
        self.beginResetModel()
        review = self._review
        nodes, measures = self._by_score() if review.cut.gains is None else self._by_doubt()
        sizes, areas, states = (
            review.cut.tree.sizes[nodes],
            review.result.areas[nodes],
            self._states()[nodes],
        )
        is_listed = (states != _NO_CROWN) | (review.cut.gains is None)
        hint = tr("By rising score") if review.cut.gains is None else tr("By falling area in doubt")
        columns = [
            _Column(tr("Rank"), hint, np.cumsum(is_listed)),
            _Column(tr("m²"), tr("Area of the ISOLs"), areas, ".1f"),
            _Column(tr("ISOLs"), explained("isol"), sizes),
            *measures,
            _Column(tr("Review"), "", states),
        ]
        passes = {
            "all": is_listed,
            "open": states == _OPEN,
            "merged": is_listed & (sizes > 1),
            "single": is_listed & (sizes == 1),
            "reviewed": states >= _REJECTED,
            "left out": states == _NO_CROWN,
        }[self._filter]
        rows = np.flatnonzero(passes & (areas >= self._least_area) & (areas > 0))
        keys = columns[min(self._sorting[0], len(columns) - 1)].values[rows]
        rising = self._sorting[1] == Qt.SortOrder.AscendingOrder
        rows = rows[np.argsort(keys if rising else -keys, kind="stable")]
        self.nodes = nodes[rows]
        self._columns = [column._replace(values=column.values[rows]) for column in columns]
        self.endResetModel()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.nodes)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Any, role: Any = _ROLE.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self._columns):
            return None
        column = self._columns[section]
        return {_ROLE.DisplayRole: column.title, _ROLE.ToolTipRole: column.hint}.get(role)

    def data(self, index: QModelIndex, role: Any = _ROLE.DisplayRole) -> Any:
        column = self._columns[index.column()]
        value, is_state = column.values[index.row()].item(), column is self._columns[-1]
        if role == _ROLE.DisplayRole:
            if is_state:
                return self._words[value]
            return format(value, column.format) if value == value else ""
        if is_state:
            return self._icons.get(value) if role == _ROLE.DecorationRole else None
        return Qt.AlignmentFlag.AlignCenter if role == _ROLE.TextAlignmentRole else None

    def _states(self) -> np.ndarray:
        review = self._review
        states = np.full(len(review.cut.tree), _NO_CROWN)
        states[review.outcome.crowns[review.outcome.crowns >= 0]] = _OPEN
        states[list(review.verdicts)] = [_STATES[said] for said in review.verdicts.values()]
        return states

    def _standing(self) -> np.ndarray:
        """Return the groups that there are now, and those with a verdict."""
        review = self._review
        is_standing = np.zeros(len(review.cut.tree), bool)
        outcome = review.outcome
        is_standing[np.where(outcome.crowns >= 0, outcome.crowns, outcome.groups)] = True
        is_standing[list(review.verdicts)] = True
        return np.flatnonzero(is_standing)

    def _by_doubt(self) -> tuple[np.ndarray, list[_Column]]:
        """A crown's area in doubt is its area times the chance that it is not one whole crown."""
        review, nodes = self._review, self._standing()
        likeness = np.asarray(review.cut.merging.likeness)[nodes]
        order = np.argsort((likeness - 1) * review.result.areas[nodes], kind="stable")
        hint = tr("The chance that a group is one whole crown")
        return nodes[order], [_Column(tr("Likeness"), hint, likeness[order], ".2f")]

    def _by_score(self) -> tuple[np.ndarray, list[_Column]]:
        """The cut's candidates, and after them the groups that verdicts have made or are on."""
        review, standing = self._review, self._standing()
        ranked, *scores = review.ranking or (np.zeros(0, int), np.zeros(0), np.zeros(0))
        stands = np.isin(ranked, standing)
        others = np.union1d(
            np.setdiff1d(standing, review.cut.nodes), np.array(list(review.verdicts), int)
        )
        others = np.setdiff1d(others, ranked)
        score, total = (np.append(one[stands], np.full(len(others), np.nan)) for one in scores)
        return np.append(ranked[stands], others), [
            _Column(tr("Score"), tr("Mean over greatest distance from the centre"), score, ".2f"),
            _Column(tr("Sum"), tr("The score with the sum in place of the mean"), total, ".0f"),
        ]
