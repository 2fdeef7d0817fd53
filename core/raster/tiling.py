"""The tiling engine: splits a raster into windows and runs any function over units of work."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from typing import Callable, TypeVar

import numpy as np

from ..runtime.background import CANCEL_POLL_SECONDS
from ..runtime.progress import SILENT, Progress
from .scene import Window

Unit = TypeVar("Unit")
Result = TypeVar("Result")

DEFAULT_TILE_SIZE = 1024


def tile_windows(shape: tuple[int, int], size: int) -> list[Window]:
    """Return windows of at most `size` pixels a side that cover `shape`, in scan order."""
    rows, columns = shape
    return [
        Window(top, left, min(top + size, rows), min(left + size, columns))
        for top in range(0, rows, size)
        for left in range(0, columns, size)
    ]


def sample_windows(shape: tuple[int, int], size: int) -> list[Window]:
    """Return windows spread over a raster, for a first pass that finds scene-wide values.

    The order is a fixed shuffle, so that a caller can stop once it has seen enough data.
    """
    windows = tile_windows(shape, size)
    golden_ratio = (1 + 5**0.5) / 2
    order = np.argsort(np.arange(len(windows)) * golden_ratio % 1)
    return [windows[index] for index in order]


@dataclass(frozen=True)
class Engine:
    """Where work runs: on `executor`, or else on `workers` threads of this process.

    `watch` is called while a result is awaited, and raises if it can no longer come.
    """

    tile_size: int = DEFAULT_TILE_SIZE
    workers: int = 1
    executor: Executor | None = None
    watch: Callable[[], None] | None = None

    def tiles(self, shape: tuple[int, int]) -> list[Window]:
        return tile_windows(shape, self.tile_size)

    def map(
        self, work: Callable[[Unit], Result], units: Sequence[Unit], progress: Progress = SILENT
    ) -> Iterator[Result]:
        """Yield `work(unit)` for each unit in order, with few results in memory at a time.

        For a cluster, `work` is a module's function or a `functools.partial` of one.
        """
        executor = self.executor or ThreadPoolExecutor(self.workers, "crownwise")
        waiting = iter(units)
        running: deque[Future[Result]] = deque()
        try:
            for done in range(len(units)):
                room = 2 * self.workers - len(running)
                running.extend(executor.submit(work, unit) for unit in islice(waiting, room))
                while not wait([running[0]], CANCEL_POLL_SECONDS).done:
                    progress.check()
                    if self.watch:
                        self.watch()
                yield running.popleft().result()
                progress.update((done + 1) / len(units))
        finally:
            for future in running:
                future.cancel()
            if self.executor is None:
                executor.shutdown(wait=False)


ONE_THREAD = Engine()
