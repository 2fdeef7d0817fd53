"""The state of one result under review: its cut, the ISOL in view, and the verdicts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core import Progress
from ...core.crowns.review import Cut, Rule, crowns_by_cost, cut_again, reason
from ..jobs import Jobs
from ..results import LazyPixels, Result, Snapshot, read_review, write_review


class Review(QObject):
    """`row` is that of the feature in view, and `step` the place on its `path` that is outlined.

    `ranking` has the candidates and their scores, or is None while they are being ranked.
    """

    cut_changed = pyqtSignal()
    isol_changed = pyqtSignal()
    step_changed = pyqtSignal()
    ranked = pyqtSignal()
    judged = pyqtSignal()
    costs_counted = pyqtSignal()
    failed = pyqtSignal(str)

    def __init__(self, layer: QgsVectorLayer, result: Result, jobs: Jobs) -> None:
        super().__init__()
        self.layer, self.result, self.jobs = layer, result, jobs
        self.verdicts, rule = read_review(QgsProject.instance(), result.hierarchy)
        self.cut = cut_again(result.cut, rule or result.cut.rule)
        self.pixels = LazyPixels(Snapshot(layer), result)
        self.row: int | None = None
        self.path, self.step = np.zeros(0, int), 0
        self.ranking: tuple[np.ndarray, np.ndarray] | None = None
        self.costs: tuple[np.ndarray, np.ndarray] | None = None
        self._measured = False

    def start(self) -> None:
        self.layer.selectionChanged.connect(self._follow_selection)
        self._follow_selection(self.layer.selectedFeatureIds())
        if self.result.cut.gains is not None:
            work = partial(crowns_by_cost, self.result.cut)
            self.jobs.start("costs", work, self._take_costs, self.failed.emit)
        self.jobs.start("measure", self.pixels.get, self._start_ranking, self.failed.emit)

    def stop(self) -> None:
        self.layer.selectionChanged.disconnect(self._follow_selection)
        self.jobs.cancel("costs", "measure", "rank")

    @property
    def leaf(self) -> int | None:
        return None if self.row is None else int(self.result.leaves[self.row])

    def last_kept(self, cut: Cut) -> int:
        """Return the last step of the path that a cut keeps."""
        return int(np.count_nonzero(~cut.merging.trimmed[self.path])) - 1

    def reason(self) -> str | None:
        if self.row is None or self.leaf is None:
            return None
        return reason(self.cut, self.leaf, self.result.isol_ids[self.row], self.verdicts)

    def show_row(self, row: int | None) -> None:
        self.row = row
        self.path = np.zeros(0, int) if self.leaf is None else self.cut.tree.path(self.leaf)
        self.step = max(self.last_kept(self.cut), 0)
        self.isol_changed.emit()
        self.step_changed.emit()

    def pick(self, row: int | None) -> None:
        """Show an ISOL without selecting it, as QGIS paints over the image of a selection."""
        self.layer.removeSelection()
        self.show_row(row)

    def go_to(self, step: int) -> None:
        step = max(min(step, len(self.path) - 1), 0)
        if step != self.step:
            self.step = step
            self.step_changed.emit()

    def set_rule(self, rule: Rule) -> None:
        if rule != self.cut.rule:
            self.cut, self.ranking = cut_again(self.result.cut, rule), None
            self._remember()
            self.cut_changed.emit()
            self.go_to(self.last_kept(self.cut))
            if self._measured:
                self._start_ranking()

    def judge(self, nodes: Sequence[int], accepted: bool | None) -> None:
        """Accept or reject groups, or with None take the verdict back."""
        for node in nodes:
            self.verdicts.pop(node, None)
            if accepted is not None:
                self.verdicts[node] = accepted
        self._remember()
        self.judged.emit()

    def _remember(self) -> None:
        rule = None if self.cut is self.result.cut else self.cut.rule
        write_review(QgsProject.instance(), self.result.hierarchy, self.verdicts, rule)

    def _follow_selection(self, added: Sequence[int], *_: object) -> None:
        """Of several selected ISOLs, show the first of those that were added last."""
        fids = added or self.layer.selectedFeatureIds()
        rows = self.result.rows_of(np.sort(np.array(fids, np.int64)))
        self.show_row(int(rows[0]) if len(rows) else None)

    def _take_costs(self, costs: tuple[np.ndarray, np.ndarray]) -> None:
        self.costs = costs
        self.costs_counted.emit()

    def _start_ranking(self, *_: object) -> None:
        self._measured = True
        work = partial(_rank, self.pixels, self.cut)
        self.jobs.start("rank", work, self._take_ranking, self.failed.emit)

    def _take_ranking(self, ranking: tuple[np.ndarray, np.ndarray]) -> None:
        self.ranking = ranking
        self.ranked.emit()


def _rank(lazy: LazyPixels, cut: Cut, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    pixels = lazy.get(progress)
    nodes = cut.nodes[pixels.leaves]
    return pixels.isols.ranked(np.where(np.isin(nodes, cut.candidates), nodes, -1), progress)
