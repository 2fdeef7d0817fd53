"""Species at plots left out, classes from field stems, and dead trees in whole scenes."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path

import numpy as np
from shapely.geometry import shape
from shapely.ops import unary_union
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import f1_score

from ...algorithms.io.rasters.regridding import from_corner_of
from ...algorithms.io.rasters.scene import RasterScene, open_raster
from ...core.assessment.trees import box_ious
from ...core.classes import Footprints, Samples, classify_crowns
from ...core.classes.measures import measure_heights, measure_image
from ...core.crowns import map_crowns
from ...core.raster.scene import ArrayScene, Scene, whole
from ..benchmarks.measure import plots, print_table

_SPECIES, _RANDOM_HALVES = 6, 5


def labelled(path: Path, raster: str) -> tuple[RasterScene, list, list[dict]]:
    scene, features = open_raster(str(path.with_name(raster))), json.loads(path.read_text())
    shapes = [scene.frame.from_map(shape(f["geometry"])) for f in features["features"]]
    return scene, shapes, [f["properties"] for f in features["features"]]


def in_memory(scene: Scene, bands: slice = slice(None)) -> ArrayScene:
    return ArrayScene(scene.read(whole(scene))[bands], scene.pixel_size, bands_last=False)


def mapped(scene: RasterScene) -> list:
    return map_crowns(scene.read(whole(scene))[:3], pixel_size=scene.pixel_size).polygons


def species(raster: str) -> list[object]:
    """Return macro F1 for the peer and for us, on alternate plots and on random halves."""
    path = plots() / "field/species/idtrees_mlbs/crowns.geojson"
    scene, shapes, rows = labelled(path, raster)
    counts = Counter(row["species"] for row in rows if row.get("species"))
    commonest = dict(counts.most_common(_SPECIES))
    kept = [n for n, row in enumerate(rows) if row.get("species") in commonest]
    shapes, truth = [shapes[n] for n in kept], np.array([rows[n]["species"] for n in kept])
    plot = np.unique([rows[n]["plot"] for n in kept], return_inverse=True)[1]
    crowns, image = Footprints.of_polygons(shapes), in_memory(scene)
    heights = in_memory(from_corner_of(scene, open_raster(str(path.with_name("chm.tif")))))
    measures = measure_image(image, crowns)[:, 0]
    if image.n_bands > 3:
        simple = np.diff(np.log(measures))
    else:
        tops = measure_heights(heights, crowns.scaled(image.pixel_size / heights.pixel_size))[:, 0]
        contrast = measures[:, 3:6] - measures[:, 6:9]
        simple = np.column_stack([measures[:, :3], contrast, np.log(crowns.areas), tops])
    rng, scores, chances, are_right = np.random.default_rng(1), [], [], []
    halves = [plot % 2, *(rng.permutation(plot.max() + 1)[plot] % 2 for _ in range(_RANDOM_HALVES))]
    for learnt in (half == side for half in halves for side in (0, 1)):
        samples = Samples([shapes[n] for n in np.flatnonzero(learnt)], truth[learnt])
        result = classify_crowns(image, crowns, samples, heights=heights)
        peer = LinearDiscriminantAnalysis("lsqr", "auto", np.full(_SPECIES, 1 / _SPECIES))
        given = peer.fit(simple[learnt], truth[learnt]).predict(simple), result.classes.astype(str)
        scores.append([f1_score(truth[~learnt], g[~learnt], average="macro") for g in given])
        chances += result.chances[~learnt].tolist()
        are_right += (given[1] == truth)[~learnt].tolist()
    fifths = np.array_split(np.argsort(chances), 5)
    error = np.mean([abs(np.mean((np.array(chances) - are_right)[part])) for part in fifths])
    figures = *scores[0], *scores[1], *np.mean(scores[2:], axis=0), error
    return [f"{image.n_bands} bands and heights", *(f"{figure:.3f}" for figure in figures)]


def stems(path: Path) -> list[object]:
    scene, shapes, rows = labelled(path, "rgb.tif")
    dbh, heights = (np.array([row.get(key) for row in rows], float) for key in ("dbh", "height"))
    samples = Samples(shapes, [row.get("species") for row in rows], dbh, heights)
    crowns = Footprints.of_polygons(mapped(scene))
    checked = classify_crowns(scene, crowns, samples).validation
    assert checked is not None
    is_warned = any("not clearly better" in doubt for doubt in checked.doubts())
    counts = len(shapes), checked.confusion.sum(), np.trace(checked.confusion)
    return [path.parent.name, *counts, checked.confusion.sum(axis=1).max(), is_warned]


def dead_at_soap() -> list[list[object]]:
    scene, boxes, rows = labelled(plots() / "crowns/neon_soap_061/truth.geojson", "rgb.tif")
    is_dead, drawn = np.array([r["label"] == "Dead" for r in rows]), Footprints.of_polygons(boxes)
    found = Footprints.of_polygons(mapped(scene))
    overlaps = box_ious(drawn.boxes, found.boxes)
    is_mapped = overlaps.max(axis=1) >= 0.4
    cases = {
        "the labelled boxes": (drawn, is_dead),
        "their mapped crowns": (found[overlaps.argmax(axis=1)[is_mapped]], is_dead[is_mapped]),
    }
    return [
        _tally(f"neon_soap_061, {title}", classify_crowns(scene, crowns).codes == 1, truth)
        for title, (crowns, truth) in cases.items()
    ]


def dead_in_arkansas() -> list[list[object]]:
    """A mapped crown is dead if 30% of it is labelled so, and alive if none of it is."""
    given: dict[int, list[bool]] = {4: [], 3: []}
    truth = []
    for path in sorted(plots().glob("field/dead/arkansas/*/truth.geojson")):
        scene, shapes, _ = labelled(path, "rgb.tif")
        dead, crowns = unary_union([each.buffer(0) for each in shapes]), mapped(scene)
        shares = np.array([crown.intersection(dead).area / crown.area for crown in crowns])
        is_clear = (shares == 0) | (shares >= 0.3)
        truth += (shares[is_clear] > 0).tolist()
        for count, found in given.items():
            clear = Footprints.of_polygons(crowns)[is_clear]
            found += (classify_crowns(in_memory(scene, slice(count)), clear).codes == 1).tolist()
    titles = {4: "arkansas, mapped crowns", 3: "The same without infrared"}
    return [_tally(titles[n], np.array(found), np.array(truth)) for n, found in given.items()]


def _tally(title: str, found: np.ndarray, truth: np.ndarray) -> list[object]:
    counts = (f"{np.sum(found & kind)} of {kind.sum():,}" for kind in (truth, ~truth))
    return [title, *counts, float(f1_score(truth, found))]


def main() -> None:
    splits = "Even plots", "Odd plots", "Random halves"
    header = [f"{split}: {who}" for split in splits for who in ("peer", "ours")]
    print_table(["Macro F1", *header, "Calibration"], map(species, ("rgb.tif", "hyper.tif")))
    header = ["Site", "Stems", "Crowns checked", "Right", "Commonest class", "Warned"]
    print_table(header, [stems(plots() / "stems/perm_04/truth.geojson")])
    header = ["Whole scenes", "Dead found", "Living called dead", "F1"]
    print_table(header, [*dead_at_soap(), *dead_in_arkansas()])


if __name__ == "__main__":
    main()
