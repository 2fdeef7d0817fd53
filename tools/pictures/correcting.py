"""The map tools at work, on the mistakes that the true crowns show in the sample's map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from PIL.Image import Image
from qgis.core import QgsProject, QgsRectangle
from shapely.geometry.base import BaseGeometry

from crownwise.algorithms import styles
from crownwise.algorithms.io.run_record import copy_of
from crownwise.tools.map_desk import NO_KEY, SHIFT, MapDesk

from .crowns import IMAGE, TRUTH, mapped
from .sheet import CASING, Sheet, scale_bar
from .studio import Studio, restyled, shapes

_LEAST_CROWN = 5
"""In square metres; a smaller mistake would not show."""


class Gesture(NamedTuple):
    tool: str
    places: np.ndarray
    size: float
    """The area that is wrong."""


class Corrected(NamedTuple):
    view: QgsRectangle
    gestures: list[Gesture]
    before: Any
    after: Any
    changed: Any


def result(studio: Studio) -> Image:
    image, sheet = studio.sample(IMAGE), Sheet(2, shape=4 / 3)
    corrected = correct(studio, 40, 30)
    axes = sheet.map("One gesture for each mistake", [corrected.before, image], corrected.view)
    draw_gestures(axes, corrected.gestures)
    scale_bar(axes, 5)
    sheet.map("Corrected", [corrected.changed, corrected.after, image], corrected.view)
    sheet.key({"crown": styles.YELLOW, "corrected": styles.CYAN})
    return sheet.image()


def correct(studio: Studio, across: float, down: float) -> Corrected:
    """Find the view of that size that best shows the tools, and use them in it."""
    before, image = mapped(studio)["OUTPUT"], studio.sample(IMAGE)
    mistakes = list(_mistakes(shapes(before), shapes(studio.sample(TRUTH))))
    view, gestures = _best_view(mistakes, image.extent(), np.array([across, down]))
    desk, crowns = MapDesk(), copy_of(before)
    desk.add(image, crowns)
    desk.look_at(view, crowns.crs())
    for tool, places, _ in gestures:
        desk.choose(tool)
        desk.drag(*places, keys=SHIFT if tool == "Add" else NO_KEY)
    crowns.commitChanges()
    desk.toolbar.uninstall()
    desk.close()
    crowns = QgsProject.instance().takeMapLayer(crowns)
    QgsProject.instance().clear()
    changed = styles.categories("review != 'trimmed'", {1: (styles.CYAN, "")}, 0.8, 0.15)
    after = restyled(crowns, styles.plain(styles.YELLOW))
    return Corrected(view, gestures, before, after, restyled(crowns, changed))


def draw_gestures(axes: Axes, gestures: Sequence[Gesture]) -> None:
    look = {"color": "white", "path_effects": CASING}
    for tool, places, _ in gestures:
        x, y = places.T
        if tool == "Add":
            x, y = x[[0, 1, 1, 0, 0]], y[[0, 0, 1, 1, 0]]
        marker = {"Delete": "X", "Join": "o"}.get(tool, "")
        axes.plot(x, y, linewidth=2.5, marker=marker, markersize=8, **look)
        axes.annotate(
            tool,
            ((x.min() + x.max()) / 2, y.max()),
            (0, 14),
            textcoords="offset points",
            ha="center",
            weight="bold",
            **look,
        )


def _mistakes(crowns: list[BaseGeometry], trees: list[BaseGeometry]) -> Iterator[Gesture]:
    shared = np.array([[_overlap(crown, tree) for tree in trees] for crown in crowns])
    crown_areas, tree_areas = (np.array([shape.area for shape in s]) for s in (crowns, trees))
    is_piece, is_held = shared > 0.7 * crown_areas[:, None], shared > 0.6 * tree_areas
    for number, crown in enumerate(crowns):
        held = [trees[i] for i in np.flatnonzero(is_held[number] & (tree_areas > _LEAST_CROWN))]
        if len(held) == 2:
            small, large = sorted(held, key=lambda tree: tree.area)
            step = _middle(large) - _middle(small)
            step *= np.sqrt(small.area / np.pi) / np.hypot(*step)
            across = np.outer([-1.3, 1.3], step[::-1] * [1, -1])
            yield Gesture("Split", _middle(small) + 0.8 * step + across, small.area)
        elif shared[number].sum() < 0.3 * crown.area:
            yield Gesture("Delete", _middle(crown)[None], crown.area)
    for number, tree in enumerate(trees):
        pieces = np.flatnonzero(is_piece[:, number])
        if len(pieces) > 1:
            places = np.array([_middle(crowns[piece]) for piece in pieces])
            yield Gesture("Join", places, tree.area - shared[:, number].max())
        elif shared[:, number].sum() < 0.4 * tree.area:
            yield Gesture("Add", np.reshape(tree.bounds, (2, 2)), tree.area)


def _best_view(
    mistakes: list[Gesture], extent: QgsRectangle, size: np.ndarray
) -> tuple[QgsRectangle, list[Gesture]]:
    """Prefer many different tools, and then large mistakes."""
    low, high = np.array([extent.xMinimum(), extent.yMinimum()]), [extent.width(), extent.height()]
    mistakes = sorted(mistakes, key=lambda gesture: gesture.size)
    best: tuple[float, np.ndarray, list[Gesture]] = (-1, low, [])
    for corner in low + 2 * np.argwhere(np.ones(((high - size) // 2 + 1).astype(int))):
        middle, reach = corner + size / 2, size / 2 - 3
        largest = {g.tool: g for g in mistakes if (abs(g.places - middle) < reach).all()}
        seen = list(largest.values())
        crowded = any(
            np.hypot(*(a.places.mean(axis=0) - b.places.mean(axis=0))) < 6
            for a, b in combinations(seen, 2)
        )
        off_middle = max((abs(g.places - middle).max() for g in seen), default=0)
        worth = sum(np.sqrt(g.size) + 3 for g in seen) - off_middle / 100
        if worth > best[0] and not crowded:
            best = worth, corner, seen
    return QgsRectangle(*best[1], *best[1] + size), best[2]


def _overlap(first: BaseGeometry, second: BaseGeometry) -> float:
    return first.intersection(second).area if first.intersects(second) else 0


def _middle(shape: BaseGeometry) -> np.ndarray:
    return np.array(shape.centroid.coords[0])
