import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, UTM, reference, shapes, write_layer
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsRectangle,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate
from shapely.geometry import LineString, box

from crownwise.algorithms import styles
from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing import rtree, tables, writers
from crownwise.algorithms.io.writing.layer_sink import NO_GEOMETRY, POINT, POLYGON, file_sink
from crownwise.core import Progress
from crownwise.core.geometry.tracing import trace_outlines

pytestmark = pytest.mark.usefixtures("qgis_app")
X, Y = ORIGIN
FRAME = Frame(reference(UTM).ExportToWkt(), (X, 0.3, 0.01, Y, 0.02, -0.3))


def assert_valid(path):
    validate_gpkg.check(str(path))
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        indices = "SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE VIRTUAL%rtree%'"
        names = database.execute(indices).fetchall()
        for name in names:
            assert database.execute("SELECT rtreecheck(?)", name).fetchall() == [("ok",)]
    return len(names)


def scattered(count):
    return np.random.default_rng(count).uniform(0, 1000, (count, 2))


@pytest.mark.parametrize("count", [0, 1, 51, 52, 1000, 2601, 2602, 7001])
def test_the_index_finds_what_a_full_search_does(tmp_path, monkeypatch, count):
    monkeypatch.setattr(rtree, "_PACKED_AT_ONCE", 1000)
    path, points = tmp_path / "tops.gpkg", scattered(count)
    sink = file_sink(path, {"n": int}, POINT, FRAME)
    for rows in np.array_split(np.arange(count), 7):
        sink.add(points[rows], {"n": rows})
    sink.close()
    assert assert_valid(path) == 1
    layer, xy = QgsVectorLayer(str(path)), FRAME.points_to_map(points)
    assert layer.featureCount() == count
    for centre, reach in zip(xy[:12], [1e-6, 3, 40, 900] * 3):
        request = QgsFeatureRequest(QgsRectangle(*(centre - reach), *(centre + reach)))
        expected = np.flatnonzero((np.abs(xy - centre) <= reach).all(axis=1))
        assert sorted(feature["n"] for feature in layer.getFeatures(request)) == expected.tolist()


def test_polygons_read_back_as_they_were_traced(tmp_path):
    path = tmp_path / 'l\'été "a"; b.gpkg'
    outlines = trace_outlines(np.random.default_rng(1).integers(0, 200, (30, 30)))
    holed = trace_outlines(np.pad([[0]], 1, constant_values=1))
    sink = file_sink(path, {'a "b"': str}, POLYGON, FRAME)
    for batch in (outlines, holed):
        sink.add(batch, {'a "b"': "'); --"})
    sink.close()
    layer = QgsVectorLayer(str(path))
    expected = [FRAME.to_map(shape) for shape in outlines.geometries() + holed.geometries()]
    found = shapes(layer.getFeatures())
    assert [a.equals_exact(b, 1e-8) for a, b in zip(found, expected)] == [True] * len(expected)
    assert layer.uniqueValues(1) == {"'); --"}
    bounds, extent = np.array([shape.bounds for shape in found]), layer.extent()
    assert (extent.xMinimum(), extent.yMinimum()) == tuple(bounds[:, :2].min(axis=0))
    assert (extent.xMaximum(), extent.yMaximum()) == tuple(bounds[:, 2:].max(axis=0))


@pytest.mark.parametrize("count", [3, 52, 3000])
def test_the_layer_can_be_edited_afterwards(tmp_path, count):
    path = tmp_path / "tops.gpkg"
    sink = file_sink(path, {"n": int}, POINT, FRAME)
    sink.add(scattered(count), {"n": 1})
    sink.close()
    layer = QgsVectorLayer(str(path))
    added = QgsFeature(layer.fields())
    added.setGeometry(QgsGeometry.fromWkt("POINT (5 5)"))
    assert layer.dataProvider().deleteFeatures(list(range(2, count + 1)))
    assert layer.dataProvider().addFeatures([added])[0]
    assert [f.id() for f in layer.getFeatures(QgsRectangle(4, 4, 6, 6))] == [count + 1]
    del layer
    assert_valid(path)
    assert QgsVectorLayer(str(path)).featureCount() == 2


def test_tables_and_features_without_a_shape(tmp_path):
    table = file_sink(tmp_path / "a.gpkg", {"n": int, "x": float}, NO_GEOMETRY, Frame())
    table.add(None, {"n": [2**40, None], "x": np.array([np.nan, 0.1])})
    table.close()
    crowns = file_sink(tmp_path / "b.gpkg", {"n": int}, POLYGON, FRAME)
    crowns.add([LineString([(0, 0), (1, 1)]), box(0, 0, 1, 1)], {"n": [1, 2]})
    crowns.close()
    assert (assert_valid(tmp_path / "a.gpkg"), assert_valid(tmp_path / "b.gpkg")) == (0, 1)
    source = ogr.Open(str(tmp_path / "a.gpkg"))
    assert [(row["n"], row["x"]) for row in source[0]] == [(2**40, None), (None, 0.1)]
    features = QgsVectorLayer(str(tmp_path / "b.gpkg")).getFeatures()
    assert [feature.hasGeometry() for feature in features] == [False, True]


def test_dates_are_left_to_qgis(tmp_path):
    path, day = tmp_path / "a.gpkg", QDate(2020, 2, 29)
    field = QgsVectorLayer("None?field=day:date", "dates", "memory").fields()[0]
    sink = file_sink(path, {"day": field}, POINT, FRAME)
    sink.add(scattered(1), {"day": [day]})
    sink.close()
    assert [feature["day"] for feature in QgsVectorLayer(str(path)).getFeatures()] == [day]


def write_tops(_, outputs):
    sink = outputs.layer("OUTPUT", {"n": int}, POINT, FRAME, styles.plain(styles.YELLOW))
    for start in range(0, 300, 60):
        sink.add(scattered(60), {"n": start + np.arange(60)})


@pytest.mark.parametrize(("most", "provider"), [(300, "memory"), (100, "ogr")])
def test_large_temporary_layers_move_to_disk(probe, context, monkeypatch, most, provider):
    monkeypatch.setattr(writers, "MOST_IN_MEMORY", most)
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", context.project())
    result = probe(write_tops, OUTPUT=output)["OUTPUT"]
    layer = context.getMapLayer(result)
    assert (layer.providerType(), layer.crs().authid()) == (provider, UTM)
    assert [feature["n"] for feature in layer.getFeatures()] == list(range(300))
    assert layer.extent().width() > 200
    assert list(context.layersToLoadOnCompletion()) == [result]


def test_a_cancelled_temporary_layer_leaves_no_file(probe, log, monkeypatch):
    monkeypatch.setattr(writers, "MOST_IN_MEMORY", 100)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        probe(lambda *both: write_tops(*both) or log.cancel())
    file = Path(log.infos[0].split("kept in ")[1].split(" until")[0])
    assert file.parent.is_dir()
    assert not list(file.parent.iterdir())


@pytest.mark.parametrize("how", ["replace", "append", "create"])
def test_cancelling_the_copy_to_a_shared_file_undoes_it(probe, tmp_path, monkeypatch, how):
    # From 3.8 on GDAL copies in batches, and first asks when all these rows are written.
    in_one_batch = how != "append" and int(gdal.VersionInfo()) >= 3_08_00_00

    def halfway(copy):
        answers = iter([False] * (0 if in_one_batch else 30))
        progress = Progress(is_cancelled=lambda: next(answers, True))
        return lambda *arguments: copy(*arguments[:-1], progress)

    for name in ("replace_table", "append_to_table"):
        copy = halfway(getattr(tables, name))
        monkeypatch.setattr(f"crownwise.algorithms.io.outputs.{name}", copy)
    path = tmp_path / "site.gpkg"
    if how != "create":
        write_layer(path, [box(X, Y, X + 1, Y + 1).centroid], n=[9])
    output = QgsProcessingOutputLayerDefinition(f"{path}|layername=layer")
    if how == "append":
        output.setRemappingDefinition(QgsRemappingSinkDefinition())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        probe(write_tops, OUTPUT=output)
    if how == "create":
        assert not list(tmp_path.iterdir())
    else:
        assert [feature["n"] for feature in QgsVectorLayer(str(path)).getFeatures()] == [9]


def test_text_goes_to_a_shapefile_without_a_warning(tmp_path, capfd):
    sink = file_sink(tmp_path / "a.shp", {"name": str}, POINT, FRAME)
    sink.add(scattered(1), {"name": ["x" * 254]})
    sink.close()
    assert "truncated" not in capfd.readouterr().err
    assert [f["name"] for f in QgsVectorLayer(str(tmp_path / "a.shp")).getFeatures()] == ["x" * 254]
