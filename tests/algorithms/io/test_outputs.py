import csv
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, UTM, read_raster, reference, shapes, write_layer, write_raster
from osgeo import ogr
from qgis.core import (
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)
from shapely.geometry import box

from crownwise.algorithms import styles
from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing.layer_sink import NO_GEOMETRY, POINT, POLYGON
from crownwise.core import CrownwiseError
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.raster.scene import Window

X, Y = ORIGIN
FRAME = Frame(reference(UTM).ExportToWkt(), (X, 0.5, 0, Y, 0, -0.5))
LABELS = np.array([[1, 1, 1, 0, 2], [1, 0, 1, 2, 0], [1, 1, 1, 0, 0]], np.int32)
FIELDS = {"crown_id": int, "height_m": float, "name": str}
COLUMNS = {"crown_id": [1, 2], "height_m": np.array([12.25, np.nan]), "name": ["Épicéa 杉", "=1+1"]}


def write_all(_inputs, outputs):
    style = styles.plain(styles.YELLOW)
    outputs.layer("OUTPUT", FIELDS, POLYGON, FRAME, style).add(trace_outlines(LABELS), COLUMNS)
    if points := outputs.layer("OTHER", FIELDS, POINT, FRAME):
        points.add(np.array([[1.0, 2], [3, 4]]), COLUMNS)
    palette = styles.palette({1: ("#ff0000", "one")})
    if grid := outputs.raster("GRID", FRAME, LABELS.shape, np.int32, 0, palette):
        grid.write(Window(0, 0, 3, 2), LABELS[:, :2])
        grid.write(Window(0, 2, 3, 5), LABELS[:, 2:])
    if report := outputs.file("OUTPUT_REPORT"):
        report.write_text("done")


def assert_whole(layer):
    features = list(layer.getFeatures())
    assert layer.crs().authid() == UTM
    assert [shape.area for shape in shapes(features)] == [2, 0.5]
    assert shapes(features)[0].bounds == (X, Y - 1.5, X + 1.5, Y)
    assert [repr(f["crown_id"]) for f in features] == ["1", "2"]
    assert [f["height_m"] or None for f in features] == [12.25, None]
    assert [f["name"] for f in features] == COLUMNS["name"]


def tables(path):
    source = ogr.Open(str(path))
    return {layer.GetName(): len(layer) for layer in source}


@pytest.mark.parametrize(
    "destination",
    [
        "TEMPORARY_OUTPUT",
        "memory:",
        "{}/new folder/forêt d'été.gpkg",
        "{}/forêt d'été.shp",
        "{}/crowns.geojson",
        "{}/crowns.GPKG",
        "{}/no_suffix",
        "{}/all.gpkg|layername=crowns",
        "ogr:dbname='{}/all.gpkg' table=\"crowns\" (geom)",
    ],
)
def test_layers_are_whole_and_load_styled(probe, context, log, tmp_path, destination):
    output = QgsProcessingOutputLayerDefinition(destination.format(tmp_path), context.project())
    result = probe(write_all, OUTPUT=output)["OUTPUT"]
    layer = QgsProcessingUtils.mapLayerFromString(result, context)
    assert_whole(layer)
    ((loaded, details),) = context.layersToLoadOnCompletion().items()
    assert (loaded, details.name) == (result, "Shapes")
    details.postProcessor().postProcessLayer(layer, context, log)
    assert layer.renderer().symbol().symbolLayer(2).color().name() == styles.YELLOW
    assert not list(tmp_path.rglob("*.unfinished"))


@pytest.mark.parametrize("destination", ["TEMPORARY_OUTPUT", "{}/é 1.tif", "{}/a.img", "{}/a.asc"])
def test_rasters_are_whole_and_load_styled(probe, context, log, tmp_path, destination):
    output = QgsProcessingOutputLayerDefinition(destination.format(tmp_path), context.project())
    path = probe(write_all, GRID=output)["GRID"]
    layer = QgsRasterLayer(path)
    assert np.array_equal(read_raster(path), LABELS)
    assert (layer.crs().authid(), layer.extent().xMaximum()) == (UTM, X + 2.5)
    context.layersToLoadOnCompletion()[path].postProcessor().postProcessLayer(layer, context, log)
    assert layer.renderer().type() == "paletted"


def test_csv_has_coordinates_and_no_formulas(probe, tmp_path):
    probe(write_all, OUTPUT=tmp_path / "a.csv", OTHER=tmp_path / "b.csv")
    crowns, tops = (
        list(csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines()))
        for name in ("a.csv", "b.csv")
    )
    assert crowns[0]["WKT"].startswith("MULTIPOLYGON")
    assert (float(tops[0]["X"]), float(tops[0]["Y"])) == (X + 0.5, Y - 1)
    assert [row["name"] for row in tops] == ["Épicéa 杉", "'=1+1"]


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.csv"])
@pytest.mark.parametrize("kind", [POLYGON, NO_GEOMETRY])
def test_empty_outputs_have_their_fields(probe, tmp_path, name, kind):
    def work(_, outputs):
        outputs.layer("OUTPUT", FIELDS, kind, FRAME)

    layer = QgsVectorLayer(probe(work, OUTPUT=tmp_path / name)["OUTPUT"])
    assert (layer.featureCount(), layer.fields().names()[-3:]) == (0, list(FIELDS))


def test_shapely_geometries_become_valid_multipolygons(probe, context):
    def work(_, outputs):
        with_line = box(0, 0, 2, 2).union(box(5, 5, 6, 6).exterior)
        outputs.layer("OUTPUT", FIELDS, POLYGON, FRAME).add([box(0, 0, 4, 2), with_line], COLUMNS)

    found = shapes(context.getMapLayer(probe(work)["OUTPUT"]).getFeatures())
    assert [(s.geom_type, s.area) for s in found] == [("MultiPolygon", 2), ("MultiPolygon", 1)]
    assert found[0].bounds == (X, Y - 1, X + 2, Y)


def test_appending(probe, tmp_path):
    path = write_layer(tmp_path / "all.gpkg", [box(X, Y, X + 1, Y + 1)], tree=[9])
    target, mapping = QgsVectorLayer(path), QgsRemappingSinkDefinition()
    mapping.setDestinationFields(target.fields())
    mapping.setDestinationWkbType(target.wkbType())
    mapping.addMappedField("tree", QgsProperty.fromField("crown_id"))
    output = QgsProcessingOutputLayerDefinition(path)
    output.setRemappingDefinition(mapping)
    probe(write_all, OUTPUT=output)
    assert [feature["tree"] for feature in QgsVectorLayer(path).getFeatures()] == [9, 1, 2]


def test_other_layers_of_a_geopackage_are_kept(probe, tmp_path):
    path = write_layer(tmp_path / "site.gpkg", [box(X, Y, X + 1, Y + 1)])
    table = f"ogr:dbname='{path}' table=\"{{}}\" (geom)"
    probe(write_all, LAYER=path, OUTPUT=table.format("crowns"), OTHER=table.format("tops"))
    assert_whole(QgsVectorLayer(probe(write_all, OUTPUT=path)["OUTPUT"]))
    assert tables(path) == {"layer": 1, "crowns": 2, "tops": 2, "site": 2}


@pytest.mark.parametrize("name", ["open.gpkg", "open.shp"])
def test_replacing_a_layer_that_is_open(probe, tmp_path, name):
    def write_one(_, outputs):
        outputs.layer("OUTPUT", {"old": int}, POLYGON, FRAME).add([box(0, 0, 9, 9)], {"old": 1})

    path = probe(write_one, OUTPUT=tmp_path / name)["OUTPUT"]
    opened = QgsProject.instance().addMapLayer(QgsVectorLayer(path))
    assert len(list(opened.getFeatures())) == 1
    probe(write_all, OUTPUT=path)
    assert_whole(QgsVectorLayer(path))
    assert_whole(opened)
    QgsProject.instance().clear()
    assert_whole(QgsVectorLayer(path))


def test_replacing_a_raster_that_is_open(probe, tmp_path):
    path = write_raster(tmp_path / "open.tif", LABELS + 5, pixel=0.5)
    opened = QgsProject.instance().addMapLayer(QgsRasterLayer(path))
    assert opened.dataProvider().block(1, opened.extent(), 5, 3).value(0, 4) == 7
    probe(write_all, GRID=path)
    assert opened.dataProvider().block(1, opened.extent(), 5, 3).value(0, 4) == 2


def test_inputs_and_other_outputs_are_not_overwritten(probe, tmp_path):
    layer = write_layer(tmp_path / "a.gpkg", [box(X, Y, X + 1, Y + 1)])
    raster = write_raster(tmp_path / "a.tif", LABELS)
    stems = tmp_path / "stems.csv"
    stems.write_text("x,y\n1,2\n")
    as_text = QgsVectorLayer(f"{stems.as_uri()}?xField=x&yField=y", "stems", "delimitedtext")
    for parameters in (
        {"LAYER": layer, "OUTPUT": layer},
        {"LAYER": f"{layer}|layername=layer", "OUTPUT": tmp_path / "." / "a.gpkg"},
        {"LAYER": layer, "OUTPUT": f"ogr:dbname='{layer}' table=\"Layer\" (geom)"},
        {"LAYER": as_text, "OUTPUT": stems},
        {"RASTER": raster, "GRID": raster},
        {"RASTER": raster, "GRID": tmp_path / "a"},
        {"OUTPUT": tmp_path / "b.gpkg", "OTHER": tmp_path / "b.gpkg"},
    ):
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            probe(write_all, **parameters)
    assert tables(layer) == {"layer": 1}


@pytest.mark.parametrize("how", ["Cancelled", "Broken"])
def test_a_run_that_stops_leaves_everything_as_it_was(probe, tmp_path, log, how):
    def work(inputs, outputs):
        write_all(inputs, outputs)
        if how == "Broken":
            raise CrownwiseError(how)
        log.cancel()

    (tmp_path / "a.shp").write_text("earlier")
    with pytest.raises(QgsProcessingException, match=f"^{how}"):
        probe(
            work,
            OUTPUT=tmp_path / "a.shp",
            OTHER=f"ogr:dbname='{tmp_path}/b.gpkg' table=\"tops\" (geom)",
            GRID=tmp_path / "a.tif",
            OUTPUT_REPORT=tmp_path / "a.html",
        )
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.shp": "earlier"}


@pytest.mark.parametrize(
    ("output", "name"),
    [
        ("OUTPUT", "{}/file/a.gpkg"),
        ("OUTPUT", "{}/folder.gpkg"),
        ("OUTPUT", "{}/a.docx"),
        ("OUTPUT", "ogr:dbname='{}/file/a.gpkg' table=\"a\" (geom)"),
        ("GRID", "{}/file/a.tif"),
        ("GRID", "{}/a.jpg"),
        ("OUTPUT_REPORT", "{}/file/a.html"),
    ],
)
def test_unwritable_outputs(probe, tmp_path, output, name):
    (tmp_path / "file").touch()
    (tmp_path / "folder.gpkg").mkdir()
    with pytest.raises(QgsProcessingException, match="be written") as raised:
        probe(write_all, **{"OTHER": tmp_path / "tops.gpkg", output: name.format(tmp_path)})
    assert "Traceback" not in str(raised.value)
    assert {path.name for path in tmp_path.iterdir()} == {"file", "folder.gpkg"}


def test_model_steps_pass_temporary_outputs_on(probe):
    model = QgsProcessingModelAlgorithm("two steps")
    for name in ("first", "second"):
        step = QgsProcessingModelChildAlgorithm("probes:probe")
        step.setChildId(name)
        if name == "second":
            for parameter, output in (("LAYER", "OTHER"), ("MASK", "OUTPUT"), ("RASTER", "GRID")):
                source = QgsProcessingModelChildParameterSource.fromChildOutput("first", output)
                step.addParameterSources(parameter, [source])
        model.addChildAlgorithm(step)

    def work(inputs, outputs):
        if not inputs.given("RASTER"):
            return write_all(inputs, outputs)
        scene = inputs.masked(inputs.scene("RASTER"))
        points = inputs.features("LAYER", scene.frame).points()[0]
        return np.nansum(scene.read(Window(0, 0, 3, 5))), points.tolist(), Path(scene.path).suffix

    assert probe(work, model) == (LABELS.sum(), [[1, 2], [3, 4]], ".tif")
