"""A stored radar hierarchy: a raster of leaves, or of classes, with the rest in its metadata.

docs/formats/polsar.md describes the format.
"""

from __future__ import annotations

import base64
import json
import zlib

import numpy as np

from ....core import CrownwiseError
from ....core.hierarchy import Hierarchy
from ....core.polsar import matrices
from ....core.polsar.dendrogram import Dendrogram
from ....core.polsar.groups import Groups
from ....core.runtime.documents import parse_json
from ....core.runtime.memory import require_memory
from ....core.runtime.text import tr
from ..gdal_calls import open_dataset, reading
from ..writing.raster_sink import RasterSink
from .grid import Grid

VERSION = 2
_KEY = "CROWNWISE_POLSAR_HIERARCHY"
# Of its own, so that gdalinfo and QGIS do not list it all among the classes' metadata.
_DOMAIN = "CROWNWISE"
_LEAF = np.dtype("<i4")
_BYTES_PER_PIXEL = 40


def write_hierarchy(sink: RasterSink, grid: Grid, dendrogram: Dendrogram, letter: str) -> None:
    """Write a raster of leaves. That needs only version 1, which every release reads."""
    grid.fill(sink, dendrogram.image)
    sink.dataset.SetMetadataItem(_KEY, _record(dendrogram, letter, version=1))


def attach_hierarchy(sink: RasterSink, dendrogram: Dendrogram, letter: str) -> None:
    """Put the hierarchy, leaves and all, in a raster of its classes."""
    packed = base64.b64encode(zlib.compress(dendrogram.image.astype(_LEAF).tobytes(), 1)).decode()
    record = _record(dendrogram, letter, version=VERSION, leaves=packed)
    sink.dataset.SetMetadataItem(_KEY, record, _DOMAIN)


def read_hierarchy(path: str, name: str) -> tuple[Dendrogram, Grid, str]:
    """Return what `write_hierarchy` or `attach_hierarchy` was given."""
    dataset = open_dataset(path)
    text = dataset.GetMetadataItem(_KEY) or dataset.GetMetadataItem(_KEY, _DOMAIN)
    if not text:
        message = tr(
            "{name} holds no radar hierarchy. Choose the classes of Cluster radar image as it "
            "wrote them to a GeoTIFF, or the Hierarchy output of that or of Segment radar image."
        )
        raise CrownwiseError(message.format(name=name))
    grid = Grid.of(dataset)
    require_memory(grid.shape[0] * grid.shape[1] * _BYTES_PER_PIXEL, tr("Use a smaller image."))
    with reading(name):
        image = dataset.GetRasterBand(1).ReadAsArray()
    try:
        record = parse_json(text)
        if record["version"] > VERSION:
            message = tr("{name} was written by a newer Crownwise. Update the plugin to read it.")
            raise CrownwiseError(message.format(name=name))
        if "leaves" in record:
            image = _leaves_of(image, record["leaves"], len(record["pixels"]))
        return _dendrogram(record, image), grid, {"T": "T", "C": "C"}[record["matrix"]]
    except (ValueError, KeyError, TypeError, IndexError, zlib.error):
        message = tr("The hierarchy in {name} is damaged, or the raster was clipped or resampled.")
        raise CrownwiseError(message.format(name=name)) from None


def _record(dendrogram: Dendrogram, letter: str, **more: object) -> str:
    record = {
        **more,
        "kind": "segments" if dendrogram.is_spatial else "classes",
        "matrix": letter,
        "parent": (dendrogram.tree.parent + 1).tolist(),
        "distance": dendrogram.distances.tolist(),
        "pixels": dendrogram.leaves.sizes.astype(int).tolist(),
        "sums": dendrogram.leaves.sums.tolist(),
    }
    return json.dumps(record, separators=(",", ":"))


def _leaves_of(classes: np.ndarray, packed: str, count: int) -> np.ndarray:
    data = zlib.decompressobj().decompress(
        base64.b64decode(packed), classes.size * _LEAF.itemsize + 1
    )
    leaves = np.frombuffer(data, _LEAF).reshape(classes.shape)
    class_of = np.zeros(count + 1, classes.dtype)
    class_of[leaves] = classes
    class_of[0] = 0
    if not np.array_equal(class_of[leaves], classes):
        raise ValueError("the classes are not made of whole leaves")
    return leaves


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
