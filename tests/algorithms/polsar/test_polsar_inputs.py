import numpy as np
import pytest
from files import ORIGIN, read_raster, reference, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException
from radar import agreement, covariance_of, name_bands, strips, write_folder
from shapely.geometry import box

from crownwise.core.polsar.matrices import ELEMENTS

PLANES, TRUTH = strips(looks=16)
NAMES = [f"T{element}" for element in ELEMENTS[3]]
EVERY_METHOD = [
    ("polsarsegment", {"SEGMENTS": 3}),
    ("polsarcluster", {"CLUSTERS": 3}),
    ("polsarcluster", {"CLUSTERS": 3, "METHOD": 1}),
]


@pytest.fixture
def classes(run):
    return lambda path, **more: read_raster(
        run("polsarcluster", INPUT=path, CLUSTERS=3, **more)["OUTPUT"]
    )


def snap_product(folder):
    write_folder(folder / "a.data", PLANES, header=".hdr", suffix=".img", big_endian=True)
    (folder / "a.dim").write_text("<Dimap_Document/>")
    return folder / "a.dim"


def geotiff_planes(folder):
    for name, plane in zip(NAMES, PLANES):
        path = write_raster(folder / f"scene_{name}_2019.tif", plane, nodata=0)
    return path


def scaled_integers(folder):
    path = write_raster(folder / "a.tif", np.round(PLANES * 1e5).astype(np.int32) + 7)
    dataset = gdal.Open(path, gdal.GA_Update)
    for number in range(1, 10):
        dataset.GetRasterBand(number).SetScale(1e-5)
        dataset.GetRasterBand(number).SetOffset(-7e-5)
    return path


LAYOUTS = {
    "X.bin.hdr": lambda f: write_folder(f / "forêt d'été", PLANES),
    "X.hdr": lambda f: write_folder(f, PLANES, header=".hdr").with_name("T23_imag.hdr"),
    "config.txt": lambda f: write_folder(f, PLANES, header=None).with_name("config.txt"),
    "folder": lambda f: write_folder(f, PLANES).parent,
    "C3": lambda f: write_folder(f, covariance_of(PLANES), "C"),
    "SNAP .dim": snap_product,
    "SNAP .img": lambda f: snap_product(f).with_suffix(".data") / "T22.img",
    "GeoTIFF planes": geotiff_planes,
    "bands": lambda f: write_raster(f / "a.tif", PLANES),
    "C3 bands": lambda f: write_raster(f / "a_C3.tif", covariance_of(PLANES)),
    "named bands": lambda f: name_bands(write_raster(f / "a.tif", PLANES[::-1]), NAMES[::-1]),
    "scaled": scaled_integers,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_classes_and_means(run, tmp_path, layout):
    result = run(
        "polsarcluster", INPUT=LAYOUTS[layout](tmp_path), CLUSTERS=3, OUTPUT_TABLE="memory:"
    )
    assert np.array_equal(read_raster(result["OUTPUT"]), TRUTH)
    for name, plane in zip(NAMES, PLANES):
        means = [plane[k == TRUTH].mean() for k in (1, 2, 3)]
        assert result.column(name, "OUTPUT_TABLE") == pytest.approx(means, abs=1e-5)


@pytest.mark.parametrize(("name", "options"), EVERY_METHOD)
@pytest.mark.parametrize("kind", ["C2", "borders", "single look", "dead channel"])
def test_awkward_pixels_do_not_poison_the_result(run, tmp_path, name, options, kind):
    planes, valid = PLANES.copy(), np.ones(TRUTH.shape, bool)
    if kind == "C2":
        planes = strips(looks=16, size=2)[0]
    elif kind == "single look":
        planes = strips(looks=1)[0]
    elif kind == "dead channel":
        planes[[3, 4, 6, 7, 8]] = 0
    else:
        planes[:, :2], planes[:, :, -1], planes[4, 9, 9], planes[:, 9, 20] = (
            0,
            -9999,
            np.nan,
            -3.4e38,
        )
        valid[:2] = valid[:, -1] = valid[9, 9] = valid[9, 20] = False
    path = write_folder(tmp_path, planes, "C" if kind == "C2" else "T")
    labels = read_raster(run(name, INPUT=path, **options)["OUTPUT"])
    assert np.array_equal(labels > 0, valid)
    # Singular pixels take their window's mean, which can move an edge by a pixel.
    assert agreement(labels[valid], TRUTH[valid]) > (0.99 if kind in ("C2", "borders") else 0.88)


def test_masks_and_declared_nodata_are_kept(classes, tmp_path):
    valid = np.indices(TRUTH.shape)[0] > 4
    path = write_folder(tmp_path / "T3", PLANES)
    valid.astype("<f4").tofile(path.with_name("mask_valid_pixels.bin"))
    declared = write_raster(tmp_path / "a.tif", np.where(valid, PLANES, 77), nodata=77)
    masked = write_raster(tmp_path / "b.tif", PLANES)
    dataset = gdal.Open(masked, gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(valid * 255)
    del dataset
    for source in (path, declared, masked):
        assert np.array_equal(classes(source), TRUTH * valid)


@pytest.mark.parametrize(("name", "options"), EVERY_METHOD)
@pytest.mark.parametrize("n_valid", [0, 1])
def test_next_to_no_data_gives_outputs_and_a_warning(run, tmp_path, name, options, n_valid):
    planes = np.full_like(PLANES, np.nan)
    planes[:, 0, :n_valid] = PLANES[:, 0, :n_valid]
    wanted = dict.fromkeys(("OUTPUT_PAULI", "OUTPUT_HIERARCHY"), "TEMPORARY_OUTPUT")
    result = run(name, INPUT=write_folder(tmp_path, planes), **options, **wanted)
    assert read_raster(result["OUTPUT"]).sum() == n_valid
    assert len(result.log.warnings) == 1
    layers = dict.fromkeys(("OUTPUT_TABLE", "OUTPUT_POLYGONS"), "memory:")
    again = run("polsarcut", INPUT=result["OUTPUT_HIERARCHY"], **layers)
    assert again["COUNT"] == len(again.features("OUTPUT_POLYGONS")) == n_valid
    assert "T33" in again.layer("OUTPUT_TABLE").fields().names()


@pytest.mark.parametrize(
    ("crs", "transform", "pixel_area"),
    [
        ("EPSG:32610", (5e5, 8, 6, 54e5, 6, -8), 100),
        ("EPSG:32610", (5e5, 5, 0, 54e5, 0, 20), 100),
        ("EPSG:4326", (10, 1e-4, 0, 60, 0, -1e-4), 5.58 * 11.14),
        ("EPSG:2227", (6e6, 10, 0, 2e6, 0, -10), 9.29),
        ("EPSG:3857", (0, 10, 0, 8399738, 0, -10), 25.08),
        (None, (3, 2, 0, 4, 0, -2), 4),
    ],
)
def test_outputs_keep_the_grid_and_areas_are_metres(run, tmp_path, crs, transform, pixel_area):
    path = write_raster(tmp_path / "a.tif", PLANES, crs=crs, transform=transform)
    result = run("polsarcluster", INPUT=path, CLUSTERS=3, OUTPUT_TABLE="memory:")
    output = gdal.Open(result["OUTPUT"])
    assert output.GetGeoTransform() == pytest.approx(transform)
    assert result.layer().crs().authid() == (crs or "")
    assert np.array_equal(output.ReadAsArray(), TRUTH)
    areas = result.column("area_m2", "OUTPUT_TABLE")
    assert areas == pytest.approx([288 * pixel_area] * 3, rel=0.005)


def test_control_points_carry_over(run, tmp_path):
    points = [gdal.GCP(10 + x / 100, 50 - y / 100, 0, x, y) for x, y in ((0, 0), (36, 0), (0, 24))]
    dataset = gdal.Open(write_raster(tmp_path / "a.tif", PLANES), gdal.GA_Update)
    dataset.SetGCPs(points, reference("EPSG:4326").ExportToWkt())
    del dataset
    output = gdal.Open(run("polsarcluster", INPUT=tmp_path / "a.tif")["OUTPUT"])
    assert [(p.GCPX, p.GCPLine) for p in output.GetGCPs()] == [(10, 0), (10.36, 0), (10, 24)]


def test_too_much_is_refused_and_an_area_in_another_crs_is_the_remedy(run, tmp_path, monkeypatch):
    path = write_folder(tmp_path, PLANES, header=".hdr")
    monkeypatch.setenv("CROWNWISE_MEMORY_GB", "0.0004")
    for name, options in EVERY_METHOD:
        with pytest.raises(QgsProcessingException, match=r"36 × 24 pixels\. Give a smaller area"):
            run(name, INPUT=path, **options)
    shifted = "+proj=tmerc +lon_0=-123 +k=0.9996 +x_0=0 +datum=WGS84"
    area = write_layer(tmp_path / "m.gpkg", [box(61, ORIGIN[1] - 99, 199, ORIGIN[1] - 21)], shifted)
    output = gdal.Open(run("polsarcluster", INPUT=path, CLUSTERS=2, MASK=area)["OUTPUT"])
    assert output.GetGeoTransform() == (ORIGIN[0] + 60, 10, 0, ORIGIN[1] - 20, 0, -10)
    assert np.array_equal(output.ReadAsArray(), TRUTH[2:10, 6:20])
    elsewhere = write_layer(tmp_path / "n.gpkg", [box(0, 0, 9, 9)])
    with pytest.raises(QgsProcessingException, match="No polygon"):
        run("polsarcluster", INPUT=path, MASK=elsewhere)


@pytest.mark.parametrize("header", [".hdr", None])
def test_a_missing_or_short_plane_is_named(classes, tmp_path, header):
    path = write_folder(tmp_path, PLANES, header=header)
    plane = tmp_path / "T13_imag.bin"
    plane.write_bytes(plane.read_bytes()[:-4])
    with pytest.raises(QgsProcessingException, match=r"T13_imag\.bin has 3,452 bytes"):
        classes(path)
    plane.unlink()
    with pytest.raises(QgsProcessingException, match="lacks T13_imag of its T3"):
        classes(path)


def changed(path, name, content):
    (path.parent / name).write_bytes(content)
    return path


def truncated(folder):
    write_raster(path := folder / "a.tif", PLANES)
    return changed(path, path.name, path.read_bytes()[:9000])


def uneven(folder):
    path = geotiff_planes(folder)
    write_raster(path, PLANES[8, 1:])
    return path


FAULTS = {
    "not a file": lambda f: f / "gone.bin",
    "not a polarimetric matrix": lambda f: write_raster(f / "a.tif", PLANES[0]),
    "holds a picture": lambda f: write_raster(f / "a.tif", np.ones((4, 5, 5), np.uint8)),
    "has 6 bands": lambda f: write_raster(f / "a.tif", PLANES[:6]),
    "not decibels": lambda f: write_raster(f / "a.tif", 10 * np.log10(np.abs(PLANES))),
    "lacks T33": lambda f: name_bands(write_raster(f / "a.tif", PLANES[:8]), NAMES[:8]),
    "a C4 matrix": lambda f: changed(write_folder(f, PLANES, "C"), "C44.bin", b""),
    "is unknown": lambda f: changed(write_folder(f, PLANES, header=None), "config.txt", b"Nrow"),
    "several matrices": lambda f: write_folder(write_folder(f, PLANES).parent, PLANES, "C").parent,
    "truncated": truncated,
    "T33_2019.tif has 36 × 23": uneven,
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_explained(classes, tmp_path, message):
    with pytest.raises(QgsProcessingException, match=message):
        classes(FAULTS[message](tmp_path))


def test_no_plane_is_overwritten(classes, tmp_path):
    with pytest.raises(QgsProcessingException, match="a plane of the input"):
        classes(geotiff_planes(tmp_path), OUTPUT=tmp_path / "scene_T11_2019.tif")
    assert np.array_equal(read_raster(tmp_path / "scene_T11_2019.tif"), PLANES[0])
