"""Every format that the dialogs offer either holds the result, or is refused in plain words."""

import json

import numpy as np
import pytest
from files import ORIGIN, UTM, reference
from osgeo import gdal, ogr, osr
from qgis.core import QgsProcessingException, QgsProcessingUtils, QgsVectorLayer
from qgis.PyQt.QtCore import QByteArray, QTime

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing import writers
from crownwise.algorithms.io.writing.layer_sink import NO_GEOMETRY, POINT, POLYGON
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.raster.scene import Window

X, Y = ORIGIN
FRAME = Frame(reference(UTM).ExportToWkt(), (X, 0.5, 0, Y, 0, -0.5))
LABELS = np.array([[1, 1, 1, 0, 2], [1, 0, 1, 0, 2], [1, 1, 1, 0, 0]], np.int32)
TOPS = np.array([[1.0, 2], [3, 4]])
SHAPES = {POLYGON: trace_outlines(LABELS), POINT: TOPS, NO_GEOMETRY: None}
COMMON = {"gpkg", "shp", "csv", "geojson", "json", "geojsonl", "gml", "tab", "ods", "xlsx"}


def written(probe, work, output, path):
    """Whether the run gave the file. If not, it has to say why and leave nothing."""
    try:
        result = probe(work, **{output: path})[output]
    except QgsProcessingException as error:
        message, result = str(error), None
    if result is None:
        assert "be written" in message and "Traceback" not in message
        assert not list(path.parent.iterdir())
    else:
        assert result == str(path) and path.exists()
    return result is not None


@pytest.mark.parametrize(
    ("kind", "more"),
    [
        (POLYGON, {"dxf", "fgb", "kml", "sqlite"}),
        (POINT, {"dxf", "fgb", "kml", "gpx"}),
        (NO_GEOMETRY, set()),
    ],
)
def test_vector_formats(plugin, probe, tmp_path, kind, more):
    def work(_, outputs):
        outputs.layer("OUTPUT", {"tree": int}, kind, FRAME).add(SHAPES[kind], {"tree": [7, 8]})

    working = set()
    for suffix in plugin.provider.supportedOutputVectorLayerExtensions():
        path = tmp_path / suffix / f"a.{suffix}"
        if written(probe, work, "OUTPUT", path) and suffix != "sql":
            source = ogr.Open(str(path))
            assert sum(1 for layer in source for _ in layer) == 2, suffix
            if kind != NO_GEOMETRY and suffix in ("gpkg", "shp", "sqlite", "fgb", "gml"):
                assert QgsVectorLayer(str(path)).crs().authid() == UTM, suffix
            working.add(suffix)
    assert working >= COMMON | more


@pytest.mark.parametrize("dtype", [np.int32, np.float32, np.uint8])
def test_raster_formats(plugin, probe, tmp_path, dtype):
    def work(_, outputs):
        outputs.raster("GRID", FRAME, (3, 5), dtype, 0).write(Window(0, 0, 3, 5), LABELS)

    working = set()
    for suffix in set(plugin.provider.supportedOutputRasterLayerExtensions()):
        path = tmp_path / suffix / f"a.{suffix}"
        if written(probe, work, "GRID", path):
            dataset = gdal.Open(str(path))
            values = dataset.GetRasterBand(1).ReadAsArray()
            assert np.array_equal(values[LABELS > 0], LABELS[LABELS > 0]), suffix
            working.add(suffix)
    assert working >= {"tif", "img", "bil", "sdat", "nc"}


def test_a_format_that_cannot_hold_a_raster_fails_before_the_work(probe, tmp_path):
    def work(_, outputs):
        outputs.raster("GRID", FRAME, (3, 5), np.int32, 0)
        pytest.fail("the work began")

    assert not written(probe, work, "GRID", tmp_path / "a.bmp")


def test_a_drawing_has_the_outlines_and_a_warning(probe, tmp_path, log):
    def work(_, outputs):
        outputs.layer("OUTPUT", {"n": int}, POLYGON, FRAME).add(SHAPES[POLYGON], {"n": 1})

    source = ogr.Open(probe(work, OUTPUT=tmp_path / "a.dxf")["OUTPUT"])
    assert [feature.geometry().GetArea() for feature in source[0]] == [2, 0.5]
    assert "shapes alone" in log.warnings[0]


def test_waypoints_are_in_degrees(probe, tmp_path):
    def work(_, outputs):
        outputs.layer("OUTPUT", {"n": int}, POINT, FRAME).add(TOPS, {"n": 1})

    source = ogr.Open(probe(work, OUTPUT=tmp_path / "a.gpx")["OUTPUT"])
    first = source.GetLayer("waypoints").GetNextFeature()
    to_utm = osr.CoordinateTransformation(reference("EPSG:4326"), reference(UTM))
    place = to_utm.TransformPoint(*first.geometry().GetPoint_2D())[:2]
    assert place == pytest.approx((X + 0.5, Y - 1), abs=0.01)


RICH = {"species": ["Fd", "Épicéa"], "dbh": [12, 30], "notes": {"lean": [1.5]}, "at": "09:30:15"}


@pytest.mark.parametrize("suffix", ["memory", "spilled", "gpkg", "shp", "geojson", "csv", "fgb"])
def test_lists_json_and_times_are_carried(probe, context, tmp_path, monkeypatch, suffix):
    point = {"type": "Point", "coordinates": [10, 50]}
    features = [
        {"type": "Feature", "geometry": point, "properties": values}
        for values in (RICH, dict.fromkeys(RICH))
    ]
    path = tmp_path / "stems.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    monkeypatch.setattr(writers, "MOST_IN_MEMORY", 1 if suffix == "spilled" else 9)

    def work(inputs, outputs):
        layer = inputs.features("LAYER")
        fields, columns = layer.carried(())
        outputs.layer("OUTPUT", fields, POINT, layer.frame).add(layer.points()[0], columns)

    output = "memory:" if suffix in ("memory", "spilled") else tmp_path / f"a.{suffix}"
    result = probe(work, LAYER=path, OUTPUT=output)["OUTPUT"]
    found = QgsProcessingUtils.mapLayerFromString(result, context).getFeatures()
    full, empty = sorted(found, key=lambda feature: not feature["at"])
    for name in ("species", "dbh", "notes"):
        assert (json.loads(full[name]) if isinstance(full[name], str) else full[name]) == RICH[name]
    assert full["at"] in (RICH["at"], QTime(9, 30, 15))
    assert not any(empty[name] for name in RICH)


@pytest.mark.parametrize(("suffix", "expected"), [("gpkg", b"\x01\xff"), ("shp", "01ff")])
def test_bytes_are_carried(probe, tmp_path, suffix, expected):
    field = QgsVectorLayer("None?field=photo:binary", "photos", "memory").fields()[0]

    def work(_, outputs):
        sink = outputs.layer("OUTPUT", {"photo": field}, POINT, FRAME)
        sink.add(TOPS, {"photo": [QByteArray(b"\x01\xff"), None]})

    layer = QgsVectorLayer(probe(work, OUTPUT=tmp_path / f"a.{suffix}")["OUTPUT"])
    assert next(layer.getFeatures())["photo"] == expected


def test_a_feature_that_a_temporary_layer_turns_away_is_an_error(probe):
    def work(_, outputs):
        outputs.layer("OUTPUT", {"n": int}, POINT, FRAME).add(TOPS, {"n": [1, "many"]})

    with pytest.raises(QgsProcessingException, match="Features could not be written"):
        probe(work)
