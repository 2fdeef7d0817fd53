"""What an analyst should know before trusting a model or a stand's figures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..runtime.advice import about
from ..runtime.text import listed, tr
from .cells import Cells
from .model import AreaModel
from .plots import MeasuredPlots
from .sources import CanopyHeights, Source
from .stands import StandTable
from .validation import Validation

LEAST_EXPLAINED = 0.1
MOST_EXTRAPOLATED = 50
"""In per cent. Even among like cells, 2 in n + 1 lie beyond the range of n plots in a metric."""
_FEW_PLOTS = 10
# Lengths that differ by more than this factor give other percentiles and another spread.
_UNLIKE = 1.5
# A saved model is doubted if its error here is this many times that on its own plots.
_WORSE = 2


def of_model(
    model: AreaModel,
    source: Source,
    cells: Cells,
    plots: MeasuredPlots | None,
    validation: Validation | None,
) -> Iterator[str]:
    sides = [model.cell_size, *([plots.side] if plots else [])]
    if unlike := [side for side in sides if _are_unlike(side, cells.size)]:
        message = tr(
            "Cells are {size:.3g} m wide, but the plots match cells of {side:.3g} m. Metrics "
            "change with the area that they cover, so the map may be biased."
        )
        yield about("cell_size", message.format(size=cells.size, side=unlike[0]))
    pixel = source.scene.pixel_size
    if isinstance(source, CanopyHeights) and _are_unlike(model.pixel_size or pixel, pixel):
        message = tr(
            "The model was made on pixels of {old:.3g} m, and {raster} has {new:.3g} m. Canopy "
            "heights change with the pixel size, so the map may be biased."
        )
        yield message.format(old=model.pixel_size, new=pixel, raster=source.name)
    if model.n_plots < _FEW_PLOTS:
        message = tr("The model rests on only {count} plots, so even its error is uncertain.")
        yield message.format(count=model.n_plots)
    if plots and validation:
        yield from _of_plots(model, plots, validation, source)


def _of_plots(
    model: AreaModel, plots: MeasuredPlots, validation: Validation, source: Source
) -> Iterator[str]:
    lacking = [n for n, column in zip(source.names, plots.metrics.T) if np.isnan(column).any()]
    if lacking:
        yield tr("Metrics that some plots lack are not used: {names}.").format(
            names=listed(lacking)
        )
    if len(plots.values) > 1 and not np.ptp(plots.values):
        yield tr("Every plot has the same {field}. Check the field.").format(field=model.attribute)
    if len(plots.values) > 2 and validation.explained < LEAST_EXPLAINED:
        message = tr(
            "The heights explain little or nothing of {field}: the model's error is {error:.3g}, "
            "and that of the plots' plain mean is {plain:.3g}. Do not trust differences between "
            "cells or stands. Check the plots' positions, or add plots in lower and taller forest."
        )
        yield message.format(
            field=model.attribute, error=validation.rmse, plain=validation.rmse_of_the_mean
        )
    if validation.rmse > _WORSE * model.rmse and validation.relative_rmse > LEAST_EXPLAINED:
        message = tr(
            "The saved model's error on these plots is {error:.3g}, against {own:.3g} on its own. "
            "Check that they measure {field} in the same unit, or fit a new model."
        )
        yield message.format(error=validation.rmse, own=model.rmse, field=model.attribute)
    if len(misfits := validation.misfits()):
        pair = tr("{plot} (measured {observed:.4g}, predicted {predicted:.4g})")
        named = [
            pair.format(plot=plots.names[n], observed=plots.values[n], predicted=predicted)
            for n, predicted in zip(misfits, validation.predicted[misfits])
        ]
        message = tr(
            "Plots that fit badly: {plots}. The usual cause is a wrong position, or a felling "
            "between the flight and the field work. They are kept; correct or remove them."
        )
        yield message.format(plots=listed(named))


def of_stands(table: StandTable, names: Sequence[str]) -> Iterator[str]:
    """Yield each note once, with the stands that have it."""
    is_empty, lows = np.isnan(table.mapped), np.array([mean.low for mean in table.means])
    for chosen, message in (
        (is_empty, tr("Stands with no data: {stands}.")),
        (
            table.is_partial & ~is_empty,
            tr("Stands with data for only a part, to which their totals refer: {stands}."),
        ),
        (
            table.extrapolated > MOST_EXTRAPOLATED,
            tr("Stands that lie mostly beyond the plots' range, and need plots: {stands}."),
        ),
        (
            np.isnan(lows) & ~is_empty,
            tr("Stands with no interval, for the reason in their note: {stands}."),
        ),
    ):
        if chosen.any():
            yield message.format(stands=listed([names[n] for n in np.flatnonzero(chosen)]))


def _are_unlike(one: float, other: float) -> bool:
    return max(one, other) > _UNLIKE * min(one, other)
