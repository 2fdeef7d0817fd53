"""Field plots beside the map, and the stands' figures adjusted by them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..estimation import Sample, StandMeans, estimate_means, locate_plots
from .field import FieldSample
from .stands import StandTable

_LEAST_SHARE_WITH_DATA = 0.9
# A plot with this many mapped trees and not one stem was not visited.
_FEWEST_TREES_UNVISITED = 5


class PlotUse(IntEnum):
    USED = 0
    OFF_THE_DATA = 1
    UNVISITED = 2


@dataclass(frozen=True)
class Adjustment:
    """The first four have a row for each plot, and `n_plots` has one for each stand.

    `tallied` lists the stems of the plots that are used, and `n_strays` stems are in no plot.
    Basal area follows the mapped one, or else the count of trees.
    """

    use: np.ndarray
    n_stems: np.ndarray
    basal_areas: np.ndarray
    mapped: StandTable
    n_plots: np.ndarray
    tallied: np.ndarray
    n_strays: int
    stems: StandMeans
    basal_area: StandMeans

    @property
    def is_used(self) -> np.ndarray:
        return self.use == PlotUse.USED


def adjust_stands(
    field: FieldSample,
    plot_hectares: np.ndarray,
    plots: StandTable,
    stands: Sequence[BaseGeometry],
    table: StandTable,
    estimator: int,
) -> Adjustment:
    """`plots` and `table` are what the map gives for the plots and for the stands."""
    members = field.members()
    n_stems = np.array([len(own) for own in members])
    use = np.full(len(members), PlotUse.USED)
    use[(n_stems == 0) & (plots.n_trees >= _FEWEST_TREES_UNVISITED)] = PlotUse.UNVISITED
    use[plots.hectares < _LEAST_SHARE_WITH_DATA * plot_hectares] = PlotUse.OFF_THE_DATA
    used = np.flatnonzero(use == PlotUse.USED)
    centres = np.array([plot.centroid.coords[0] for plot in field.plots])

    def adjusted(totals: np.ndarray, on_plots: np.ndarray, on_stands: np.ndarray) -> StandMeans:
        chosen = used[np.isfinite(totals + on_plots)[used]]
        groups, own = locate_plots(centres[chosen], stands)
        areas = plot_hectares[chosen]
        sample = Sample(totals[chosen] / areas, on_plots[chosen], areas, groups, estimator)
        return estimate_means(sample, on_stands, table.hectares, own)

    basal_areas = np.array([field.basal_area(own) for own in members])
    guides = plots.basal_area, table.basal_area
    if np.isnan(np.append(guides[0][used], guides[1][table.n_counted > 0])).any():
        guides = plots.density, table.density
    return Adjustment(
        use=use,
        n_stems=n_stems,
        basal_areas=basal_areas,
        mapped=plots,
        n_plots=np.array([len(own) for own in locate_plots(centres[used], stands).plots_in], int),
        tallied=np.concatenate([np.zeros(0, int), *(members[plot] for plot in used)]),
        n_strays=len(field.stems.dbh) - len(np.unique(np.concatenate(members))),
        stems=adjusted(n_stems, plots.density, table.density),
        basal_area=adjusted(basal_areas, *guides),
    )
