"""Faults that every algorithm has to meet in the same way."""

import laspy
import numpy as np
import processing
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsApplication, QgsProcessingException, QgsRasterLayer
from shapely.geometry import Point

SAMPLES = {"CLASS_FIELD": "kind", "TARGET_CLASS": "tree", "TRAINING": "points.gpkg"}
# The file of each algorithm's INPUT, and what else it needs.
CASES = {
    "assess": ("points.gpkg", {"REFERENCE": "points.gpkg"}),
    "canopyheight": ("points.las", {}),
    "classifyclusters": ("clusters.gpkg", {}),
    "classifypixels": ("chm.tif", SAMPLES),
    "clusterpixels": ("classes.tif", {"TARGET_CLASS": "1"}),
    "counttrees": ("chm.tif", SAMPLES),
    "delineateisols": ("chm.tif", {}),
    "heightclusters": ("chm.tif", {}),
    "mapcrowns": ("chm.tif", {}),
    "mergeisols": ("clusters.gpkg", {}),
    "pointclusters": ("points.gpkg", {}),
    "polsarcluster": ("T3.tif", {}),
    "polsarcut": ("hierarchy.tif", {}),
    "polsarsegment": ("T3.tif", {}),
    "presumedtrees": ("chm.tif", {}),
}
ON_RASTER_LAYERS = [n for n, (f, _) in CASES.items() if f.endswith(".tif") and f != "T3.tif"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, plugin):
    folder, random = tmp_path_factory.mktemp("forêt témoin"), np.random.default_rng(0)
    heights = np.maximum(20 - 3 * np.hypot(*np.indices((64, 64)) % 16 - 8), 0)
    write_raster(folder / "chm.tif", heights + random.random(heights.shape), 0.5)
    write_raster(folder / "classes.tif", np.where(heights > 2, 1, 2).astype(np.uint8), 0.5)
    diagonal = np.float32([1, 0, 0, 0, 0, 1, 0, 0, 1])[:, None, None]
    write_raster(folder / "T3.tif", diagonal * random.uniform(1, 2, (9, 16, 16)))
    points = [Point(ORIGIN[0] + d, ORIGIN[1] - d) for d in np.arange(4.25, 32, 4)]
    write_layer(folder / "points.gpkg", points, kind=(["tree", "gap"] * 4)[:7])
    cloud = laspy.create(point_format=1)
    cloud.x, cloud.y, cloud.z = random.uniform(0, 20, (3, 2000))
    cloud.write(folder / "points.las")
    for name, output, file in (
        ("clusterpixels", "OUTPUT", "clusters.gpkg"),
        ("polsarsegment", "OUTPUT_HIERARCHY", "hierarchy.tif"),
    ):
        processing.run(f"crownwise:{name}", {**given(name, folder), output: str(folder / file)})
    return folder


def given(name, folder):
    file, more = CASES[name]
    values = {"INPUT": file, **more}
    return {key: str(folder / value) if "." in value else value for key, value in values.items()}


def refusal(run, name, parameters):
    with pytest.raises(QgsProcessingException) as raised:
        run(name, **parameters)
    assert "Traceback" not in str(raised.value)
    return str(raised.value)


def test_every_algorithm_with_an_input_has_a_case(plugin):
    algorithms = QgsApplication.processingRegistry().providerById("crownwise").algorithms()
    coded = {a.name() for a in algorithms if hasattr(a, "compute")}
    assert coded == {*CASES, "sampledata"}


@pytest.mark.parametrize("name", CASES)
def test_a_truncated_input_is_named_and_leaves_nothing(run, folder, tmp_path, name):
    file = CASES[name][0]
    cut, whole = tmp_path / file, (folder / file).read_bytes()
    cut.write_bytes(whole[: len(whole) // 2])
    changes = {"INPUT": cut, "OUTPUT": tmp_path / "results" / "out"}
    message = refusal(run, name, {**given(name, folder), **changes})
    assert cut.stem in message
    assert "not found" not in message
    assert not list(tmp_path.glob("results/*"))


@pytest.mark.parametrize("part", [".shp", ".dbf"])
def test_a_truncated_shapefile_is_refused(run, folder, tmp_path, part):
    stems = tmp_path / "stems.shp"
    gdal.VectorTranslate(str(stems), str(folder / "points.gpkg"))
    stems.with_suffix(part).write_bytes(stems.with_suffix(part).read_bytes()[:-150])
    message = refusal(run, "assess", {"INPUT": folder / "points.gpkg", "REFERENCE": stems})
    assert "stems" in message and "damaged" in message


@pytest.mark.parametrize("name", [*CASES, "sampledata"])
def test_an_unwritable_output_is_named(run, folder, tmp_path, name):
    (tmp_path / "file").touch()
    parameters = given(name, folder) if name in CASES else {}
    message = refusal(run, name, {**parameters, "OUTPUT": tmp_path / "file" / "out"})
    assert str(tmp_path / "file" / "out") in message
    assert "cannot be written" in message


@pytest.mark.parametrize("name", ON_RASTER_LAYERS)
def test_a_web_raster_is_refused(run, folder, tmp_path, name):
    tiles = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "Tiles", "wms")
    message = refusal(run, name, {**given(name, folder), "INPUT": tiles})
    assert message.startswith("Tiles comes from a web service")


@pytest.mark.parametrize("plot", ["3amigos", "empty", "latlon", "lowres", "orphans"])
def test_awkward_heights_are_delineated_merged_and_clustered(run, plots, tmp_path, plot):
    chm = str(plots / f"awkward/chm_{plot}/chm.tif")
    if plot == "latlon":
        whole, chm = chm, str(tmp_path / "part.tif")
        gdal.Translate(chm, whole, srcWin=[200, 80, 240, 160])
    isols = run("delineateisols", INPUT=chm, OUTPUT=tmp_path / "isols.gpkg")
    crowns = run("mergeisols", INPUT=isols["OUTPUT"], SURFACE=chm)
    clusters = run("heightclusters", INPUT=chm, HEIGHT_CLASS=4, SIMULATIONS=0)
    assert sum(crowns.column("n_isols")) == isols["ISOL_COUNT"]
    assert len(set(crowns.column("crown_id"))) == crowns["TREE_COUNT"]
    assert len(clusters.features()) == clusters["CLUSTER_COUNT"]
    assert all(s.is_valid for r in (isols, crowns, clusters) for s in shapes(r.features()))
    assert (crowns["TREE_COUNT"] == 0) == (plot == "empty")
    assert plot != "3amigos" or isols["ISOL_COUNT"] == 3
    assert bool(clusters["CLUSTER_COUNT"]) == (plot in ("latlon", "lowres"))
    assert clusters["CLUSTER_COUNT"] or clusters.log.warnings
