"""The layers that merging ISOLs gives, whichever method made the tree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core import Progress
from ...core.crowns import Merging
from ...core.crowns.isols import IsolIndex
from ...core.crowns.outlines import (
    CrownAssembly,
    gather_crowns,
)
from ...core.crowns.published import Links, link_shapes
from ...core.raster.tiling import Engine
from ...core.runtime.text import listed, tr
from ...core.trees import Layer, fields_of
from .. import styles
from ..io.isols.hierarchy_table import FIELDS, HierarchyWriter, Settings, result_id
from ..io.isols.layer import IsolLayer
from ..io.isols.sources import Isols
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import NO_GEOMETRY, POLYGON, LayerSink
from .merge_links import LinkLayer
from .merge_report import Merged, write_report
from .merged_crowns import CANDIDATE_FIELDS, CrownWriter

ISOL_FIELDS: dict[str, type] = {"isol_id": int, "node_id": int, "crown_id": int, "result_id": str}
_BATCH = 1000


class MergeOutputs:
    """Opens the layers at once, so that one that cannot be written fails before the work."""

    def __init__(self, outputs: Outputs, isols: Isols, image: RasterScene | None) -> None:
        self._outputs, self._isols, self._image = outputs, isols, image
        frame, layer = isols.frame, isols.layer
        self._crowns = outputs.layer(
            "OUTPUT", fields_of(Layer.MERGED), POLYGON, frame, styles.plain(styles.YELLOW)
        )
        self._candidates = outputs.layer(
            "OUTPUT_CANDIDATES",
            CANDIDATE_FIELDS,
            POLYGON,
            frame,
            styles.plain(styles.MAGENTA, 1.1),
        )
        carried, self._carried = _carried(layer) if layer else ({}, {})
        self._leaves = outputs.layer(
            "OUTPUT_ISOLS",
            {**ISOL_FIELDS, **carried},
            POLYGON,
            layer.features.frame if layer else frame,
            styles.plain(styles.CYAN, 0.3),
        )
        self._table = outputs.layer("OUTPUT_HIERARCHY", FIELDS, NO_GEOMETRY, frame)
        self._links, self._report = LinkLayer(outputs, isols), outputs.file("OUTPUT_REPORT")

    def write(
        self,
        isol_index: IsolIndex,
        links: Links,
        merging: Merging,
        settings: Settings,
        engine: Engine,
        progress: Progress,
        *,
        max_link: float,
        by_sum: bool,
    ) -> None:
        """Terminal groups of at least `settings.min_isols` ISOLs become crowns."""
        isols, layer, tree = self._isols, self._isols.layer, merging.tree
        result = result_id(
            isols.frame.transform, isol_index.boxes, tree.parent, merging.trimmed, settings
        )
        HierarchyWriter(self._table, result, settings).add(merging, progress.part(0, 0.2))

        nodes = merging.crowns(settings.min_isols)
        crowns = gather_crowns(
            isol_index, nodes[_hosts(layer, isol_index, progress)] if layer else nodes
        )
        ids = merging.crown_ids(crowns.nodes)
        is_candidate = (tree.sizes[crowns.nodes] >= settings.min_isols) & (ids > 0)
        of_leaf = ids[crowns.of_leaf]
        polygons = layer.needed_polygons(crowns.boxes) if layer else None
        assembly = CrownAssembly(isols.scene, isol_index, crowns, polygons)
        scored, with_isols = (
            is_candidate & bool(self._candidates or self._report),
            bool(self._leaves and not layer),
        )
        writer, steps = CrownWriter(assembly, scored, ids), progress.part(0.2, 0.7)
        for block in assembly.blocks(scored, with_isols=with_isols, engine=engine, progress=steps):
            writer.add(block, self._crowns, progress)
            if self._leaves and not layer:
                leaves = block.isols.labels - 1
                columns = _isol_columns(isol_index.ids[leaves], leaves, of_leaf, result)
                self._leaves.add(block.isols, columns)
        shapes, ranked = writer.ranked(by_sum=by_sum)
        if self._candidates:
            _add_in_batches(self._candidates, shapes, ranked, progress.part(0.7, 0.75))
        isol_ids = isol_index.ids if layer is None else _feature_ids(layer, isol_index)
        if self._leaves and layer:
            columns = _isol_columns(isol_ids, np.arange(len(isol_ids)), of_leaf, result)
            self._add_features(self._leaves, layer, isol_index, columns, progress.part(0.75, 0.85))
        areas = link_shapes(
            isols.scene, isol_index, links, max_link, engine, progress.part(0.85, 0.95)
        )
        self._links.write(areas, links, isol_ids, merging, settings.min_isols)
        if self._report:
            merged = Merged(isols, isol_index, merging, settings, crowns, ranked)
            write_report(self._report, merged, self._image, by_sum, progress.part(0.95, 1))

        count = int(ids.max(initial=0))
        message = tr("ISOLs: {isols:,}. Candidates: {candidates:,}. Crowns: {crowns:,}.")
        progress.info(
            message.format(isols=len(of_leaf), candidates=is_candidate.sum(), crowns=count)
        )
        if merging.is_tree is not None:
            say = progress.info if count else progress.warn
            say(
                tr("ISOLs that are no tree, and left out: {count:,}").format(
                    count=(of_leaf == 0).sum()
                )
            )
        self._outputs.value("TREE_COUNT", count)

    def _add_features(
        self,
        sink: LayerSink,
        layer: IsolLayer,
        isol_index: IsolIndex,
        columns: dict[str, np.ndarray],
        progress: Progress,
    ) -> None:
        """Write the input's own shapes and fields, with `columns` that have a row for each leaf."""
        if layer.isol_ids() is None and "in_isol_id" in map(str.lower, self._carried):
            message = tr(
                "{layer} has missing, repeated or unusable values of isol_id, so the ISOLs are "
                "numbered anew. The old values are in in_isol_id."
            )
            progress.warn(message.format(layer=layer.features.name))
        leaves = np.argsort(layer.order[isol_index.ids - 1])
        own = {name: values[leaves] for name, values in columns.items()}
        _add_in_batches(sink, layer.features.geometries, {**self._carried, **own}, progress)


def _add_in_batches(
    sink: LayerSink, shapes: Sequence[Any], columns: dict[str, Any], progress: Progress
) -> None:
    for start in range(0, len(shapes), _BATCH):
        progress.update(start / len(shapes))
        rows = slice(start, start + _BATCH)
        sink.add(shapes[rows], {name: values[rows] for name, values in columns.items()})


def _feature_ids(layer: IsolLayer, isol_index: IsolIndex) -> np.ndarray:
    """Return each leaf's `isol_id`: its feature's own if those are usable, or else its place."""
    features, ids = layer.order[isol_index.ids - 1], layer.isol_ids()
    return features + 1 if ids is None else ids[features]


def _isol_columns(
    ids: np.ndarray, leaves: np.ndarray, of_leaf: np.ndarray, result: str
) -> dict[str, Any]:
    crown_ids = of_leaf[leaves]
    return {
        "isol_id": ids,
        "node_id": leaves + 1,
        "crown_id": np.where(crown_ids, crown_ids, np.array(None)),
        "result_id": np.full(len(ids), result, object),
    }


def _carried(layer: IsolLayer) -> tuple[dict[str, Any], dict[str, list[Any]]]:
    """Return the input's fields, without its key and what the output has under the same name."""
    fields, columns = layer.features.carried(ISOL_FIELDS)
    needless = {"in_fid", "in_result_id"} | (set() if layer.isol_ids() is None else {"in_isol_id"})
    kept = [name for name in fields if name.lower() not in needless]
    return {name: fields[name] for name in kept}, {name: columns[name] for name in kept}


def _hosts(layer: IsolLayer, isol_index: IsolIndex, progress: Progress) -> np.ndarray:
    """Return each leaf, or for one with no ground of its own the leaf that covers it."""
    hosts, leaf_of = np.arange(len(isol_index)), np.argsort(isol_index.ids)
    for leaf in np.flatnonzero(isol_index.areas == 0):
        progress.check()
        hosts[leaf] = leaf_of[layer.polygons.cover(isol_index.ids[leaf] - 1)]
    covered = layer.order[isol_index.ids[hosts != np.arange(len(isol_index))] - 1]
    if len(covered):
        message = tr(
            "{layer}: ISOLs that others cover wholly are in the crown on top (features {ids})."
        )
        ids = listed([layer.features.ids[index] for index in covered])
        progress.warn(message.format(layer=layer.features.name, ids=ids))
    return hosts
