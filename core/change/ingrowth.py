"""New trees in heights: tops that stand where the first flight was low."""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

from ..crowns.isols import watershed
from ..raster.filters import smooth
from ..raster.gaps import dilated, fill_gaps
from ..raster.labels import follow_to_end
from .findings import Change, Findings, Newcomers

WIDEST_NEW = 12.0
"""In metres; how far a new crown may reach from its top."""

# A new tree stands where nothing reached this share of its height, or that of the lowest tree.
_MOST_HEIGHT_BEFORE = 0.4
# In metres. A top rules out lower ones within a radius that grows with its height.
_SMOOTHING, _TOP_RADIUS, _TOP_RADIUS_A_METRE = 0.5, 1.0, 0.1
# In m² and pixels. Anything smaller may be one stray return.
_LEAST_AREA, _FEWEST_PIXELS = 1.0, 3


def find_ingrowth(
    before: np.ndarray, after: np.ndarray, covered: np.ndarray, lowest: float, size: float
) -> Newcomers | None:
    """Return the new trees outside the `covered` pixels, which are `size` metres wide.

    A tree that a fall has uncovered is none of them, as the first flight was high there.
    """
    before, after = fill_gaps(before, 1), fill_gaps(after, 1)
    has_risen = (before < np.maximum(lowest, _MOST_HEIGHT_BEFORE * after)) & ~covered
    has_risen &= after >= lowest / 2
    if not (has_risen & (after >= lowest)).any():
        return None
    surface = smooth(after, _SMOOTHING / size)
    # The foot of a neighbour's widening crown climbs out of what has risen, and has no top in it.
    surface[~dilated(has_risen, 2)] = np.nan
    hills, tops = watershed(surface, WIDEST_NEW / size)
    around = ndimage.maximum_filter(np.nan_to_num(before, nan=np.inf), 3).take(tops)
    heights = ndimage.maximum_filter(np.nan_to_num(after), 3).take(tops)
    is_new = has_risen.take(tops) & (heights >= np.maximum(lowest, around + lowest / 2))
    is_new &= around < np.maximum(lowest, _MOST_HEIGHT_BEFORE * heights)

    leaders = _leaders(tops, surface.take(tops), is_new, covered.shape[1], size)
    labels = np.append(0, (leaders + 1) * is_new).astype(np.int32).take(hills)
    labels *= has_risen & (after >= np.append(0, heights / 3).take(labels))
    found = Findings.of(len(tops), Change.NEW)
    found.h_before[:], found.h_after[:] = around, heights
    areas = np.bincount(labels.ravel(), minlength=len(tops) + 1)[1:]
    return Newcomers(labels, tops, found).only(areas >= max(_LEAST_AREA / size**2, _FEWEST_PIXELS))


def _leaders(
    tops: np.ndarray, heights: np.ndarray, is_new: np.ndarray, width: int, size: float
) -> np.ndarray:
    """Return for each top the highest new one of its tree, as in a variable-window filter."""
    leaders, chosen = np.arange(len(tops)), np.flatnonzero(is_new)
    if len(chosen) > 1:
        chosen = chosen[np.argsort(-heights[chosen], kind="stable")]
        xy = np.column_stack(np.divmod(tops[chosen], width)) * size
        radii = _TOP_RADIUS + _TOP_RADIUS_A_METRE * heights[chosen]
        leaders[chosen] = chosen[[min(near) for near in cKDTree(xy).query_ball_point(xy, radii)]]
    return follow_to_end(leaders)
