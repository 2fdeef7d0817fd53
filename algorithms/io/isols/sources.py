"""ISOLs from any tool, as polygons or as a label raster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import ndimage

from ....core import CrownwiseError, Progress
from ....core.crowns import ArrayIsols
from ....core.crowns.isols import IsolScene, Lattice, fitting_lattice, own_lattice
from ....core.raster.scene import Window
from ....core.raster.tiling import DEFAULT_TILE_SIZE, tile_windows
from ....core.runtime.memory import memory_limit, require_memory
from ....core.runtime.text import tr
from ..frame import Frame
from ..layers.features import Features
from ..rasters.scene import RasterScene
from ..rasters.shapes import Shapes
from .layer import IsolLayer
from .scenes import BurntIsols, LabelIsols

_MASK_BYTES_PER_PIXEL = 32


@dataclass(frozen=True)
class Isols:
    """`frame` ties the scene's pixels to the map."""

    name: str
    frame: Frame
    scene: IsolScene
    layer: IsolLayer | None = None

    @property
    def expected_ids(self) -> np.ndarray | None:
        """The ids of all the features, as one can be too small or too covered to have a pixel."""
        return None if self.layer is None else np.arange(len(self.layer.order)) + 1


def isols_from_labels(
    raster: RasterScene, require_room: Callable[[IsolScene], None], progress: Progress
) -> Isols:
    """A raster with one value for all its ISOLs is a mask, whose patches are then the ISOLs.

    One that is too large to be a mask goes to `require_room` before it is read here.
    """
    if raster.n_bands != 1:
        raise CrownwiseError(
            tr(
                "{name} has {count} bands, and a raster of ISOL ids has one. For an image, run "
                "Delineate ISOLs first."
            ).format(name=raster.name, count=raster.n_bands)
        )
    scene = LabelIsols(raster)
    size = raster.shape[0] * raster.shape[1] * _MASK_BYTES_PER_PIXEL
    if size > memory_limit():
        require_room(scene)
    if _has_one_id(scene, progress):
        advice = tr("{name} has one value for all its ISOLs; polygonize it first.")
        require_memory(size, advice.format(name=raster.name))
        patches, count = ndimage.label(scene.read(Window(0, 0, *scene.shape)))
        if count > 1:
            message = tr("{name} has one value, so each of its {count} patches is an ISOL.")
            progress.info(message.format(name=raster.name, count=count))
            return Isols(raster.name, raster.frame, ArrayIsols(patches, raster.pixel_size))
    return Isols(raster.name, raster.frame, scene)


def isols_on_raster(features: Features, raster: RasterScene, progress: Progress) -> Isols:
    """Measure polygons that were read in a raster's frame on its pixels, also beyond its edges."""
    message = tr("Pixel size: {size:.4g} m, that of {name}")
    progress.info(message.format(size=raster.pixel_size, name=raster.name))
    layer = IsolLayer.read(features, progress)
    return burnt(layer.on_pixels(np.eye(2), np.zeros(2)), raster.pixel_size)


def isols_from_polygons(features: Features, pixel_size: float, progress: Progress) -> Isols:
    """Measure polygons that were read in metres; a `pixel_size` of 0 is chosen from them."""
    layer = IsolLayer.read(features, progress)
    lattice = Lattice(pixel_size or 1, pixel_size or 1)
    if len(features) and not pixel_size:
        area = features.geometries[layer.order[len(features) // 2]].area
        own = own_lattice(layer.outlines, area)
        lattice = own or fitting_lattice(area)
        if own:
            message = tr("Pixel size: {size:.4g} m, from the steps in the outlines of {name}")
        else:
            message = tr("Pixel size: {size:.4g} m, to suit the size of the ISOLs in {name}")
        progress.info(message.format(size=lattice.pixel_size, name=features.name))
    layer = layer.on_pixels(lattice.matrix, lattice.corner(layer.outlines.xy))
    return burnt(layer, lattice.pixel_size)


def burnt(layer: IsolLayer, pixel_size: float) -> Isols:
    columns, rows = np.ceil(layer.outlines.xy.round(4).max(axis=0, initial=1)).tolist()
    scene = BurntIsols(Shapes(layer.outlines), (int(rows), int(columns)), pixel_size)
    return Isols(layer.features.name, layer.frame, scene, layer)


def _has_one_id(scene: LabelIsols, progress: Progress) -> bool:
    seen: set[int] = set()
    for window in tile_windows(scene.shape, DEFAULT_TILE_SIZE):
        progress.check()
        ids = scene.read(window)
        if (ids := ids[ids > 0]).size:
            seen |= {ids.min(), ids.max()}
        if len(seen) > 1:
            return False
    return len(seen) == 1
