"""Simulated forests with a known volume: one as canopy heights, and many as cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.geometry import Polygon, box

from ..geometry.points import Places
from ..inventory import published_dbh
from .from_arrays import map_attribute

_STAND_SIDE = 120
_STAND_HEIGHTS = (13, 24, 18), (21, 9, 26)
_CLEARING, _CLEARING_RADIUS = (160, 80), 24
_FORM_FACTOR = 0.45
_CELLS_ACROSS, _CELL_SIZE = 8, 20


@dataclass(frozen=True)
class Estate:
    """Heights in pixels of 1 m, with the stands, and each tree's place and cubic metres."""

    heights: np.ndarray
    stands: list[Polygon]
    stems: np.ndarray
    volumes: np.ndarray

    def volumes_a_hectare(self, shapes: Sequence[Polygon]) -> np.ndarray:
        places = Places(self.stems)
        return np.array([1e4 * self.volumes[places.in_polygon(s)].sum() / s.area for s in shapes])


def simulate_estate(seed: int) -> Estate:
    """Return six patchy stands of different ages, one of them with a clearing."""
    rng = np.random.default_rng(seed)
    levels = np.kron(_STAND_HEIGHTS, np.ones((_STAND_SIDE, _STAND_SIDE)))
    patches = ndimage.gaussian_filter(rng.normal(size=levels.shape), 14)
    tops = levels * np.exp(0.1 * patches / patches.std())
    sites = np.argwhere(np.ones(np.array(levels.shape) // 3)) * 3 + 1
    sites = sites + rng.integers(-1, 2, sites.shape)
    usual = tops[tuple(sites.T)]
    is_tree = rng.random(len(sites)) < 9 / (1.6 + 0.14 * usual) ** 2
    is_tree &= np.hypot(*(sites[:, ::-1] - _CLEARING).T) > _CLEARING_RADIUS
    sites, tall = sites[is_tree], usual[is_tree] * rng.lognormal(0, 0.08, is_tree.sum())
    radii = 1 + 0.085 * tall
    distances, near = cKDTree(sites).query(np.argwhere(np.ones(levels.shape)), 3)
    out = distances / radii[near]
    heights = np.where(out < 1, tall[near] * (1 - 0.35 * out**2), 0).max(axis=1)
    dbh = published_dbh(tall, 2 * radii) * rng.lognormal(0, 0.2, len(tall))
    corners = np.argwhere(np.ones(np.shape(_STAND_HEIGHTS))) * _STAND_SIDE
    return Estate(
        heights=heights.reshape(levels.shape).round(2).astype(np.float32),
        stands=[box(x, y, x + _STAND_SIDE, y + _STAND_SIDE) for y, x in corners],
        stems=sites[:, ::-1] + 0.5,
        volumes=_FORM_FACTOR * np.pi * (dbh / 200) ** 2 * tall,
    )


def interval_hits(n_plots: Sequence[int], spread: float, rng: np.random.Generator) -> np.ndarray:
    """Run the whole job on a new forest of as many stands as `n_plots` has entries.

    A stand is 64 cells of 400 m², of which its plots are drawn. Volume curves up with height.
    Cells scatter about that by 20%, and whole stands by `spread`. Five more metrics are the height
    with noise. Returns, for each stand and then for the whole, 1 if its interval holds the truth,
    0 if not, and NaN if it has none.
    """
    n_stands, shape = len(n_plots), (len(n_plots) * _CELLS_ACROSS, _CELLS_ACROSS)
    heights = rng.uniform(8, 28, (n_stands, 1)).repeat(_CELLS_ACROSS, 0)
    heights = heights * rng.lognormal(0, 0.15, shape)
    offsets = rng.lognormal(0, spread, (n_stands, 1)).repeat(_CELLS_ACROSS, 0)
    volumes = 5 * heights**1.4 * offsets * rng.lognormal(0, 0.2, shape)
    metrics = {f"other_{n}": heights * rng.lognormal(0, 0.2, shape) for n in range(5)}
    drawn = [
        divmod(stand * _CELLS_ACROSS**2 + int(cell), _CELLS_ACROSS)
        for stand, count in enumerate(n_plots)
        for cell in rng.permutation(_CELLS_ACROSS**2)[:count]
    ]
    tops = _CELLS_ACROSS * np.arange(n_stands)
    table = map_attribute(
        {"h_mean": heights, **metrics},
        _CELL_SIZE,
        [box(column, row, column + 1, row + 1) for row, column in drawn],
        [volumes[cell] for cell in drawn],
        stands=[box(0, top, _CELLS_ACROSS, top + _CELLS_ACROSS) for top in tops],
    ).stands
    _, low, high = np.transpose([*table.means, table.overall] if table else [])
    truth = np.append(volumes.reshape(n_stands, -1).mean(axis=1), volumes.mean())
    return np.where(np.isnan(low), np.nan, (low <= truth) & (truth <= high))
