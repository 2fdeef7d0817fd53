"""The area-based model's error on real plots, its estimator beside R's, and its intervals."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

import numpy as np
from qgis.core import QgsApplication, QgsProcessingContext
from scipy import special
from shapely.geometry import box

from crownwise.algorithms.area import AreaModel
from crownwise.algorithms.area.reading import read_area_input
from crownwise.algorithms.io.inputs import Inputs
from crownwise.core.area import map_attribute
from crownwise.core.area.findings import LEAST_EXPLAINED
from crownwise.core.area.job import AreaJob
from crownwise.core.area.simulation import interval_hits
from crownwise.core.area.validation import Validation, cross_validate
from crownwise.core.estimation import DIFFERENCE, Sample, estimate_means
from crownwise.core.runtime.progress import SILENT
from crownwise.tools.benchmarks.measure import plots, print_table

NEON_FIELDS = "biomass_t_ha", "basal_m2_ha", "stems_ha", "lorey_m"
GRISONS_METRICS = "mean", "stddev", "max", "q75"
FORESTINVENTORY = {
    "A": (391.1605, 995.5602),
    "B": (419.6746, 1214.6053),
    "C": (328.0117, 916.2266),
    "D": (371.0596, 1272.7056),
}
"""The estimate and external variance of `twophase` in each small area, from its README."""
DESIGNS = {
    "4 plots in each of 6 stands": [4] * 6,
    "1 plot in each of 20 stands, and 10 with none": [1] * 20 + [0] * 10,
    "2 plots in each of 6 stands, and 6 with none": [2] * 6 + [0] * 6,
    "5 plots in each of 4 stands, and 8 with none": [5] * 4 + [0] * 8,
}
RUNS = 100


def read_table(path: Path) -> np.ndarray:
    """Return a CSV file's rows, with columns by name and NaN for blanks."""
    lines = path.read_text("utf-8").replace('"', "").splitlines()
    return np.genfromtxt(lines, None, delimiter=",", names=True, encoding="utf-8")


def line_left_out(x: np.ndarray, y: np.ndarray) -> Validation:
    """The peer: a straight line, with each plot left out in turn."""
    lines = (np.polyfit(np.delete(x, n), np.delete(y, n), 1) for n in range(len(y)))
    return Validation(y, np.array([np.polyval(line, at) for line, at in zip(lines, x)]))


def neon_site(folder: Path, field: str) -> tuple[Validation, Validation]:
    """Return the checks of a default run and of the line on mean height."""
    files = {"INPUT": str(folder / "chm.tif"), "FIELD_PLOTS": str(folder / "plots.geojson")}
    inputs = Inputs(AreaModel().create(), {**files, "FIELD": field}, QgsProcessingContext(), SILENT)
    given = read_area_input(inputs)
    job = AreaJob.prepare(given.source, given.plots)
    assert job.plots and job.validation
    return job.validation, line_left_out(job.plots.metrics[:, 0], job.plots.values)


def alpine(
    rows: np.ndarray, names: list[str], mean: str, field: str
) -> tuple[Validation, Validation]:
    """As `neon_site`, for a table of plots with their metrics."""
    metrics = np.column_stack([rows[name] for name in names]).astype(float)
    return cross_validate(metrics, names, rows[field]), line_left_out(rows[mean], rows[field])


def as_forestinventory(rows: np.ndarray, area: str) -> tuple[float, float]:
    """Return our estimate and variance for a small area, given the regression that R fits.

    R's points are a sample of the area, where our cells are all of it, so its variance has a term
    for the first phase. That is added here.
    """
    is_in, is_plot = rows["smallarea"] == area, np.isfinite(rows["tvol"])
    terms = np.column_stack([np.ones(len(rows)), is_in, *(rows[n] for n in GRISONS_METRICS)])
    field, own = rows["tvol"][is_plot], np.flatnonzero(is_in[is_plot])
    predicted = terms @ np.linalg.lstsq(terms[is_plot], field, rcond=None)[0]
    sample = Sample(field, predicted[is_plot], np.ones(len(field)), 1 - is_in[is_plot], DIFFERENCE)
    stand = np.array([predicted[is_in].mean()]), np.array([is_in.sum()], float)
    value, _, high = estimate_means(sample, *stand, [own]).stands[0]
    variance = ((high - value) / special.stdtrit(len(own) - 1, 0.975)) ** 2
    return value, variance + field[own].var(ddof=1) / is_in.sum()


def grisons_by_default(rows: np.ndarray) -> np.ndarray:
    """Return each small area's mean and interval, with every point as a cell of 500 m²."""
    rows = rows[np.argsort(rows["smallarea"], kind="stable")]
    ends = np.searchsorted(rows["smallarea"], [*FORESTINVENTORY, "Z"])
    measured = np.flatnonzero(np.isfinite(rows["tvol"]))
    found = map_attribute(
        {name: rows[name][None] for name in GRISONS_METRICS},
        500**0.5,
        [box(n, 0, n + 1, 1) for n in measured],
        rows["tvol"][measured],
        stands=[box(left, 0, right, 1) for left, right in zip(ends, ends[1:])],
    )
    assert found.stands
    return np.array(found.stands.means)


def print_errors(ground: Path, grisons: np.ndarray) -> None:
    sites, checks = sorted(ground.glob("neon_*")), {}
    for field in NEON_FIELDS:
        checks[f"NEON, {field}"] = [neon_site(site, field) for site in sites]
    rows = read_table(ground / "quatre_montagnes/plots.csv")
    names = list(rows.dtype.names[rows.dtype.names.index("zmax") :])
    for field in ("G_m2_ha", "N_ha", "D_mean_cm"):
        checks[f"Quatre Montagnes, {field}"] = [alpine(rows, names, "zmean", field)]
    measured = grisons[np.isfinite(grisons["tvol"])]
    checks["Grisons, tvol"] = [alpine(measured, list(GRISONS_METRICS), "mean", "tvol")]
    table = []
    for title, pairs in checks.items():
        errors = [
            (a.relative_rmse, b.relative_rmse, a.rmse_of_the_mean / a.observed.mean())
            for a, b in pairs
        ]
        table.append([title, *(f"{error:.3f}" for error in np.mean(errors, axis=0))])
    print_table(["Relative RMSE", "Crownwise", "Line on mean height", "Plots' mean"], table)
    biomass = zip(sites, checks["NEON, biomass_t_ha"])
    warned = [site.name for site, (ours, _) in biomass if ours.explained < LEAST_EXPLAINED]
    print(f"Warned that the heights explain nothing of biomass: {', '.join(warned)}\n")


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    with tempfile.TemporaryDirectory() as scratch:
        ground = Path(shutil.copytree(plots() / "field/ground", Path(scratch) / "ground"))
        grisons = read_table(ground / "grisons/plots.csv")
        print_errors(ground, grisons)
    print_table(
        ["Area", "R", "Its variance", "Ours", "Our variance", "Default run", "From", "To"],
        [
            (area, *theirs, *as_forestinventory(grisons, area), *default)
            for (area, theirs), default in zip(FORESTINVENTORY.items(), grisons_by_default(grisons))
        ],
    )
    rows = []
    for title, design in DESIGNS.items():
        rng = np.random.default_rng(0)
        for spread in (0, 0.15):
            hits = np.array([interval_hits(design, spread, rng) for _ in range(RUNS)])
            shares = (
                np.nanmean(hits[:, :-1]),
                np.nanmean(hits[:, -1]),
                np.isnan(hits[:, :-1]).mean(),
            )
            rows.append((title, *(f"{share:.0%}" for share in (spread, *shares))))
    print_table(["Design", "Stands off by", "Stands held", "Whole held", "No interval"], rows)


if __name__ == "__main__":
    main()
