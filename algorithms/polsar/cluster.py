"""Cluster a polarimetric radar image into classes."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.polsar import clustering, segmentation
from ...core.polsar.dendrogram import Dendrogram
from ...core.polsar.pixels import RadarPixels
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from . import cutting, reading, writing

_PUBLISHED = 1
# The last steps compare all pairs.
_MOST_GROUPS = 5000


class PolsarCluster(Algorithm):
    GROUP = "polsar"

    def displayName(self) -> str:
        return tr("Cluster radar image")

    def keywords(self) -> str:
        return tr("PolSAR,SAR,Wishart,unsupervised classification,coherency,covariance,T3,C3")

    def shortHelpString(self) -> str:
        return tr(
            "Sorts a polarimetric radar image into classes that scatter alike, with no training "
            "areas. Classes are numbered from dark to bright, and named by their entropy, alpha "
            "and main scattering: surface for water and bare ground, volume for forest, double "
            "bounce for buildings and flooded forest. They load in their mean Pauli colour, "
            "shifted where two would look alike. Start with 0 or with 16 or more, as water alone "
            "can take many classes.\n"
            "The default method makes small segments first, so it needs no speckle filter. The "
            "published method (Beaulieu 2019) clusters single pixels wherever they lie: it is "
            "slower, and keeps the speckle unless the image is filtered. For the paper's formula, "
            "also choose the unweighted distance under Advanced.\n"
            "To try another number without a new run, pass the classes to Cut radar hierarchy."
        )

    def definitions(self) -> list[Any]:
        return [
            reading.matrix_input(),
            p.number(
                "CLUSTERS",
                tr("Number of classes (0 = choose)"),
                0,
                tr("With 0, merging stops wherever it would join clearly different classes."),
                most=_MOST_GROUPS,
                whole=True,
            ),
            p.choice(
                "METHOD",
                tr("Method"),
                [tr("Best: segments first"), tr("Published: single pixels")],
                tr("For the paper's formula, also choose the unweighted distance under Advanced."),
            ),
            p.mask(),
            *map(p.advanced, self._tuning()),
            cutting.significance(),
            p.threads(),
            p.raster_output("OUTPUT", tr("Classes"), by_default=True),
            writing.table_output(),
            *writing.image_outputs(hierarchy_by_default=False),
            QgsProcessingOutputNumber("CLASS_COUNT", tr("Number of classes")),
        ]

    def _tuning(self) -> list[Any]:
        return [
            p.choice(
                "DISTANCE",
                tr("Distance (the paper's formula is the unweighted one)"),
                [tr("Likelihood ratio, weighted by size"), tr("Between means, unweighted")],
                tr("The unweighted distance sets rare targets apart and lumps the rest together."),
            ),
            p.number(
                "SEGMENTS",
                tr("Segments to start from (0 = choose)"),
                0,
                tr("For the best method. More segments keep smaller features."),
                most=_MOST_GROUPS,
                whole=True,
            ),
            p.number(
                "CONTEXT",
                tr("Pull between adjoining areas"),
                clustering.CONTEXT,
                tr("For the best method. More gives broader areas; 0 looks at scattering alone."),
                most=10,
            ),
            p.number(
                "NEIGHBORS",
                tr("Neighbours kept for each cluster"),
                25,
                tr("For the published method. More is slower, and nearer to exact merging."),
                least=1,
                most=200,
                whole=True,
            ),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        if inputs.choice("METHOD") == _PUBLISHED:
            method, memory = _from_pixels, clustering.bytes_per_pixel(inputs.integer("NEIGHBORS"))
            if inputs.choice("DISTANCE") == 0:
                message = tr("The distance is weighted; the paper's formula is the unweighted one.")
                progress.info(message)
        else:
            method, memory = _from_segments, segmentation.BYTES_PER_PIXEL
        image = reading.read_image(inputs, outputs, memory, progress.part(0, 0.05))
        dendrogram = method(image.pixels, inputs, progress.part(0.05, 0.97))
        partition = cutting.cut(dendrogram, inputs.integer("CLUSTERS"), inputs, progress)
        writing.write_image_outputs(outputs, image, dendrogram)
        writing.write_partition(outputs, image.grid, image.letter, dendrogram, partition, progress)
        outputs.value("CLASS_COUNT", len(partition.groups))


def _from_pixels(pixels: RadarPixels, inputs: Inputs, progress: Progress) -> Dendrogram:
    leaves = max(inputs.integer("CLUSTERS"), clustering.EXACT_CLUSTERS)
    neighbours, weighted = inputs.integer("NEIGHBORS"), inputs.choice("DISTANCE") == 0
    work = partial(clustering.cluster_pixels, pixels, leaves, neighbours, weighted=weighted)
    with inputs.engine() as engine:
        return cancellable(lambda own: work(engine=engine, progress=own), progress)


def _from_segments(pixels: RadarPixels, inputs: Inputs, progress: Progress) -> Dendrogram:
    count = inputs.integer("SEGMENTS") or clustering.suitable_segments(len(pixels))
    count = max(count, inputs.integer("CLUSTERS"))
    progress.info(tr("Segments: {count:,}").format(count=count))
    context, weighted = inputs.number("CONTEXT"), inputs.choice("DISTANCE") == 0
    work = partial(clustering.cluster_segments, pixels, count, context, weighted=weighted)
    return cancellable(lambda own: work(progress=own), progress)
