"""F1 on two thirds of a site that the network never saw, before and after teaching on the rest."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from shapely.affinity import translate
from shapely.geometry import box
from shapely.ops import unary_union

from ...core.assessment import in_area
from ...core.crowns import plan_crowns
from ...core.crowns.mapping import ByNetwork
from ...core.crowns.prediction import shipped_model
from ...core.crowns.teaching import Site, TrainingCrowns, teach
from ...core.raster.scene import ArrayScene
from ...core.runtime.progress import SILENT
from ..benchmarks.measure import print_table
from .crown_plots import Plot, f1_by_site, read_plots
from .crowns import mapped

_SITES = [
    ("validation/campo*", "rgb"),
    ("validation/citrus*", "rgb"),
    ("crowns/paracou*", "rgb"),
    ("crowns/china*", "dsm"),
    ("counting/oilpalm_zenxin*", "rgb"),
    ("crowns/neon_soap*", "rgb"),
    ("training/neon_clbj*", "rgb"),
    ("training/neon_soap*", "chm"),
    ("training/neon_clbj*", "chm"),
]


def thirds(plots: list[Plot]) -> Iterator[tuple[Plot, list[Plot]]]:
    """Yield each third of a site as one plot, with the rest."""
    if len(plots) % 3 == 0:
        for part in range(3):
            rest = [plot for index, plot in enumerate(plots) if index % 3 != part]
            yield _side_by_side(plots[part::3]), rest
        return
    plot = _side_by_side(plots)
    area, (rows, columns) = unary_union(plot.area), plot.scene.shape
    edges = [0, *np.quantile([crown.centroid.x for crown in plot.truth], [1 / 3, 2 / 3]), columns]
    for left, right in zip(edges, edges[1:]):
        strip = box(left, 0, right, rows)
        taught, other = (
            replace(plot, area=[part], truth=[c for c in plot.truth if in_area([c], [part])[0]])
            for part in (area & strip, area - strip)
        )
        yield taught, [other]


def _side_by_side(plots: list[Plot]) -> Plot:
    """Return one raster with a gap of nodata between the plots, which share a pixel size."""
    lefts = np.cumsum([0, *(plot.scene.shape[1] * 5 // 4 for plot in plots)])
    first, truth, area = plots[0].scene, [], []
    values = np.full((first.n_bands, max(p.scene.shape[0] for p in plots), lefts[-1]), np.nan, "f4")
    for plot, left in zip(plots, lefts):
        rows, columns = plot.scene.shape
        values[:, :rows, left : left + columns] = plot.scene.values
        truth += [translate(crown, left) for crown in plot.truth]
        area += [translate(part, left) for part in plot.area or [box(0, 0, columns, rows)]]
    return replace(plots[0], scene=ArrayScene(values, first.pixel_size), truth=truth, area=area)


def trial(taught: Plot, rest: list[Plot]) -> list[float]:
    """Return the crowns taught, the check's F1 before and after, and the same on the rest."""
    plan = plan_crowns(taught.scene, model=shipped_model())
    assert plan is not None and isinstance(plan.evidence, ByNetwork)
    training = TrainingCrowns.of(taught.truth, taught.area, taught.scene.shape, SILENT)
    result = teach([Site(plan.evidence, training)])
    scores = [
        f1_by_site(("rest", plot.tally(mapped(plot, model=model))) for plot in rest)["rest"]
        for model in (shipped_model(), result.model)
    ]
    return [len(training.crowns), result.before, result.after, result.is_better, *scores]


def main() -> None:
    rows, gains = [], []
    for pattern, raster in _SITES:
        plots = read_plots(pattern, raster)
        trials = np.array([trial(*split) for split in thirds(plots)])
        crowns, _, _, kept, before, after = trials.T
        gains.append(after - before)
        each = ", ".join(f"{gain:+.2f}" for gain in gains[-1])
        site = f"{plots[0].site}, {raster}"
        rows.append(
            [site, round(crowns.mean()), int(kept.sum()), before.mean(), after.mean(), each]
        )
    print_table(["Site", "Crowns taught", "Kept, of 3", "Before", "After", "Each gain"], rows)
    print(f"Mean gain {np.mean(gains):+.3f}; least {np.min(gains):+.3f}")


if __name__ == "__main__":
    main()
