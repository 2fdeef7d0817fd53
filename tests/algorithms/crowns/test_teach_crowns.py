import re

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsProcessingException
from shapely.affinity import translate
from shapely.geometry import Point, box

from crownwise.core.assessment import assess
from crownwise.core.crowns import CrownModel
from crownwise.core.crowns.prediction import shipped_model
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.crowns.teaching import fine_tuning

X, Y = ORIGIN
PIXEL = 0.25


@pytest.fixture(autouse=True)
def short_course(monkeypatch):
    monkeypatch.setattr(fine_tuning, "_MOST_STEPS", 100)


def odd_orchard(path, seed, crops=None):
    """Purple trees are the crop, and the green ones between them are not wanted. `crops` makes
    all the one or the other."""
    rng = np.random.default_rng(seed)
    y, x = (np.indices((192, 192)) + 0.5) * PIXEL
    image, crop = np.multiply.outer([170.0, 150, 125], np.ones(x.shape)), []
    for index, place in enumerate(np.indices((6, 6)).reshape(2, -1).T * 8 + 4):
        across, down = place + rng.uniform(-1, 1, 2)
        reach, is_crop = np.hypot(x - across, y - down) / 2.5, (index + index // 6 + seed) % 2
        is_crop = is_crop if crops is None else crops
        colour = [110, 60, 130] if is_crop else [70, 120, 50]
        image[:, reach < 1] = np.multiply.outer(colour, 1.1 - reach[reach < 1] ** 2 / 3)
        crop += [Point(X + across, Y - down).buffer(2.5)] * is_crop
    image *= rng.normal(1, 0.05, x.shape)
    return write_raster(path, image.clip(1, 254).astype(np.uint8), PIXEL), crop


@pytest.mark.parametrize("drawn", ["outlines and an area", "boxes"])
def test_a_taught_model_maps_another_place_better(run, tmp_path, drawn):
    (image, crop), (other, truth) = (odd_orchard(tmp_path / f"{n}.tif", n) for n in (0, 1))
    given = {"AREA": write_layer(tmp_path / "area.gpkg", [box(X, Y - 48, X + 48, Y)])}
    if drawn == "boxes":
        crop, given = [crown.envelope for crown in crop], {}
    crowns, model = write_layer(tmp_path / "crowns.gpkg", crop), tmp_path / "modèle.npz"
    taught = run("teachcrowns", INPUT=image, CROWNS=crowns, OUTPUT=model, **given)
    assert taught["IMPROVED"] and taught["F1_AFTER"] > taught["F1_BEFORE"] + 0.1
    assert any(f"{taught['F1_AFTER']:.2f} after" in line for line in taught.log.infos)
    before, after = (
        assess(shapes(run("mapcrowns", INPUT=other, **chosen).features()), truth).f1
        for chosen in ({}, {"MODEL": model})
    )
    assert before < 0.75 and after > 0.9


def test_the_shipped_model_is_kept_when_there_is_nothing_to_learn(run, tmp_path):
    image = write_raster(tmp_path / "in.tif", simulate_stand(40, pixel_size=0.4).rgb, 0.4)
    crowns, file = run("mapcrowns", INPUT=image).layer(), tmp_path / "model.npz"
    taught = run("teachcrowns", INPUT=image, CROWNS=crowns, OUTPUT=file)
    assert taught["F1_BEFORE"] == 1 and not taught["IMPROVED"]
    assert ["did not clearly help" in warning for warning in taught.log.warnings] == [True]
    kept = CrownModel.from_bytes(file.read_bytes(), file.name)
    assert (kept.fingerprint, kept.scale) == (shipped_model().fingerprint, None)


def test_too_few_crowns_and_a_wrong_model_are_named(run, tmp_path):
    image, crop = odd_orchard(tmp_path / "in.tif", 0)
    few, file = write_layer(tmp_path / "few.gpkg", crop[:5]), tmp_path / "model.npz"
    with pytest.raises(QgsProcessingException, match="Only 5 of the 5 crowns"):
        run("teachcrowns", INPUT=image, CROWNS=few, OUTPUT=file)
    with pytest.raises(QgsProcessingException, match="no file at"):
        run("mapcrowns", INPUT=image, MODEL=file)
    np.savez(file, weights=np.zeros(3))
    with pytest.raises(QgsProcessingException, match=r"model\.npz is not a crown model"):
        run("mapcrowns", INPUT=image, MODEL=file)


def test_crowns_on_several_rasters_teach_one_model(run, tmp_path):
    """Alone, each has too few. The two lie on the same coordinates, as photographs do."""
    images, layers = [], []
    for seed in (0, 2):
        image, crop = odd_orchard(tmp_path / f"{seed}.tif", seed)
        images.append(image)
        layers.append(write_layer(tmp_path / f"{seed}.gpkg", crop[:9]))
    given = {"INPUT": images[0], "CROWNS": layers[0], "MORE_INPUTS": images[1:]}
    taught = run("teachcrowns", **given, MORE_CROWNS=layers[1:], OUTPUT=tmp_path / "m.npz")
    assert any(line.startswith("2.tif: 9 crowns") for line in taught.log.infos)
    other, truth = odd_orchard(tmp_path / "other.tif", 1)
    found = run("mapcrowns", INPUT=other, MODEL=taught["OUTPUT"]).features()
    assert assess(shapes(found), truth).f1 > 0.9
    with pytest.raises(QgsProcessingException, match="MORE_CROWNS has 2 layers for 1"):
        run("teachcrowns", **given, MORE_CROWNS=layers)


def test_a_treeless_raster_teaches_what_is_no_tree(run, tmp_path):
    image, crop = odd_orchard(tmp_path / "crop.tif", 0, crops=1)
    weeds, others = (odd_orchard(tmp_path / f"{n}.tif", n, crops=0)[0] for n in (1, 2))
    crowns = write_layer(tmp_path / "crowns.gpkg", crop)
    model = run("teachcrowns", INPUT=image, CROWNS=crowns, TREELESS=weeds)["OUTPUT"]
    assert run("mapcrowns", INPUT=others)["TREE_COUNT"] > 24
    assert run("mapcrowns", INPUT=others, MODEL=model)["TREE_COUNT"] < 4
    assert run("mapcrowns", INPUT=image, MODEL=model)["TREE_COUNT"] > 32
    given = {"CROWNS": write_layer(tmp_path / "none.gpkg", []), "AREA": crowns}
    with pytest.raises(QgsProcessingException, match="Treeless ground alone"):
        run("teachcrowns", INPUT=weeds, **given)


def test_crowns_that_lie_off_their_trees_are_moved_back_and_the_offset_is_named(run, tmp_path):
    image = write_raster(tmp_path / "in.tif", simulate_stand(50, pixel_size=0.4).rgb, 0.4)
    right = shapes(run("mapcrowns", INPUT=image).features())
    off = write_layer(tmp_path / "off.gpkg", [translate(crown, 1.6, -1.2) for crown in right])
    taught = run("teachcrowns", INPUT=image, CROWNS=off)
    distance, east, north = map(float, re.findall(r"[-+]?\d\.\d", taught.log.warnings[0]))
    assert (distance, east, north) == pytest.approx((2, 1.6, -1.2), abs=0.25)
    again = run("mapcrowns", INPUT=image, MODEL=taught["OUTPUT"]).features()
    assert assess(shapes(again), right, iou=0.8).f1 > 0.9
