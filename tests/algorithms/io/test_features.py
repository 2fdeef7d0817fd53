import json

import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from osgeo import gdal
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry import MultiPolygon, Polygon, box, mapping

X, Y = ORIGIN
PLOT = box(X + 1, Y - 5, X + 11, Y - 1)


@pytest.fixture
def features(probe):
    def work(inputs, _):
        frame = inputs.scene("RASTER").frame if inputs.given("RASTER") else None
        return inputs.features("LAYER", frame)

    return lambda layer, **more: probe(work, LAYER=layer, **more)


def memory_layer(kind, *texts):
    layer = QgsVectorLayer(f"{kind}?crs=EPSG:32610", "drawn", "memory")
    for text in texts:
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(text))
        assert layer.dataProvider().addFeature(feature)
    return layer


@pytest.mark.parametrize("crs", ["EPSG:32610", "EPSG:4326", "EPSG:3857", "EPSG:2926"])
def test_any_crs_gives_metres_or_the_rasters_pixels(features, tmp_path, crs):
    layer = str(tmp_path / "other.shp")
    gdal.VectorTranslate(layer, write_layer(tmp_path / "plot.gpkg", [PLOT]), dstSRS=crs)
    (metric,) = features(layer).geometries
    assert (metric.area, metric.length) == pytest.approx((40, 28), rel=0.002)
    raster = write_raster(tmp_path / "chm.tif", np.ones((4, 4)), pixel=0.5)
    (pixels,) = features(layer, RASTER=raster).geometries
    assert pixels.bounds == pytest.approx((2, 2, 22, 10), abs=1e-3)


@pytest.mark.parametrize(
    ("crs", "x", "y"), [(None, 0, 0), (None, 3000, 0), (None, X, Y), ("EPSG:32610", X, Y)]
)
def test_raw_geojson_is_taken_as_it_stands(features, tmp_path, crs, x, y):
    layer = tmp_path / "raw.geojson"
    layer.write_text(json.dumps(mapping(box(x + 1, y - 3, x + 2, y - 1))))
    raster = write_raster(
        tmp_path / "a.tif", np.ones((4, 4)), crs=crs, transform=(x, 1, 0, y, 0, -1)
    )
    assert features(layer, RASTER=raster).geometries[0].bounds == (1, 1, 2, 3)
    if x:
        assert features(layer).geometries[0].area == 2


def test_geopackage_with_no_crs_is_in_map_units(features, tmp_path):
    found = features(write_layer(tmp_path / "a.gpkg", [box(0, 0, 3, 2)], crs=None))
    assert (found.frame.crs, found.geometries[0].area) == ("", 6)


def test_invalid_polygons_are_repaired_and_empty_ones_reported(features, tmp_path, log):
    shapes = [
        Polygon([(0, 0), (2, 2), (2, 0), (0, 2)]),
        None,
        MultiPolygon([box(0, 0, 2, 2), box(1, 1, 3, 3)]),
        Polygon([(0, 0), (1, 1), (2, 2)]),
        box(0, 0, 4, 4).difference(box(1, 1, 2, 2)),
    ]
    names = ["a", "b", None, "d", "杉"]
    found = features(write_layer(tmp_path / "a.gpkg", shapes, crs=None, name=names))
    assert [shape.area for shape in found.geometries] == [2, 7, 15]
    assert found.column("NAME") == ["a", None, "杉"]
    assert "repaired (features 1, 3)" in log.warnings[0]
    assert "left out (features 2, 4)" in log.warnings[1]


def test_curves_multipoints_z_and_m(features):
    disc = "CurvePolygon(CircularString(500000 0, 500002 0, 500000 0))"
    found = features(memory_layer("CurvePolygon", disc))
    assert found.geometries[0].area == pytest.approx(np.pi, rel=0.001)
    texts = "MultiPointZM((500000 0 5 6), (500002 4 5 6))", "MultiPointZM((500001 1 0 0))"
    found = features(memory_layer("MultiPointZM", *texts))
    xy, owners = found.points()
    assert found.frame.points_to_map(xy).tolist() == [[X, 0], [X + 2, 4], [X + 1, 1]]
    assert owners.tolist() == [0, 0, 1]


def test_selected_features_only(features, tmp_path):
    layer = QgsVectorLayer(write_layer(tmp_path / "a.gpkg", [PLOT] * 3, stand=[0, 7, 7]))
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds([1, 3])
    found = features(QgsProcessingFeatureSourceDefinition(layer.id(), True))
    assert (found.ids, found.column("stand")) == ([1, 3], [0, 7])
    layer.removeSelection()
    assert not len(features(QgsProcessingFeatureSourceDefinition(layer.id(), True)))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32610", None])
def test_empty_layer(features, tmp_path, crs):
    found = features(write_layer(tmp_path / "a.gpkg", [], crs=crs))
    assert found.points()[0].shape == (0, 2)
    assert np.isfinite(found.frame.transform).all()


def test_a_model_takes_a_table_that_qgis_cannot_open(plugin, context, tmp_path):
    table = tmp_path / "samples.csv"
    table.write_text("x;y;class\n1,5;2;tree\n", "utf-16")
    model = plugin.provider.algorithm("zonecounts")
    given = {"INPUT": write_raster(tmp_path / "a.tif", np.ones((3, 4, 4), np.uint8))}
    given |= {"ZONES": write_layer(tmp_path / "a.gpkg", [box(0, 0, 1, 1)])}
    given |= {"TRAINING": str(table), "CLASS_FIELD": "class", "TARGET_CLASS": "tree"}
    given |= {d.name(): "TEMPORARY_OUTPUT" for d in model.destinationParameterDefinitions()}
    assert model.checkParameterValues(given, context) == (True, "")
