"""What trees stand among: soil, grass, weeds, crops, water, streets and houses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from .textures import PIXEL, lobes, noise, rough_noise

_SOILS = np.array(
    [[170, 150, 122], [165, 112, 84], [205, 196, 178], [108, 92, 76], [140, 134, 126]]
)
_GRASSES = np.array([[112, 140, 72], [92, 132, 70], [150, 152, 96], [82, 104, 66], [136, 168, 84]])
_WATERS = np.array([[38, 66, 78], [30, 44, 50], [70, 96, 80], [116, 108, 84], [60, 110, 140]])
_PAVINGS = np.array([[92, 92, 96], [130, 128, 126], [185, 180, 172], [160, 130, 110]])
_ROOFS = np.array(
    [
        [178, 104, 76],
        [140, 92, 74],
        [150, 150, 150],
        [232, 232, 230],
        [84, 82, 84],
        [110, 102, 94],
        [190, 170, 150],
        [84, 120, 160],
        [84, 122, 104],
    ]
)


@dataclass
class Ground:
    """`colours` is (rows, columns, 3). `places` are complex metres in the frame of the streets."""

    colours: np.ndarray
    heights: np.ndarray
    is_free: np.ndarray
    places: np.ndarray


def tint(rng: np.random.Generator, palette: np.ndarray, spread: float = 0.05) -> np.ndarray:
    one, other = palette[rng.integers(len(palette), size=2)]
    mixed = one + (other - one) * rng.uniform(0, 0.4)
    return (mixed * np.exp(rng.normal(0, 0.14) + rng.normal(0, spread, 3))).astype(np.float32)


def open_ground(rng: np.random.Generator, side: int) -> Ground:
    """Return patches of soil and grass, maybe with furrows, weeds and a track."""
    shape = side, side
    y, x = np.indices(shape) - side / 2
    places = (x + 1j * y) * PIXEL * np.exp(2j * np.pi * rng.random())
    grassy = rough_noise(rng, shape, rng.uniform(4, 32)) + rng.normal(0.3, 1.5)
    if rng.random() < 0.35:
        grassy += rng.uniform(0.3, 2) * np.sin(places.imag * 2 * np.pi / rng.uniform(0.8, 7))
    if rng.random() < 0.3:
        grassy -= 6.0 * (np.abs(places.imag - rng.uniform(-20, 20)) < rng.uniform(1, 2.5))
    share = expit(grassy * rng.uniform(1, 6))
    other = expit(3 * rough_noise(rng, shape, rng.uniform(2, 16)))[..., None]
    grass = tint(rng, _GRASSES) * other + tint(rng, _GRASSES) * (1 - other)
    colours = tint(rng, _SOILS) * (1 - share[..., None]) + grass * share[..., None]
    for grain in (0.5, 1.4, 5):
        colours *= np.exp(rng.uniform(0, 0.09) * noise(rng, shape, grain))[..., None]
    weeds = np.maximum(lobes(rng, shape, rng.uniform(1, 3)) + 0.5 * noise(rng, shape, 6), 0)
    heights = weeds * share * rng.choice([0.03, 0.15, 0.5])
    return Ground(colours, heights.astype(np.float32), np.ones(shape, bool), places)


def add_brush(rng: np.random.Generator, ground: Ground) -> None:
    """Cover most of the ground with low, rough shrubs, and strew it with fallen stems."""
    shape = ground.heights.shape
    share = expit(3 * (rough_noise(rng, shape, rng.uniform(4, 22)) + rng.uniform(0, 2)))
    bumps = lobes(rng, shape, rng.uniform(1, 2.5)) + 0.5 * rough_noise(rng, shape, 5)
    leaves = tint(rng, _GRASSES) * np.exp(rng.uniform(0.05, 0.2) * bumps)[..., None]
    ground.colours += share[..., None] * (leaves - ground.colours)
    ground.heights += share * np.clip(0.6 + rng.uniform(0.1, 0.35) * bumps, 0, 1.5)
    for _ in range(rng.integers(20)):
        local = (ground.places - complex(*rng.uniform(-22, 22, 2))) * 1j ** rng.uniform(0, 2)
        stem = (np.abs(local.real) < rng.uniform(1, 9)) & (np.abs(local.imag) < 0.15)
        ground.colours[stem] = rng.uniform(140, 220)


def add_crop(rng: np.random.Generator, ground: Ground) -> None:
    """Cover all or a part with a field of low plants in rows."""
    shape, spacing = ground.heights.shape, np.exp(rng.uniform(np.log(0.6), np.log(3)))
    rows = np.cos(2 * np.pi * ground.places.imag / spacing) + rng.uniform(-0.5, 0.7)
    rows += rng.uniform(0.1, 0.5) * rough_noise(rng, shape, rng.uniform(1, 12))
    rows += rng.choice([0, 0.5]) * np.cos(2 * np.pi * ground.places.real / rng.uniform(0.45, 0.8))
    leaves = tint(rng, _GRASSES) * np.exp(rng.uniform(0.03, 0.2) * lobes(rng, shape, 1))[..., None]
    soil = tint(rng, _SOILS) * np.exp(0.05 * rough_noise(rng, shape, 4))[..., None]
    share = expit(rows * rng.uniform(2, 8))
    field = soil + share[..., None] * (leaves - soil)
    _cover_a_side(rng, ground, field, share * rng.uniform(0.05, 1))


def add_water(rng: np.random.Generator, ground: Ground) -> None:
    """Cover all or a part with a lake, with ripples, silt and maybe glints."""
    shape = ground.heights.shape
    bends = rng.uniform(0.3, 3) * noise(rng, shape, rng.uniform(3, 16))
    waves = np.sin(2 * np.pi * ground.places.real / np.exp(rng.uniform(-0.3, 2)) + bends)
    shine = rng.uniform(0, 0.12) * waves
    for grain in (0.5, rng.uniform(1, 4), rng.uniform(6, 30)):
        shine += rng.uniform(0, 0.09) * noise(rng, shape, grain)
    glints = rng.choice([0, 0, 120]) * (noise(rng, shape, 0.7) + waves > rng.uniform(2.2, 3.5))
    water = tint(rng, _WATERS, 0.08) * np.exp(shine)[..., None] + glints[..., None]
    _cover_a_side(rng, ground, water, np.zeros(shape))


def _cover_a_side(
    rng: np.random.Generator, ground: Ground, colours: np.ndarray, heights: np.ndarray
) -> None:
    edge = rng.uniform(-40, 8) + rng.choice([0, 3]) * noise(rng, heights.shape, 22)
    inside = ground.places.imag > edge
    ground.colours[inside], ground.heights[inside] = colours[inside], heights[inside]
    ground.is_free &= ~inside


def build_town(rng: np.random.Generator, ground: Ground) -> None:
    """Lay yards, streets, houses, walls, pools and cars over open ground."""

    def block(length: float, width: float) -> tuple[np.ndarray, np.ndarray]:
        """Return where a rectangle lies, and how far each of its pixels is from its ridge."""
        local = (ground.places - complex(*rng.uniform(-26, 26, 2))) * 1j ** rng.integers(2)
        inside = (np.abs(local.real) < length / 2) & (np.abs(local.imag) < width / 2)
        local = local[inside]
        hips = np.abs(local.real) - (length - width) / 2 if rng.random() < 0.5 else 0
        return inside, np.maximum(np.abs(local.imag), hips)

    def cover(inside: np.ndarray, colour: np.ndarray, heights: np.ndarray | float) -> None:
        stains = rough_noise(rng, inside.shape, rng.uniform(1, 8))[inside]
        ground.colours[inside] = colour * np.exp(rng.uniform(0.01, 0.14) * stains)[:, None]
        ground.heights[inside] = heights

    for _ in range(rng.integers(4, 14)):
        palette = (_PAVINGS, _GRASSES, _GRASSES, _SOILS)[rng.integers(4)]
        cover(block(*rng.uniform(3, 22, 2))[0], tint(rng, palette, 0.02), 0)
    for _ in range(rng.integers(2, 16)):
        width = rng.uniform(3, 14)
        inside, from_ridge = block(width * rng.uniform(1, 2), width)
        pitch = rng.choice([0, 0.2, 0.5])
        ribs = rng.choice([0, 0.06]) * np.sin(from_ridge * rng.uniform(4, 12))
        roof = rng.uniform(2.5, 7) + pitch * (width / 2 - from_ridge) + ribs
        cover(inside, tint(rng, _ROOFS, 0.02), roof)
        ground.is_free &= ~inside
    for _ in range(rng.integers(8)):
        cover(block(rng.uniform(8, 30), 0.35)[0], tint(rng, _ROOFS), 2)
    for _ in range(rng.integers(3)):
        inside, from_middle = block(200, rng.uniform(5, 11))
        cover(inside, tint(rng, _PAVINGS[:2], 0.01), 0)
        ground.colours[inside] += rng.uniform(0, 110) * (from_middle < 0.12)[:, None]
        ground.is_free &= ~inside
    for _ in range(rng.integers(12)):
        inside, from_middle = block(rng.uniform(1, 5), rng.uniform(1, 2.5))
        colour = rng.uniform(30, 240) * np.exp(rng.normal(0, rng.choice([0.02, 0.4]), 3))
        cover(inside, colour, ground.heights[inside] + 1.4 - 0.4 * from_middle**2)
    if rng.random() < 0.3:
        cover(block(*rng.uniform(3, 8, 2))[0], tint(rng, np.array([[90, 180, 205]])), 0)
