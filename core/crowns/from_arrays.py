"""Arrays to crowns in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..arrays import circle_diameter
from ..geometry.polygons import paint
from ..geometry.tracing import Outlines
from ..raster.scene import ArrayScene
from ..raster.survey import LOWEST_TREE, Kind
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .isols import ArrayIsols
from .mapping import (
    MIN_ISOLS,
    CrownInput,
    MergeRules,
    map_scene,
    merge_scene,
)
from .outlines import CrownAssembly, gather_crowns
from .prediction import CrownModel
from .published import AS_PUBLISHED, Termination


@dataclass(frozen=True)
class CrownMap:
    """Crowns and their measures. Crown i has the label i + 1, and place i in all the rest.

    Coordinates are in pixels: x counts columns and y rows, from the array's outer corner.
    """

    labels: np.ndarray
    """(rows, columns) int32 on the input's grid, with 0 outside the crowns."""
    polygons: list[BaseGeometry]
    areas: np.ndarray
    """In square metres."""
    n_isols: np.ndarray
    likeness: np.ndarray
    """The chance of being one whole crown; NaN by the published method."""
    heights: np.ndarray | None = None
    """From `map_crowns`: metres, or NaN where there are none."""
    tops: np.ndarray | None = None
    """From `map_crowns`: (crowns, 2) x and y of the treetops."""

    def __len__(self) -> int:
        return len(self.polygons)

    @property
    def diameters(self) -> np.ndarray:
        """Those of circles of the same areas, in metres."""
        return circle_diameter(self.areas)


def map_crowns(
    array: np.ndarray,
    pixel_size: float,
    *,
    diameter: float | None = None,
    examples: Sequence[BaseGeometry] = (),
    kind: Kind | None = None,
    heights: np.ndarray | None = None,
    min_height: float = LOWEST_TREE,
    model: CrownModel | None = None,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> CrownMap:
    """Outline the tree crowns of an image, a canopy height model (CHM) or a surface model (DSM).

    `array` is (rows, columns), or has its bands first or last, starting with red, green and
    blue. Nodata is NaN or masked. `pixel_size` and heights are in metres. `heights` go with an
    image, and cover the same ground on pixels of any size. The other arguments are those of
    `plan_crowns`. An array with no data has no crowns.

    >>> y, x = np.indices((40, 80)) % 40 - 20
    >>> chm = np.where(np.hypot(x, y) < 12, 25 - np.hypot(x, y), 0)
    >>> crowns = map_crowns(chm, pixel_size=0.25)
    >>> crowns.heights.tolist(), crowns.diameters.round().tolist()
    ([25.0, 25.0], [6.0, 6.0])
    >>> crowns.labels[20, [0, 20, 60]].tolist()
    [0, 1, 2]
    """
    scene = ArrayScene(array, pixel_size)
    under = None if heights is None else _heights_under(scene, heights)
    given = CrownInput(
        scene, diameter, examples, kind, heights=under, min_height=min_height, model=model
    )
    tiles = list(map_scene(given, engine, progress)[1])
    return CrownMap(
        *_labels_and_polygons(scene.shape, [tile.outlines for tile in tiles]),
        areas=np.concatenate([np.zeros(0), *(tile.areas for tile in tiles)]),
        n_isols=np.concatenate([np.zeros(0, int), *(tile.n_isols for tile in tiles)]),
        likeness=np.concatenate([np.zeros(0), *(tile.likeness for tile in tiles)]),
        heights=np.concatenate([np.zeros(0), *(tile.heights for tile in tiles)]),
        tops=np.concatenate([np.zeros((0, 2)), *(tile.tops for tile in tiles)]),
    )


def merge_isols(
    labels: np.ndarray,
    pixel_size: float,
    *,
    surface: np.ndarray | None = None,
    method: str = "guarded",
    diameter: float | None = None,
    min_isols: int | None = None,
    max_link: float = 0,
    termination: Termination = AS_PUBLISHED,
    trees_only: bool = False,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> CrownMap:
    """Join the pieces (ISOLs) into which a delineation has broken single crowns.

    `labels` is (rows, columns), with a positive whole number for each ISOL; 0, NaN and masked
    pixels lie between them. `pixel_size`, `diameter` and `max_link` are in metres.

    The "guarded" `method` weighs the `surface` that the ISOLs came from, an array on the same
    grid as `map_crowns` takes it, or else their shapes alone. The "published" one follows its
    `termination`. Groups of fewer than `min_isols`, by default 2 or 7, stay as they were.
    With `trees_only`, those that the surface does not show to be trees are left out.

    >>> y, x = np.indices((40, 40)) - 19.5
    >>> quarters = (1 + (x > 0) + 2 * (y > 0)) * (np.hypot(x, y) < 12)
    >>> crowns = merge_isols(quarters, pixel_size=0.25, diameter=6)
    >>> crowns.n_isols.tolist(), crowns.areas.tolist()
    ([4], [28.0])
    """
    rules = MergeRules(method, diameter, max_link, termination, trees_only)
    isols = ArrayIsols(_whole_labels(labels, pixel_size), pixel_size)
    given = None
    if surface is not None and (method == "guarded" or trees_only):
        given = CrownInput(_surface_under(isols, surface), diameter)
    isol_index, _, merging = merge_scene(isols, given, rules, engine, progress.part(0, 0.6))
    crowns = gather_crowns(isol_index, merging.crowns(min_isols or MIN_ISOLS[method]))
    assembly = CrownAssembly(isols, isol_index, crowns)
    blocks = list(assembly.blocks(engine=engine, progress=progress.part(0.6, 1)))
    likeness = np.full(len(merging.tree), np.nan) if merging.likeness is None else merging.likeness
    stays = merging.crown_ids(crowns.nodes) > 0
    areas = np.concatenate([np.zeros(0), *(block.areas for block in blocks)])
    return CrownMap(
        *_labels_and_polygons(isols.shape, [block.outlines_of(stays) for block in blocks]),
        areas=areas[stays] * pixel_size**2,
        n_isols=assembly.sizes[stays],
        likeness=likeness[crowns.nodes[stays]],
    )


def _labels_and_polygons(
    shape: tuple[int, int], parts: list[Outlines]
) -> tuple[np.ndarray, list[BaseGeometry]]:
    labels = np.zeros(shape, np.int32)
    polygons: list[BaseGeometry] = []
    for outlines in parts:
        paint(labels, outlines, len(polygons) + 1 + np.arange(len(outlines)))
        polygons += outlines.geometries()
    return labels, polygons


def _whole_labels(labels: np.ndarray, pixel_size: float) -> np.ndarray:
    # Large ids would not survive the float32 of a scene's `read`.
    bands = ArrayScene(labels, pixel_size).values
    values = np.ma.filled(bands, 0).reshape(-1, *bands.shape[-2:])
    values = np.where(np.isfinite(values) & (values > 0), values, 0)
    if len(values) > 1 or (values % 1).any():
        raise CrownwiseError(tr("The labels have to be one band of whole numbers."))
    return values[0].astype(np.int64)


def _heights_under(image: ArrayScene, heights: np.ndarray) -> ArrayScene:
    shape = ArrayScene(heights).shape
    step = image.shape[1] / shape[1]
    if abs(image.shape[0] / step - shape[0]) > 1:
        message = tr("Heights of {heights} rows and columns do not cover an image of {image}.")
        raise CrownwiseError(message.format(heights=shape, image=image.shape))
    return ArrayScene(heights, image.pixel_size * step)


def _surface_under(isols: ArrayIsols, surface: np.ndarray) -> ArrayScene:
    scene = ArrayScene(surface, isols.pixel_size)
    if scene.shape != isols.shape:
        message = tr("The surface has {surface} rows and columns, but the labels have {labels}.")
        raise CrownwiseError(message.format(surface=scene.shape, labels=isols.shape))
    return scene
