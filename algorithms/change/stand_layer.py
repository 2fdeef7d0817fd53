"""The stands, each with the sums of its trees."""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_type_hints

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.change.job import Comparison
from ...core.change.stands import StandChange, sum_change
from ...core.geometry.points import Places
from ...core.runtime.text import tr
from .. import styles
from ..io.field.stands import stand_names
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import POLYGON

_FIELDS = {"stand_id": int, "stand": str, "area_ha": float, **get_type_hints(StandChange)}


@dataclass(frozen=True)
class StandTable:
    """`total` is of all trees, in a stand or not. Without stands, the lists are empty."""

    total: StandChange
    volumes: np.ndarray
    outlines: list[BaseGeometry]
    names: list[str]
    rows: list[StandChange]

    def summary(self) -> str:
        message = tr(
            "Earlier trees: {n_before:,}. Standing: {n_standing:,}. Lost: {n_lost:,}. Unsure: "
            "{n_unsure:,}. New: {n_new:,}."
        )
        if self.total.n_died:
            message += " " + tr("Died: {n_died:,}.")
        if not np.isnan(self.total.dh_mean):
            growth = tr(
                "Mean growth is {dh_mean:.2f} m (95% interval {dh_lo:.2f} to {dh_hi:.2f} m). The "
                "noise in one tree's growth has a standard deviation of {dh_noise:.2f} m."
            )
            message = f"{message} {growth}"
        return message.format(**self.total._asdict())


class StandLayer:
    def __init__(self, inputs: Inputs, outputs: Outputs, scene: RasterScene) -> None:
        self._pixel_size, self._are_given = scene.pixel_size, inputs.given("STANDS")
        self._outlines, self._names = [box(0, 0, *scene.shape[::-1])], [tr("Whole area")]
        fields: dict = {}
        self._own: dict = {}
        if self._are_given:
            stands = inputs.areas_on("STANDS", scene.frame, scene.shape, scene.name)
            self._outlines, self._names = stands.geometries, stand_names(inputs, stands)
            fields, self._own = stands.carried(_FIELDS)
        look = styles.labelled(styles.plain(styles.YELLOW, 0.6), "stand")
        self._sink = outputs.layer("OUTPUT_STANDS", _FIELDS | fields, POLYGON, scene.frame, look)

    def write(
        self, result: Comparison, volumes: np.ndarray | None, progress: Progress
    ) -> StandTable:
        """`volumes` are those of the earlier trees."""
        found, every = result.findings, np.full(len(result.findings), np.nan)
        if volumes is not None:
            every[: len(volumes)] = volumes
        total = sum_change(found, result.areas, every)
        rows, places = [total], Places(result.xy)
        if self._are_given:
            members = map(places.in_polygon, progress.each(self._outlines))
            rows = [sum_change(found[own], result.areas[own], every[own]) for own in members]
        if self._sink:
            areas = np.array([outline.area for outline in self._outlines]) * self._pixel_size**2
            columns = {
                "stand_id": 1 + np.arange(len(rows)),
                "stand": self._names,
                "area_ha": (areas / 10_000).round(5),
                **{name: np.round(v, 3) for name, v in zip(StandChange._fields, zip(*rows))},
            }
            self._sink.add(self._outlines, columns | self._own)
        if not self._are_given:
            return StandTable(total, every, [], [], [])
        return StandTable(total, every, self._outlines, self._names, rows)
