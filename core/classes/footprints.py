"""Where each crown lies, in 64 bytes: its bounding box, and which cells of the box it covers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..geometry.polygons import Polygons
from ..geometry.scanlines import Edges, rasterize
from ..geometry.shapes import polygons_in
from ..geometry.tracing import Outlines
from ..raster.scene import Window

CELLS = 16
"""A box has this many cells along each side."""

NUDGE = 0.0013
"""A cell's middle often falls on an edge, where the rounding of a CRS must not decide."""

_BATCH = 4096


def radii(cells: int) -> np.ndarray:
    """Return each cell's distance from the middle of a square grid, with 1 at its sides."""
    steps = (np.arange(cells) + 0.5) / cells * 2 - 1
    return np.hypot(*np.meshgrid(steps, steps))


@dataclass(frozen=True)
class Footprints:
    """`boxes` is (n, 4): left, top, right and bottom in pixels. `bits` are the packed `masks`."""

    boxes: np.ndarray
    bits: np.ndarray

    @classmethod
    def of_outlines(cls, outlines: Outlines) -> Footprints:
        parts = (outlines.part(first, first + _BATCH) for first in range(0, len(outlines), _BATCH))
        crowns = map(Polygons.of, parts)
        return cls.joined([_traced(c.bounds, c.edges(np.arange(len(c.bounds)))) for c in crowns])

    @classmethod
    def of_polygons(cls, polygons: Sequence[BaseGeometry]) -> Footprints:
        """Take shapely polygons or multipolygons, none of them empty."""
        shapes = [polygons_in(shape) for shape in polygons]
        parts = [[part.exterior, *part.interiors] for shape in shapes for part in shape]
        rings = [np.array(ring.coords)[:, :2] for part in parts for ring in part]
        starts = (np.cumsum([0, *map(len, items)]) for items in (shapes, parts, rings))
        xy = np.vstack([np.zeros((0, 2)), *rings])
        return cls.of_outlines(Outlines(np.arange(len(shapes)), *starts, xy))  # type: ignore

    @classmethod
    def of_discs(cls, xy: np.ndarray, diameters: np.ndarray | float) -> Footprints:
        """Take (n, 2) points, and the diameters of their crowns in pixels."""
        half = np.reshape(diameters, (-1, 1)) / 2
        disc = np.packbits(radii(CELLS) <= 1)
        return cls(np.hstack([xy - half, xy + half]), np.tile(disc, (len(xy), 1)))

    @classmethod
    def joined(cls, parts: Sequence[Footprints]) -> Footprints:
        parts = [cls.of_discs(np.zeros((0, 2)), 0), *parts]
        return cls(np.vstack([p.boxes for p in parts]), np.vstack([p.bits for p in parts]))

    def __len__(self) -> int:
        return len(self.boxes)

    def __getitem__(self, rows: np.ndarray | slice) -> Footprints:
        return Footprints(self.boxes[rows], self.bits[rows])

    @property
    def centres(self) -> np.ndarray:
        return (self.boxes[:, :2] + self.boxes[:, 2:]) / 2

    @property
    def sides(self) -> np.ndarray:
        """The (n, 2) widths and heights of the boxes."""
        return self.boxes[:, 2:] - self.boxes[:, :2]

    @property
    def masks(self) -> np.ndarray:
        """(n, CELLS, CELLS) marks of the cells whose middles each crown covers."""
        return np.unpackbits(self.bits, axis=1).reshape(-1, CELLS, CELLS).view(bool)

    @property
    def areas(self) -> np.ndarray:
        return self.sides.prod(axis=1) * self.masks.mean(axis=(1, 2))

    def scaled(self, factor: float) -> Footprints:
        """Return the crowns on pixels of which `factor` fit across one of these."""
        return Footprints(self.boxes * factor, self.bits)

    def cover(self, xy: np.ndarray) -> np.ndarray:
        """Return whether each crown covers its own one of (n, 2) points."""
        x, y = np.floor((xy - self.boxes[:, :2]) / self.sides * CELLS).astype(int).T
        is_in_box = Window(0, 0, CELLS, CELLS).contains(y, x)
        return is_in_box & self.masks[np.arange(len(self)), y % CELLS, x % CELLS]


def _traced(boxes: np.ndarray, edges: Edges) -> Footprints:
    """Rasterize all crowns at once, each stretched over its own square of one tall image."""
    corners, sides = boxes[edges.owners, :2], (boxes[:, 2:] - boxes[:, :2])[edges.owners]
    squares = np.outer(edges.owners, [0, CELLS]) - NUDGE
    starts, ends = ((xy - corners) / sides * CELLS + squares for xy in edges[:2])
    window = Window(0, 0, CELLS * len(boxes), CELLS)
    image = rasterize(Edges(starts, ends, edges.owners), np.ones(len(boxes), np.int8), window)
    masks = image.reshape(len(boxes), -1) > 0
    masks[~masks.any(axis=1)] = True  # A sliver may miss the middle of every cell.
    return Footprints(boxes, np.packbits(masks, axis=1))
