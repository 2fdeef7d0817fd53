"""Clusters of trees of like height in each stand."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage

from ...core import CrownwiseError, Progress
from ...core.lidar import find_height_clusters
from ...core.lidar.clustering.height_clusters import FEWEST_TREES
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.frame import Frame
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT, POLYGON
from . import clusters, trees
from .stand_report import StandReport

_HEIGHTS = {"h_min_m": ndimage.minimum, "h_mean_m": ndimage.mean, "h_max_m": ndimage.maximum}
_PLACE_FIELDS = {"h_class": int, **trees.STAND_FIELDS}
_FIELDS = {**clusters.CLUSTER_FIELDS, **_PLACE_FIELDS, **dict.fromkeys(_HEIGHTS, float)}
_POINT_FIELDS = {**clusters.POINT_FIELDS, "height_m": float, **_PLACE_FIELDS}


class HeightClusters(Algorithm):
    GROUP = "lidar"

    def displayName(self) -> str:
        return tr("Find pockets of short or tall trees")

    def keywords(self) -> str:
        return tr(
            "CHM,ALS,laser,treetop,stand structure,Voronoi,hotspot,height clusters,Magnussen,Wulder"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Outlines the pockets of a stand where the trees are distinctly shorter or taller "
            "than the rest, from a canopy height model (Magnussen and Wulder).\n"
            "It finds the trees, sorts them into height classes, and outlines where the trees of "
            "a class stand closer together than elsewhere in their stand. Look at the raster "
            "first, and set the most clusters to the number of pockets that you see.\n"
            "Even a uniform stand gives outlines, so read the p-value, which is on each cluster "
            "and in the report: above 0.05, that class shows no clustering in that stand.\n"
            "The shortest and the tallest class load as filled pockets; tick the others in the "
            "legend to see them. Clearings and nodata do not count as a part of the stand.\n"
            "A stand with too few trees is skipped with a warning."
        )

    def definitions(self) -> list[Any]:
        return [
            *trees.forest_parameters(),
            p.number(
                "HEIGHT_CLASS",
                tr("Height class (1 = shortest, 0 = all)"),
                0,
                tr("Class 1 is the shortest. With quartiles, class 4 is the tallest."),
                whole=True,
            ),
            *clusters.cluster_parameters(FEWEST_TREES),
            *trees.tree_parameters(),
            p.tile_size(),
            *p.workers(),
            *clusters.cluster_outputs(tr("Smallest p-value of any stand and class")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        tree_rules, rules = trees.read_tree_rules(inputs), clusters.read_cluster_rules(inputs)
        names = _chosen(trees.class_names(tree_rules), inputs.integer("HEIGHT_CLASS"))
        forest = trees.read_forest(inputs)
        frame = _in_metres(forest.scene.frame, forest.scene.pixel_size)
        fields, carried = forest.layer.carried(_FIELDS) if forest.layer else ({}, {})
        legend = trees.class_legend(names)
        looks = {f"h_class = {number}": look for number, look in legend.items()}
        style = clusters.cluster_style(looks, hidden=list(looks)[1:-1])
        polygons = outputs.layer("OUTPUT", {**_FIELDS, **fields}, POLYGON, frame, style)
        points = outputs.layer("OUTPUT_POINTS", _POINT_FIELDS, POINT, frame, clusters.point_style())
        report, report_path = StandReport(forest, names, rules), outputs.file("OUTPUT_REPORT")

        count, p_values = 0, []
        with inputs.engine() as engine:
            for found in find_height_clusters(
                forest.scene, forest.stands, list(names), tree_rules, rules, engine, progress
            ):
                progress.check()
                report.add(found, count)
                fit = found.clustering
                place = {"h_class": found.height_class, **forest.stand_columns(found.stand)}
                if points:
                    labels = fit.labels if fit else np.zeros(len(found.xy), int)
                    marks = clusters.point_columns(labels, count)
                    points.add(found.xy, {**marks, "height_m": found.heights, **place})
                if fit is None:
                    continue
                tell = progress.warn if fit.may_be_chance else progress.info
                tell(f"{report.title(found)}: {clusters.verdict(fit)}")
                if polygons and fit.polygons:
                    own = clusters.cluster_columns(fit, count)
                    own.update(_heights(found.heights, fit.labels), **place)
                    stand = {k: [v[found.stand]] * len(fit.polygons) for k, v in carried.items()}
                    polygons.add(fit.polygons, {**own, **stand})
                count += len(fit.polygons)
                p_values += [fit.p_value] if rules.simulations else []
        outputs.results.update(CLUSTER_COUNT=count, P_VALUE=min(p_values, default=None))
        if report_path:
            report.write(report_path)


def _chosen(names: dict[int, str], number: int) -> dict[int, str]:
    if number > len(names):
        message = tr("There is no height class {number}; the classes run from 1 to {last}.")
        raise CrownwiseError(message.format(number=number, last=len(names)))
    return {number: names[number]} if number else names


def _heights(heights: np.ndarray, labels: np.ndarray) -> dict[str, np.ndarray]:
    numbers = np.arange(1, labels.max() + 1)
    return {name: np.round(of(heights, labels, numbers), 2) for name, of in _HEIGHTS.items()}


def _in_metres(pixels: Frame, pixel_size: float) -> Frame:
    scales = [1, pixel_size, pixel_size] * 2
    return Frame(pixels.crs, tuple(term / scale for term, scale in zip(pixels.transform, scales)))
