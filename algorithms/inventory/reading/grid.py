"""The pixels that an inventory works in: those of the heights, in the CRS of the trees."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsFeatureSource, QgsRectangle

from ....core import CrownwiseError
from ....core.inventory import Site
from ....core.runtime.text import tr
from ...io.crs import qgis_crs
from ...io.frame import Frame, spatial_reference
from ...io.inputs import Inputs
from ...io.layers.layer_crs import metric_frame
from ...io.rasters.heights import as_heights
from ...io.rasters.regridding import Regridded
from ...io.rasters.scene import RasterScene

_PIXEL_WITHOUT_HEIGHTS = 0.5
# Pixels this much finer than a raster's miss none of its own, however they are turned.
_FINER = 1.5


def read_grid(inputs: Inputs, trees: QgsFeatureSource | None) -> tuple[Frame, Site]:
    if trees is None:
        scene = _heights(inputs)
        return scene.frame, Site(scene.pixel_size, scene)
    metric = metric_frame(trees)
    if not inputs.given("HEIGHTS"):
        if not metric.crs:
            message = tr("{name} has no CRS, so lengths are in its map units.")
            inputs.progress.info(message.format(name=trees.sourceName()))
        x, y = metric.transform[0], metric.transform[3]
        if metric.transform[1] == 1:  # Drawn shapes tend to end on whole metres.
            x, y = round(x), round(y)
        return _pixels(metric, x, y, _PIXEL_WITHOUT_HEIGHTS), Site(_PIXEL_WITHOUT_HEIGHTS)
    scene = _heights(inputs)
    crs = scene.frame.crs
    if not metric.crs or (crs and spatial_reference(crs).IsSame(spatial_reference(metric.crs))):
        return scene.frame, Site(scene.pixel_size, scene)
    if not crs:
        scene = replace(scene, frame=replace(scene.frame, crs=metric.crs))
    regridded = _regridded(inputs, scene, metric)
    return regridded.frame, Site(regridded.pixel_size, regridded)


def _heights(inputs: Inputs) -> RasterScene:
    raster = inputs.image_or_heights("HEIGHTS")
    return as_heights(raster, inputs.progress, find_terrain=inputs.flag("FIND_TERRAIN"))


def _pixels(metric: Frame, x: float, y: float, size: float) -> Frame:
    _, a, b, _, d, e = metric.transform
    return Frame(metric.crs, (x, a * size, -b * size, y, d * size, -e * size))


def _regridded(inputs: Inputs, scene: RasterScene, metric: Frame) -> Regridded:
    rows, columns = scene.shape
    corners = scene.frame.points_to_map(
        np.array([(0, 0), (columns, 0), (0, rows), (columns, rows)])
    )
    reproject = QgsCoordinateTransform(
        qgis_crs(scene.frame.crs), qgis_crs(metric.crs), inputs.context.transformContext()
    )
    try:
        box = reproject.transformBoundingBox(QgsRectangle(*corners.min(0), *corners.max(0)))
    except QgsCsException:
        message = tr("{name} cannot be reprojected onto the trees; check the CRS of both.")
        raise CrownwiseError(message.format(name=scene.name)) from None
    ends = np.array([(box.xMinimum(), box.yMaximum()), (box.xMaximum(), box.yMinimum())])
    width, depth = np.ptp(metric.points_from_map(ends), axis=0)
    size = (width * depth / (rows * columns)) ** 0.5 / _FINER
    shape = int(np.ceil(depth / size)), int(np.ceil(width / size))
    return Regridded(scene, _pixels(metric, box.xMinimum(), box.yMaximum(), size), shape, size)
