import json
import re
from pathlib import Path

import numpy as np
import pytest
from files import read_raster, shapes, write_raster
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from radar import strips, write_folder
from skimage.color import deltaE_ciede2000, rgb2lab

from crownwise.algorithms.evaluation import sampledata
from crownwise.algorithms.evaluation.samples import polsar
from crownwise.algorithms.io.radar.scene import open_polsar
from crownwise.core import Progress
from crownwise.core.polsar.matrices import span

KEY = "CROWNWISE_POLSAR_HIERARCHY"


@pytest.fixture
def scene(tmp_path):
    return write_folder(tmp_path / "T3", strips((48, 48), looks=16)[0])


def test_classes_load_in_the_colours_of_their_table(run, scene, tmp_path):
    loaded = QgsProcessingOutputLayerDefinition(str(tmp_path / "c.tif"), QgsProject.instance())
    result = run(
        "polsarcluster",
        INPUT=scene,
        OUTPUT=loaded,
        OUTPUT_TABLE=tmp_path / "means.csv",
        OUTPUT_PAULI=tmp_path / "pauli.tif",
    )
    assert result["CLASS_COUNT"] == 3
    assert "Number chosen: 3" in result.log.infos
    layer, details = result.layer(), result.context.layersToLoadOnCompletion()[result["OUTPUT"]]
    assert layer.crs().authid() == "EPSG:32610"
    colours = result.column("colour", "OUTPUT_TABLE")
    assert [entry.color.name() for entry in layer.renderer().classes()[1:4]] == colours
    details.postProcessor().postProcessLayer(layer, result.context, result.log)
    assert [entry.color.name() for entry in layer.renderer().classes()] == colours
    town = read_raster(result["OUTPUT_PAULI"])[:, :, 32:].mean(axis=(1, 2))
    darkened = town - (town.min() - 185)
    assert darkened == pytest.approx(list(bytes.fromhex(colours[2][1:])), abs=5)


def test_classes_are_named_in_the_table_the_log_and_the_file(run, scene, tmp_path):
    result = run("polsarcluster", INPUT=scene, OUTPUT=tmp_path / "c.tif", OUTPUT_TABLE="memory:")
    rows = result.features("OUTPUT_TABLE")
    assert [row["scattering"] for row in rows] == ["surface", "volume", "double bounce"]
    # Of a diagonal matrix, alpha is 90° times the share of the power that is not in T11.
    assert [row["alpha_deg"] for row in rows] == pytest.approx([13.1, 45, 67.5], abs=1)
    assert [row["entropy"] for row in rows] == pytest.approx([0.457, 0.946, 0.692], abs=0.01)
    assert [row["scatt_pct"] for row in rows] == pytest.approx([77, 100, 64], abs=3)
    labels = [entry.label for entry in result.layer().renderer().classes()[1:4]]
    assert re.fullmatch(r"2: volume \d+%, entropy 0\.9\d, alpha 45°, -?0\.0 dB", labels[1])
    assert set(labels) <= set(result.log.infos)


def test_two_channels_are_given_no_mechanism(run, tmp_path):
    scene = write_folder(tmp_path, strips(size=2)[0], "C")
    result = run("polsarcluster", INPUT=scene, CLUSTERS=3, OUTPUT_TABLE="memory:")
    rows = result.features("OUTPUT_TABLE")
    assert not any(row["scattering"] or row["scatt_pct"] for row in rows)
    assert rows[1]["entropy"] == pytest.approx(0.918, abs=0.02)
    assert any(line.startswith("Two channels cannot") for line in result.log.infos)


def test_classes_that_scatter_alike_get_colours_apart(run, scene):
    result = run("polsarcluster", INPUT=scene, CLUSTERS=12, OUTPUT_TABLE="memory:")
    colours = [*result.column("colour", "OUTPUT_TABLE"), "#ffffff"]
    lab = rgb2lab(np.uint8([[list(bytes.fromhex(colour[1:])) for colour in colours]]))[0]
    first, second = np.triu_indices(len(lab), 1)
    assert deltaE_ciede2000(lab[first], lab[second]).min() > 8


def test_the_published_method_says_which_distance_is_the_papers(run, tmp_path):
    scene = write_folder(tmp_path, strips((9, 9))[0])
    for distance in (0, 1):
        infos = run("polsarcluster", INPUT=scene, METHOD=1, DISTANCE=distance).log.infos
        assert any("paper's formula" in line for line in infos) == (distance == 0)
    dialog = QgsApplication.processingRegistry().algorithmById("crownwise:polsarcluster")
    for text in (dialog.shortHelpString(), dialog.parameterDefinition("METHOD").help()):
        assert "also choose the unweighted distance" in text


@pytest.mark.parametrize("method", [0, 1])
def test_classes_are_cut_again_from_their_own_raster(run, tmp_path, method):
    planes = strips((15, 21))[0]
    planes[:, :2, :5] = 0
    given = {"INPUT": write_folder(tmp_path, planes), "METHOD": method}
    classes = run("polsarcluster", **given, CLUSTERS=2)["OUTPUT"]
    for count in (9, 4):
        classes = run("polsarcut", INPUT=classes, CLUSTERS=count)["OUTPUT"]
        fresh = run("polsarcluster", **given, CLUSTERS=count)["OUTPUT"]
        assert np.array_equal(read_raster(classes), read_raster(fresh))
    record = json.loads(gdal.Open(classes).GetMetadataItem(KEY, "CROWNWISE"))
    image = read_raster(classes)
    for number, (values, leaves) in enumerate(
        [(image[1:], record["leaves"]), (image[::-1], record["leaves"]), (image, "AAAA")]
    ):
        path = write_raster(tmp_path / f"{number}.tif", values)
        content = json.dumps({**record, "leaves": leaves})
        gdal.Open(path, gdal.GA_Update).SetMetadataItem(KEY, content, "CROWNWISE")
        with pytest.raises(QgsProcessingException, match="damaged"):
            run("polsarcut", INPUT=path)


def test_another_format_leaves_no_draft(run, scene, tmp_path):
    run("polsarcluster", INPUT=scene, OUTPUT=tmp_path / "out/c.img")
    assert not list(tmp_path.glob("out/*.tif*"))


@pytest.mark.parametrize("name", ["segments.gpkg", "segments é.shp"])
def test_polygons_agree_with_the_raster(run, scene, tmp_path, name):
    result = run("polsarsegment", INPUT=scene, SEGMENTS=300, OUTPUT_POLYGONS=tmp_path / name)
    counts = np.bincount(read_raster(result["OUTPUT"]).ravel())[1:]
    polygons = shapes(result.features("OUTPUT_POLYGONS"))
    assert result["SEGMENT_COUNT"] == len(counts) == 300
    assert result.column("segment_id", "OUTPUT_POLYGONS") == list(range(1, 301))
    assert [polygon.area for polygon in polygons] == pytest.approx(100 * counts)
    assert all(polygon.is_valid and len(polygon.geoms) == 1 for polygon in polygons)


def test_pieces_that_nodata_parts_stay_apart_with_a_warning(run, tmp_path):
    planes = strips()[0]
    planes[:, 10] = 0
    result = run("polsarsegment", INPUT=write_folder(tmp_path, planes), SEGMENTS=1)
    assert result["SEGMENT_COUNT"] == 2
    assert "2 pieces" in result.log.warnings[0]


@pytest.mark.parametrize(
    ("name", "number", "options"),
    [
        ("polsarsegment", "SEGMENTS", {"COMPACTNESS": 2}),
        ("polsarcluster", "CLUSTERS", {}),
        ("polsarcluster", "CLUSTERS", {"DISTANCE": 1}),
        ("polsarcluster", "CLUSTERS", {"METHOD": 1}),
    ],
)
def test_a_stored_hierarchy_cuts_as_a_fresh_run(run, tmp_path, name, number, options):
    scene, stored = write_folder(tmp_path, strips((15, 21))[0]), tmp_path / "hierarchy.tif"
    run(name, INPUT=scene, OUTPUT_HIERARCHY=stored, **{number: 3}, **options)
    fresh = read_raster(run(name, INPUT=scene, **{number: 9}, **options)["OUTPUT"])
    assert fresh.max() == 9
    assert np.array_equal(read_raster(run("polsarcut", INPUT=stored, CLUSTERS=9)["OUTPUT"]), fresh)


def test_a_foreign_newer_or_damaged_hierarchy_is_explained(run, scene, tmp_path):
    stored = run("polsarcluster", INPUT=scene, OUTPUT_HIERARCHY=tmp_path / "h.tif")
    record = json.loads(gdal.Open(stored["OUTPUT_HIERARCHY"]).GetMetadataItem(KEY))
    leaves = read_raster(stored["OUTPUT_HIERARCHY"])
    cases = [
        ("no radar hierarchy", leaves, None),
        ("newer Crownwise", leaves, {"version": 3}),
        ("damaged", leaves, {**record, "parent": record["parent"][::-1]}),
        ("clipped", leaves[1:], record),
    ]
    for number, (message, image, content) in enumerate(cases):
        path = write_raster(tmp_path / f"{number}.tif", image)
        if content:
            gdal.Open(path, gdal.GA_Update).SetMetadataItem(KEY, json.dumps(content))
        with pytest.raises(QgsProcessingException, match=message):
            run("polsarcut", INPUT=path)


@pytest.mark.parametrize("first", ["polsarsegment", "polsarcluster"])
def test_works_as_model_steps_with_temporary_outputs(plugin, scene, log, first):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm("radar")
    steps = {
        first: {"INPUT": source.fromStaticValue(str(scene))},
        "polsarcut": {
            "INPUT": source.fromChildOutput(first, "OUTPUT_HIERARCHY"),
            "CLUSTERS": source.fromStaticValue(3),
        },
    }
    for name, sources in steps.items():
        child = QgsProcessingModelChildAlgorithm(f"crownwise:{name}")
        child.setChildId(name)
        for parameter, value in sources.items():
            child.addParameterSources(parameter, [value])
        model.addChildAlgorithm(child)
    results, succeeded = model.run({}, QgsProcessingContext(), log)
    assert succeeded
    labels = read_raster(results["CHILD_RESULTS"]["polsarcut"]["OUTPUT"])
    assert np.array_equal(labels, strips((48, 48))[1])


@pytest.mark.parametrize("method", [0, 1])
def test_progress_rises_and_cancelling_leaves_nothing(run, scene, tmp_path, log, method):
    seen = []
    log.progressChanged.connect(lambda done: (seen.append(done), done > 60 and log.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("polsarcluster", log, INPUT=scene, METHOD=method, OUTPUT=tmp_path / "out/c.tif")
    assert seen == sorted(seen)
    assert not list(tmp_path.glob("out/*"))


def test_the_sample_scene_agrees_with_its_truth(run, monkeypatch):
    monkeypatch.setattr(sampledata, "SCENES", [polsar])
    folder = Path(run("sampledata")["OUTPUT"]) / "polsar"
    scene, truth = open_polsar(str(folder / "T3"), Progress()), read_raster(folder / "truth.tif")
    power = span(scene.read(scene.grid.whole, Progress()))
    decibels = [10 * np.log10(power[truth == crop].mean()) for crop in range(1, 16)]
    assert decibels == pytest.approx(np.repeat(range(-12, -7), 3), abs=0.3)


@pytest.mark.parametrize("method", [0, 1])
def test_real_t3_and_c3_give_the_same_classes(run, plots, method):
    folder = plots / "polsar/polsartools_notruth/full_pol"
    t3, c3 = (
        read_raster(run("polsarcluster", INPUT=folder / m, CLUSTERS=8, METHOD=method)["OUTPUT"])
        for m in ("T3/T11.bin", "C3/config.txt")
    )
    assert np.array_equal(t3, c3)
