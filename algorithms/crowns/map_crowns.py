"""Map crowns in one step."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.crowns.delineation import choose_rules, delineate_tiles
from ...core.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io import styles
from ..io.inputs import Inputs
from ..io.layer_sink import POINT, POLYGON
from ..io.outputs import Outputs


class MapCrowns(Algorithm):
    GROUP = "crowns"

    def displayName(self) -> str:
        return tr("Map crowns")

    def shortHelpString(self) -> str:
        return tr("Outlines the tree crowns in an image, a canopy height model or a surface model.")

    def definitions(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("Image, canopy heights or surface model")),
            p.crown_diameter(),
            p.mask(),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("Crowns"), p.POLYGONS, by_default=True),
            p.layer_output("OUTPUT_TOPS", tr("Tree tops"), p.POINTS, by_default=True),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        scene = inputs.masked(inputs.scene("INPUT")).colours_first()
        scene = scene.with_bands([scene.bands[1 if scene.n_bands >= 3 else 0]])
        rules = choose_rules(scene, inputs.number("CROWN_DIAMETER"), progress=progress.part(0, 0.1))
        fields = {"crown_id": int, "area_m2": float, "diameter_m": float}
        crowns = outputs.layer("OUTPUT", fields, POLYGON, scene.frame, styles.plain(styles.YELLOW))
        tops = outputs.layer(
            "OUTPUT_TOPS", fields, POINT, scene.frame, styles.plain(styles.MAGENTA)
        )
        count = 0
        with inputs.engine() as engine:
            for tile in delineate_tiles(scene, rules, engine, progress.part(0.1, 1)):
                shapes = tile.outlines.geometries()
                area = np.array([shape.area for shape in shapes]) * scene.pixel_size**2
                columns = {
                    "crown_id": tile.outlines.labels,
                    "area_m2": area,
                    "diameter_m": 2 * np.sqrt(area / np.pi),
                }
                count += len(shapes)
                if crowns:
                    crowns.add(tile.outlines, columns)
                if tops:
                    tops.add([shape.representative_point() for shape in shapes], columns)
        outputs.value("TREE_COUNT", count)
