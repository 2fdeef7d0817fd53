"""The crowns written again, with their classes."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsMapLayer
from qgis.PyQt.QtGui import QColor

from ...core import Progress
from ...core.classes.job import Classified
from ...core.runtime.text import tr
from ...core.trees import ALIVE, DEAD, Layer, fields_of
from .. import styles
from ..io.frame import Frame
from ..io.layers.crown_batches import CrownBatches
from ..io.layers.features import carried_names
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT, POLYGON

CLASS_FIELDS = fields_of(Layer.CLASSIFIED)
_COLOURS = styles.CYAN, styles.ORANGE, styles.MAGENTA, styles.YELLOW, styles.GREEN, "#9d8cff"
_OWN_COLOURS = {ALIVE: styles.GREEN, DEAD: styles.RED}
_GOLDEN_RATIO = 0.618


def class_colours(names: Sequence[str]) -> dict[str, str]:
    """Return a colour for each class, in the order of the names."""
    hues = ((0.4 + _GOLDEN_RATIO * n) % 1 for n in range(len(names)))
    colours = [*_COLOURS, *(QColor.fromHsvF(hue, 0.45, 0.9).name() for hue in hues)]
    return {name: _OWN_COLOURS.get(name, colour) for name, colour in zip(names, colours)}


def class_style(colours: dict[str, str]) -> styles.Style:
    """`colours` may be filled until the layer loads. A crown with no class is drawn in white."""

    def apply(layer: QgsMapLayer) -> None:
        classes = {name: (colour, name) for name, colour in colours.items()}
        styles.categories("class", {**classes, "": (styles.WHITE, tr("No class"))}, fill=0.3)(layer)

    return apply


class ClassLayer:
    """Opens the layer before the work, so that one that cannot be written fails early."""

    def __init__(self, outputs: Outputs, crowns: CrownBatches, frame: Frame) -> None:
        self._crowns, self._colours = crowns, dict[str, str]()
        own = crowns.source.fields()
        self._names = carried_names(own, CLASS_FIELDS)
        self._sink = outputs.layer(
            "OUTPUT",
            {**dict(zip(self._names, own)), **CLASS_FIELDS},
            POINT if crowns.are_points else POLYGON,
            frame,
            class_style(self._colours),
        )

    def write(self, result: Classified, progress: Progress) -> None:
        if self._sink is None:
            return
        self._colours.update(class_colours(result.names))
        classes = result.classes
        for shapes, columns in self._crowns.again(progress):
            rows = slice(self._sink.count, self._sink.count + len(shapes))
            found = {"class": classes[rows], "class_p": result.chances[rows].round(3)}
            self._sink.add(shapes, {**dict(zip(self._names, columns)), **found})
