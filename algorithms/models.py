"""The ready-made graphical models of resources/models, as algorithms of the provider."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsXmlUtils,
)
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtXml import QDomDocument

from ..core.runtime.text import tr
from . import styles
from .io.inputs import with_tables_passed
from .io.writing.loading import LayerStack
from .manual import ManualLinks
from .resources import RESOURCES, icon, icon_path

# The entries of a .model3 file that people read. tools/translations.py collects the same ones.
_TEXTS = {"model_name", "model_group", "help", "description", "component_description", "options"}
# Outputs that come from different steps, from the top of the Layers panel down.
_STACKED = (
    "Doubtful",
    "Trees",
    "Zones",
    "Stands",
    "Gaps",
    "Outlines",
    "Points",
    "Clusters",
    "Map",
    "Heights",
)
# For the outputs of QGIS's own steps, by name; ours style themselves.
_STYLES = {
    "Zones": styles.labelled(styles.plain(styles.CYAN), "n_trees"),
    "Doubtful": styles.plain(styles.RED),
}


class Model(QgsProcessingModelAlgorithm):
    """A plain model's id is its title. This one's is its file's name, in every language.

    Do not override `processAlgorithm`: it waits for the main thread, and would hold Python's lock.
    """

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        document = QDomDocument()
        document.setContent(path.read_bytes())
        self.loadVariant(_translated(QgsXmlUtils.readVariant(document.documentElement())))

    def name(self) -> str:
        return self._path.stem

    def groupId(self) -> str:
        return "models"

    def tags(self) -> list[str]:
        """A model is found by the words of those of its steps that are ours."""
        steps = [
            child.algorithm()
            for child in self.childAlgorithms().values()
            if child.algorithmId().startswith("crownwise:")
        ]
        return sorted({tag for step in steps if step for tag in step.tags()})

    def helpUrl(self) -> str:
        return ManualLinks.to("models")

    def icon(self) -> QIcon:
        return icon("models")

    def svgIconPath(self) -> str:
        return icon_path("models")

    def createInstance(self) -> Model:
        return Model(self._path)

    def editable_copy(self) -> QgsProcessingModelAlgorithm:
        """Return a plain model that has no file, so that saving it cannot replace ours."""
        copy = QgsProcessingModelAlgorithm()
        copy.loadVariant(self.toVariant())
        return copy

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        return super().checkParameterValues(with_tables_passed(self, parameters), context)

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Title, style and stack the layers, which QGIS names after the outputs' ids."""
        titles = {
            output.name().partition(":")[2]: output.description()
            for output in self.destinationParameterDefinitions()
        }
        stack = LayerStack()
        for layer in context.layersToLoadOnCompletion():
            details = context.layerToLoadOnCompletionDetails(layer)
            if details.name in _STACKED:
                depth = 0, _STACKED.index(details.name)
                stack.take_over(details, depth, _STYLES.get(details.name))
            details.name = titles.get(details.name, details.name)
        return {}


def ready_made_models() -> list[Model]:
    return [Model(path) for path in sorted(RESOURCES.glob("models/*.model3"))]


def _translated(value: Any, is_text: bool = False) -> Any:
    if isinstance(value, dict):
        return {key: _translated(item, is_text or key in _TEXTS) for key, item in value.items()}
    if isinstance(value, list):
        return [_translated(item, is_text) for item in value]
    return tr(value) if is_text and isinstance(value, str) and value else value
