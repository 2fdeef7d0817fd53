"""Clusters in any layer of points."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...core import Progress
from ...core.lidar import estimate_boundary, find_clusters
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.layers.features import POINTS, Features
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT, POLYGON
from ..report import Report
from . import clusters as shared
from .report import add_clustering, add_settings


class PointClusters(Algorithm):
    GROUP = "lidar"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Outline dense patches of points")

    def keywords(self) -> str:
        return tr(
            "Voronoi,Thiessen,point pattern,density,hotspot,likelihood,stems,point clusters,"
            "Magnussen,Wulder"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Outlines the patches where points stand closer together than elsewhere: stems of one "
            "species, dead trees, or presumed trees of one height class (Allard and Fraley 1997).\n"
            "Each point owns the ground nearest to it, its Voronoi cell. The smallest cells are "
            "joined into clusters, for as long as that makes the pattern more likely.\n"
            "Give the boundary of the surveyed area, or ground that was never surveyed counts as "
            "empty.\n"
            "Even random points give outlines, so read the p-value: above 0.05, the points show "
            "no clustering."
        )

    def definitions(self) -> list[Any]:
        return [
            p.features("INPUT", tr("Points"), [p.TABLE], tr("Points in one place count once.")),
            p.features(
                "BOUNDARY",
                tr("Boundary"),
                [p.POLYGONS],
                tr("All polygons together, holes left out. If not set: the points' convex hull."),
                optional=True,
            ),
            *shared.cluster_parameters(),
            *p.workers(),
            *shared.cluster_outputs(tr("p-value")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        rules = shared.read_cluster_rules(inputs)
        layer = inputs.features("INPUT", beside="BOUNDARY").of_kinds(POINTS)
        xy, owners = layer.points(progress)
        fields, columns = layer.carried(shared.POINT_FIELDS, owners.tolist())
        style = shared.cluster_style({"TRUE": (styles.YELLOW, tr("Clusters"))})
        polygons = outputs.layer("OUTPUT", shared.CLUSTER_FIELDS, POLYGON, layer.frame, style)
        point_fields = {**shared.POINT_FIELDS, **fields}
        points = outputs.layer(
            "OUTPUT_POINTS", point_fields, POINT, layer.frame, shared.point_style()
        )
        report = Report(tr("Point clusters in {name}").format(name=layer.name))
        outputs.results.update(P_VALUE=None, CLUSTER_COUNT=0)
        if len(xy):
            boundary = _boundary(inputs, layer, xy)
            with inputs.engine() as engine:
                clustering = find_clusters(xy, boundary, rules, engine, progress)
            is_doubtful = clustering.may_be_chance or not clustering.polygons
            (progress.warn if is_doubtful else progress.info)(shared.verdict(clustering))
            if polygons:
                polygons.add(clustering.polygons, shared.cluster_columns(clustering))
            if points:
                points.add(xy, {**shared.point_columns(clustering.labels), **columns})
            outputs.value("CLUSTER_COUNT", len(clustering.polygons))
            if not math.isnan(clustering.p_value):
                outputs.value("P_VALUE", clustering.p_value)
            add_clustering(report, clustering, xy, boundary)
            chance = tr("A random pattern scatters as many points anywhere within the boundary.")
            add_settings(report, rules, chance)
        else:
            message = tr("{layer} has no points.").format(layer=layer.name)
            progress.warn(message)
            report.note(message)
        if path := outputs.file("OUTPUT_REPORT"):
            report.write(path)


def _boundary(inputs: Inputs, layer: Features, xy: np.ndarray) -> BaseGeometry:
    if inputs.given("BOUNDARY"):
        return unary_union(inputs.areas("BOUNDARY", layer.frame).geometries)
    hull = estimate_boundary(xy)
    message = tr("Boundary: the points' convex hull, slightly enlarged, of {area:,.2f} ha.")
    inputs.progress.info(message.format(area=hull.area / 10_000))
    return hull
