"""Dead trees for plots that have few: living crowns turned grey or red, and real ones pasted in.

Both change (3, rows, columns) colours from 0 to 255 in place, on two pixels to a cell of `owners`.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

from .placement import OWNED_RADIUS

_GREY, _RED = np.array([1.0, 0.99, 1.03]), np.array([1.25, 0.94, 0.8])
# In the pixels of a cutout, and in cells.
_MARGIN, _DIAMETERS = 8, (3.5, 16)


def kill_trees(rng: np.random.Generator, colours: np.ndarray, owners: np.ndarray) -> None:
    dies = np.append(False, rng.random(max(owners.max(), 0)) < rng.uniform(0.15, 0.8))
    dying = dies[np.maximum(owners, 0)].repeat(2, axis=0).repeat(2, axis=1).astype(np.float32)
    red, green, blue = colours
    # An ellipse also holds ground and shadow, which keep their colours.
    leafy = np.nan_to_num((green - 0.4 * red - 0.6 * blue) / (green + 1) * 14).clip(0, 1)
    share = (ndimage.gaussian_filter(dying, 1.5) * 1.6).clip(0, 1) * leafy
    colours += share * (colours.mean(axis=0) * _wood(rng) * rng.uniform(1, 1.45) - colours)


def plant_dead_trees(
    rng: np.random.Generator,
    colours: np.ndarray,
    owners: np.ndarray,
    boxes: np.ndarray,
    cells: np.ndarray,
    cutouts: Sequence[np.ndarray],
) -> np.ndarray:
    """Paste some on those of the `cells` that have room, and number them; return all `boxes`."""
    usual = np.exp(rng.uniform(*np.log(_DIAMETERS)))
    wood, light = _wood(rng), np.nanmean(colours) * rng.uniform(1, 1.7)
    shadow, darkness = rng.normal(0, 0.5, 2), rng.uniform(0, 0.55)
    for _ in range(rng.integers(4, 30)):
        across = int(np.clip(usual * np.exp(rng.normal(0, 0.3)), 3, 20))
        top, left = rng.integers(len(cells) - across, size=2)
        part = np.s_[top : top + across, left : left + across]
        inside = _radii(across) < OWNED_RADIUS
        if not cells[part].all() or np.mean(owners[part][inside] != 0) > 0.15:
            continue
        picture, opacity = _twigs(rng, cutouts[rng.integers(len(cutouts))], 2 * across)
        grey = picture.mean(axis=0)
        picture += rng.uniform(0.3, 1) * (grey * wood - picture)
        picture *= light * rng.uniform(0.85, 1.15) * opacity.sum() / (grey * opacity).sum()
        row, column = (2 * ([top, left] + shadow * across)).astype(int).clip(0)
        shaded = colours[:, row : row + 2 * across, column : column + 2 * across]
        shaded *= 1 - darkness * opacity[: shaded.shape[1], : shaded.shape[2]]
        behind = colours[:, 2 * top : 2 * (top + across), 2 * left : 2 * (left + across)]
        behind += opacity * (picture - behind)
        boxes = np.vstack([boxes, [left, top, left + across, top + across]])
        owners[part][inside] = len(boxes)
    return boxes


def _twigs(
    rng: np.random.Generator, cutout: np.ndarray, side: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return a crown's picture and its opacity. What is dark in it was ground or shadow."""
    crown = np.rot90(cutout[:, _MARGIN:-_MARGIN, _MARGIN:-_MARGIN], rng.integers(4), (1, 2))
    tensor = torch.from_numpy(crown.copy())[None]
    picture = functional.interpolate(tensor, (side, side), mode="area")[0].numpy() + 1
    wooden = picture[0] + picture[2] - picture[1]
    dark, bright = np.percentile(wooden, [15, 75])
    opacity = ((wooden - dark) / (bright - dark + 1) + rng.uniform(0.05, 0.4)).clip(0.02, 1)
    rim = ((1.12 - _radii(side)) / rng.uniform(0.2, 0.5)).clip(0, 1)
    return picture, opacity * rim * rng.uniform(0.6, 1)


def _radii(side: int) -> np.ndarray:
    return np.hypot(*(np.indices((side, side)) + 0.5 - side / 2)) / (side / 2)


def _wood(rng: np.random.Generator) -> np.ndarray:
    tint = _GREY + (_RED - _GREY) * rng.choice([0, 0, rng.random()])
    return (tint * np.exp(rng.normal(0, 0.03, 3))).astype(np.float32)[:, None, None]
