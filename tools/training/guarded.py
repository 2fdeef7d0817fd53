"""Fits the guarded method's weights, and rewrites core/crowns/guarded/weights.py.

It needs no PyTorch. The plots are ones that the network has not been trained on, so that the
weights allow for how unsure it is at a new place.
"""

from __future__ import annotations

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.special import expit
from shapely.affinity import scale
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from sklearn.linear_model import LogisticRegression

from ...algorithms.io.rasters.shapes import Shapes
from ...core.arrays import key_pairs, pair_keys, sum_by
from ...core.assessment.trees import box_ious
from ...core.crowns import ArrayIsols, Kind, plan_crowns
from ...core.crowns.canopy import HeightCanopy
from ...core.crowns.guarded import (
    Criteria,
    GuardedTree,
    MapCriteria,
    MatchCriteria,
    Moments,
    RegionAdjacency,
    SurfaceCriteria,
    Weights,
    grow_tree,
    measure_regions,
)
from ...core.crowns.guarded import weights as stored
from ...core.crowns.guarded.tree import Terms
from ...core.crowns.mapping.evidence import ByRule, Evidence
from ...core.crowns.mapping.given_isols import given_criteria, measure_given_isols
from ...core.geometry.tracing import trace_outlines
from ...core.hierarchy import Hierarchy
from ...core.raster.labels import connected_pieces
from ...core.raster.scene import ArrayScene, Window, whole
from ..accuracy.crown_plots import (
    FRAGMENTED,
    GOOD,
    Plot,
    on_metre_pixels,
    peer_segments,
    read_plots,
)
from .manifest import Split, labelled_crowns
from .simulation import simulate_plot

TUNING_PLOTS = labelled_crowns(Split.TUNING)
# Beyond those that the network is trained on.
_SIMULATION_SEEDS = range(10_000, 10_060)
_PAIR_PENALTY, _CROWN_PENALTY = 0.004, 0.004
# In log odds, against merging segments that may be whole crowns: a wrong merge of those spoils two.
_CAUTION = 1.0
_WHOLE_CROWN_IOU, _NEARLY_BEST = 0.5, 0.15
_FIRST_GUESS = Weights(
    {
        "constant": 0,
        "overlap": 5,
        "share in it": 5,
        "other crowns": -3,
        "overfill": -1.5,
        "size": -1,
        "added spread": -2,
        "divide": -1.5,
    },
    {"constant": 0},
)


@dataclass(frozen=True, eq=False)
class Case:
    """ISOLs of a plot, on pixels `step` times its own, with their overlap of each true crown."""

    plot: Plot
    step: float
    criteria: MapCriteria | MatchCriteria | SurfaceCriteria
    labels: np.ndarray
    regions: RegionAdjacency
    overlap: np.ndarray
    """Pixels by ISOL and true crown; column 0 is the rest."""
    scored: np.ndarray
    """Each ISOL's pixels in the labelled area."""

    def tree(self, weights: Weights) -> GuardedTree:
        return grow_tree(self.regions, replace(self.criteria, weights=weights))


def tuning_cases() -> dict[str, list[Case]]:
    """Return the cases for each source of evidence."""
    images = read_plots(TUNING_PLOTS) + _simulated("image")
    heights = read_plots(TUNING_PLOTS, "chm") + _simulated("heights")[::2]
    both = read_plots(TUNING_PLOTS, with_heights=True)
    greys = [replace(plot, scene=_grey(plot.scene)) for plot in images[::2]]
    by_network = [(plot, _network(plot)) for plot in images + heights + both + greys]
    on_heights = by_network[len(images) : len(images + heights)]
    on_heights += [(plot, _network(plot)) for plot in map(on_metre_pixels, heights)]
    by_rule = [(plot, _rules(plot)) for plot in heights]
    return {
        "heights network": [_own_case(*pair) for pair in on_heights],
        "image network": [_own_case(*pair) for pair in by_network if pair[0].scene.n_bands > 1],
        "given": _given_cases(),
        "heights": [_own_case(*pair) for pair in by_rule],
        "shape": [
            case for plot in images[::2] + heights[::2] for case in _peer_cases(plot, plot.diameter)
        ],
    }


def _given_cases() -> list[Case]:
    """The peer's segments, with the diameter that a default run estimates."""
    cases: list[Case] = []
    simulated = _simulated("image", _SIMULATION_SEEDS[:12])
    for plot in read_plots(TUNING_PLOTS) + read_plots(TUNING_PLOTS, "chm") + simulated:
        plan = plan_crowns(plot.scene)
        assert plan is not None
        cases += _peer_cases(plot, plan.diameter / plot.scene.pixel_size, plan.evidence)
    return cases


def fit_weights(cases: Sequence[Case]) -> Weights:
    """Fit the pairs' weights on guessed trees, and the crowns' on the trees that those give."""
    cases = [case for case in cases if len(case.regions.first)]
    pair = _logistic(cases, [_pair_samples(case) for case in cases], _PAIR_PENALTY)
    trees = [case.tree(_FIRST_GUESS._replace(pair=pair)) for case in cases]
    samples = [_crown_samples(case, tree) for case, tree in zip(cases, trees)]
    crown = _logistic(cases, samples, _CROWN_PENALTY)
    if "whole pieces" in crown:
        crown["whole pieces"] = round(crown["whole pieces"] - _CAUTION, 2)
    return Weights(pair, crown)


def _network(plot: Plot) -> Evidence:
    plan = plan_crowns(plot.scene, heights=plot.heights)
    assert plan is not None
    return plan.evidence


def _rules(plot: Plot) -> Evidence:
    return ByRule.on(plot.scene, HeightCanopy.of([plot.scene.values], Kind.HEIGHTS, plot.diameter))


def _own_case(plot: Plot, evidence: Evidence) -> Case:
    window = whole(evidence.cells)
    cues = evidence.read(window)
    labels, count = cues.isols()
    regions = measure_regions(labels, count, cues.inner, cues.along, window)
    return _case(plot, evidence.cells.step, evidence.criteria(), labels, regions)


def _peer_cases(plot: Plot, diameter: float, evidence: Evidence | None = None) -> Iterator[Case]:
    is_image = plot.scene.n_bands >= 3
    smoothings = (GOOD, FRAGMENTED) if is_image else (FRAGMENTED, FRAGMENTED / 2)
    segments = [peer_segments(plot.scene.values, plot.diameter, each) for each in smoothings]
    for labels in segments + [_cut_up(plot)] * (evidence is not None):
        ids = np.arange(labels.max()) + 1
        regions = measure_given_isols(ArrayIsols(labels), ids, diameter, evidence)
        yield _case(plot, 1, given_criteria(diameter, evidence), labels, regions)


def _cut_up(plot: Plot) -> np.ndarray:
    """Return the true crowns in halves and quarters, which a watershed seldom gives."""
    crowns = _truth(plot, 1, plot.scene.shape)
    y, x = np.indices(crowns.shape) // (1.2 * plot.diameter) % 2
    return connected_pieces((4 * crowns + 2 * y + x).astype(int) * (crowns > 0))[0]


def _truth(plot: Plot, step: float, shape: tuple[int, ...]) -> np.ndarray:
    """Number the true crowns from the largest, with an ellipse for a box."""
    crowns = sorted(plot.truth, key=lambda crown: -crown.area)
    return _burnt([_ellipse(crown) for crown in crowns] if plot.boxes else crowns, step, shape)


def _burnt(polygons: Sequence[BaseGeometry], step: float, shape: tuple[int, ...]) -> np.ndarray:
    shrunk = [scale(polygon, 1 / step, 1 / step, origin=(0, 0)) for polygon in polygons]
    return Shapes(shrunk).burn(Window(0, 0, *shape))


def _case(
    plot: Plot, step: float, criteria: Criteria, labels: np.ndarray, regions: RegionAdjacency
) -> Case:
    overlap = np.zeros((len(regions) + 1, len(plot.truth) + 1))
    np.add.at(overlap, (labels, _truth(plot, step, labels.shape)), 1)
    scored = _burnt(plot.area, step, labels.shape) > 0 if plot.area else np.ones(labels.shape)
    in_area = np.bincount(labels.ravel(), scored.ravel(), len(overlap))
    assert isinstance(criteria, (MapCriteria, MatchCriteria, SurfaceCriteria))
    return Case(plot, step, criteria, labels, regions, overlap[1:], in_area[1:])


def _pair_samples(case: Case) -> tuple[Terms, np.ndarray, np.ndarray]:
    """Describe the pairs that touch at three stages of merging; the truth is one shared crown."""
    regions, guess, diameter = case.regions, case.tree(_FIRST_GUESS), case.plot.diameter / case.step
    tree, overlap = guess.tree, guess.tree.accumulate(case.overlap)
    pairs, borders = [], []
    for area in (0, 0.4, 1.2):
        group = tree.groups(Moments.of(guess.inside).n_pix > area * diameter**2)
        keys = pair_keys(group[regions.first], group[regions.second], len(tree))
        keys, pair = np.unique(keys, return_inverse=True)
        pairs.append(keys)
        borders.append(sum_by(pair, regions.border, len(keys)))
    keys, once = np.unique(np.concatenate(pairs), return_index=True)
    a, b = key_pairs(keys, len(tree))
    terms = case.criteria.pair_terms(guess.inside[a], guess.inside[b], np.vstack(borders)[once])[0]
    pixels = np.maximum(overlap.sum(axis=1), 1)
    share, scored = overlap / pixels[:, None], _is_scored(case, tree)
    on_a_crown = 1 - share[a, 0] * share[b, 0]
    same = (share[a, 1:] * share[b, 1:]).sum(axis=1) / np.maximum(on_a_crown, 1e-6)
    size = np.sqrt(np.minimum(pixels[a], pixels[b])) / diameter
    return terms, same, on_a_crown * size * (a != b) * scored[a] * scored[b]


def _crown_samples(case: Case, guarded: GuardedTree) -> tuple[Terms, np.ndarray, np.ndarray]:
    """Describe every node; the truth is how well it matches a true crown."""
    tree = guarded.tree
    if case.plot.boxes:
        iou = box_ious(_node_boxes(case, tree), np.array([c.bounds for c in case.plot.truth]))
    else:
        overlap = tree.accumulate(case.overlap)
        areas = np.sort([crown.area / case.step**2 for crown in case.plot.truth])[::-1]
        iou = overlap[:, 1:] / (overlap.sum(axis=1)[:, None] + areas - overlap[:, 1:])
    counts = _is_scored(case, tree) & (guarded.likeness > 0)
    # Half of a crown would match it too, but only one node can, so the best is the one to learn.
    needed = np.maximum(iou.max(axis=0) - _NEARLY_BEST, _WHOLE_CROWN_IOU)
    return guarded.terms, expit(15 * (iou - needed).max(axis=1)), counts.astype(float)


def _logistic(
    cases: Sequence[Case], samples: Sequence[tuple[Terms, np.ndarray, np.ndarray]], penalty: float
) -> dict[str, float]:
    """Fit a ridge logistic regression to soft truths, with every site weighing the same."""
    names = list(samples[0][0])
    x = np.vstack([np.column_stack(np.broadcast_arrays(*t.values())) for t, _, _ in samples])
    y = np.concatenate([truth for _, truth, _ in samples]).clip(0, 1)
    # So that a plot's many fragments do not outweigh its few good segments.
    weight = np.concatenate([w / np.sqrt(w.sum() + 1) for _, _, w in samples])
    sites = np.repeat([case.plot.site for case in cases], [len(w) for _, _, w in samples])
    site = np.unique(sites, return_inverse=True)[1]
    weight /= np.bincount(site, weight)[site] * (site.max() + 1)
    mean = weight @ x
    deviation = np.sqrt(weight @ (x - mean) ** 2)
    deviation[deviation < 1e-6] = np.inf
    model = LogisticRegression(C=1 / penalty, solver="newton-cholesky").fit(
        np.tile((x - mean) / deviation, (2, 1)),
        np.repeat([1, 0], len(y)),
        np.concatenate([weight * y, weight * (1 - y)]),
    )
    slopes = model.coef_[0] / deviation
    fitted = {"constant": model.intercept_[0] - slopes @ mean, **dict(zip(names, slopes))}
    return {name: round(float(value), 2) + 0.0 for name, value in fitted.items()}


def _is_scored(case: Case, tree: Hierarchy) -> np.ndarray:
    return 2 * tree.accumulate(case.scored) >= tree.accumulate(case.overlap.sum(axis=1))


def _node_boxes(case: Case, tree: Hierarchy) -> np.ndarray:
    boxes = np.tile([np.inf, np.inf, -np.inf, -np.inf], (len(tree), 1))
    for leaf, found in enumerate(ndimage.find_objects(case.labels)):
        boxes[leaf] = found[1].start, found[0].start, found[1].stop, found[0].stop
    for node, parent in enumerate(tree.parent):
        boxes[parent, :2] = np.minimum(boxes[parent, :2], boxes[node, :2])
        boxes[parent, 2:] = np.maximum(boxes[parent, 2:], boxes[node, 2:])
    return boxes * case.step


def _ellipse(box: BaseGeometry) -> BaseGeometry:
    left, top, right, bottom = box.bounds
    return scale(Point(box.centroid).buffer(0.5), right - left, bottom - top)


def _grey(scene: ArrayScene) -> ArrayScene:
    return ArrayScene(scene.values[:3].mean(axis=0, keepdims=True)[[0, 0, 0]], scene.pixel_size)


def _simulated(raster: str, seeds: range = _SIMULATION_SEEDS) -> list[Plot]:
    """The labelled plots hold no town, no orchard, and no heights that show a hardwood's lobes."""
    found = []
    for plot in map(simulate_plot, seeds):
        values = np.array(getattr(plot, raster), np.float32, ndmin=3)
        assert plot.outlines is not None
        outlines = trace_outlines(plot.outlines).placed(0, 0, len(values[0]) / len(plot.outlines))
        if len(outlines) and values.max() > 3:
            scene = ArrayScene(values, plot.size[0] / values.shape[-1])
            found.append(Plot("simulated", scene, outlines.geometries(), boxes=False, area=[]))
    return found


def main() -> None:
    rows = "".join(f"{name!r}: {fit_weights(cases)!r}," for name, cases in tuning_cases().items())
    file = Path(stored.__file__)
    file.write_text(file.read_text().split("WEIGHTS = ")[0] + f"WEIGHTS = {{{rows}}}\n")
    subprocess.run(["ruff", "format", "--quiet", file], check=True)


if __name__ == "__main__":
    main()
