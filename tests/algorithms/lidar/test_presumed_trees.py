import numpy as np
import pytest
from files import ORIGIN, reference, shapes, write_layer, write_raster
from numpy.testing import assert_allclose
from osgeo import gdal, osr
from qgis.core import QgsProcessingException
from scipy.spatial import cKDTree
from shapely.geometry import MultiPolygon, Polygon, box
from shapely.ops import transform

X, Y = ORIGIN


def places(result):
    return np.array([point.coords[0] for point in shapes(result.features())])


def test_the_planted_trees_are_found_and_classed_by_stand(run, forest, forest_files, tmp_path):
    result = run("presumedtrees", **forest_files, STAND_FIELD="name", OUTPUT=tmp_path / "a.shp")
    count = result["TREE_COUNT"]
    assert result.column("tree_id") == list(range(1, count + 1))
    distance, stem = cKDTree(forest.stems * [0.5, -0.5] + ORIGIN).query(places(result))
    assert distance.max() == 0
    assert count > 0.99 * len(forest.stems)
    assert_allclose(result.column("height_m"), forest.stem_heights[stem], atol=0.005)
    in_even = np.array(result.column("stand")) == "Even"
    classes = np.bincount(np.array(result.column("h_class"))[in_even])
    assert_allclose(classes[1:], in_even.sum() / 4, atol=3)


@pytest.mark.parametrize("text", ["15,5 20", "15.5,20", "15,5;20", " 15.5, 20 "])
def test_breaks_as_people_type_them(run, corner, tmp_path, text):
    result = run("presumedtrees", INPUT=write_raster(tmp_path / "a.tif", corner, 0.5), BREAKS=text)
    heights = np.array(result.column("height_m"))
    assert result.column("h_class") == (1 + (heights > 15.5) + (heights > 20)).tolist()


@pytest.mark.parametrize("text", ["20 10", "tall", "nan", "10 10"])
def test_bad_breaks(run, forest_files, text):
    with pytest.raises(QgsProcessingException, match="Give rising numbers"):
        run("presumedtrees", **forest_files, BREAKS=text)


def test_the_grid_logs_its_sizes_and_takes_the_users(run, corner, tmp_path):
    path = write_raster(tmp_path / "a.tif", corner, 0.5)
    assert "window of" in run("presumedtrees", INPUT=path, METHOD=1).log.infos[0]
    assert run("presumedtrees", INPUT=path, GRID_SIZE=10)["TREE_COUNT"] == 144


def test_untidy_stands_lose_nothing(run, corner, tmp_path):
    path = write_raster(tmp_path / "a.tif", corner, 0.5)
    stands = [
        Polygon([(X, Y), (X + 60, Y - 60), (X + 60, Y), (X, Y - 60)]),
        MultiPolygon([box(X, Y - 90, X + 30, Y), box(X + 90, Y - 200, X + 200, Y - 90)]),
        None,
        box(X + 900, Y, X + 990, Y + 90),
    ]
    to_degrees = osr.CoordinateTransformation(reference("EPSG:32610"), reference("EPSG:4326"))

    def in_degrees(x, y):
        return np.array(to_degrees.TransformPoints(np.c_[x, y])).T[:2]

    moved = [stand and transform(in_degrees, stand) for stand in stands]
    layer = write_layer(tmp_path / "a.gpkg", moved, "EPSG:4326", code=[0, 0, 1, None])
    result = run("presumedtrees", INPUT=path, STANDS=layer, STAND_FIELD="code")
    every = shapes(run("presumedtrees", INPUT=path).features())
    assert result.column("stand_id").count(2) == sum(stands[1].contains(top) for top in every)
    assert result.column("stand_id").count(1) == pytest.approx(50, abs=4)
    for words in ("repaired", "no geometry", "off the raster: #3", "overlap"):
        assert any(words in warning for warning in result.log.warnings)


def test_stands_elsewhere(run, forest_files, tmp_path):
    stands = write_layer(tmp_path / "a.gpkg", [box(0, 0, 9, 9)])
    with pytest.raises(QgsProcessingException, match="check the CRS"):
        run("presumedtrees", INPUT=forest_files["INPUT"], STANDS=stands)


@pytest.mark.parametrize("terrain", [12, 1181, 40 + np.arange(240) / 4])
def test_a_surface_model_gives_the_trees_of_its_canopy_model(run, corner, tmp_path, terrain):
    found, expected = (
        run("presumedtrees", INPUT=write_raster(tmp_path / name, values, 0.5))
        for name, values in (("dsm.tif", corner + terrain), ("chm.tif", corner))
    )
    assert sorted(found.column("height_m")) == pytest.approx(
        sorted(expected.column("height_m")), abs=0.1
    )
    assert "estimated terrain" in found.log.warnings[0]


def test_heights_over_a_thicket_can_be_taken_as_they_are(run, corner, tmp_path):
    path = write_raster(tmp_path / "a.tif", np.maximum(corner, 7), 0.5)
    assert "(FIND_TERRAIN)" in run("presumedtrees", INPUT=path).log.warnings[0]
    result = run("presumedtrees", INPUT=path, FIND_TERRAIN=False)
    assert max(result.column("height_m")) == pytest.approx(corner.max(), abs=0.01)
    assert not result.log.warnings


def test_a_low_surface_model_with_ground_on_one_side_is_warned_of(run, corner, tmp_path):
    surface = 8 + np.where(np.arange(240) < 20, 0, closed(corner))
    result = run("presumedtrees", INPUT=write_raster(tmp_path / "a.tif", surface, 0.5))
    assert "too little ground shows, so its values are taken as heights" in result.log.warnings[0]


def closed(heights):
    """Every gap holds a thicket of uneven height."""
    return np.maximum(heights, np.random.default_rng(1).uniform(6, 16, heights.shape))


@pytest.mark.parametrize("name", ["presumedtrees", "heightclusters"])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda heights: closed(heights) + 1181, "to 1,2.. m. These look like elevations"),
        (lambda heights: closed(heights) + 40, "too little ground shows"),
        (lambda heights: heights * 100, r"another unit.*\(Z_UNIT\)"),
        (lambda heights: np.stack([heights] * 4).astype(np.uint8), "like an image"),
    ],
)
def test_rasters_that_are_not_canopy_heights(run, corner, tmp_path, name, change, words):
    with pytest.raises(QgsProcessingException, match=words):
        run(name, INPUT=write_raster(tmp_path / "a.tif", change(corner), 0.5))


@pytest.mark.parametrize("name", ["presumedtrees", "heightclusters"])
@pytest.mark.parametrize("method", [0, 1])
@pytest.mark.parametrize("value", [np.nan, 0.4])
def test_no_trees(run, tmp_path, name, method, value):
    result = run(
        name, INPUT=write_raster(tmp_path / "a.tif", np.full((9, 9), value)), METHOD=method
    )
    assert result["TREE_COUNT" if name == "presumedtrees" else "CLUSTER_COUNT"] == 0
    assert result.layer().featureCount() == 0
    assert "h_class" in result.layer().fields().names()
    assert result.log.warnings


def test_the_awkward_models(run, plots):
    counts = {
        path.parent.name: run("presumedtrees", INPUT=path)["TREE_COUNT"]
        for path in (plots / "awkward").glob("*/chm.tif")
    }
    assert (counts.pop("chm_3amigos"), counts.pop("chm_empty")) == (3, 0)
    assert min(counts.values()) > 0
    # This one was resampled into degrees, which flattened the tips of its saplings.
    assert counts["chm_latlon"] == pytest.approx(counts["chm_test"], rel=0.2)


def test_a_mosaic_reads_as_one_raster(run, corner, tmp_path):
    halves = [
        write_raster(tmp_path / f"{n}.tif", half, transform=(X + 60 * n, 0.5, 0, Y, 0, -0.5))
        for n, half in enumerate(np.hsplit(corner, 2))
    ]
    gdal.BuildVRT(str(tmp_path / "all.vrt"), halves).FlushCache()
    whole = run("presumedtrees", INPUT=write_raster(tmp_path / "a.tif", corner, 0.5))
    mosaic = run("presumedtrees", INPUT=tmp_path / "all.vrt", TILE_SIZE=100)
    assert places(mosaic).tolist() == places(whole).tolist()
