"""Segment a polarimetric radar image."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.polsar.clustering import suitable_segments
from ...core.polsar.segmentation import BYTES_PER_PIXEL, segment
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from . import cutting, reading, writing

_STORED_SEGMENTS = 20_000


class PolsarSegment(Algorithm):
    GROUP = "polsar"

    def displayName(self) -> str:
        return tr("Segment radar image")

    def keywords(self) -> str:
        return tr("PolSAR,SAR,Wishart,segmentation,region merging,coherency,covariance,T3,C3")

    def shortHelpString(self) -> str:
        return tr(
            "Divides a polarimetric radar image into patches that scatter alike, such as stands, "
            "fields and clearings. It starts from single pixels and merges the most similar "
            "neighbours until the chosen number of segments is left (Beaulieu 2019).\n"
            "The image needs no speckle filter. Segments load in their mean Pauli colour.\n"
            "Pass the hierarchy to Cut radar hierarchy to try other numbers. For classes that "
            "recur across the image, use Cluster radar image."
        )

    def definitions(self) -> list[Any]:
        return [
            reading.matrix_input(),
            p.number(
                "SEGMENTS",
                tr("Number of segments (0 = choose)"),
                0,
                tr("With 0: one for every 200 pixels, at least 100 and at most 2,000."),
                whole=True,
            ),
            p.number(
                "COMPACTNESS",
                tr("Compactness"),
                0,
                tr("0 is the published method. About 2 gives smoother outlines in strong speckle."),
                most=10,
            ),
            p.mask(),
            p.raster_output("OUTPUT", tr("Segments"), by_default=True),
            writing.polygons_output(tr("Segment polygons")),
            *writing.image_outputs(hierarchy_by_default=True),
            QgsProcessingOutputNumber("SEGMENT_COUNT", tr("Number of segments")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        image = reading.read_image(inputs, outputs, BYTES_PER_PIXEL, progress.part(0, 0.08))
        count = inputs.integer("SEGMENTS")
        if not count:
            count = suitable_segments(len(image.pixels))
            progress.info(tr("Segments: {count:,}").format(count=count))
        leaves, compactness = max(count, _STORED_SEGMENTS), inputs.number("COMPACTNESS")
        work = partial(segment, image.pixels, leaves, compactness)
        dendrogram = cancellable(work, progress.part(0.08, 0.95))
        partition = cutting.cut(dendrogram, max(count, 1), inputs, progress)
        writing.write_image_outputs(outputs, image, dendrogram)
        writing.write_partition(outputs, image.grid, image.letter, dendrogram, partition, progress)
        outputs.value("SEGMENT_COUNT", len(partition.groups))
