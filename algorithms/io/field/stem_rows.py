"""The rows of a table or layer of stems, with their places, less totals and in long form."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsPointXY

from ....core import CrownwiseError, Progress
from ....core.inventory.equations.species import conifer_share
from ....core.runtime.text import listed, tr
from ..crs import qgis_crs, restored
from ..frame import Frame
from ..inputs import Inputs
from ..layers.features import POINTS
from ..layers.stem_layer import table_crs, text_file
from ..layers.stem_table import StemTable, is_summary, names_coordinates, words_of
from ..writing.layer_sink import NO_GEOMETRY
from .columns import COUNT, DBH, GIRTH, PLOT, Columns, Measure
from .tables import read_table

_FEWEST_DBH_COLUMNS = 3
_DBH_COLUMN = re.compile(
    r"(?:dbh|d|cl|class)?[ _]?(\d{1,3}(?:[.,]5)?(?: ?[-–_] ?\d{1,3})?)(?: ?cm)?"
)
_NO_SPECIES = {"height", "ht", "h", "count", "year", "age", "plot", "stand", "n"}
_TOTAL = Measure("total totals sum all")


def stem_rows(inputs: Inputs, frame: Frame) -> tuple[Columns, np.ndarray]:
    """Return the columns of FIELD_STEMS, and each row's pixel coordinates or NaN."""
    algorithm, value = inputs.algorithm, inputs.parameters["FIELD_STEMS"]
    source = algorithm.parameterAsSource(inputs.parameters, "FIELD_STEMS", inputs.context)
    if not (text_file(value) if source is None else source.wkbType() == NO_GEOMETRY):
        layer = inputs.features("FIELD_STEMS", frame).of_kinds(POINTS)
        xy, owners = layer.points(inputs.progress)
        return Columns.of(layer).part(owners), xy
    fields = "DBH_FIELD", "STEM_PLOT_FIELD", "COUNT_FIELD"
    chosen = {inputs.text(name).strip().lower() for name in fields} - {""}

    def is_header(row: Sequence[str]) -> bool:
        known = sum(
            cell.strip().lower() in chosen
            or any(m.is_named(cell) for m in (PLOT, DBH, GIRTH, COUNT))
            for cell in row
        )
        is_wide = any(map(PLOT.is_named, row)) and bool(_dbh_columns(row))
        return names_coordinates(row) or is_wide or (len(row) > 1 and known >= min(2, len(row) - 1))

    advice = tr("Name two columns x and y, or two columns plot and dbh.")
    columns, table, source = read_table(inputs, "FIELD_STEMS", is_header, advice)
    if (totals := np.array([is_summary(row) for row in table.rows], bool)).any():
        inputs.progress.warn(totals_left_out(columns, totals))
    kept = np.flatnonzero(~totals)
    if names_coordinates(table.header):
        return columns.part(kept), _places(inputs, table, source, frame)[kept]
    columns = _long_form(columns.part(kept), inputs.progress)
    return columns, np.full((len(columns.lines), 2), np.nan)


def totals_left_out(columns: Columns, totals: np.ndarray) -> str:
    message = tr("{layer}: rows of totals were left out (rows {rows}).")
    return message.format(layer=columns.name, rows=columns.rows(totals))


def _places(inputs: Inputs, table: StemTable, source: Any, frame: Frame) -> np.ndarray:
    places, crs = table.positions(), restored(table_crs(table, source))
    if frame.crs and crs.isValid():
        move = QgsCoordinateTransform(crs, qgis_crs(frame.crs), inputs.context.transformContext())
        try:
            places = [place and tuple(move.transform(QgsPointXY(*place))) for place in places]
        except QgsCsException:
            message = tr("{name} cannot be reprojected onto the trees; check the CRS of both.")
            raise CrownwiseError(message.format(name=table.name)) from None
    return frame.points_from_map(np.array([place or (np.nan, np.nan) for place in places]))


def _dbh_columns(header: Sequence[str]) -> dict[int, str]:
    """Return the columns that are headed by a DBH class, such as 20 or 20-25, and that class."""
    found = {n: _DBH_COLUMN.fullmatch(title.strip().lower()) for n, title in enumerate(header)}
    classes = {n: match[1].replace("_", "-") for n, match in found.items() if match}
    return classes if len(classes) >= _FEWEST_DBH_COLUMNS else {}


def _long_form(columns: Columns, progress: Progress) -> Columns:
    """A tally sheet may have a column of counts for each DBH class, or for each species."""
    if columns.named(DBH) or columns.named(GIRTH):
        title, spread = "species", _species_columns(columns)
    else:
        title, spread = "dbh", _dbh_columns(columns.header)
    if not spread:
        return columns
    message = tr("{layer}: the columns {fields} are read as counts of stems.")
    progress.info(message.format(layer=columns.name, fields=listed(spread.values())))
    kept = [
        n for n, name in enumerate(columns.header) if n not in spread and not _TOTAL.is_named(name)
    ]
    kept = [n for n in kept if not COUNT.is_named(columns.header[n])]
    long = columns.part(np.arange(len(columns.lines)).repeat(len(spread)))
    counts = np.nan_to_num([columns.numbers(n) for n in spread]).T.ravel().tolist()
    cells = [*(long.cells[n] for n in kept), [*spread.values()] * len(columns.lines), counts]
    header = [*(columns.header[n] for n in kept), title, "count"]
    return replace(long, header=header, cells=cells, names_in_qgis=())


def _species_columns(columns: Columns) -> dict[int, str]:
    """Once one column of whole numbers is named after a tree, so are its like after the DBH."""
    first = min(columns.named(DBH) + columns.named(GIRTH))
    found = {
        n: title
        for n, title in enumerate(columns.header)
        if n > first
        and all(re.fullmatch(r"\d{0,3}|-", text) for text in columns.texts(n))
        and not (words_of(title) & _NO_SPECIES or _TOTAL.is_named(title))
    }
    return found if any(conifer_share(title) >= 0 for title in found.values()) else {}
