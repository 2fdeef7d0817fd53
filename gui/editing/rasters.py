"""The rasters that a layer of crowns was mapped from, or else those that lie under it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)
from shapely.geometry import Point

from ...algorithms.io.crs import crs_text
from ...algorithms.io.frame import Frame
from ...algorithms.io.rasters.band_choice import Bands, choose_bands
from ...algorithms.io.rasters.scene import RasterScene, open_raster
from ...algorithms.io.run_record import RunRecord
from ...core.crowns.editing.measures import highest
from ...core.raster.fill import find_fills
from ...core.raster.survey import Kind, detect_kind, sample_patches
from ...core.runtime.progress import SILENT
from .crown_layer import Crown, number_of

# Metres, feet, decimetres and centimetres.
_HEIGHT_UNITS, _HEIGHT_TOLERANCE = (1.0, 0.3048, 0.1, 0.01), 0.05
_COMPARED = 5
_AFFINE_SPAN = 100
# The parameters of Map crowns and of Merge ISOLs that can be rasters of the trees.
_INPUTS = "INPUT", "SURFACE", "HEIGHTS"


def rasters_at(
    place: QgsPointXY | QgsRectangle, crs: QgsCoordinateReferenceSystem, *, hidden_too: bool = True
) -> list[QgsRasterLayer]:
    """Return the project's raster files that meet a place: those shown first, from the top."""
    project = QgsProject.instance()
    root = project.layerTreeRoot()
    shown = set(root.checkedLayers())
    box = QgsRectangle(place, place) if isinstance(place, QgsPointXY) else place
    found = []
    for layer in root.layerOrder():
        is_file = isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal"
        if is_file and layer.isValid() and (hidden_too or layer in shown):
            try:
                there = QgsCoordinateTransform(crs, layer.crs(), project).transformBoundingBox(box)
            except QgsCsException:
                continue
            if layer.extent().intersects(there):
                found.append(layer)
    return sorted(found, key=lambda layer: layer not in shown)


class Raster:
    """An open raster file. It keeps no layer, as the user may remove that."""

    def __init__(self, layer: QgsRasterLayer) -> None:
        self._crs = layer.crs()
        self.layer_id, self.source, self.name = layer.id(), layer.source(), layer.name()
        nodata = tuple((r.min(), r.max()) for r in layer.dataProvider().userNoDataValues(1))
        self._file = replace(open_raster(self.source, crs_text(self._crs)), user_nodata=nodata)
        self.is_one_band = self._file.n_bands == 1

    @cached_property
    def _bands(self) -> Bands:
        fills = find_fills(self._file.visible())
        return choose_bands(replace(self._file, fills=fills), None, SILENT)

    @property
    def scene(self) -> RasterScene:
        return self._bands.scene

    @cached_property
    def kind(self) -> Kind:
        patches = sample_patches(self.scene, SILENT) if self._bands.are_heights else []
        return detect_kind(patches, self.scene) if patches else Kind.IMAGE

    def frame_at(self, place: Point, layer: QgsVectorLayer) -> Frame:
        """Tie the pixels to a layer's coordinates. Over a few crowns, a reprojection is affine."""
        frame, project = self._file.frame, QgsProject.instance()
        to_layer = QgsCoordinateTransform(self._crs, layer.crs(), project)
        if to_layer.isShortCircuited() or not frame.crs:
            return frame
        to_raster = QgsCoordinateTransform(layer.crs(), self._crs, project)
        pixel = frame.points_from_map(np.array(list(to_raster.transform(place.x, place.y))))[0]
        knots = frame.points_to_map(pixel + _AFFINE_SPAN * np.array([[0, 0], [1, 0], [0, 1]]))
        moved = np.array([list(to_layer.transform(*xy)) for xy in knots.tolist()])
        steps = (moved[1:] - moved[0]).T / _AFFINE_SPAN
        (a, b, x), (d, e, y) = np.column_stack([steps, moved[0] - steps @ pixel]).tolist()
        return Frame(frame.crs, (x, a, b, y, d, e))


class Surface(NamedTuple):
    """A raster of heights or elevations, and its scene in metres."""

    raster: Raster
    scene: RasterScene
    above_ground: bool


class Rasters:
    """Keeps rasters open from one gesture to the next."""

    def __init__(self) -> None:
        self._open: dict[tuple[str, str], Raster] = {}

    def close(self) -> None:
        self._open.clear()

    def under(
        self, layer: QgsVectorLayer, place: Point, crowns: Sequence[Crown]
    ) -> tuple[Raster | None, Surface | None]:
        """Return the image and the surface at a place, which some `crowns` lie near.

        The run's input, or else the topmost raster, is one of them. Heights, even hidden ones, are
        the other if they are what the crowns' `height_m` was read from.
        """
        layers = _inputs_of(layer) or rasters_at(QgsPointXY(place.x, place.y), layer.crs())
        rasters = [self._opened(raster) for raster in layers]
        if not rasters:
            return None, None
        first = rasters[0]
        measured = [crown for crown in crowns if number_of(crown.feature, "height_m")][:_COMPARED]
        surface = _source_of_heights(rasters, layer, measured) if measured else None
        if surface is None and first.kind is not Kind.IMAGE:
            surface = Surface(first, first.scene, first.kind is Kind.HEIGHTS)
        is_image = first.kind is Kind.IMAGE and not (surface and surface.raster is first)
        return first if is_image else None, surface

    def _opened(self, layer: QgsRasterLayer) -> Raster:
        key = layer.source(), layer.crs().toWkt()
        if key not in self._open:
            self._open[key] = Raster(layer)
        return self._open[key]


def _inputs_of(layer: QgsVectorLayer) -> list[QgsRasterLayer]:
    record = RunRecord.of(layer)
    given = (record.input_layer(name, QgsProject.instance()) for name in _INPUTS if record)
    return [raster for raster in given if isinstance(raster, QgsRasterLayer)]


def _source_of_heights(
    rasters: Sequence[Raster], layer: QgsVectorLayer, crowns: Sequence[Crown]
) -> Surface | None:
    """Return the raster that gives the crowns their heights; failing that, any canopy heights."""
    rasters = [raster for raster in rasters if raster.is_one_band]
    for raster in rasters:
        frame = raster.frame_at(crowns[0].shape.centroid, layer)
        tops = [(crown, highest(frame.from_map(crown.shape), raster.scene)) for crown in crowns]
        ratios = [crown.value("height_m") / top.value for crown, top in tops if top and top.value]
        for unit in _HEIGHT_UNITS if ratios else ():
            if abs(np.median(ratios) / unit - 1) < _HEIGHT_TOLERANCE:
                return Surface(
                    raster, replace(raster.scene, unit=None if unit == 1 else unit), True
                )
    return next((Surface(r, r.scene, True) for r in rasters if r.kind is Kind.HEIGHTS), None)
