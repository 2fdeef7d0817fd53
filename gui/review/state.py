"""The state of one result under review: its cut, the ISOL in view, and the verdicts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core import Progress
from ...core.crowns.review import (
    Cut,
    Judge,
    Outcome,
    Rule,
    Verdict,
    Verdicts,
    crowns_by_cost,
    cut_again,
    reason,
    with_verdict,
)
from ..jobs import Jobs
from ..results import (
    IsolGrid,
    LazyIsolGrid,
    Result,
    Snapshot,
    neighbours,
    read_review,
    write_review,
)

Ranking = tuple[np.ndarray, np.ndarray, np.ndarray]


class Review(QObject):
    """`row` is that of the feature in view, and `step` the place on its `path` that is outlined.

    `outcome` is the cut after the verdicts. In a cut by breaks, `ranking` has the candidates with
    their scores and sums, or is None while they are being ranked.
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
        self._judge = Judge(result.cut, result.areas, cache(partial(neighbours, layer, result)))
        self.outcome = self._judge.outcome(self.cut, self.verdicts)
        self.pixels = LazyIsolGrid(Snapshot(layer), result)
        self.row: int | None = None
        self.path, self.step, self._held = np.zeros(0, int), 0, 0
        self.ranking: Ranking | None = None
        self.costs: tuple[np.ndarray, np.ndarray] | None = None

    def start(self) -> None:
        self.layer.selectionChanged.connect(self._follow_selection)
        self._follow_selection(self.layer.selectedFeatureIds())
        if self.result.cut.gains is not None:
            work = partial(crowns_by_cost, self.result.cut)
            self.jobs.start("costs", work, self._take_costs, self.failed.emit)
        self._start_ranking()

    def stop(self) -> None:
        self.layer.selectionChanged.disconnect(self._follow_selection)
        self.jobs.cancel("costs", "measure", "rank")

    @property
    def leaf(self) -> int | None:
        return None if self.row is None else int(self.result.leaves[self.row])

    @property
    def node(self) -> int | None:
        """The group that is outlined."""
        return int(self.path[self.step]) if len(self.path) else None

    @property
    def rule(self) -> Rule | None:
        """That of the cut in view, unless it is the stored one."""
        return None if self.cut is self.result.cut else self.cut.rule

    def outcome_of(self, verdicts: Verdicts, rule: Rule | None) -> Outcome:
        """Return what other verdicts would give, under another rule or the stored one."""
        stored = self.result.cut
        return self._judge.outcome(cut_again(stored, rule or stored.rule), verdicts)

    def last_kept(self, cut: Cut) -> int:
        """Return the last step of the path that a cut keeps."""
        return int(np.count_nonzero(~cut.merging.trimmed[self.path])) - 1

    def reason(self) -> str | None:
        if self.row is None or self.leaf is None:
            return None
        return reason(self.cut, self.outcome, self.leaf, self.result.isol_ids[self.row])

    def show_row(self, row: int | None) -> None:
        self.row = row
        self.path = np.zeros(0, int) if self.leaf is None else self.cut.tree.path(self.leaf)
        self.step = self._held = self._step_of_group()
        self.isol_changed.emit()
        self.step_changed.emit()

    def pick(self, row: int | None) -> None:
        """Show an ISOL without selecting it, as QGIS paints over the image of a selection."""
        self.layer.removeSelection()
        self.show_row(row)

    def visit(self, node: int) -> None:
        """Outline any group, on the path of the ISOL in view or else of its own largest."""
        rows = self.result.rows(node)
        if node not in self.path and rows.start < rows.stop:
            self.pick(rows.start + int(self.result.areas[self.result.leaves[rows]].argmax()))
        self.go_to(int(np.searchsorted(self.path, node)))

    def go_to(self, step: int) -> None:
        self.glance_at(step)
        self._held = self.step

    def glance_at(self, step: int | None) -> None:
        """Outline a step in passing, or with None go back to the one that was chosen."""
        step = max(min(self._held if step is None else step, len(self.path) - 1), 0)
        if step != self.step:
            self.step = step
            self.step_changed.emit()

    def set_rule(self, rule: Rule) -> None:
        if rule != self.cut.rule:
            self.cut, self.ranking = cut_again(self.result.cut, rule), None
            self._settle()
            self.cut_changed.emit()
            self.go_to(self._step_of_group())
            self._start_ranking()

    def judge(self, nodes: Sequence[int], verdict: Verdict | None) -> None:
        """Give groups a verdict, or with None take it back."""
        for node in nodes:
            self.verdicts = with_verdict(self.cut.tree, self.verdicts, node, verdict)
        self._held = self.step
        self._settle()
        self.judged.emit()

    def _step_of_group(self) -> int:
        leaf = self.leaf
        return 0 if leaf is None else int(np.searchsorted(self.path, self.outcome.groups[leaf]))

    def _settle(self) -> None:
        self.outcome = self._judge.outcome(self.cut, self.verdicts)
        write_review(QgsProject.instance(), self.result.hierarchy, self.verdicts, self.rule)

    def _follow_selection(self, added: Sequence[int], *_: object) -> None:
        """Of several selected ISOLs, show the first of those that were added last."""
        fids = added or self.layer.selectedFeatureIds()
        rows = self.result.rows_of(np.sort(np.array(fids, np.int64)))
        self.show_row(int(rows[0]) if len(rows) else None)

    def _take_costs(self, costs: tuple[np.ndarray, np.ndarray]) -> None:
        self.costs = costs
        self.costs_counted.emit()

    def _start_ranking(self) -> None:
        """Measuring is slow and serves every cut, so a new cut does not start it again."""
        self.jobs.cancel("rank")
        if self.cut.gains is None and "measure" not in self.jobs.fractions():
            self.jobs.start("measure", self.pixels.get, self._rank_measured, self.failed.emit)

    def _rank_measured(self, pixels: IsolGrid) -> None:
        if self.cut.gains is None:
            work = partial(_rank, pixels, self.cut)
            self.jobs.start("rank", work, self._take_ranking, self.failed.emit)

    def _take_ranking(self, ranking: Ranking) -> None:
        self.ranking = ranking
        self.ranked.emit()


def _rank(pixels: IsolGrid, cut: Cut, progress: Progress) -> Ranking:
    nodes = cut.nodes[pixels.leaves]
    return pixels.isols.ranked(np.where(np.isin(nodes, cut.candidates), nodes, -1), progress)
