"""Whole plots: where the trees stand, and how the sun and a survey see them."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ....core.raster.labels import borders
from ..manifest import Labels
from ..plots import Plot
from .ground import Ground, add_brush, add_crop, add_water, build_town, open_ground
from .textures import PIXEL, noise
from .trees import Species, crown

_SIDE = 224
_WIDTH = _SIDE * PIXEL
_LAYOUTS = {
    "forest": 0.22,
    "thicket": 0.16,
    "dying": 0.13,
    "parkland": 0.09,
    "orchard": 0.15,
    "town": 0.16,
    "farmland": 0.09,
}
_FORMS = {
    "forest": {"broadleaf": 0.68, "conifer": 0.27, "palm": 0.02, "bare": 0.03},
    "thicket": {"broadleaf": 0.08, "spire": 0.62, "conifer": 0.24, "bare": 0.06},
    "dying": {"bare": 0.6, "conifer": 0.3, "broadleaf": 0.1},
    "farmland": {"broadleaf": 0.8, "conifer": 0.15, "bare": 0.05},
    "parkland": {"broadleaf": 0.55, "conifer": 0.25, "palm": 0.08, "bare": 0.12},
    "orchard": {"broadleaf": 0.54, "conifer": 0.12, "palm": 0.32, "bare": 0.02},
    "town": {"broadleaf": 0.74, "conifer": 0.06, "palm": 0.16, "bare": 0.04},
}
_PLAIN_SHARE, _DYING_SHARE, _BRUSH_SHARE, _CLUMPED_SHARE = 0.07, 0.25, 0.7, 0.45
_UNEVEN_SHARE = 0.17
"""Of scattered stands, those with a giant among small trees."""
# A tree counts if this share of it shows, and this many pixels.
_LEAST_SHOWN, _LEAST_PIXELS = 0.25, 12


def simulate_plot(seed: int) -> Plot:
    rng = np.random.default_rng(seed)
    layout = _choose(rng, _LAYOUTS)
    ground = open_ground(rng, _SIDE)
    if layout == "town":
        build_town(rng, ground)
    kinds = 1 if layout == "orchard" else 12 if layout == "town" else rng.choice([1, 2, 4, 12])
    species = [Species.random(rng, _choose(rng, _FORMS[layout])) for _ in range(kinds)]
    is_wild = layout in ("forest", "thicket", "parkland")
    if layout == "dying" or (is_wild and rng.random() < _DYING_SHARE):
        species += [Species.random(rng, "bare")] * rng.integers(1, 2 * kinds + 1)
    if layout in ("parkland", "thicket", "dying") and rng.random() < _BRUSH_SHARE:
        add_brush(rng, ground)
    if layout == "farmland":
        (add_water if rng.random() < 0.5 else add_crop)(rng, ground)
    is_palms = layout == "orchard" and species[0].form == "palm"
    stems = _rows(rng, is_palms) if layout == "orchard" else _scattered(rng, layout, ground.is_free)
    if (layout == "forest" or is_palms) and rng.random() < 0.7:
        _add_undergrowth(rng, ground, species[0])
        if is_palms:
            ground.colours *= rng.uniform(0.25, 1)
    if rng.random() < _PLAIN_SHARE and layout not in ("town", "farmland"):
        return _plain_plot(rng, ground, stems)
    labels = _grow(rng, ground, stems, species, layout)
    image = ground.colours * _light(rng, ground.heights)
    image = ndimage.gaussian_filter(image, (*[rng.uniform(0.3, 0.7)] * 2, 0)) + rng.uniform(0, 25)
    return _plot(image, _surveyed(rng, ground.heights, labels), labels)


def _plain_plot(
    rng: np.random.Generator, ground: Ground, stems: list[tuple[complex, float]]
) -> Plot:
    """Return cones or domes on even ground, as a render or a much filtered raster shows trees."""
    grain = rng.choice([0, 0.02, 0.1]) * noise(rng, ground.heights.shape, 0.5)
    ground.colours[:] = ground.colours[0, 0] * rng.choice([0.3, 1, 1]) * (1 + grain[..., None])
    ground.heights[:] = 0
    stems = [stem for stem in stems if rng.random() < 0.9] if rng.random() < 0.9 else []
    labels = _grow(rng, ground, stems, [Species.random(rng, "plain")], "orchard")
    return _plot(ground.colours, ground.heights, labels)


def _plot(image: np.ndarray, heights: np.ndarray, labels: np.ndarray) -> Plot:
    bands = np.moveaxis(image.clip(1, 255).astype(np.uint8), -1, 0).copy()
    return simulated(bands, heights.astype("f2"), labels)


def simulated(image: np.ndarray, heights: np.ndarray, labels: np.ndarray) -> Plot:
    size, no_boxes = (_WIDTH, _WIDTH), np.zeros((0, 4))
    return Plot("simulated", Labels.OUTLINES, size, image, heights, no_boxes, labels)


def _choose(rng: np.random.Generator, shares: dict[str, float]) -> str:
    return str(rng.choice(list(shares), p=list(shares.values())))


def _rows(rng: np.random.Generator, is_palms: bool) -> list[tuple[complex, float]]:
    """Return the stems and radii of an orchard or a plantation, with some trees lost or young."""
    radius = np.exp(rng.uniform(np.log(0.7), np.log(4.2)))
    along = radius * rng.uniform(1.55, 3.0)
    between = max(along * rng.uniform(0.87, 1.3), radius * rng.uniform(1.5, 4))
    if is_palms and rng.random() < 0.75:
        radius = rng.uniform(3.5, 7)
        along = radius * rng.uniform(1.15, 1.9)
        between = along * rng.uniform(0.85, 1)
    column, row = np.indices((60, 60)).reshape(2, -1) - 30
    stems = (column + row % 2 * rng.choice([0, 0.5])) * along + 1j * row * between
    stems = stems * np.exp(2j * np.pi * rng.random()) + (0.5 + 0.5j) * _WIDTH
    stems += rng.normal(0, rng.uniform(0.02, 0.16) * radius, (len(stems), 2)) @ [1, 1j]
    radii = radius * np.exp(rng.normal(0, rng.uniform(0.04, 0.18), len(stems)))
    radii *= np.where(rng.random(len(stems)) < rng.uniform(0, 0.15), 0.55, 1)
    kept = rng.random(len(stems)) > rng.uniform(0, 0.15)
    return list(zip(stems[kept], radii[kept]))


def _scattered(
    rng: np.random.Generator, layout: str, is_free: np.ndarray
) -> list[tuple[complex, float]]:
    """Return stems and radii: large trees first, then small ones where there is room."""
    usual = np.exp(rng.uniform(np.log(1.8 if layout == "town" else 1.2), np.log(5.2)))
    cover, extent = rng.uniform(0.03, 0.55), rng.uniform(0.6, 3)
    if layout == "forest":
        cover = rng.uniform(1.5, 5)
    elif layout == "thicket":
        usual, cover, extent = rng.uniform(0.7, 1.4), rng.uniform(0.3, 2), rng.uniform(-0.3, 2)
    elif layout == "dying":
        usual, cover = rng.uniform(0.9, 2.4), rng.uniform(0.06, 0.6)
    elif rng.random() < _CLUMPED_SHARE:
        usual, cover, extent = min(usual, 2.8), rng.uniform(1.5, 4), rng.uniform(-1, 0)
    count = int(cover * _WIDTH**2 / (np.pi * usual**2)) + 1
    spread = rng.uniform(0.12, 0.5) if layout == "forest" else rng.uniform(0.3, 0.6)
    spread *= 0.6 if layout in ("thicket", "dying") else 1
    radii = np.sort(np.exp(rng.normal(np.log(usual), spread, count)).clip(0.5, 12))[::-1]
    if rng.random() < _UNEVEN_SHARE and layout not in ("thicket", "dying"):
        count = rng.integers(10, 60)
        radii = np.sort([rng.uniform(7, 16), *(0.45 / rng.uniform(0.08, 1, count - 1))])[::-1]
    stems = rng.uniform(-2, _WIDTH + 2, (count, 2)) @ [1, 1j]
    pixels = np.clip(np.array([stems.imag, stems.real]) / PIXEL, 0, _SIDE - 1).astype(int)
    kept = (is_free & (noise(rng, is_free.shape, 22) < extent))[tuple(pixels)]
    crowding = rng.uniform(0.58, 0.8)
    for index in range(count):
        if kept[index]:
            later = slice(index + 1, None)
            room = np.abs(stems[later] - stems[index]) / (radii[later] + radii[index])
            kept[later] &= room > crowding
    return list(zip(stems[kept], radii[kept]))


def _add_undergrowth(rng: np.random.Generator, ground: Ground, species: Species) -> None:
    shape = ground.heights.shape
    ground.colours[:] = 0.8 * species.colour * np.exp(0.15 * noise(rng, shape, 0.7))[..., None]
    ground.heights += np.maximum(0.6 + 0.25 * noise(rng, shape, 1.4), 0)


def _grow(
    rng: np.random.Generator,
    ground: Ground,
    stems: list[tuple[complex, float]],
    species: list[Species],
    layout: str,
) -> np.ndarray:
    """Draw the trees onto the ground, and return the numbers of those that show."""
    labels, tops = np.zeros(ground.heights.shape, np.int16), ground.heights.copy()
    middles, areas = (np.arange(_SIDE) + 0.5) * PIXEL, np.ones(len(stems) + 1)
    usual = np.median([radius for _, radius in stems] or [1])
    variety, evenness = rng.uniform(0.02, 0.14), rng.uniform(0.03, 0.14)
    if layout == "thicket":
        evenness *= 1.8
    if layout == "orchard" and species[0].form == "palm":
        variety, evenness = variety / 3, evenness / 2
    for number, (stem, radius) in enumerate(stems, 1):
        kind = species[rng.integers(len(species))]
        if kind.form == "palm" and layout != "orchard":
            radius = min(radius, rng.uniform(1.8, 3.5))
        rows, columns = part = tuple(
            slice(*np.searchsorted(middles, [c - 1.4 * radius, c + 1.4 * radius]))
            for c in (stem.imag, stem.real)
        )
        offsets = middles[columns] + 1j * middles[rows, None] - stem
        if not offsets.size:
            continue
        drop, solid, shine, opacity = crown(rng, kind, offsets, radius)
        stature = (species[0] if layout in ("forest", "thicket") else kind).stature
        top = max(stature * radius**0.4 * usual**0.6, 1.15 * kind.depth * radius)
        heights = top * np.exp(rng.normal(0, evenness)) - drop
        shown = heights > tops[part]
        areas[number] = max(np.isfinite(drop).sum(), 1)
        labels[part][shown], tops[part][shown] = number, heights[shown]
        above = heights > ground.heights[part]
        shown, opacity = solid & above, np.broadcast_to(opacity, solid.shape)
        seen = above if kind.form == "bare" else shown
        colour = kind.colour * np.exp(variety * (rng.normal() + rng.normal(0, 0.35, 3)))
        behind = ground.colours[part][seen]
        change = colour * shine[seen, None] - behind
        ground.colours[part][seen] = behind + opacity[seen, None] * change
        ground.heights[part][shown] = heights[shown]
    sizes = np.bincount(labels.ravel(), minlength=len(areas))
    return labels * ((sizes >= _LEAST_SHOWN * areas) & (sizes >= _LEAST_PIXELS))[labels]


def _light(rng: np.random.Generator, heights: np.ndarray) -> np.ndarray:
    """Return the (rows, columns, 3) light of a sun in the south-east and of the sky."""
    elevation = np.radians(rng.uniform(32, 80))
    south, east = np.clip(np.gradient(heights, PIXEL), -3, 3)
    facing = np.sin(elevation) - np.cos(elevation) * (south + east) / np.sqrt(2)
    scatter = rng.uniform(0.25, 0.7)
    diffuse = scatter + (1.15 - scatter) * np.maximum(facing, 0) / np.sqrt(1 + south**2 + east**2)
    shadow_top, fall = heights.copy(), np.tan(elevation) * np.sqrt(2) * PIXEL
    for row in range(len(heights) - 2, -1, -1):
        shadow_top[row, :-1] = np.maximum(heights[row, :-1], shadow_top[row + 1, 1:] - fall)
    sunlit = np.exp((heights - shadow_top) / rng.uniform(0.3, 1.5))
    buried = np.maximum(ndimage.gaussian_filter(heights, rng.uniform(2, 7)) - heights, 0)
    floor = rng.uniform(0.3, 0.75)
    sky = floor + (1 - floor) * np.exp(-buried / rng.uniform(0.4, 2))
    sun = 0.1 if rng.random() < 0.15 else rng.uniform(0.4, 0.8)
    bluer = 1 + rng.uniform(0, 0.3) * sun * np.array([-1, 0, 1.3])
    return 1.2 * (sun * (diffuse * sunlit)[..., None] + (1 - sun) * sky[..., None] * bluer)


def _surveyed(rng: np.random.Generator, heights: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return heights as photogrammetry smooths them, or as a laser's pulses find them."""
    if rng.random() < 0.5:
        closed = ndimage.grey_closing(heights, rng.integers(1, 5))
        if rng.random() < 0.4 and np.mean(labels > 0) > 0.6:
            # Where no ground shows, a surface model is measured from its own lowest places.
            floor = ndimage.grey_opening(ndimage.gaussian_filter(closed, 2), rng.integers(30, 70))
            closed = np.maximum(closed - ndimage.gaussian_filter(floor, 8), 0)
        return ndimage.gaussian_filter(closed, rng.uniform(0.3, 2.2))
    step = rng.choice([2, 2, 4])
    pits = rng.random(heights.shape) < rng.uniform(0, 0.5) + 0.2 * borders(labels)
    returns = heights * np.where(pits, rng.random(heights.shape), 1)
    returns *= rng.random(heights.shape) < rng.uniform(2, 8) / step**2
    return returns.reshape(_SIDE // step, step, -1, step).max(axis=(1, 3))
