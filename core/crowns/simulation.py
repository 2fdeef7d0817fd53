"""A simulated mixed stand: pointed conifers and lobed hardwoods, seen from the air."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..raster.labels import connected_pieces

_CONIFER_GREENS = np.array([[70, 104, 72], [94, 122, 72]])
_HARDWOOD_GREENS = np.array([[88, 124, 62], [132, 146, 70]])
_GRASS, _SOIL = np.array([114, 120, 76]), np.array([162, 148, 120])
_SUNLIGHT, _SKYLIGHT = np.array([0.92, 0.88, 0.76]), np.array([0.40, 0.46, 0.56])
_SUN_ELEVATION = np.radians(52)
_LEAST_VISIBLE_M2 = 2.0


@dataclass(frozen=True)
class Stand:
    """`rgb` is (3, rows, columns) of uint8, and `heights` is in metres above the ground.

    `labels` numbers the visible crowns from 1, and `is_conifer[label - 1]` is each one's kind.
    `albedo` is (rows, columns, 3): the colours before any light falls on them.
    """

    rgb: np.ndarray
    heights: np.ndarray
    labels: np.ndarray
    is_conifer: np.ndarray
    pixel_size: float
    albedo: np.ndarray


def simulate_stand(size: float = 120.0, seed: int = 1, pixel_size: float = 0.2) -> Stand:
    """Return a square stand `size` metres wide, with gaps, a track and sun from the south-east."""
    rng = np.random.default_rng(seed)
    side = max(round(size / pixel_size), 2)
    centres = (np.arange(side) + 0.5) * pixel_size

    def noise(grain: float) -> np.ndarray:
        return _noise(rng, side, grain / pixel_size)

    track = 0.72 * size + 0.1 * size * np.sin(centres * 4 / size + rng.uniform(0, 2 * np.pi))
    from_track = np.abs(centres[:, None] - track)
    wooded = (from_track > min(5.0, size / 20)) & (noise(9) < 1.45)
    trees = _plant(rng, wooded, noise(22), pixel_size)

    heights, labels = np.zeros((side, side), np.float32), np.zeros((side, side), np.int32)
    for number, (x, y, radius, conifer) in enumerate(trees, 1):
        rows, columns = (
            slice(*np.searchsorted(centres, [c - 1.3 * radius, c + 1.3 * radius])) for c in (y, x)
        )
        offsets = (centres[columns] - x) + 1j * (centres[rows, None] - y)
        crown = (_conifer if conifer else _hardwood)(rng, offsets, radius)
        labels[rows, columns][crown > heights[rows, columns]] = number
        np.maximum(heights[rows, columns], crown, out=heights[rows, columns], casting="unsafe")
    labels, kept = _visible_crowns(labels, _LEAST_VISIBLE_M2 / pixel_size**2)
    is_conifer = trees[kept - 1, 3] > 0
    foliage = 0.13 * noise(0.3) + 0.08 * noise(0.12)
    heights = np.where(labels > 0, heights + foliage, np.maximum(0.22 * noise(0.6) - 0.1, 0))

    greens = np.where(is_conifer[:, None, None], _CONIFER_GREENS, _HARDWOOD_GREENS)
    mix = rng.random((len(kept), 1))
    leaves = (greens[:, 0] * mix + greens[:, 1] * (1 - mix)) * rng.normal(1, 0.025, (len(kept), 3))
    ruts = np.exp(-(((from_track - 0.85) / 0.6) ** 2))
    bare = np.clip(ruts + 0.2 * noise(1.5) + 0.1 * noise(0.3) + 0.1, 0, 1)[..., None]
    ground = _SOIL * bare + _GRASS * (1 - bare)
    colours = np.where(labels[..., None] > 0, np.vstack([_GRASS, leaves])[labels], ground)
    colours *= (1 + 0.07 * noise(0.1) + 0.04 * noise(0.5))[..., None]
    rgb = photographed(colours, heights, pixel_size)
    return Stand(rgb, heights.astype(np.float32), labels, is_conifer, pixel_size, colours)


def photographed(albedo: np.ndarray, heights: np.ndarray, pixel_size: float) -> np.ndarray:
    """Return the (3, rows, columns) bytes of a surface under the sun."""
    seen = ndimage.gaussian_filter(albedo * _light(heights, pixel_size), (0.45, 0.45, 0)) + 6
    return np.moveaxis(seen.clip(1, 255).astype(np.uint8), -1, 0).copy()


def _noise(rng: np.random.Generator, side: int, grain: float) -> np.ndarray:
    """Return a smooth field of mean 0 and deviation 1, with features `grain` pixels in radius."""
    step = max(grain / 2, 1)
    coarse = ndimage.gaussian_filter(rng.normal(size=(int(side / step) + 2,) * 2), grain / step)
    if step > 1:
        coarse = ndimage.affine_transform(coarse, np.eye(2) / step, 0, (side, side), order=1)
    field = coarse[:side, :side]
    return (field - field.mean()) / field.std()


def _plant(
    rng: np.random.Generator, wooded: np.ndarray, conifer_site: np.ndarray, pixel_size: float
) -> np.ndarray:
    """Return rows of (x, y, radius, is conifer): large trees first, then small ones between."""
    size = len(wooded) * pixel_size
    trees = np.zeros((0, 4))
    tries = int(size**2 / 4) + 1
    for lateness in np.linspace(0, 1, tries) ** 0.4:
        x, y = rng.uniform(0, size, 2)
        pixel = int(y / pixel_size), int(x / pixel_size)
        conifer = rng.normal(lateness / 2 - 0.2, 0.9) > -conifer_site[pixel]
        radius = (3.6 if conifer else 5.8) * (1 - 0.45 * lateness) * rng.uniform(0.85, 1.1)
        room = np.hypot(trees[:, 0] - x, trees[:, 1] - y) / (trees[:, 2] + radius)
        if wooded[pixel] and room.min(initial=1) > 0.74:
            trees = np.vstack([trees, [x, y, radius, conifer]])
    return trees


def _conifer(rng: np.random.Generator, offsets: np.ndarray, radius: float) -> np.ndarray:
    """Return the heights of a cone with radiating branches, at complex offsets from its stem."""
    waves = rng.integers(7, 20, 5)
    phases = np.angle(offsets)[..., None] * waves + rng.uniform(0, 2 * np.pi, 5)
    reach = np.abs(offsets) / (radius * (1 + 0.035 * np.cos(phases).sum(axis=-1)))
    top = 11 + 3.2 * radius + rng.normal(0, 1)
    return np.where(reach < 1, top - 1.9 * radius * reach, 0)


def _hardwood(rng: np.random.Generator, offsets: np.ndarray, radius: float) -> np.ndarray:
    """Return the heights of round lobes that stand on a dome, as on a head of broccoli."""
    count = round(3 + 0.7 * radius**2)
    spread = np.sqrt((np.arange(count) + 0.3) / count)
    angles = 2.4 * np.arange(count) + rng.normal(0, 0.25, count) + rng.uniform(0, 2 * np.pi)
    sizes = rng.uniform(1.2, 1.9, count)
    places = spread * (radius - 0.9) * np.exp(1j * angles)
    top = 11 + 1.9 * radius + rng.normal(0, 1)
    bases = top - 0.6 * radius * spread**2 + rng.normal(0, 0.3, count) - sizes
    squares = sizes**2 - np.abs(offsets[..., None] - places) ** 2
    return np.where(squares > 0, bases + np.sqrt(np.abs(squares)), 0).max(axis=-1)


def _visible_crowns(labels: np.ndarray, least_pixels: float) -> tuple[np.ndarray, np.ndarray]:
    """Keep each tree's largest piece unless it is a sliver; return new labels and their trees."""
    pieces, owners = connected_pieces(labels)
    sizes = np.bincount(pieces.ravel(), minlength=len(owners))
    largest = np.zeros(owners.max() + 1, int)
    np.maximum.at(largest, owners, sizes)
    kept = (sizes == largest[owners]) & (sizes >= least_pixels) & (owners > 0)
    return (np.cumsum(kept) * kept).astype(np.int32)[pieces], owners[kept]


def _light(heights: np.ndarray, pixel_size: float) -> np.ndarray:
    """Return the (rows, columns, 3) sunlight and skylight that fall on each pixel."""
    south, east = np.clip(np.gradient(heights, pixel_size), -3, 3)
    facing = np.sin(_SUN_ELEVATION) - np.cos(_SUN_ELEVATION) * (south + east) / np.sqrt(2)
    # Leaves scatter light, so a slope that faces away from the sun is not black.
    diffuse = np.clip(0.25 + 0.9 * facing / np.sqrt(1 + south**2 + east**2), 0, None)
    shadow_top = heights.copy()
    drop = np.tan(_SUN_ELEVATION) * np.sqrt(2) * pixel_size
    for row in range(len(heights) - 2, -1, -1):
        shadow_top[row, :-1] = np.maximum(heights[row, :-1], shadow_top[row + 1, 1:] - drop)
    sunlit = ndimage.gaussian_filter(np.exp((heights - shadow_top) / 1.5), 0.15 / pixel_size)
    buried = np.maximum(ndimage.gaussian_filter(heights, 1.5 / pixel_size) - heights, 0)
    sky = 0.5 + 0.5 * np.exp(-buried / 2.5)
    return (diffuse * sunlit)[..., None] * _SUNLIGHT + sky[..., None] * _SKYLIGHT
