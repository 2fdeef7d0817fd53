"""The groups of a cut, drawn over the map.

QGIS renders the ISOLs once for each view, with their node ids as colours. Any cut is then a
look-up in that image, and takes the same time however many ISOLs there are.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsFillSymbol,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsProperty,
    QgsSingleSymbolRenderer,
    QgsSymbolLayer,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QImage, QPainter

from ...algorithms import styles
from .map_marks import remove_item
from .state import Review

_ID_AS_COLOUR = 'color_rgb("node_id" // 65536, "node_id" // 256 % 256, "node_id" % 256)'
_NOTHING, _ALONE, _ACCEPTED, _REJECTED, _NO_TREE, _MERGED = range(6)
# Groups can interleave, so they differ in colour.
_GROUP_COLOURS = styles.MAGENTA, "#b98cff", "#ffa3c2", "#6fa8ff", styles.ORANGE
# For each of those, a colour and the opacities of its fill and its edge.
_LOOKS = (
    (styles.WHITE, (0, 0)),
    (styles.WHITE, (0, 170)),
    (styles.GREEN, (40, 255)),
    (styles.RED, (40, 255)),
    ("#000000", (110, 0)),
    *((colour, (16, 255)) for colour in _GROUP_COLOURS),
)
_FILLS, _EDGES = np.array(
    [[QColor(name).rgb() & 0xFFFFFF | alpha << 24 for alpha in alphas] for name, alphas in _LOOKS],
    np.uint32,
).T


class _Picture(QgsMapCanvasItem):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.image = QImage()
        self.setZValue(-1)

    def set_image(self, image: QImage) -> None:
        self.prepareGeometryChange()
        self.image = image
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self.image.rect())

    def updatePosition(self) -> None:
        """The image is of the whole view, and is made anew when that moves."""

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.drawImage(QPointF(), self.image)


class Preview:
    def __init__(self, canvas: QgsMapCanvas, review: Review) -> None:
        self._canvas, self._review = canvas, review
        self._layer = _painted_with_ids(review.layer)
        self.picture = _Picture(canvas)
        self._job: QgsMapRendererParallelJob | None = None
        self._leaves: np.ndarray | None = None
        self._enabled = False
        hierarchy = review.result.hierarchy
        self._leaf_of_id = hierarchy.leaves(np.arange(hierarchy.node_ids.max() + 2))
        self._links = [
            (canvas.extentsChanged, self._forget),
            (canvas.mapCanvasRefreshed, self._render),
            (review.cut_changed, self._paint),
            (review.judged, self._paint),
        ]
        for signal, slot in self._links:
            signal.connect(slot)

    @property
    def is_busy(self) -> bool:
        return self._job is not None and self._leaves is None

    def set_enabled(self, enabled: bool) -> None:
        self._enabled = enabled
        self._forget()
        self._render()

    def remove(self) -> None:
        for signal, slot in self._links:
            signal.disconnect(slot)
        self._forget()
        remove_item(self._canvas, self.picture)
        sip.delete(self._layer)  # At once, to let go of its file.

    def _forget(self) -> None:
        if self._job is not None:
            self._job.finished.disconnect(self._take_image)
            self._job.cancel()
        self._job = self._leaves = None
        self.picture.set_image(QImage())

    def _render(self) -> None:
        if not self._enabled or self._job is not None:
            return
        settings = QgsMapSettings(self._canvas.mapSettings())
        settings.setLayers([self._layer])
        settings.setBackgroundColor(QColor(0, 0, 0))
        settings.setDevicePixelRatio(1)
        settings.setOutputImageFormat(QImage.Format.Format_ARGB32_Premultiplied)
        for flag in (QgsMapSettings.Flag.Antialiasing, QgsMapSettings.Flag.DrawLabeling):
            settings.setFlag(flag, False)
        self._job = QgsMapRendererParallelJob(settings)
        self._job.finished.connect(self._take_image)
        self._job.start()

    def _take_image(self) -> None:
        if self._job is not None:
            image = self._job.renderedImage()
            pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
            ids = pixels.reshape(image.height(), image.width()) & 0xFFFFFF
            self._leaves = self._leaf_of_id.take(ids, mode="clip")
            self._paint()

    def _paint(self) -> None:
        if self._leaves is None:
            return
        outcome = self._review.outcome
        crowns, verdicts = outcome.crowns, outcome.verdicts
        is_merged = self._review.cut.tree.sizes[crowns] > 1
        looks = np.select(
            [verdicts < -1, crowns < 0, verdicts > 0, verdicts < 0, is_merged],
            [_NO_TREE, _NOTHING, _ACCEPTED, _REJECTED, _MERGED + crowns % len(_GROUP_COLOURS)],
            _ALONE,
        )
        # The last entry is for the pixels with no ISOL, whose leaf is -1.
        look = np.append(looks, _NOTHING).astype(np.uint8)[self._leaves]
        crown = np.append(crowns, -1).astype(np.int32)[self._leaves]
        edges = _edges(crown)
        edges |= _edges(edges) & (look > _ALONE)
        colours = np.where(edges, _EDGES[look], _FILLS[look])
        rows, columns = colours.shape
        image = QImage(colours.tobytes(), columns, rows, 4 * columns, QImage.Format.Format_ARGB32)
        self.picture.set_image(image.copy())


def _edges(groups: np.ndarray) -> np.ndarray:
    edges = np.zeros(groups.shape, bool)
    for marks, values in ((edges, groups), (edges.T, groups.T)):
        differs = values[1:] != values[:-1]
        marks[1:] |= differs
        marks[:-1] |= differs
    return edges


def _painted_with_ids(layer: QgsVectorLayer) -> QgsVectorLayer:
    """Return a copy of the layer that is in no project, and has none of its looks."""
    copy = layer.clone()
    symbol = QgsFillSymbol.createSimple({"outline_style": "no"})
    symbol.symbolLayer(0).setDataDefinedProperty(
        QgsSymbolLayer.Property.PropertyFillColor, QgsProperty.fromExpression(_ID_AS_COLOUR)
    )
    copy.setRenderer(QgsSingleSymbolRenderer(symbol))
    copy.removeSelection()
    copy.setOpacity(1)
    copy.setScaleBasedVisibility(False)
    copy.setBlendMode(QPainter.CompositionMode.CompositionMode_SourceOver)
    copy.setFeatureBlendMode(QPainter.CompositionMode.CompositionMode_SourceOver)
    return copy
