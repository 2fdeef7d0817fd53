"""A forest inventory from mapped trees."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.inventory import take_inventory
from ...core.inventory.findings import Names, visible_only
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .layers import InventoryLayers
from .methods import methods
from .reading import read_inventory_input
from .report import inventory_report
from .settings import input_parameters


class Inventory(Algorithm):
    GROUP = "inventory"

    def displayName(self) -> str:
        return tr("Forest inventory")

    def keywords(self) -> str:
        return tr(
            "stand table,tree list,stems per hectare,basal area,biomass,DBH,top height,"
            "canopy cover,gaps,field plots,cruise,double sampling,carbon,AGB"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Turns crowns or tree points into a tree list, a stand table, canopy gaps and a report "
            "for the client. The trees can come from any tool.\n"
            "With canopy heights or a field of heights, each crown gets a DBH and a biomass. "
            "Choose the biomass equation that suits the forest. A value that cannot be known is "
            "left empty, and the note field says why.\n"
            "A map shows only the trees that can be seen from above. Add field plots and their "
            "stems to get the true stems and basal area per hectare, with 95% intervals. If 20 "
            "stems or more have positions that match a tree, the DBH curve is fitted to your "
            "forest.\n"
            "To get a table in a spreadsheet, save it as .xlsx or .csv."
        )

    def definitions(self) -> list[Any]:
        return [
            *input_parameters(),
            p.layer_output("OUTPUT", tr("Tree list"), p.POINTS, by_default=True),
            p.layer_output("OUTPUT_STANDS", tr("Stands"), p.POLYGONS, by_default=True),
            p.layer_output("OUTPUT_GAPS", tr("Canopy gaps"), p.POLYGONS, by_default=True),
            p.layer_output(
                "OUTPUT_TABLE",
                tr("Stand table"),
                p.TABLE,
                tr("The stands' figures without their shapes, for an .xlsx or .csv file."),
            ),
            p.report_output(
                tr("Inventory report"),
                tr("The map, the tables, the distributions and the methods, ready to print."),
            ),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
            QgsProcessingOutputNumber("DBH_ERROR", tr("Error of DBH on the field stems, in cm")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        forest = read_inventory_input(inputs, progress.part(0, 0.4))
        layers, trees = InventoryLayers(outputs, forest), forest.mapped.trees
        stands = forest.stands.geometries if forest.stands else None
        with inputs.engine() as engine:
            work = partial(take_inventory, trees, forest.site, stands, forest.field, forest.rules)
            called = Names(forest.stand_names, forest.plot_names)
            result = cancellable(partial(work, engine, names=called), progress.part(0.4, 0.8))
        if (
            forest.stands
            and len(trees)
            and not (result.table.hectares + result.table.n_trees).any()
        ):
            message = tr(
                "No stand of {stands} lies on the trees of {layer}; check the CRS of both."
            )
            names = {"stands": forest.stands.name, "layer": forest.mapped.columns.name}
            raise CrownwiseError(message.format(**names))
        if result.adjustment is not None and not result.adjustment.n_stems.any():
            raise CrownwiseError(tr("No field stem lies in a plot; check the CRS of both."))
        progress.info(" ".join(methods(forest, result)))
        empty = tr("{layer} has no trees.").format(layer=forest.mapped.columns.name)
        doubts = [*([] if len(trees) else [empty]), *result.doubts]
        for doubt in doubts + ([] if result.is_adjusted else [visible_only()]):
            progress.warn(doubt)
        layers.write(result, progress.part(0.8, 0.98))
        if path := outputs.file("OUTPUT_REPORT"):
            inventory_report(inputs.text("TITLE"), forest, result, doubts).write(path)
        error = result.calibration.error
        outputs.results.update(
            TREE_COUNT=len(trees), DBH_ERROR=None if math.isnan(error) else error
        )
