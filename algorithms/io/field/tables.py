"""A parameter's table by columns, from a text file, a workbook or any layer."""

from __future__ import annotations

from typing import Any

from ....core import CrownwiseError
from ....core.runtime.text import tr
from ..inputs import Inputs
from ..layers.stem_layer import table_rows, text_file
from ..layers.stem_table import HeaderTest, StemTable, header_row, stem_table
from .columns import Columns


def read_table(
    inputs: Inputs, parameter: str, is_header: HeaderTest, advice: str
) -> tuple[Columns, StemTable, Any]:
    """Return the columns, the rows, and QGIS's source or None. `advice` names what is needed."""
    algorithm, value = inputs.algorithm, inputs.parameters[parameter]
    source = algorithm.parameterAsSource(inputs.parameters, parameter, inputs.context)
    if source is None and not text_file(value):
        inputs.source(parameter)  # Its error names the cause.
    definition = algorithm.parameterDefinition(parameter)
    name, cells = table_rows(definition, value, source, inputs.context, inputs.progress, is_header)
    if header_row(cells, is_header) is None:
        message = tr("{name} lacks the columns that are needed; it starts with: {start}.")
        start = " | ".join(cells[0] if cells else [])[:100]
        raise CrownwiseError(f"{message.format(name=name, start=start)} {advice}")
    table = stem_table(name, cells, is_header, advice)
    by_column = [[row[column] for row in table.rows] for column in range(len(table.header))]
    in_qgis = [] if source is None else source.fields().names()
    return Columns(name, table.header, by_column, table.lines, in_qgis), table, source
