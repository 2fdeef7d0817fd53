"""The report of an area-based run: the figures first, then what they rest on."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

import numpy as np

from ...core.area.job import AreaJob
from ...core.area.metrics import meaning_of
from ...core.area.model import AreaModel, Form
from ...core.area.plots import MeasuredPlots
from ...core.area.sources import CanopyHeights
from ...core.area.stands import StandTable
from ...core.area.validation import MOST_FOLDS, Validation
from ...core.runtime.text import tr
from ...core.version import VERSION
from ..io.frame import spatial_reference
from ..report import COLOURS, MapLayer, Report, Series, draw_map, draw_plot
from .overview import Overview
from .reading import AreaInput

_MOST_OUTLINES, _MOST_NAMES = 2500, 40
_PLOTS, _LINES = "#0050c8", "#222222"


def area_report(
    given: AreaInput,
    job: AreaJob,
    model: AreaModel,
    table: StandTable,
    overview: Overview,
    doubts: Sequence[str],
) -> Report:
    report = Report(tr("Area-based estimate of {field}").format(field=model.attribute))
    mean, low, high = table.overall
    report.numbers(
        {
            tr("Hectares"): table.overall_hectares,
            tr("Mean"): mean,
            tr("95% from"): low,
            tr("95% to"): high,
            tr("Total"): mean * table.overall_hectares,
        }
    )
    for doubt in doubts:
        report.note(doubt)
    _add_map(report, given, job, overview)
    _add_stands(report, given, table)
    _add_model(report, given, model)
    if job.plots and job.validation:
        _add_validation(report, job.plots, job.validation, is_saved=given.model is not None)
    _add_sources(report, given, job)
    return report


def _add_map(report: Report, given: AreaInput, job: AreaJob, overview: Overview) -> None:
    view = given.frame.north_up()
    layers = overview.layers(view)
    if given.stands and len(given.stands) <= _MOST_OUTLINES:
        outlines = [view.to_map(stand) for stand in given.stands.geometries]
        names = given.stand_names if len(outlines) <= _MOST_NAMES else []
        layers.append(MapLayer(tr("Stands"), outlines, _LINES, 0, names=names))
    if job.plots:
        layers.append(MapLayer(tr("Field plots"), view.points_to_map(job.plots.centres), _PLOTS))
    figure = draw_map(layers, "m" if given.frame.crs else tr("map units"))
    report.figure(figure, tr("Grid north is up.") if given.frame.crs else "")


def _add_stands(report: Report, given: AreaInput, table: StandTable) -> None:
    report.heading(tr("Stands"))
    columns = {
        tr("Stand"): given.stand_names,
        tr("Hectares"): table.hectares,
        tr("Plots"): table.n_plots,
        **dict(zip([tr("Mean"), tr("95% from"), tr("95% to")], np.array(table.means).T)),
        tr("Total"): table.totals,
        tr("Beyond the range, %"): table.extrapolated,
    }
    if any(table.notes):
        columns[tr("Note")] = table.notes
    report.table(list(columns), zip(*columns.values()))
    report.paragraph(
        tr(
            "A total is the mean times the hectares with data. It holds for a value per hectare, "
            "such as volume, and means nothing for a height or a diameter."
        )
    )
    if given.plots:
        report.paragraph(
            tr(
                "A mean is that of the stand's cells, plus the mean error on its own plots if it "
                "has three, and otherwise on all plots. In that case its interval allows for whole "
                "stands lying off the model. The intervals assume that the plots were placed at "
                "random or on a grid, and not picked as typical."
            )
        )


def _add_model(report: Report, given: AreaInput, model: AreaModel) -> None:
    equation = model.equation
    report.heading(tr("The equation"))
    report.paragraph(equation.written(model.attribute))
    if equation.ranges:
        report.table(
            [tr("Metric"), tr("Meaning"), tr("Least on the plots"), tr("Most on the plots")],
            [(name, meaning_of(name) or None, *ends) for name, ends in equation.ranges.items()],
        )
    said = [tr("A prediction is never below 0.")]
    if equation.is_zero_in_the_open:
        said.append(tr("It is 0 where nothing is 2 m high."))
    if equation.form is not Form.LINEAR:
        curve = tr(
            "The equation includes a factor of {factor:.3f} for the bias of a fit on roots or "
            "logarithms, and stops at {ceiling:.4g}."
        )
        said.append(curve.format(factor=equation.factor, ceiling=equation.ceiling))
    if given.model:
        saved = tr("It was fitted earlier to {count} plots, on which its error was {error:.3g}.")
        said.append(saved.format(count=model.n_plots, error=model.rmse))
    report.paragraph(" ".join(said))


def _add_validation(
    report: Report, plots: MeasuredPlots, validation: Validation, *, is_saved: bool
) -> None:
    report.heading(tr("How well it predicts"))
    report.numbers(
        {
            tr("Plots"): len(plots.names),
            tr("RMSE"): validation.rmse,
            tr("RMSE, % of the mean"): 100 * validation.relative_rmse,
            tr("Bias"): validation.bias,
            tr("Variance explained, %"): 100 * validation.explained,
        }
    )
    how = tr(
        "Each plot was predicted by a model made without it, whose form and metrics were chosen "
        "anew, so the error includes that of choosing."
    )
    if is_saved:
        how = tr("The saved model was not fitted again. These are its errors on the given plots.")
    elif len(plots.names) > MOST_FOLDS:
        how += " " + tr("The plots were left out in {count} groups.").format(count=MOST_FOLDS)
    plain = tr("The plots' plain mean has a root mean square error (RMSE) of {error:.4g}.")
    report.paragraph(f"{how} {plain.format(error=validation.rmse_of_the_mean)}")
    observed, predicted, misfits = validation.observed, validation.predicted, validation.misfits()
    ends = [0, max(observed.max(), predicted.max())]
    series = [
        Series(tr("Measured as predicted"), ends, ends, "dashed", COLOURS[-1]),
        Series(tr("Plots"), predicted, observed, "points", COLOURS[0]),
    ]
    if len(misfits):
        bad = predicted[misfits], observed[misfits]
        series.append(Series(tr("Fits badly"), *bad, "points", COLOURS[2]))
    report.figure(draw_plot(series, tr("Predicted"), tr("Measured")))
    errors, notes = predicted - observed, dict.fromkeys(misfits.tolist(), tr("Fits badly"))
    report.table(
        [tr("Plot"), tr("Measured"), tr("Predicted"), tr("Error"), tr("Note")],
        [
            (plots.names[n], observed[n], predicted[n], errors[n], notes.get(n, ""))
            for n in np.argsort(-np.abs(errors), kind="stable").tolist()
        ],
    )


def _add_sources(report: Report, given: AreaInput, job: AreaJob) -> None:
    report.heading(tr("Sources"))
    is_heights, crs = isinstance(job.source, CanopyHeights), given.frame.crs
    rows = {
        tr("Canopy heights") if is_heights else tr("Metrics"): job.source.name,
        tr("Field plots"): given.plots_name,
        tr("Saved model"): given.model_name,
        tr("Stands"): given.stands.name if given.stands else "",
        tr("Cell size"): f"{job.cells.size:.4g} m",
        tr("CRS"): spatial_reference(crs).GetName() if crs else "",
        tr("Made"): f"{date.today().isoformat()}, Crownwise {VERSION}",
    }
    report.table([], [row for row in rows.items() if row[1]])
