import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsVectorLayer, QgsWkbTypes


@pytest.fixture
def given(samples):
    return {
        "BEFORE": samples / "crowns/chm.tif",
        "AFTER": samples / "change/later_chm.tif",
        "INPUT": samples / "crowns/truth.gpkg",
    }


@pytest.fixture(scope="module")
def truth(samples):
    """Heights do not show that a tree has died."""
    layer = QgsVectorLayer(str(samples / "change/truth.gpkg"))
    return [feature["change"].replace("died", "standing") for feature in layer.getFeatures()]


def test_trees_keep_their_fields_and_stands_get_their_sums(run, given, samples, truth, tmp_path):
    stands, report = samples / "change/stands.gpkg", tmp_path / "report.html"
    files = {"OUTPUT_STANDS": tmp_path / "stands.shp", "OUTPUT_REPORT": report}
    result = run("comparecrowns", **given, STANDS=stands, **files)
    assert result.column("change") == truth and not result.log.warnings
    assert result.column("crown_id") == list(range(1, len(truth) + 1))
    assert (result["SHIFT_X"], result["SHIFT_Y"]) == pytest.approx((1.2, -0.8), abs=0.05)
    assert "+1.20 m east and -0.80 m north" in " ".join(result.log.infos)
    trees = {key: [f for f in result.features() if f["change"] == key] for key in set(truth)}
    assert {tree["kind"] for tree in trees["lost"]} == {"conifer", "hardwood"}
    assert [tree["height_m"] for tree in trees["new"]] == pytest.approx(
        [5] * len(trees["new"]), 0.1
    )
    for tree in trees["standing"]:
        assert tree["dh_m"] == pytest.approx(tree["h_after"] - tree["h_before"])

    def total(field):
        return sum(result.column(field, "OUTPUT_STANDS"))

    assert {key: total(f"n_{key}") for key in trees} == Counter(truth)
    for field, key in (("lost_m2", "lost"), ("gained_m2", "new")):
        assert total(field) == pytest.approx(sum(f.geometry().area() for f in trees[key]), 1e-3)
    growth = 0.04 * np.mean([tree["h_before"] for tree in trees["standing"]])
    for stand in result.features("OUTPUT_STANDS"):
        assert stand["dh_lo"] < growth < stand["dh_hi"] < stand["dh_lo"] + 0.6
    page = report.read_text("utf-8")
    assert page.count("<img") == 6 and "of the variance is noise" in page and "East" in page


def test_a_tree_list_gives_the_volume_lost(run, given, truth, tmp_path):
    trees = tmp_path / "trees.gpkg"
    fields = "crown_id + 1000 AS tree_id, 1.13 * sqrt(area_m2) AS crown_m, 2.5 AS vol_m3"
    query = f"SELECT ST_Centroid(geom), {fields} FROM truth"
    gdal.VectorTranslate(str(trees), str(given["INPUT"]), SQLStatement=query, geometryType="POINT")
    result = run("comparecrowns", **{**given, "INPUT": trees}, OUTPUT_STANDS=tmp_path / "s.gpkg")
    assert result.layer().wkbType() == QgsWkbTypes.Type.Point
    assert result.column("change") == truth
    assert result.column("tree_id") == list(range(1001, 1001 + len(truth)))
    assert result.column("vol_lost", "OUTPUT_STANDS") == [2.5 * truth.count("lost")]


def test_the_output_is_the_input_for_a_third_flight(run, given, truth, tmp_path):
    second = run("comparecrowns", **given, OUTPUT=tmp_path / "second.gpkg")
    third = gdal.Translate(str(tmp_path / "third.tif"), str(given["AFTER"]))
    heights = third.ReadAsArray() * 1.03
    heights[:, :150] = 0
    y, x = np.indices(heights.shape)
    heights = np.maximum(heights, 6 - 0.2 * np.hypot(x - 420, y - 180).clip(0, 30) ** 1.3)
    third.GetRasterBand(1).WriteArray(heights.clip(0))
    third = None
    flights = {"BEFORE": given["AFTER"], "AFTER": tmp_path / "third.tif"}
    result = run(
        "comparecrowns", **flights, INPUT=second["OUTPUT"], OUTPUT_STANDS=tmp_path / "s.gpkg"
    )
    assert "1.4 m" in " ".join(result.log.infos), "the crowns lie as the first flight did"
    assert result.layer().fields().names() == second.layer().fields().names()[1:]
    *earlier, new = result.features()
    assert (new["change"], new["crown_id"], len(earlier)) == ("new", len(truth) + 1, len(truth))
    for tree, was in zip(earlier, truth):
        east = (tree.geometry().centroid().asPoint().x() - 500_001.2) / 0.2 + 6
        if was == "lost":
            assert (tree["change"], tree["change_why"]) == ("lost", "earlier")
        elif abs(east - 156) > 20:
            assert tree["change"] == ("lost" if east < 156 else "standing")
    n_lost = result.column("change").count("lost") - truth.count("lost")
    assert result.column("n_lost", "OUTPUT_STANDS") == [n_lost]


def test_another_crs_and_other_pixels(run, given, truth, tmp_path):
    warped = tmp_path / "later.tif"
    options = "-t_srs EPSG:3857 -tr 0.75 0.75 -r max -dstnodata -9999"
    gdal.Warp(str(warped), str(given["AFTER"]), options=options)
    result = run("comparecrowns", **{**given, "AFTER": warped})
    assert np.mean([a == b for a, b in zip(result.column("change"), truth)]) > 0.98
    assert (result["SHIFT_X"], result["SHIFT_Y"]) == pytest.approx((1.2, -0.8), abs=0.2)


def test_without_trees_they_are_mapped_as_by_map_crowns(run, given, tmp_path):
    corner = tmp_path / "corner.tif"
    gdal.Translate(str(corner), str(given["BEFORE"]), srcWin=[300, 50, 200, 200])
    mapped = run("mapcrowns", INPUT=corner).features()
    found = run("comparecrowns", BEFORE=corner, AFTER=given["AFTER"]).features()
    assert len(found) == len(mapped) > 10
    for ours, theirs in zip(found, mapped):
        assert ours.attributes()[: len(theirs.attributes())] == theirs.attributes()
        assert ours.geometry().equals(theirs.geometry())
    assert {"lost", "standing"} <= {tree["change"] for tree in found}


def test_flights_that_cannot_be_compared_are_named(run, given, samples, tmp_path):
    away = tmp_path / "away.tif"
    gdal.Translate(str(away), str(given["AFTER"]), outputBounds=[6e5, 54e5, 6e5 + 120, 54e5 - 120])
    for after, message in (
        (samples / "change/later_rgb.tif", r"later_rgb\.tif is an image, but chm\.tif holds"),
        (away, r"chm\.tif and away\.tif do not overlap"),
        (given["BEFORE"], r"The same file, chm\.tif, is given as both"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("comparecrowns", **{**given, "AFTER": after})


def test_the_wrong_order_and_a_copy_are_pointed_out_in_the_report_too(run, given, tmp_path):
    copy = shutil.copy(given["BEFORE"], tmp_path / "copy.tif")
    for before, words in ((given["AFTER"], "wrong order"), (copy, "hold the same values")):
        flights = {**given, "BEFORE": before, "AFTER": given["BEFORE"]}
        result = run("comparecrowns", **flights, OUTPUT_REPORT=tmp_path / "report.html")
        assert words in " ".join(result.log.warnings)
        assert words in Path(result["OUTPUT_REPORT"]).read_text("utf-8")
