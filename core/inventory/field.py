"""What was measured on the ground, and its totals plot by plot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..geometry.points import Places
from .allometry import basal_areas


@dataclass(frozen=True)
class Stems:
    """(n, 2) pixel coordinates, DBH in cm and heights in metres, each NaN where not measured.

    `plots`, if given, has the index of each stem's plot, or −1. Otherwise its position tells.
    """

    xy: np.ndarray
    dbh: np.ndarray
    heights: np.ndarray
    plots: np.ndarray | None = None


NO_STEMS = Stems(np.zeros((0, 2)), np.zeros(0), np.zeros(0))


@dataclass(frozen=True)
class FieldSample:
    """Stems, and the plots in which every stem was tallied, as polygons in pixel coordinates."""

    stems: Stems = NO_STEMS
    plots: Sequence[BaseGeometry] = ()

    def members(self) -> list[np.ndarray]:
        """Return the stems of each plot."""
        if self.stems.plots is not None:
            return [np.flatnonzero(self.stems.plots == plot) for plot in range(len(self.plots))]
        places = Places(self.stems.xy)
        return [places.in_polygon(plot) for plot in self.plots]

    def basal_area(self, members: np.ndarray) -> float:
        """Return square metres. A stem with no DBH counts as the mean of those with one."""
        areas = basal_areas(self.stems.dbh[members])
        if not len(areas):
            return 0.0
        return np.nan if np.isnan(areas).all() else float(np.nanmean(areas) * len(areas))
