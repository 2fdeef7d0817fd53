"""The four corrections, from a gesture in a layer's coordinates to one step in its buffer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from ...algorithms.io.frame import Frame
from ...algorithms.io.rasters.regridding import Regridded
from ...core import CrownwiseError, Scene
from ...core.crowns.editing import joining, outlining, splitting, trimmed
from ...core.crowns.editing.backdrop import Backdrop
from ...core.crowns.editing.measures import Top, height_among, top_of
from ...core.crowns.editing.shapes import ROUNDING, diameter, merged, without
from ...core.runtime.text import tr
from ...core.trees import outdated_fields, size_columns
from .buffer import undo_step
from .crown_layer import REVIEW, Crown, CrownLayer, number_of
from .rasters import Rasters
from .tops import find_tops

_SAMPLE = 20
# The width of the first crown in an empty layer: in metres, and at least in pixels.
_USUAL_WIDTH, _LEAST_PIXELS, _PICTURE_PIXELS = 7.0, 6, 40
_LARGEST_BOX_PIXELS = 10_000


class _Drawn(NamedTuple):
    """An outline with the fields of the first of its `sources`, and its id unless `is_new`."""

    shape: BaseGeometry
    review: str
    sources: Sequence[Crown] = ()
    is_new: bool = False


def crossed_by(crowns: CrownLayer, stroke: LineString) -> list[Crown]:
    near = crowns.near(stroke)
    return [near[index] for index in joining.crossed(stroke, [crown.shape for crown in near])]


def struck_by(crowns: CrownLayer, stroke: LineString) -> list[Crown]:
    near = crowns.near(stroke)
    index = splitting.struck(stroke, [crown.shape for crown in near])
    return [] if index is None else [near[index]]


def under(crowns: CrownLayer, click: Point, tolerance: float = 0) -> list[Crown]:
    """Return the smallest crown that holds a click, or else the nearest within a tolerance."""
    near = [c for c in crowns.near(click, tolerance) if c.shape.distance(click) <= tolerance]
    return sorted(near, key=lambda crown: (crown.shape.distance(click), crown.shape.area))[:1]


def delete(crowns: CrownLayer, crown: Crown) -> str:
    tops = find_tops(crowns.layer)
    with undo_step(crowns.layer, tr("Delete a crown")):
        if tops:
            tops.replace([crown], [])
        crowns.delete([crown])
        crowns.remember_deleted(crown)
    return tr("Deleted the crown.")


class Correction:
    """A gesture at a `place` that draws outlines. Each kind returns what it did, in words."""

    def __init__(self, crowns: CrownLayer, rasters: Rasters, place: Point) -> None:
        self._crowns, self._place, self._tops = crowns, place, find_tops(crowns.layer)
        sample = crowns.sample(_SAMPLE)
        reach = 2 * float(np.median([diameter(crown.shape) for crown in sample] or [0]))
        self._nearby = crowns.near(place, reach) or sample
        image, self._surface = rasters.under(crowns.layer, place, self._nearby)
        surface: Scene | None = self._surface.scene if self._surface else None
        if image and self._surface:
            grid = image.scene
            surface = Regridded(self._surface.scene, grid.frame, grid.shape, grid.pixel_size)
        above_ground = bool(self._surface and self._surface.above_ground)
        self._backdrop = Backdrop(image.scene if image else None, surface, above_ground)
        self._raster = image or (self._surface.raster if self._surface else None)
        if self._raster:
            self._frame = self._raster.frame_at(place, crowns.layer)
        else:
            self._frame = Frame.metric(crowns.crs, place.x, place.y)

    def join(self, crowns: Sequence[Crown]) -> str:
        crowns = sorted(crowns, key=lambda crown: -crown.shape.area)
        hull = merged(crown.shape for crown in crowns).convex_hull
        shape = joining.join(self._local(crowns), self._local(self._others(hull, crowns)))
        self._write(tr("Join crowns"), [_Drawn(self._frame.to_map(shape), "joined", crowns)])
        message = tr("Joined {count} crowns.")
        if len(shape.geoms) > 1:
            message = tr("Joined {count} crowns that do not touch.")
        return message.format(count=len(crowns))

    def split(self, crown: Crown, stroke: LineString) -> str:
        shape, line = map(self._frame.from_map, (crown.shape, stroke))
        larger, smaller = map(self._frame.to_map, splitting.split(shape, line, self._backdrop))
        halves = [_Drawn(larger, "split", [crown]), _Drawn(smaller, "split", [crown], True)]
        self._write(tr("Split a crown"), halves)
        if self._raster is None:
            return tr("Split along the line, with no raster.")
        return tr("Split, guided by {raster}.").format(raster=self._raster.name)

    def add(self, gesture: Point | Polygon, *, takes_ground: bool) -> str:
        """Add the tree at a click or in a box. Its neighbours give way if it `takes_ground`."""
        local = self._frame.from_map(gesture)
        width = self._usual_width()
        reach = self._frame.to_map(local.buffer(outlining.REACH * width / 2))
        near = self._crowns.near(reach)
        walls = [] if takes_ground else self._local(near)
        if isinstance(local, Polygon):
            if local.length > 4 * _LARGEST_BOX_PIXELS:
                raise CrownwiseError(tr("The box is far too large for one tree. Zoom in."))
            outline = outlining.outline_in(local, self._backdrop, walls)
        elif any(wall.contains(local) for wall in walls):
            raise CrownwiseError(
                tr("There is a crown here already. Split it, or hold Shift to take its ground.")
            )
        else:
            outline = outlining.outline_at(local, width, self._backdrop, walls)
        shape = self._frame.to_map(outline)
        invaded = [c for c in near if c.shape.intersection(shape).area > ROUNDING * c.shape.area]
        left = [_Drawn(trimmed(c.shape, [shape]), "trimmed", [c]) for c in invaded]
        self._write(tr("Add a crown"), [_Drawn(shape, "added", is_new=True), *left])
        metres = diameter(outline) * self._backdrop.pixel_size
        return tr("Added a crown {width:.1f} m wide.").format(width=metres)

    def _usual_width(self) -> float:
        if self._nearby:
            return float(np.median([diameter(shape) for shape in self._local(self._nearby)]))
        if self._raster and not self._raster.scene.true_scale:
            return _PICTURE_PIXELS
        return max(_USUAL_WIDTH / self._backdrop.pixel_size, _LEAST_PIXELS)

    def _local(self, crowns: Sequence[Crown]) -> list[BaseGeometry]:
        return [self._frame.from_map(crown.shape) for crown in crowns]

    def _others(self, shape: BaseGeometry, but: Sequence[Crown]) -> list[Crown]:
        ids = {crown.feature.id() for crown in but}
        return [crown for crown in self._crowns.near(shape) if crown.feature.id() not in ids]

    def _write(self, name: str, outlines: Sequence[_Drawn]) -> None:
        """Put outlines in the place of their sources. An empty one only removes them."""
        crowns = self._crowns
        old = {crown.feature.id(): crown for drawn in outlines for crown in drawn.sources}
        replaced, tops = list(old.values()), []
        kept = [self._cleared(drawn, replaced) for drawn in outlines if drawn.shape.area]
        with undo_step(crowns.layer, name):
            for drawn in kept:
                first = drawn.sources[0] if drawn.sources else None
                place, values = self._measures(drawn)
                if first and not drawn.is_new:
                    crowns.rewrite(old.pop(first.feature.id()), drawn.shape, values)
                else:
                    values[crowns.id_field] = crowns.new_id()
                    crowns.write(drawn.shape, values, first)
                if self._tops:
                    own_id = {"crown_id": first.value("crown_id")} if first else {}
                    tops.append(self._tops.feature(place, own_id | values, first))
            crowns.delete(list(old.values()))
            if self._tops:
                self._tops.replace(replaced, tops)

    def _cleared(self, drawn: _Drawn, replaced: Sequence[Crown]) -> _Drawn:
        """Take away what overlaps other crowns: by rounding, or as the layer did from the start."""
        others = self._others(drawn.shape, replaced)
        shape = without(drawn.shape, [crown.shape for crown in others])
        if shape.is_empty:
            raise CrownwiseError(tr("Another crown covers this one. Join or delete that first."))
        return drawn._replace(shape=shape)

    def _measures(self, drawn: _Drawn) -> tuple[Point, dict[str, Any]]:
        area = self._frame.from_map(drawn.shape).area * self._backdrop.pixel_size**2
        place, height = self._top(drawn)
        values = dict.fromkeys(outdated_fields()) | {
            **{name: float(value) for name, value in size_columns(area).items()},
            "height_m": None if height is None else round(height, 3),
            "top_x": place.x,
            "top_y": place.y,
            REVIEW: drawn.review,
        }
        counts = [number_of(crown.feature, "n_isols") for crown in drawn.sources]
        if drawn.review == "joined" and all(counts):
            values["n_isols"] = sum(filter(None, counts))
        return place, values

    def _top(self, drawn: _Drawn) -> tuple[Point, float | None]:
        """Heights are read on their own pixels, as they are when crowns are mapped."""
        frame, backdrop = self._frame, Backdrop()
        if surface := self._surface:
            frame = surface.raster.frame_at(self._place, self._crowns.layer)
            backdrop = Backdrop(None, surface.scene, surface.above_ground)
        earlier = []
        for crown in drawn.sources:
            place = self._old_top(crown)
            # With no place, nothing says which half of a split crown has its height.
            if place or drawn.review != "split":
                height = number_of(crown.feature, "height_m")
                earlier.append(Top(frame.from_map(place) if place else None, height))
        shape = frame.from_map(drawn.shape)
        place, height = top_of(shape, backdrop, earlier)
        if height is None and backdrop.surface and not backdrop.above_ground:
            known = [(c.shape, number_of(c.feature, "height_m")) for c in self._nearby]
            trees = [(frame.from_map(other), tall) for other, tall in known if tall]
            height = height_among(shape, backdrop.surface, trees)
        return frame.to_map(place), height

    def _old_top(self, crown: Crown) -> Point | None:
        if self._tops and (top := self._tops.of(crown)) is not None:
            return self._tops.place(top)
        x, y = (number_of(crown.feature, name) for name in ("top_x", "top_y"))
        return None if x is None or y is None else Point(x, y)
