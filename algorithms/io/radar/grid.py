"""A radar image's own pixels on the map. They are never resampled, as that would blend speckle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from osgeo import gdal

from ....core.raster.scene import Window
from ..frame import Frame, metres_per_unit
from ..writing.raster_sink import RasterSink

# QGIS draws a picture with no georeferencing downwards from the origin.
_UNPLACED = Frame("", (0.0, 1.0, 0.0, 0.0, 0.0, -1.0))


@dataclass(frozen=True)
class Grid:
    """An image in radar geometry has `control_points` (x, y, z, column, row), and no frame."""

    shape: tuple[int, int]
    frame: Frame = _UNPLACED
    control_points: tuple[tuple[float, ...], ...] = ()
    control_crs: str = ""

    @classmethod
    def of(cls, dataset: gdal.Dataset) -> Grid:
        shape = dataset.RasterYSize, dataset.RasterXSize
        transform = dataset.GetGeoTransform(can_return_null=True)
        if transform and tuple(transform) != Frame().transform:
            return cls(shape, Frame(dataset.GetProjection(), tuple(transform)))
        points = tuple((p.GCPX, p.GCPY, p.GCPZ, p.GCPPixel, p.GCPLine) for p in dataset.GetGCPs())
        return cls(shape, _UNPLACED, points, dataset.GetGCPProjection() or "")

    @property
    def whole(self) -> Window:
        return Window(0, 0, *self.shape)

    @property
    def pixel_area(self) -> float:
        """In square metres, or in map units where there is no CRS."""
        x, y = self.frame.points_to_map(np.array(self.shape[::-1]) / 2)[0]
        ground = metres_per_unit(self.frame.crs, x, y) @ self.frame.matrix[:2, :2]
        return abs(float(np.linalg.det(ground)))

    def clipped(self, window: Window) -> Grid:
        x, y = self.frame.points_to_map(np.array([window.left, window.top]))[0].tolist()
        _, a, b, _, d, e = self.frame.transform
        points = tuple((*p[:3], p[3] - window.left, p[4] - window.top) for p in self.control_points)
        frame = Frame(self.frame.crs, (x, a, b, y, d, e))
        return Grid(window.shape, frame, points, self.control_crs)

    def fill(self, sink: RasterSink, values: np.ndarray) -> None:
        sink.write(self.whole, values)
        if self.control_points:
            points = [gdal.GCP(*point) for point in self.control_points]
            sink.dataset.SetGCPs(points, self.control_crs)
