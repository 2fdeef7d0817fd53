"""A simulated stand some years on: trees have grown, been felled, died or come up."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..crowns.simulation import Stand, photographed
from .findings import Change

_SLASH, _BARE_WOOD, _RED_NEEDLES = (146, 130, 102), (178, 170, 162), (160, 118, 92)
_SAPLING_GREEN, _HAZE = np.array([84, 122, 70]), np.array([0.88, 0.92, 0.98])
_FELLED_SHARE, _DEAD_SHARE, _SAPLINGS_A_HECTARE = 0.04, 0.04, 8
_MEAN_GROWTH, _SAPLING_RADIUS, _SAPLING_HEIGHT, _SLASH_SPREAD = 0.04, 1.6, 5.0, 2.0


@dataclass(frozen=True)
class LaterFlight:
    """Rasters as in `Stand`. `labels` has its crowns and then new ones, each with a `change`."""

    rgb: np.ndarray
    heights: np.ndarray
    labels: np.ndarray
    change: np.ndarray


def simulate_later_flight(stand: Stand, seed: int = 1) -> LaterFlight:
    """Return the stand with a patch cut and single trees lost, under a sun from the south-west."""
    rng, count, side = np.random.default_rng(seed), len(stand.is_conifer), len(stand.labels)
    ids = np.arange(1, count + 1)
    y, x = np.transpose(ndimage.center_of_mass(stand.labels > 0, stand.labels, ids)) / side
    luck, change = rng.random(count), np.full(count, Change.STANDING, np.uint8)
    change[luck > 1 - _DEAD_SHARE] = Change.DIED
    change[(luck < _FELLED_SHARE) | (np.hypot(x - 0.7, y - 0.3) < 0.19)] = Change.LOST
    state = np.append(Change.UNSURE, change)[stand.labels]

    growth = rng.normal(_MEAN_GROWTH, _MEAN_GROWTH / 4, count) * (change == Change.STANDING)
    heights = stand.heights * np.append(1, 1 + growth)[stand.labels] * (state != Change.LOST)
    grain = ndimage.gaussian_filter(rng.normal(size=state.shape), 0.15 / stand.pixel_size)
    grain = (grain / grain.std())[..., None]
    dead = np.where(np.append(False, stand.is_conifer)[:, None], _RED_NEEDLES, _BARE_WOOD)
    # Slash lies between the felled trees too, and thins out into the grass.
    cut = ndimage.gaussian_filter(1.0 * (state == Change.LOST), _SLASH_SPREAD / stand.pixel_size)
    slash = (np.minimum(4 * cut, 1) * np.isin(state, [Change.LOST, Change.UNSURE]))[..., None]
    albedo = slash * _SLASH * (1 + 0.05 * grain) + (1 - slash) * stand.albedo
    albedo = np.where(
        (state == Change.DIED)[..., None], dead[stand.labels] * (1 + 0.15 * grain), albedo
    )

    labels, size = stand.labels.copy(), stand.pixel_size
    room = ndimage.distance_transform_edt(np.pad(labels == 0, 1))[1:-1, 1:-1] * size
    for _ in range(max(round(_SAPLINGS_A_HECTARE * (side * size) ** 2 / 10_000), 1)):
        if not len(free := np.argwhere(room > 2 * _SAPLING_RADIUS)):
            break
        apart = size * np.hypot(*(np.indices(room.shape) - rng.choice(free)[:, None, None]))
        room, crown = np.minimum(room, apart - _SAPLING_RADIUS), apart < _SAPLING_RADIUS
        change = np.append(change, np.uint8(Change.NEW))
        heights[crown] = _SAPLING_HEIGHT * (1 - 0.6 * apart[crown] / _SAPLING_RADIUS)
        albedo[crown], labels[crown] = _SAPLING_GREEN * (1 + 0.1 * grain[crown]), len(change)
    rgb = photographed(albedo[:, ::-1] * _HAZE, heights[:, ::-1], size)[:, :, ::-1].copy()
    return LaterFlight(rgb, heights.astype(np.float32), labels, change)
