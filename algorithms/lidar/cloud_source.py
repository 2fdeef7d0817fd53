"""The parameters that name a point cloud: a file, a folder of tiles, or a layer."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingParameterFile,
    QgsProcessingParameterPointCloudLayer,
)

from ...core import CrownwiseError
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs

_FILES = "LAS, LAZ, VPC (*.las *.laz *.vpc *.vpz *.LAS *.LAZ *.VPC *.VPZ)"


class _AnyCloud(QgsProcessingParameterFile):
    """A file in the dialog, which has a field for each kind. From a script, any of the three."""

    def checkValueIsAcceptable(
        self, value: Any, context: QgsProcessingContext | None = None
    ) -> bool:
        return isinstance(value, (str, QgsMapLayer)) or super().checkValueIsAcceptable(
            value, context
        )

    def valueAsPythonString(self, value: Any, context: QgsProcessingContext) -> str:
        source = value.source() if isinstance(value, QgsMapLayer) else value
        return super().valueAsPythonString(source, context)


def cloud_parameters() -> list[Any]:
    folder = QgsProcessingParameterFile.Behavior.Folder
    return [
        p.explained(
            _AnyCloud("INPUT", tr("Point cloud"), optional=True, fileFilter=_FILES),
            tr(
                "A LAS, LAZ or COPC file, or a virtual point cloud (.vpc, .vpz). The path of a "
                "folder or the name of a loaded layer works here too."
            ),
        ),
        p.explained(
            QgsProcessingParameterFile("FOLDER", tr("Or a folder of tiles"), folder, optional=True),
            tr("Its LAS and LAZ files make one raster. If it has none, its subfolders' do."),
        ),
        p.explained(
            QgsProcessingParameterPointCloudLayer("LAYER", tr("Or a loaded layer"), optional=True),
            tr("Its files are read whole, whatever filter the layer has."),
        ),
    ]


def cloud_source(inputs: Inputs) -> str:
    """Return the path that the one parameter that is given stands for."""
    given = [name for name in ("INPUT", "FOLDER", "LAYER") if inputs.given(name)]
    if len(given) != 1:
        raise CrownwiseError(tr("Choose one point cloud: a file, a folder of tiles or a layer."))
    layer = inputs.parameters[given[0]]
    if isinstance(layer, QgsMapLayer):
        return layer.source()
    text = inputs.text(given[0])
    if Path(text).exists() or (project := inputs.context.project()) is None:
        return text
    # By id or name. QGIS's own search passes over a layer that it has no provider to draw.
    layers = filter(None, [project.mapLayer(text), *project.mapLayersByName(text)])
    return next((layer.source() for layer in layers), text)
