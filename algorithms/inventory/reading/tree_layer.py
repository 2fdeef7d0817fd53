"""Crowns or points read straight into arrays, as a million geometry objects would fill memory."""

from __future__ import annotations

import struct
import sys
from array import array
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsFields, QgsGeometry, QgsProcessingFeatureSource, QgsWkbTypes

from ....core import CrownwiseError, Progress
from ....core.arrays import circle_diameter
from ....core.geometry.tracing import Outlines
from ....core.inventory import MappedTrees
from ....core.raster.survey import TALLEST_TREE
from ....core.runtime.background import cancellable
from ....core.runtime.text import tr
from ....core.trees import ALIVE
from ...io.field.columns import CLASS, CROWN_DIAMETER, SPECIES, TOP, Columns, Measure
from ...io.frame import Frame, is_in_feet
from ...io.inputs import Inputs
from ...io.layers.features import LINES, POLYGONS, plain, valid_features, wrong_kind
from ...io.layers.wkb import wkb_outlines

_BATCH = 5000
_FOOT = 0.3048
# In metres: hardly any forest has a quarter of its trees taller.
_TALLEST_USUAL = 55
_TYPES = QgsWkbTypes.GeometryType
_CROWN_AREA = Measure("area", "crown convhull m ft")


@dataclass(frozen=True)
class TreeLayer:
    """`features` has the row of `columns` that each tree came from; a multipoint gives several."""

    trees: MappedTrees
    features: np.ndarray
    fields: QgsFields
    columns: Columns
    height_field: str = ""


class _Shapes:
    """Points and polygons in pixel coordinates, gathered in buffers that grow in place."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._points, self._corners = array("d"), array("d")
        self._sizes = array("q", [0]), array("q", [0]), array("q", [0])
        self._waiting: list[bytes] = []

    def add(self, geometry: QgsGeometry) -> int:
        """Add a flat, valid geometry, and return how many trees it is."""
        if geometry.wkbType() == QgsWkbTypes.Type.Point:
            self._points.extend(struct.unpack_from("<2d", bytes(geometry.asWkb()), 5))
            return 1
        if geometry.type() == _TYPES.PointGeometry:
            return sum(map(self.add, geometry.asGeometryCollection()))
        self._waiting.append(bytes(geometry.asWkb()))
        if len(self._waiting) == _BATCH:
            self._flush()
        return 1

    def trees(self, name: str, pixel_size: float) -> MappedTrees:
        self._flush()
        if not self._corners:
            xy = self._frame.points_from_map(np.array(self._points))
            return MappedTrees(xy, *np.full((2, len(xy)), np.nan))
        if self._points:
            message = tr("{layer} holds both polygons and points. Keep the trees of one kind.")
            raise CrownwiseError(message.format(layer=name))
        shapes, parts, rings = map(np.cumsum, self._sizes)
        corners = np.frombuffer(self._corners).reshape(-1, 2)
        outlines = Outlines(np.arange(1, len(shapes)), shapes, parts, rings, corners)
        return MappedTrees.from_crowns(outlines, pixel_size)

    def _flush(self) -> None:
        batch, self._waiting = wkb_outlines(self._waiting), []
        self._corners.frombytes(self._frame.points_from_map(batch.xy).tobytes())
        starts = batch.shape_starts, batch.part_starts, batch.ring_starts
        for sizes, firsts in zip(self._sizes, starts):
            sizes.extend(np.diff(firsts).tolist())


def read_trees(
    inputs: Inputs,
    source: QgsProcessingFeatureSource,
    frame: Frame,
    pixel_size: float,
    progress: Progress,
) -> TreeLayer:
    """Read a layer that is in the CRS of `frame`, with the sizes that its fields give."""
    name, fields, total = source.sourceName(), source.fields(), max(source.featureCount(), 1)
    shapes, ids, counts = _Shapes(frame), array("q"), array("q")
    cells: list[list[object]] = [[] for _ in fields]
    for done, (feature, geometry) in enumerate(valid_features(source, progress)):
        if done % 256 == 0:
            progress.update(min(done / total, 1))
        if (kind := geometry.type()) not in (_TYPES.PointGeometry, _TYPES.PolygonGeometry):
            raise wrong_kind(name, LINES if kind == _TYPES.LineGeometry else "", POLYGONS)
        ids.append(feature.id())
        counts.append(shapes.add(geometry))
        for column, value in zip(cells, feature.attributes()):
            # A million copies of a few classes' names would fill memory.
            column.append(sys.intern(value) if type(value) is str else plain(value))
    owners = np.repeat(np.arange(len(ids)), np.array(counts, int))
    columns = Columns(name, fields.names(), cells, ids)
    trees = cancellable(lambda _: shapes.trees(name, pixel_size), progress)
    layer = TreeLayer(trees, owners, fields, columns)
    layer, unit = _with_heights(inputs, layer, frame)
    return _with_classes(inputs, _with_crown_sizes(inputs, layer, frame, unit))


def _with_classes(inputs: Inputs, layer: TreeLayer) -> TreeLayer:
    """Unasked, only text is taken: another tool's numbers may be classes of height."""
    columns = layer.columns
    named = columns.named(CLASS) + columns.named(SPECIES)
    texts = (n for n in named if any(isinstance(cell, str) for cell in columns.cells[n]))
    if (column := columns.find(inputs, "CLASS_FIELD")) is None:
        column = next(texts, None)
    if column is None:
        return layer
    message = tr("The trees' classes are taken from the field {field}.")
    inputs.progress.info(message.format(field=columns.header[column]))
    classes = np.array(columns.texts(column), object)
    # Where one field says alive or dead and another the species, a living tree takes the latter.
    for other in [] if inputs.given("CLASS_FIELD") else texts:
        classes = np.where(classes == ALIVE, np.array(columns.texts(other), object), classes)
    return replace(layer, trees=replace(layer.trees, classes=classes[layer.features].tolist()))


def _unit(
    inputs: Inputs, frame: Frame, columns: Columns, column: int, heights: np.ndarray
) -> float:
    """Return the metres in the unit of a field whose name gives none. `heights` may tell."""
    if not inputs.given("HEIGHTS") and (chosen := inputs.height_unit()):
        return chosen
    if not is_in_feet(frame.crs):
        return 1
    said = {"field": columns.header[column], "layer": columns.name}
    if np.sum(heights > _TALLEST_USUAL) > 0.25 * np.sum(heights > 0):
        message = tr(
            "The CRS of {layer} is in feet, and its {field} is too great for metres, so its sizes "
            "are read as feet."
        )
        inputs.progress.warn(message.format(**said))
        return _FOOT
    message = tr(
        "The CRS of {layer} is in feet, but its {field} is taken as metres. If it is in feet, end "
        "its name with _ft."
    )
    inputs.progress.warn(message.format(**said))
    return 1


def _with_heights(inputs: Inputs, layer: TreeLayer, frame: Frame) -> tuple[TreeLayer, float | None]:
    """Also return the unit that was chosen for a field that states none."""
    columns, unit = layer.columns, None
    column = columns.find(inputs, "HEIGHT_FIELD", None if inputs.given("HEIGHTS") else TOP)
    if column is None:
        return layer, unit
    heights, title = columns.lengths(column, TOP)[layer.features], columns.header[column]
    if not TOP.unit_of(title):
        heights *= (unit := _unit(inputs, frame, columns, column, heights))
    if (too_tall := heights > TALLEST_TREE).any():
        inputs.progress.warn(
            tr(
                "The field {field} of {layer} reaches {high:,.0f} m, which is no tree's height. If "
                "it holds elevations or another unit, convert it, or give canopy heights."
            ).format(field=title, layer=columns.name, high=np.nanmax(heights))
        )
        heights[too_tall | (too_tall.mean() > 0.1)] = np.nan
    if np.isnan(heights).all():
        return layer, unit
    inputs.progress.info(tr("Heights are taken from the field {field}.").format(field=title))
    return replace(layer, trees=replace(layer.trees, heights=heights), height_field=title), unit


def _with_crown_sizes(
    inputs: Inputs, layer: TreeLayer, frame: Frame, unit: float | None
) -> TreeLayer:
    """A bare "diameter" may well be a stem's, but diameter_m is the name that Map crowns gives."""
    columns, are_points = layer.columns, layer.trees.crowns is None
    column = columns.find(inputs, "CROWN_FIELD", CROWN_DIAMETER if are_points else None)
    if column is None and are_points and "diameter_m" in columns.header:
        column = columns.header.index("diameter_m")
    if column is not None:
        diameters = columns.lengths(column, CROWN_DIAMETER)
    elif are_points and (areas := columns.named(_CROWN_AREA)):
        column = areas[0]
        unit_of_side = CROWN_DIAMETER.unit_of(columns.header[column]) or 1
        diameters = circle_diameter(columns.lengths(column, _CROWN_AREA)) * unit_of_side
    else:
        return layer
    if not CROWN_DIAMETER.unit_of(columns.header[column]):
        # Heights in centimetres say nothing of the crowns, but a survey in feet is so throughout.
        unit = unit or _unit(inputs, frame, columns, column, np.zeros(0))
        diameters *= unit if unit == _FOOT else 1
    message = tr("Crown sizes are taken from the field {field}.")
    inputs.progress.info(message.format(field=columns.header[column]))
    return replace(layer, trees=replace(layer.trees, diameters=diameters[layer.features]))
