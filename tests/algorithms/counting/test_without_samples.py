import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from pages import tables
from qgis.core import QgsProcessingException
from shapely.geometry import box

from crownwise.core.counting import Training, count_trees
from crownwise.core.counting.simulation import PIXEL_SIZE, simulate_orchard
from crownwise.core.crowns.prediction import CrownModel, shipped_model
from crownwise.core.network import Network


@pytest.fixture
def count(run, site):
    return lambda **changes: run("counttrees", **{"INPUT": site.given["INPUT"], **changes})


def scan_order(xy):
    return np.lexsort([xy[:, 0], -xy[:, 1]])


@pytest.mark.parametrize("given", [{}, {"CROWN_DIAMETER": 3, "BANDS": [2]}], ids=str)
def test_the_trees_are_the_tops_of_map_crowns(count, run, site, given):
    counted = count(**given, OUTPUT="TEMPORARY_OUTPUT")
    mapped = run("mapcrowns", INPUT=site.given["INPUT"], **given, OUTPUT_TOPS="TEMPORARY_OUTPUT")
    tops = site.xy(mapped, "OUTPUT_TOPS")
    assert counted["TREE_COUNT"] == mapped["TREE_COUNT"] > len(site.crowns) / 2
    assert np.array_equal(site.xy(counted), tops[scan_order(tops)])
    assert counted.column("tree_id") == list(range(1, len(tops) + 1))
    likeness = np.array(mapped.column("likeness", "OUTPUT_TOPS"))[scan_order(tops)]
    ranked = np.array(counted.column("confidence"))[np.argsort(likeness)]
    assert ranked[0] >= 0.5 and ranked[-1] <= 1 and np.diff(ranked).min() > -0.002


def test_a_frame_of_nodata_moves_no_tree(count, site, tmp_path):
    framed = np.pad(site.rgb.astype("f4"), [(0, 0), (7, 3), (5, 9)], constant_values=np.nan)
    found = site.xy(count(INPUT=write_raster(tmp_path / "framed.tif", framed, 0.2)))
    assert found == pytest.approx(site.xy(count()) + np.array([5, -7]) * 0.2, rel=0, abs=1e-6)


def test_zones_and_a_report_that_assumes_no_samples(count, site, tmp_path):
    halves = site.placed([box(0, 0, 100, 130), box(100, 0, 200, 130)])
    result = count(
        ZONES=write_layer(tmp_path / "z.gpkg", halves, name=["West", "East"]),
        OUTPUT_ZONES="TEMPORARY_OUTPUT",
        OUTPUT_REPORT=tmp_path / "r.html",
    )
    west = np.count_nonzero(site.xy(result)[:, 0] <= halves[0].bounds[2])
    assert result.column("n_trees", "OUTPUT_ZONES")[0] == west
    assert result["TREE_COUNT"] == count()["TREE_COUNT"]
    page = (tmp_path / "r.html").read_text()
    assert "<img" in page and page.lower().count("sample") == page.count("no samples") == 1
    _, (levels, counts) = tables(page)
    for least, reported in list(zip(levels, counts))[1::4]:
        assert int(reported) == count(MIN_CONFIDENCE=float(least))["TREE_COUNT"]


def test_tiles_and_threads_change_nothing(count, site):
    whole, tiled = count(), count(TILE_SIZE=40, THREADS=2)
    assert np.array_equal(site.xy(whole), site.xy(tiled))
    assert whole.column("confidence") == tiled.column("confidence")


def test_a_taught_model_is_used(count, tmp_path):
    network = shipped_model().network
    layers = {
        name: layer._replace(bias=layer.bias * 1.01) for name, layer in network.layers.items()
    }
    taught = CrownModel(Network(layers))
    (tmp_path / "m.npz").write_bytes(taught.to_bytes())
    assert taught.fingerprint != shipped_model().fingerprint
    assert any(taught.fingerprint in line for line in count(MODEL=tmp_path / "m.npz").log.infos)


def test_an_image_of_nodata_counts_nothing(count, site, tmp_path):
    blank = write_raster(tmp_path / "blank.tif", site.rgb * np.nan, 0.2)
    assert count(INPUT=blank, OUTPUT_REPORT=tmp_path / "r.html")["TREE_COUNT"] == 0
    assert "nothing but nodata" in (tmp_path / "r.html").read_text()


def test_a_class_without_samples_is_not_passed_over_in_silence(count):
    assert any("no samples of 'palm'" in line for line in count(TARGET_CLASS="palm").log.warnings)


def test_faults_name_their_cause(count, site, tmp_path):
    (tmp_path / "m.npz").write_text("no model")
    empty = write_layer(tmp_path / "empty.gpkg", [], kind=[])
    for changes, cause in (
        ({"METHOD": 1}, "published method learns from samples"),
        ({"MODEL": tmp_path / "m.npz"}, "m.npz is not a crown model"),
        ({**site.given, "TARGET_CLASS": None}, "Give the class to count.*grass, hedge"),
        ({**site.given, "CLASS_FIELD": ""}, "field"),
        ({**site.given, "TRAINING": empty}, "empty has no samples.*run without it"),
    ):
        with pytest.raises(QgsProcessingException, match=cause):
            count(**changes)


@pytest.mark.parametrize("method", [None, "best", "published"])
def test_the_call_on_arrays_finds_the_same_trees(count, site, method):
    orchard, given, settings = simulate_orchard((130, 200)), {}, {}
    if method:
        given = {**site.given, "METHOD": int(method == "published")}
        settings = {"samples": Training.named(orchard.samples, orchard.classes), "method": method}
    trees = count_trees(orchard.rgb, PIXEL_SIZE, **settings)
    assert len(trees) > len(site.crowns) / 2
    placed = trees[:, :2] * [PIXEL_SIZE, -PIXEL_SIZE] + ORIGIN
    assert placed == pytest.approx(site.xy(count(**given)), rel=0, abs=0.01)
