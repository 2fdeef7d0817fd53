"""A raster that is read one window at a time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..runtime.errors import CrownwiseError
from ..runtime.text import tr

# An axis that is no longer than this may count bands, and one that is longer counts pixels.
_MOST_BANDS = 16


class Window(NamedTuple):
    """The pixels in rows `top` to `bottom` and columns `left` to `right`, ends excluded."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top, self.right - self.left

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    def grown(self, margin: int, shape: tuple[int, int]) -> Window:
        """Return this window with a margin, clipped to a raster of `shape`."""
        return Window(
            max(self.top - margin, 0),
            max(self.left - margin, 0),
            min(self.bottom + margin, shape[0]),
            min(self.right + margin, shape[1]),
        )

    def within(self, outer: Window) -> Window:
        """Return this window counted from the corner of `outer`."""
        return Window(
            self.top - outer.top,
            self.left - outer.left,
            self.bottom - outer.top,
            self.right - outer.left,
        )

    def contains(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return (
            (rows >= self.top)
            & (rows < self.bottom)
            & (columns >= self.left)
            & (columns < self.right)
        )


class Scene(Protocol):
    """Square pixels in one or more bands. Scenes can be read from threads and sent to workers.

    Geometries that go with a scene are in pixel coordinates: x counts columns and y counts rows
    from the outer corner of the first pixel, whose centre is therefore (0.5, 0.5).
    """

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""

    @property
    def n_bands(self) -> int: ...

    @property
    def pixel_size(self) -> float:
        """The side of a pixel in metres."""

    def read(self, window: Window) -> np.ndarray:
        """Return a new float32 array of shape (bands, rows, columns), NaN where data is missing."""


@dataclass(frozen=True)
class ArrayScene:
    """A scene in memory, whose `pixel_size` is in metres.

    `values` is (rows, columns), (bands, rows, columns) or (rows, columns, bands), and is kept
    with its bands first. They are taken to be last if only that end has at most 16 places;
    `bands_last` overrules this. A pixel that is masked, NaN or infinite in any band is nodata.

    >>> scene = ArrayScene(np.zeros((40, 60, 3)), pixel_size=0.1)
    >>> scene.n_bands, scene.shape
    (3, (40, 60))
    """

    values: np.ndarray
    pixel_size: float = 1.0
    bands_last: bool | None = None

    def __post_init__(self) -> None:
        values, last = np.asanyarray(self.values), self.bands_last
        if values.ndim not in (2, 3):
            message = tr("An array of shape {shape} is not a raster, which has 2 or 3 axes.")
            raise CrownwiseError(message.format(shape=values.shape))
        if not 0 < self.pixel_size < math.inf:
            message = tr("The pixel size is {size}; give it in metres, above 0.")
            raise CrownwiseError(message.format(size=self.pixel_size))
        if last is None:
            last = values.shape[-1] <= _MOST_BANDS < values.shape[0]
        if last and values.ndim == 3:
            values = values.transpose(2, 0, 1)
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "bands_last", False)

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.shape[-2], self.values.shape[-1]

    @property
    def n_bands(self) -> int:
        return 1 if self.values.ndim == 2 else len(self.values)

    def read(self, window: Window) -> np.ndarray:
        rows, columns = window.slices
        part = self.values[..., rows, columns].astype(np.float32, order="C")
        values = np.ma.filled(part, np.nan).reshape(self.n_bands, *window.shape)
        np.copyto(values, np.nan, where=~np.isfinite(values).all(axis=0))
        return values


@dataclass(frozen=True)
class Derived:
    """The base of a scene that is another one seen differently. A subclass adds `read`."""

    scene: Scene

    @property
    def shape(self) -> tuple[int, int]:
        return self.scene.shape

    @property
    def n_bands(self) -> int:
        return self.scene.n_bands

    @property
    def pixel_size(self) -> float:
        return self.scene.pixel_size


def name_of(scene: Scene) -> str:
    """Return the `name` of the file behind a scene, for a message."""
    if isinstance(scene, Derived):
        return name_of(scene.scene)
    return getattr(scene, "name", None) or tr("the raster")


def whole(scene: Scene) -> Window:
    return Window(0, 0, *scene.shape)


def under(bounds: Sequence[float] | np.ndarray, limits: Window) -> Window:
    """Return the pixels within `limits`, maybe none, that a (left, top, right, bottom) touches."""
    left, top, right, bottom = (math.floor(edge) for edge in bounds)
    top, left = max(top, limits.top), max(left, limits.left)
    bottom, right = min(bottom + 1, limits.bottom), min(right + 1, limits.right)
    return Window(top, left, max(bottom, top), max(right, left))


def placed(part: Window, outer: Window) -> Window:
    """Undo `Window.within`: return a part of `outer` counted from the scene's corner."""
    return part.within(Window(-outer.top, -outer.left, 0, 0))


def read_beyond(scene: Scene, window: Window) -> np.ndarray:
    """As `Scene.read`, for a window that may reach past the scene, where it is nodata."""
    part = under((window.left, window.top, window.right - 1, window.bottom - 1), whole(scene))
    if part == window:
        return scene.read(window)
    values = np.full((scene.n_bands, *window.shape), np.nan, np.float32)
    if 0 not in part.shape:
        values[(..., *part.within(window).slices)] = scene.read(part)
    return values
