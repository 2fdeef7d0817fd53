import json
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, read_raster, shapes, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsVectorLayer
from shapely.affinity import translate
from shapely.geometry import LineString

SOUTH = -240


@pytest.fixture
def given(samples):
    return {"INPUT": samples / "classes/crowns.gpkg", "IMAGE": samples / "classes/image.tif"}


@pytest.fixture
def stems(samples):
    return samples / "classes/stems.csv"


@pytest.fixture
def crowns(given):
    """The sample's outlines and their true classes."""
    features = list(QgsVectorLayer(str(given["INPUT"])).getFeatures())
    return shapes(features), [feature["truth"] for feature in features]


def like_the_image(path, values, pixel=0.2):
    return write_raster(path, values, transform=(ORIGIN[0], pixel, 0, ORIGIN[1] - SOUTH, 0, -pixel))


def share_right(result):
    return np.mean([feature["class"] == feature["truth"] for feature in result.features()])


def test_with_no_samples_crowns_are_alive_or_dead(run, given, crowns, tmp_path):
    result = run("classifycrowns", **given, OUTPUT="memory:", OUTPUT_MODEL=tmp_path / "m.json")
    assert result.column("class") == [c if c == "dead" else "alive" for c in crowns[1]]
    assert result.layer().fields().names() == ["in_fid", "crown_id", "truth", "class", "class_p"]
    assert all(
        a.symmetric_difference(b).area < 1e-6 for a, b in zip(shapes(result.features()), crowns[0])
    )
    assert "Band 4 is read as near infrared." in result.log.infos
    assert result["ACCURACY"] is None and not (tmp_path / "m.json").exists()
    assert result.log.warnings == ["There are no samples, so no model is saved."]


def test_an_unnamed_band_is_infrared_only_if_it_looks_so(run, given, tmp_path):
    values = read_raster(given["IMAGE"]).astype(np.uint16)
    noise = np.random.default_rng(0).integers(200, 255, values.shape[1:], np.uint16)
    for name, bands in {"infrared": values, "noise": [*values[:3], noise]}.items():
        image = like_the_image(tmp_path / f"{name}.tif", bands)
        infos = run("classifycrowns", INPUT=given["INPUT"], IMAGE=image).log.infos
        assert ("Band 4 is read as near infrared." in infos) == (name == "infrared")


def test_stems_teach_species_and_the_model_suits_another_exposure(run, given, stems, tmp_path):
    model, report = tmp_path / "model.json", tmp_path / "report.html"
    outputs = {"OUTPUT": "memory:", "OUTPUT_MODEL": model, "OUTPUT_REPORT": report}
    learnt = run("classifycrowns", **given, SAMPLES=stems, **outputs)
    assert share_right(learnt) > 0.9 and learnt["ACCURACY"] > 0.85
    assert not learnt.log.warnings
    page = report.read_text("utf-8")
    assert all(word in page for word in ("Confusion", "Precision", "Recall", "always guessing"))

    deep = like_the_image(tmp_path / "deep.tif", read_raster(given["IMAGE"]).astype("u2") * 200)
    again = run("classifycrowns", INPUT=given["INPUT"], IMAGE=deep, MODEL=model, OUTPUT="memory:")
    assert np.mean(np.equal(again.column("class"), learnt.column("class"), dtype=object)) > 0.9
    assert not again.log.warnings
    for changes, words in (
        ({"BANDS": [1, 2, 3]}, "the bands red, green, blue, nir, but"),
        ({"SAMPLES": stems}, "not both"),
    ):
        with pytest.raises(QgsProcessingException, match=words):
            run("classifycrowns", **given, MODEL=model, **changes)
    model.write_text(json.dumps({**json.loads(model.read_text()), "version": 2}))
    with pytest.raises(QgsProcessingException, match="version 2"):
        run("classifycrowns", **given, MODEL=model)


def test_a_spreadsheet_with_semicolons_and_other_scripts(run, given, stems, tmp_path):
    text = stems.read_text().replace(",", ";").replace(".", ",").replace("oak", "Дуб")
    (path := tmp_path / "stems.csv").write_text(text.replace("Дуб", "ДУБ", 3), "utf-8-sig")
    clean, found = (
        run("classifycrowns", **given, SAMPLES=table, OUTPUT="memory:").column("class")
        for table in (stems, path)
    )
    assert found == [name.replace("oak", "Дуб") for name in clean]


def test_dbh_in_millimetres_with_a_code_for_not_measured(run, given, stems, tmp_path):
    rows = [line.rsplit(",", 1) for line in stems.read_text().splitlines()[1:]]
    lines = [f"{start},{float(dbh) * 10:.0f}\n" for start, dbh in rows]
    (path := tmp_path / "stems.csv").write_text(
        "x,y,essence,dbh\n" + "".join(lines) + "0,0,oak,9999"
    )
    clean, found = (run("classifycrowns", **given, SAMPLES=table) for table in (stems, path))
    assert found["ACCURACY"] == clean["ACCURACY"]
    assert all(word in " ".join(found.log.warnings) for word in ("millimetres", "9999"))


def test_points_on_a_coarse_image_of_many_bands(run, given, crowns, tmp_path):
    coarse = gdal.Translate("", str(given["IMAGE"]), format="MEM", xRes=1, yRes=1).ReadAsArray()
    rng = np.random.default_rng(0)
    cube = np.tensordot(rng.dirichlet([0.3] * 4, 200), coarse, 1) + rng.normal(
        0, 1, (200, 100, 100)
    )
    image = like_the_image(tmp_path / "cube.tif", cube.astype("f4"), 1)
    outlines, truth = crowns
    tops = write_layer(tmp_path / "tops.gpkg", [o.centroid for o in outlines], truth=truth)
    drawn = write_layer(tmp_path / "drawn.gpkg", outlines[::2], species=truth[::2])
    result = run("classifycrowns", INPUT=tops, IMAGE=image, SAMPLES=drawn, OUTPUT="memory:")
    assert share_right(result) > 0.85
    assert result.features()[0].geometry().asPoint().x() == pytest.approx(outlines[0].centroid.x)


def test_heights_alone_tell_conifers(run, samples):
    truth, heights = samples / "crowns/truth.gpkg", samples / "crowns/chm.tif"
    result = run("classifycrowns", INPUT=truth, HEIGHTS=heights, SAMPLES=truth, CLASS_FIELD="kind")
    assert result["ACCURACY"] > 0.9


def test_crowns_off_the_image_keep_their_fields_and_get_no_class(run, given, crowns, tmp_path):
    outlines = [crowns[0][40], translate(crowns[0][40], 500)]
    layer = write_layer(tmp_path / "two.gpkg", outlines, Class=["a", "b"])
    result = run("classifycrowns", INPUT=layer, IMAGE=given["IMAGE"], OUTPUT=tmp_path / "out.shp")
    assert result.column("in_Class") == ["a", "b"]
    assert [bool(name) for name in result.column("class")] == [True, False]
    assert "1 of 2 crowns lie outside the image" in result.log.warnings[0]


def test_random_classes_are_said_to_be_no_better_than_a_guess(run, given, crowns, tmp_path):
    names = np.random.default_rng(0).choice(["<i>a", "b"], len(crowns[0])).tolist()
    layer, report = write_layer(tmp_path / "s.gpkg", crowns[0], species=names), tmp_path / "r.html"
    warnings = run("classifycrowns", **given, SAMPLES=layer, OUTPUT_REPORT=report).log.warnings
    assert "not clearly better than always guessing" in warnings[0]
    assert warnings[1] == "The model cannot tell <i>a from b."
    page = Path(report).read_text("utf-8")
    assert "cannot tell &lt;i&gt;a from b" in page and "<i>a" not in page


def test_refusals_name_their_cause(run, given, crowns, tmp_path):
    line = write_layer(tmp_path / "line.gpkg", [LineString([ORIGIN, (ORIGIN[0] + 9, ORIGIN[1])])])
    for changes, words in (
        ({"IMAGE": None}, "Give the image"),
        ({"BANDS": [2]}, "red, green and blue"),
        ({"INPUT": line}, "holds lines"),
        ({"SAMPLES": given["INPUT"]}, "CLASS_FIELD"),
        ({"SAMPLES": given["INPUT"], "CLASS_FIELD": "crown_id"}, "too many classes"),
        ({"MODEL": given["IMAGE"]}, "not a model saved by Classify crowns"),
    ):
        with pytest.raises(QgsProcessingException, match=words):
            run("classifycrowns", **given | changes)
