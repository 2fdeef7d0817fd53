"""One crown made two, along the valley that a rough line points at."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import gaussian_filter1d
from shapely.geometry import LineString, MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import polygonize

from ...geometry.shapes import contains_xy
from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from .backdrop import Backdrop
from .paths import best_path
from .shapes import ROUNDING, diameter, merged, parts

# In diameters of the crown: how far the cut may leave the stroke, and the step of the search.
_REACH, _STEP = 0.22, 0.01
_SMOOTHING = 0.03
# A valley this deep counts in full: in metres, and in the logarithm of brightness.
_DEEP_HEIGHTS, _DEEP_SHADE = 1.5, 0.5
# What a full reach from the stroke, and a step sideways, cost beside a full valley's gain of 1.
_STRAYING, _STIFFNESS = 0.6, 0.15
# A smaller share of the crown is a sliver, and no tree.
_LEAST_SHARE = 0.02
# A stroke whose ends are nearer than this share of its length is meant as a loop.
_LOOP_GAP = 0.2


def struck(stroke: LineString, crowns: Sequence[BaseGeometry]) -> int | None:
    """Return the index of the crown that a stroke is meant for, though it overshoots into others.

    That is the one with most of the stroke inside, weighed by how nearly it is cut through.
    """

    def claim(crown: BaseGeometry) -> float:
        inside = crown.intersection(stroke).length
        return inside and inside**3 / crown.intersection(_extended(stroke, crown)).length ** 2

    claims = [claim(crown) for crown in crowns]
    return int(np.argmax(claims)) if any(claims) else None


def split(crown: BaseGeometry, stroke: LineString, backdrop: Backdrop) -> list[MultiPolygon]:
    """Return the two sides of a crown, the larger first. A short stroke is carried on."""
    for cut in (along_valley(crown, stroke, backdrop), stroke):
        sides = _sides(crown, _extended(cut, crown))
        if sides[1].area > _LEAST_SHARE * crown.area:
            return sides
    raise CrownwiseError(tr("The line only grazes the crown. Drag it across, between the trees."))


def along_valley(crown: BaseGeometry, stroke: LineString, backdrop: Backdrop) -> LineString:
    """Return the stroke moved into the deepest valley beside it, or unmoved if there is none."""
    width = diameter(crown)
    step, count = _STEP * width, round(_REACH / _STEP)
    stations, normals = _stations(_extended(stroke, crown), step, count)
    offsets = np.arange(-2 * count, 2 * count + 1)  # Twice the reach, to see the valley's banks.
    xy = stations[:, None] + step * offsets[:, None] * normals[:, None]
    inside, within_reach = contains_xy(crown, xy[..., 0], xy[..., 1]), slice(count, -count)
    rows = np.flatnonzero(inside[:, within_reach].any(axis=1))
    if len(rows) < 2:
        return stroke
    xy, inside = (values[rows[0] : rows[-1] + 1] for values in (xy, inside))
    depths = _valley_depths(backdrop, xy, inside, _SMOOTHING * width)[:, within_reach]
    path = best_path(depths - _STRAYING * (offsets[within_reach] / count) ** 2, _STIFFNESS)
    if (path == count).all():
        return stroke
    cut = xy[:, within_reach][np.arange(len(path)), path]
    # The ends run on beside the stroke, and not in the direction of the valley's last bend.
    ends = stations[[0, -1]] + cut[[0, -1]] - stations[rows[[0, -1]]]
    cut = gaussian_filter1d(cut, 1, axis=0, mode="nearest")
    return LineString([ends[0], *cut, ends[1]]).simplify(step / 4)


def _valley_depths(
    backdrop: Backdrop, xy: np.ndarray, inside: np.ndarray, sigma: float
) -> np.ndarray:
    """Return how deep water would stand in each row's profile, from 0 to 1. A slope has none."""
    colours = backdrop.colours(xy, sigma)
    brightness = None if colours is None else colours[0]
    depths = []
    for values, deep in ((backdrop.heights(xy, sigma), _DEEP_HEIGHTS), (brightness, _DEEP_SHADE)):
        if values is not None:
            profiles = np.where(inside, values, np.nan)
            left = np.fmax.accumulate(profiles, axis=1)
            right = np.fmax.accumulate(profiles[:, ::-1], axis=1)[:, ::-1]
            depth = np.nan_to_num(np.minimum(left, right) - profiles)
            depths.append(depth / max(deep, np.percentile(depth.max(axis=1), 75)))
    return np.mean(depths, axis=0) if depths else np.zeros(inside.shape)


def _stations(line: LineString, step: float, steadying: int) -> tuple[np.ndarray, np.ndarray]:
    """Return points a step apart along a line, and normals that ignore the hand's tremor."""
    xy = np.array(line.coords)
    along = np.append(0, np.cumsum(np.hypot(*np.diff(xy, axis=0).T)))
    places = np.arange(0, along[-1], step)
    stations = np.column_stack([np.interp(places, along, axis) for axis in xy.T])
    dx, dy = gaussian_filter1d(np.gradient(stations, axis=0), steadying, axis=0, mode="nearest").T
    angles = np.arctan2(dx, -dy)
    return stations, np.column_stack([np.cos(angles), np.sin(angles)])


def _extended(line: LineString, crown: BaseGeometry) -> LineString:
    """Return a line carried straight on from both ends, to well beyond the crown; or a loop."""
    length, xy = crown.envelope.length, np.array(line.coords)
    if np.linalg.norm(xy[-1] - xy[0]) < _LOOP_GAP * line.length:
        return LineString([*xy, xy[0]])
    # The heading over the last third, as a hand often hooks at the end of a stroke.
    near_ends = [line.interpolate(share, normalized=True).coords[0] for share in (1 / 3, 2 / 3)]
    headings = xy[[0, -1]] - near_ends
    lengths = np.maximum(np.linalg.norm(headings, axis=1, keepdims=True), ROUNDING)
    first, last = xy[[0, -1]] + length * headings / lengths
    return LineString([first, *xy, last])


def _sides(crown: BaseGeometry, cut: LineString) -> list[MultiPolygon]:
    """Return the crown's parts on each side of a cut; a loop's inside is one side."""
    frame = crown.envelope.buffer(_STEP * diameter(crown), 1)
    # Pieces of one noding fit together exactly, where two overlays would leave hairlines.
    pieces = [(p, p.representative_point()) for p in polygonize(crown.boundary.union(cut))]
    groups = (
        merged(piece for piece, point in pieces if face.contains(point) and crown.contains(point))
        for face in polygonize(frame.boundary.union(cut))
    )
    first, second, *rest = *sorted(groups, key=lambda group: -group.area), MultiPolygon()
    if second.is_empty:
        return [first, second]
    one, other = _with_crumbs(merged([first, *rest]), second)
    return sorted(_with_crumbs(other, one), key=lambda side: -side.area)


def _with_crumbs(side: MultiPolygon, other: MultiPolygon) -> tuple[MultiPolygon, MultiPolygon]:
    """Give a side the bits of its ragged rim that the cut has left with the other."""
    body, *loose = parts(other)
    reach = side.buffer(ROUNDING * diameter(side), 1)
    crumbs = [part for part in loose if part.intersects(reach)]
    kept = [part for part in loose if not part.intersects(reach)]
    return merged([side, *crumbs]), MultiPolygon([body, *kept])
