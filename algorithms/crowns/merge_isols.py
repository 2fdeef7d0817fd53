"""Merge the ISOLs of oversegmented crowns."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, Callable

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.crowns import Merging, link_isols, merge_guarded, merge_published
from ...core.crowns.guarded import CROWN_COST, LONGEST_LINK
from ...core.crowns.isols import IsolScene
from ...core.crowns.published import Links, require_linkable, require_room
from ...core.raster.tiling import Engine
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.isols.hierarchy_table import Settings
from ..io.isols.sources import Isols, isols_from_labels, isols_from_polygons, isols_on_raster
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from . import raster_kind
from .merge_outputs import MergeOutputs
from .surface import surface_plan, surface_raster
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
            "The guarded method merges only on evidence: a shallow valley, like colours, and a "
            "compact group of about the crown diameter. Give it the raster that the ISOLs came "
            "from. Every merge is a candidate, ranked for you to check.\n"
            "The published method (Richardson and Leckie) merges ISOLs by the valleys between "
            "them, and stops where a group's geometry changes abruptly. Groups with enough ISOLs "
            "are the candidates, and are merged. It never looks at the image and finds candidates "
            "in nearly any stand, so it can spoil a delineation that was already good. For a "
            "large area, set its longest link to a few metres, so that it is read in tiles."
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
            *termination_parameters(),
            p.advanced(
                p.number(
                    "MIN_ISOLS",
                    tr("Fewest ISOLs in a candidate"),
                    7,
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
        raster = surface_raster(inputs)
        image = None if raster is None else raster.scene
        with inputs.engine() as engine:
            room = partial(_require_room, inputs, method, engine, progress.part(0, 0.05))
            isols = _read_isols(inputs, image, room, progress)
            max_link, pixel_size = _max_link(inputs, method, isols.scene), isols.scene.pixel_size
            settings = Settings(method, termination, inputs.integer("MIN_ISOLS"), pixel_size)
            if method == "guarded":
                settings = replace(settings, min_isols=2, cost=CROWN_COST)
            layers = MergeOutputs(outputs, isols, image)
            isol_index, links = link_isols(
                isols.scene, max_link, engine, progress.part(0.05, 0.25), isols.expected_ids
            )
            if not len(isol_index):
                progress.warn(tr("{name} has no ISOLs.").format(name=isols.name))
            steps = progress.part(0.25, 0.6)
            if method == "guarded":
                surface = None
                if len(isol_index):
                    surface = surface_plan(inputs, raster, isols, steps.part(0, 0.15))
                diameter, steps = inputs.number("CROWN_DIAMETER"), steps.part(0.15, 1)
                merging = merge_guarded(
                    isols.scene, isol_index, links, surface, diameter, termination, engine, steps
                )
                _report_guarded(inputs, merging, progress)
                _report_thin(isol_index.areas, progress)
            else:
                _report_links(links, progress)
                merging = cancellable(partial(merge_published, links, termination), steps)
                message = tr("Threshold on the breaks: {count}")
                progress.info(message.format(count=merging.threshold))
            by_sum, steps = inputs.choice("RANK_BY") == 1, progress.part(0.6, 1)
            layers.write(
                isol_index,
                links,
                merging,
                settings,
                engine,
                steps,
                max_link=max_link,
                by_sum=by_sum,
            )


def _max_link(inputs: Inputs, method: str, scene: IsolScene) -> float:
    return inputs.number("MAX_LINK") or LONGEST_LINK * scene.pixel_size * (method == "guarded")


def _require_room(
    inputs: Inputs, method: str, engine: Engine, progress: Progress, scene: IsolScene
) -> None:
    require_linkable(scene, _max_link(inputs, method, scene), engine)
    progress.info(tr("Counting the ISOLs, to see that they fit in memory."))
    require_room(scene, method, engine, progress)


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


def _report_guarded(inputs: Inputs, merging: Merging, progress: Progress) -> None:
    if inputs.number("MAX_LINK"):
        message = tr(
            "The longest link changes no merge of the guarded method, which goes by the crown "
            "diameter."
        )
        progress.warn(message)
    if len(merging.tree) == merging.tree.n_leaves > 1:
        message = tr(
            "No two ISOLs are near and small enough to be one crown, so none are merged. Check the "
            "crown diameter."
        )
        progress.warn(message)


def _report_links(links: Links, progress: Progress) -> None:
    if links.n_isols > 1 and not len(links.first):
        progress.warn(tr("No two ISOLs are linked, so none are merged. Check the longest link."))
    else:
        _report_thin(links.n_pix, progress)


def _report_thin(n_pixels: np.ndarray, progress: Progress) -> None:
    if thin := int((n_pixels == 0).sum()):
        message = tr("ISOLs too small to measure on these pixels, and so not merged: {count:,}")
        progress.warn(message.format(count=thin))
