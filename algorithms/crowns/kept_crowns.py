"""KEEP and KEEP_AREA: corrected crowns, read so that they can be written again unchanged."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsField
from shapely.geometry import Point, box
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.crowns.mapping import Kept, Plan, measure_tops
from ...core.runtime.text import listed, tr
from ...core.trees import Layer, fields_of, numbered, own_ids, size_columns
from .. import parameters as p
from ..io.frame import Frame
from ..io.inputs import Inputs
from ..io.layers.features import POLYGONS, Features
from ..io.rasters.scene import RasterScene

_TOP = "top_x", "top_y"
# A size within this share of the measured one stands. Any other is from an earlier outline.
_SAME_SIZE = 0.005


def parameters() -> list[Any]:
    crowns = tr(
        "They come through unchanged, with their ids and your own fields, and no new crown "
        "overlaps them."
    )
    area = tr("Where the crowns to keep are complete. No other crown is mapped there.")
    return [
        p.features("KEEP", tr("Corrected crowns to keep"), [p.POLYGONS], crowns, optional=True),
        p.features("KEEP_AREA", tr("Area that was checked"), [p.POLYGONS], area, optional=True),
    ]


def read_kept(inputs: Inputs, scene: RasterScene) -> tuple[KeptCrowns | None, Kept | None]:
    """Return the crowns to write, and what the new ones have to make room for."""
    crowns, area = None, []
    if inputs.given("KEEP"):
        layer = inputs.features("KEEP", Frame(scene.frame.crs)).of_kinds(POLYGONS)
        crowns = KeptCrowns(layer, scene, inputs.progress)
    if inputs.given("KEEP_AREA"):
        layer = inputs.features("KEEP_AREA", scene.frame).of_kinds(POLYGONS)
        area = layer.geometries
        _warn_if_elsewhere(layer.name, area, scene, inputs.progress)
    shapes = crowns.in_pixels if crowns else []
    return crowns, Kept(shapes, area) if shapes or area else None


class KeptCrowns:
    """`layer` is in map coordinates, as a round trip through the pixels would move its corners."""

    def __init__(self, layer: Features, scene: RasterScene, progress: Progress) -> None:
        self.layer, self._scene = layer, scene
        self.in_pixels = []
        for shape in layer.geometries:
            progress.check()
            self.in_pixels.append(scene.frame.from_map(shape))
        _warn_if_elsewhere(layer.name, self.in_pixels, scene, progress)
        ours = fields_of(Layer.MAPPED, Layer.KEPT)
        ours |= {name: float for name in _TOP if layer.fields.lookupField(name) >= 0}
        self._given = {name: layer.column(name) for name in ours if self._holds(name, ours[name])}
        has_ids = layer.fields.lookupField("crown_id") >= 0
        old = layer.column("crown_id") if has_ids else [None] * len(layer)
        self.ids = numbered(own := own_ids(old))
        needless = {"fid", "crown_id", *self._given}
        if unfit := [
            fid for fid, id_, was in zip(layer.ids, own, old) if not id_ and was is not None
        ]:
            needless.remove("crown_id")
            message = tr(
                "{layer} has repeated or unusable values of crown_id (features {ids}). Those "
                "crowns get new ids, and the old values are in in_crown_id."
            )
            progress.warn(message.format(layer=layer.name, ids=listed(unfit)))
        fields, self._carried = layer.carried(ours)
        theirs = {name: f for name, f in fields.items() if f.name().lower() not in needless}
        self.fields: dict[str, type | QgsField] = {**ours, **theirs}

    def measure(self, plan: Plan | None, progress: Progress) -> tuple[np.ndarray, dict[str, Any]]:
        """Return the tops in map coordinates, and the columns. Missing values are filled in."""
        frame, shapes = self._scene.frame, self.layer.geometries
        tops, heights = measure_tops(plan, self.in_pixels, progress)
        tops = frame.points_to_map(tops)
        for row, place in enumerate(zip(*map(self._numbers, _TOP))):
            if np.isfinite(place).all() and shapes[row].intersects(Point(place)):
                tops[row] = place
        areas = np.array([shape.area for shape in self.in_pixels]) * self._scene.pixel_size**2
        columns = self._carried | self._given | dict(zip(_TOP, tops.T))
        for name, measured in size_columns(areas).items():
            given = self._numbers(name)
            columns[name] = np.where(np.isclose(given, measured, _SAME_SIZE), given, measured)
        given = self._numbers("height_m")
        columns["height_m"] = np.where(np.isnan(given), heights.round(3), given)
        return tops, columns | {"crown_id": self.ids, "kept": 1}

    def _holds(self, name: str, kind: type) -> bool:
        """Tell whether the layer has a field of the tree record, and not another of that name."""
        index = self.layer.fields.lookupField(name)
        return index >= 0 and self.layer.fields.at(index).isNumeric() == (kind is not str)

    def _numbers(self, name: str) -> np.ndarray:
        return np.array(self._given.get(name, [None] * len(self.layer)), float)


def _warn_if_elsewhere(
    name: str, shapes: list[BaseGeometry], scene: RasterScene, progress: Progress
) -> None:
    if not shapes:
        progress.warn(tr("{layer} has no polygons, or none is selected.").format(layer=name))
    elif not any(map(box(0, 0, *scene.shape[::-1]).intersects, shapes)):
        message = tr("No polygon of {layer} lies on {raster}; check the CRS of both.")
        progress.warn(message.format(layer=name, raster=scene.name))
