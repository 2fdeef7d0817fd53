"""The inventory's input parameters."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterField

from ...core.inventory import InventoryRules
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.field.plots import plot_parameters


def input_parameters() -> list[Any]:
    return [
        *_forest(),
        *_field(),
        *map(p.advanced, _details()),
        p.height_unit(),
        p.threads(),
        p.find_terrain(),
    ]


def _field_of(layer: str, name: str, label: str, hint: str) -> Any:
    return p.explained(QgsProcessingParameterField(name, label, None, layer, optional=True), hint)


def _forest() -> list[Any]:
    return [
        p.features(
            "INPUT",
            tr("Crowns or tree points"),
            [p.TABLE],
            tr("Polygons, points, or a table with x and y, from Crownwise or any other tool."),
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
        _field_of(
            "STANDS",
            "STAND_FIELD",
            tr("Stand name field"),
            tr("If not set: the first field of text that differs for every stand."),
        ),
        p.choice(
            "FOREST_TYPE",
            tr("Biomass equation"),
            [tr("Broadleaves"), tr("Conifers"), tr("Half of each")],
            tr("For a height and crown of middling size, conifers come out 2.5 times as heavy."),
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
        _field_of(
            "FIELD_STEMS",
            "DBH_FIELD",
            tr("Stems' DBH field"),
            tr("If not set, a field with a name such as dbh or diameter."),
        ),
        p.choice(
            "DBH_UNIT",
            tr("Unit of DBH"),
            [
                tr("By the field's name or values"),
                tr("Centimetres"),
                tr("Millimetres"),
                tr("Inches"),
            ],
            tr("Inches are known only by a name such as dbh_in, so choose them here."),
        ),
        _field_of(
            "FIELD_STEMS",
            "STEM_HEIGHT_FIELD",
            tr("Stems' height field"),
            tr("Helps to match stems to trees. If not set, a field with a name such as height."),
        ),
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
        _field_of(
            "INPUT",
            "HEIGHT_FIELD",
            tr("Mapped trees' height field"),
            tr("Overrules the canopy heights. Without those, a field such as height_m is found."),
        ),
        _field_of(
            "INPUT",
            "CROWN_FIELD",
            tr("Crown diameter field"),
            tr(
                "For points, a field such as diameter_m or crown_area is found. Polygons need none."
            ),
        ),
        _field_of(
            "STANDS",
            "CONIFER_FIELD",
            tr("Field with each stand's per cent of conifers"),
            tr("Weights the two biomass equations, stand by stand."),
        ),
        p.number(
            "CANOPY_HEIGHT",
            tr("Lowest canopy in metres"),
            InventoryRules.canopy_height,
            tr("Where the canopy heights are lower and there is no crown, the ground is open."),
        ),
        *plot_parameters()[1:],
        _field_of(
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
