"""The inventory's input parameters."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterExpression

from ...core.inventory import InventoryRules, regions
from ...core.inventory.equations.volume import FORM_FACTOR, WOOD_DENSITY
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.field.plots import plot_parameters

_IN_SIGHT = "INPUT HEIGHTS STANDS FOREST_TYPE REGION FIELD_PLOTS PLOT_RADIUS FIELD_STEMS"


def input_parameters() -> list[Any]:
    added = map(p.added_later, [*_equations(), *_cruise()])
    shared = p.height_unit(), p.threads(), p.find_terrain()
    every = [*_forest(), *_field(), *_details(), *shared, *added]
    return [each if each.name() in _IN_SIGHT.split() else p.advanced(each) for each in every]


def _forest() -> list[Any]:
    return [
        p.features(
            "INPUT",
            tr("Crowns or tree points"),
            [p.TABLE],
            tr("Polygons, points, or a table with x and y, from Crownwise or any other tool."),
            optional=True,
        ),
        p.raster(
            "HEIGHTS",
            tr("Canopy heights"),
            tr("Gives each tree its height, and shows where there is data."),
            optional=True,
        ),
        p.features(
            "STANDS",
            tr("Stands"),
            [p.POLYGONS],
            tr("Each polygon gets a row of the table. If not set, the whole area is one stand."),
            optional=True,
        ),
        p.field_of(
            "STANDS",
            "STAND_FIELD",
            tr("Stand name field"),
            tr("If not set: a field of text or whole numbers that differs for every stand."),
        ),
        p.choice(
            "FOREST_TYPE",
            tr("Biomass equation"),
            [tr("Broadleaves"), tr("Conifers"), tr("Half of each")],
            tr(
                "For trees whose species is not known. For a height and crown of middling size, "
                "conifers come out 2.5 times as heavy."
            ),
        ),
        p.added_later(
            p.choice(
                "REGION",
                tr("Region of the DBH equation"),
                [region.name for region in regions()],
                tr("The global equation can give half or twice a region's basal area."),
            )
        ),
        p.number(
            "MIN_GAP",
            tr("Smallest gap in square metres"),
            InventoryRules.least_gap,
            tr("Smaller openings in the canopy are not listed."),
        ),
    ]


def _field() -> list[Any]:
    return [
        p.features(
            "FIELD_PLOTS",
            tr("Field plots"),
            [p.TABLE],
            tr("Polygons, or centres with a radius, in which every stem was tallied."),
            optional=True,
        ),
        plot_parameters()[0],
        p.features(
            "FIELD_STEMS",
            tr("Field stems"),
            [p.TABLE],
            tr("Points, a CSV file or a workbook: a row for each stem, with x and y or its plot."),
            optional=True,
        ),
        *p.stem_sizes("FIELD_STEMS"),
    ]


def _details() -> list[Any]:
    return [
        p.text("TITLE", tr("Title of the report")),
        p.features(
            "AREA",
            tr("Area that was mapped"),
            [p.POLYGONS],
            tr("Ground outside these polygons has no data, and is not taken for treeless."),
            optional=True,
        ),
        p.field_of(
            "INPUT",
            "HEIGHT_FIELD",
            tr("Mapped trees' height field"),
            tr("Overrules the canopy heights. Without those, a field such as height_m is found."),
        ),
        p.field_of(
            "INPUT",
            "CROWN_FIELD",
            tr("Crown diameter field"),
            tr(
                "For points, a field such as diameter_m or crown_area is found. Polygons need none."
            ),
        ),
        p.field_of(
            "STANDS",
            "CONIFER_FIELD",
            tr("Field with each stand's per cent of conifers"),
            tr("Weights the two biomass equations, stand by stand."),
        ),
        p.number(
            "CANOPY_HEIGHT",
            tr("Lowest canopy in metres"),
            InventoryRules.canopy_height,
            tr("Where the canopy heights are lower, the ground is open."),
        ),
        *plot_parameters()[1:],
        p.field_of(
            "FIELD_STEMS",
            "STEM_PLOT_FIELD",
            tr("Stems' plot field"),
            tr("Found in the same way. Without one, a stem belongs to the plot that it stands in."),
        ),
        p.choice(
            "ESTIMATOR",
            tr("Adjustment"),
            [tr("By the number of plots"), tr("Ratio"), tr("Regression")],
            tr("A regression needs at least 3 plots, and is chosen by itself from 8."),
        ),
    ]


def _equations() -> list[Any]:
    volume = QgsProcessingParameterExpression("VOLUME", tr("Volume equation"), optional=True)
    return [
        p.field_of(
            "INPUT",
            "CLASS_FIELD",
            tr("Mapped trees' class field"),
            tr("Species, or alive and dead. If not set, a field named class or species."),
        ),
        p.number(
            "FORM_FACTOR",
            tr("Form factor"),
            FORM_FACTOR,
            tr("With no equation, a stem's volume is its basal area × its height × this."),
            least=0.01,
            most=1,
        ),
        p.explained(
            volume,
            tr(
                "An expression in m³ of dbh in cm, height in metres and class, such as "
                "0.00004 * dbh^2 * height."
            ),
        ),
        p.features(
            "EQUATIONS",
            tr("Equations by species"),
            [p.TABLE],
            tr(
                "A table with a column species, and any of volume, biomass, form_factor, density "
                "and type. Columns a, b and c stand for a × dbh^b × height^c."
            ),
            optional=True,
        ),
        p.number(
            "WOOD_DENSITY",
            tr("Wood density in t/m³"),
            WOOD_DENSITY,
            tr("Dry mass over fresh volume. It gives the field stems their biomass."),
            least=0.05,
            most=1.5,
        ),
        p.features(
            "PRICES",
            tr("Prices"),
            [p.TABLE],
            tr("A table with a column price, for a cubic metre, and any of class and min_dbh."),
            optional=True,
        ),
        p.number(
            "DBH_CLASS",
            tr("Width of the DBH classes in cm"),
            InventoryRules.dbh_class,
            tr("For the stock table and the distributions."),
            least=1,
        ),
    ]


def _cruise() -> list[Any]:
    return [
        p.text(
            "CIRCLES",
            tr("Concentric circles"),
            tr("Each circle's least DBH in cm and its radius in metres, as in 7:5.64 20:12.62."),
        ),
        p.number(
            "BAF",
            tr("Relascope's basal area factor in m²/ha (0 = from a field)"),
            0,
            tr("For relascope or prism plots. A field named baf is found by itself."),
        ),
        p.field_of(
            "FIELD_STEMS",
            "COUNT_FIELD",
            tr("Stems' count field"),
            tr("For tally sheets. If not set, a field with a name such as count."),
        ),
        p.field_of(
            "FIELD_STEMS",
            "STEM_CLASS_FIELD",
            tr("Stems' species field"),
            tr("If not set, a field with a name such as species or class."),
        ),
        p.field_of(
            "FIELD_STEMS",
            "STATUS_FIELD",
            tr("Stems' status field"),
            tr("Tells dead stems from living ones. If not set, a field such as status or dead."),
        ),
        p.text(
            "DEAD_CODES",
            tr("Codes of dead stems"),
            tr("Values of the status field, between commas. Words such as dead need none."),
        ),
    ]
