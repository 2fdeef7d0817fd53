"""Simulated scenes on which to try every method."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFolderDestination

from ...core import Progress
from ...core.runtime.text import tr
from .. import parameters
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .samples import SCENES
from .samples.folder import SampleFolder


class SampleData(Algorithm):
    GROUP = "evaluation"
    PAGE = "crowns"

    def displayName(self) -> str:
        return tr("Make sample data")

    def keywords(self) -> str:
        return tr("demo,example,tutorial,simulation,synthetic,test data")

    def shortHelpString(self) -> str:
        return tr(
            "Writes simulated scenes on which to try Crownwise, one subfolder for each job. "
            "Each comes with its truth, so you can score a result with Assess accuracy.\n"
            "Simulated forest is tidier than real forest: expect lower scores on your own data.\n"
            "Files of your own in the folder are never replaced."
        )

    def definitions(self) -> list[Any]:
        return [
            parameters.number(
                "SEED",
                tr("Seed"),
                1,
                tr("The same seed gives the same scenes; another gives another forest."),
                whole=True,
            ),
            parameters.flag(
                "LOAD",
                tr("Add the main layers to the project"),
                True,
                tr("Untick this to write the files only."),
            ),
            parameters.explained(
                QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder"), optional=True),
                tr("It is made if it does not exist."),
            ),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        folder = SampleFolder(
            outputs.folder("OUTPUT"), outputs, progress, loads=inputs.flag("LOAD")
        )
        for done, scene in enumerate(SCENES, 1):
            scene.write(folder, inputs.integer("SEED"))
            progress.update(done / len(SCENES))
        folder.close()
