"""The pixels on which to measure ISOLs that come as polygons."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.tracing import Outlines

# Pixels across a middling ISOL: the bounds on a believable lattice, and the choice without one.
_FEWEST, _MOST, _USUAL = 2, 300, 16
_DIVISORS = range(1, 7)
# Parts of a pixel: what rounding or reprojection may leave, and what only arithmetic does.
_NEAR, _EXACT = 0.02, 1e-5


@dataclass(frozen=True)
class Lattice:
    """Pixels of `width` by `height`, on axes that are turned by `angle` radians."""

    width: float
    height: float
    angle: float = 0.0

    @property
    def pixel_size(self) -> float:
        return float(f"{math.sqrt(self.width * self.height):.9g}")

    @property
    def matrix(self) -> np.ndarray:
        """From columns and rows, which run downwards, to x and y."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, -sin], [sin, cos]]) * [self.width, -self.height]

    def corner(self, xy: np.ndarray) -> np.ndarray:
        """Return the top left corner of the points' bounding box on these axes."""
        if not len(xy):
            return np.zeros(2)
        return self.matrix @ (xy @ np.linalg.inv(self.matrix).T).min(axis=0)


def own_lattice(outlines: Outlines, typical_area: float) -> Lattice | None:
    """Return the pixels of the raster that outlines in metres were traced on, if they were."""
    across, (starts, steps) = math.sqrt(typical_area), _edges(outlines)
    longest = steps[np.hypot(*steps.T).argmax()]
    angle = (math.atan2(longest[1], longest[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    angle = 0.0 if abs(angle) < 1e-7 else angle
    turn = Lattice(1, 1, angle).matrix
    places, lengths = starts @ turn, np.abs(steps @ turn)
    if (lengths.min(axis=1) > _NEAR * lengths.max(axis=1) + _EXACT * across).any():
        return None
    width, height = (_spacing(places[:, axis], across) for axis in (0, 1))
    if width is None or height is None:
        return None
    if abs(width / height - 1) > 0.01:
        # Either the pixels are oblong, or there are too few edges to show a single one.
        width = height = _spacing(np.array([0, width, width + height]), across) or min(
            width, height
        )
    parts = 1 if across / width >= _FEWEST else math.ceil(2 * _FEWEST * width / across)
    return Lattice(width / parts, height / parts, angle)


def fitting_lattice(typical_area: float) -> Lattice:
    """Return pixels fine enough to show the shape of a middling ISOL."""
    side = float(f"{math.sqrt(typical_area) / _USUAL:.2g}")
    return Lattice(side, side)


def follows_pixels(outlines: Outlines) -> bool:
    """Tell whether outlines in pixel coordinates all run along the sides of pixels."""
    starts, steps = _edges(outlines)
    on_corners = np.abs(starts - starts.round()) < _EXACT
    return bool(on_corners.all() and (np.abs(steps).min(axis=1, initial=1) < _EXACT).all())


def _edges(outlines: Outlines) -> tuple[np.ndarray, np.ndarray]:
    """Return the start of every edge, and the step to its end."""
    edges = np.delete(np.arange(len(outlines.xy)), outlines.ring_starts[1:] - 1)
    return outlines.xy[edges], outlines.xy[edges + 1] - outlines.xy[edges]


def _spacing(places: np.ndarray, across: float) -> float | None:
    """Return the longest step of which all distances between `places` are multiples."""
    places = np.sort(places) - places.min()
    gaps = np.diff(places)
    gaps = gaps[gaps > across / _MOST / 2]
    if not len(gaps):
        return None
    for divisor in _DIVISORS:
        counts = (gaps / (gaps.min() / divisor)).round()
        step = places[-1] / counts.sum()
        if step >= across / _MOST and np.abs(places / step - (places / step).round()).max() < _NEAR:
            return float(step)
    return None
