"""The stored tree of merges, as docs/formats/hierarchy.md describes it."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

import numpy as np

from ....core import Progress
from ....core.crowns import Merging, Termination
from ....core.crowns.published import PARAMETER_NAMES
from ....core.runtime.progress import SILENT
from ..writing.layer_sink import LayerSink

VERSION = 1
NODE_FIELDS: dict[str, type] = {
    "node_id": int,
    "parent_id": int,
    "n_isols": int,
    "a_merge": int,
    "lw_ratio": float,
    "n_pix": int,
    "n_edge": int,
    "a_cumul": int,
    "breaks": int,
    "trimmed": int,
    "contrast": float,
    "likeness": float,
}
RESULT_FIELDS: dict[str, type] = {
    "version": int,
    "result_id": str,
    "method": str,
    "parameter": str,
    "denom": str,
    "equation": int,
    "signif": float,
    "threshold": int,
    "cost": float,
    "min_isols": int,
    "pixel_m": float,
}
FIELDS = {**NODE_FIELDS, **RESULT_FIELDS}
_BATCH = 5000


@dataclass(frozen=True)
class Settings:
    """What it takes to repeat a cut. `method` is "published", or "guarded" with a `cost`."""

    method: str
    termination: Termination
    min_isols: int
    pixel_size: float
    cost: float | None = None


def result_id(*contents: object) -> str:
    """Return a name for whatever these arrays, numbers, texts and settings determine."""
    digest = hashlib.sha256()
    for content in contents:
        digest.update(
            content.tobytes() if isinstance(content, np.ndarray) else repr(content).encode()
        )
    # The letter keeps a spreadsheet from reading it as a number.
    return f"r{digest.hexdigest()[:12]}"


class HierarchyWriter:
    """Numbers the nodes of one tree after another, and writes them if there is a sink."""

    def __init__(self, sink: LayerSink | None, result: str, settings: Settings) -> None:
        self._sink = sink
        self._count = 0
        termination = settings.termination
        self._constants = {
            "version": VERSION,
            "result_id": result,
            "method": settings.method,
            "parameter": termination.parameter,
            "denom": termination.denominator,
            "equation": termination.equation,
            "signif": 100 * termination.significance if termination.threshold is None else None,
            "cost": settings.cost,
            "min_isols": settings.min_isols,
            "pixel_m": settings.pixel_size,
        }

    def add(self, merging: Merging, progress: Progress = SILENT) -> np.ndarray:
        """Return the ids that the nodes have been given."""
        tree = merging.tree
        ids = self._count + 1 + np.arange(len(tree))
        self._count += len(tree)
        if self._sink is None:
            return ids
        columns = {
            "node_id": ids,
            "parent_id": np.where(tree.is_root, np.array(None), ids[tree.parent]),
            "n_isols": tree.sizes,
            **{name: merging.parameters.values(name) for name in PARAMETER_NAMES},
            "breaks": merging.breaks,
            "trimmed": merging.trimmed,
            "contrast": merging.contrast,
            "likeness": merging.likeness,
        }
        for start in range(0, len(tree), _BATCH):
            progress.update(start / len(tree))
            rows = slice(start, start + _BATCH)
            batch = {name: values[rows] for name, values in columns.items() if values is not None}
            self._sink.add(None, {**batch, **self._constants, "threshold": merging.threshold})
        return ids
