"""Cluster one class's pixels by their minimum spanning tree."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.counting import Clusters, cluster_pixels
from ...core.counting.training import find_class
from ...core.geometry.tracing import trace_outlines
from ...core.raster.tiling import ONE_THREAD
from ...core.runtime.background import cancellable
from ...core.runtime.memory import require_memory
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.class_names import read_class_names
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import LINE, POLYGON, LayerSink
from . import settings

LENGTH_FIELDS = ("diameter_m", "edge_mean", "edge_sd")
_FIELDS = {
    "cluster_id": int,
    "n_pixels": int,
    "area_m2": float,
    **dict.fromkeys(LENGTH_FIELDS, float),
}
_EDGE_FIELDS = {"edge_id": int, "cluster_id": int, "length_m": float, "cut": int}
_BYTES_A_PIXEL, _BYTES_A_TARGET_PIXEL = 70, 250
_BATCH = 5000


class ClusterPixels(Algorithm):
    GROUP = "counting"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Group pixels into possible trees")

    def keywords(self) -> str:
        return tr(
            "minimum spanning tree,MST,connected components,blobs,objects,counting,cluster pixels,"
            "Gleason"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Groups the pixels of one class into clusters, each a possible tree. It joins all of "
            "them by the shortest network, and cuts the links that are much longer than their "
            "neighbours (Zahn 1971, Gleason 1976).\n"
            "Each cluster gets its size, its diameter along the network, and the mean and the "
            "deviation of its links' lengths in metres. Pass the result to “Accept or reject "
            "possible trees”.\n"
            "To see why pixels were joined or parted, ask for the spanning tree: a line for each "
            "link, with those that were cut in pink.\n"
            "The whole raster is held in memory; Count trees has no such limit."
        )

    def definitions(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("Classes"), tr("The output of Classify pixels, or any mask.")),
            p.text(
                "TARGET_CLASS",
                tr("Class to cluster"),
                tr(
                    "Its name or its pixel value. If not set: the class to count that Classify "
                    "pixels noted, or else its rarest class. In a plain mask, all that is not 0."
                ),
            ),
            *map(p.advanced, settings.rule_parameters()),
            p.layer_output("OUTPUT", tr("Clusters"), p.POLYGONS, by_default=True),
            p.layer_output(
                "OUTPUT_EDGES",
                tr("Spanning tree"),
                p.LINES,
                tr("A line for each link, so about one for each pixel of the class."),
            ),
            QgsProcessingOutputNumber("CLUSTER_COUNT", tr("Number of clusters")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        scene = inputs.scene("INPUT")
        if scene.n_bands > 1:
            message = tr("{name} has {count} bands, so it is an image. Run Classify pixels first.")
            raise CrownwiseError(message.format(name=scene.name, count=scene.n_bands))
        advice = tr("Clip the raster, or use Count trees, which works in blocks.")
        grid_bytes = _BYTES_A_PIXEL * scene.shape[0] * scene.shape[1]
        require_memory(grid_bytes, advice)
        sink = outputs.layer(
            "OUTPUT", _FIELDS, POLYGON, scene.frame, styles.plain(styles.CYAN, 0.3)
        )
        kinds = {0: (styles.YELLOW, tr("kept")), 1: (styles.MAGENTA, tr("cut"))}
        edges = outputs.layer(
            "OUTPUT_EDGES", _EDGE_FIELDS, LINE, scene.frame, styles.categories("cut", kinds)
        )
        mask = _target_mask(scene, inputs.text("TARGET_CLASS").strip(), progress.part(0, 0.1))
        require_memory(grid_bytes + _BYTES_A_TARGET_PIXEL * np.count_nonzero(mask), advice)

        work = partial(cluster_pixels, mask, settings.read_rule(inputs), with_tree=bool(edges))
        clustered = 0.3 if edges else 0.8
        clusters = cancellable(work, progress.part(0.1, clustered))
        count, size = len(clusters.measures), scene.pixel_size
        outputs.value("CLUSTER_COUNT", count)
        if not count:
            progress.warn(tr("{name} has no pixels of that class.").format(name=scene.name))
        if edges:
            _write_edges(edges, clusters, size, progress.part(clustered, 0.85))
        if not (sink and count):
            return
        outlines = cancellable(lambda _: trace_outlines(clusters.labels), progress)
        for start in range(0, count, _BATCH):
            progress.update(0.85 + 0.15 * start / count)
            batch = outlines.part(start, min(start + _BATCH, count))
            sizes, *lengths = clusters.measures[batch.labels - 1].T
            columns = {name: values * size for name, values in zip(LENGTH_FIELDS, lengths)}
            columns.update(
                cluster_id=batch.labels, n_pixels=sizes.astype(int), area_m2=sizes * size**2
            )
            sink.add(batch, columns)


def _write_edges(sink: LayerSink, clusters: Clusters, size: float, progress: Progress) -> None:
    tree, cut = clusters.tree, clusters.cut
    if tree is None or cut is None:
        return
    for start in range(0, len(cut), _BATCH):
        progress.update(start / len(cut))
        batch = np.arange(start, min(start + _BATCH, len(cut)))
        ends = np.column_stack([tree.first[batch], tree.second[batch]])
        rows, columns = tree.rows[ends], tree.columns[ends]
        fields = {
            "edge_id": batch + 1,
            "cluster_id": np.where(
                cut[batch], np.array(None), clusters.labels[rows, columns][:, 0]
            ),
            "length_m": tree.lengths[batch] * size,
            "cut": cut[batch],
        }
        sink.add(np.dstack([columns, rows]) + 0.5, fields)


def _target_mask(scene: RasterScene, wanted: str, progress: Progress) -> np.ndarray:
    values = np.empty(scene.shape, np.float32)
    tiles = ONE_THREAD.tiles(scene.shape)
    for read, tile in zip(ONE_THREAD.map(scene.read, tiles, progress), tiles):
        values[tile.slices] = read[0]
    named, noted = read_class_names(scene)
    names, wanted = list(named), wanted or noted
    if not wanted and not named:
        progress.info(tr("Clustering every pixel that is not 0."))
        return np.nan_to_num(values) != 0
    if not wanted:
        wanted = min(names, key=lambda name: np.count_nonzero(values == named[name]))
        progress.warn(
            tr("No class was named, so the rarest was taken: {name}.").format(name=wanted)
        )
    try:
        value = float(named[names[find_class(names, wanted)]])
    except CrownwiseError:
        if not wanted.lstrip("-").replace(".", "", 1).isdecimal():
            if named:
                raise
            message = tr("{name} holds no class names; give the pixel value of '{wanted}'.")
            raise CrownwiseError(message.format(name=scene.name, wanted=wanted)) from None
        value = float(wanted)
    progress.info(tr("Clustering the pixels of value {value:g}.").format(value=value))
    return values == np.float32(value)
