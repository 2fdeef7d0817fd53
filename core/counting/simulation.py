"""A simulated orchard: rows of trees, some touching, with shadows, grass, a track and a hedge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

PIXEL_SIZE = 0.2
_ROW_SPACING, _TREE_SPACING, _RADIUS = 34, 24, 10
_COLOURS = {
    "soil": (172, 140, 104),
    "grass": (138, 152, 84),
    "track": (205, 196, 178),
    "hedge": (44, 80, 58),
    "shadow": (70, 60, 56),
    "tree": (74, 116, 52),
}
_SAMPLES = {"tree": 10, "soil": 8, "grass": 6, "shadow": 6, "track": 3, "hedge": 4}


@dataclass(frozen=True)
class Orchard:
    """A (3, rows, columns) image of bytes, with crowns and samples in its pixel coordinates."""

    rgb: np.ndarray
    crowns: list[BaseGeometry]
    samples: list[BaseGeometry]
    classes: list[str]


def simulate_orchard(shape: tuple[int, int] = (420, 600), seed: int = 1) -> Orchard:
    rng = np.random.default_rng(seed)

    def noise(sigma: float) -> np.ndarray:
        field = ndimage.gaussian_filter(rng.normal(size=shape), sigma)
        return field / field.std()

    kinds = {name: number for number, name in enumerate(_COLOURS)}
    y, x = np.indices(shape) + 0.5
    grass = noise(14)
    cover = np.where(grass > np.quantile(grass, 0.7), kinds["grass"], kinds["soil"])
    cover[np.abs(x - shape[1] / 2) < 8] = kinds["track"]
    cover[np.abs(y - 11 + noise(3)) < 7] = kinds["hedge"]

    trees = _plant(shape, rng)
    light, ragged = 1 + 0.03 * noise(8), 0.06 * noise(1.5)
    for kind, shift in (("shadow", 5), ("tree", 0)):
        for east, south, radius in trees:
            near = np.s_[
                max(int(south) - 20, 0) : int(south) + 24, max(int(east) - 20, 0) : int(east) + 24
            ]
            across, down = (x[near] - east - shift) / radius, (y[near] - south - shift) / radius
            inside = np.hypot(across, down) + ragged[near] < 1
            cover[near][inside] = kinds[kind]
            if kind == "tree":
                dome = 1.15 - 0.3 * (across**2 + down**2) - 0.12 * (across + down)
                light[near][inside] = dome[inside] * rng.uniform(0.9, 1.1)
    light *= 1 + np.where(np.isin(cover, [kinds["tree"], kinds["hedge"]]), 0.1, 0.03) * noise(0.7)
    rgb = np.array(list(_COLOURS.values())).T[:, cover] * light
    rgb = ndimage.gaussian_filter(rgb, (0, 0.6, 0.6)) + rng.normal(0, 3, rgb.shape)

    samples, classes = [], []
    for name, count in _SAMPLES.items():
        if name == "tree":
            places, radius = trees[:, :2], 4.0
        else:
            places, radius = (
                np.argwhere(ndimage.minimum_filter(cover == kinds[name], 4))[:, ::-1],
                2.0,
            )
        for place in rng.permutation(places)[:count]:
            samples.append(Point(place).buffer(radius, 4))
            classes.append(name)
    crowns = [Point(east, south).buffer(radius, 6) for east, south, radius in trees]
    return Orchard(np.clip(rgb, 1, 255).astype(np.uint8), crowns, samples, classes)


def _plant(shape: tuple[int, int], rng: np.random.Generator) -> np.ndarray:
    """Return rows of x, y and radius. West of the track the trees are older, and many touch."""
    y, x = np.mgrid[44 : shape[0] - 14 : _ROW_SPACING, 16 : shape[1] - 14 : _TREE_SPACING]
    x, y = (along.ravel() + rng.normal(0, 1.2, along.size) for along in (x, y))
    radii = _RADIUS * np.where(x < shape[1] / 2, 1.15, 0.85) * rng.uniform(0.85, 1.15, len(x))
    living = (np.abs(x - shape[1] / 2) > 20) & (rng.random(len(x)) > 0.07)
    return np.column_stack([x, y, radii])[living]
