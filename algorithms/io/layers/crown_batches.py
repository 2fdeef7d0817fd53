"""Crowns or points read in batches: once for their footprints, and again to be written."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsWkbTypes
from scipy.spatial import cKDTree

from ....core import CrownwiseError, Progress
from ....core.classes import Footprints
from ....core.geometry.tracing import Outlines
from ....core.runtime.text import tr
from ..field.columns import CROWN_DIAMETER, Columns
from ..inputs import Inputs
from ..rasters.scene import RasterScene
from .features import LINES, POLYGONS, placed_features, plain, wrong_kind
from .wkb import wkb_outlines

_BATCH = 2000
_TYPES = QgsWkbTypes.GeometryType
# In metres: bounds on the width of a point's crown, where only their spacing tells of it.
_NARROWEST, _WIDEST = 2.0, 6.0
_FEWEST_PIXELS = 3


class CrownBatches:
    """The layer INPUT in the pixels of a scene. Each point of a multipoint is a tree."""

    def __init__(self, inputs: Inputs, scene: RasterScene, beside: str = "") -> None:
        self._inputs, self._scene = inputs, scene
        self.source = inputs.source("INPUT", beside=beside)
        self.are_points = QgsWkbTypes.geometryType(self.source.wkbType()) == _TYPES.PointGeometry
        self._has_kind = False

    def footprints(self, progress: Progress) -> Footprints:
        crowns, points, widths = [], [], []
        for shapes, features in self.batches(progress):
            if isinstance(shapes, Outlines):
                crowns.append(Footprints.of_outlines(shapes))
            else:
                points.append(shapes)
                widths.append(self.stated_widths(features))
        if points:
            return self.discs(np.vstack(points), np.concatenate(widths), progress)
        return Footprints.joined(crowns)

    def again(self, progress: Progress) -> Iterator[tuple[Outlines | np.ndarray, list[Any]]]:
        """Yield the same trees, with a column for each field."""
        for shapes, features in self.batches(replace(progress, warn=lambda _: None)):
            rows = ([plain(value) for value in feature.attributes()] for feature in features)
            yield shapes, list(zip(*rows))

    def batches(
        self, progress: Progress
    ) -> Iterator[tuple[Outlines | np.ndarray, list[QgsFeature]]]:
        """Yield outlines or (n, 2) points, with the feature of each."""
        transforms, done = self._inputs.context.transformContext(), 0
        trees = placed_features(self.source, self._scene.frame, transforms, progress)
        while batch := list(islice(trees, _BATCH)):
            done += len(batch)
            progress.update(done / max(self.source.featureCount(), done))
            self._check([geometry for _, geometry in batch])
            if self.are_points:
                points = [(f, (v.x(), v.y())) for f, shape in batch for v in shape.vertices()]
                yield np.array([xy for _, xy in points]), [feature for feature, _ in points]
            else:
                outlines = wkb_outlines(bytes(geometry.asWkb()) for _, geometry in batch)
                yield outlines, [feature for feature, _ in batch]

    def _check(self, geometries: list[QgsGeometry]) -> None:
        kinds, name = {geometry.type() for geometry in geometries}, self.source.sourceName()
        if wrong := kinds - {_TYPES.PointGeometry, _TYPES.PolygonGeometry}:
            raise wrong_kind(name, LINES if _TYPES.LineGeometry in wrong else "", POLYGONS)
        if not self._has_kind:  # A layer need not declare it.
            self.are_points, self._has_kind = _TYPES.PointGeometry in kinds, True
        if kinds != {_TYPES.PointGeometry if self.are_points else _TYPES.PolygonGeometry}:
            message = tr("{layer} holds both polygons and points. Keep the trees of one kind.")
            raise CrownwiseError(message.format(layer=name))

    def stated_widths(self, features: list[QgsFeature]) -> np.ndarray:
        """A bare "diameter" may be a stem's, but diameter_m is the name that Map crowns gives."""
        for title in self.source.fields().names():
            if title == "diameter_m" or CROWN_DIAMETER.is_named(title):
                cells, ids = [plain(f[title]) for f in features], [f.id() for f in features]
                columns = Columns(self.source.sourceName(), [title], [cells], ids)
                return columns.lengths(0, CROWN_DIAMETER)
        return np.full(len(features), np.nan)

    def discs(self, xy: np.ndarray, widths: np.ndarray, progress: Progress) -> Footprints:
        """Return the crowns of all points, whose `widths` are in metres, or NaN."""
        pixel = self._scene.pixel_size
        if given := self._inputs.number("CROWN_DIAMETER"):
            widths[:] = given
        elif (unknown := np.isnan(widths)).any():
            places = np.unique(xy, axis=0)
            spacing = float(np.median(cKDTree(places).query(places, 2)[0][:, 1])) * pixel
            if self._scene.true_scale or np.isinf(spacing):
                spacing = max(min(spacing, _WIDEST), _NARROWEST)
            widths[unknown] = width = max(spacing, _FEWEST_PIXELS * pixel)
            message = tr("Points with no crown size are given a crown {width:.1f} m wide.")
            progress.info(message.format(width=width))
        return Footprints.of_discs(xy, widths / pixel)
