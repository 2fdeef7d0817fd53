"""Presumed trees from canopy heights."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.lidar import presume_trees
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT
from . import trees as shared

_FIELDS = {"tree_id": int, "height_m": float, "h_class": int, **shared.STAND_FIELDS}
_FEATURES_AT_A_TIME = 10_000


class PresumedTrees(Algorithm):
    GROUP = "lidar"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Presumed trees")

    def keywords(self) -> str:
        return tr("treetop,local maxima,tree detection,ITD,CHM,ALS,laser,tree tops")

    def shortHelpString(self) -> str:
        return tr(
            "Puts a point on each tree of a canopy height model, with its height and its height "
            "class. Class 1 is the shortest; by default the classes are each stand's quartiles.\n"
            "Local maxima are the tree tops that can be seen from above. Tops with no real dip in "
            "the canopy between them are one crown. Raise the dip if broad crowns still get "
            "several points; lower it and the window if close trees share one.\n"
            "The grid of Magnussen and Wulder takes the highest point in each cell. It samples the "
            "canopy evenly, and its points are not a count of stems.\n"
            "Trees under the canopy are not found by either method. For stems per hectare, correct "
            "the count with field plots in Forest inventory."
        )

    def definitions(self) -> list[Any]:
        return [
            *shared.forest_parameters(),
            *shared.tree_parameters(),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("Presumed trees"), p.POINTS, by_default=True),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        rules, forest = shared.read_tree_rules(inputs), shared.read_forest(inputs)
        style = styles.categories("h_class", shared.class_legend(shared.class_names(rules)))
        points = outputs.layer("OUTPUT", _FIELDS, POINT, forest.scene.frame, style)
        count, treeless = 0, dict(enumerate(forest.stands))
        with inputs.engine() as engine:
            for trees in presume_trees(forest.scene, forest.stands, rules, engine, progress):
                treeless.pop(trees.stand, None)
                for start in range(0, len(trees.xy), _FEATURES_AT_A_TIME):
                    progress.check()
                    part = slice(start, start + _FEATURES_AT_A_TIME)
                    ids = range(count + 1, count + 1 + len(trees.xy[part]))
                    own = {"height_m": trees.heights[part], "h_class": trees.classes[part]}
                    count = ids[-1]
                    if points:
                        stand = forest.stand_columns(trees.stand)
                        points.add(trees.xy[part], {"tree_id": ids, **own, **stand})
        for stand_without in treeless.values():
            message = tr("{stand}: no trees of {height:g} m or more were found.")
            progress.warn(message.format(stand=stand_without.name, height=rules.min_height))
        outputs.value("TREE_COUNT", count)
