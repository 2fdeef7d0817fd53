"""What the clustering algorithms share: their parameters, fields and wording."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core.lidar import Clustering, ClusterRules
from ...core.lidar.clustering.clusters import SIGNIFICANCE
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..io.inputs import Inputs

CLUSTER_FIELDS = {
    "cluster_id": int,
    "area_m2": float,
    "n_points": int,
    "dens_ratio": float,
    "p_value": float,
}
POINT_FIELDS = {"feature": int, "cluster_id": int}


def cluster_parameters(min_points: int = ClusterRules.min_points) -> list[Any]:
    return [
        p.number(
            "CLUSTERS",
            tr("Most clusters (0 = no limit)"),
            ClusterRules.clusters,
            tr("How many separate pockets you see. Only that many of the largest are kept."),
            whole=True,
        ),
        p.number(
            "CLOSING",
            tr("Closing in rings of cells (0 = none)"),
            ClusterRules.closing,
            tr("Smooths outlines and plugs holes. More rings also join pockets that are close."),
            most=10,
            whole=True,
        ),
        p.number(
            "MIN_AREA",
            tr("Smallest cluster in square metres"),
            ClusterRules.min_area,
            tr("Smaller clusters are dropped from the result. A hectare is 10,000."),
        ),
        p.added_later(
            p.number(
                "MIN_POINTS",
                tr("Fewest points in a cluster"),
                min_points,
                tr("Clusters of fewer trees or points are dropped from the result."),
                least=1,
                whole=True,
            )
        ),
        p.number(
            "SIMULATIONS",
            tr("Simulations (0 = no test)"),
            ClusterRules.simulations,
            tr("Random patterns behind the p-value. It can reach 0.05 with 19, and 0.01 with 99."),
            most=999_999,
            whole=True,
        ),
        p.advanced(
            p.flag(
                "REFINE",
                tr("With closing, smooth the clusters"),
                ClusterRules.refine,
                tr("Untick this for the published method, whose outlines follow the cells."),
            )
        ),
    ]


def cluster_outputs(p_value_label: str) -> list[Any]:
    return [
        p.layer_output("OUTPUT", tr("Clusters"), p.POLYGONS, by_default=True),
        p.layer_output(
            "OUTPUT_POINTS",
            tr("Feature and clutter points"),
            p.POINTS,
            tr("The field feature is 1 for a point in a cluster, and 0 for clutter."),
        ),
        p.report_output(
            tr("Clustering report"), tr("The map, likelihood profile, density ratio and p-value.")
        ),
        QgsProcessingOutputNumber("P_VALUE", p_value_label),
        QgsProcessingOutputNumber("CLUSTER_COUNT", tr("Number of clusters")),
    ]


def read_cluster_rules(inputs: Inputs) -> ClusterRules:
    rules = ClusterRules(
        clusters=inputs.integer("CLUSTERS"),
        closing=inputs.integer("CLOSING"),
        refine=inputs.flag("REFINE"),
        min_area=inputs.number("MIN_AREA"),
        simulations=inputs.integer("SIMULATIONS"),
        min_points=inputs.integer("MIN_POINTS"),
    )
    if 0 < rules.simulations < 19:
        inputs.progress.warn(tr("With fewer than 19 simulations, p cannot reach 0.05."))
    return rules


def cluster_columns(clustering: Clustering, ids_taken: int = 0) -> dict[str, Any]:
    return {
        "cluster_id": ids_taken + 1 + np.arange(len(clustering.areas)),
        "area_m2": clustering.areas.round(2),
        "n_points": clustering.counts,
        "dens_ratio": clustering.density_ratios.round(3),
        "p_value": clustering.p_value,
    }


def point_columns(labels: np.ndarray, ids_taken: int = 0) -> dict[str, Any]:
    ids = [ids_taken + label if label else None for label in labels.tolist()]
    return {"feature": labels > 0, "cluster_id": ids}


def cluster_style(
    classes: dict[str, tuple[str, str]], hidden: Collection[str] = ()
) -> styles.Style:
    """Filled pockets for each expression, of which some load unticked. Chance ones are dashed."""
    real = f"coalesce(p_value, 0) <= {SIGNIFICANCE}"
    looks = {f"{test} AND {real}": look for test, look in classes.items()}
    shown = " OR ".join(test for test in classes if test not in hidden)

    def apply(layer: Any) -> None:
        styles.rules(looks, tr("May be chance"), fill=0.35)(layer)
        *pockets, chance = layer.renderer().rootRule().children()
        for rule, test in zip(pockets, classes):
            rule.setActive(test not in hidden)
        chance.setIsElse(False)
        chance.setFilterExpression(f"NOT ({real}) AND ({shown})")

    return apply


def point_style() -> styles.Style:
    classes = {1: (styles.MAGENTA, tr("In a cluster")), 0: (styles.WHITE, tr("Clutter"))}
    return styles.categories("feature", classes)


def verdict(clustering: Clustering) -> str:
    """Return the result in plain words."""
    if clustering.may_be_chance and not clustering.polygons:
        message = tr("No clustering (p = {p:.3g}).")
    elif clustering.may_be_chance:
        message = tr(
            "No clustering (p = {p:.3g}). Chance alone often makes patches like these, so do not "
            "take the outlines for real clusters."
        )
    elif not clustering.polygons:
        message = tr("No patch that is large enough stands out as denser than the rest.")
    elif math.isnan(clustering.p_value):
        message = tr(
            "The patches are {ratio:.1f} times as dense as the rest. They were not tested, and "
            "chance alone also makes such patches."
        )
    else:
        message = tr("Clustered (p = {p:.3g}), at {ratio:.1f} times the density of the rest.")
    return message.format(p=clustering.p_value, ratio=clustering.density_ratio)
