"""Field plots, as polygons or as centres, and their stems, by position or by the plot's name."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsPointXY

from ....core import CrownwiseError
from ....core.inventory import FieldSample, Stems
from ....core.raster.survey import TALLEST_TREE
from ....core.runtime.text import tr
from ...io.crs import qgis_crs, restored
from ...io.field.columns import DBH, HEIGHT, LABEL, PLOT, Columns
from ...io.field.plots import read_plots
from ...io.frame import Frame
from ...io.inputs import Inputs
from ...io.layers.features import POINTS
from ...io.layers.stem_layer import table_crs, table_rows, text_file
from ...io.layers.stem_table import StemTable, is_summary, names_coordinates, stem_table
from ...io.writing.layer_sink import NO_GEOMETRY

_DBH_UNITS = None, 1.0, 0.1, 2.54
# Bounds on the thick stems, the 90th percentile, of a tally in centimetres.
_THINNEST, _THICKEST = 1.5, 150


def read_field(inputs: Inputs, frame: Frame, pixel_size: float) -> tuple[FieldSample, list[str]]:
    """Return the sample, and the names of its plots."""
    if not inputs.given("FIELD_STEMS"):
        if inputs.given("FIELD_PLOTS"):
            raise CrownwiseError(tr("Field plots need their stems too; set FIELD_STEMS."))
        return FieldSample(), []
    columns, xy, rows = _stem_rows(inputs, frame)
    if not len(rows):
        raise CrownwiseError(tr("{layer} has no stems.").format(layer=columns.name))
    dbh, heights = _diameters(inputs, columns)[rows], _heights(inputs, columns)[rows]
    if not inputs.given("FIELD_PLOTS"):
        inputs.progress.warn(tr("With no field plots, the stems serve only to fit the DBH curve."))
        return FieldSample(Stems(xy, dbh, heights)), []
    found = read_plots(inputs, frame, pixel_size)
    plots, plot_columns, owners = found.shapes, found.columns, list(range(len(found.shapes)))
    has_places = bool(np.isfinite(xy).any())
    key = plot_columns.find(inputs, "PLOT_FIELD")
    keys = [key] if key is not None else plot_columns.named(PLOT) + plot_columns.named(LABEL)
    # The stems' positions are better evidence than a field that is merely called id.
    ties = keys if key is not None or not has_places else plot_columns.named(PLOT)
    numbers = _plot_numbers(inputs, columns, plot_columns, ties, owners)
    if numbers is None and not has_places:
        raise CrownwiseError(
            tr(
                "The stems of {stems} have no coordinates, and name no plot of {plots}. Choose the "
                "fields that hold the plots' names with PLOT_FIELD and STEM_PLOT_FIELD."
            ).format(stems=columns.name, plots=plot_columns.name)
        )
    stems = Stems(xy, dbh, heights, None if numbers is None else numbers[rows])
    return FieldSample(stems, plots), found.names


def _stem_rows(inputs: Inputs, frame: Frame) -> tuple[Columns, np.ndarray, np.ndarray]:
    """Return the stems' columns, each stem's pixel coordinates or NaN, and its row."""
    algorithm, value = inputs.algorithm, inputs.parameters["FIELD_STEMS"]
    source = algorithm.parameterAsSource(inputs.parameters, "FIELD_STEMS", inputs.context)
    if not (text_file(value) if source is None else source.wkbType() == NO_GEOMETRY):
        layer = inputs.features("FIELD_STEMS", frame).of_kinds(POINTS)
        return Columns.of(layer), *layer.points(inputs.progress)
    chosen = {inputs.text(name).strip().lower() for name in ("DBH_FIELD", "STEM_PLOT_FIELD")} - {""}

    def is_header(row: Sequence[str]) -> bool:
        known = [PLOT.is_named(c) or DBH.is_named(c) or c.strip().lower() in chosen for c in row]
        return names_coordinates(row) or (len(row) > 1 and sum(known) >= min(2, len(row) - 1))

    definition = algorithm.parameterDefinition("FIELD_STEMS")
    name, cells = table_rows(definition, value, source, inputs.context, inputs.progress, is_header)
    advice = tr("Name two columns x and y, or two columns plot and dbh.")
    table = stem_table(name, cells, is_header, advice)
    rows = {line: row for line, row in zip(table.lines, table.rows) if not is_summary(row)}
    if len(rows) < len(table.rows):
        inputs.progress.warn(tr("{layer}: rows of totals were left out.").format(layer=name))
    table = StemTable(name, table.header, list(rows.values()), list(rows))
    xy = _places(inputs, table, source, frame)
    by_column = [[row[column] for row in table.rows] for column in range(len(table.header))]
    in_qgis = [] if source is None else source.fields().names()
    return Columns(name, table.header, by_column, table.lines, in_qgis), xy, np.arange(len(xy))


def _places(inputs: Inputs, table: StemTable, source: Any, frame: Frame) -> np.ndarray:
    if not names_coordinates(table.header):
        return np.full((len(table.rows), 2), np.nan)
    places, crs = table.positions(), restored(table_crs(table, source))
    if frame.crs and crs.isValid():
        move = QgsCoordinateTransform(crs, qgis_crs(frame.crs), inputs.context.transformContext())
        try:
            places = [place and tuple(move.transform(QgsPointXY(*place))) for place in places]
        except QgsCsException:
            message = tr("{name} cannot be reprojected onto the trees; check the CRS of both.")
            raise CrownwiseError(message.format(name=table.name)) from None
    return frame.points_from_map(np.array([place or (np.nan, np.nan) for place in places]))


def _diameters(inputs: Inputs, columns: Columns) -> np.ndarray:
    """Return centimetres. The unit is the user's, or else the column's, or else the likelier."""
    column, progress = columns.find(inputs, "DBH_FIELD", DBH), inputs.progress
    if column is None:
        message = tr("{layer} has no field that is named as DBH is. Choose it with DBH_FIELD.")
        progress.warn(message.format(layer=columns.name))
        return np.full(len(columns.lines), np.nan)
    title = columns.header[column]
    unit = _DBH_UNITS[inputs.choice("DBH_UNIT")] or DBH.unit_of(title)
    dbh = columns.lengths(column, DBH, unit)
    thick = np.nanpercentile(dbh, 90) if np.isfinite(dbh).any() else np.nan
    units = {1: tr("centimetres"), 0.1: tr("millimetres"), 2.54: tr("inches"), 100: tr("metres")}
    said = tr("DBH is taken from the field {field}, in {unit}.")
    if not (thick < _THINNEST or thick > _THICKEST):
        progress.info(said.format(field=title, unit=units[unit or 1]))
        return dbh
    doubt = tr("In centimetres, a tenth of the stems would be over {thick:.3g}. Check DBH_UNIT.")
    guess = 1 if unit else 100 if thick < _THINNEST else 0.1
    progress.warn(
        f"{said.format(field=title, unit=units[unit or guess])} {doubt.format(thick=thick)}"
    )
    return dbh * guess


def _heights(inputs: Inputs, columns: Columns) -> np.ndarray:
    column = columns.find(inputs, "STEM_HEIGHT_FIELD", HEIGHT)
    if column is None:
        return np.full(len(columns.lines), np.nan)
    heights, title = columns.lengths(column, HEIGHT), columns.header[column]
    if np.mean(heights > TALLEST_TREE) > 0.1 * np.mean(heights > 0):
        message = tr(
            "The stems' {field} is not in metres, and is not used. Name it as in height_dm."
        )
        inputs.progress.warn(message.format(field=title))
        return np.full(len(heights), np.nan)
    inputs.progress.info(tr("The stems' heights are taken from {field}.").format(field=title))
    return heights


def _plot_numbers(
    inputs: Inputs, stems: Columns, plots: Columns, keys: list[int], owners: list[int]
) -> np.ndarray | None:
    """Return the index of the plot that each row names, or −1; None if names do not tie them."""
    column = stems.find(inputs, "STEM_PLOT_FIELD", PLOT)
    if column is None:
        return None
    wanted = [_key(cell) for cell in stems.cells[column]]
    if 2 * wanted.count("") > len(wanted):  # Named once for many rows; positions may still tell.
        return None
    for key in keys:
        known = {_key(plots.cells[key][row]): number for number, row in enumerate(owners)}
        numbers = np.array([known.get(name, -1) if name else -1 for name in wanted])
        if len(known) == len(owners) and (numbers >= 0).any():
            message = tr("Stems belong to the plot whose {key} is their {field}.")
            inputs.progress.info(message.format(key=plots.header[key], field=stems.header[column]))
            return numbers
    return None


def _key(cell: Any) -> str:
    """Plot 7 may be written 7, 07 or 7.0."""
    text = "" if cell is None else unicodedata.normalize("NFKC", str(cell)).strip().casefold()
    try:
        return repr(float(text))
    except ValueError:
        return text
