"""What is measured of a crown to tell its class: its spectrum, texture, size and heights."""

from __future__ import annotations

import numpy as np

from ..raster.scene import Scene
from .chips import core_weights, grid_lines, read_chips, read_grids, weighted_mean
from .footprints import CELLS, Footprints, radii

FEW_BANDS = 16
"""With more bands than this, the mean spectrum alone has more variables than samples can use."""
N_HEIGHTS, N_SHAPES = 5, 2

# In metres: the distances over which brightness is compared, from twigs to boughs.
_LAGS = 0.1, 0.2, 0.4, 0.8
# A crown is compared with a disc so many times as wide, which is in the same light.
_SURROUNDINGS = 3
_TINY = 1e-12


def measure_image(scene: Scene, crowns: Footprints) -> np.ndarray:
    """Return (n, views, measures) for each crown, which are NaN if it is unseen.

    With many bands, the one view is the mean spectrum. With few, the crown and its surroundings
    each have a mean, a sunlit and a shaded spectrum, and then their texture.
    """
    if scene.n_bands > FEW_BANDS:
        chips, weights = _coarse_chips(scene, crowns)
        return weighted_mean(chips, weights).T[:, None]
    around = Footprints.of_discs(crowns.centres, _SURROUNDINGS * crowns.sides.mean(axis=1))
    views = Footprints.joined([crowns, around])
    lags = np.array([max(round(lag / scene.pixel_size), 1) for lag in _LAGS])
    rows, columns = grid_lines(views.boxes, CELLS, 1)
    down, across = np.r_[0, lags, 0 * lags][:, None], np.r_[0, 0 * lags, lags][:, None]
    grids = read_grids(scene, rows + down, columns + across).reshape(
        scene.n_bands, len(views), len(down), -1
    )
    measures = _appearance(grids, core_weights(views, grids[0, :, 0], CELLS))
    own, wider = np.split(measures, 2)
    return np.stack([own, np.where(np.isnan(wider), own, wider)], axis=1)


def measure_pixels(scene: Scene, crowns: Footprints) -> np.ndarray:
    """Return (n, cells, bands) spectra within each crown, and NaN for cells outside it."""
    chips, weights = _coarse_chips(scene, crowns)
    return np.where(weights > 0, chips, np.nan).transpose(1, 2, 0)


def measure_heights(scene: Scene, crowns: Footprints) -> np.ndarray:
    """Return each crown's top and mean height, roughness, peakedness, and rise over the canopy."""
    heights, around = read_chips(scene, crowns.boxes, CELLS, 1, 2)[0].swapaxes(0, 1)
    heights, around = heights.reshape(len(crowns), -1), around.reshape(len(crowns), -1)
    weights, heights = core_weights(crowns, heights, CELLS), np.nan_to_num(heights)
    mean = weighted_mean(heights, weights)
    top = np.where(weights > 0, heights, mean[:, None]).max(axis=1)
    relief = heights - mean[:, None]
    roughness = np.log(weighted_mean(np.abs(relief), weights) + 0.1)
    rise = mean - weighted_mean(np.nan_to_num(around), np.isfinite(around) + _TINY)
    return np.column_stack([top, mean, roughness, *np.arcsinh([_middle(relief, weights), rise])])


def measure_shapes(crowns: Footprints, pixel_size: float) -> np.ndarray:
    """Return the logarithm of each crown's area, and its elongation."""
    widths, heights = np.log(crowns.sides).T
    return np.column_stack([np.log(crowns.areas * pixel_size**2), np.abs(widths - heights)])


def count_measures(n_bands: int) -> tuple[int, int]:
    """Return the views and the measures of `measure_image`."""
    return (1, n_bands) if n_bands > FEW_BANDS else (2, 4 * n_bands + 2 + len(_LAGS))


def _coarse_chips(scene: Scene, crowns: Footprints) -> tuple[np.ndarray, np.ndarray]:
    chips = read_chips(scene, crowns.boxes, CELLS // 2, 1).reshape(scene.n_bands, len(crowns), -1)
    weights = core_weights(crowns, chips[0], CELLS // 2)
    np.copyto(chips, 0, where=np.isnan(chips[0]))
    return chips, weights


def _appearance(grids: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """`grids` is (bands, n, shifts, cells²): unshifted, then down and across by each lag."""
    chips = np.nan_to_num(grids[:, :, 0])
    # Each band counts alike, whatever its unit.
    gains = 1 / (weighted_mean(np.abs(chips), weights) + _TINY)
    shifted = np.einsum("bnsc,bn->snc", grids, gains / len(gains))
    brightness = np.nan_to_num(shifted[0])
    relief = brightness - weighted_mean(brightness, weights)[:, None]
    spread = np.sqrt(weighted_mean(relief**2, weights)) + 0.01
    sunlit = (relief / spread[:, None] + 0.5).clip(0.001, 0.999)
    spectra = [weighted_mean(chips, weights * part) for part in (1, sunlit, 1 - sunlit)]
    tints = np.diff(chips * gains[:, :, None], axis=0)
    tints -= weighted_mean(tints, weights)[:, :, None]
    steps = np.fmax(np.abs(shifted[1:] - brightness), 0)
    variogram = weighted_mean(steps, weights).reshape(2, len(_LAGS), -1).mean(axis=0)
    skew = weighted_mean(relief**2 * relief, weights) / spread**3
    mottling = np.log(weighted_mean(np.abs(tints), weights) + 0.003)
    grain = np.log(variogram / spread + 0.01)
    return np.vstack([*spectra, np.log(spread), skew, _middle(relief, weights), mottling, grain]).T


def _middle(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return weighted_mean(values, weights * np.float32((radii(CELLS).ravel() < 0.5) + 1e-6))
