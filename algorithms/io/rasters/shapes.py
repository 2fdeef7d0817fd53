"""Geometries burnt into a window of pixels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from osgeo import gdal, ogr
from shapely.geometry.base import BaseGeometry

from ....core.geometry.tracing import Outlines
from ....core.raster.scene import Window
from ..frame import Frame, spatial_reference
from ..layers.wkb import outlines_wkb


class Shapes:
    """Geometries in pixel coordinates, kept in a form that threads and workers can share."""

    def __init__(self, geometries: Sequence[BaseGeometry] | Outlines) -> None:
        if isinstance(geometries, Outlines):
            self._wkb, self.bounds = outlines_wkb(geometries, Frame()), geometries.bounds()
            return
        self._wkb = [geometry.wkb for geometry in geometries]
        self.bounds = np.array([geometry.bounds for geometry in geometries]).reshape(-1, 4)

    def __len__(self) -> int:
        return len(self._wkb)

    def near(self, window: Window) -> np.ndarray:
        """Return the indices of the shapes whose bounding boxes meet the window."""
        left, top, right, bottom = self.bounds.T
        return np.flatnonzero(
            (right >= window.left)
            & (left <= window.right)
            & (bottom >= window.top)
            & (top <= window.bottom)
        )

    def burn(self, window: Window, indices: np.ndarray | None = None) -> np.ndarray:
        """Return 1 + the index of the shape over each pixel's centre, or 0; later shapes win."""
        rows, columns = window.shape
        indices = self.near(window) if indices is None else indices
        if not len(indices):
            return np.zeros((rows, columns), np.int32)
        source = gdal.GetDriverByName("MEM" if _MEM_HOLDS_VECTORS else "Memory").Create(
            "", 0, 0, 0, gdal.GDT_Unknown
        )
        # Without a CRS on both sides, GDAL prints a warning for every window.
        layer = source.CreateLayer("shapes", spatial_reference(_PIXELS))
        layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
        for index in indices.tolist():
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField(0, index + 1)
            feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(self._wkb[index]))
            layer.CreateFeature(feature)
        canvas = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Int32)
        canvas.SetGeoTransform((window.left, 1, 0, window.top, 0, 1))
        canvas.SetProjection(_PIXELS)
        gdal.RasterizeLayer(canvas, [1], layer, options=["ATTRIBUTE=label"])
        return canvas.ReadAsArray()


_PIXELS = 'LOCAL_CS["pixels",UNIT["metre",1]]'
_MEM_HOLDS_VECTORS = int(gdal.VersionInfo()) >= 3_11_00_00
