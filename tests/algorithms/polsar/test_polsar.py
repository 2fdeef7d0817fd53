import json
from pathlib import Path

import numpy as np
import pytest
from files import read_raster, shapes, write_raster
from osgeo import gdal
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from radar import strips, write_folder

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
    assert town == pytest.approx(list(bytes.fromhex(colours[2][1:])), abs=5)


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
        ("newer Crownwise", leaves, {"version": 2}),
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
