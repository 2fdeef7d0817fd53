import pickle

import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsGeometry,
    QgsProcessingException,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
)
from shapely.geometry import box

from crownwise.core.raster.scene import Window, whole

X, Y = ORIGIN
HEIGHTS = np.arange(48, dtype=np.float32).reshape(6, 8) / 4
HOLE = np.zeros((6, 8), bool)
HOLE[2:4, 3] = True
HOLED = np.where(HOLE, np.nan, HEIGHTS)
RGB = np.random.default_rng(1).integers(1, 255, (3, 6, 8), np.uint8)


@pytest.fixture
def scene(probe):
    return lambda source, **more: probe(
        lambda inputs, _: inputs.masked(inputs.scene("RASTER")), RASTER=source, **more
    )


@pytest.fixture
def tif(tmp_path):
    return tmp_path / "forêt d'été.tif"


def read(scene):
    return scene.read(whole(scene))


@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize(
    ("dtype", "nodata"),
    [("f4", np.nan), ("f4", -9999), ("f4", -3.4e38), ("f8", -3.4e38), ("f8", -1.7e308)],
)
def test_nodata_values(scene, tif, dtype, nodata, declared):
    values = np.where(HOLE, nodata, HEIGHTS.astype(float)).astype(dtype)
    write_raster(tif, values, nodata=nodata if declared else None)
    assert_array_equal(read(scene(tif))[0], HOLED)


def test_large_negative_values_are_data(scene, tif):
    assert_array_equal(read(scene(write_raster(tif, HEIGHTS * -7001)))[0], HEIGHTS * -7001)


def test_mask_band(scene, tif):
    dataset = gdal.Open(write_raster(tif, HEIGHTS), gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(~HOLE * np.uint8(255))
    del dataset
    assert_array_equal(read(scene(tif))[0], HOLED)


@pytest.mark.parametrize(
    ("dtype", "alpha"), [(np.uint8, "YES"), (np.uint16, "YES"), (np.uint8, "UNSPECIFIED")]
)
def test_alpha(scene, tif, dtype, alpha):
    values = np.array([*RGB, ~HOLE * np.iinfo(dtype).max], dtype)
    write_raster(tif, values, options=["PHOTOMETRIC=RGB", f"ALPHA={alpha}"])
    assert_array_equal(read(scene(tif)), np.where(HOLE, np.nan, RGB))


def test_infrared_labelled_as_alpha_is_data(scene, tif):
    values = np.array([*RGB, RGB[0] * ~HOLE])
    dataset = gdal.Open(write_raster(tif, values))
    assert dataset.GetRasterBand(4).GetColorInterpretation() == gdal.GCI_AlphaBand
    assert_array_equal(read(scene(tif)), values)


def test_a_pixel_is_nodata_only_if_every_band_is(scene, tif):
    values = RGB * ~HOLE
    values[1:, 0, 0] = 0
    assert_array_equal(np.isnan(read(scene(write_raster(tif, values, nodata=0)))), [HOLE] * 3)


@pytest.mark.parametrize(
    ("stored", "scale", "offset", "unit"),
    [
        ((HEIGHTS * 100).astype("i2"), 0.01, 0, "m"),
        ((HEIGHTS * 100 - 20000).astype("i2"), 0.01, 200, ""),
        ((HEIGHTS * 100).astype("u2"), 1, 0, "cm"),
        (HEIGHTS / 0.3048, 1, 0, "ft"),
    ],
)
def test_scale_offset_and_unit(scene, tif, stored, scale, offset, unit):
    values = np.where(HOLE, 32767, stored).astype(stored.dtype)
    dataset = gdal.Open(write_raster(tif, values, nodata=32767), gdal.GA_Update)
    band = dataset.GetRasterBand(1)
    band.SetScale(scale), band.SetOffset(offset), band.SetUnitType(unit)
    del band, dataset
    assert_allclose(read(scene(tif))[0], HOLED, atol=1e-5)


def test_nodata_and_crs_set_in_qgis_count(scene, tif):
    values = np.where(HOLE, 5000, HEIGHTS * 4).astype("i2")
    dataset = gdal.Open(write_raster(tif, values, crs=None), gdal.GA_Update)
    dataset.GetRasterBand(1).SetScale(0.25)
    del dataset
    layer = QgsRasterLayer(str(tif))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(1250, 1250)])
    assert layer.dataProvider().block(1, layer.extent(), 8, 6).isNoData(2, 3)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32610"))
    assert_array_equal(read(scene(layer))[0], HOLED)
    assert "UTM zone 10N" in scene(layer).frame.crs


def test_blue_green_red_is_reordered(scene, tif):
    dataset = gdal.Open(write_raster(tif, RGB[::-1].astype("u2")), gdal.GA_Update)
    for number, colour in enumerate((gdal.GCI_BlueBand, gdal.GCI_GreenBand, gdal.GCI_RedBand), 1):
        dataset.GetRasterBand(number).SetColorInterpretation(colour)
    del dataset
    assert_array_equal(read(scene(tif).colours_first()), RGB)


@pytest.mark.parametrize(
    ("crs", "x", "y", "pixel"),
    [
        ("EPSG:32610", X, Y, 0.5),
        ("EPSG:4326", -123, 60, 1e-5),
        ("EPSG:2927", 1_100_000, 600_000, 2),
        ("EPSG:3857", 1_000_000, 8_000_000, 1),
        ("EPSG:3857", 20_037_507.9 - 4, -4_000_000, 1),
        ("+proj=laea +lat_0=47 +lon_0=11 +ellps=GRS80 +units=km", 3, 4, 0.001),
    ],
)
def test_areas_are_true_square_metres(scene, tif, crs, x, y, pixel):
    found = scene(write_raster(tif, HEIGHTS, crs=crs, transform=(x, pixel, 0, y, 0, -pixel)))
    meter = QgsDistanceArea()
    meter.setSourceCrs(QgsRasterLayer(str(tif)).crs(), QgsProject.instance().transformContext())
    meter.setEllipsoid("WGS84")
    quarter = QgsGeometry.fromWkt(box(x, y - 3 * pixel, x + 4 * pixel, y).wkt)
    area = np.prod(found.shape) * found.pixel_size**2
    assert area == pytest.approx(4 * meter.measureArea(quarter), rel=0.003)


def test_a_photograph_lies_where_qgis_draws_it(scene, tif, tmp_path, log):
    photo = str(tmp_path / "photo.png")
    gdal.GetDriverByName("PNG").CreateCopy(photo, gdal.Open(write_raster(tif, RGB)))
    (tmp_path / "photo.png.aux.xml").unlink()
    found, extent = scene(photo), QgsRasterLayer(photo).extent()
    assert (found.pixel_size, found.frame.crs) == (1, "")
    corners = [[extent.xMinimum(), extent.yMaximum()], [extent.xMaximum(), extent.yMinimum()]]
    assert found.frame.points_to_map(np.array([[0, 0], [8, 6]])).tolist() == corners
    assert any("map units" in line for line in log.infos)


@pytest.mark.parametrize(
    ("transform", "shape"),
    [
        ((X, 1, 0, Y, 0, -2), (12, 8)),
        ((X, 1.5, 0, Y, 0, 1), (6, 12)),
        ((X, -1, 0, Y, 0, -1), (6, 8)),
        ((X, 0.8, 0.6, Y, 0.6, -0.8), (6, 8)),
        ((X, 0.8, -1.2, Y, 0.6, 1.6), (12, 8)),
    ],
)
def test_oblong_flipped_and_rotated_pixels_keep_their_place(scene, tif, transform, shape):
    found = scene(write_raster(tif, HEIGHTS, transform=transform))
    assert (found.shape, found.pixel_size) == (shape, pytest.approx(1))
    values, inverse = read(found)[0], gdal.InvGeoTransform(transform)
    for (row, column), value in np.ndenumerate(values):
        place = found.frame.points_to_map(np.array([column + 0.501, row + 0.501]))[0]
        across, down = gdal.ApplyGeoTransform(inverse, *place)
        assert value == HEIGHTS[int(down), int(across)]
    sent = pickle.loads(pickle.dumps(found))
    assert_array_equal(sent.read(Window(1, 3, 5, 7))[0], values[1:5, 3:7])


@pytest.mark.parametrize("down", [-1, 1, -2], ids=["plain", "south-up", "oblong"])
def test_a_frame_of_fill_is_trimmed_off(probe, tif, tmp_path, down):
    def trimmed(inputs, _):
        return inputs.image("RASTER").trimmed(inputs.progress)

    photo = np.tile(RGB, (1, 4, 4))
    plain = probe(trimmed, RASTER=write_raster(tif, photo, transform=(X, 1, 0, Y, 0, down)))
    padded = np.pad(photo, ((0, 0), (3, 5), (7, 2)), constant_values=254)
    path = write_raster(tmp_path / "b.tif", padded, transform=(X - 7, 1, 0, Y - 3 * down, 0, down))
    framed = probe(trimmed, RASTER=path)
    assert framed.frame == plain.frame
    assert_array_equal(read(framed), read(plain))


def test_south_up_reads_as_north_up(scene, tif):
    write_raster(tif, HEIGHTS[::-1], transform=(X, 1, 0, Y - 6, 0, 1))
    assert_array_equal(read(scene(tif))[0], HEIGHTS)


def test_mask_in_another_crs(scene, tif, tmp_path):
    area = box(X, Y - 6, X + 8, Y).difference(box(X + 3, Y - 4, X + 4, Y - 2))
    mask, degrees = write_layer(tmp_path / "mask.gpkg", [area]), str(tmp_path / "degrees.gpkg")
    gdal.VectorTranslate(degrees, mask, dstSRS="EPSG:4326")
    assert_array_equal(read(scene(write_raster(tif, HEIGHTS), MASK=degrees))[0], HOLED)
    with pytest.raises(QgsProcessingException, match="No polygon"):
        scene(tif, MASK=write_layer(tmp_path / "far.gpkg", [box(0, 0, 1, 1)]))


@pytest.mark.parametrize("exceptions", [gdal.DontUseExceptions, gdal.UseExceptions])
@pytest.mark.parametrize("kept", [0, 20, 30_000])
def test_truncated_file(probe, tif, kept, exceptions):
    write_raster(tif, np.ones((200, 200), "f4"))
    tif.write_bytes(tif.read_bytes()[:kept])
    before = gdal.UseExceptions if gdal.GetUseExceptions() else gdal.DontUseExceptions
    exceptions()
    try:
        with pytest.raises(QgsProcessingException, match=r"^forêt d'été.tif cannot be"):
            probe(lambda inputs, _: read(inputs.scene("RASTER")), RASTER=tif)
    finally:
        before()


def test_web_service(scene, tmp_path):
    tiles = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "Tiles", "wms")
    with pytest.raises(QgsProcessingException, match=r"^Tiles comes from a web service"):
        scene(tiles)


def test_metres_labelled_as_degrees(scene, tif):
    with pytest.raises(QgsProcessingException, match="true CRS"):
        scene(write_raster(tif, HEIGHTS, crs="EPSG:4326"))


def test_a_world_file_in_degrees(probe, tmp_path, log):
    def scene_of(name, world, crs=None):
        path = write_raster(tmp_path / name, np.ones((40, 40), np.uint8), crs=crs, transform=world)
        return probe(lambda inputs, _: inputs.scene("RASTER"), RASTER=path)

    on_the_equator = -60, 1e-6, 0, 0.01, 0, -1e-6
    assert scene_of("a.tif", on_the_equator).pixel_size == pytest.approx(0.111, abs=0.001)
    assert "read as WGS 84" in log.warnings.pop()
    scene_of("b.tif", on_the_equator, "EPSG:32610")
    assert "its CRS is projected" in log.warnings.pop()
    for world in ((0, 1e-4, 0, 0.004, 0, -1e-4), (60, 0.01, 0, 40, 0, -0.01)):
        assert not scene_of(f"{world[0]}.tif", world).frame.crs and not log.warnings


def test_the_reported_world_file(run, plots):
    folder = plots / "reported/world_file_in_degrees"
    found, control = (run("mapcrowns", INPUT=folder / n) for n in ("picture.jpg", "control.tif"))
    assert found["TREE_COUNT"] == pytest.approx(control["TREE_COUNT"], rel=0.1)
