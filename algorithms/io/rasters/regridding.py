"""A raster read on the pixels of another grid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from osgeo import osr
from scipy.ndimage import map_coordinates

from ....core import CrownwiseError
from ....core.raster.scene import Window, placed, read_beyond
from ....core.runtime.text import tr
from ..frame import Frame, spatial_reference
from .scene import RasterScene

_KNOT_SPACING = 32
_SAME_PLACE = 1e-3
"""In pixels."""


@dataclass(frozen=True)
class Regridded:
    """A `Scene` with the raster's nearest values on the pixels of `frame`, and NaN beyond it."""

    raster: RasterScene
    frame: Frame
    shape: tuple[int, int]
    pixel_size: float

    @property
    def name(self) -> str:
        return self.raster.name

    @property
    def n_bands(self) -> int:
        return self.raster.n_bands

    def snapped(self) -> tuple[Regridded, np.ndarray]:
        """Return the grid moved onto the raster's own pixels if they are alike, and how far."""
        if (corner := self._corner) is None:
            return self, np.zeros(2)
        move = np.floor(corner + 0.501) - corner
        return replace(self, frame=self.frame.of_cells(tuple(move), 1)), move

    def read(self, window: Window) -> np.ndarray:
        if (corner := self._corner) is not None:
            left, top = np.floor(corner + 0.5).astype(int).tolist()
            return read_beyond(self.raster, placed(window, Window(top, left, 0, 0)))
        columns, rows = np.floor(self._places(window)).astype(np.int64)
        inside = Window(0, 0, *self.raster.shape).contains(rows, columns)
        values = np.full((self.n_bands, *window.shape), np.nan, np.float32)
        if inside.any():
            rows, columns = rows[inside], columns[inside]
            top, left = int(rows.min()), int(columns.min())
            source = self.raster.read(
                Window(top, left, int(rows.max()) + 1, int(columns.max()) + 1)
            )
            values[:, inside] = source[:, rows - top, columns - left]
        return values

    @cached_property
    def _corner(self) -> np.ndarray | None:
        """Where the grid starts in the raster's pixels, if the two differ in nothing else."""
        theirs, ours = self.raster.frame, self.frame
        if (
            theirs.crs
            and ours.crs
            and not spatial_reference(ours.crs).IsSame(spatial_reference(theirs.crs))
        ):
            return None
        matrix = np.linalg.solve(theirs.matrix, ours.matrix)
        drift = np.abs(matrix[:2, :2] - np.eye(2)).max() * max(self.shape)
        return matrix[:2, 2] if drift < _SAME_PLACE else None

    def _places(self, window: Window) -> np.ndarray:
        """Return the x and y, in the raster's pixels, of the middles of a window's pixels."""
        theirs, ours = self.raster.frame, self.frame
        down, across = (centres + 0.5 for centres in np.ogrid[window.slices])
        if theirs.crs and ours.crs:
            source, target = spatial_reference(ours.crs), spatial_reference(theirs.crs)
            if not source.IsSame(target):
                return self._reprojected(down, across, source, target)
        (a, b, x), (d, e, y), _ = np.linalg.solve(theirs.matrix, ours.matrix)
        return np.array([a * across + b * down + x, d * across + e * down + y])

    def _reprojected(
        self, down: np.ndarray, across: np.ndarray, source: Any, target: Any
    ) -> np.ndarray:
        """Reproject knots that do not depend on the window, and interpolate between them."""
        v, u = np.broadcast_arrays(down / _KNOT_SPACING, across / _KNOT_SPACING)
        top, left = int(v.min()), int(u.min())
        rows, columns = np.mgrid[top : int(v.max()) + 2, left : int(u.max()) + 2] * _KNOT_SPACING
        knots = self.frame.points_to_map(np.dstack([columns, rows]))
        try:
            moved = osr.CoordinateTransformation(source, target).TransformPoints(knots.tolist())
        except (RuntimeError, TypeError):
            moved = [(np.nan, np.nan)]
        if not np.isfinite(xy := np.array(moved)[:, :2]).all():
            message = tr(
                "{name} cannot be reprojected onto the other input; check the CRS of both."
            )
            raise CrownwiseError(message.format(name=self.raster.name))
        planes = self.raster.frame.points_from_map(xy).T.reshape(2, *rows.shape)
        return np.array([map_coordinates(p, [v - top, u - left], order=1) for p in planes])


def from_corner_of(image: RasterScene, raster: RasterScene) -> Regridded:
    """Return a raster from an image's corner and along its axes, at its own resolution."""
    step = raster.pixel_size / image.pixel_size
    rows, columns = (int(np.ceil(side / step - 1e-6)) for side in image.shape)
    return Regridded(raster, image.frame.of_cells((0, 0), step), (rows, columns), raster.pixel_size)
