"""A simulated forest with pockets of short trees, and a laser scan of it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point, Polygon, box

from .clouds.cloud import Returns

_PIXEL = 0.5
_WIDTH, _DEPTH = 360, 240
_SPACING = 6
_POCKETS = ((55, 55), (182, 72), (75, 185))
_POCKET_RADIUS = 35
_CROWN_PIXELS = 8


@dataclass(frozen=True)
class SimulatedForest:
    """Geometries and `stems` are in pixel coordinates. Only the first stand has pockets."""

    heights: np.ndarray
    pixel_size: float
    stands: list[Polygon]
    pockets: list[Polygon]
    stems: np.ndarray
    stem_heights: np.ndarray


def simulate_forest(seed: int) -> SimulatedForest:
    rng = np.random.default_rng(seed)
    stems = (np.argwhere(np.ones((_WIDTH // _SPACING, _DEPTH // _SPACING))) + 0.5) * _SPACING
    stems = np.floor((stems + rng.uniform(-1.6, 1.6, stems.shape)) / _PIXEL) + 0.5
    centres = (_POCKETS + rng.uniform(-6, 6, (len(_POCKETS), 2))) / _PIXEL
    pond, pond_radius = np.array([160, 180]) / _PIXEL, 14 / _PIXEL
    stems = stems[np.hypot(*(stems - pond).T) > pond_radius + 2]
    from_pocket = np.linalg.norm(stems[:, None] - centres, axis=2).min(axis=1)
    usual = np.where(from_pocket < _POCKET_RADIUS / _PIXEL, 16.0, 23.0)
    stem_heights = rng.normal(usual, 2.2).round(2)

    divide = np.array([(240, 0), (225, 70), (250, 130), (205, 200), (220, 240)]) / _PIXEL
    west = Polygon([(0, 0), *divide, (0, _DEPTH / _PIXEL)])
    east = box(0, 0, _WIDTH / _PIXEL, _DEPTH / _PIXEL).difference(west)
    return SimulatedForest(
        heights=_cones(stems, stem_heights),
        pixel_size=_PIXEL,
        stands=[west.difference(Point(pond).buffer(pond_radius)), east],
        pockets=[Point(centre).buffer(_POCKET_RADIUS / _PIXEL) for centre in centres],
        stems=stems,
        stem_heights=stem_heights,
    )


def scan(heights: np.ndarray, pixel_size: float, pulse_density: float, seed: int) -> Returns:
    """Return elevations over a hillside, east and north of the raster's top left corner.

    Some pulses slip deep into a crown, which makes pits, and some go on to the ground.
    """
    rng = np.random.default_rng(seed)
    count = int(heights.size * pixel_size**2 * pulse_density)
    rows, columns = (rng.uniform(0, length, count) for length in heights.shape)
    x, y = columns * pixel_size, -rows * pixel_size
    above = heights[rows.astype(int), columns.astype(int)]
    above = above * np.where(rng.random(count) < 0.05, rng.uniform(0.2, 0.8, count), 1)
    again = (above > 0) & (rng.random(count) < 0.15)
    x, y = np.concatenate([x, x[again]]), np.concatenate([y, y[again]])
    above = np.pad(above, (0, int(again.sum())))
    terrain = 640 + 0.2 * x - 0.1 * y + 3 * np.sin(x / 25) * np.cos(y / 30)
    z = terrain + above + rng.normal(0, 0.03, len(x))
    return Returns(x, y, z, above == 0, np.arange(len(x)) < count)


def _cones(stems: np.ndarray, stem_heights: np.ndarray) -> np.ndarray:
    reach = _CROWN_PIXELS
    canopy = np.zeros((int(_DEPTH / _PIXEL) + 2 * reach, int(_WIDTH / _PIXEL) + 2 * reach))
    distance = np.hypot(*np.mgrid[-reach : reach + 1, -reach : reach + 1]) * _PIXEL
    for (column, row), height in zip(stems.astype(int), stem_heights):
        out = distance / (1.2 + 0.09 * height)
        patch = canopy[row : row + 2 * reach + 1, column : column + 2 * reach + 1]
        np.maximum(patch, np.where(out < 1, height * (1 - 0.5 * out**1.2), 0), out=patch)
    return canopy[reach:-reach, reach:-reach].round(2).astype(np.float32)
