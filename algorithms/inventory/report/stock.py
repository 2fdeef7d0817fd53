"""The stock of one stand or of all, by class and by DBH class, and the mapped trees' heights."""

from __future__ import annotations

import numpy as np

from ....core.inventory import Inventory
from ....core.inventory.stock.table import MAP
from ....core.runtime.text import tr
from ...report import COLOURS, Figure, Report, Series, draw_plot
from ...report.figures import round_step
from ...report.gallery import side_by_side
from ..figures import quadratic_mean_dbh
from ..reading import InventoryInput

_SIZE = 360, 205
_GREY, _BROWN = "#a9b0ab", "#3b2f2a"
# The last colour is too like those of the other classes and of the dead.
_MOST_COLOURED = len(COLOURS) - 1


class StockView:
    """Sums of the stock's rows, in which a class has the same colour for every stand."""

    def __init__(self, forest: InventoryInput, result: Inventory) -> None:
        self._result, self._is_priced, stock = result, bool(forest.rules.prices), result.stock
        living = np.where(stock.is_dead, 0, np.nan_to_num(stock.basal_area) + 1e-9 * stock.stems)
        sizes = np.bincount(stock.classes, living, len(stock.names))
        first = [code for code in np.argsort(-sizes, kind="stable")[:_MOST_COLOURED] if sizes[code]]
        unnamed = tr("No class") if len(first) > 1 else tr("Living")
        self.labels = [*(stock.names[code] or unnamed for code in first), tr("Others"), tr("Dead")]
        self.colours = [*COLOURS[: len(first)], _GREY, _BROWN]
        self.groups = np.full(len(stock.names), len(first))
        self.groups[first], self.groups[-1] = np.arange(len(first)), len(first) + 1

    def add(self, report: Report, stand: int | None = None) -> None:
        """Add the distributions and the classes of a stand, or of the whole area."""
        result, stock = self._result, self._result.stock
        if stand is None:
            areas, own = result.exclusive.hectares, np.flatnonzero(result.trees.stands >= 0)
            rows = np.arange(len(stock.stands))
        else:
            areas, own = np.zeros(len(result.outlines)), result.members[stand]
            areas[stand] = result.table.hectares[stand]
            rows = np.arange(*np.searchsorted(stock.stands, [stand, stand + 1]))
        if not areas.sum():
            return
        shares = areas[stock.stands[rows]] / areas.sum()
        is_seen = {stock.sources[n] for n in np.flatnonzero(areas)} == {MAP}
        label = tr("Mapped trees per hectare") if is_seen else tr("Stems per hectare")
        heights = result.trees.heights[result.trees.living(own)]
        charts = self._diameters(rows, shares, label), _heights(heights[heights > 0], areas.sum())
        report.figure(side_by_side([chart for chart in charts if chart.markup]))
        if len(rows) and (self._is_priced or stock.classes.any()):
            self._add_classes(report, rows, shares, areas.sum())
        if stand is None and np.isfinite(stock.dbh).any():
            report.heading(tr("Living stems by DBH class"))
            self._add_dbh_classes(report, rows, shares, areas.sum())

    def _diameters(self, rows: np.ndarray, shares: np.ndarray, label: str) -> Figure:
        stock = self._result.stock
        is_sized = np.isfinite(stock.dbh[rows])
        if not is_sized.any():
            return Figure("")
        rows, shares = rows[is_sized], shares[is_sized]
        cells = (stock.dbh[rows] / stock.width).round().astype(int)
        stems = np.zeros((len(self.labels), cells.max() + 1))
        np.add.at(stems, (self.groups[stock.classes[rows]], cells), stock.stems[rows] * shares)
        ends, stacked = np.arange(cells.max() + 2) * stock.width, np.cumsum(stems, axis=0)
        shown = np.flatnonzero(stems.any(axis=1))[::-1]
        names = self.labels if stock.classes.any() else [""] * len(self.labels)
        series = [Series(names[n], ends, stacked[n], "bars", self.colours[n]) for n in shown]
        chart = draw_plot(series, tr("DBH (cm)"), label, _SIZE)
        return Figure(chart.markup, chart.legend[::-1])

    def _sums(self, rows: np.ndarray, shares: np.ndarray, keys: np.ndarray) -> np.ndarray:
        """Return stems, basal area, volume and value per hectare for each key."""
        stock = self._result.stock
        columns = stock.stems, stock.basal_area, stock.volume, stock.value
        return np.array([np.bincount(keys, values[rows] * shares) for values in columns]).T

    def _add_classes(
        self, report: Report, rows: np.ndarray, shares: np.ndarray, hectares: float
    ) -> None:
        sums = self._sums(rows, shares, self.groups[self._result.stock.classes[rows]])
        self._add_table(report, tr("Class"), self.labels, sums, hectares)

    def _add_dbh_classes(
        self, report: Report, rows: np.ndarray, shares: np.ndarray, hectares: float
    ) -> None:
        stock = self._result.stock
        kept = np.isfinite(stock.dbh[rows]) & ~stock.is_dead[rows]
        width = stock.width * np.ceil(np.nanmax(stock.dbh) / stock.width / 12 + 1e-9)
        sums = self._sums(
            rows[kept], shares[kept], (stock.dbh[rows[kept]] / width + 1e-9).astype(int)
        )
        label = tr("{low} to {high}")
        labels = [
            label.format(low=f"{n * width:g}", high=f"{(n + 1) * width:g}")
            for n in range(len(sums))
        ]
        self._add_table(report, tr("DBH (cm)"), labels, sums, hectares)

    def _add_table(
        self, report: Report, title: str, labels: list[str], sums: np.ndarray, hectares: float
    ) -> None:
        header = [title, tr("Stems /ha"), tr("Basal area, m²/ha"), tr("Mean DBH, cm")]
        header += [tr("Volume, m³/ha"), tr("Volume, m³"), *[tr("Value")] * self._is_priced]
        rows = [
            [
                label,
                n,
                area,
                quadratic_mean_dbh(n, area).item(),
                volume,
                volume * hectares,
                value * hectares or None,
            ]
            for label, (n, area, volume, value) in zip(labels, sums)
            if n
        ]
        report.table(header, [row[: len(header)] for row in rows], compact=True)


def _heights(heights: np.ndarray, hectares: float) -> Figure:
    if not len(heights):
        return Figure("")
    step = round_step(heights.max() / 25)
    ends = np.arange(0, heights.max() + step, step)
    series = Series("", ends, np.histogram(heights, ends)[0] / hectares, "histogram", "#555555")
    return draw_plot([series], tr("Height (m)"), tr("Mapped trees per hectare"), _SIZE)
