"""Field plots beside the map, and the stands' figures adjusted by them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...estimation import Sample, StandMeans, estimate_means, locate_plots
from ..stands import StandTable
from .sample import FieldSample
from .tally import Tally

_LEAST_SHARE_WITH_DATA = 0.9
# A plot with this many mapped trees and not one stem was not visited.
_FEWEST_TREES_UNVISITED = 5
MEASURES = {
    "stems": ["density"],
    "basal_area": ["basal_area", "density"],
    "volume": ["volume", "basal_area", "density"],
    "biomass": ["biomass", "basal_area", "density"],
}
"""What is adjusted, each with the columns of the map that it may follow, the best first."""


class PlotUse(IntEnum):
    USED = 0
    OFF_THE_DATA = 1
    UNVISITED = 2


@dataclass(frozen=True)
class Adjustment:
    """`use`, `n_stems`, `basal_areas` in m², `mapped` and each of `field` have a row for each plot.

    `field` has each measure per hectare, and `plots_in` the plots that are used in each stand.
    `n_strays` stems are in no plot. All figures are of living stems.
    """

    use: np.ndarray
    n_stems: np.ndarray
    basal_areas: np.ndarray
    hectares: np.ndarray
    mapped: StandTable
    field: dict[str, np.ndarray]
    plots_in: list[np.ndarray]
    tally: Tally
    n_strays: int
    stems: StandMeans
    basal_area: StandMeans
    volume: StandMeans
    biomass: StandMeans

    @property
    def is_used(self) -> np.ndarray:
        return self.use == PlotUse.USED

    @property
    def n_plots(self) -> np.ndarray:
        return np.array([len(own) for own in self.plots_in], int)

    @property
    def tallied(self) -> np.ndarray:
        """The stems of the plots that are used."""
        return self.tally.stems[self.is_used[self.tally.plots]]

    def estimates(self, measure: str) -> np.ndarray:
        """Return (3, stands): the values, and the low and the high ends of their intervals."""
        return np.array(getattr(self, measure).stands).reshape(-1, 3).T


def adjust_stands(
    field: FieldSample,
    tally: Tally,
    hectares: np.ndarray,
    plots: StandTable,
    stands: Sequence[BaseGeometry],
    table: StandTable,
    exclusive: StandTable,
    estimator: int,
) -> Adjustment:
    """The three tables are what the map gives for the plots, the stands, and their own parts."""
    count, centres = len(field.plots), field.centres
    is_visited = np.bincount(tally.plots, minlength=count) > 0
    is_visited |= [field.design(plot).is_empty for plot in range(count)]
    use = np.full(count, PlotUse.USED)
    use[~is_visited & (plots.n_trees >= _FEWEST_TREES_UNVISITED)] = PlotUse.UNVISITED
    use[plots.hectares < _LEAST_SHARE_WITH_DATA * hectares] = PlotUse.OFF_THE_DATA
    used = np.flatnonzero(use == PlotUse.USED)
    each = tally.per_hectare
    measures = each, tally.basal_area, each * tally.volume, each * tally.biomass / 1000
    values = {name: tally.by_plot(column, count) for name, column in zip(MEASURES, measures)}
    design = locate_plots(centres[used], stands)

    def is_mapped(column: str) -> bool:
        on_plots, on_stands = getattr(plots, column)[used], getattr(table, column)
        return not np.isnan(np.append(on_plots, on_stands[table.n_counted > 0])).any()

    def adjusted(measure: str) -> StandMeans:
        guide = next(filter(is_mapped, MEASURES[measure]), "density")
        observed, on_plots = values[measure], getattr(plots, guide)
        chosen = used[np.isfinite(observed + on_plots)[used]]
        if len(chosen) < len(used) and not observed[chosen].any():
            chosen = used[:0]  # Empty plots alone do not measure what no stem has.
        is_all = len(chosen) == len(used)
        groups, own = design if is_all else locate_plots(centres[chosen], stands)
        sample = Sample(observed[chosen], on_plots[chosen], hectares[chosen], groups, estimator)
        parts = np.nan_to_num(getattr(exclusive, guide)), exclusive.hectares
        return estimate_means(sample, getattr(table, guide), table.hectares, own, parts)

    return Adjustment(
        use=use,
        n_stems=tally.by_plot(tally.counts, count).round().astype(int),
        basal_areas=values["basal_area"] * hectares,
        hectares=hectares,
        mapped=plots,
        field=values,
        plots_in=[used[own] for own in design.plots_in],
        tally=tally,
        n_strays=len(field.stems) - len(np.unique(tally.stems)),
        **{measure: adjusted(measure) for measure in MEASURES},
    )
