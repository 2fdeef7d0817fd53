import re
from pathlib import Path

import numpy as np
import pytest
from files import read_raster, shapes, write_layer, write_raster
from pages import tables
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProject,
)
from shapely.geometry import box

from crownwise.algorithms.counting import cluster_pixels

TEMPORARY = "TEMPORARY_OUTPUT"


def test_the_three_stages_in_a_model_count_as_the_published_method(run, site, log):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    samples = {name: value for name, value in site.given.items() if name != "INPUT"}
    for name, before, values in (
        ("classifypixels", None, site.given),
        ("clusterpixels", "classifypixels", {}),
        ("classifyclusters", "clusterpixels", {**samples, "CROWN_DIAMETER": 4}),
        ("counttrees", None, {**site.given, "CROWN_DIAMETER": 4, "METHOD": 1}),
    ):
        step = QgsProcessingModelChildAlgorithm(f"crownwise:{name}")
        step.setChildId(name)
        for key, value in values.items():
            step.addParameterSources(key, [source.fromStaticValue(value)])
        if before:
            step.addParameterSources("INPUT", [source.fromChildOutput(before, "OUTPUT")])
        model.addChildAlgorithm(step)
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    results, succeeded = model.run({}, context, log)
    assert succeeded
    steps = results.get("CHILD_RESULTS") or {
        name: result.outputs() for name, result in context.modelResult().childResults().items()
    }
    assert steps["classifyclusters"]["TREE_COUNT"] == steps["counttrees"]["TREE_COUNT"] > 10


def test_a_saved_classifier_applies_to_another_image_in_any_tiles(run, site, tmp_path):
    saved = tmp_path / "règle.json"
    first = run(
        "classifypixels",
        **site.given,
        STAGES="shadow | * @ 2; tree | *",
        OUTPUT_CLASSIFIER=saved,
        OUTPUT_CONFIDENCE=TEMPORARY,
        OUTPUT_REPORT=TEMPORARY,
    )
    classes = read_raster(first["OUTPUT"])
    assert "Value 3: tree" in first.log.infos
    assert np.sum(classes == 3) * 0.04 == pytest.approx(sum(c.area for c in site.crowns), rel=0.35)
    assert read_raster(first["OUTPUT_CONFIDENCE"]).min() >= 0.25
    assert "grass + hedge + soil + track" in Path(first["OUTPUT_REPORT"]).read_text()

    mirrored = site.rgb[:, :, ::-1].copy()
    mirrored[:, :9] = 0
    other = write_raster(tmp_path / "other.tif", mirrored, nodata=0)
    again = run("classifypixels", INPUT=other, CLASSIFIER=saved, TILE_SIZE=37, THREADS=2)
    classes[:9] = 0
    assert np.array_equal(read_raster(again["OUTPUT"]), classes[:, ::-1])
    with pytest.raises(QgsProcessingException, match="no data band 2"):
        run(
            "classifypixels",
            INPUT=write_raster(tmp_path / "grey.tif", site.rgb[0]),
            CLASSIFIER=saved,
        )
    with pytest.raises(QgsProcessingException, match="either samples or a saved classifier"):
        run("classifypixels", INPUT=other)


def test_clusters_are_measured_in_metres(run, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_pixels, "_BATCH", 2)
    mask = np.zeros((20, 40), np.uint8)
    mask[1:6, 1:6], mask[10, 10:31], mask[16:19, 36:39] = 1, 2, 1
    path = write_raster(tmp_path / "mask.tif", mask, 0.5)
    result = run("clusterpixels", INPUT=path)
    assert result.column("cluster_id") == [1, 2, 3]
    assert (
        result.column("area_m2")
        == [s.area for s in shapes(result.features())]
        == [6.25, 5.25, 2.25]
    )
    assert result.column("diameter_m") == [4, 10, 2]
    assert result.column("edge_mean") == [0.5] * 3
    assert run("clusterpixels", INPUT=path, TARGET_CLASS="2").column("n_pixels") == [21]
    with pytest.raises(QgsProcessingException, match="pixel value of 'tree'"):
        run("clusterpixels", INPUT=path, TARGET_CLASS="tree")
    monkeypatch.setenv("CROWNWISE_MEMORY_GB", "0.00001")
    with pytest.raises(QgsProcessingException, match="use Count trees"):
        run("clusterpixels", INPUT=path)


@pytest.mark.parametrize("name", ["edges.gpkg", "edges.shp", None])
def test_the_spanning_tree_is_a_layer_with_its_cuts(run, tmp_path, monkeypatch, name):
    monkeypatch.setattr(cluster_pixels, "_BATCH", 4)
    mask = np.zeros((9, 16), np.uint8)
    mask[1:4, 1:4], mask[6, 7:11], mask[6, 12] = 1, 1, 1
    path = write_raster(tmp_path / "mask.tif", mask, 0.5)
    result = run("clusterpixels", INPUT=path, OUTPUT_EDGES=tmp_path / name if name else TEMPORARY)
    edges = result.features("OUTPUT_EDGES")
    lines, clusters = shapes(edges), shapes(result.features())
    assert [edge["edge_id"] for edge in edges] == list(range(1, mask.sum()))
    assert [edge["length_m"] for edge in edges] == [line.length for line in lines]
    assert sorted((e["length_m"], e["cut"]) for e in edges) == [(0.5, 0)] * 11 + [(1, 0), (2.5, 1)]
    for edge, line in zip(edges, lines):
        touched = [n for n, cluster in enumerate(clusters, 1) if cluster.intersects(line)]
        assert touched == ([1, 2] if edge["cut"] else [edge["cluster_id"]])
        assert bool(edge["cluster_id"]) != edge["cut"]


def test_each_stage_has_its_priors_and_tables_and_the_best_strategy_can_be_run(run, site):
    def report(stages):
        result = run("classifypixels", **site.given, STAGES=stages, OUTPUT_REPORT=TEMPORARY)
        return Path(result["OUTPUT_REPORT"]).read_text()

    page = report("track | * @ d1 = proportional; tree | * @ 1 = 1 : 3")
    assert "Bands: d1. Priors: track 0.0" in page
    assert "Bands: 1. Priors: tree 0.25; grass + hedge + shadow + soil 0.75." in page
    _, _, first, _, second, _, (_, own, *others), _ = tables(page)
    assert [row[0] for row in first[1:]] == ["track", "grass + hedge + shadow + soil + tree"]
    assert sum(int(n) for row in second[1:] for n in row[1:3]) == int(first[2][2].replace(",", ""))
    assert own[:2] == ["This run", "d1; 1"]
    assert float(own[3]) == pytest.approx(float(second[1][3]), abs=0.1)
    assert len({tuple(row[:3]) for row in others}) == 24

    def merit(row):
        return float(row[4]) - float(row[5])

    (advised,) = re.findall('"note">(.*)</p>', page)
    again = report(advised)
    assert merit(tables(again)[-2][1]) == pytest.approx(max(map(merit, others)), abs=0.11)
    assert "No other strategy does clearly better" in again


def test_densities_are_saved_with_the_classifier(run, site, tmp_path):
    saved, given = tmp_path / "rule.json", {**site.given, "VARIABLES": 1}
    classes = read_raster(run("classifypixels", **given, OUTPUT_CLASSIFIER=saved)["OUTPUT"])
    again = run("classifypixels", INPUT=given["INPUT"], CLASSIFIER=saved)
    assert np.array_equal(read_raster(again["OUTPUT"]), classes)
    logs = write_raster(tmp_path / "logs.tif", np.log(site.rgb.astype(float)), 0.2)
    on_logs = run("classifypixels", **{**site.given, "INPUT": logs})
    assert np.mean(read_raster(on_logs["OUTPUT"]) == classes) > 0.999
    assert np.mean(read_raster(run("classifypixels", **site.given)["OUTPUT"]) == classes) < 0.999
    decibels = write_raster(tmp_path / "decibels.tif", site.rgb / 10 - 30, 0.2)
    with pytest.raises(QgsProcessingException, match="Band 1 is mostly below 0"):
        run("classifypixels", **{**given, "INPUT": decibels})
    result = run("classifypixels", **{**site.given, "INPUT": decibels}, OUTPUT_REPORT=TEMPORARY)
    assert len(tables(Path(result["OUTPUT_REPORT"]).read_text())[-2]) == 2 + 12


def test_marked_clusters_train_the_second_discriminant(run, tmp_path):
    sizes = [42 + index % 16 for index in range(32)]
    columns = {
        "cluster_id": list(range(1, 33)),
        "n_pixels": sizes,
        "area_m2": [size / 4 for size in sizes],
        "diameter_m": [5.0 + index % 2 + 7 * (index >= 16) for index in range(32)],
        "edge_mean": [0.5] * 32,
        "edge_sd": [0.0] * 32,
    }
    outlines = [box(9 * index, 0, 9 * index + 3, 4) for index in range(32)]
    marks = [1] * 6 + [None] * 20 + [0] * 6
    marked = write_layer(tmp_path / "marked.gpkg", outlines, mark=marks, **columns)
    result = run(
        "classifyclusters",
        INPUT=marked,
        MARK_FIELD="mark",
        OUTPUT_POINTS=TEMPORARY,
        OUTPUT_REPORT=TEMPORARY,
    )
    assert result.column("is_tree") == [1] * 16 + [0] * 16
    assert result.column("tree_id", "OUTPUT_POINTS") == list(range(1, result["TREE_COUNT"] + 1))
    page = Path(result["OUTPUT_REPORT"]).read_text()
    assert "Cross-validated: 100.0% of clusters" in page
    # Only the diameter parts these clusters.
    assert tables(page)[-1][4] == ["Diameter", "100", "100"]
    for measures, is_right in (("0,1,2", True), ([1], True), (None, True), ([0, 2, 3], False)):
        judged = run("classifyclusters", INPUT=marked, MARK_FIELD="mark", MEASURES=measures)
        assert (judged.column("is_tree") == result.column("is_tree")) == is_right
    assert "size and shape rule" in run("classifyclusters", INPUT=marked).log.warnings[0]
    with pytest.raises(QgsProcessingException, match="is marked '2'"):
        run("classifyclusters", INPUT=marked, MARK_FIELD="cluster_id")
    with pytest.raises(QgsProcessingException, match="Make it with “Group pixels"):
        run("classifyclusters", INPUT=write_layer(tmp_path / "bare.gpkg", outlines))


def test_nodata_passes_through_all_stages_as_empty_outputs(run, site, tmp_path):
    empty = write_raster(tmp_path / "empty.tif", site.rgb * np.nan, 0.2)
    classes = run("classifypixels", **{**site.given, "INPUT": empty})
    clusters = run(
        "clusterpixels",
        INPUT=classes["OUTPUT"],
        OUTPUT=tmp_path / "clusters.shp",
        OUTPUT_EDGES=TEMPORARY,
    )
    assert not clusters.features("OUTPUT_EDGES")
    judged = run("classifyclusters", INPUT=clusters["OUTPUT"], OUTPUT_REPORT=TEMPORARY)
    assert judged["TREE_COUNT"] == clusters["CLUSTER_COUNT"] == 0
    assert "is_tree" in judged.layer().fields().names()
    assert all(step.log.warnings for step in (classes, clusters, judged))
