"""Short ways to declare parameters, and the parameters that several algorithms share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBand,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ..core.raster.tiling import DEFAULT_TILE_SIZE
from ..core.runtime.text import tr

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
RASTERS = QgsProcessing.SourceType.TypeRaster
TABLE = QgsProcessing.SourceType.TypeVector


def explained(parameter: Parameter, hint: str) -> Parameter:
    """Give a parameter the text of its tooltip and of its line in the reference."""
    parameter.setHelp(hint)
    return parameter


def advanced(parameter: Parameter) -> Parameter:
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return parameter


def added_later(parameter: Parameter) -> Parameter:
    """A saved model is invalid if a step lacks a parameter that is not optional, default or no."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagOptional)
    return parameter


def raster(name: str, label: str, hint: str = "", *, optional: bool = False) -> Parameter:
    return explained(QgsProcessingParameterRasterLayer(name, label, optional=optional), hint)


def features(
    name: str, label: str, kinds: Sequence[Any], hint: str = "", *, optional: bool = False
) -> Parameter:
    source = QgsProcessingParameterFeatureSource(name, label, list(kinds), optional=optional)
    return explained(source, hint)


def layers(name: str, label: str, kind: Any, hint: str = "") -> Parameter:
    """Any number of layers, in the user's order."""
    return explained(QgsProcessingParameterMultipleLayers(name, label, kind, optional=True), hint)


def field_of(layer: str, name: str, label: str, hint: str) -> Parameter:
    return explained(QgsProcessingParameterField(name, label, None, layer, optional=True), hint)


def number(
    name: str,
    label: str,
    default: float | None,
    hint: str = "",
    *,
    least: float = 0,
    most: float | None = None,
    whole: bool = False,
) -> Parameter:
    """A number; with a default of None it may be left empty."""
    kinds = QgsProcessingParameterNumber.Type
    parameter = QgsProcessingParameterNumber(
        name, label, kinds.Integer if whole else kinds.Double, default, default is None, least
    )
    if most is not None:
        parameter.setMaximum(most)
    if not whole:
        parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
    return explained(parameter, hint)


def choice(
    name: str, label: str, options: Sequence[str], hint: str = "", *, default: int = 0
) -> Parameter:
    return explained(QgsProcessingParameterEnum(name, label, list(options), False, default), hint)


def flag(name: str, label: str, default: bool, hint: str = "") -> Parameter:
    return explained(QgsProcessingParameterBoolean(name, label, default), hint)


def text(name: str, label: str, hint: str = "", *, optional: bool = True) -> Parameter:
    return explained(QgsProcessingParameterString(name, label, optional=optional), hint)


def layer_output(
    name: str, label: str, kind: Any, hint: str = "", *, by_default: bool = False
) -> Parameter:
    sink = QgsProcessingParameterFeatureSink(name, label, kind, None, True, by_default)
    return explained(sink, hint)


def raster_output(name: str, label: str, hint: str = "", *, by_default: bool = False) -> Parameter:
    return explained(
        QgsProcessingParameterRasterDestination(name, label, None, True, by_default), hint
    )


def file_output(
    name: str, label: str, pattern: str, hint: str = "", *, by_default: bool = False
) -> Parameter:
    return explained(
        QgsProcessingParameterFileDestination(name, label, pattern, None, True, by_default), hint
    )


def report_output(label: str, hint: str = "") -> Parameter:
    return file_output("OUTPUT_REPORT", label, "HTML (*.html)", hint, by_default=True)


def crown_diameter() -> Parameter:
    return number(
        "CROWN_DIAMETER",
        tr("Typical crown diameter in metres (0 = estimate)"),
        0,
        tr("The width of a middling crown. On a raster with no CRS it is in map units."),
    )


def mask() -> Parameter:
    hint = tr("Polygons outside which nothing is mapped.")
    return features("MASK", tr("Area to map"), [POLYGONS], hint, optional=True)


def bands(layer: str = "INPUT", hint: str = "") -> Parameter:
    """The bands of the raster `layer`, for `Inputs.bands` or `Inputs.band_numbers`."""
    hint = hint or tr(
        "Set this if the log shows that the wrong bands were taken: one band, or three in the "
        "order red, green, and blue or infrared."
    )
    picked = QgsProcessingParameterBand("BANDS", tr("Bands"), None, layer, True, True)
    return advanced(explained(picked, hint))


def height_unit(hint: str = "") -> Parameter:
    units = [tr("As the file says"), tr("Metres"), tr("Feet"), tr("Centimetres"), tr("Decimetres")]
    hint = hint or tr("A raster of heights that does not say is taken to be in metres.")
    return advanced(added_later(choice("Z_UNIT", tr("Unit of the heights"), units, hint)))


def find_terrain() -> Parameter:
    label = tr("Take the terrain off a surface model")
    hint = tr("Untick this if canopy heights are mistaken for a surface model.")
    return advanced(added_later(flag("FIND_TERRAIN", label, True, hint)))


def stem_sizes(layer: str) -> list[Parameter]:
    """The parameters that `io.field.stem_sizes` reads a table of stems by."""
    return [
        field_of(
            layer,
            "DBH_FIELD",
            tr("Stems' DBH field"),
            tr("If not set, a field with a name such as dbh or diameter."),
        ),
        choice(
            "DBH_UNIT",
            tr("Unit of DBH"),
            [
                tr("By the field's name or values"),
                tr("Centimetres"),
                tr("Millimetres"),
                tr("Inches"),
                tr("Girth in centimetres"),
            ],
            tr("Inches are known only by a name such as dbh_in, so choose them here."),
        ),
        field_of(
            layer,
            "STEM_HEIGHT_FIELD",
            tr("Stems' height field"),
            tr("If not set, a field with a name such as height."),
        ),
    ]


def tile_size() -> Parameter:
    hint = tr("The raster is read in tiles of this side. Smaller tiles take less memory.")
    label = tr("Tile size in pixels")
    return advanced(number("TILE_SIZE", label, DEFAULT_TILE_SIZE, hint, least=16, whole=True))


def threads() -> Parameter:
    return advanced(number("THREADS", tr("Threads (0 = one for each core)"), 0, whole=True))


def workers() -> list[Parameter]:
    """The parameters that say where `Inputs.engine` runs the work."""
    return [
        threads(),
        advanced(
            text(
                "SCHEDULER",
                tr("Dask scheduler"),
                tr("An address such as tcp://host:8786. Leave it empty to work on this computer."),
            )
        ),
    ]
