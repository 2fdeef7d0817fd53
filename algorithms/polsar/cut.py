"""Cut a stored radar hierarchy at another number."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs, raster_name
from ..io.outputs import Outputs
from ..io.radar.hierarchy import read_hierarchy
from . import cutting, writing


class PolsarCut(Algorithm):
    GROUP = "polsar"

    def displayName(self) -> str:
        return tr("Cut radar hierarchy")

    def keywords(self) -> str:
        return tr("PolSAR,SAR,dendrogram,classes,segments,level")

    def shortHelpString(self) -> str:
        return tr(
            "Gives another number of classes or segments in moments. Choose the classes that "
            "Cluster radar image made, or the hierarchy that it or Segment radar image saved. "
            "Nothing is merged again, and the radar image itself is not needed.\n"
            "The results nest: each class of a coarser cut is made of whole classes of a finer one."
        )

    def definitions(self) -> list[Any]:
        return [
            p.raster(
                "INPUT",
                tr("Classes or hierarchy"),
                tr("The Classes or the Hierarchy output of an earlier run."),
            ),
            p.number(
                "CLUSTERS",
                tr("Number of classes or segments (0 = choose)"),
                0,
                tr("With 0, merging stops wherever it would join clearly different classes."),
                whole=True,
            ),
            cutting.significance(),
            p.raster_output("OUTPUT", tr("Classes or segments"), by_default=True),
            writing.table_output(),
            writing.polygons_output(tr("Polygons")),
            QgsProcessingOutputNumber("COUNT", tr("Number of classes or segments")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        layer = inputs.raster_layer("INPUT")
        dendrogram, grid, letter = read_hierarchy(layer.source(), raster_name(layer))
        if not len(dendrogram.leaves):
            progress.warn(tr("{name} has no pixel with data.").format(name=raster_name(layer)))
        progress.update(0.3)
        partition = cutting.cut(dendrogram, inputs.integer("CLUSTERS"), inputs, progress)
        progress.update(0.5)
        writing.write_partition(outputs, grid, letter, dendrogram, partition, progress)
        outputs.value("COUNT", len(partition.groups))
