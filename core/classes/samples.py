"""Which crowns the user's samples stand for: clicks, outlines, pure stands or field stems."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..assessment.trees import box_ious
from ..geometry.points import Places
from ..geometry.shapes import contains_xy, middles
from ..runtime.progress import Progress
from ..runtime.text import listed, tr
from ..trees.names import class_key, class_name
from .footprints import Footprints

# An outline is a crown's own from this intersection over union of their boxes.
_SAME_CROWN = 0.4
# In metres. A wider polygon is a stand, never one tree.
_WIDEST_CROWN = 40
# A stem can be the tree that is seen from above if it is within this share of the largest under
# the crown, reaches this share of the crown's top, and has this many centimetres of DBH for each
# metre of the crown's width. Trees in the open have 4 or more.
_RIVAL_SHARE, _CANOPY_SHARE, _LEAST_DBH_PER_METRE = 0.8, 0.6, 2
_MAJORITY = 2 / 3


@dataclass(frozen=True)
class Samples:
    """Shapely points or polygons in the image's pixels, each with a class, or None if unknown.

    Field stems also have `dbh` in centimetres or `heights` in metres, NaN where not measured.
    `ids` are what messages call the samples; by default they count from 1.
    """

    shapes: Sequence[BaseGeometry]
    classes: Sequence[Any]
    dbh: np.ndarray | None = None
    heights: np.ndarray | None = None
    ids: Sequence[Any] | None = None


class Labelled(NamedTuple):
    """Outlines with their classes. `crowns` is each one's index in the map, or else -1."""

    footprints: Footprints
    crowns: np.ndarray
    classes: list[str]


def label_crowns(
    samples: Samples,
    crowns: Footprints,
    pixel_size: float,
    tops_of: Callable[[Footprints], np.ndarray],
    progress: Progress,
) -> Labelled:
    """Give crowns the classes of their samples. `tops_of` measures heights, NaN if unknown."""
    names, finder = _spelt_alike(samples.classes), _Finder(crowns)
    ids = samples.ids or range(1, len(names) + 1)
    within, apart, missed = defaultdict(list), list[int](), list[int]()
    for sample, shape in enumerate(progress.each(samples.shapes)):
        if not names[sample] and shape.area:
            continue  # But a stem of unknown species may still be the one that is seen.
        found = finder.under_polygon(shape) if shape.area else finder.at(np.array(shape.coords[0]))
        for crown in found:
            within[crown].append(sample)
        if not len(found) and names[sample]:
            is_tree = 0 < shape.area * pixel_size**2 < np.pi / 4 * _WIDEST_CROWN**2
            (apart if is_tree else missed).append(sample)

    matched = np.array(sorted(within), int)
    widths = crowns[matched].sides.min(axis=1) * pixel_size
    tops = tops_of(crowns[matched]) if samples.heights is not None else widths * np.nan
    classes, disputed, hidden = {}, [], 0
    for crown, width, top in zip(progress.each(matched.tolist()), widths, tops):
        seen = _in_canopy(samples, np.array(within[crown]), width, top)
        hidden += len(within[crown]) - len(seen)
        votes = Counter(names[sample] for sample in seen)
        for name, count in votes.most_common(1):
            if count < _MAJORITY * len(seen):
                disputed += seen
            elif name:
                classes[crown] = name

    if hidden:
        message = tr("{count} stems are too small to be the crown over them, and are left out.")
        progress.info(message.format(count=hidden))
    for left_out, message in (
        (missed, tr("Samples that lie in no crown are left out: {ids}.")),
        (disputed, tr("Samples that give one crown different classes are left out: {ids}.")),
    ):
        if left_out:
            # Field stems in gaps, and rivals under one crown, are to be expected.
            are_stems = samples.dbh is not None or samples.heights is not None
            say = progress.info if are_stems and len(classes) > 1 else progress.warn
            say(message.format(ids=listed([ids[sample] for sample in sorted({*left_out})])))
    chosen = np.array([*classes], int)
    own = Footprints.of_polygons([samples.shapes[sample] for sample in apart])
    return Labelled(
        Footprints.joined([crowns[chosen], own]),
        np.append(chosen, np.full(len(apart), -1)),
        [*classes.values(), *(names[sample] for sample in apart)],
    )


class _Finder:
    def __init__(self, crowns: Footprints) -> None:
        self._crowns, self._centres = crowns, Places(crowns.centres)
        self._reach = crowns.sides.max(initial=0) / 2

    def at(self, xy: np.ndarray) -> np.ndarray:
        """Return the crown over a point, or none. Of several, it is the one centred nearest."""
        near = self._centres.near(xy[:2], self._reach)
        near = near[self._crowns[near].cover(xy[:2])]
        offsets = (self._crowns[near].centres - xy[:2]) / self._crowns[near].sides
        return near[np.argsort(np.hypot(*offsets.T), kind="stable")[:1]]

    def under_polygon(self, shape: BaseGeometry) -> np.ndarray:
        """Return the crown that a polygon outlines, those that it holds, or the one it is on."""
        near = self._centres.in_box(shape.bounds)
        crowns = self._crowns[near]
        overlaps = box_ious(crowns.boxes, np.array([shape.bounds]))
        if overlaps.max(initial=0) >= _SAME_CROWN:
            return near[[overlaps.argmax()]]
        held = near[contains_xy(shape, *crowns.centres.T) & (crowns.areas < shape.area)]
        return held if len(held) else self.at(middles([shape])[0])


def _in_canopy(samples: Samples, stems: np.ndarray, width: float, top: float) -> list[int]:
    """Return those of the samples under one crown that it can belong to."""
    dbh, heights = (
        np.full(len(stems), np.nan) if sizes is None else np.asarray(sizes, float)[stems]
        for sizes in (samples.dbh, samples.heights)
    )
    # Crews measure every stem's DBH, but the heights of only some.
    sizes = heights if np.isfinite(heights).all() or np.isnan(dbh).all() else dbh
    is_overtopped = sizes < _RIVAL_SHARE * np.nanmax(sizes, initial=0)
    is_small = (heights < _CANOPY_SHARE * top) | (dbh < _LEAST_DBH_PER_METRE * width)
    return stems[~is_overtopped & ~is_small].tolist()


def _spelt_alike(classes: Sequence[Any]) -> list[str]:
    """Return each class in its commonest spelling, and "" for none."""
    names = ["" if value is None or value != value else class_name(value) for value in classes]
    spellings: dict[str, str] = {}
    for name, _ in Counter(names).most_common():
        spellings.setdefault(class_key(name), name)
    return [spellings[class_key(name)] for name in names]
