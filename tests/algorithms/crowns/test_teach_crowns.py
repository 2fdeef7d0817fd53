import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsProcessingException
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


def odd_orchard(path, seed):
    """Purple trees are the crop, and the green ones between them are not wanted."""
    rng = np.random.default_rng(seed)
    y, x = (np.indices((192, 192)) + 0.5) * PIXEL
    image, crop = np.multiply.outer([170.0, 150, 125], np.ones(x.shape)), []
    for index, place in enumerate(np.indices((6, 6)).reshape(2, -1).T * 8 + 4):
        across, down = place + rng.uniform(-1, 1, 2)
        reach, is_crop = np.hypot(x - across, y - down) / 2.5, (index + index // 6 + seed) % 2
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
    assert "did not clearly help" in taught.log.warnings[-1]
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
