"""Which plots lie in which stand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ..geometry.points import Places


class Design(NamedTuple):
    """`groups` has each plot's first stand, and `plots_in` the plots of each stand.

    Plots that lie in no stand have groups past the last stand.
    """

    groups: np.ndarray
    plots_in: list[np.ndarray]


def locate_plots(centres: np.ndarray, stands: Sequence[BaseGeometry]) -> Design:
    """Sort (n, 2) plot centres into stands.

    Plots in no stand that are within a stand's width of each other form one group, as they may
    well share a stand that was not drawn.
    """
    places = Places(centres.reshape(-1, 2))
    plots_in, groups = [places.in_polygon(stand) for stand in stands], np.full(len(centres), -1)
    for stand in reversed(range(len(stands))):
        groups[plots_in[stand]] = stand
    if (strays := groups < 0).any():
        width = np.median([stand.area for stand in stands] or [0]) ** 0.5
        index = cKDTree(centres[strays])
        near = index.sparse_distance_matrix(index, width, output_type="coo_matrix")
        near.data[:] = 1
        groups[strays] = len(stands) + csgraph.connected_components(near, directed=False)[1]
    return Design(groups, plots_in)
