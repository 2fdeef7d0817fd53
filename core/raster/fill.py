"""The constant that pads a raster out to a rectangle, which files seldom declare as nodata."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..runtime.progress import SILENT, Progress
from .bands import fraction_role
from .scene import Derived, Scene, Window
from .survey import TALLEST_TREE

_THUMBNAIL_SIDE, _FEWEST_ROWS = 512, 32
# One row of a tiled file costs as much as its row of tiles, so a huge scene gets fewer rows.
_TILE_HEIGHT, _MOST_PIXELS_READ = 256, 250_000_000
# Each side of the raster is probed in so many places, for a run of so many equal pixels.
_PROBES, _RUN = 32, 8
_MOST_FILLS = 2
"""An orthophoto with a white collar gets a black one too when it is reprojected."""
_WHITES = 1, 255, 4095, 65535
_GROUND_TO_CANOPY = 15.0
"""In metres; a canopy model may go from 0 to about this height with nothing between."""
_WIDEST_CROWN = 30.0
# The step at the rim of fill, as a share of the data's range. Glare and shade fade out instead.
_SHARP_STEP = 0.08
_CORNERS = (0, 0, -1, -1), (0, -1, 0, -1)
_EIGHT_WAYS = np.ones((3, 3), bool)


@dataclass(frozen=True, eq=False)
class Fill:
    """Pixels that hold `value` in every colour are nodata, in the cells that `reach` marks."""

    value: float
    reach: np.ndarray
    """A coarse grid over the whole scene, so that the tiles make no difference."""

    def blank(self, values: np.ndarray, window: Window, shape: tuple[int, int]) -> None:
        """Set the fill to NaN in what was read from a window of a scene of `shape`."""
        rows, columns = (
            np.arange(part.start, part.stop) * cells // side
            for part, cells, side in zip(window.slices, self.reach.shape, shape)
        )
        if self.reach[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1].any():
            reached = self.reach[rows][:, columns]
            np.copyto(values, np.nan, where=reached & _holds(values, self.value))


@dataclass(frozen=True)
class WithoutFill(Derived):
    """A scene whose fill reads as NaN."""

    fills: tuple[Fill, ...]

    def read(self, window: Window) -> np.ndarray:
        values = self.scene.read(window)
        for fill in self.fills if values.size else ():
            fill.blank(values, window, self.shape)
        return values


def find_fills(scene: Scene, progress: Progress = SILENT) -> tuple[Fill, ...]:
    """Return the constants that lie at the border of an image or of heights, and are not data.

    A canopy model's zeros, level ground, glare and a white roof are data.
    """
    fills: tuple[Fill, ...] = ()
    constants = [c for c in _border_constants(scene, progress) if not _is_ground(scene, c)]
    thumbnail = _thumbnail(scene, progress) if constants else np.empty(0)
    for value in constants:
        others = [c for c in constants if c != value]
        apart = np.isnan(thumbnail[0]) | np.any([_holds(thumbnail, c) for c in others], axis=0)
        if (reach := _reach(scene, thumbnail, apart, value)) is not None:
            fills += (Fill(value, reach),)
    return fills


def _holds(values: np.ndarray, constant: float) -> np.ndarray:
    return np.all(values[:3].astype(np.float32, copy=False) == np.float32(constant), axis=0)


def _border_constants(scene: Scene, progress: Progress) -> list[float]:
    """Return the commonest values that a run of pixels on the border has in every colour."""
    rows, columns = scene.shape
    if min(rows, columns) < 2 * _RUN:
        return []
    tops, lefts = (
        np.linspace(0, side - _RUN, _PROBES).astype(int).tolist() for side in scene.shape
    )
    probes = [Window(row, x, row + 1, x + _RUN) for row in (0, rows - 1) for x in lefts]
    probes += [Window(y, x, y + _RUN, x + 1) for y in tops for x in (0, columns - 1)]
    found = []
    for probe in sorted(probes):
        progress.check()
        run = scene.read(probe)[:3]
        if run.min() == run.max():
            found.append(run.min())
    constants, counts = np.unique(found, return_counts=True)
    return [float(c) for c in constants[np.argsort(-counts, kind="stable")[:_MOST_FILLS]]]


def _is_ground(scene: Scene, value: float) -> bool:
    """Spare a canopy model the cost of a thumbnail: its middle has zeros too."""
    if scene.n_bands >= 3 or value:
        return False
    row, column = (side // 2 for side in scene.shape)
    middle = scene.read(Window(row, column, row, column).grown(256, scene.shape))[0]
    heights = middle[middle > 0]
    return bool((middle == 0).any() and len(heights)) and _are_heights(heights, 0)


def _are_heights(values: np.ndarray, level: float) -> bool:
    """Return whether one band's values are heights, among which `level` is nothing odd."""
    is_among = values.min() - _GROUND_TO_CANOPY <= level <= values.max() + _GROUND_TO_CANOPY
    is_grey = values.max() > TALLEST_TREE and np.array_equal(values, np.round(values))
    return bool(is_among and not is_grey) and fraction_role(values) is None


def _cell_pixels(shape: tuple[int, int]) -> list[np.ndarray]:
    """Return the rows and the columns that make up the thumbnail, the outermost included."""
    most = [_THUMBNAIL_SIDE, _THUMBNAIL_SIDE]
    if shape[0] * shape[1] > _MOST_PIXELS_READ:
        most[0] = max(_MOST_PIXELS_READ // (_TILE_HEIGHT * shape[1]), _FEWEST_ROWS)
    return [np.linspace(0, n - 1, min(n, k)).round().astype(int) for n, k in zip(shape, most)]


def _thumbnail(scene: Scene, progress: Progress) -> np.ndarray:
    rows, columns = _cell_pixels(scene.shape)
    lines = []
    for row in rows.tolist():
        progress.check()
        lines.append(scene.read(Window(row, 0, row + 1, scene.shape[1]))[:3, 0, columns])
    return np.stack(lines, axis=1)


def _reach(
    scene: Scene, thumbnail: np.ndarray, apart: np.ndarray, value: float
) -> np.ndarray | None:
    """Return the cells in which `value` is fill, or None if it is data.

    `apart` marks the cells that hold nodata or another constant.
    """
    holds, everywhere = _holds(thumbnail, value), np.ones((1, 1), bool)
    data = thumbnail[:, ~holds & ~apart]
    if not data.size:
        return None
    low, high = np.percentile(data, [1, 99])
    outside = _joined_to_border(holds | apart)
    collar, is_framed = holds & outside, _is_footprint(~outside, scene)
    is_colour = scene.n_bands >= 3
    is_far = not is_colour and max(low - value, value - high) > max(high - low, TALLEST_TREE)
    is_code = value <= -1 and low > value / 2
    # Heights in centimetres are far from their ground of 0 too, as trees are from snow.
    if is_code or (is_far and (is_framed or value not in (0, *_WHITES))):
        return everywhere
    if not is_framed or (not is_colour and _are_heights(data[0], value)):
        return None
    if not is_colour and 0 <= value < low and np.mean(holds[~outside]) > 0.01:
        return None  # The gaps of a tall canopy.
    is_plain = collar[_CORNERS].sum() >= 2 and not low < value < np.median(data)
    is_roof = value in _WHITES and value > low and not outside[_CORNERS].any()
    if is_roof or not (is_plain or _rim_step(scene, collar, value) > _SHARP_STEP * (high - low)):
        return None
    if is_colour and value == 0:
        return everywhere  # Black shows nothing, and it fills the holes of a mosaic too.
    is_exact = collar.shape == scene.shape
    return collar if is_exact else np.asarray(ndimage.maximum_filter(collar, 5))


def _joined_to_border(cells: np.ndarray) -> np.ndarray:
    pieces = ndimage.label(np.pad(cells, 1, constant_values=True))[0]
    return np.asarray(pieces[1:-1, 1:-1] == pieces[0, 0])


def _is_footprint(inside: np.ndarray, scene: Scene) -> bool:
    """Return whether the cells are one piece or a few wide ones, and not crowns on plain ground."""
    sizes = np.bincount(ndimage.label(inside, _EIGHT_WAYS)[0].ravel())[1:]
    cell_area = scene.pixel_size**2 * scene.shape[0] * scene.shape[1] / inside.size
    is_wide = (sizes * cell_area > _WIDEST_CROWN**2) & (sizes > 0.05 * sizes.sum())
    return bool(max(sizes.max(), sizes[is_wide].sum()) > 0.9 * sizes.sum())


def _rim_step(scene: Scene, collar: np.ndarray, value: float) -> float:
    """Return by how much the pixels next to the collar usually differ from it."""
    rim = np.argwhere(collar & ndimage.binary_dilation(~collar))
    rows, columns = _cell_pixels(scene.shape)
    high, wide = (side // cells + 1 for side, cells in zip(scene.shape, collar.shape))
    steps = [np.zeros(1)]
    for down, across in rim[:: len(rim) // _PROBES + 1]:
        row, column = int(rows[down]), int(columns[across])
        around = Window(row - high, column - wide, row + high, column + wide)
        patch = scene.read(around.grown(1, scene.shape))
        holds = _holds(patch, value)
        steps.append(np.abs(patch[:3, ndimage.binary_dilation(holds) & ~holds] - value).max(axis=0))
    return float(np.nanmedian(np.concatenate(steps)))
