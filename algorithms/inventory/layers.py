"""The tree list, the stand table, the stock table and the gaps, as layers."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsField

from ...core import Progress
from ...core.inventory import Inventory
from ...core.inventory.equations.allometry import CARBON_SHARE
from ...core.inventory.findings.notes import tree_notes
from ...core.runtime.text import tr
from ...core.trees import Layer, fields_of
from .. import styles
from ..io.outputs import Outputs
from ..io.writing.layer_sink import NO_GEOMETRY, POINT, POLYGON
from .figures import DECIMALS, STAND_FIELDS, STOCK_FIELDS, stand_columns, stock_columns
from .reading import InventoryInput

_TREE_FIELDS = fields_of(Layer.LISTED)
_GAP_FIELDS = {"gap_id": int, "stand_id": int, "area_m2": float}
_TREES_AT_A_TIME = 20_000


class InventoryLayers:
    """Opens the layers at once, so that one that cannot be written fails before the work."""

    def __init__(self, outputs: Outputs, forest: InventoryInput) -> None:
        self._forest, frame = forest, forest.frame
        # The input's own ids, heights and stands would only be confused with ours.
        taken = {*_TREE_FIELDS, "fid", "stand"}
        self._carried: dict[int, QgsField] = {
            n: f
            for n, f in enumerate(forest.mapped.fields if forest.mapped else ())
            if f.name().lower() not in taken
        }
        fields = {**_TREE_FIELDS, **{field.name(): field for field in self._carried.values()}}
        whole, cut = (styles.GREEN, tr("Trees")), (styles.ORANGE, tr("Cut by the edge of the data"))
        look = styles.categories("edge", {0: whole, 1: cut})
        if forest.site.outline is None and forest.mapped and forest.mapped.trees.crowns is None:
            look = styles.plain(styles.GREEN)
        self._trees = outputs.layer("OUTPUT", fields, POINT, frame, look)
        own, self._own = forest.stands.carried(STAND_FIELDS) if forest.stands else ({}, {})
        look = styles.labelled(styles.plain(styles.CYAN, 0.6), "stand")
        self._stands = outputs.layer("OUTPUT_STANDS", STAND_FIELDS | own, POLYGON, frame, look)
        self._table = outputs.layer("OUTPUT_TABLE", STAND_FIELDS | own, NO_GEOMETRY, frame)
        self._stock = outputs.layer("OUTPUT_STOCK", STOCK_FIELDS, NO_GEOMETRY, frame)
        look = styles.plain(styles.MAGENTA, 0.3, 0.3)
        self._gaps = outputs.layer("OUTPUT_GAPS", _GAP_FIELDS, POLYGON, frame, look)

    def write(self, result: Inventory, progress: Progress) -> None:
        columns = {**stand_columns(self._forest, result), **self._own}
        if self._stands:
            self._stands.add(result.outlines, columns)
        if self._table:
            self._table.add(None, columns)
        if self._stock:
            self._stock.add(None, stock_columns(self._forest, result))
        for stand, gaps in enumerate(result.gaps or [], 1):
            if self._gaps and gaps:
                areas = np.array([gap.area for gap in gaps]) * self._forest.site.pixel_size**2
                ids = self._gaps.count + 1 + np.arange(len(gaps))
                self._gaps.add(gaps, {"gap_id": ids, "stand_id": stand, "area_m2": areas.round(2)})
        self._write_trees(result, progress)

    def _write_trees(self, result: Inventory, progress: Progress) -> None:
        if self._trees is None or self._forest.mapped is None:
            return
        mapped, trees, notes = self._forest.mapped, result.trees, tree_notes(result)
        input_ids = np.array(mapped.columns.lines, int)
        for start in range(0, len(notes), _TREES_AT_A_TIME):
            progress.update(start / len(notes))
            part = slice(start, start + _TREES_AT_A_TIME)
            xy, features = mapped.trees.xy[part], mapped.features[part]
            stands, edge = trees.stands[part], trees.edge[part]
            measures = {
                "height_m": trees.heights[part],
                "crown_m": trees.diameters[part],
                "crown_m2": np.pi / 4 * trees.diameters[part] ** 2,
                "dbh_cm": trees.dbh[part],
                "agb_kg": trees.biomass[part],
                "carbon_kg": CARBON_SHARE * trees.biomass[part],
            }
            columns: dict[str, Any] = {
                "tree_id": start + 1 + np.arange(len(xy)),
                **dict(zip("xy", self._forest.frame.points_to_map(xy).T.round(9))),
                "stand_id": np.where(stands < 0, np.array(None), stands + 1),
                **{name: values.round(DECIMALS) for name, values in measures.items()},
                "vol_m3": trees.volume[part].round(DECIMALS + 2),
                "edge": np.where(np.isnan(edge), np.array(None), (edge == 1).astype(int)),
                "note": notes[part],
                "input_id": input_ids[features],
            }
            for position, field in self._carried.items():
                cells = mapped.columns.cells[position]
                columns[field.name()] = [cells[row] for row in features.tolist()]
            self._trees.add(xy, columns)
