"""One tile of a delivery is unlike the rest: the clean heights, and a warning that names it."""

import json
import struct
import zipfile

import numpy as np
import pytest
from clouds import CLASSES, RETURNS, TERRAIN, between, write_part
from files import read_raster
from numpy.testing import assert_array_equal
from qgis.core import QgsProcessingException

MIDDLE, EVERY = between(50, 100), between(0, 150)
NORMALISED = RETURNS.z - TERRAIN
COUNT_AT, BOUNDS_AT = 107, 179


@pytest.fixture
def tiles(tmp_path):
    for name, west in (("west.laz", 0), ("middle.laz", 50), ("east.laz", 100)):
        write_part(tmp_path / "tiles" / name, between(west, west + 50))
    return tmp_path / "tiles"


@pytest.fixture
def canopy(run):
    def heights_and_warnings(source, **more):
        result = run("canopyheight", INPUT=source, RESOLUTION=1, **more)
        return read_raster(result["OUTPUT"]), result.log.warnings

    return heights_and_warnings


@pytest.fixture
def clean(canopy, tiles):
    heights, warnings = canopy(tiles)
    assert not warnings
    return heights


def assert_near(heights, clean):
    """On a slope, a pixel's highest return is not always that of the greatest height."""
    assert np.percentile(np.abs(heights - clean), 90) < 0.3
    assert heights.max() == pytest.approx(clean.max(), abs=0.5)


def patch(path, place, layout, *values):
    data = bytearray(path.read_bytes())
    struct.pack_into(layout, data, place, *values)
    path.write_bytes(data)


@pytest.mark.parametrize("has_classes", [True, False])
@pytest.mark.parametrize(
    ("z", "words"),
    [
        (NORMALISED, "heights above the ground"),
        (RETURNS.z + 48, "differs by +4"),
        (RETURNS.z - 4, "another vertical datum"),
        (RETURNS.z / 0.3048, "3.28 times"),
    ],
    ids=["normalised", "ellipsoid", "old datum", "feet"],
)
def test_a_tile_on_another_level(canopy, tiles, clean, z, words, has_classes):
    write_part(tiles / "middle.laz", MIDDLE, z, CLASSES if has_classes else 0 * CLASSES)
    heights, (warning,) = canopy(tiles, TILE_SIZE=64)
    assert warning.startswith("middle.laz:") and words in warning
    assert_near(heights, clean)


def test_the_terrain_of_a_normalised_tile_is_empty(run, tiles, tmp_path):
    write_part(tiles / "east.laz", between(100, 150), NORMALISED)
    run("canopyheight", INPUT=tiles, RESOLUTION=1, OUTPUT_TERRAIN=tmp_path / "dtm.tif")
    terrain = read_raster(tmp_path / "dtm.tif")
    assert terrain[:, :100].min() > 630 and (terrain[:, 135:] == -9999).all()


@pytest.mark.parametrize("chosen", [MIDDLE, MIDDLE & RETURNS.is_ground], ids=["trees", "bare"])
def test_a_tile_that_is_all_ground(canopy, tiles, clean, chosen):
    write_part(tiles / "middle.laz", chosen, classes=0 * CLASSES + 2)
    heights, (warning,) = canopy(tiles)
    assert warning.startswith("middle.laz: every point is classed as ground")
    if chosen is MIDDLE:
        assert_near(heights, clean)


@pytest.mark.parametrize(
    ("z", "words"),
    [(RETURNS.z, "same area"), (NORMALISED, "heights above"), (RETURNS.z + 30, "datum")],
    ids=["same", "normalised", "raised"],
)
def test_a_second_copy(canopy, tiles, clean, z, words):
    write_part(tiles / "second.laz", MIDDLE, z)
    heights, (warning,) = canopy(tiles)
    assert warning.startswith("second.laz:") and words in warning
    assert_near(heights, clean)


def test_a_survey_that_has_its_ground_in_files_of_its_own_is_not_odd(canopy, clean, tmp_path):
    for west in (0, 75):
        for name, kind in (("ground", RETURNS.is_ground), ("rest", ~RETURNS.is_ground)):
            write_part(tmp_path / f"split/{name}{west}.laz", kind & between(west, west + 75))
    heights, warnings = canopy(tmp_path / "split")
    assert not warnings
    assert_array_equal(heights, clean)


@pytest.mark.parametrize("count", [0, 1000, 10**6])
@pytest.mark.parametrize("suffix", [".las", ".laz"])
def test_a_wrong_count_in_a_header(canopy, tiles, clean, suffix, count):
    (tiles / "middle.laz").unlink()
    patch(write_part(tiles / f"middle{suffix}", MIDDLE), COUNT_AT, "<I", count)
    heights, warnings = canopy(tiles)
    assert warnings[0].startswith(f"middle{suffix}")
    if suffix == ".las" and count < MIDDLE.sum():
        assert_array_equal(heights, clean)


@pytest.mark.parametrize("bounds", [(0, 0, 0, 0), (9e5, 8e5, 2, 1), (6e5, 0, 6e6, 0), [np.nan] * 4])
def test_wrong_bounds_in_a_header(canopy, tiles, clean, bounds):
    patch(tiles / "middle.laz", BOUNDS_AT, "<4d", *bounds)
    heights, (warning,) = canopy(tiles)
    assert "wrong bounds" in warning and warning.endswith("middle.laz")
    assert_array_equal(heights, clean)


@pytest.mark.parametrize("number", [19, 22])
def test_overhead_structures_and_passing_things_are_no_canopy(canopy, tmp_path, number):
    cable = ~RETURNS.is_ground & (np.abs(RETURNS.y + 25) < 0.3)
    classes = np.where(cable, number, CLASSES)
    path = write_part(tmp_path / "a.laz", EVERY, RETURNS.z + 4 * cable, classes, point_format=6)
    assert canopy(path)[0].max() < 19.5 < canopy(path, LEAVE_OUT="")[0].max()


def listing(*links):
    return json.dumps({"features": [{"assets": {"data": {"href": link}}} for link in links]})


def test_a_zipped_virtual_cloud(canopy, tiles, clean, tmp_path):
    path = tmp_path / "survey.vpz"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("survey.vpc", listing(*(f"tiles/{t.name}" for t in tiles.iterdir())))
    assert_array_equal(canopy(path)[0], clean)
    path.write_bytes(path.read_bytes()[:60])
    with pytest.raises(QgsProcessingException, match="vpz cannot be read as a virtual"):
        canopy(path)


def test_a_virtual_cloud_of_an_entwine_index(canopy, clean, tmp_path):
    """An octree's nodes lie over one another, and are no tiles to compare."""
    is_high = NORMALISED > 5
    for name, chosen in (("1-0-0-0", ~is_high), ("1-0-0-1", is_high)):
        write_part(tmp_path / f"ept/ept-data/{name}.laz", chosen, classes=CLASSES)
    (tmp_path / "ept/ept.json").write_text("{}")
    (tmp_path / "a.vpc").write_text(listing("./ept/ept.json"))
    heights, warnings = canopy(tmp_path / "a.vpc")
    assert not warnings
    assert_array_equal(heights, clean)
    for node in tmp_path.glob("ept/ept-data/*"):
        node.rename(node.with_suffix(".zst"))
    with pytest.raises(QgsProcessingException, match="Export the cloud as LAZ"):
        canopy(tmp_path / "a.vpc")


def test_the_reported_copy_of_heights(canopy, plots):
    heights, (warning,) = canopy(plots / "reported/raw_and_normalised/tiles")
    assert "tile.laz" in warning and "tile_norm.laz" in warning
    assert heights.max() == pytest.approx(30.1, abs=0.2)
