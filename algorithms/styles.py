"""How outputs look when QGIS loads them: bright lines on dark casings, to read over imagery."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsLayerTreeLayer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalettedRasterRenderer,
    QgsPalLayerSettings,
    QgsRasterShader,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..core.runtime.text import tr

Style = Callable[[QgsMapLayer], None]

YELLOW, CYAN, MAGENTA, ORANGE, GREEN, WHITE = (
    "#ffe14d",
    "#4de1ff",
    "#ff4dd2",
    "#ff9a33",
    "#5cff7a",
    "#ffffff",
)
RED = "#ff4136"
_HEIGHT_RAMP = ("#14202b", "#1c4f4a", "#3f8f4f", "#b5cf62", "#fffbd6")


def plain(colour: str, width: float = 0.4, fill: float = 0.0) -> Style:
    """Outlines `width` millimetres wide over a fill of that opacity, or dots for points."""

    def apply(layer: QgsMapLayer) -> None:
        _draw_in_passes(layer, QgsSingleSymbolRenderer(_symbol(layer, colour, width, fill)))

    return apply


def categories(
    field: str, classes: Mapping[Any, tuple[str, str]], width: float = 0.35, fill: float = 0.0
) -> Style:
    """As `plain`, with a (colour, label) for each value of a field."""

    def apply(layer: QgsMapLayer) -> None:
        entries = [
            QgsRendererCategory(value, _symbol(layer, colour, width, fill), label)
            for value, (colour, label) in classes.items()
        ]
        _draw_in_passes(layer, QgsCategorizedSymbolRenderer(field, entries))

    return apply


def rules(classes: Mapping[str, tuple[str, str]], otherwise: str, fill: float) -> Style:
    """Bold outlines with a (colour, label) for each expression, and dashes for the rest."""

    def apply(layer: QgsMapLayer) -> None:
        root = QgsRuleBasedRenderer.Rule(None)
        for test, (colour, label) in classes.items():
            symbol = _symbol(layer, colour, 0.6, fill)
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, test, label))
        dashes = _symbol(layer, WHITE, 0.45, 0)
        dashes.symbolLayer(dashes.symbolLayerCount() - 1).setPenStyle(Qt.PenStyle.DashLine)
        root.appendChild(QgsRuleBasedRenderer.Rule(dashes, 0, 0, "ELSE", otherwise))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return apply


def corrected(style: Style | None = None) -> Style:
    """A style of one symbol, or else the layer's own, with edited and checked crowns drawn over it.

    A layer that has classes or rules keeps them.
    """

    def apply(layer: Any) -> None:
        if style is not None:
            style(layer)
        if not isinstance(layer.renderer(), QgsSingleSymbolRenderer):
            return
        root, under = QgsRuleBasedRenderer.Rule(None), layer.renderer().symbol().clone()
        root.appendChild(QgsRuleBasedRenderer.Rule(under, 0, 0, "", tr("Crowns")))
        kept = " OR kept = 1" if layer.fields().lookupField("kept") >= 0 else ""
        for test, colour, label in (
            (f"review = 'accepted'{kept}", GREEN, tr("Checked")),
            ("review NOT IN ('', 'accepted')", CYAN, tr("Edited")),
        ):
            symbol = _symbol(layer, colour, 0.6, 0.12)
            for part in symbol.symbolLayers():
                part.setRenderingPass(part.renderingPass() + 4 * len(root.children()))
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, test, label))
        layer.setRenderer(QgsRuleBasedRenderer(root))
        layer.emitStyleChanged()

    return apply


def labelled(style: Style, field: str) -> Style:
    """A style that also writes a field's value on each feature."""

    def apply(layer: QgsMapLayer) -> None:
        style(layer)
        text, settings = QgsTextFormat(), QgsPalLayerSettings()
        text.setSize(14)
        text.setColor(QColor(WHITE))
        text.buffer().setEnabled(True)
        text.buffer().setColor(QColor("#000000"))
        settings.fieldName = field
        settings.setFormat(text)
        layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
        layer.setLabelsEnabled(True)

    return apply


def unticked(style: Style | None = None) -> Style:
    """A style for a layer that would be in the way until it is asked for."""

    def apply(layer: QgsMapLayer) -> None:
        if style is not None:
            style(layer)
        if (node := tree_node(layer)) is not None:
            node.setItemVisibilityChecked(False)

    return apply


def tree_node(layer: QgsMapLayer) -> QgsLayerTreeLayer | None:
    """Return a layer's entry in the Layers panel."""
    project = layer.project()
    return None if project is None else project.layerTreeRoot().findLayer(layer.id())


def palette(classes: Mapping[int, tuple[str, str]]) -> Style:
    """A (colour, label) for each value of a raster. `classes` may be filled until it loads."""

    def apply(layer: QgsMapLayer) -> None:
        entries = [
            QgsPalettedRasterRenderer.Class(value, QColor(colour), label)
            for value, (colour, label) in classes.items()
        ]
        layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, entries))

    return apply


def heights(highest: float) -> Style:
    """A raster of heights, from dark at the ground to bright at `highest` metres."""
    return ramp(highest, " m")


def ramp(highest: float, unit: str = "") -> Style:
    """A raster's first band, from dark at 0 to bright at `highest`."""

    def apply(layer: QgsMapLayer) -> None:
        colours = QgsColorRampShader(0, highest)
        steps = [highest * step / (len(_HEIGHT_RAMP) - 1) for step in range(len(_HEIGHT_RAMP))]
        labels = [f"{step:.3g}" if step < 100 else f"{step:.0f}" for step in steps]
        colours.setColorRampItemList(
            [
                QgsColorRampShader.ColorRampItem(step, QColor(colour), label + unit)
                for step, colour, label in zip(steps, _HEIGHT_RAMP, labels)
            ]
        )
        shader = QgsRasterShader(0, highest)
        shader.setRasterShaderFunction(colours)
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
        renderer.setClassificationMin(0)
        renderer.setClassificationMax(highest)
        layer.setRenderer(renderer)

    return apply


def _draw_in_passes(layer: QgsMapLayer, renderer: Any) -> None:
    """Or each polygon's dark casing would dim the bright line of its neighbour."""
    renderer.setUsingSymbolLevels(layer.geometryType() != QgsWkbTypes.GeometryType.PointGeometry)
    layer.setRenderer(renderer)


def _symbol(layer: QgsMapLayer, colour: str, width: float, fill: float) -> QgsSymbol:
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple(
            {"color": colour, "outline_color": "#000000", "outline_width": "0.2", "size": "1.6"}
        )
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        symbol = QgsLineSymbol()
        symbol.deleteSymbolLayer(0)
    else:
        symbol = QgsFillSymbol.createSimple({"outline_style": "no"})
        inside = QColor(colour)
        inside.setAlphaF(fill)
        symbol.setColor(inside)
    symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(0, 0, 0, 110), width + 0.3))
    symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(colour), width))
    for number, part in enumerate(symbol.symbolLayers()):
        part.setRenderingPass(number)
    return symbol
