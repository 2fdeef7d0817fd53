"""Field stems and their plots, checked once: what is dropped, converted or doubted is said."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core import CrownwiseError
from ....core.inventory import FieldSample, Stems
from ....core.runtime.text import tr
from ..frame import Frame
from ..inputs import Inputs
from . import stem_sizes, stem_status
from .columns import PLOT, Columns
from .cruise import default_radius, plot_designs
from .plot_ties import named_plots
from .plots import read_plots
from .stem_rows import stem_rows
from .surplus import surplus_rows

# A stem so many metres outside the plot that it names is further than a position errs.
_FARTHEST = 15


def read_field(inputs: Inputs, frame: Frame, pixel_size: float) -> tuple[FieldSample, list[str]]:
    """Return the sample in FIELD_STEMS and FIELD_PLOTS, and the names of its plots."""
    if not inputs.given("FIELD_STEMS"):
        if inputs.given("FIELD_PLOTS"):
            raise CrownwiseError(tr("Field plots need their stems too; set FIELD_STEMS."))
        return FieldSample(), []
    (columns, xy), progress = stem_rows(inputs, frame), inputs.progress
    if not len(xy):
        raise CrownwiseError(tr("{layer} has no stems.").format(layer=columns.name))
    sizes = stem_sizes.diameters(inputs, columns), stem_sizes.heights(inputs, columns)
    field, names = FieldSample(Stems(xy, *sizes)), list[str]()
    if inputs.given("FIELD_PLOTS"):
        plots = read_plots(inputs, frame, pixel_size, default_radius(inputs, columns, sizes[0]))
        numbers = named_plots(inputs, columns, plots, bool(np.isfinite(xy).any()))
        designs, names = plot_designs(inputs, plots, columns, numbers), plots.names
        field = FieldSample(replace(field.stems, plots=numbers), plots.shapes, designs)
    else:
        progress.warn(tr("With no field plots, the stems serve only to fit the DBH curve."))
    return _cleaned(inputs, columns, field, pixel_size), names


def _cleaned(
    inputs: Inputs, columns: Columns, field: FieldSample, pixel_size: float
) -> FieldSample:
    stems, progress, said = field.stems, inputs.progress, {"layer": columns.name}
    plots = np.full(len(stems), -1)
    for plot, own in enumerate(field.members(pixel_size)):
        plots[own] = plot
    groups = plots
    if not field.plots and (named := columns.named(PLOT)):
        groups = np.unique(columns.texts(named[0]), return_inverse=True)[1]
    count_column = stem_sizes.count_column(inputs, columns, groups.tolist())
    counts = stem_sizes.counts(inputs, columns, count_column, stems.dbh)
    classes = stem_status.classes(inputs, columns)
    dead, gone = stem_status.fates(inputs, columns, classes)
    kept = ~surplus_rows(columns, groups, stems.xy, stems.dbh, count_column, progress)
    has_rows = np.bincount(plots[kept & (plots >= 0)], minlength=len(field.plots)) > 0

    is_bare = np.isnan(stems.dbh) & np.isnan(stems.heights) & (count_column is None)
    if (stems.dbh > 0).any() and (empty := kept & is_bare & _is_alone(plots, kept)).any():
        message = tr("{layer}: a plot's only row has no DBH, so the plot is empty (rows {rows}).")
        progress.warn(message.format(rows=columns.rows(empty), **said))
        kept &= ~empty
    if (kept & gone).any():
        message = tr("{layer}: stumps and fallen stems are left out (rows {rows}).")
        progress.warn(message.format(rows=columns.rows(kept & gone), **said))
    kept &= ~gone & (counts > 0)
    if (kept & dead).any():
        message = tr("{layer}: {count:,} dead stems are in the stock table only (rows {rows}).")
        count = round(counts[kept & dead].sum())
        progress.info(message.format(count=count, rows=columns.rows(kept & dead), **said))
    if (stems.dbh > 0).any() and (unsized := kept & (plots >= 0) & np.isnan(stems.dbh)).any():
        message = tr("{layer}: stems with no DBH count as their plot's average (rows {rows}).")
        progress.warn(message.format(rows=columns.rows(unsized), **said))
    living = np.where(kept & ~dead, stems.dbh, np.nan)
    stem_sizes.doubt_sizes(inputs, columns, living, stems.heights)
    if (far := kept & _is_far(field, pixel_size)).any():
        message = tr("{layer}: some stems lie far outside the plot that they name (rows {rows}).")
        progress.warn(message.format(rows=columns.rows(far), **said))

    found = Stems(
        *(stems.xy[kept], stems.dbh[kept], stems.heights[kept]),
        None if stems.plots is None else stems.plots[kept],
        None if classes is None else np.array(classes, object)[kept].tolist(),
        *(dead[kept], counts[kept], stem_sizes.per_hectare(inputs, columns)[kept]),
    )
    is_empty = has_rows & ~np.isin(np.arange(len(has_rows)), plots[kept])
    designs = [replace(d, is_empty=empty) for d, empty in zip(field.designs, is_empty.tolist())]
    return FieldSample(found, field.plots, designs)


def _is_alone(plots: np.ndarray, kept: np.ndarray) -> np.ndarray:
    return (plots >= 0) & (np.bincount(plots + 1, kept)[plots + 1] == 1)


def _is_far(field: FieldSample, pixel_size: float) -> np.ndarray:
    stems = field.stems
    if stems.plots is None:
        return np.zeros(len(stems), bool)
    boxes = np.array([*(plot.bounds for plot in field.plots), [np.nan] * 4])[stems.plots]
    beyond = np.maximum(boxes[:, :2] - stems.xy, stems.xy - boxes[:, 2:]).max(axis=1)
    has_edge = np.array([*(not design.baf for design in field.designs), False])[stems.plots]
    return has_edge & (beyond * pixel_size > _FARTHEST)
