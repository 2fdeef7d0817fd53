"""A forest inventory from mapped trees."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.inventory import Inventory as Result
from ...core.inventory import take_inventory
from ...core.inventory.findings.doubts import Names
from ...core.inventory.findings.notes import visible_only
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .layers import InventoryLayers
from .methods import methods
from .reading import InventoryInput, read_inventory_input
from .report import Findings, inventory_report
from .settings import input_parameters


class Inventory(Algorithm):
    GROUP = "inventory"

    def displayName(self) -> str:
        return tr("Forest inventory")

    def keywords(self) -> str:
        return tr(
            "volume,stock table,value,relascope,prism,species,"
            "stand table,tree list,stems per hectare,basal area,biomass,DBH,top height,"
            "canopy cover,gaps,field plots,cruise,double sampling,carbon,AGB"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Turns crowns or tree points into a tree list, a stand table, a stock table, canopy "
            "gaps and a report for the client. The trees can come from any tool; with canopy "
            "heights alone, you get cover and gaps.\n"
            "With canopy heights or a field of heights, each crown gets a DBH, a volume and a "
            "biomass. Choose the region and the kind of forest, unless the trees have species. "
            "Your own volume equations and prices are under Advanced. A value that cannot be known "
            "is left empty, and the note field says why.\n"
            "A map shows only the trees that can be seen from above. Add field plots and their "
            "stems to get the true stems, basal area, volume and biomass, with 95% intervals. "
            "Three plots in a stand give it an interval of its own. Plots may be concentric or "
            "relascope plots, and stems may be tallied by class.\n"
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
            p.layer_output(
                "OUTPUT_STOCK",
                tr("Stock table"),
                p.TABLE,
                tr("Stems, basal area, volume and value by stand, class and DBH class."),
            ),
            p.report_output(
                tr("Inventory report"),
                tr("A summary, the warnings, a page for each stand, and the methods."),
            ),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
            QgsProcessingOutputNumber("DBH_ERROR", tr("Error of DBH on the field stems, in cm")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        warnings: list[str] = []
        progress = progress.noting(warnings)
        inputs = replace(inputs, progress=progress)
        forest = read_inventory_input(inputs, progress.part(0, 0.4))
        layers, result = (
            InventoryLayers(outputs, forest),
            _taken(inputs, forest, progress.part(0.4, 0.75)),
        )
        progress.info(" ".join(sentence for part in methods(forest, result) for sentence in part))
        progress.info(" ".join(result.assumptions))
        if forest.mapped and not len(forest.mapped.trees):
            progress.warn(tr("{layer} has no trees.").format(layer=forest.mapped.columns.name))
        for doubt in result.doubts:
            progress.warn(doubt)
        findings = Findings(list(warnings), inputs.inherited_warnings(), _sources(inputs))
        if forest.mapped and not result.is_adjusted:
            progress.warn(visible_only())
        for warning in findings.inherited:
            progress.warn(warning)
        layers.write(result, progress.part(0.75, 0.92))
        if path := outputs.file("OUTPUT_REPORT"):
            title, steps = inputs.text("TITLE"), progress.part(0.92, 1)
            inventory_report(title, forest, result, findings, steps).write(path)
        error = result.calibration.error
        outputs.results.update(
            TREE_COUNT=len(result.trees.dbh), DBH_ERROR=None if math.isnan(error) else error
        )


def _taken(inputs: Inputs, forest: InventoryInput, progress: Progress) -> Result:
    trees = forest.mapped.trees if forest.mapped else None
    stands = forest.stands.geometries if forest.stands else None
    with inputs.engine() as engine:
        work = partial(take_inventory, trees, forest.site, stands, forest.field, forest.rules)
        called = Names(forest.stand_names, forest.plot_names)
        result = cancellable(partial(work, engine, names=called), progress)
    is_empty = not (result.table.hectares + result.table.n_trees).any()
    if forest.stands and is_empty and (trees is None or len(trees)):
        message = tr("No stand of {stands} lies on the trees of {layer}; check the CRS of both.")
        layer = forest.mapped.columns.name if forest.mapped else forest.heights_name
        raise CrownwiseError(message.format(stands=forest.stands.name, layer=layer))
    if result.adjustment is not None and not len(result.adjustment.tally.stems):
        raise CrownwiseError(tr("No field stem lies in a plot; check the CRS of both."))
    return result


def _sources(inputs: Inputs) -> list[tuple[str, str]]:
    """Return the title and the file or layer of each input, and any expression."""
    found = []
    for definition in inputs.algorithm.parameterDefinitions():
        name = definition.name()
        if inputs.given(name) and definition.type() in ("source", "raster"):
            found.append((definition.description(), inputs.title(name)))
        elif inputs.given(name) and name == "VOLUME":
            found.append((definition.description(), inputs.text(name)))
    return found
