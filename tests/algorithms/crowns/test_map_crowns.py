import numpy as np
import pytest
from files import ORIGIN, UTM, read_raster, shapes, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException
from shapely.geometry import box
from shapely.ops import unary_union

from crownwise.algorithms.io.isols.hierarchy_reader import read_hierarchy
from crownwise.core.crowns.guarded.cut import optimal_cut
from crownwise.core.crowns.simulation import simulate_stand

PIXEL = 0.5
X, Y = ORIGIN
ALL = dict.fromkeys(("OUTPUT_TOPS", "OUTPUT_ISOLS", "OUTPUT_HIERARCHY"), "TEMPORARY_OUTPUT")
ALGORITHMS = ["mapcrowns", "delineateisols"]


@pytest.fixture(scope="module")
def stand():
    return simulate_stand(45, seed=2, pixel_size=PIXEL)


@pytest.fixture
def chm(stand, tmp_path):
    return write_raster(tmp_path / "hauteurs d'été.tif", stand.heights, PIXEL)


def assert_sound(crowns):
    assert all(crown.is_valid and crown.area > 0 for crown in crowns)
    assert unary_union(crowns).area == pytest.approx(sum(crown.area for crown in crowns))


def cones(tmp_path, ceiling=99, repeat=1):
    """Two trees of 20 and 14 m, 4 m in radius, at known places."""
    y, x = (np.indices((24, 44)) + 0.5) * PIXEL
    heights = np.zeros(y.shape, np.float32)
    for centre, top in ((5.25, 20), (16.25, 14)):
        distance = np.hypot(x - centre, y - 6.25)
        heights += np.where(distance <= 4, top - 1.5 * distance, 0)
    heights = np.kron(np.minimum(heights, ceiling), np.ones((repeat, repeat), np.float32))
    return write_raster(tmp_path / "cones.tif", heights, PIXEL / repeat)


def test_two_cones_have_their_own_heights_areas_and_tops(run, tmp_path):
    result = run("mapcrowns", INPUT=cones(tmp_path), **ALL)
    assert result.column("height_m") == [20, 14]
    assert result.column("area_m2") == pytest.approx([np.pi * 16] * 2, rel=0.03)
    assert result.column("diameter_m") == pytest.approx([8, 8], rel=0.02)
    tops = [top.coords[0] for top in shapes(result.features("OUTPUT_TOPS"))]
    assert np.allclose(tops, [(X + 5.25, Y - 6.25), (X + 16.25, Y - 6.25)], rtol=0, atol=1e-6)


@pytest.mark.parametrize("diameter", [0, 8])
@pytest.mark.parametrize("fault", [{"ceiling": 12}, {"repeat": 4}])
def test_flat_and_upsampled_trees_have_one_top_each(run, tmp_path, fault, diameter):
    result = run("mapcrowns", INPUT=cones(tmp_path, **fault), CROWN_DIAMETER=diameter, **ALL)
    tops = sorted(top.coords[0] for top in shapes(result.features("OUTPUT_TOPS")))
    assert np.allclose(tops, [(X + 5.25, Y - 6.25), (X + 16.25, Y - 6.25)], rtol=0, atol=0.5)


@pytest.mark.parametrize("band", ["heights", "rgb"])
def test_the_four_outputs_agree_across_tiles(run, stand, tmp_path, band):
    path = write_raster(tmp_path / "in.tif", getattr(stand, band), PIXEL)
    result = run("mapcrowns", INPUT=path, CROWN_DIAMETER=6, TILE_SIZE=40, **ALL)
    crowns, ids = shapes(result.features()), list(range(1, result["TREE_COUNT"] + 1))
    assert len(ids) > 20
    assert result.column("crown_id") == result.column("crown_id", "OUTPUT_TOPS") == ids
    assert_sound(crowns)
    assert all(map(lambda c, top: c.contains(top), crowns, shapes(result.features("OUTPUT_TOPS"))))
    assert result.column("area_m2") == pytest.approx([crown.area for crown in crowns])

    isols, stored = (
        result.features("OUTPUT_ISOLS"),
        read_hierarchy(result.layer("OUTPUT_HIERARCHY")),
    )
    merging = stored.merging
    assert [isol["isol_id"] for isol in isols] == list(range(1, merging.tree.n_leaves + 1))
    assert np.array_equal(optimal_cut(merging.tree, merging.likeness), merging.trimmed)
    nodes = merging.crowns(2)[stored.leaves([isol["node_id"] for isol in isols])]
    for number, crown, n_isols in zip(ids, crowns, result.column("n_isols")):
        members = np.flatnonzero([isol["crown_id"] == number for isol in isols])
        assert unary_union(shapes(isols[index] for index in members)).equals(crown)
        assert merging.tree.sizes[nodes[members]].tolist() == [n_isols] * n_isols


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_nothing_is_found_outside_the_mask(run, chm, tmp_path, algorithm):
    area = box(X + 5, Y - 40, X + 35, Y - 5).difference(box(X + 15, Y - 25, X + 23, Y - 15))
    utm, degrees = write_layer(tmp_path / "utm.gpkg", [area]), str(tmp_path / "degrees.gpkg")
    gdal.VectorTranslate(degrees, utm, dstSRS="EPSG:4326")
    found = unary_union(shapes(run(algorithm, INPUT=chm, MASK=degrees).features()))
    assert area.contains(found)
    assert found.area > 0.4 * area.area


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("shape", [(1, 1), (1, 30), (30, 30)])
@pytest.mark.parametrize("value", [np.nan, 0.0])
def test_a_raster_with_no_trees_gives_empty_layers_and_a_warning(
    run, tmp_path, algorithm, shape, value
):
    result = run(algorithm, INPUT=write_raster(tmp_path / "empty.tif", np.full(shape, value)))
    assert result.features() == []
    assert result.layer().fields().names()[0] in ("crown_id", "isol_id")
    assert result.layer().crs().authid() == UTM
    assert "were found in empty.tif" in result.log.warnings[-1]


def test_a_surface_model_gives_heights_above_the_ground(run, stand, chm, tmp_path):
    result = run("mapcrowns", INPUT=write_raster(tmp_path / "dsm.tif", stand.heights + 900, PIXEL))
    assert result["TREE_COUNT"] > 20
    truth = run("mapcrowns", INPUT=chm).column("height_m")
    assert np.median(result.column("height_m")) == pytest.approx(np.median(truth), abs=0.5)
    assert any("surface model" in line for line in result.log.infos)


def test_examples_give_the_diameter(run, chm, tmp_path):
    examples = write_layer(tmp_path / "examples.gpkg", [box(X + 5, Y - 14, X + 9, Y - 5)])
    log = run("mapcrowns", INPUT=chm, EXAMPLES=examples).log
    assert "Crown diameter of the examples: 6 m" in log.infos


def test_isol_labels_are_their_polygons_and_feed_the_guarded_merge(run, stand, tmp_path):
    image, labels = write_raster(tmp_path / "rgb.tif", stand.rgb, PIXEL), tmp_path / "labels.tif"
    options = {"CROWN_DIAMETER": 6, "TILE_SIZE": 32}
    isols = run("delineateisols", INPUT=image, SMOOTHING=0.2, OUTPUT_LABELS=labels, **options)
    areas = np.bincount(read_raster(labels).ravel())[1:] * PIXEL**2
    assert isols.column("isol_id") == list(range(1, isols["ISOL_COUNT"] + 1))
    assert [isol.area for isol in shapes(isols.features())] == pytest.approx(areas)

    crowns = run("mergeisols", LABELS=labels, SURFACE=image, **options)
    assert crowns["TREE_COUNT"] < 0.8 * isols["ISOL_COUNT"]
    assert sum(crowns.column("n_isols")) == isols["ISOL_COUNT"]
    assert_sound(shapes(crowns.features()))

    warped = str(tmp_path / "albers.tif")
    gdal.Warp(warped, image, dstSRS="EPSG:3005", xRes=PIXEL / 4, yRes=PIXEL / 4, dstAlpha=True)
    again = run("mergeisols", LABELS=labels, SURFACE=warped, **options)
    assert again.column("n_isols") == crowns.column("n_isols")


def test_a_missing_band_and_a_surface_elsewhere_are_named(run, chm, tmp_path):
    with pytest.raises(QgsProcessingException, match="no data band 3"):
        run("delineateisols", INPUT=chm, BAND=3)
    elsewhere = write_layer(tmp_path / "far.gpkg", [box(X + 200, Y - 205, X + 205, Y - 200)])
    with pytest.raises(QgsProcessingException, match="no data under"):
        run("mergeisols", INPUT=elsewhere, SURFACE=chm)


@pytest.mark.parametrize(
    "pattern",
    ["crowns/[ckn]*/*.tif", "crowns/idtrees_osbs*/*.tif", "crowns/aus*/*.tif", "awkward/*/*.tif"],
)
def test_real_rasters_need_nothing_else_set(run, plots, pattern):
    paths = sorted(plots.glob(pattern))
    assert paths
    for path in paths:
        result = run("mapcrowns", INPUT=path)
        assert (result["TREE_COUNT"] == 0) == (path.parent.name == "chm_empty"), path
        assert_sound(shapes(result.features()))


def test_the_three_amigos_are_three(run, plots):
    path = plots / "awkward/chm_3amigos/chm.tif"
    assert run("mapcrowns", INPUT=path)["TREE_COUNT"] == 3
    isols = run("delineateisols", INPUT=path)
    assert run("mergeisols", INPUT=isols.layer())["TREE_COUNT"] == 3


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_an_image_and_heights_on_another_grid(run, stand, chm, tmp_path, crs):
    image, heights = write_raster(tmp_path / "rgb.tif", stand.rgb, PIXEL), str(tmp_path / "h.tif")
    half = gdal.Translate("/vsimem/half.tif", chm, projWin=[X + 20, Y, X + 45, Y - 45])
    gdal.Warp(heights, half, dstSRS=crs, width=30, height=54, resampleAlg="max", dstNodata=-9999)
    result = run("mapcrowns", INPUT=image, HEIGHTS=heights, **ALL)
    x, y = np.array([top.coords[0] for top in shapes(result.features("OUTPUT_TOPS"))]).T
    found = np.array([height or np.nan for height in result.column("height_m")])
    assert (x < X + 15).sum() > 5 and np.isnan(found[x < X + 15]).all()
    under = stand.heights[((Y - y) / PIXEL).astype(int), ((x - X) / PIXEL).astype(int)]
    assert np.median(np.abs(found - under)[x > X + 22]) < 1


def test_heights_elsewhere_are_named(run, stand, tmp_path):
    image = write_raster(tmp_path / "rgb.tif", stand.rgb, PIXEL)
    far = write_raster(tmp_path / "far.tif", stand.heights, transform=(X + 900, 1, 0, Y, 0, -1))
    with pytest.raises(QgsProcessingException, match=r"no data on the image.*HEIGHTS"):
        run("mapcrowns", INPUT=image, HEIGHTS=far)


def test_young_trees_name_the_least_height(run, plots):
    path = plots / "reported/young.tif"
    assert any("MIN_HEIGHT" in warning for warning in run("mapcrowns", INPUT=path).log.warnings)
    assert run("mapcrowns", INPUT=path, MIN_HEIGHT=0.5)["TREE_COUNT"] == 144
