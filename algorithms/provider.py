"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import area, change, classes, counting, crowns, evaluation, inventory, lidar, polsar
from .models import ready_made_models
from .resources import icon, icon_path

GROUPS = [crowns, classes, counting, lidar, inventory, area, change, polsar, evaluation]


class Provider(QgsProcessingProvider):
    def __init__(self) -> None:
        super().__init__()
        QgsApplication.processingRegistry().providerAdded.connect(self._add_models_once_listed)

    def id(self) -> str:
        return "crownwise"

    def name(self) -> str:
        return "Crownwise"

    def icon(self) -> QIcon:
        return icon("crownwise")

    def svgIconPath(self) -> str:
        return icon_path("crownwise")

    def loadAlgorithms(self) -> None:
        for group in GROUPS:
            for algorithm in group.ALGORITHMS:
                self.addAlgorithm(algorithm())
        # A model finds its steps in the registry, which lists a provider only once it has loaded.
        if QgsApplication.processingRegistry().providerById(self.id()) is self:
            for model in ready_made_models():
                self.addAlgorithm(model)

    def _add_models_once_listed(self, provider_id: str) -> None:
        if provider_id == self.id():
            self.refreshAlgorithms()
