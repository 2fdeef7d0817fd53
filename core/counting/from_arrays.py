"""An array to a count of trees in one call."""

from __future__ import annotations

import numpy as np

from ..crowns import CrownModel
from ..crowns.mapping import CrownInput
from ..raster.scene import ArrayScene
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from .methods import CountJob
from .training import Training, find_class


def count_trees(
    array: np.ndarray,
    pixel_size: float,
    *,
    samples: Training | None = None,
    target: str = "tree",
    diameter: float | None = None,
    method: str = "best",
    min_confidence: float = 0.5,
    model: CrownModel | None = None,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> np.ndarray:
    """Find the trees or fruit in an image. Return (trees, 3): x, y in pixels, and confidence.

    `array` is as `map_crowns` takes it, and `pixel_size` and the crown `diameter` are in metres.
    With no `samples`, the crown network's crowns are counted. With some, in pixel coordinates,
    those of the class `target` are learnt, by the "best" `method` or Gleason's "published" one.

    >>> y, x = np.indices((40, 80)) % 40 - 20
    >>> len(count_trees(np.where(np.hypot(x, y) < 12, 25 - np.hypot(x, y), 0), pixel_size=0.25))
    2
    """
    scene = ArrayScene(array, pixel_size)
    given = CrownInput(scene, diameter, model=model)
    code = 0 if samples is None else find_class(samples.classes, target)
    job = CountJob(
        scene, lambda _: given, samples, code, diameter or 0, method, has_model=bool(model)
    )
    chosen = job.prepare(engine, progress.part(0, job.share))
    batches = chosen.trees(engine, min_confidence, progress.part(job.share, 1)) if chosen else ()
    return np.concatenate([np.zeros((0, 3)), *batches])
