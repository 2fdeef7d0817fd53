"""Stand figures before and after the adjustment, their intervals, DBH, and the tools' counts."""

from __future__ import annotations

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
from shapely.geometry import Polygon, box, mapping, shape

from crownwise.algorithms import inventory
from crownwise.algorithms.crowns.map_crowns import MapCrowns
from crownwise.algorithms.inventory.reading import InventoryInput, read_inventory_input
from crownwise.algorithms.io.inputs import Inputs
from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.algorithms.lidar.presumed_trees import PresumedTrees
from crownwise.core.estimation.simulation import hits, simulated_hits
from crownwise.core.inventory import Inventory, published_dbh, take_inventory
from crownwise.core.inventory.equations.allometry import rmse
from crownwise.core.inventory.stands import top_height
from crownwise.core.lidar import Stand, TreeRules, presume_trees
from crownwise.core.runtime.progress import SILENT
from crownwise.tools.benchmarks.measure import plots, print_table

MEASURES = {
    "stems": "Stems per hectare",
    "basal_area": "Basal area, m²/ha",
    "volume": "Volume, m³/ha",
}
TOOLS = {
    "Map crowns": (MapCrowns, {}),
    "Presumed trees": (PresumedTrees, {}),
    "Presumed trees, `DIP=0`": (PresumedTrees, {"DIP": 0}),
}


def mapped(tool: str, raster: Path) -> Path:
    output = raster.with_name(f"{raster.stem}_{list(TOOLS).index(tool)}.gpkg")
    if not output.exists():
        kind, settings = TOOLS[tool]
        given = {"INPUT": str(raster), "OUTPUT": str(output), **settings}
        kind().create().run(given, QgsProcessingContext(), QgsProcessingFeedback(), {}, False)
    return output


def taken(**given: Any) -> tuple[InventoryInput, Inventory]:
    """Return what the algorithm works out with its defaults, before it writes anything."""
    parameters = {name: str(value) for name, value in given.items()}
    inputs = Inputs(inventory.Inventory().create(), parameters, QgsProcessingContext(), SILENT)
    forest = read_inventory_input(inputs, SILENT)
    stands = forest.stands.geometries if forest.stands else None
    trees = forest.mapped.trees if forest.mapped else None
    return forest, take_inventory(trees, forest.site, stands, forest.field, forest.rules)


def merged(path: Path, layers: list[Path]) -> Path:
    for layer in layers:
        mode = "append" if path.exists() else None
        gdal.VectorTranslate(str(path), str(layer), accessMode=mode, layerName="all")
    return path


def leave_each_plot_out(folder: Path) -> None:
    sites = sorted(folder.glob("perm_*"))
    crowns = merged(folder / "crowns.gpkg", [mapped("Map crowns", s / "rgb.tif") for s in sites])
    areas = merged(folder / "areas.gpkg", [site / "area.geojson" for site in sites])
    stems = merged(folder / "stems.gpkg", [site / "truth.geojson" for site in sites])
    every = taken(INPUT=crowns, AREA=areas, STANDS=areas, FIELD_PLOTS=areas, FIELD_STEMS=stems)[1]
    ends = np.cumsum([0, *(len(features(site / "truth.geojson")) for site in sites)])
    results = [
        taken(
            INPUT=crowns,
            AREA=areas,
            STANDS=f"{areas}|subset=fid={n}",
            FIELD_PLOTS=f"{areas}|subset=fid!={n}",
            FIELD_STEMS=f"{stems}|subset=fid<={ends[n - 1]} OR fid>{ends[n]}",
        )[1]
        for n in range(1, len(sites) + 1)
    ]
    rows = []
    for measure, name in MEASURES.items():
        truth = getattr(every.adjustment, measure).sample.field
        value, low, high = np.transpose([getattr(r.adjustment, measure).stands[0] for r in results])
        before = [getattr(r.table, measure.replace("stems", "density")) for r in results]
        for method, found, held in (
            ("as mapped", np.ravel(before), "–"),
            (
                "adjusted",
                value,
                f"{np.sum((low <= truth) & (truth <= high))} of {np.isfinite(low).sum()}",
            ),
            ("mean of the other plots", (truth.sum() - truth) / (len(truth) - 1), "–"),
        ):
            if np.isnan(found).all():
                continue
            errors = f"{np.mean(found - truth):+.1f}", f"{rmse(found, truth):.1f}"
            share = f"{rmse(found, truth) / truth.mean():.0%}"
            rows.append((f"{name}, {method}", f"{truth.mean():.1f}", *errors, share, held))
    print_table(["Measure", "Field mean", "Mean error", "RMSE", "Of the mean", "Held"], rows)


def chablais(site: Path) -> None:
    rows: list[tuple[object, ...]] = []
    for tool in list(TOOLS)[:2]:
        forest, result = taken(
            INPUT=mapped(tool, site / "chm.tif"),
            HEIGHTS=site / "chm.tif",
            STANDS=site / "area.geojson",
            FIELD_STEMS=site / "truth.geojson",
        )
        stems, matches, trees = forest.field.stems, result.calibration, result.trees
        field = stems.dbh[matches.stems]
        curves = {"published": published_dbh(trees.heights, trees.diameters)[matches.trees]}
        if matches.curve:
            curves[f"local, on {matches.size}"] = matches.curve.left_out
        for curve, found in curves.items():
            if np.isfinite(found).all():
                errors = np.mean(found - field), rmse(found, field)
                rows.append((tool, f"DBH in cm, {curve}", len(field), field.mean(), *errors))
        true_top = top_height(stems.heights, result.table.hectares[0])
        error = result.table.top_height[0] - true_top
        rows.append((tool, "Top height in m", "–", true_top, error, "–"))
    print_table(["Trees from", "Measure", "Stems", "Field", "Mean error", "RMSE"], rows)


def counts(sites: list[Path]) -> None:
    rows = []
    for site in sites:
        given, field = {"HEIGHTS": site / "chm.tif"}, "–"
        if (site / "area.geojson").exists():
            given["STANDS"] = site / "area.geojson"
            field = f"{len(features(site / 'truth.geojson')):,}"
        results = [taken(INPUT=mapped(tool, site / "chm.tif"), **given)[1] for tool in TOOLS]
        rows.append((site.name, field, *(f"{result.table.n_trees[0]:,}" for result in results)))
    print_table(["Plot", "Field stems", *TOOLS], rows)


def features(path: Path) -> list[dict[str, Any]]:
    return json.loads(path.read_text("utf-8"))["features"]


def second_tops() -> None:
    """Count the drawn crowns whose boxes hold a top, and those that hold several."""
    rows = []
    for name, pattern in (("NEON", "training/neon*"), ("IDTReeS", "*/idtrees*")):
        for dip in (0, TreeRules.dip):
            sums = np.zeros(3)
            for path in sorted(plots().glob(f"{pattern}/chm.tif")):
                scene = open_raster(str(path))
                crowns = [shape(f["geometry"]) for f in features(path.with_name("truth.geojson"))]
                boxes = np.array([scene.frame.from_map(crown).bounds for crown in crowns])
                stand = Stand("plot", box(0, 0, *scene.shape[::-1]))
                found = presume_trees(scene, [stand], TreeRules(dip=dip, breaks=(1,)))
                tops = np.vstack([np.zeros((0, 2)), *(trees.xy for trees in found)])[:, None]
                inside = ((tops >= boxes[:, :2]) & (tops <= boxes[:, 2:])).all(axis=2)
                sums += len(boxes), inside.any(axis=0).sum(), (inside.sum(axis=0) > 1).sum()
            rows.append(
                (name, f"{dip:g}", f"{sums[0]:,.0f}", *(f"{n / sums[0]:.0%}" for n in sums[1:]))
            )
    print_table(["Plots", "`DIP`", "Crowns", "With a top", "With several"], rows)


def thick_stems(folder: Path) -> None:
    """Count the trees of 40 cm or more, with each plot's stems given for its curve alone."""
    sums = np.zeros(3)
    for site in sorted(folder.glob("perm_*")):
        area = site / "area.geojson"
        given = {"AREA": area, "STANDS": area, "FIELD_STEMS": site / "truth.geojson"}
        forest, result = taken(INPUT=mapped("Map crowns", site / "rgb.tif"), **given)
        in_stock = result.stock.stems[result.stock.dbh >= 40].sum() * result.table.hectares[0]
        listed = result.trees.dbh[result.members[0]]
        sums += np.sum(forest.field.stems.dbh >= 40), in_stock, np.sum(listed >= 40)
    print_table(["Field stems", "Stock table", "`dbh_cm`"], [[f"{count:.0f}" for count in sums]])


def cut_into_cells(site: Path) -> Path:
    """Write a plot of 50 × 100 m as 20 cells."""
    outline = shape(features(site / "area.geojson")[0]["geometry"]).minimum_rotated_rectangle
    corner, *others = np.array(outline.exterior.coords)[[0, 1, 3]]
    sides = np.array(sorted(others - corner, key=np.linalg.norm)) / [[4], [5]]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    cells = [Polygon(corner + (square + step) @ sides) for step in np.argwhere(np.ones((4, 5)))]
    layer = json.loads((site / "area.geojson").read_text("utf-8"))
    layer["features"] = [{"type": "Feature", "geometry": mapping(cell)} for cell in cells]
    (site / "cells.geojson").write_text(json.dumps(layer), "utf-8")
    return site / "cells.geojson"


def real_intervals(folder: Path) -> None:
    """Each plot is a stand, and its cells are the field plots that are drawn."""
    field: dict[str, list[np.ndarray]] = {measure: [] for measure in MEASURES}
    seen: dict[str, list[np.ndarray]] = {measure: [] for measure in MEASURES}
    for site in sorted(folder.glob("perm_*")):
        given = {"FIELD_PLOTS": cut_into_cells(site), "FIELD_STEMS": site / "truth.geojson"}
        crowns = mapped("Map crowns", site / "rgb.tif")
        found = taken(INPUT=crowns, AREA=site / "area.geojson", **given)[1].adjustment
        for measure in MEASURES:
            sample = getattr(found, measure).sample
            field[measure].append(sample.field)
            seen[measure].append(sample.mapped)
    rng, rows = np.random.default_rng(0), []
    for design in ((5, 0, 0), (3,), (8,), (3, 3, 3), (2,) * 5, (1,) * 10, (4, 4, 4, 0, 0, 0)):
        shares = []
        for measure in MEASURES:
            orders = (rng.permutation(10)[: len(design)] for _ in range(1000 // len(design)))
            held = [
                hits([field[measure][n] for n in own], [seen[measure][n] for n in own], design, rng)
                for own in orders
            ]
            shares.append(_coverage(np.array(held), design))
        rows.append((_called(design), *shares))
    print_table(["Plots in each stand", *MEASURES.values()], rows)


def simulated_intervals() -> None:
    rows, cases = [], ((0, False), (0.1, False), (0.1, True))
    for design in ((5, 0, 0), (3,), (12,), (3,) * 4, (2,) * 5, (1,) * 8, (0, 4, 0, 4, 0, 4)):
        runs = 1000 // len(design)
        found = (simulated_hits(design, spread, grows, runs, 0) for spread, grows in cases)
        rows.append((_called(design), *(_coverage(held, design) for held in found)))
    print_table(["Plots in each stand", "Stands alike", "Stands differ", "Scatter grows"], rows)


def _called(design: tuple[int, ...]) -> str:
    return ", ".join(map(str, design)) if len(set(design)) > 1 else f"{len(design)} × {design[0]}"


def _coverage(held: np.ndarray, design: tuple[int, ...]) -> str:
    """The share of intervals that hold the truth: in stands with plots, without, and in all."""
    has_plots = np.array(design) > 0
    parts = held[:, :-1][:, has_plots], held[:, :-1][:, ~has_plots], held[:, -1]
    return " / ".join(f"{np.nanmean(p):.0%}" if np.isfinite(p).any() else "–" for p in parts)


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lidar = [plots() / "lidar" / site for site in ("chablais3", "megaplot_notruth")]
        for site in [*plots().glob("stems/*"), *lidar]:
            shutil.copytree(site, folder / site.name, copy_function=shutil.copyfile)
            (folder / site.name).chmod(0o755)
        leave_each_plot_out(folder)
        thick_stems(folder)
        real_intervals(folder)
        chablais(folder / "chablais3")
        counts([path.parent for path in sorted(folder.glob("*/chm.tif"))])
    second_tops()
    simulated_intervals()
    application.exitQgis()


if __name__ == "__main__":
    main()
