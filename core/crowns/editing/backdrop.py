"""The rasters under the crowns, read at any points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from ...raster.coarsened import Coarsened
from ...raster.filters import smooth
from ...raster.scene import Scene, under, whole

# Added before a logarithm, as a share of the mean, so that the noise in deep shade stays small.
_DARKEST = 0.1


@dataclass(frozen=True)
class Backdrop:
    """An image, a surface in metres, or both on one grid. With neither, geometry alone decides.

    `above_ground` says that the surface is a canopy height model, and not elevations.
    """

    image: Scene | None = None
    surface: Scene | None = None
    above_ground: bool = False

    @property
    def scene(self) -> Scene | None:
        return self.image or self.surface

    @property
    def pixel_size(self) -> float:
        return self.scene.pixel_size if self.scene else 1.0

    def colours(self, xy: np.ndarray, sigma: float) -> np.ndarray | None:
        """Return the logarithm of brightness and then each band's tint, at points (..., 2)."""
        bands = _sampled(self.image, xy, sigma)
        if bands is None:
            return None
        bands = bands - min(np.nanmin(bands), 0)
        logarithms = np.log(bands + (_DARKEST * np.nanmean(bands) or 1))
        brightness = logarithms.mean(axis=0, keepdims=True)
        return np.concatenate([brightness, logarithms - brightness])

    def heights(self, xy: np.ndarray, sigma: float) -> np.ndarray | None:
        """Return the surface at points (..., 2)."""
        bands = _sampled(self.surface, xy, sigma)
        return None if bands is None else bands[0]


def _sampled(scene: Scene | None, xy: np.ndarray, sigma: float) -> np.ndarray | None:
    """Return each band after a Gaussian of `sigma` pixels; None if no point has data."""
    if scene is None:
        return None
    coarse = Coarsened(scene, max(int(sigma), 1))
    xy, sigma = xy / coarse.step, sigma / coarse.step
    points, margin = xy.reshape(-1, 2), 3 * sigma + 1
    window = under([*points.min(axis=0) - margin, *points.max(axis=0) + margin], whole(coarse))
    if 0 in window.shape:
        return None
    rows, columns = xy[..., 1] - window.top, xy[..., 0] - window.left
    places = [rows - 0.5, columns - 0.5]
    planes = (smooth(plane, sigma) for plane in coarse.read(window))
    values = np.array([map_coordinates(p, places, order=1, mode="nearest") for p in planes])
    values[:, ~window.within(window).contains(rows, columns)] = np.nan
    return None if np.isnan(values).all() else values
