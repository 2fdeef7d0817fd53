"""The pieces of a raster under a lesson, with the network run on them but for its last layers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.prepared import prep

from ...network import Network
from ...outlines import trace_outlines
from ...progress import Progress
from ...scene import Window, placed, under, whole
from ...tiling import tile_windows
from ..mapping.evidence import ByNetwork
from ..mapping.segmentation import segment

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
        """Return, in pixel coordinates, those centred in the core with these last layers."""
        maps = np.where(
            self.known, network.maps(self.features).transpose(2, 0, 1), np.float32("nan")
        )
        found = segment(self.evidence, self.window, self.evidence.sight_of(maps, self.window))
        outlines = trace_outlines(found.crown_labels(found.is_crown)[1])
        if not len(outlines):
            return []
        corner, bounds = np.array([self.window.left, self.window.top]), outlines.bounds()
        x, y = ((bounds[:, :2] + bounds[:, 2:]) / 2 + corner).T
        crowns = outlines.placed(*corner, self.evidence.cells.step).geometries()
        return [crown for crown, is_own in zip(crowns, self.core.holds(y, x)) if is_own]


def patches_under(area: BaseGeometry, evidence: ByNetwork, progress: Progress) -> list[Patch]:
    """Return patches whose cores cover an area in pixel coordinates, where the raster has data."""
    maps, step, near = evidence.maps, evidence.cells.step, prep(area)
    extent = under(np.array(area.bounds) / step, whole(maps))
    cores = [placed(tile, extent) for tile in tile_windows(extent.shape, _SIDE)]
    patches = []
    for done, core in enumerate(cores):
        progress.update(done / len(cores))
        outline = box(*np.multiply([core.left, core.top, core.right, core.bottom], step))
        if not near.intersects(outline):
            continue
        core = under(np.array(outline.intersection(area).bounds) / step, core)
        window = core.grown(_SURROUNDINGS, maps.shape)
        if 0 in core.shape:
            continue
        planes, known = maps.rasters.planes(window, maps.cell_size, maps.diameter)
        if known.any():
            features = maps.model.network.features(planes)
            patches.append(Patch(evidence, core, window, planes, known, features))
    return patches
