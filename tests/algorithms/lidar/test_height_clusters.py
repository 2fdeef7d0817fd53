import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from osgeo import gdal
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
)
from shapely.geometry import box
from shapely.ops import unary_union

from crownwise.algorithms.evaluation import sampledata
from crownwise.algorithms.evaluation.samples import lidar
from crownwise.algorithms.lidar.clusters import cluster_style
from crownwise.core.raster import tiling

X, Y = ORIGIN
FOOT = 1200 / 3937
QUICK = {"HEIGHT_CLASS": 1, "CLUSTERS": 1, "SIMULATIONS": 0}


def test_pockets_are_found_in_one_stand_and_not_in_the_other(run, forest, forest_files, on_map):
    result = run(
        "heightclusters",
        **forest_files,
        STAND_FIELD="name",
        HEIGHT_CLASS=1,
        OUTPUT_POINTS="memory:",
        OUTPUT_REPORT="TEMPORARY_OUTPUT",
    )
    real = [cluster for cluster in result.features() if cluster["p_value"] <= 0.05]
    assert [cluster["name"] for cluster in real] == ["<b>Pockets</b>"] * 3
    found, truth = unary_union(shapes(real)), on_map(unary_union(forest.pockets))
    assert found.intersection(truth).area / found.union(truth).area > 0.8

    trees = result.features("OUTPUT_POINTS")
    for cluster, shape in zip(result.features(), shapes(result.features())):
        own = [tree["height_m"] for tree in trees if tree["cluster_id"] == cluster["cluster_id"]]
        assert (cluster["n_points"], cluster["h_max_m"]) == (len(own), max(own))
        assert shape.is_valid
        assert shape.area == pytest.approx(cluster["area_m2"], abs=0.1)
        assert on_map(forest.stands[cluster["stand_id"] - 1]).buffer(0.001).contains(shape)
    page = Path(result["OUTPUT_REPORT"]).read_text()
    assert page.count("<svg") == 4
    assert "&lt;b&gt;Pockets" in page
    assert "<b>Pockets" not in page
    assert "No clustering" in result.log.warnings[0]


def test_a_small_stand_is_skipped_and_the_others_finish(run, forest_files, tmp_path):
    stands = [box(X, Y - 15, X + 15, Y), box(X + 15, Y - 120, X + 120, Y), box(0, 0, 9, 9)]
    path = write_layer(tmp_path / "a.gpkg", stands)
    result = run("heightclusters", INPUT=forest_files["INPUT"], STANDS=path, SIMULATIONS=0)
    assert set(result.column("stand_id")) == {2}
    assert set(result.column("h_class")) >= {1, 4}
    assert result.column("cluster_id") == list(range(1, result["CLUSTER_COUNT"] + 1))
    assert sum("too few trees" in warning for warning in result.log.warnings) == 2


def test_pockets_lie_apart_keep_out_of_clearings_and_load_filled(run, corner, tmp_path):
    heights = np.pad(corner * np.linspace(0.5, 1.3, 240), ((0, 60), (0, 0)))
    heights[100:110, 20:30] = heights[250:280, 50:90] = np.nan
    result = run("heightclusters", INPUT=write_raster(tmp_path / "a.tif", heights, 0.5))
    pockets = shapes(result.features())
    covered = unary_union(pockets)
    assert covered.area == pytest.approx(sum(result.column("area_m2")), abs=1)
    assert covered.bounds[1] >= Y - 120.01
    assert covered.contains(box(X + 10, Y - 55, X + 15, Y - 50))
    assert list(dict.fromkeys(result.column("h_class"))) == [1, 4, 2, 3]
    assert min(result.column("n_points")) >= 10

    layer = result.layer()
    cluster_style({f"h_class = {n}": ("red", "") for n in (1, 2, 3)}, ["h_class = 2"])(layer)
    rules = layer.renderer().rootRule().children()
    assert [rule.active() for rule in rules] == [True, False, True, True]
    assert rules[0].symbol().color().alphaF() > 0.3
    chance = QgsFeatureRequest().setFilterExpression(rules[-1].filterExpression())
    doubtful = [f.id() for f in result.features() if f["p_value"] > 0.05 and f["h_class"] in (1, 3)]
    assert [feature.id() for feature in layer.getFeatures(chance)] == doubtful


def test_a_class_that_does_not_exist(run, forest_files):
    with pytest.raises(QgsProcessingException, match="from 1 to 2"):
        run("heightclusters", **forest_files, BREAKS="20", HEIGHT_CLASS=3)


def centimetres(path, heights):
    write_raster(path, (heights * 100).round().astype(np.int16), 0.5)
    dataset = gdal.Open(str(path), gdal.GA_Update)
    dataset.GetRasterBand(1).SetScale(0.01)
    return str(path)


def pinholed(path, heights):
    lower = heights < np.roll(heights, 1, axis=0)
    holes = lower & (np.random.default_rng(0).random(heights.shape) < 0.1)
    return write_raster(path, np.where(holes, -9999, heights), 0.5, nodata=-9999)


VARIANTS = {
    "centimetres": centimetres,
    "pinholes": pinholed,
    "collar": lambda p, h: write_raster(p, np.pad(h, 60, constant_values=-3.4e38), 0.5),
    "no CRS": lambda p, h: write_raster(p, h, 0.5, crs=None),
    "feet": lambda p, h: write_raster(p, h, 0.5 / FOOT, "+proj=utm +zone=10 +units=us-ft"),
    "degrees": lambda p, h: write_raster(
        p, h, crs="EPSG:4326", transform=(9, 0.5 / 111_319.5, 0, 0, 0, -0.5 / 110_574.3)
    ),
    "south-up": lambda p, h: write_raster(p, h[::-1], transform=(X, 0.5, 0, Y, 0, 0.5)),
    "rotated": lambda p, h: write_raster(p, h, transform=(X, 0.4, 0.3, Y, 0.3, -0.4)),
    "oblong": lambda p, h: write_raster(p, h.repeat(3, 1), transform=(X, 1 / 6, 0, Y, 0, -0.5)),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_untidy_rasters_give_what_the_clean_one_does(run, corner, tmp_path, variant):
    clean = write_raster(tmp_path / "clean.tif", corner, 0.5)
    is_finer = variant == "oblong"
    untidy = VARIANTS[variant](tmp_path / "untidy.tif", corner)
    expected, found = (run("presumedtrees", INPUT=path) for path in (clean, untidy))
    # Finer pixels bring a neighbour's edge a little nearer, which hides a top or two.
    lost = Counter(expected.column("height_m")) - Counter(found.column("height_m"))
    assert sum(lost.values()) == expected["TREE_COUNT"] - found["TREE_COUNT"] <= 2 * is_finer
    expected, found = (run("heightclusters", INPUT=path, **QUICK) for path in (clean, untidy))
    tolerance = 0.03 if is_finer else 0.002
    for field in ("area_m2", "n_points", "h_mean_m" if is_finer else "dens_ratio"):
        assert found.column(field) == pytest.approx(expected.column(field), rel=tolerance)


def test_cancelling_leaves_no_output(run, forest_files, tmp_path, log):
    log.progressChanged.connect(lambda percent: percent > 20 and log.cancel())
    outputs = {"OUTPUT": tmp_path / "a.gpkg", "OUTPUT_REPORT": tmp_path / "a.html"}
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("heightclusters", log, **forest_files, **outputs)
    assert log.progress() < 25
    assert not list(tmp_path.iterdir())


@pytest.fixture
def samples(run, monkeypatch):
    monkeypatch.setattr(sampledata, "SCENES", [lidar])
    return Path(run("sampledata")["OUTPUT"]) / "lidar"


class Shipping(ThreadPoolExecutor):
    """Copies each task and its result, as sending them to another machine does."""

    def submit(self, *task):
        work, unit = pickle.loads(pickle.dumps(task))
        return super().submit(lambda: pickle.loads(pickle.dumps(work(unit))))


def test_tiles_and_workers_change_nothing(run, samples, monkeypatch):
    def from_the_cloud(**engine):
        heights = run("canopyheight", INPUT=samples / "points.las", **engine)["OUTPUT"]
        result = run("heightclusters", INPUT=heights, SIMULATIONS=3, **engine)
        return [(f.attributes(), f.geometry().asWkt()) for f in result.features()]

    alone = from_the_cloud(THREADS=1)
    monkeypatch.setattr(tiling, "ThreadPoolExecutor", Shipping)
    assert from_the_cloud(THREADS=3, TILE_SIZE=130) == alone != []


def test_model_steps_pass_temporary_outputs_on(samples, log):
    source = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm("from the cloud")
    for name, given in {
        "canopyheight": {"INPUT": source.fromStaticValue(str(samples / "points.las"))},
        "presumedtrees": {"INPUT": source.fromChildOutput("canopyheight", "OUTPUT")},
        "heightclusters": {"INPUT": source.fromChildOutput("canopyheight", "OUTPUT")},
        "pointclusters": {
            "INPUT": source.fromChildOutput("presumedtrees", "OUTPUT"),
            "BOUNDARY": source.fromChildOutput("heightclusters", "OUTPUT"),
        },
    }.items():
        step = QgsProcessingModelChildAlgorithm(f"crownwise:{name}")
        step.setChildId(name)
        for parameter, value in {**given, "SIMULATIONS": source.fromStaticValue(1)}.items():
            step.addParameterSources(parameter, [value])
        model.addChildAlgorithm(step)
    context = QgsProcessingContext()
    steps = model.run({}, context, log, catchExceptions=False)[0]["CHILD_RESULTS"]
    assert steps["presumedtrees"]["TREE_COUNT"] == pytest.approx(400, abs=10)
    assert steps["pointclusters"]["CLUSTER_COUNT"] > 0
