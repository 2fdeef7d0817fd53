"""The count and the density of trees in each zone."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.geometry import box

from ...core import Progress
from ...core.raster.tiling import Engine
from ...core.runtime.text import listed, tr
from .. import styles
from ..io.inputs import Inputs
from ..io.layers.features import POLYGONS
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.rasters.zones import Zones
from ..io.writing.layer_sink import POLYGON
from ..report import Report

_FIELDS = {"zone_id": int, "n_trees": int, "area_m2": float, "imaged_m2": float, "trees_ha": float}
_MOST_REPORTED = 200


class ZoneCounts:
    """Tallies trees in ZONES, or else in the whole image, for OUTPUT_ZONES and the report."""

    def __init__(self, inputs: Inputs, outputs: Outputs, scene: RasterScene) -> None:
        self._scene, self._progress = scene, inputs.progress
        self._given = inputs.given("ZONES")
        whole_image = box(0, 0, scene.shape[1], scene.shape[0])
        polygons = [whole_image]
        carried: dict[str, Any] = {}
        self._columns: dict[str, Any] = {}
        if self._given:
            layer = inputs.features("ZONES", scene.frame).of_kinds(POLYGONS)
            polygons = layer.geometries
            if not any(whole_image.intersects(polygon) for polygon in polygons):
                message = tr("No polygon of {layer} lies on {raster}; check the CRS of both.")
                self._progress.warn(message.format(layer=layer.name, raster=scene.name))
            carried, self._columns = layer.carried(_FIELDS)
        self._name_field = next(
            (n for n, f in carried.items() if f.typeName().lower() in ("string", "text")), None
        )
        self._zones = Zones(polygons)
        style = styles.labelled(styles.plain(styles.CYAN), "n_trees")
        self._sink = outputs.layer(
            "OUTPUT_ZONES", {**_FIELDS, **carried}, POLYGON, scene.frame, style
        )

    def tally(self, xy: np.ndarray) -> list[int | None]:
        return self._zones.tally(xy, self._progress)

    def finish(self, engine: Engine, progress: Progress) -> None:
        if not (self._given or self._sink):
            return
        pixel_area, counts = self._scene.pixel_size**2, self._zones.counts
        imaged = self._zones.imaged_areas(self._scene, engine, progress) * pixel_area
        ids = np.arange(1, len(counts) + 1)
        if self._given and not imaged.all():
            message = tr("The image shows nothing of these zones, which have no density: {ids}.")
            progress.warn(message.format(ids=listed(ids[imaged == 0].tolist())))
        self._columns.update(
            zone_id=ids,
            n_trees=counts,
            area_m2=np.array([polygon.area for polygon in self._zones.polygons]) * pixel_area,
            imaged_m2=imaged,
            trees_ha=10_000 * counts / np.where(imaged > 0, imaged, np.nan),
        )
        if self._sink:
            self._sink.add(self._zones.polygons, self._columns)

    def add_to(self, report: Report) -> None:
        if not self._given:
            return
        columns = self._columns
        table = {
            tr("Zone"): columns[self._name_field or "zone_id"],
            tr("Trees"): columns["n_trees"],
            tr("Area, ha"): columns["area_m2"] / 10_000,
            tr("Imaged, ha"): columns["imaged_m2"] / 10_000,
            tr("Trees per hectare"): columns["trees_ha"],
        }
        report.heading(tr("Zones"))
        report.table(list(table), list(zip(*table.values()))[:_MOST_REPORTED])
        if len(self._zones.counts) > _MOST_REPORTED:
            report.paragraph(tr("The zones layer holds the other zones."))
