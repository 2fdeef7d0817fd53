"""The attribute's map, the metrics and the stands, as layers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.area.job import AreaJob, Tile
from ...core.area.sources import extent_of
from ...core.area.stands import StandTable
from .. import styles
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POLYGON
from ..io.writing.raster_sink import RasterSink
from .overview import Overview
from .reading import AreaInput

_STAND_FIELDS = {
    "stand_id": int,
    "stand": str,
    **dict.fromkeys(["area_ha", "data_ha", "mean", "mean_lo", "mean_hi", "total"], float),
    **dict.fromkeys(["map_mean", "extrap_pct"], float),
    "n_plots": int,
    "note": str,
}
_NODATA = -9999
_DECIMALS = 4


class AreaLayers:
    """Opens the layers at once, so that one that cannot be written fails before the work."""

    def __init__(self, outputs: Outputs, given: AreaInput, job: AreaJob) -> None:
        self._outputs, self._given, self._cells = outputs, given, job.cells
        self.overview = Overview(job.cells)
        self._highest: dict[str, float] = {}
        self._rasters: dict[str, RasterSink] = {}
        metrics = job.source.names
        self._open("OUTPUT", [job.model.attribute, "extrapolated"] if job.model else metrics)
        self._open("OUTPUT_METRICS", metrics)
        own, self._own = given.stands.carried(_STAND_FIELDS) if given.stands else ({}, {})
        look = styles.labelled(styles.plain(styles.CYAN, 0.6), "stand")
        self._stands = job.model and outputs.layer(
            "OUTPUT_STANDS", _STAND_FIELDS | own, POLYGON, given.frame, look
        )

    def write_tile(self, tile: Tile) -> None:
        planes = dict.fromkeys(self._rasters, tile.metrics)
        if tile.predicted is not None and tile.extrapolated is not None:
            planes["OUTPUT"] = np.array([tile.predicted, tile.extrapolated])
            self.overview.add(tile.window, planes["OUTPUT"])
        for name, sink in self._rasters.items():
            self._highest[name] = np.nanmax(planes[name][0], initial=self._highest[name])
            sink.write(tile.window, np.nan_to_num(planes[name], nan=_NODATA).astype(np.float32))

    def write_stands(self, table: StandTable) -> None:
        if not self._stands:
            return
        given, scene = self._given, self._given.source.scene
        outlines = given.stands.geometries if given.stands else [extent_of(scene)]
        measures = {
            "area_ha": np.array([each.area for each in outlines]) * scene.pixel_size**2 / 10_000,
            "data_ha": table.hectares,
            **dict(zip(["mean", "mean_lo", "mean_hi"], np.array(table.means).T)),
            "total": table.totals,
            "map_mean": table.mapped,
            "extrap_pct": table.extrapolated,
        }
        columns = {
            "stand_id": 1 + np.arange(len(outlines)),
            "stand": given.stand_names,
            **{name: values.round(_DECIMALS) for name, values in measures.items()},
            "n_plots": table.n_plots,
            "note": [note or None for note in table.notes],
        }
        self._stands.add(outlines, {**columns, **self._own})

    def _open(self, name: str, bands: Sequence[str]) -> None:
        frame = self._given.frame.of_cells(self._cells.corner, self._cells.step)
        # The style outlives the run, so it holds the highest values and nothing else of it.
        highest = self._highest
        highest[name] = 0
        sink = self._outputs.raster(
            name,
            frame,
            self._cells.shape,
            np.float32,
            _NODATA,
            lambda layer: styles.ramp(highest[name] or 1)(layer),
            len(bands),
        )
        if sink:
            for number, band in enumerate(bands, 1):
                sink.dataset.GetRasterBand(number).SetDescription(band)
            self._rasters[name] = sink
