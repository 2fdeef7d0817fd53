"""A raster file as a scene of square pixels."""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr
from shapely.geometry.base import BaseGeometry

from ....core import CrownwiseError, Progress
from ....core.raster.alignment import BandShift, Registered, find_band_shifts
from ....core.raster.bands import BLUE, GREEN, RED
from ....core.raster.fill import Fill
from ....core.raster.scene import Window, placed
from ....core.raster.tiling import DEFAULT_TILE_SIZE, tile_windows
from ....core.runtime.text import tr
from ..frame import Frame, looks_like_degrees, metres_per_unit
from ..gdal_calls import open_dataset, reading
from .band_labels import interpreted_bands, labelled_bands
from .bands import Ranges, alpha_band, read_bands
from .shapes import Shapes

_SQUARE_TOLERANCE = 0.01
# In pixels. A larger scene is not worth reading twice, as a shift evens out over its many crowns.
_LARGEST_TRIMMED = 4_000_000
_CACHE_BYTES = 256 * 2**20


class _Handle:
    """A dataset that threads take turns at, and that each worker opens anew."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._is_file = os.path.exists(path)  # noqa: PTH110 (Path raises on a long inline VRT)
        self.lock = threading.Lock()
        self.cache_bytes = _CACHE_BYTES
        self._dataset: gdal.Dataset | None = None
        self._cache_at_open = self._cache_before_read = gdal.GetCacheUsed()
        self._largest_read = 0

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker has a working folder of its own. Not every source of GDAL's is a file name.
        return _Handle, (str(Path(self.path).absolute()) if self._is_file else self.path,)

    def dataset(self) -> gdal.Dataset:
        # GDAL's block cache would grow to a twentieth of the machine's memory; closing frees it.
        # A window of a striped file fills it with whole rows, which the next windows need too.
        used = gdal.GetCacheUsed()
        self._largest_read = max(self._largest_read, used - self._cache_before_read)
        allowed = max(self.cache_bytes, 2 * self._largest_read)
        if self._dataset is None or used > self._cache_at_open + allowed:
            self._dataset = None
            self._dataset = open_dataset(self.path)
            self._cache_at_open = gdal.GetCacheUsed()
        self._cache_before_read = gdal.GetCacheUsed()
        return self._dataset


@dataclass(frozen=True)
class RasterScene:
    """A `Scene` on disk, whose pixel coordinates `frame` ties to the map.

    A south-up file is read flipped, and oblong pixels are repeated until they are square.
    """

    frame: Frame
    shape: tuple[int, int]
    pixel_size: float
    bands: tuple[int, ...]
    """The file's numbers for the bands that `read` returns; transparency is not among them."""
    handle: _Handle
    file_shape: tuple[int, int]
    grid_shape: tuple[int, int]
    """The whole file in square pixels, of which the scene has those from `corner` on."""
    flipped: bool
    alpha: int | None
    user_nodata: Ranges = ()
    unit: float | None = None
    """The metres in a unit of height, where the user has said."""
    title: str = ""
    fills: tuple[Fill, ...] = ()
    mask: Shapes | None = None
    corner: tuple[int, int] = (0, 0)
    shifts: tuple[tuple[int, BandShift], ...] = ()
    """Each band's, by its number, if any is out of register."""

    @property
    def path(self) -> str:
        return self.handle.path

    @property
    def name(self) -> str:
        return self.title or Path(self.path).name

    @property
    def n_bands(self) -> int:
        return len(self.bands)

    @property
    def true_scale(self) -> bool:
        """False for a picture with no CRS whose units are its pixels."""
        return bool(self.frame.crs) or self.pixel_size != 1

    def with_bands(self, numbers: Sequence[int]) -> RasterScene:
        for number in numbers:
            if number not in self.bands:
                raise CrownwiseError(
                    tr("{name} has no data band {number}; its bands are {bands}.").format(
                        name=self.name, number=number, bands=", ".join(map(str, self.bands))
                    )
                )
        return replace(self, bands=tuple(numbers))

    def stated_roles(self) -> tuple[dict[str, int], bool]:
        """Return the band that the file gives each role, and whether it names any band."""
        with self.handle.lock:
            dataset = self.handle.dataset()
            labelled = labelled_bands(dataset, self.bands)
            rest = [number for number in self.bands if number not in labelled.values()]
            return interpreted_bands(dataset, rest) | labelled, bool(labelled)

    def colours_first(self) -> RasterScene:
        """Return the scene with red, green and blue first, where the file names all three."""
        known = self.stated_roles()[0]
        first = [known[role] for role in (RED, GREEN, BLUE) if role in known]
        rest = [number for number in self.bands if number not in first]
        return self.with_bands([*first, *rest]) if len(first) == 3 else self

    def visible(self) -> RasterScene:
        """Return the scene's red, green and blue, or its first band if it has under three."""
        scene = self.colours_first()
        return scene.with_bands(scene.bands[: 3 if scene.n_bands >= 3 else 1])

    def registered(self, progress: Progress) -> RasterScene:
        """Return the scene with its bands in register. Call this before `trimmed`."""
        ordered = self.colours_first()
        shifts = find_band_shifts(ordered, progress, ordered.bands)
        return replace(self, shifts=tuple(zip(ordered.bands, shifts)))

    def masked(self, polygons: Sequence[BaseGeometry]) -> RasterScene:
        """Return the scene with nodata outside polygons given in pixel coordinates."""
        return replace(self, mask=Shapes(polygons))

    def trimmed(self, progress: Progress) -> RasterScene:
        """Return the scene without a frame of nodata, which would shift the blocks it is worked in.

        A plot then gives the same crowns with a frame as without. Call this before `masked`.
        """
        if self.shape[0] * self.shape[1] > _LARGEST_TRIMMED:
            return self
        has_data = np.zeros(self.shape, bool)
        for tile in tile_windows(self.shape, DEFAULT_TILE_SIZE):
            progress.check()
            has_data[tile.slices] = ~np.isnan(self.read(tile)[0])
        rows, columns = (np.flatnonzero(has_data.any(axis)).tolist() for axis in (1, 0))
        if not rows:
            return self
        _, a, b, _, d, e = self.frame.transform
        x, y = self.frame.points_to_map(np.array([columns[0], rows[0]]))[0].tolist()
        return replace(
            self,
            frame=replace(self.frame, transform=(x, a, b, y, d, e)),
            shape=(rows[-1] + 1 - rows[0], columns[-1] + 1 - columns[0]),
            corner=(self.corner[0] + rows[0], self.corner[1] + columns[0]),
        )

    def read(self, window: Window, dtype: type = np.float32) -> np.ndarray:
        """As `Scene.read`; pass float64 for ids, which float32 rounds past 16 million."""
        inside = None if self.mask is None else self.mask.burn(window) > 0
        if 0 in window.shape or (inside is not None and not inside.any()):
            return np.full((self.n_bands, *window.shape), np.nan, dtype)
        window = placed(window, Window(*self.corner, *self.grid_shape))
        values: np.ndarray
        if self.shifts:
            grid = replace(self, shape=self.grid_shape, corner=(0, 0), mask=None, shifts=())
            shifts = tuple(dict(self.shifts)[number] for number in self.bands)
            values = Registered(grid, shifts).read(window).astype(dtype, copy=False)
        else:
            values = self._read_grid(window, dtype)
        if inside is not None:
            np.copyto(values, np.nan, where=~inside)
        return values

    def _read_grid(self, window: Window, dtype: type) -> np.ndarray:
        rows = self._file_indices(window.top, window.bottom, axis=0)
        columns = self._file_indices(window.left, window.right, axis=1)
        if self.flipped:
            rows = self.file_shape[0] - 1 - rows
        top, left = int(rows.min()), int(columns[0])
        box = (left, top, int(columns[-1]) + 1 - left, int(rows.max()) + 1 - top)
        with self.handle.lock, reading(self.name):
            values = read_bands(
                self.handle.dataset(),
                self.bands,
                self.alpha,
                box,
                dtype,
                self.user_nodata,
                self.unit,
            )
        if self.flipped or self.grid_shape != self.file_shape:
            values = values.take(rows - top, axis=1).take(columns - left, axis=2)
        for fill in self.fills:
            fill.blank(values, window, self.grid_shape)
        return values

    def _file_indices(self, start: int, stop: int, axis: int) -> np.ndarray:
        middles = 2 * np.arange(start, stop) + 1
        return middles * self.file_shape[axis] // (2 * self.grid_shape[axis])


def open_raster(path: str, crs: str | None = None) -> RasterScene:
    """Open a raster. `crs` overrides the file's own."""
    handle = _Handle(path)
    dataset = handle.dataset()
    name = Path(path).name
    if not dataset.RasterCount:
        raise CrownwiseError(tr("{name} has no bands; choose one of its layers.").format(name=name))
    transform = dataset.GetGeoTransform(can_return_null=True)
    if transform is None and dataset.GetGCPCount():
        raise CrownwiseError(
            tr("{name} is placed by control points alone; warp it first.").format(name=name)
        )
    # QGIS draws a picture with no georeferencing downwards from the origin.
    x, a, b, y, d, e = transform or (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)
    rows, columns = file_shape = dataset.RasterYSize, dataset.RasterXSize
    flipped = a * e - b * d > 0
    if flipped:
        x, b, y, e = x + b * rows, -b, y + e * rows, -e
    crs = dataset.GetProjection() if crs is None else crs
    if not crs and looks_like_degrees((x, a, b, y, d, e), file_shape):
        crs = osr.SRS_WKT_WGS84_LAT_LONG
    centre = x + (a * columns + b * rows) / 2, y + (d * columns + e * rows) / 2
    width, height = np.linalg.norm(metres_per_unit(crs, *centre) @ [[a, b], [d, e]], axis=0)
    if not width * height > 0:
        raise CrownwiseError(tr("{name} has pixels of no size.").format(name=name))
    if abs(width / height - 1) > _SQUARE_TOLERANCE:
        side = min(width, height)
        rows, columns = round(rows * height / side), round(columns * width / side)
    across, down = file_shape[1] / columns, file_shape[0] / rows
    with reading(name):
        alpha = alpha_band(dataset)
    return RasterScene(
        frame=Frame(crs, (x, a * across, b * down, y, d * across, e * down)),
        shape=(rows, columns),
        pixel_size=float(np.sqrt(width * across * height * down)),
        bands=tuple(n for n in range(1, dataset.RasterCount + 1) if n != alpha),
        handle=handle,
        file_shape=file_shape,
        grid_shape=(rows, columns),
        flipped=flipped,
        alpha=alpha,
    )
