"""Everything that an inventory is taken from."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from shapely.ops import unary_union

from ....core import CrownwiseError, Progress
from ....core.inventory import FieldSample, InventoryRules, Site
from ....core.runtime.text import tr
from ...io.field.columns import Columns
from ...io.field.stands import stand_names
from ...io.field.stems import read_field
from ...io.frame import Frame
from ...io.inputs import Inputs, raster_name
from ...io.layers.features import Features
from .equations import read_equations
from .grid import read_grid
from .prices import read_prices
from .tree_layer import TreeLayer, read_trees

_CONIFER_SHARES = 0, 1, 0.5


@dataclass(frozen=True)
class InventoryInput:
    """All shapes are in the pixels of `frame`. With no `stands`, the whole area is one.

    `field_log` has all that was said while the field tables were read.
    """

    frame: Frame
    site: Site
    heights_name: str
    mapped: TreeLayer | None
    stands: Features | None
    stand_names: list[str]
    field: FieldSample
    plot_names: list[str]
    rules: InventoryRules
    field_log: list[str]


def read_inventory_input(inputs: Inputs, progress: Progress) -> InventoryInput:
    if not (inputs.given("INPUT") or inputs.given("HEIGHTS")):
        raise CrownwiseError(tr("Give trees (INPUT), or for cover and gaps alone, HEIGHTS."))
    source = None
    if inputs.given("INPUT"):
        source = inputs.source("INPUT", beside="" if inputs.given("HEIGHTS") else "STANDS")
    elif inputs.given("FIELD_STEMS") or inputs.given("FIELD_PLOTS"):
        raise CrownwiseError(tr("Field plots correct mapped trees, so give those too (INPUT)."))
    frame, site = read_grid(inputs, source)
    if inputs.given("AREA"):
        site = replace(site, area=unary_union(inputs.areas("AREA", frame).geometries))
    rules = InventoryRules(
        conifer_share=_CONIFER_SHARES[inputs.choice("FOREST_TYPE")],
        canopy_height=inputs.number("CANOPY_HEIGHT"),
        least_gap=inputs.number("MIN_GAP"),
        estimator=inputs.choice("ESTIMATOR"),
        region=inputs.choice("REGION"),
        equations=read_equations(inputs),
        prices=read_prices(inputs),
        dbh_class=inputs.number("DBH_CLASS") or InventoryRules.dbh_class,
    )
    stands, names = None, [tr("Whole area")]
    if inputs.given("STANDS"):
        stands = inputs.areas("STANDS", frame)
        names = stand_names(inputs, stands)
        rules = replace(rules, stand_shares=_conifer_shares(inputs, Columns.of(stands)))
    # The trees come last, so that a fault in a small file shows at once.
    log: list[str] = []
    field, plot_names = read_field(_logging(inputs, log), frame, site.pixel_size)
    mapped = (
        None if source is None else read_trees(inputs, source, frame, site.pixel_size, progress)
    )
    heights = raster_name(inputs.raster_layer("HEIGHTS")) if inputs.given("HEIGHTS") else ""
    trees, outline = mapped.trees if mapped else (), site.outline
    if (
        mapped
        and len(trees)
        and outline is not None
        and not len(mapped.trees.places.in_polygon(outline))
    ):
        where = tr("the mapped area") if site.area is not None else heights
        message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
        raise CrownwiseError(message.format(layer=mapped.columns.name, area=where))
    return InventoryInput(
        frame, site, heights, mapped, stands, names, field, plot_names, rules, log
    )


def _logging(inputs: Inputs, log: list[str]) -> Inputs:
    def info(message: str) -> None:
        log.append(message)
        inputs.progress.info(message)

    return replace(inputs, progress=replace(inputs.progress.noting(log), info=info))


def _conifer_shares(inputs: Inputs, columns: Columns) -> list[float]:
    if (column := columns.find(inputs, "CONIFER_FIELD")) is None:
        return []
    per_cent = columns.numbers(column)
    if ((per_cent < 0) | (per_cent > 100)).any():
        message = tr("The field {field} of {layer} has to hold per cent, from 0 to 100.")
        raise CrownwiseError(message.format(field=columns.header[column], layer=columns.name))
    if 0 < np.nan_to_num(per_cent).max() <= 1:
        message = tr("The field {field} is at most 1, so it is read as shares and not per cent.")
        inputs.progress.warn(message.format(field=columns.header[column]))
        return per_cent.tolist()
    return (per_cent / 100).tolist()
