import json

import laspy
import numpy as np
import pyproj
import pytest
from dask_cluster import Cluster
from files import ORIGIN, read_raster
from numpy.testing import assert_array_equal
from qgis.core import QgsPointCloudLayer, QgsProcessingException, QgsProject

from crownwise.core.lidar.simulation import scan

RETURNS = scan(np.where(np.arange(120) // 10 % 2, 18.0, 0) * np.ones((40, 1)), 1, 3, seed=1)
X, Y = (RETURNS.x + ORIGIN[0]).round(2), (RETURNS.y + ORIGIN[1]).round(2)


def write_tile(path, west, east, point_format=1, epsg=32610, shift=0):
    inside = (RETURNS.x >= west) & (RETURNS.x < east)
    las = laspy.create(point_format=point_format)
    x, y = X[inside] + shift, Y[inside]
    if epsg:
        las.header.add_crs(pyproj.CRS(epsg))
        x, y = pyproj.Transformer.from_crs(32610, epsg, always_xy=True).transform(x, y)
    las.header.offsets = [round(x[0]), round(y[0]), 0]
    las.x, las.y, las.z = x, y, RETURNS.z[inside]
    las.classification = np.where(RETURNS.is_ground[inside], 2, 1)
    las.write(path)
    return path


@pytest.fixture
def tiles(tmp_path):
    """Three tiles that overlap, in three formats, among other files."""
    folder = tmp_path / "dalles été"
    folder.mkdir()
    write_tile(folder / "a.laz", 0, 50)
    write_tile(folder / "b.LAS", 30, 90, point_format=3)
    write_tile(folder / "c.laz", 70, 120, point_format=6)
    for other in ("a.copc.laz", "._a.laz", "notes.txt"):
        (folder / other).write_text("no cloud")
    return folder


@pytest.fixture
def merged(run, tmp_path):
    return read_raster(
        run("canopyheight", INPUT=write_tile(tmp_path / "all.laz", 0, 120))["OUTPUT"]
    )


def write_vpc(path, links):
    items = [{"type": "Feature", "assets": {"data": {"href": link}}} for link in links]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": items}))
    return path


def test_tiles_equal_their_merged_file_however_they_are_given(run, tiles, merged):
    links = f"./{tiles.name}/a.laz", str(tiles / "b.LAS"), (tiles / "c.laz").as_uri()
    vpc = write_vpc(tiles.parent / "survey.vpc", links)
    layer = QgsPointCloudLayer(str(vpc), "Survey", "vpc")
    QgsProject.instance().addMapLayer(layer)
    given = [("INPUT", value) for value in (tiles, vpc, layer, layer.id(), "Survey")]
    try:
        for name, value in [*given, ("FOLDER", tiles), ("LAYER", layer.id())]:
            result = run("canopyheight", **{name: value}, TILE_SIZE=50)
            assert_array_equal(read_raster(result["OUTPUT"]), merged)
            assert not result.log.warnings
    finally:
        QgsProject.instance().removeMapLayer(layer.id())


def test_workers_without_qgis_give_the_same_raster(run, tiles, tmp_path):
    given = {"INPUT": tiles, "GROUND_CLASS": False, "TILE_SIZE": 50}
    with Cluster(tmp_path) as cluster:
        cluster.add_workers(1)
        theirs = run("canopyheight", SCHEDULER=cluster.address, **given)["OUTPUT"]
    assert_array_equal(read_raster(theirs), read_raster(run("canopyheight", **given)["OUTPUT"]))


def scrambled(data):
    return data[:3000] + bytes(range(256)) * 20 + data[8120:]


@pytest.mark.parametrize("damage", [lambda data: data[:5000], lambda data: b"", scrambled])
def test_a_damaged_tile_is_named_and_left_out(run, tiles, merged, damage):
    (tiles / "bad.laz").write_bytes(damage((tiles / "a.laz").read_bytes()))
    result = run("canopyheight", INPUT=tiles)
    assert_array_equal(read_raster(result["OUTPUT"]), merged)
    assert "bad.laz cannot be read" in result.log.warnings[0]


@pytest.mark.parametrize(("epsg", "words"), [(2285, "reprojected"), (None, "no CRS")])
def test_a_tile_in_another_crs_or_none_takes_its_place(run, tiles, merged, epsg, words):
    write_tile(tiles / "c.laz", 70, 120, epsg=epsg)
    result = run("canopyheight", INPUT=tiles, Z_UNIT=1)
    assert words in result.log.warnings[0]
    assert result.log.warnings[0].endswith("c.laz")
    assert np.percentile(np.abs(read_raster(result["OUTPUT"])[:40, :120] - merged), 97) < 0.1


def test_a_tile_that_has_no_place_is_named_and_left_out(run, tiles, merged):
    write_tile(tiles / "lost.laz", 0, 20, epsg=None, shift=-400_000)
    result = run("canopyheight", INPUT=tiles)
    assert_array_equal(read_raster(result["OUTPUT"]), merged)
    assert "left out (1): lost.laz" in result.log.warnings[0]


def test_a_tile_that_has_gone_from_a_virtual_cloud_is_named(run, tiles):
    result = run("canopyheight", INPUT=write_vpc(tiles / "a.vpc", ["a.laz", "gone.laz"]))
    assert "gone.laz cannot be opened" in result.log.warnings[0]


def test_sources_that_are_no_cloud(run, tmp_path):
    (tmp_path / "bad.vpc").write_text("[]")
    for given, words in (
        ({"INPUT": tmp_path}, "holds no LAS or LAZ"),
        ({"INPUT": tmp_path / "bad.vpc"}, "bad.vpc cannot be read"),
        ({"INPUT": write_vpc(tmp_path / "web.vpc", ["https://tiles.invalid/a.laz"])}, "Download"),
        ({"INPUT": tmp_path / "gone.laz"}, "no file, folder or layer"),
        ({"INPUT": tmp_path, "FOLDER": tmp_path}, "Choose one"),
        ({}, "Choose one"),
    ):
        with pytest.raises(QgsProcessingException, match=words):
            run("canopyheight", **given)


def test_four_real_tiles_equal_their_merged_file(run, plots, tmp_path):
    folder = plots / "tiles" / "tiles_bcts"
    parts = [laspy.read(path) for path in sorted(folder.glob("*.laz"))]
    with laspy.open(tmp_path / "all.las", "w", header=parts[0].header) as writer:
        for part in parts:
            writer.write_points(part.points)
    from_tiles = read_raster(run("canopyheight", INPUT=folder, TILE_SIZE=700)["OUTPUT"])
    assert_array_equal(from_tiles, read_raster(run("canopyheight", INPUT=tmp_path)["OUTPUT"]))
