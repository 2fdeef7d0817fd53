"""A layer of crowns or points, read a batch at a time so that its shapes never fill memory."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingFeatureSource, QgsWkbTypes

from ...core import CrownwiseError, Progress, Window
from ...core.arrays import circle_diameter
from ...core.change.findings import Change
from ...core.change.job import USUAL_DIAMETER, Trees
from ...core.change.spool import CrownSpool
from ...core.classes.footprints import Footprints
from ...core.geometry.polygons import Polygons
from ...core.runtime.text import tr
from ..io.inputs import Inputs
from ..io.layers.features import LINES, POLYGONS, all_features, placed_features, plain, wrong_kind
from ..io.layers.wkb import wkb_outlines
from ..io.rasters.scene import RasterScene

ID_FIELDS = "crown_id", "tree_id"
_BATCH = 4096
_TYPES = QgsWkbTypes.GeometryType
_WAS = {"lost": Change.LOST, "died": Change.DIED}


@dataclass(frozen=True)
class EarlierTrees:
    """`features` has each tree's feature id; a multipoint gives several trees.

    `outlines` is None for points, and `volumes` are NaN where the layer has none.
    """

    source: QgsProcessingFeatureSource
    trees: Trees
    outlines: CrownSpool | None
    features: np.ndarray
    volumes: np.ndarray
    highest_id: int

    @property
    def is_compared(self) -> bool:
        return _is_compared(self.source)

    def rows(self) -> Iterator[list[Any]]:
        """Yield each tree's attributes, read from the layer once more."""
        features, feature = all_features(self.source), None
        for wanted in map(int, self.features):
            while feature is None or feature.id() != wanted:
                if (feature := next(features, None)) is None:
                    message = tr("{layer} changed while it was being read.")
                    raise CrownwiseError(message.format(layer=self.source.sourceName()))
            yield [plain(value) for value in feature.attributes()]


def read_earlier_trees(inputs: Inputs, scene: RasterScene, progress: Progress) -> EarlierTrees:
    source = inputs.source("INPUT")
    name, total = source.sourceName(), max(source.featureCount(), 1)
    placed = placed_features(source, scene.frame, inputs.context.transformContext(), progress)
    reader = _Reader(source, scene.pixel_size, inputs.number("CROWN_DIAMETER") or USUAL_DIAMETER)
    while batch := list(islice(placed, _BATCH)):
        reader.add(batch)
        progress.update(min(len(reader.crowns) * _BATCH / total, 1))
    xy, areas, was, features, volumes, ids = map(np.concatenate, zip(*reader.columns))
    if not len(xy):
        progress.warn(tr("{layer} has no trees.").format(layer=name))
    elif not Window(0, 0, *scene.shape).contains(xy[:, 1], xy[:, 0]).any():
        message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
        raise CrownwiseError(message.format(layer=name, area=scene.name))
    if reader.n_unsized:
        message = tr(
            "{count:,} points have no crown size, and are taken to be {diameter:g} m wide."
        )
        progress.info(message.format(count=reader.n_unsized, diameter=reader.diameter))
    if len(np.unique(ids[ids > 0])) < np.count_nonzero(ids > 0):
        progress.warn(tr("Some trees of {layer} share an id, and keep it.").format(layer=name))
    trees = Trees(Footprints.joined(reader.crowns), xy, areas, was)
    kind = reader.kind if len(xy) else QgsWkbTypes.geometryType(source.wkbType())
    outlines = None if kind == _TYPES.PointGeometry else reader.outlines
    return EarlierTrees(source, trees, outlines, features, volumes, reader.highest_id)


class _Reader:
    def __init__(
        self, source: QgsProcessingFeatureSource, pixel_size: float, diameter: float
    ) -> None:
        self._source, self._pixel_size, self.diameter = source, pixel_size, diameter
        self.kind: Any = None
        self.outlines = CrownSpool()
        self.crowns: list[Footprints] = []
        none = np.zeros(0, np.uint8)
        self.columns: list[tuple[np.ndarray, ...]] = [(np.zeros((0, 2)), *[none] * 5)]
        self.n_unsized = self.highest_id = 0

    def add(self, batch: list[tuple[QgsFeature, QgsGeometry]]) -> None:
        self._check({geometry.type() for _, geometry in batch})
        if self.kind == _TYPES.PolygonGeometry:
            features = [feature for feature, _ in batch]
            outlines = wkb_outlines(bytes(geometry.asWkb()) for _, geometry in batch)
            self.outlines.add(outlines, {})
            # Rounded, so that the last digits of a reprojection cannot move a cell in or out.
            self.crowns.append(Footprints.of_outlines(replace(outlines, xy=outlines.xy.round(3))))
            shapes = Polygons.of(outlines)
            xy, areas = shapes.centroids, shapes.areas * self._pixel_size**2
        else:
            points = [(f, (v.x(), v.y())) for f, geometry in batch for v in geometry.vertices()]
            features, xy = [f for f, _ in points], np.array([place for _, place in points])
            diameters = self._diameters(features)
            self.crowns.append(Footprints.of_discs(xy, diameters / self._pixel_size))
            areas = np.pi / 4 * diameters**2
        states = self._cells(features, "change" if _is_compared(self._source) else "")
        was = np.array([_WAS.get(state, Change.STANDING) for state in states], np.uint8)
        ids = [np.nan_to_num(self._numbers(features, name)) for name in ID_FIELDS]
        self.highest_id = max(self.highest_id, int(np.clip(np.max(ids), 0, 2**53)))
        rows = np.array([feature.id() for feature in features])
        own = ids[1] if ids[1].any() else ids[0]
        self.columns.append((xy, areas, was, rows, self._numbers(features, "vol_m3"), own))

    def _check(self, kinds: set[Any]) -> None:
        name = self._source.sourceName()
        if wrong := kinds - {_TYPES.PointGeometry, _TYPES.PolygonGeometry}:
            raise wrong_kind(name, LINES if _TYPES.LineGeometry in wrong else "", POLYGONS)
        self.kind = next(iter(kinds)) if self.kind is None else self.kind
        if kinds != {self.kind}:
            message = tr("{layer} holds both polygons and points. Keep the trees of one kind.")
            raise CrownwiseError(message.format(layer=name))

    def _diameters(self, features: list[QgsFeature]) -> np.ndarray:
        """Take the first size that each point has, by the names of the tree record."""
        sizes = [self._numbers(features, name) for name in ("crown_m", "diameter_m")]
        sizes.append(circle_diameter(np.abs(self._numbers(features, "area_m2"))))
        diameters = np.select([size > 0 for size in sizes], sizes, np.nan)
        self.n_unsized += int(np.isnan(diameters).sum())
        return np.nan_to_num(diameters, nan=self.diameter)

    def _cells(self, features: list[QgsFeature], name: str) -> list[Any]:
        if (index := self._source.fields().lookupField(name)) < 0:
            return [None] * len(features)
        return [plain(feature.attribute(index)) for feature in features]

    def _numbers(self, features: list[QgsFeature], name: str) -> np.ndarray:
        return np.array([_number(cell) for cell in self._cells(features, name)])


def _is_compared(source: QgsProcessingFeatureSource) -> bool:
    """Whether a layer is the output of a comparison, whose field `change` is therefore ours."""
    return all(source.fields().lookupField(name) >= 0 for name in ("change", "h_before"))


def _number(cell: Any) -> float:
    try:
        return np.nan if cell is None else float(cell)
    except (TypeError, ValueError):
        return np.nan
