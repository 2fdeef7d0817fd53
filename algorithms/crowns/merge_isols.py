"""Merge the ISOLs of oversegmented crowns."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, Callable

from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.crowns.guarded import CROWN_COST
from ...core.crowns.isols import IsolScene
from ...core.crowns.mapping import MIN_ISOLS, EmptySurfaceError, MergeRules, merge_scene
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.isols.hierarchy_table import Settings
from ..io.isols.sources import Isols, isols_from_labels, isols_from_polygons, isols_on_raster
from ..io.outputs import Outputs
from ..io.rasters.regridding import Regridded
from ..io.rasters.scene import RasterScene
from . import planning, raster_kind
from .merge_outputs import MergeOutputs
from .termination import read_termination, termination_parameters

METHODS = "guarded", "published"


class MergeIsols(Algorithm):
    GROUP = "crowns"

    def displayName(self) -> str:
        return tr("Merge ISOLs")

    def keywords(self) -> str:
        return tr("ITC,crown,oversegmentation,region merging,segments,hierarchy,Richardson,Leckie")

    def shortHelpString(self) -> str:
        return tr(
            "Joins the pieces (ISOLs) into which a delineation has broken single crowns, as it "
            "often does with hardwoods. Give the ISOLs of any tool, touching or not, as polygons "
            "or as a raster of ids.\n"
            "The guarded method merges only on evidence: the crown network sees one crown there, "
            "or the group is compact and of about the crown diameter. Give it the raster that "
            "the ISOLs came from. Every merge is a candidate, ranked for you to check. If the "
            "segments also cover grass or roofs, have those that are not trees left out.\n"
            "The published method (Richardson and Leckie) merges ISOLs by the valleys between "
            "them, and stops where a group's geometry changes abruptly. Groups with enough ISOLs "
            "are the candidates, and are merged. It never looks at the image and finds candidates "
            "in nearly any stand, so it can spoil a delineation that was already good. For a large "
            "area, set its longest link to a few metres, so that it is read in tiles."
        )

    def definitions(self) -> list[Any]:
        return [
            p.features(
                "INPUT",
                tr("ISOL polygons"),
                [p.POLYGONS],
                tr("One feature for each ISOL. Give either these or the labels."),
                optional=True,
            ),
            p.raster(
                "LABELS",
                tr("ISOL labels"),
                tr("A raster with an id for each ISOL, and 0 or nodata between them."),
                optional=True,
            ),
            p.raster(
                "SURFACE",
                tr("Image or heights"),
                tr("The raster that the ISOLs came from. Polygons are measured on its pixels."),
                optional=True,
            ),
            p.choice("METHOD", tr("Method"), [tr("Guarded"), tr("As published")]),
            p.crown_diameter(),
            p.added_later(
                p.flag(
                    "TREES_ONLY",
                    tr("Leave out segments that are not trees"),
                    False,
                    tr("Such as grass, roofs and scraps of crowns. It needs the image or heights."),
                )
            ),
            *termination_parameters(),
            p.advanced(
                p.number(
                    "MIN_ISOLS",
                    tr("Fewest ISOLs in a candidate"),
                    MIN_ISOLS["published"],
                    tr(
                        "The published method leaves smaller groups as they were; 2 merges them "
                        "all."
                    ),
                    least=1,
                    whole=True,
                )
            ),
            p.number(
                "MAX_LINK",
                tr("Longest link of the published method in metres (0 = no limit)"),
                0,
                tr(
                    "In the published method, ISOLs further apart are not neighbours, and a large "
                    "area needs a limit. It changes no merge of the guarded method, but only its "
                    "connective areas and the published parameters of its hierarchy; 0 is then 8 "
                    "pixels."
                ),
            ),
            p.advanced(
                p.added_later(
                    p.choice(
                        "RANK_BY",
                        tr("Rank the candidates by"),
                        [tr("The paper's formula (score)"), tr("The paper's tables (sum_score)")],
                        tr(
                            "The formula has the mean distance from the centroid, and puts the "
                            "least compact first. The tables have the sum, and put small "
                            "ones first."
                        ),
                    )
                )
            ),
            p.advanced(
                p.number(
                    "PIXEL_SIZE",
                    tr("Pixel size for polygons in metres (0 = choose)"),
                    0,
                    tr(
                        "Used when no raster is given. 0 takes the pixels that the outlines follow."
                    ),
                )
            ),
            raster_kind.parameter(),
            p.bands("SURFACE"),
            p.height_unit(),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("Crowns"), p.POLYGONS, by_default=True),
            p.layer_output(
                "OUTPUT_CANDIDATES",
                tr("Candidates"),
                p.POLYGONS,
                tr("The groups that may each be one broken crown, in order of rank."),
                by_default=True,
            ),
            p.layer_output(
                "OUTPUT_ISOLS",
                tr("ISOLs with their crowns"),
                p.POLYGONS,
                tr("Each ISOL in its full shape, with its crown and its node in the hierarchy."),
            ),
            p.layer_output(
                "OUTPUT_HIERARCHY",
                tr("Hierarchy"),
                p.TABLE,
                tr("A row for each ISOL and each merge, with its parameters and its breaks."),
            ),
            p.layer_output(
                "OUTPUT_LINKS",
                tr("Connective areas"),
                p.POLYGONS,
                tr("For each linked pair of ISOLs, the valley pixels on its links."),
            ),
            p.report_output(tr("Report"), tr("The first candidates, each drawn over the image.")),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of crowns")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        method, termination = METHODS[inputs.choice("METHOD")], read_termination(inputs)
        lengths = inputs.number("CROWN_DIAMETER"), inputs.number("MAX_LINK")
        rules = MergeRules(method, *lengths, termination, inputs.flag("TREES_ONLY"))
        bands = (
            inputs.bands("SURFACE", raster_kind.chosen(inputs)) if inputs.given("SURFACE") else None
        )
        image, surface = None if bands is None else bands.scene, None
        with inputs.engine() as engine:
            room = partial(rules.require_room, engine, progress.part(0, 0.05))
            isols = _read_isols(inputs, image, room, progress)
            scene = isols.scene
            if bands is not None:
                regridded = Regridded(bands.scene, isols.frame, scene.shape, scene.pixel_size)
                surface = planning.read_crown_input(inputs, bands, regridded)
            settings = Settings(method, termination, inputs.integer("MIN_ISOLS"), scene.pixel_size)
            if method == "guarded":
                settings = replace(settings, min_isols=MIN_ISOLS[method], cost=CROWN_COST)
            layers, steps = MergeOutputs(outputs, isols, image), progress.part(0.05, 0.6)
            try:
                merged = merge_scene(scene, surface, rules, engine, steps, isols.expected_ids)
            except EmptySurfaceError:
                message = tr("{raster} has no data under {isols}; check the CRS of both.")
                raise CrownwiseError(
                    message.format(raster=image and image.name, isols=isols.name)
                ) from None
            if not len(merged[0]):
                progress.warn(tr("{name} has no ISOLs.").format(name=isols.name))
            max_link, by_sum = rules.longest_link(scene), inputs.choice("RANK_BY") == 1
            steps = progress.part(0.6, 1)
            layers.write(*merged, settings, engine, steps, max_link=max_link, by_sum=by_sum)


def _read_isols(
    inputs: Inputs,
    surface: RasterScene | None,
    room: Callable[[IsolScene], None],
    progress: Progress,
) -> Isols:
    if inputs.given("INPUT") == inputs.given("LABELS"):
        raise CrownwiseError(
            tr("Give the ISOLs either as polygons (INPUT) or as a raster (LABELS), but not both.")
        )
    if inputs.given("LABELS"):
        return isols_from_labels(inputs.scene("LABELS"), room, progress)
    if surface is not None:
        return isols_on_raster(inputs.features("INPUT", surface.frame), surface, progress)
    return isols_from_polygons(inputs.features("INPUT"), inputs.number("PIXEL_SIZE"), progress)
