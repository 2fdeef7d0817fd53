"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import counting, crowns, evaluation, lidar, polsar
from .resources import icon

GROUPS = [
    crowns,
    counting,
    lidar,
    polsar,
    evaluation,
]


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "crownwise"

    def name(self) -> str:
        return "Crownwise"

    def icon(self) -> QIcon:
        return icon("crownwise")

    def loadAlgorithms(self) -> None:
        for group in GROUPS:
            for algorithm in group.ALGORITHMS:
                self.addAlgorithm(algorithm())
