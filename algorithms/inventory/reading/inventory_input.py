"""Everything that an inventory is taken from."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from shapely.ops import unary_union

from ....core import CrownwiseError, Progress
from ....core.inventory import FieldSample, InventoryRules, Site
from ....core.runtime.text import tr
from ...io.field.columns import Columns
from ...io.frame import Frame
from ...io.inputs import Inputs, raster_name
from ...io.layers.features import Features
from .field_data import read_field
from .grid import read_grid
from .tree_layer import TreeLayer, read_trees

_CONIFER_SHARES = 0, 1, 0.5


@dataclass(frozen=True)
class InventoryInput:
    """All shapes are in the pixels of `frame`. With no `stands`, the whole area is one."""

    frame: Frame
    site: Site
    heights_name: str
    mapped: TreeLayer
    stands: Features | None
    stand_names: list[str]
    field: FieldSample
    plot_names: list[str]
    rules: InventoryRules


def read_inventory_input(inputs: Inputs, progress: Progress) -> InventoryInput:
    source = inputs.source("INPUT", beside="" if inputs.given("HEIGHTS") else "STANDS")
    frame, site = read_grid(inputs, source)
    if inputs.given("AREA"):
        site = replace(site, area=unary_union(inputs.areas("AREA", frame).geometries))
    rules = InventoryRules(
        conifer_share=_CONIFER_SHARES[inputs.choice("FOREST_TYPE")],
        canopy_height=inputs.number("CANOPY_HEIGHT"),
        least_gap=inputs.number("MIN_GAP"),
        estimator=inputs.choice("ESTIMATOR"),
    )
    stands, names = None, [tr("Whole area")]
    if inputs.given("STANDS"):
        stands = inputs.areas("STANDS", frame)
        columns = Columns.of(stands)
        names = _stand_names(inputs, columns)
        rules = replace(rules, stand_shares=_conifer_shares(inputs, columns))
    # The trees come last, so that a fault in a small file shows at once.
    field, plot_names = read_field(inputs, frame, site.pixel_size)
    mapped = read_trees(inputs, source, frame, site.pixel_size, progress)
    heights = raster_name(inputs.raster_layer("HEIGHTS")) if inputs.given("HEIGHTS") else ""
    trees, outline = mapped.trees, site.outline
    if outline is not None and len(trees) and not len(trees.places.in_polygon(outline)):
        where = tr("the mapped area") if site.area is not None else heights
        message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
        raise CrownwiseError(message.format(layer=mapped.columns.name, area=where))
    return InventoryInput(frame, site, heights, mapped, stands, names, field, plot_names, rules)


def _stand_names(inputs: Inputs, columns: Columns) -> list[str]:
    """Without a chosen field, take the first one of text that differs for every stand."""
    column = columns.find(inputs, "STAND_FIELD")
    texts = (c for c in columns.cells if all(isinstance(cell, str) for cell in c))
    unique = (cells for cells in texts if len(set(cells)) == len(cells))
    cells = (
        next(unique, range(1, len(columns.lines) + 1)) if column is None else columns.cells[column]
    )
    return [f"#{number}" if cell is None else str(cell) for number, cell in enumerate(cells, 1)]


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
