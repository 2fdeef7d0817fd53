import json
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, UTM, reference, shapes, write_layer, write_raster
from osgeo import gdal, osr
from pages import tables
from qgis.core import (
    QgsProcessingException,
)
from scipy.spatial import cKDTree
from shapely.geometry import Point, Polygon, box, mapping

from crownwise.core.assessment import assess
from crownwise.core.crowns.prediction import shipped_model


@pytest.fixture
def count(run, site):
    return lambda **changes: run("counttrees", **{**site.given, "CROWN_DIAMETER": 4, **changes})


def test_points_zones_and_report_agree(count, site, tmp_path):
    blocks = site.placed([box(0, 0, 100, 130), box(100, 0, 300, 130), box(400, 0, 450, 9)])
    zones = write_layer(
        tmp_path / "z.gpkg", blocks, name=["<b>West", "East", "Far"], n_trees=[0] * 3
    )
    result = count(
        ZONES=zones,
        CROWN_DIAMETER=0,
        OUTPUT=tmp_path / "arbres é.shp",
        OUTPUT_ZONES="TEMPORARY_OUTPUT",
        OUTPUT_REPORT="TEMPORARY_OUTPUT",
    )
    assert assess(shapes(result.features()), site.crowns).f1 == 1
    assert result.column("tree_id") == list(range(1, result["TREE_COUNT"] + 1))
    assert all(0.5 <= value <= 1 for value in result.column("confidence"))
    counts = [sum(block.contains(crown.centroid) for crown in site.crowns) for block in blocks]
    assert result.column("n_trees", "OUTPUT_ZONES") == counts
    assert np.bincount(result.column("zone_id"), minlength=4)[1:].tolist() == counts
    assert result.column("area_m2", "OUTPUT_ZONES")[:2] == pytest.approx([520, 1040])
    assert result.column("trees_ha", "OUTPUT_ZONES")[:2] == pytest.approx(
        [n / 0.052 for n in counts[:2]]
    )
    assert any("no density: 3" in line for line in result.log.warnings)
    assert any("Crown diameter, estimated" in line for line in result.log.infos)
    page = Path(result["OUTPUT_REPORT"]).read_text()
    assert all(part in page for part in ("&lt;b&gt;West", "<img", "<svg", "Cross-validated"))


@pytest.mark.parametrize("method", [0, 1])
def test_the_report_tells_the_count_from_the_pixels(count, site, tmp_path, method):
    given = {"METHOD": method, "MIN_CONFIDENCE": 0.9}
    result = count(**given, OUTPUT_REPORT=tmp_path / "r.html")
    assert np.array_equal(site.xy(result), site.xy(count(**given)))
    page = (tmp_path / "r.html").read_text()
    assert "error has not been measured" in page and "count the pixels in the samples" in page
    assert ("Strategies compared" in page) == (method == 1)
    (_, on_trees, on_others), (levels, counts), *_ = tables(page)
    reported = dict(zip(levels[1:], map(int, counts[1:])))
    assert reported["0.9"] == result["TREE_COUNT"]
    assert list(reported) == ["0.2", "0.35", "0.5", "0.65", "0.8", "0.9"]
    for least in ("0.2", "0.8"):
        assert reported[least] == count(METHOD=method, MIN_CONFIDENCE=float(least))["TREE_COUNT"]
    middles = [s.centroid.coords[0] for s, c in zip(site.samples, site.classes) if c == "tree"]
    held = cKDTree(site.xy(result)).query_ball_point(middles, 2, return_length=True)
    assert list(map(int, on_trees[1:])) == np.bincount(held, minlength=3).tolist()
    assert sum(map(int, on_others[1:])) == len(site.samples) - len(middles)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:2285"])
def test_other_units_give_true_metres_with_samples_in_another_crs(count, site, tmp_path, crs):
    gdal.Warp(str(tmp_path / "warped.tif"), site.given["INPUT"], dstSRS=crs, dstAlpha=True)
    result = count(INPUT=tmp_path / "warped.tif", OUTPUT_ZONES="TEMPORARY_OUTPUT")
    back = osr.CoordinateTransformation(reference(crs), reference(UTM))
    points = [Point(xyz[:2]) for xyz in back.TransformPoints(site.xy(result).tolist())]
    assert assess(points, site.crowns).f1 == 1
    assert result.column("imaged_m2", "OUTPUT_ZONES") == pytest.approx([40 * 26], rel=0.02)


@pytest.mark.parametrize("radius", [2, 4.5])
def test_holes_in_crowns_lose_no_tree_and_hold_none(count, site, tmp_path, radius):
    middles = (np.array([c.centroid.coords[0] for c in site.crowns[::3]]) - ORIGIN) * [5, -5]
    pixels = np.argwhere(np.ones(site.rgb.shape[1:]))[:, ::-1] + 0.5
    holes = (cKDTree(middles).query(pixels)[0] < radius).reshape(site.rgb.shape[1:])
    result = count(
        INPUT=write_raster(tmp_path / "holes.tif", np.where(holes, np.nan, site.rgb), 0.2)
    )
    assert assess(shapes(result.features()), site.crowns).f1 > 0.97
    columns, rows = ((site.xy(result) - ORIGIN) * [5, -5]).astype(int).T
    assert not holes[rows, columns].any()


@pytest.mark.parametrize("method", [0, 1])
def test_untidy_samples(count, site, tmp_path, method):
    x, y = site.samples[-1].centroid.coords[0]
    bowtie = Polygon([(x, y), (x + 0.4, y + 0.4), (x + 0.4, y), (x, y + 0.4)])
    speck = site.samples[12].centroid.buffer(0.01)
    extra = {
        "hedge": bowtie,
        "<i>speck": speck,
        "soil": Point(0, 0).buffer(1),
        None: speck,
        "track": None,
    }
    names = [
        ["Олива  x", " олива X"][i % 2] if n == "tree" else n for i, n in enumerate(site.classes)
    ]
    layer = write_layer(
        tmp_path / "s.gpkg", [*site.samples, *extra.values()], kind=[*names, *extra]
    )
    result = count(
        TRAINING=layer, TARGET_CLASS="ОЛИВА x", METHOD=method, OUTPUT_REPORT=tmp_path / "r.html"
    )
    assert result["TREE_COUNT"] == pytest.approx(count(METHOD=method)["TREE_COUNT"], abs=1)
    for part in ("repaired", "no geometry", "no class", "'soil': samples outside"):
        assert any(part in line for line in result.log.warnings)
    assert "&lt;i&gt;speck" in (tmp_path / "r.html").read_text()


def test_points_with_numeric_classes(count, site, tmp_path):
    codes = [float(name == "tree") for name in site.classes]
    layer = write_layer(tmp_path / "s.gpkg", [s.centroid for s in site.samples], kind=codes)
    result = count(TRAINING=layer, TARGET_CLASS="1.0")
    assert assess(shapes(result.features()), site.crowns).f1 > 0.95


def test_faults_name_their_cause_and_leave_nothing(count, site, tmp_path):
    def layer(name, geometries, classes):
        return {"TRAINING": write_layer(tmp_path / f"{name}.gpkg", geometries, kind=classes)}

    far, (tree, *_, hedge) = Point(0, 0).buffer(1), site.samples
    cut = tmp_path / "cut.tif"
    cut.write_bytes(Path(site.given["INPUT"]).read_bytes()[:30_000])
    flat = write_raster(tmp_path / "flat.tif", site.rgb * 0 + 9, 0.2)
    for changes, cause in (
        ({"TARGET_CLASS": "palm"}, "no class 'palm'; the classes are: grass, hedge"),
        ({"CLASS_FIELD": "sort"}, "no field 'sort'"),
        (layer("one", [tree], ["tree"]), "All samples are of the class 'tree'"),
        (layer("far", [far, hedge], ["tree", "hedge"]), "class 'tree' lies outside"),
        (layer("all", [far, far], ["tree", "hedge"]), "Check the CRS"),
        ({"CROWN_DIAMETER": 0.1}, "0.5 pixels"),
        ({"BANDS": [5]}, "no data band 5"),
        ({"INPUT": flat}, "'tree' look no different"),
        ({"INPUT": flat, "METHOD": 1}, "same value in bands 1, 2, 3"),
        ({"INPUT": cut}, "truncated"),
        ({"OUTPUT_REPORT": cut / "report.html"}, "cannot be written"),
    ):
        with pytest.raises(QgsProcessingException, match=cause):
            count(OUTPUT=tmp_path / "out" / "trees.gpkg", **changes)
    assert not list(tmp_path.glob("out/*"))


@pytest.mark.parametrize("method", [0, 1])
def test_tiles_change_nothing_and_a_cancel_leaves_nothing(count, site, tmp_path, log, method):
    tiled = count(METHOD=method, TILE_SIZE=110, THREADS=2)
    assert np.array_equal(site.xy(tiled), site.xy(count(METHOD=method)))
    log.progressChanged.connect(lambda percent: percent > 30 and log.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        count(log=log, METHOD=method, TILE_SIZE=70, OUTPUT=tmp_path / "trees.gpkg")
    assert not list(tmp_path.iterdir())


def test_real_olives(run, plots):
    plot = plots / "counting" / "olive_train03"
    samples = {
        "TRAINING": plot / "training.geojson",
        "CLASS_FIELD": "class",
        "TARGET_CLASS": "target",
    }
    assert run("counttrees", INPUT=plot / "rgb.tif", **samples)["TREE_COUNT"] == pytest.approx(
        62, abs=4
    )


def test_in_a_town_the_network_counts_and_the_samples_correct_it(run, plots, tmp_path):
    plot = plots / "counting" / "naip_chico_2020_31"
    given = {"INPUT": plot / "rgb.tif", "TARGET_CLASS": "target"}
    first = run("counttrees", **given, TRAINING=plot / "training.geojson")
    assert any("Its crowns are counted" in line for line in first.log.infos)
    assert first["TREE_COUNT"] == pytest.approx(107, rel=0.35)

    layer = json.loads((plot / "training.geojson").read_text())
    false = shapes(first.features())[int(np.argmin(first.column("confidence")))]
    click = {"type": "Feature", "properties": {"class": "background"}}
    layer["features"].append({**click, "geometry": mapping(false.buffer(0.3))})
    (tmp_path / "more.geojson").write_text(json.dumps(layer))
    report = tmp_path / "r.html"
    second = run("counttrees", **given, TRAINING=tmp_path / "more.geojson", OUTPUT_REPORT=report)
    assert min(false.distance(tree) for tree in shapes(second.features())) > 0.5
    assert "the sample is followed" in report.read_text()


def test_a_model_that_is_not_used_is_said_not_to_be(count, tmp_path):
    (tmp_path / "m.npz").write_bytes(shipped_model().to_bytes())
    result = count(MODEL=tmp_path / "m.npz", METHOD=1)
    assert any("model is not used" in line for line in result.log.warnings)
