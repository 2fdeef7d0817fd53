"""What happens to a run's layers as QGIS adds them to the project."""

from __future__ import annotations

from collections import deque
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsLayerTreeLayer,
    QgsMapLayer,
    QgsProcessingLayerPostProcessorInterface,
)

from ...styles import Style, tree_node

Depth = tuple[int, int]


class LayerStack:
    """Styles the layers of one run, and stacks them with the least `depth` on top.

    QGIS loads them in the order of their paths, so that a backdrop could hide the result.
    """

    def __init__(self) -> None:
        self._depths: dict[str, Depth] = {}

    def expect(self, details: Any, depth: Depth, style: Style | None, has_crs: bool = True) -> None:
        def on_load(layer: QgsMapLayer) -> None:
            if not has_crs:
                # QGIS assumes degrees for some formats, and would draw it away from its image.
                layer.setCrs(QgsCoordinateReferenceSystem())
            if style is not None:
                style(layer)
            layer.triggerRepaint()
            if (node := tree_node(layer)) is not None:
                self._place(node, depth)

        _processors.append(_PostProcessor(on_load))
        details.setPostProcessor(_processors[-1])

    def take_over(self, details: Any, depth: Depth, style: Style | None) -> None:
        """Stack a layer of one of a model's steps. With no `style`, it keeps the step's own."""
        earlier = details.postProcessor()
        self.expect(details, depth, style or getattr(earlier, "on_load", None))

    def _place(self, node: QgsLayerTreeLayer, depth: Depth) -> None:
        group = node.parent()
        ids = [c.layerId() if isinstance(c, QgsLayerTreeLayer) else "" for c in group.children()]
        placed = [(row, self._depths[id_]) for row, id_ in enumerate(ids) if id_ in self._depths]
        self._depths[node.layerId()] = depth
        if not placed:
            return
        row = next((row for row, other in placed if other > depth), placed[-1][0] + 1)
        if ids.index(node.layerId()) not in (row - 1, row):
            # The copy goes in first, as a layer with no node is dropped from the project.
            group.insertChildNode(row, node.clone())
            group.removeChildNode(node)


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, on_load: Style) -> None:
        super().__init__()
        self.on_load = on_load

    def postProcessLayer(self, layer: QgsMapLayer, *_: Any) -> None:
        self.on_load(layer)


# QGIS does not keep the Python half of a post-processor alive until the layer loads.
_processors: deque[_PostProcessor] = deque(maxlen=1000)
