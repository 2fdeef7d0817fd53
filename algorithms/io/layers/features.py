"""A vector layer as valid, flat shapely geometries with their attributes."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, Callable

import numpy as np
import shapely.wkb
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from shapely.geometry.base import BaseGeometry

from ....core import CrownwiseError, Progress
from ....core.runtime.progress import SILENT
from ....core.runtime.text import listed, tr
from ..crs import qgis_crs, restored
from ..frame import Frame
from ..gdal_calls import reading
from .geometries import flat, holds_polygons, made_valid, qt_transform, unchecked_features
from .layer_crs import believable_crs

POINTS, LINES, POLYGONS = "Point", "LineString", "Polygon"
_BATCH = 1000
_FLAT = QgsWkbTypes.Type.Point, QgsWkbTypes.Type.Polygon, QgsWkbTypes.Type.MultiPolygon


@dataclass(frozen=True)
class Features:
    """The features that have a geometry, in the coordinates of `frame`. NULL reads as None."""

    name: str
    frame: Frame
    geometries: list[BaseGeometry]
    ids: list[int]
    fields: QgsFields
    rows: list[list[Any]]
    names_in_qgis: Sequence[str] = ()
    """What a dialog calls the fields of a text table, whose header QGIS may have misread."""

    def __len__(self) -> int:
        return len(self.geometries)

    @cached_property
    def kinds(self) -> set[str]:
        return {geometry.geom_type.replace("Multi", "") for geometry in self.geometries}

    def of_kinds(self, *wanted: str) -> Features:
        """Return these features, or raise if any is of another kind."""
        if wrong := sorted(self.kinds - set(wanted)):
            raise wrong_kind(self.name, wrong[0], wanted[0])
        return self

    def column(self, field: str) -> list[Any]:
        index = self.fields.lookupField(field)
        if index < 0 and field in self.names_in_qgis[: len(self.fields)]:
            index = self.names_in_qgis.index(field)
        if index < 0:
            raise CrownwiseError(
                tr("{layer} has no field '{field}'; its fields are: {fields}.").format(
                    layer=self.name, field=field, fields=", ".join(self.fields.names())
                )
            )
        return [row[index] for row in self.rows]

    def points(self, progress: Progress = SILENT) -> tuple[np.ndarray, np.ndarray]:
        """Return the (n, 2) coordinates of all points, and the index of each one's feature."""
        xy, owners = [], []
        for index, geometry in enumerate(self.geometries):
            progress.check()
            for point in getattr(geometry, "geoms", [geometry]):
                xy.append(point.coords[0])
                owners.append(index)
        return np.array(xy).reshape(-1, 2), np.array(owners, int)

    def carried(
        self, beside: Collection[str], indices: Collection[int] | None = None
    ) -> tuple[dict[str, QgsField], dict[str, list[Any]]]:
        """Return fields and columns to copy to an output, renamed where `beside` has the name."""
        rows = self.rows if indices is None else [self.rows[index] for index in indices]
        names = carried_names(self.fields, beside)
        columns = {name: [row[position] for row in rows] for position, name in enumerate(names)}
        return dict(zip(names, self.fields)), columns


def carried_names(fields: QgsFields, beside: Collection[str]) -> list[str]:
    """Return the names of fields in an output, changed where `beside` has the same."""
    # A GeoPackage takes a field named fid for its key, which has to be unique.
    taken, names = {name.lower() for name in beside} | {"fid"}, []
    for name in fields.names():
        while name.lower() in taken:
            name = f"in_{name}"
        taken.add(name.lower())
        names.append(name)
    return names


def read_features(
    source: QgsProcessingFeatureSource,
    frame: Frame,
    transforms: QgsCoordinateTransformContext,
    progress: Progress,
) -> Features:
    """Read a layer into `frame`, repairing what is invalid and reporting what is left out."""
    geometries, ids, rows = [], [], []
    for feature, geometry in placed_features(source, frame, transforms, progress):
        geometries.append(shapely.wkb.loads(bytes(geometry.asWkb())))
        ids.append(feature.id())
        rows.append([plain(value) for value in feature.attributes()])
    return Features(source.sourceName(), frame, geometries, ids, source.fields(), rows)


def placed_features(
    source: QgsProcessingFeatureSource,
    frame: Frame,
    transforms: QgsCoordinateTransformContext,
    progress: Progress,
) -> Iterator[tuple[QgsFeature, QgsGeometry]]:
    """As `valid_features`, with each geometry in the coordinates of `frame`."""
    name = source.sourceName()
    reproject = _reprojection(source, frame, transforms, progress)
    to_local = qt_transform(np.linalg.inv(frame.matrix))

    def place(geometry: QgsGeometry, id_: int) -> None:
        try:
            if reproject is not None:
                geometry.transform(reproject)
        except QgsCsException:
            message = tr("Feature {id} of {layer} cannot be reprojected; check the layer's CRS.")
            raise CrownwiseError(message.format(id=id_, layer=name)) from None
        geometry.transform(to_local)

    return valid_features(source, progress, place)


def valid_features(
    source: QgsProcessingFeatureSource,
    progress: Progress,
    place: Callable[[QgsGeometry, int], None] | None = None,
) -> Iterator[tuple[QgsFeature, QgsGeometry]]:
    """Yield features with a flat, valid geometry, which `place` may move before it is checked."""
    repaired, empty = [], []
    for feature in all_features(source):
        progress.check()
        geometry = feature.geometry()
        geometry = geometry if geometry.wkbType() in _FLAT else flat(geometry)
        if place and not geometry.isEmpty():
            place(geometry, feature.id())
        if not geometry.isEmpty() and (holds_polygons(geometry) or not geometry.isGeosValid()):
            geometry = made_valid(geometry)
            # Rounding in the change of frame can also push a touching corner across an edge.
            if not geometry.isEmpty() and not feature.geometry().isGeosValid():
                repaired.append(feature.id())
        if geometry.isEmpty():
            empty.append(feature.id())
        else:
            yield feature, geometry
    for found, message in (
        (repaired, tr("{layer}: invalid geometries were repaired (features {ids}).")),
        (empty, tr("{layer}: features with no geometry were left out (features {ids}).")),
    ):
        if found:
            progress.warn(message.format(layer=source.sourceName(), ids=listed(found)))


def wrong_kind(layer: str, found: str, wanted: str) -> CrownwiseError:
    words = {POINTS: tr("points"), LINES: tr("lines"), POLYGONS: tr("polygons")}
    message = tr("{layer} holds {found}, but {wanted} are needed here.")
    found = words.get(found, tr("mixed shapes"))
    return CrownwiseError(message.format(layer=layer, found=found, wanted=words[wanted]))


def all_features(source: QgsProcessingFeatureSource) -> Iterator[QgsFeature]:
    """QGIS passes over what a damaged file has lost, and only GDAL's errors tell of it."""
    features = unchecked_features(source, QgsFeatureRequest())
    while True:
        with reading(source.sourceName()):
            batch = list(islice(features, _BATCH))
        if not batch:
            return
        yield from batch


def _reprojection(
    source: QgsProcessingFeatureSource,
    frame: Frame,
    transforms: QgsCoordinateTransformContext,
    progress: Progress,
) -> QgsCoordinateTransform | None:
    if not frame.crs:
        return None
    if not believable_crs(source):
        message = tr("{layer} has no usable CRS, so its coordinates are taken as they stand.")
        progress.warn(message.format(layer=source.sourceName()))
        return None
    return QgsCoordinateTransform(restored(source.sourceCrs()), qgis_crs(frame.crs), transforms)


def plain(value: Any) -> Any:
    """Return an attribute's value, with None for NULL."""
    return None if hasattr(value, "isNull") and value.isNull() else value
