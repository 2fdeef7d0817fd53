"""What was measured on the ground, and how each plot was cruised."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geometry.points import Places

# In metres: field positions are rounded, and the crew has judged the borderline trees.
_SLACK = 0.1


@dataclass(frozen=True)
class Stems:
    """(n, 2) pixel coordinates, DBH in cm and heights in metres, each NaN where not measured.

    `plots`, if given, has the index of each stem's plot, or −1. Otherwise its position tells.
    A row stands for `counts` stems, as on a tally sheet, and each of those for `per_hectare` stems
    per hectare. Where that is NaN, the plot's design tells.
    """

    xy: np.ndarray
    dbh: np.ndarray
    heights: np.ndarray
    plots: np.ndarray | None = None
    classes: Sequence[str] | None = None
    is_dead: np.ndarray | None = None
    counts: np.ndarray | None = None
    per_hectare: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.dbh)


NO_STEMS = Stems(np.zeros((0, 2)), np.zeros(0), np.zeros(0))


@dataclass(frozen=True)
class PlotDesign:
    """With neither `circles` nor `baf`, every stem in the plot's polygon was tallied.

    `circles` has the least DBH in cm and the radius in metres of each concentric circle. `baf` is
    a relascope's basal area factor, in m²/ha. `is_empty` says that the crew found no stem.
    """

    circles: Sequence[tuple[float, float]] = ()
    baf: float = 0
    is_empty: bool = False

    @property
    def is_fixed(self) -> bool:
        return not (self.circles or self.baf)

    def radii(self, dbh: np.ndarray) -> np.ndarray:
        """Return the metres from the centre within which stems are tallied; 0 if too thin."""
        if self.baf:
            return dbh / 2 / self.baf**0.5
        least, radii = np.transpose(sorted(self.circles))
        return np.append(0, radii)[np.searchsorted(least, dbh, "right")]


@dataclass(frozen=True)
class FieldSample:
    """Stems, and their plots as polygons in pixel coordinates, on which the map is measured too.

    `designs` has one for each plot, or none if all are of a fixed area.
    """

    stems: Stems = NO_STEMS
    plots: Sequence[BaseGeometry] = ()
    designs: Sequence[PlotDesign] = ()

    @property
    def centres(self) -> np.ndarray:
        return np.array([plot.centroid.coords[0] for plot in self.plots]).reshape(-1, 2)

    def design(self, plot: int) -> PlotDesign:
        return self.designs[plot] if self.designs else PlotDesign()

    def members(self, pixel_size: float = 1) -> list[np.ndarray]:
        """Return the stems of each plot."""
        if self.stems.plots is not None:
            return [np.flatnonzero(self.stems.plots == plot) for plot in range(len(self.plots))]
        places, found = Places(self.stems.xy), []
        for plot, (shape, centre) in enumerate(zip(self.plots, self.centres)):
            if (design := self.design(plot)).is_fixed:
                found.append(places.in_polygon(shape))
                continue
            reaches = (design.radii(self.stems.dbh) + _SLACK) / pixel_size
            within = np.hypot(*(self.stems.xy - centre).T) <= reaches
            unsized = np.intersect1d(places.in_polygon(shape), np.flatnonzero(np.isnan(reaches)))
            found.append(np.union1d(np.flatnonzero(within), unsized))
        return found
