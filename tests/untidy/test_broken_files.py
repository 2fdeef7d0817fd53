"""Files that cannot be read or written, in every algorithm, and real awkward rasters."""

from pathlib import Path

import pytest
from files import shapes
from osgeo import gdal
from qgis.core import QgsApplication, QgsRasterLayer
from untidy.jobs import ALL_JOBS, algorithm_of, each_job, parameters_of, refusal

FILES = [(job, key) for job, given in ALL_JOBS.items() for key in given if "@" in str(given[key])]


def definition(job, key):
    registry = QgsApplication.processingRegistry()
    return registry.algorithmById(f"crownwise:{algorithm_of(job)}").parameterDefinition(key)


def test_the_jobs_reach_every_layer_of_every_algorithm(plugin):
    wanted = {
        (algorithm.name(), each.name())
        for algorithm in plugin.provider.algorithms()
        for each in algorithm.parameterDefinitions()
        if hasattr(algorithm, "compute") and each.type() in ("raster", "source", "file")
    }
    assert wanted - {(algorithm_of(job), key) for job, key in FILES} == {
        ("classifypixels", "CLASSIFIER"),
        ("canopyheight", "FOLDER"),
    }


@pytest.mark.parametrize(("job", "key"), FILES)
def test_a_truncated_input_is_named_and_leaves_nothing(run, site_for, tmp_path, job, key):
    given = parameters_of(job, site_for(), run)
    whole, cut = Path(given[key]).read_bytes(), tmp_path / Path(given[key]).name
    cut.write_bytes(whole[: len(whole) // 2])
    changes = {key: cut, "OUTPUT": tmp_path / "results" / "out"}
    message = refusal(run, algorithm_of(job), **{**given, **changes})
    assert cut.stem in message
    assert "not found" not in message
    assert not list(tmp_path.glob("results/*"))


STORED = [*(case for case in FILES if case[1] == "MODEL"), ("classifypixels", "CLASSIFIER")]


@pytest.mark.parametrize(("job", "key"), STORED)
def test_a_huge_stored_file_is_refused_unread(run, site_for, tmp_path, monkeypatch, job, key):
    given = {**parameters_of(job, site_for(), run), key: tmp_path / "mosaic.npz"}
    if key == "CLASSIFIER":
        del given["TRAINING"]
    with given[key].open("wb") as file:
        file.truncate(1_500_000_000)
    read = Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda p: 1 / 0 if p == given[key] else read(p))
    assert refusal(run, algorithm_of(job), **given).startswith("mosaic.npz is 1,500 MB")


@pytest.mark.parametrize(
    ("algorithm", "key", "name"),
    [("classifypixels", "CLASSIFIER", "deep.json"), ("canopyheight", "INPUT", "deep.vpc")],
)
def test_deeply_nested_json_is_refused(run, site_for, tmp_path, algorithm, key, name):
    (tmp_path / name).write_text("[" * 200_000)
    given = {"INPUT": site_for().path("orchard"), key: tmp_path / name}
    message = refusal(run, algorithm, **given)
    assert name in message and "damaged" in message


@pytest.mark.parametrize("part", [".shp", ".dbf"])
def test_a_truncated_shapefile_is_refused(run, site_for, tmp_path, part):
    stems, whole = tmp_path / "stems.shp", site_for().path("stems")
    gdal.VectorTranslate(str(stems), whole)
    stems.with_suffix(part).write_bytes(stems.with_suffix(part).read_bytes()[:-150])
    message = refusal(run, "assess", INPUT=whole, REFERENCE=stems)
    assert "stems" in message and "damaged" in message


@pytest.mark.parametrize("job", [*ALL_JOBS, "sampledata"])
def test_an_unwritable_output_is_named(run, site_for, tmp_path, job):
    (tmp_path / "file").touch()
    given = parameters_of(job, site_for(), run) if job in ALL_JOBS else {}
    message = refusal(run, algorithm_of(job), **given, OUTPUT=tmp_path / "file" / "out")
    assert str(tmp_path / "file" / "out") in message
    assert "cannot be written" in message


@each_job("image", "orchard", "heights", "plantation", "labels", "classes", "radar")
def test_a_web_raster_is_refused(run, site_for, tmp_path, job):
    tiles = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "Tiles", "wms")
    given = parameters_of(job, site_for(), run)
    keys = [key for key in given if definition(job, key).type() == "raster"]
    for key in keys:
        message = refusal(run, algorithm_of(job), **{**given, key: tiles})
        assert message.startswith("Tiles comes from a web service")
    if not keys:
        assert "on a disk" in refusal(run, algorithm_of(job), **{**given, "INPUT": tiles.source()})


@pytest.mark.parametrize("plot", ["3amigos", "empty", "latlon", "lowres", "orphans"])
def test_awkward_heights_are_delineated_merged_and_clustered(run, plots, tmp_path, plot):
    chm = str(plots / f"awkward/chm_{plot}/chm.tif")
    if plot == "latlon":
        whole, chm = chm, str(tmp_path / "part.tif")
        gdal.Translate(chm, whole, srcWin=[200, 80, 240, 160])
    isols = run("delineateisols", INPUT=chm, OUTPUT=tmp_path / "isols.gpkg")
    crowns = run("mergeisols", INPUT=isols["OUTPUT"], SURFACE=chm)
    clusters = run("heightclusters", INPUT=chm, HEIGHT_CLASS=4, SIMULATIONS=0, MIN_POINTS=1)
    assert sum(crowns.column("n_isols")) == isols["ISOL_COUNT"]
    assert len(set(crowns.column("crown_id"))) == crowns["TREE_COUNT"]
    assert len(clusters.features()) == clusters["CLUSTER_COUNT"]
    assert all(s.is_valid for r in (isols, crowns, clusters) for s in shapes(r.features()))
    assert (crowns["TREE_COUNT"] == 0) == (plot == "empty")
    assert plot != "3amigos" or isols["ISOL_COUNT"] == 3
    assert bool(clusters["CLUSTER_COUNT"]) == (plot in ("latlon", "lowres"))
    assert clusters["CLUSTER_COUNT"] or clusters.log.warnings
