"""Delineate ISOLs by valley following."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterBand

from ...core import Progress
from ...core.crowns import choose_rules, delineate_tiles
from ...core.raster.bands import GREEN
from ...core.raster.survey import Kind
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import POLYGON
from . import raster_kind


class DelineateIsols(Algorithm):
    GROUP = "crowns"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Delineate ISOLs")

    def keywords(self) -> str:
        return tr("ITC,individual tree,crown,segmentation,valley following,watershed,Gougeon,CHM")

    def shortHelpString(self) -> str:
        return tr(
            "Outlines the bright or high patches of one band by following the darker or lower "
            "valleys between them (Gougeon 1995). Each patch is an ISOL.\n"
            "A conifer usually gives one ISOL, and a hardwood several: pass the result to "
            "Merge ISOLs. To go from a raster to crowns in one step, use Map crowns.\n"
            "Settings left empty are chosen from the raster and written to the log."
        )

    def definitions(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("Image, canopy heights or surface model")),
            p.explained(
                QgsProcessingParameterBand("BAND", tr("Band"), None, "INPUT", optional=True),
                tr("If not set: the green band of a colour image, or else the first."),
            ),
            p.crown_diameter(),
            p.mask(),
            p.number(
                "SHADE_THRESHOLD",
                tr("Shade threshold"),
                None,
                tr(
                    "Values at or below this are shade or ground. If not set: deep shade on an "
                    "image, 2 m on canopy heights, and none on a surface model."
                ),
                least=-1e9,
            ),
            p.advanced(
                p.number(
                    "SMOOTHING",
                    tr("Smoothing in metres"),
                    None,
                    tr("The Gaussian's deviation. More smoothing gives fewer, larger ISOLs."),
                )
            ),
            p.advanced(
                p.number(
                    "GAP",
                    tr("Widest gap to close in metres"),
                    None,
                    tr(
                        "A break in a valley up to this long still parts two ISOLs: about 0.5 m "
                        "in regeneration, 1 m in mature forest and 2 m in the tropics."
                    ),
                )
            ),
            raster_kind.parameter(),
            p.height_unit(),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("ISOLs"), p.POLYGONS, by_default=True),
            p.raster_output(
                "OUTPUT_LABELS", tr("ISOL labels"), tr("Each pixel's ISOL id, 0 in the valleys.")
            ),
            QgsProcessingOutputNumber("ISOL_COUNT", tr("Number of ISOLs")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        scene, kind = _one_band(inputs)
        scene = inputs.masked(scene)
        shade, smoothing, gap = (
            inputs.number(name) if inputs.given(name) else None
            for name in ("SHADE_THRESHOLD", "SMOOTHING", "GAP")
        )
        diameter = inputs.number("CROWN_DIAMETER")
        rules = choose_rules(
            scene,
            diameter,
            shade,
            smoothing,
            gap,
            progress.part(0, 0.05),
            kind=kind,
            true_scale=scene.true_scale,
        )

        style = styles.plain(styles.CYAN, 0.3)
        polygons = outputs.layer("OUTPUT", {"isol_id": int}, POLYGON, scene.frame, style)
        labels = outputs.raster("OUTPUT_LABELS", scene.frame, scene.shape, np.int32, 0)
        count = 0
        with inputs.engine() as engine:
            for tile in delineate_tiles(scene, rules, engine, progress.part(0.05, 1)):
                progress.check()
                count += len(tile.outlines)
                if polygons:
                    polygons.add(tile.outlines, {"isol_id": tile.outlines.labels})
                if labels:
                    labels.write(tile.window, tile.labels)
        if not count:
            progress.warn(tr("No ISOLs were found in {name}.").format(name=scene.name))
        outputs.value("ISOL_COUNT", count)


def _one_band(inputs: Inputs) -> tuple[RasterScene, Kind | None]:
    """Return the band in which to follow valleys, and what it holds if that is known."""
    kind = raster_kind.chosen(inputs)
    if inputs.given("BAND") and (band := inputs.integer("BAND")) > 0:
        scene = inputs.image_or_heights("INPUT")
        return scene.with_bands([band]), kind or (Kind.IMAGE if scene.n_bands >= 3 else None)
    bands = inputs.bands("INPUT", kind)
    band = dict(zip(bands.roles, bands.scene.bands)).get(GREEN, bands.scene.bands[0])
    inputs.progress.info(tr("Band: {band}").format(band=band))
    return bands.scene.with_bands([band]), kind if bands.are_heights else Kind.IMAGE
