"""Each stand's stock, from its own plots, from its mapped trees, or from both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...estimation import Basis
from ...runtime.progress import Progress
from ...trees import DEAD
from ..field.adjustment import Adjustment
from ..stands import StandTable, TreeList
from .cells import STEMS, VOLUME, Cells, named_after
from .prices import Price, prices_at

MAP, PLOTS, MAP_AND_PLOTS = "map", "plots", "map+plots"
# Rows of fewer stems per hectare are rounding, and no forest has a thicker stem than this in cm.
_FEWEST_STEMS, _THICKEST = 1e-6, 1500


@dataclass(frozen=True)
class Stock:
    """A row for each stand, class and DBH class that has stems, with figures per hectare.

    `dbh` is the class's lower end in cm, or NaN for stems with none, and `unpriced` is volume.
    `sources` says for each stand where its rows come from. Its living rows sum to its figures.
    """

    width: float = 5
    names: Sequence[str] = ()
    sources: Sequence[str] = ()
    stands: np.ndarray = field(default_factory=partial(np.zeros, 0, int))
    classes: np.ndarray = field(default_factory=partial(np.zeros, 0, int))
    dbh: np.ndarray = field(default_factory=partial(np.zeros, 0))
    stems: np.ndarray = field(default_factory=partial(np.zeros, 0))
    basal_area: np.ndarray = field(default_factory=partial(np.zeros, 0))
    volume: np.ndarray = field(default_factory=partial(np.zeros, 0))
    value: np.ndarray = field(default_factory=partial(np.zeros, 0))
    unpriced: np.ndarray = field(default_factory=partial(np.zeros, 0))

    @property
    def is_dead(self) -> np.ndarray:
        return self.classes == len(self.names) - 1

    def by_stand(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.stands, values, len(self.sources)).astype(float)


def best_figures(table: StandTable, adjustment: Adjustment | None) -> np.ndarray:
    """Return (4, stands): stems, basal area, volume and biomass per hectare.

    They are the adjusted ones if a stand has any, so that the two kinds are never mixed.
    """
    mapped = np.array([table.density, table.basal_area, table.volume, table.biomass])
    if adjustment is None:
        return mapped
    adjusted = np.array([adjustment.estimates(measure)[0] for measure in adjustment.field])
    return np.where(np.isnan(adjusted).all(axis=0), mapped, adjusted)


def stock_table(
    trees: TreeList,
    members: Sequence[np.ndarray],
    table: StandTable,
    scatter: np.ndarray,
    adjustment: Adjustment | None,
    in_plots: Sequence[np.ndarray],
    prices: Sequence[Price],
    width: float,
    progress: Progress,
) -> Stock:
    """`members` and `in_plots` list the mapped trees of each stand and of each plot.

    A curve gives every tree the mean DBH of its like, which would empty the thickest classes. So
    each mapped tree is spread over the multiples of its DBH in `scatter`.
    """
    names = [*trees.class_names, DEAD]
    measured = np.zeros(0) if adjustment is None else adjustment.tally.dbh
    thickest = max(np.nanmax(trees.dbh, initial=0) * scatter.max(), np.nanmax(measured, initial=0))
    ends = np.arange(min(thickest, _THICKEST) // width + 2) * width
    limits = [limit for price in prices for limit in price[2:] if limit < ends[-1]]
    cells = Cells(np.union1d(ends, limits), len(names))
    mapped = partial(_mapped_stock, cells, trees, scatter)
    plots = None if adjustment is None else _Plots(cells, adjustment, in_plots, mapped)
    rates = np.array([prices_at(prices, name, cells.middles) for name in names])
    firsts = np.searchsorted(cells.edges, ends)
    totals, sources, rows = best_figures(table, adjustment)[:3], [], [np.zeros((8, 0))]
    for stand, own in enumerate(members):
        progress.update(stand / len(members))
        stock, source = mapped(own, table.hectares[stand]), MAP
        if plots is not None and plots.adjusts(stand):
            stock, source = plots.stock(stand, stock)
        stock[:, :-1] = cells.fitted(stock[:, :-1], totals[:, stand])
        stock[np.isnan(totals[:, stand])] = np.nan
        money = stock[VOLUME] * np.nan_to_num(rates), stock[VOLUME] * np.isnan(rates)
        sums = np.add.reduceat(np.array([*stock, *money]), firsts, axis=2)
        classes, sizes = np.nonzero(sums[STEMS] > _FEWEST_STEMS)
        keys = np.full(len(sizes), stand), classes, np.append(ends[:-1], np.nan)[sizes]
        rows.append(np.vstack([*keys, sums[:, classes, sizes]]))
        sources.append(source)
    columns = np.hstack(rows)
    return Stock(width, names, sources, *columns[:2].astype(int), *columns[2:])


def _mapped_stock(
    cells: Cells, trees: TreeList, scatter: np.ndarray, members: np.ndarray, hectares: float
) -> np.ndarray:
    counted = members[trees.on_data[members]] if hectares else members[:0]
    stock = np.zeros((3, cells.n_classes, len(cells.edges)))
    for own in np.array_split(counted, len(counted) // 20_000 + 1):
        classes = np.where(trees.is_dead[own], cells.n_classes - 1, trees.classes[own])
        stock += cells.count(
            classes.repeat(len(scatter)),
            np.outer(trees.dbh[own], scatter).ravel(),
            np.full(len(own) * len(scatter), 1 / (hectares or 1) / len(scatter)),
            np.outer(trees.volume[own], scatter**2).ravel(),
        )
    return stock


class _Plots:
    def __init__(
        self, cells: Cells, adjustment: Adjustment, in_plots: Sequence[np.ndarray], mapped: partial
    ) -> None:
        self._cells, self._adjustment = cells, adjustment
        self._used = np.flatnonzero(adjustment.is_used)
        self._field = self._tallied(self._used)
        on_map = np.concatenate([np.zeros(0, int), *(in_plots[plot] for plot in self._used)])
        seen = mapped(on_map, adjustment.hectares[self._used].sum())[STEMS, :-1].sum(axis=0)
        stems = self._field[STEMS, :-1].sum(axis=0)
        self._hidden = self._field * (1 - seen / np.where(stems > 0, stems, 1)).clip(0)

    def adjusts(self, stand: int) -> bool:
        return self._adjustment.stems.bases[stand] is not Basis.NONE

    def stock(self, stand: int, mapped: np.ndarray) -> tuple[np.ndarray, str]:
        """A stand that borrows keeps its mapped trees, and gains those hidden on the plots."""
        own, is_own = self._adjustment.plots_in[stand], self._adjustment.stems.bases[stand]
        if is_own is Basis.OWN or len(own) == len(self._used):
            field, source = self._tallied(own), PLOTS
            living = named_after(field[:, :-1], mapped[:, :-1])
            dead = field if self._field[STEMS, -1].any() else mapped
        else:
            seen, source = named_after(mapped[:, :-1], self._field[:, :-1]), MAP_AND_PLOTS
            living = named_after(self._hidden[:, :-1], mapped[:, :-1])
            if seen[STEMS, :, :-1].any() or not living[STEMS, :, :-1].any():
                living = living + seen
            dead = mapped if mapped[STEMS, -1].any() else self._field
        return np.concatenate([living, dead[:, -1:]], axis=1), source

    def _tallied(self, plots: np.ndarray) -> np.ndarray:
        tally, hectares = self._adjustment.tally, self._adjustment.hectares
        rows = np.flatnonzero(np.isin(tally.plots, plots))
        stems = tally.per_hectare[rows] * hectares[tally.plots[rows]] / hectares[plots].sum()
        classes = np.where(tally.is_dead[rows], self._cells.n_classes - 1, tally.classes[rows])
        return self._cells.count(classes, tally.dbh[rows], stems, tally.volume[rows])
