"""The report on clusters: a summary, and a section for each pattern of points."""

from __future__ import annotations

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core.lidar import Clustering, ClusterRules
from ...core.runtime.text import tr
from ..report import MapLayer, Report, Series, draw_map, draw_plot
from .clusters import verdict

_MOST_DOTS = 4000
_MOST_PROFILE_STEPS = 700


def add_clustering(
    report: Report,
    clustering: Clustering,
    xy: np.ndarray,
    boundary: BaseGeometry,
    ids_taken: int = 0,
    *,
    y_down: bool = False,
) -> None:
    (report.note if clustering.may_be_chance else report.paragraph)(verdict(clustering))
    report.numbers(
        {
            tr("p-value"): clustering.p_value,
            tr("Density ratio"): clustering.density_ratio,
            tr("Mixture share"): clustering.mixture_share,
            tr("Points"): len(clustering.log_ratios),
        }
    )
    shown = np.random.default_rng(0).permutation(len(xy))[:_MOST_DOTS]
    in_cluster, size = clustering.labels[shown] > 0, 4 if len(shown) < 1500 else 2.5
    layers = [
        MapLayer("", [boundary], "#555555", fill=0.04),
        MapLayer(tr("Clusters"), clustering.polygons, "#e69f00"),
        MapLayer(tr("Clutter"), xy[shown[~in_cluster]], "#8a948d", size=size),
        MapLayer(tr("Feature points"), xy[shown[in_cluster]], "#b34700", size=size),
    ]
    thinned = tr("{count:,} of the points are drawn.").format(count=len(shown))
    report.figure(draw_map(layers, y_down=y_down), thinned if len(shown) < len(xy) else "")
    if clustering.polygons:
        ids = range(ids_taken + 1, ids_taken + 1 + len(clustering.polygons))
        report.table(
            [tr("Cluster"), tr("Area (ha)"), tr("Points"), tr("Density ratio")],
            zip(ids, clustering.areas / 10_000, clustering.counts, clustering.density_ratios),
        )
    ratios, best = clustering.log_ratios, clustering.best
    steps = np.union1d(np.linspace(0, len(ratios) - 1, _MOST_PROFILE_STEPS).astype(int), [best])
    profile = [Series("", steps + 1, ratios[steps]), Series("", [best + 1], [ratios[best]])]
    report.figure(
        draw_plot(profile, tr("Number of smallest cells taken"), tr("Log-likelihood ratio")),
        tr("The likelihood profile against an even density. The dot marks the chosen set."),
    )


def add_settings(report: Report, rules: ClusterRules, chance: str) -> None:
    """Close the report with how it was made. `chance` says what the random patterns are."""
    report.heading(tr("How to read this"))
    report.paragraph(
        tr(
            "The density ratio is points per hectare in the clusters over that in the rest. The "
            "mixture share is the part of all points that the clusters hold beyond an even spread. "
            "The p-value is how often a random pattern scores as high as the real one; it is for "
            "the pattern as a whole, not for each cluster."
        )
    )
    report.paragraph(chance)
    report.table(
        [],
        [
            (tr("Most clusters (0 = no limit)"), rules.clusters),
            (tr("Closing in rings of cells (0 = none)"), rules.closing),
            (tr("Smallest cluster in square metres"), round(rules.min_area)),
            (tr("Fewest points in a cluster"), rules.min_points),
            (tr("Simulations (0 = no test)"), rules.simulations),
        ],
    )
