"""The report of Height clusters."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...core.lidar import ClusterRules, HeightClusters
from ...core.runtime.text import tr
from ..report import Report
from .report import add_clustering, add_settings
from .trees import StandHeights

_MOST_SECTIONS = 400


class StandReport:
    """Every result gets a row of the summary, and as many as a browser can show get a section."""

    def __init__(
        self, forest: StandHeights, class_names: dict[int, str], rules: ClusterRules
    ) -> None:
        self._forest = forest
        self._class_names = class_names
        self._rules = rules
        self._rows: list[list[Any]] = []
        self._sections: list[tuple[HeightClusters, int]] = []

    def title(self, found: HeightClusters) -> str:
        return tr("{stand}, class {number} ({name})").format(
            stand=self._forest.stands[found.stand].name,
            number=found.height_class,
            name=self._class_names[found.height_class],
        )

    def add(self, found: HeightClusters, ids_taken: int) -> None:
        name = self._forest.labels[found.stand] or self._forest.stands[found.stand].name
        row = [name, found.height_class, len(found.xy)]
        fit = found.clustering
        if fit is None:
            self._rows.append([*row, None, None, None, tr("Too few trees")])
            return
        finding = tr("No clustering") if fit.may_be_chance else tr("Clustered")
        finding = finding if self._rules.simulations else tr("Not tested")
        self._rows.append([*row, fit.areas.sum() / 10_000, fit.density_ratio, fit.p_value, finding])
        if len(self._sections) < _MOST_SECTIONS:
            self._sections.append((found, ids_taken))

    def write(self, path: Path) -> None:
        report = Report(tr("Height clusters in {name}").format(name=self._forest.scene.name))
        header = [tr("Stand"), tr("Class"), tr("Trees"), tr("Clusters (ha)"), tr("Density ratio")]
        report.table([*header, tr("p-value"), tr("Finding")], self._rows)
        for found, ids_taken in self._sections:
            report.heading(self.title(found))
            span = tr("Trees of {low:.1f} to {high:.1f} m, in {area:,.2f} ha.")
            area = found.boundary.area / 10_000
            report.paragraph(
                span.format(low=min(found.heights), high=max(found.heights), area=area)
            )
            if found.clustering:
                fit = found.clustering
                add_clustering(report, fit, found.xy, found.boundary, ids_taken, y_down=True)
        if len(self._sections) == _MOST_SECTIONS:
            note = tr("Only the first {count} results are drawn. Select stands to see the others.")
            report.note(note.format(count=_MOST_SECTIONS))
        chance = tr(
            "A random pattern leaves the trees where they stand and shuffles their heights, so a "
            "road or a gap is not taken for clustering. With many stands and classes, about one "
            "test in twenty reaches 0.05 by chance."
        )
        add_settings(report, self._rules, chance)
        report.write(path)
