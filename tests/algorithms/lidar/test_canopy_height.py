import io
import struct

import laspy
import lazrs
import numpy as np
import pytest
from files import ORIGIN, read_raster, reference
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal, osr
from qgis.core import QgsProcessingException

from crownwise.algorithms.io.clouds import las as cloud
from crownwise.core.lidar.simulation import scan

TRUTH = np.where(np.arange(40) // 10 % 2, 18.0, 0) * np.ones((40, 1))
RETURNS = scan(TRUTH, 1, 5, seed=1)
FOOT = 1200 / 3937


def write_cloud(path, version="1.2", records=(), xyz=None, scale=0.001, **fields):
    las = laspy.create(point_format=6 if version == "1.4" else 1, file_version=version)
    x, y, z = xyz or (RETURNS.x + ORIGIN[0], RETURNS.y + ORIGIN[1], RETURNS.z)
    las.header.offsets, las.header.scales = [x[0], y[0], 0], [scale, scale, 0.001]
    las.header.global_encoding.wkt = version == "1.4"
    las.x, las.y, las.z = x, y, z
    las.classification = np.where(RETURNS.is_ground, 2, 1)
    for name, values in fields.items():
        las[name] = values
    las.vlrs.extend(laspy.VLR("LASF_Projection", n, "", data) for n, data in dict(records).items())
    las.write(path)
    return path


def keys(*entries):
    return {34735: np.array([(1, 1, 0, len(entries)), *entries], "<u2").tobytes()}


def wkt(crs):
    return {2112: reference(crs).ExportToWkt().encode() + b"\0"}


@pytest.fixture
def heights(run):
    return lambda path, **more: read_raster(
        run("canopyheight", INPUT=path, RESOLUTION=1, **more)["OUTPUT"]
    )


@pytest.mark.parametrize("version", ["1.2", "1.4"])
@pytest.mark.parametrize("name", ["nuage été.las", "cloud.laz"])
def test_noise_and_withheld_points_are_ignored(heights, tmp_path, monkeypatch, name, version):
    monkeypatch.setattr(cloud, "_BLOCK_POINTS", 3000)
    kind = np.arange(len(RETURNS.x)) % 50
    classes = np.select([kind == 0, kind == 1, RETURNS.is_ground], [7, 18, 2], 1)
    xyz = RETURNS.x, RETURNS.y, RETURNS.z + 40 * (kind < 3)
    path = write_cloud(
        tmp_path / name, version, (), xyz, classification=classes, withheld=kind == 2
    )
    error = np.abs(heights(path, TILE_SIZE=25) - TRUTH)
    assert np.percentile(error, 98) < 0.3


def test_chunks_of_unequal_size_as_in_copc(heights, tmp_path, monkeypatch):
    plain = write_cloud(tmp_path / "plain.laz")
    las, data = laspy.read(plain), plain.read_bytes()
    fixed, unequal = (lazrs.LazVlr.new_for_compression(1, 0, flag) for flag in (False, True))
    head = data[: las.header.offset_to_point_data]
    file = io.BytesIO()
    file.write(head.replace(fixed.record_data(), unequal.record_data()))
    compressor = lazrs.LasZipCompressor(file, unequal)
    compressor.compress_chunks([part.tobytes() for part in np.split(las.points.array, [701, 5000])])
    compressor.done()
    (tmp_path / "unequal.laz").write_bytes(file.getvalue())
    monkeypatch.setattr(cloud, "_BLOCK_POINTS", 1000)
    assert_array_equal(heights(tmp_path / "unequal.laz"), heights(plain))


CUSTOM = {
    **keys(
        *[(1024, 0, 1, 1), (2048, 0, 1, 4326), (3072, 0, 1, 32767), (3074, 0, 1, 32767)],
        *[(3075, 0, 1, 1), (3076, 0, 1, 9001), (3080, 34736, 1, 0), (3092, 34736, 1, 1)],
    ),
    34736: struct.pack("<2d", -123.25, 1),
}


@pytest.mark.parametrize(
    ("crs", "records", "z_unit", "more"),
    [
        ("EPSG:2285", keys((3072, 0, 1, 2285)), FOOT, {}),
        ("EPSG:2285", keys((3072, 0, 1, 2285), (4099, 0, 1, 9001)), 1, {}),
        ("EPSG:32610", keys((3072, 0, 1, 32610), (4096, 0, 1, 6360)), FOOT, {}),
        ("EPSG:26910", keys((3072, 0, 1, 26910), (4096, 0, 1, 5703), (4099, 0, 1, 9003)), FOOT, {}),
        ("EPSG:2285", keys((3072, 0, 1, 2285), (4096, 0, 1, 32767)), FOOT, {}),
        ("EPSG:2285", keys((3072, 0, 1, 2285), (4096, 0, 1, 5103)), FOOT, {}),
        ("EPSG:2285", keys((3072, 0, 1, 2285), (4096, 0, 1, 5703)), 1, {}),
        ("EPSG:26910", wkt("EPSG:26910+6360"), FOOT, {}),
        ("EPSG:4326", keys((2048, 0, 1, 4326)), 1, {}),
        ("EPSG:3857", wkt("EPSG:3857"), 1, {}),
        ("+proj=tmerc +lon_0=-123.25 +datum=WGS84", CUSTOM, 1, {}),
        ("EPSG:32610", {2112: b"nonsense"}, FOOT, {"CRS": "EPSG:32610", "Z_UNIT": 2}),
    ],
)
def test_any_crs_gives_true_metres(run, tmp_path, crs, records, z_unit, more):
    to_crs = osr.CoordinateTransformation(reference("EPSG:32610"), reference(crs))
    x, y, _ = np.array(to_crs.TransformPoints(np.c_[RETURNS.x, RETURNS.y] + ORIGIN)).T
    scale = 1e-8 if crs == "EPSG:4326" else 0.001
    path = write_cloud(tmp_path / "a.las", "1.2", records, (x, y, RETURNS.z / z_unit), scale)
    result = run("canopyheight", INPUT=path, **more)
    assert "Pixel size: 0.5 m" in result.log.infos[-1]
    assert_allclose(read_raster(result["OUTPUT"]).shape, 80, atol=4)
    box = ORIGIN[0], ORIGIN[1] - 40, ORIGIN[0] + 40, ORIGIN[1]
    options = {"dstSRS": "EPSG:32610", "outputBounds": box, "xRes": 1, "yRes": 1}
    back = gdal.Warp("", result["OUTPUT"], format="MEM", **options).ReadAsArray()
    assert np.percentile(np.abs(back - TRUTH), 85) < 0.3


def test_no_crs_is_said(run, tmp_path):
    result = run("canopyheight", INPUT=write_cloud(tmp_path / "a.las"))
    assert "no CRS" in result.log.warnings[0]


def test_a_cloud_of_nothing_but_noise(heights, tmp_path):
    path = write_cloud(tmp_path / "a.laz", classification=np.full(len(RETURNS.x), 7))
    with pytest.raises(QgsProcessingException, match="only noise"):
        heights(path)


def test_structures_are_left_out_unless_they_are_asked_for(run, heights, tmp_path):
    wire = ~RETURNS.is_ground & (np.abs(RETURNS.y + 20) < 0.3)
    classes, xyz = np.select([wire, RETURNS.is_ground], [14, 2], 15), RETURNS[:2]
    path = write_cloud(tmp_path / "a.las", xyz=(*xyz, RETURNS.z + 3 * wire), classification=classes)
    result = run("canopyheight", INPUT=path)
    assert read_raster(result["OUTPUT"]).max() == pytest.approx(18, abs=0.3)
    assert f"14 ({wire.sum()})" in result.log.infos[0]
    assert heights(path, LEAVE_OUT="").max() == pytest.approx(21, abs=0.3)
    assert heights(path, LEAVE_OUT="14, 15").max() < 0.5
    with pytest.raises(QgsProcessingException, match="numbers up to 255"):
        heights(path, LEAVE_OUT="wires")


@pytest.mark.parametrize("use_class", [True, False])
def test_the_terrain_is_written(run, tmp_path, use_class):
    # Class 2 is on the crowns where it is not to be used.
    classes = np.where(RETURNS.is_ground == use_class, 2, 1)
    path = write_cloud(tmp_path / "a.las", classification=classes)
    terrain = {"OUTPUT_TERRAIN": tmp_path / "dtm.tif", "GROUND_CLASS": use_class}
    result = run("canopyheight", INPUT=path, RESOLUTION=1, TILE_SIZE=25, **terrain)
    south, x = np.indices(TRUTH.shape) + 0.5
    truth = 640 + 0.2 * x + 0.1 * south + 3 * np.sin(x / 25) * np.cos(south / 30)
    assert np.percentile(np.abs(read_raster(result["OUTPUT_TERRAIN"]) - truth), 90) < 0.3


@pytest.mark.parametrize("kept", [0, 3, 100, 240, 20_000])
@pytest.mark.parametrize("name", ["a.las", "a.laz"])
def test_a_truncated_file_is_named_and_leaves_no_output(heights, tmp_path, name, kept):
    path = write_cloud(tmp_path / name)
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(QgsProcessingException, match=f"{name} cannot be read"):
        heights(path, OUTPUT=tmp_path / "chm.tif")
    assert list(tmp_path.iterdir()) == [path]


def test_chablais_agrees_with_its_published_model(run, plots):
    folder = plots / "lidar" / "chablais3"
    ours = run("canopyheight", INPUT=folder / "points.laz")["OUTPUT"]
    theirs = gdal.Open(str(folder / "chm.tif"))
    west, _, _, north, _, _ = theirs.GetGeoTransform()
    box = west, north, west + theirs.RasterXSize / 2, north - theirs.RasterYSize / 2
    clipped = gdal.Translate("", ours, format="MEM", projWin=box).ReadAsArray()
    assert np.median(np.abs(clipped - np.nan_to_num(theirs.ReadAsArray()))) < 0.1


@pytest.mark.parametrize(
    ("name", "highest"),
    [("birds", 30), ("low_ground", 30), ("water_only", 30), ("wires", 32.1), ("feet_5703", 18.2)],
)
def test_reported_clouds(run, plots, name, highest):
    result = run("canopyheight", INPUT=plots / "reported" / f"{name}.laz")
    assert read_raster(result["OUTPUT"]).max() == pytest.approx(highest, abs=0.2)


def test_chablais_without_its_classes(heights, plots):
    path = plots / "lidar" / "chablais3" / "points.laz"
    assert np.percentile(np.abs(heights(path, GROUND_CLASS=False) - heights(path)), 95) < 0.2


@pytest.mark.parametrize("name", ["classified", "unclassified"])
def test_the_reported_cliff(run, plots, name):
    canopy = run("canopyheight", INPUT=plots / f"reported/cliff/{name}.laz")
    heights = run("mapcrowns", INPUT=canopy["OUTPUT"]).column("height_m")
    assert heights == pytest.approx([20] * 64, abs=2.6)
    assert "at cliffs" in canopy.log.warnings[0]
