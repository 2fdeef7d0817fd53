"""The raster under the training crowns, with the network run on it but for its last layers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.prepared import prep

from ...geometry.tracing import trace_outlines
from ...network import Network
from ...raster.scene import Window, placed, under, whole
from ...raster.tiling import tile_windows
from ...runtime.progress import Progress
from ..mapping import ByNetwork, segment

# In cells.
_SIDE, _SURROUNDINGS = 256, 24


@dataclass(frozen=True)
class Patch:
    """`core` and `window`, which has surroundings too, are in the scene's cells."""

    evidence: ByNetwork
    core: Window
    window: Window
    planes: np.ndarray
    known: np.ndarray
    features: np.ndarray

    def crowns(self, network: Network) -> list[BaseGeometry]:
        """Return its crowns by these last layers."""
        maps = network.maps(self.features).transpose(2, 0, 1)
        return crowns_in(self.core, self.evidence, np.where(self.known, maps, np.float32("nan")))


def cores_under(area: BaseGeometry, evidence: ByNetwork) -> Iterator[Window]:
    """Yield windows of cells that cover an area in pixel coordinates."""
    step, near = evidence.cells.step, prep(area)
    extent = under(np.array(area.bounds) / step, whole(evidence.cells))
    for core in (placed(tile, extent) for tile in tile_windows(extent.shape, _SIDE)):
        outline = box(*np.multiply([core.left, core.top, core.right, core.bottom], step))
        if near.intersects(outline) and (part := outline.intersection(area)).area:
            yield under(np.array(part.bounds) / step, core)


def patches_under(area: BaseGeometry, evidence: ByNetwork, progress: Progress) -> list[Patch]:
    """Return patches whose cores cover an area, where the raster has data."""
    maps, cores, patches = evidence.maps, list(cores_under(area, evidence)), []
    for done, core in enumerate(cores):
        progress.update(done / len(cores))
        window = core.grown(_SURROUNDINGS, maps.shape)
        given = maps.rasters.network_input(window, maps.cell_size, maps.model.inputs)
        if given.known.any():
            planes = given.planes(maps.diameter)
            features = maps.model.network.features(planes)
            patches.append(Patch(evidence, core, window, planes, given.known, features))
    return patches


def crowns_in(
    core: Window, evidence: ByNetwork, maps: np.ndarray | None = None
) -> list[BaseGeometry]:
    """Return the crowns centred in a core, in pixel coordinates, by the model's or other `maps`."""
    window = core.grown(_SURROUNDINGS, evidence.cells.shape)
    found = segment(evidence, window, None if maps is None else evidence.from_maps(maps, window))
    outlines = trace_outlines(found.crown_labels(found.is_crown)[1])
    if not len(outlines):
        return []
    bounds = outlines.placed(window.left, window.top).bounds()
    x, y = ((bounds[:, :2] + bounds[:, 2:]) / 2).T
    crowns = outlines.placed(window.left, window.top, evidence.cells.step).geometries()
    return [crown for crown, is_own in zip(crowns, core.contains(y, x)) if is_own]
