"""The network's maps of a whole scene, worked out as they are read."""

from __future__ import annotations

import threading
from collections import OrderedDict
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np

from ...raster.resampled import Resampled
from ...raster.scene import Window
from .model import CrownModel
from .planes import Inputs
from .pyramid import are_all_small, blended, even_sizes
from .rasters import NetworkInput, Rasters
from .targets import N_MAPS, OFFSET_X, OFFSET_Y

MARGIN = 128
"""In cells: how far away the maps still bear on a crown. It is four crowns of 12 m."""

# In cells. The network always runs on the same blocks, so that tiles cannot change its rounding.
# They start a margin before the scene, so that a default tile with its margins needs the fewest.
_BLOCK, _HALO = 512, 32
# The finest level of an image, upright and turned, needs less: large crowns are left to the others.
_FINEST_HALOS = 16, 8
_CACHED_BLOCKS = 48
_SURELY_NOT = -9
"""In log odds."""


class _Blocks:
    """The latest blocks, shared by threads. Each worker of a cluster starts with none."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._held: OrderedDict[Window, Future[np.ndarray]] = OrderedDict()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Blocks, ()

    def get(self, blocks: list[Window], work: Callable[[Window], np.ndarray]) -> list[np.ndarray]:
        """Work out those that no thread has begun, and only then wait for the others."""
        futures = []
        for block in blocks:
            with self._lock:
                is_new = block not in self._held
                futures.append(self._held.setdefault(block, Future()))
                self._held.move_to_end(block)
                if len(self._held) > _CACHED_BLOCKS:
                    self._held.popitem(last=False)
            if is_new:
                try:
                    futures[-1].set_result(work(block))
                except BaseException as error:
                    futures[-1].set_exception(error)
                    raise
        return [future.result() for future in futures]


@dataclass(frozen=True)
class Prediction:
    """A scene of cells whose bands are the maps of `targets.py`.

    `cell_size` is in metres, as is `diameter`, the typical crown's if somebody has given it.
    """

    rasters: Rasters
    model: CrownModel
    cell_size: float
    diameter: float | None = None
    _blocks: _Blocks = field(default_factory=_Blocks, init=False, repr=False, compare=False)

    @property
    def cells(self) -> Resampled:
        return self.rasters.cells(self.cell_size)

    @property
    def shape(self) -> tuple[int, int]:
        return self.cells.shape

    @property
    def n_bands(self) -> int:
        return N_MAPS

    @property
    def pixel_size(self) -> float:
        return self.cells.pixel_size

    def read(self, window: Window) -> np.ndarray:
        blocks, maps = self.blocks_under(window), np.empty((N_MAPS, *window.shape), np.float32)
        for block, values in zip(blocks, self._blocks.get(blocks, self.predict)):
            shared = Window(*np.maximum(block, window)[:2], *np.minimum(block, window)[2:])
            maps[(..., *shared.within(window).slices)] = values[(..., *shared.within(block).slices)]
        return maps

    def blocks_under(self, window: Window) -> list[Window]:
        tops, lefts = (
            range(part.start - (part.start + MARGIN) % _BLOCK, part.stop, _BLOCK)
            for part in window.slices
        )
        blocks = (Window(top, left, top + _BLOCK, left + _BLOCK) for top in tops for left in lefts)
        return [block.grown(0, self.shape) for block in blocks]

    def predict(self, window: Window, halo: int = _HALO) -> np.ndarray:
        """Run the network on a window alone; return float16 (maps, rows, columns)."""
        outer = window.grown(halo, self.shape)
        given = self.rasters.network_input(outer, self.cell_size, self.model.inputs)
        inner = window.within(outer)
        maps, known = (
            np.full((N_MAPS, *window.shape), np.nan, np.float16),
            given.known[inner.slices],
        )
        if known.any() and given.is_blank:
            maps[:OFFSET_X, known], maps[OFFSET_X:, known] = _SURELY_NOT, 0
        elif known.any():
            # A taught model knows its one scale alone.
            levels = () if self.model.scale else even_sizes(self.model.inputs, self.cell_size)
            found = self._blended(given, self._finest(given, inner), levels)
            np.copyto(maps, found[(..., *inner.slices)], where=known)
        return maps

    def _finest(self, given: NetworkInput, inner: Window) -> np.ndarray:
        """Return (rows, columns, maps) of all that is given, which need only be right in `inner`.

        An image is also seen turned by 180°. The side that the sun shines from then hardly matters,
        and the two views err in different places.
        """
        network, planes = self.model.network, given.planes(self.diameter)
        if self.model.inputs is not Inputs.IMAGE:
            return network(planes)
        shape = len(planes) // network.stride, planes.shape[1] // network.stride
        upright, turned = (inner.grown(halo, shape) for halo in _FINEST_HALOS)
        first, second = (
            planes[Window(*(network.stride * edge for edge in part)).slices]
            for part in (upright, turned)
        )
        rims = (upright.top, shape[0] - upright.bottom), (upright.left, shape[1] - upright.right)
        maps = np.pad(network(first), [*rims, (0, 0)], "edge")
        other = network(second[::-1, ::-1])[::-1, ::-1]
        other[..., [OFFSET_X, OFFSET_Y]] *= -1
        maps[turned.slices] = (maps[turned.slices] + other) / 2
        return maps

    def _blended(
        self, given: NetworkInput, maps: np.ndarray, levels: tuple[float, ...]
    ) -> np.ndarray:
        """Take (rows, columns, maps) of what is given to (maps, rows, columns) of all levels."""
        maps = np.ascontiguousarray(maps.transpose(2, 0, 1))
        if not levels or (self.model.inputs is Inputs.HEIGHTS and are_all_small(maps, levels[0])):
            return maps
        coarser = given.halved()
        coarse = self.model.network(coarser.planes(self.diameter))
        return blended(maps, self._blended(coarser, coarse, levels[1:]), levels[0])
