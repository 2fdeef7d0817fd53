"""The part of a hierarchy round one path, laid out for drawing (Richardson and Leckie, fig. 8)."""

from __future__ import annotations

from collections import deque

import numpy as np

from ...hierarchy import Hierarchy

_STEPS_BELOW, _STEPS_ABOVE = 3, 2


def excerpt(
    tree: Hierarchy, path: np.ndarray, step: int, most_tips: int
) -> dict[int, tuple[float, int]]:
    """Return the column and the level of the nodes round a step of a path.

    The tips, which are ISOLs or groups that there is no room to open, stand in columns from 0 at
    level 0. A merge stands between its parts, one level past the later of them.
    """
    shown = path[max(step - _STEPS_BELOW, 0) + 1 : step + _STEPS_ABOVE + 1].tolist()
    parts = {node: _parts(tree, node) for node in shown}
    waiting = deque(part for node in shown for part in parts[node] if part not in parts)
    deepest = len(shown) + 1
    root = shown[-1] if shown else int(path[step])
    depths = {part: len(shown) - i for i, node in enumerate(shown) for part in parts[node]}
    while waiting and len(parts) + 1 < most_tips:
        if (node := waiting.popleft()) >= tree.n_leaves and depths[node] < deepest:
            parts[node] = _parts(tree, node)
            depths.update(dict.fromkeys(parts[node], depths[node] + 1))
            waiting.extend(parts[node])
    tips = sorted({root, *depths} - set(parts), key=lambda node: tree.starts[node])
    places = {node: (float(column), 0) for column, node in enumerate(tips)}
    for node in sorted(parts):
        columns, levels = zip(*(places[part] for part in parts[node]))
        places[node] = float(np.mean(columns)), max(levels) + 1
    return places


def _parts(tree: Hierarchy, node: int) -> list[int]:
    return np.flatnonzero(tree.parent[:node] == node).tolist()
