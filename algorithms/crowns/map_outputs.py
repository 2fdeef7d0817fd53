"""The layers of `mapcrowns`, written one tile after another."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...core import Progress
from ...core.crowns import CrownTile
from ...core.crowns.guarded import CROWN_COST
from ...core.crowns.mapping import MIN_ISOLS, Plan
from ...core.crowns.published import AS_PUBLISHED
from ...core.runtime.text import tr
from ...core.trees import Layer, fields_of, size_columns
from .. import styles
from ..io.isols.hierarchy_table import FIELDS, HierarchyWriter, Settings, result_id
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import NO_GEOMETRY, POINT, POLYGON
from .kept_crowns import KeptCrowns
from .merge_outputs import ISOL_FIELDS

CROWN_FIELDS = fields_of(Layer.MAPPED)
# With their tops, so that the dock can give a top and a height to any group of them.
_ISOL_FIELDS = ISOL_FIELDS | fields_of(Layer.TOP)


class MapOutputs:
    """Opens the layers at once, so that one that cannot be written fails before the work."""

    def __init__(self, outputs: Outputs, scene: RasterScene, kept: KeptCrowns | None) -> None:
        self._scene, self._kept, frame = scene, kept, scene.frame
        yellow, magenta = styles.plain(styles.YELLOW), styles.plain(styles.MAGENTA)
        fields, look = (kept.fields, styles.corrected(yellow)) if kept else (CROWN_FIELDS, yellow)
        cyan = styles.plain(styles.CYAN, 0.3)
        self._table = outputs.layer("OUTPUT_HIERARCHY", FIELDS, NO_GEOMETRY, frame)
        self._isols = outputs.layer("OUTPUT_ISOLS", _ISOL_FIELDS, POLYGON, frame, cyan)
        self._crowns = outputs.layer("OUTPUT", fields, POLYGON, frame, look)
        self._tops = outputs.layer("OUTPUT_TOPS", fields, POINT, frame, magenta)
        self.needs_parts = bool(self._table or self._isols)
        self.count = self._last_id = 0

    def write_kept(self, plan: Plan | None, progress: Progress) -> None:
        if self._kept is None:
            return
        layer, (tops, columns) = self._kept.layer, self._kept.measure(plan, progress)
        for sink, shapes in ((self._crowns, layer.geometries), (self._tops, tops)):
            if sink:
                sink.add(shapes, columns, layer.frame)
        self.count, self._last_id = len(layer), int(self._kept.ids.max(initial=0))
        message = tr("Crowns kept from {layer}: {count:,}")
        progress.info(message.format(layer=layer.name, count=len(layer)))

    def write(
        self, plan: Plan, tile_size: int, tiles: Iterable[CrownTile], progress: Progress
    ) -> None:
        scene = self._scene
        area = None if scene.mask is None else scene.mask.bounds
        result = result_id(scene.frame.transform, scene.shape, area, plan.signature, tile_size)
        cell_size = plan.evidence.cells.pixel_size
        settings = Settings("guarded", AS_PUBLISHED, MIN_ISOLS["guarded"], cell_size, CROWN_COST)
        hierarchy = HierarchyWriter(self._table, result, settings)
        for tile in tiles:
            columns = {
                "crown_id": self._last_id + 1 + np.arange(len(tile)),
                **size_columns(tile.areas),
                "height_m": tile.heights.astype(float).round(3),
                "n_isols": tile.n_isols,
                "likeness": tile.likeness.round(3),
                **dict(zip(("top_x", "top_y"), scene.frame.points_to_map(tile.tops).T)),
            }
            for sink, shapes in ((self._crowns, tile.outlines), (self._tops, tile.tops)):
                if sink:
                    progress.check()
                    sink.add(shapes, columns)
            if parts := tile.parts:
                nodes = hierarchy.add(parts.merging, Progress(is_cancelled=progress.is_cancelled))
                if self._isols:
                    links = {
                        "isol_id": self._isols.count + parts.isols.labels,
                        "node_id": nodes[: len(parts.isols)],
                        "crown_id": np.where(
                            parts.crown, self._last_id + parts.crown, np.array(None)
                        ),
                        "result_id": result,
                        "height_m": parts.heights.astype(float).round(3),
                        **dict(zip(("top_x", "top_y"), scene.frame.points_to_map(parts.tops).T)),
                    }
                    self._isols.add(parts.isols, links)
            self.count += len(tile)
            self._last_id += len(tile)
