"""A stored radar hierarchy: a raster of leaves with the tree in its metadata.

docs/formats/polsar.md describes the format.
"""

from __future__ import annotations

import json

import numpy as np

from ....core import CrownwiseError
from ....core.hierarchy import Hierarchy
from ....core.memory import require_memory
from ....core.polsar import matrices
from ....core.polsar.dendrogram import Dendrogram
from ....core.polsar.groups import Groups
from ....core.text import tr
from ..gdal_calls import open_dataset, reading
from ..writing.raster_sink import RasterSink
from .grid import Grid

VERSION = 1
_KEY = "CROWNWISE_POLSAR_HIERARCHY"
_BYTES_PER_PIXEL = 40


def write_hierarchy(sink: RasterSink, grid: Grid, dendrogram: Dendrogram, letter: str) -> None:
    grid.fill(sink, dendrogram.image)
    record = {
        "version": VERSION,
        "kind": "segments" if dendrogram.is_spatial else "classes",
        "matrix": letter,
        "parent": (dendrogram.tree.parent + 1).tolist(),
        "distance": dendrogram.distances.tolist(),
        "pixels": dendrogram.leaves.sizes.astype(int).tolist(),
        "sums": dendrogram.leaves.sums.tolist(),
    }
    sink.dataset.SetMetadataItem(_KEY, json.dumps(record, separators=(",", ":")))


def read_hierarchy(path: str, name: str) -> tuple[Dendrogram, Grid, str]:
    """Return what `write_hierarchy` was given."""
    dataset = open_dataset(path)
    text = dataset.GetMetadataItem(_KEY)
    if not text:
        message = tr(
            "{name} holds no radar hierarchy. Choose the Hierarchy output of Segment radar image "
            "or Cluster radar image."
        )
        raise CrownwiseError(message.format(name=name))
    grid = Grid.of(dataset)
    require_memory(grid.shape[0] * grid.shape[1] * _BYTES_PER_PIXEL, tr("Use a smaller image."))
    with reading(name):
        image = dataset.GetRasterBand(1).ReadAsArray()
    try:
        record = json.loads(text)
        if record["version"] > VERSION:
            message = tr("{name} was written by a newer Crownwise. Update the plugin to read it.")
            raise CrownwiseError(message.format(name=name))
        return _dendrogram(record, image), grid, {"T": "T", "C": "C"}[record["matrix"]]
    except (ValueError, KeyError, TypeError):
        message = tr("The hierarchy in {name} is damaged, or the raster was clipped or resampled.")
        raise CrownwiseError(message.format(name=name)) from None


def _dendrogram(record: dict, image: np.ndarray) -> Dendrogram:
    leaves = Groups(np.array(record["sums"], float), np.array(record["pixels"], float))
    tree = Hierarchy(np.array(record["parent"], np.int64) - 1, len(leaves))
    distances, nodes = np.array(record["distance"], float), np.arange(len(tree))
    children = np.bincount(tree.parent[~tree.is_root], minlength=len(tree))
    if not (
        leaves.sums.shape in ((4, len(leaves)), (9, len(leaves)))
        and distances.shape == nodes.shape
        and np.array_equal(children, 2 * (nodes >= len(leaves)))
        and np.all(tree.parent >= nodes)
        and image.max() == len(leaves)
        and np.array_equal(np.bincount(image.ravel())[1:], leaves.sizes)
        and np.all(matrices.determinant(leaves.sums) > 0)
    ):
        raise ValueError("the parts of the hierarchy disagree")
    return Dendrogram(image, leaves, tree, distances, record["kind"] == "segments")
