"""Fits the guarded method's weights to the labelled plots, and rewrites their module."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
from ...core.crowns import ArrayIsols, plan_crowns
from ...core.crowns.guarded import weights as stored
from ...core.crowns.guarded.adjacency import Moments, RegionAdjacency
from ...core.crowns.guarded.features import pair_terms
from ...core.crowns.guarded.tree import SMALLEST_CROWN, GuardedTree, Weights, grow_tree
from ...core.crowns.mapping.given_isols import measure_given_isols
from ...core.crowns.mapping.segmentation import measured_isols
from ...core.crowns.simulation import simulate_stand
from ...core.filters import block_means
from ...core.hierarchy import Hierarchy
from ...core.outlines import trace_outlines
from ...core.scene import ArrayScene, whole
from .crown_plots import (
    FRAGMENTED,
    GOOD,
    Plot,
    height_plots,
    image_plots,
    olive_plots,
    peer_segments,
)

# Each plot is also seen with its diameter misjudged, as analysts will.
_MISJUDGED = (1.0, 0.87, 1.15)
_HEIGHT_SMOOTHINGS = FRAGMENTED, FRAGMENTED / 2
_PAIR_PENALTY, _CROWN_PENALTY = 0.01, 0.02
_WHOLE_CROWN_IOU = 0.5
_FIRST_GUESS = {"constant": 0.0, "size": -1.0, "added spread": -2.0, "divide": -1.5}

Terms = Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Case:
    """ISOLs of a plot, on pixels `step` times its own, with their overlap of each true crown."""

    plot: Plot
    step: int
    diameter: float
    labels: np.ndarray
    regions: RegionAdjacency
    overlap: np.ndarray
    """Pixels by ISOL and true crown; column 0 is the rest."""
    scored: np.ndarray
    """Each ISOL's pixels in the labelled area."""


def training_cases() -> dict[str, list[Case]]:
    """Return the cases for each source of evidence."""
    images = image_plots() + olive_plots() + _simulated("rgb", [0.25])
    heights = height_plots() + _simulated("heights", [0.25, 0.5])
    greys = [replace(plot, scene=_grey(plot.scene)) for plot in images]
    cases: dict[str, list[Case]] = defaultdict(list)
    for plot in images + greys + heights:
        for source, case in _cases(plot):
            cases[source].append(case)
    return cases


def fit_weights(cases: Sequence[Case]) -> Weights:
    """Fit the pairs' weights on guessed trees, and the crowns' on the trees that those give."""
    pair = _logistic(cases, [_pair_samples(case) for case in cases], _PAIR_PENALTY)
    trees = [grow_tree(case.regions, case.diameter, pair) for case in cases]
    samples = [_crown_samples(case, tree) for case, tree in zip(cases, trees)]
    return Weights(pair, _logistic(cases, samples, _CROWN_PENALTY))


def _cases(plot: Plot) -> Iterator[tuple[str, Case]]:
    for factor in _MISJUDGED:
        plan = plan_crowns(plot.scene, factor * plot.diameter_m)
        if plan is None:
            continue
        scene, canopy = plan.scene, plan.canopy
        values, diameter = scene.read(whole(scene)), canopy.diameter
        labels, regions = measured_isols(canopy.view(values), diameter, whole(scene))
        yield canopy.source, _case(plot, scene.step, diameter, labels, regions)
        if factor != 1:
            continue
        small = replace(plan, scene=replace(scene, scene=ArrayScene(values), step=1))
        for smoothing in _HEIGHT_SMOOTHINGS if canopy.source == "heights" else (GOOD, FRAGMENTED):
            labels = peer_segments(block_means(plot.scene.values, scene.step), diameter, smoothing)
            ids = np.arange(labels.max()) + 1
            surfaces = {canopy.source: small, "shape": None}
            for source, surface in list(surfaces.items())[: 1 if canopy.source == "grey" else 2]:
                regions = measure_given_isols(ArrayIsols(labels), ids, diameter, surface)
                yield source, _case(plot, scene.step, diameter, labels, regions)


def _case(
    plot: Plot, step: int, diameter: float, labels: np.ndarray, regions: RegionAdjacency
) -> Case:
    def burnt(polygons: Sequence[BaseGeometry]) -> np.ndarray:
        shrunk = [scale(polygon, 1 / step, 1 / step, origin=(0, 0)) for polygon in polygons]
        return Shapes(shrunk).burn(whole(ArrayScene(labels)))

    crowns = sorted(plot.truth, key=lambda crown: -crown.area)
    truth = burnt([_ellipse(crown) for crown in crowns] if plot.boxes else crowns)
    overlap = np.zeros((len(regions) + 1, len(crowns) + 1))
    np.add.at(overlap, (labels, truth), 1)
    scored = burnt(plot.area) > 0 if plot.area else np.ones(labels.shape)
    in_area = np.bincount(labels.ravel(), scored.ravel(), len(overlap))
    return Case(plot, step, diameter, labels, regions, overlap[1:], in_area[1:])


def _pair_samples(case: Case) -> tuple[Terms, np.ndarray, np.ndarray]:
    """Describe the pairs that touch at three stages of merging; the truth is one shared crown."""
    regions = case.regions
    guess = grow_tree(regions, case.diameter, _FIRST_GUESS)
    tree, overlap = guess.tree, guess.tree.accumulate(case.overlap)
    pairs, borders = [], []
    for area in (0, 0.4, 1.2):
        group = tree.groups(Moments.of(guess.inside).n_pix > area * case.diameter**2)
        ends = group[regions.first], group[regions.second]
        keys, pair = np.unique(pair_keys(*ends, len(tree)), return_inverse=True)
        pairs.append(keys)
        borders.append(sum_by(pair, regions.border, len(keys)))
    keys, once = np.unique(np.concatenate(pairs), return_index=True)
    a, b = key_pairs(keys, len(tree))
    terms = pair_terms(guess.inside[a], guess.inside[b], np.vstack(borders)[once], case.diameter)
    pixels = np.maximum(overlap.sum(axis=1), 1)
    share, scored = overlap / pixels[:, None], _is_scored(case, tree)
    on_a_crown = 1 - share[a, 0] * share[b, 0]
    same = (share[a, 1:] * share[b, 1:]).sum(axis=1) / np.maximum(on_a_crown, 1e-6)
    size = np.sqrt(np.minimum(pixels[a], pixels[b])) / case.diameter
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
    counts = _is_scored(case, tree) & (guarded.terms["size"] >= np.log(SMALLEST_CROWN))
    return guarded.terms, expit(15 * (iou.max(axis=1) - _WHOLE_CROWN_IOU)), counts.astype(float)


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
    return ArrayScene(scene.values[:3].mean(axis=0, keepdims=True).round(), scene.pixel_size)


def _simulated(bands: str, pixel_sizes: Sequence[float]) -> list[Plot]:
    """The labelled plots hold no forest track, and no heights that show a hardwood's lobes."""
    stands = [simulate_stand(100, seed, pixel) for seed, pixel in enumerate(pixel_sizes, 101)]
    return [
        Plot(
            "simulated",
            ArrayScene(np.array(getattr(stand, bands), np.float32, ndmin=3), stand.pixel_size),
            trace_outlines(stand.labels).geometries(),
            boxes=False,
            area=[],
            examples=[],
        )
        for stand in stands
    ]


def main() -> None:
    cases = training_cases()
    fitted = [fit_weights(cases[source]) for source in stored.SOURCES]
    file = Path(stored.__file__)
    head, rest = file.read_text().split("_PAIR = {", 1)
    tables = [
        f"{title} = {{\n"
        + "".join(f'    "{term}": {tuple(w[term] for w in column)},\n' for term in column[0])
        + "}\n"
        for title, column in zip(("_PAIR", "_CROWN"), zip(*fitted))
    ]
    file.write_text(head + "".join(tables) + rest.split("\n}\n", 2)[2])


if __name__ == "__main__":
    main()
