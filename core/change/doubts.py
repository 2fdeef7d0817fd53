"""What in a comparison's result says that its inputs were not what they should be."""

from __future__ import annotations

import re

import numpy as np

from ..runtime.text import tr
from .findings import Change, Findings, Reason

_FEWEST_TREES = 5
# In metres: a median growth under the first is shrinking, and no stand grows the second.
_SHRINKING, _MOST_GROWTH = -0.15, 15.0
# New trees are full-grown from this share of the earlier ones' size, and from so many m² or metres.
_FULL_GROWN, _GROWN_AREA, _GROWN_HEIGHT = 0.6, 7.0, 8.0
# As shares of the earlier trees.
_MANY_NEW, _MANY_DIED, _MANY_UNSURE = 0.04, 0.3, 0.25
_YEAR = re.compile(r"(?<!\d)(19[5-9]\d|20[0-4]\d)(?:[01]\d[0-3]\d)?(?!\d)")


def find_doubts(
    found: Findings, areas: np.ndarray, before: str, after: str, are_same: bool
) -> list[str]:
    """Return warnings about the flights of these names. `areas` are the crowns', in m²."""
    earlier = (found.change != Change.NEW) & (found.reason != Reason.EARLIER)
    count, growth = earlier.sum(), found.growth[found.has_growth]
    doubts = []
    if are_same:
        doubts.append(tr("{before} and {after} hold the same values, as one flight given twice."))
    if not count:
        doubts.append(tr("There are no earlier trees to compare in {before}."))
    if sign := _sign_of_wrong_order(found, areas, earlier, before, after):
        order = tr("The flights may be in the wrong order; check that {before} is the earlier one.")
        doubts.append(f"{sign} {order}")
    if len(growth) and np.median(growth) > _MOST_GROWTH:
        message = tr("The trees grew more than a forest can. Check the unit of the heights.")
        doubts.append(message)
    if count >= _FEWEST_TREES and found.are(Change.DIED).sum() > _MANY_DIED * count:
        message = tr(
            "Many trees seem to have died. Leafless trees look dead, so check that both images "
            "are of the same season."
        )
        doubts.append(message)
    if found.are(Change.UNSURE).sum() > _MANY_UNSURE * count:
        message = tr(
            "Over a quarter of the trees are unsure, so the losses may be greater than counted. "
            "The field change_why gives the cause."
        )
        doubts.append(message)
    return [doubt.format(before=before, after=after) for doubt in doubts]


def _sign_of_wrong_order(
    found: Findings, areas: np.ndarray, earlier: np.ndarray, before: str, after: str
) -> str:
    growth = found.growth[found.has_growth]
    if len(growth) >= _FEWEST_TREES:
        error = np.hypot(growth.std() / len(growth) ** 0.5, np.nanmean(found.bias))
        if np.median(growth) < min(_SHRINKING, -1.2 * error):
            return tr("Most trees have shrunk.")
    is_new = found.change == Change.NEW
    if earlier.any() and is_new.any():
        sizes, least = (found.h_after, _GROWN_HEIGHT) if len(growth) else (areas, _GROWN_AREA)
        usual = np.median(sizes[found.has_growth if len(growth) else earlier])
        grown = np.count_nonzero(sizes[is_new] >= max(least, _FULL_GROWN * usual))
        if grown >= max(3, _MANY_NEW * earlier.sum(), 2 * found.are(Change.LOST).sum()):
            return tr("Many full-grown trees have appeared.")
    first, second = (_YEAR.findall(name) for name in (before, after))
    if len(first) == len(second) == 1 and first > second:
        return tr("The files' names suggest that time runs backwards.")
    return ""
