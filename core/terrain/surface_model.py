"""Heights from a surface model, above a terrain that is estimated from where the ground shows."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..raster.scene import Derived, Scene, Window
from ..raster.tiling import tile_windows
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .densification import Lows
from .ground import find_ground, near_shown_ground, open_patches, under_herbs
from .planes import cells_of, coarser, extended

_FINEST_CELL = 1.0
# The terrain is held whole and goes to every worker, so a large scene gets larger cells.
_MOST_CELLS = 1_000_000
_READ_SIDE = 1024

# A smaller or flatter scene may be the top of one crown.
_LEAST_CELLS, _LEAST_RELIEF, _LEAST_OPEN_SHARE = 600, 1.0, 0.02
_TRUSTED_SHARE = 0.75
# In metres. Canopy models are often cut off at the lowest tree, which is at most the FAO's 5 m.
_HIGHEST_CUT_OFF = 5.0


@dataclass(frozen=True)
class HeightsAboveTerrain(Derived):
    """A surface model less its terrain: heights in metres, none negative, on the same grid.

    `terrain` and `near_ground` have a cell for each `step` × `step` pixels. `known_share` is the
    share of the scene that lies near ground that shows.
    """

    terrain: np.ndarray
    near_ground: np.ndarray
    step: int
    known_share: float

    @property
    def n_bands(self) -> int:
        return 1

    @property
    def trusted(self) -> bool:
        """If not, the terrain runs through the canopy, and the values are only its relief."""
        return self.known_share >= _TRUSTED_SHARE

    def known_at(self, xy: np.ndarray) -> np.ndarray:
        """Mark the (n, 2) pixel coordinates that lie near enough to ground to have a height."""
        last = np.subtract(self.shape[::-1], 1)
        return self.near_ground[cells_of(np.clip(xy, 0, last).T, self.step)]

    def read(self, window: Window) -> np.ndarray:
        return np.maximum(self.scene.read(window)[:1] - self.read_terrain(window), 0)

    def read_terrain(self, window: Window) -> np.ndarray:
        """Return the (rows, columns) elevations of the terrain."""
        values = self.terrain
        for start, stop in ((window.top, window.bottom), (window.left, window.right)):
            cell, share = np.divmod((np.arange(start, stop) + 0.5) / self.step + 0.5, 1)
            before, after = values[cell.astype(int)], values[cell.astype(int) + 1]
            values = (before + share.astype(np.float32)[:, None] * (after - before)).T
        return values


def heights_above_terrain(scene: Scene, progress: Progress = SILENT) -> HeightsAboveTerrain:
    """Estimate the terrain under a surface model in metres, in one pass over its first band.

    >>> from crownwise.core import ArrayScene
    >>> elevations = 300 + 0.2 * np.indices((40, 40))[0]
    >>> elevations[18:22, 18:22] += 12
    >>> heights = heights_above_terrain(ArrayScene(elevations, pixel_size=1))
    >>> heights.trusted, round(float(heights.read(Window(0, 0, 40, 40)).max()))
    (True, 12)
    """
    step = _step(scene)
    lows = _lowest_pixels(scene, step, progress.part(0, 0.5))
    terrain, near, share = np.zeros(lows.shape), np.zeros(lows.shape, bool), 0.0
    if lows.points.size:
        ground = find_ground(lows, progress, opaque=True)
        terrain = under_herbs(lows.only(ground.is_ground))
        near = near_shown_ground(lows, ground)
        share = float(near.take(lows.cells).mean())
    progress.update(1)
    message = tr(
        "The terrain is estimated from the surface model, in cells of {cell:.2g} m. Ground "
        "shows near {share:.0%} of it; elsewhere it is a guess."
    )
    progress.info(message.format(cell=lows.cell, share=share))
    return HeightsAboveTerrain(scene, extended(terrain).astype(np.float32), near, step, share)


def open_ground_level(scene: Scene) -> float | None:
    """Return the median elevation of the open ground among trees, or None if too little shows.

    A low floor of one value, with nothing under it, is no ground: real ground is never so level.
    """
    lows = _lowest_pixels(scene, _step(scene), SILENT)
    z = lows.points[2]
    if len(z) < _LEAST_CELLS or np.ptp(z) < _LEAST_RELIEF:
        return None
    is_open = open_patches(lows, find_ground(lows).is_open).take(lows.cells)
    if is_open.mean() <= _LEAST_OPEN_SHARE:
        return None
    level = float(np.median(z[is_open]))
    return None if 0 < level <= min(z.min(), _HIGHEST_CUT_OFF) else level


def _step(scene: Scene) -> int:
    fitting = math.ceil(math.sqrt(scene.shape[0] * scene.shape[1] / _MOST_CELLS))
    return max(min(round(_FINEST_CELL / scene.pixel_size), _READ_SIDE), fitting, 1)


def _lowest_pixels(scene: Scene, step: int, progress: Progress) -> Lows:
    """Return the lowest pixel of each square of `step` pixels."""
    found = []
    windows = tile_windows(scene.shape, step * max(_READ_SIDE // step, 1))
    for done, window in enumerate(windows):
        progress.update(done / len(windows))
        values, (rows, columns) = scene.read(window)[0], coarser(window.shape, step)
        padded = np.full((rows * step, columns * step), np.inf, np.float32)
        np.copyto(padded[: len(values), : values.shape[1]], values, where=np.isfinite(values))
        squares = padded.reshape(rows, step, columns, step).swapaxes(1, 2).reshape(-1, step**2)
        lowest, z = squares.argmin(axis=1), squares.min(axis=1)
        row, column = np.divmod(np.arange(len(z)), columns)
        u = column + (window.left + lowest % step + 0.5) / step
        v = row + (window.top + lowest // step + 0.5) / step
        found.append(np.array([u, v, z])[:, z < np.inf])
    return Lows(np.hstack(found), coarser(scene.shape, step), step * scene.pixel_size)
