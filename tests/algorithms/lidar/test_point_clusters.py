from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, reference, shapes, write_layer
from osgeo import osr
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry import Point, box

X, Y = ORIGIN
RANDOM = np.random.default_rng(2)
NOISE = RANDOM.uniform(0, 200, (150, 2)) + ORIGIN
XY = np.vstack([NOISE, RANDOM.uniform(30, 90, (90, 2)) + ORIGIN])
ONE = {"CLUSTERS": 1, "SIMULATIONS": 0, "OUTPUT_POINTS": "memory:"}


def points(path, xy=XY, crs="EPSG:32610", **columns):
    return write_layer(path, [Point(place) for place in xy], crs, **columns)


@pytest.fixture
def clean(run, tmp_path):
    result = run("pointclusters", INPUT=points(tmp_path / "clean.gpkg"), **ONE)
    return {"areas": result.column("area_m2"), "marks": result.column("feature", "OUTPUT_POINTS")}


def test_a_cluster_in_a_boundary_with_a_hole(run, tmp_path):
    outline = box(X, Y, X + 200, Y + 200).difference(box(X + 50, Y + 50, X + 60, Y + 60))
    halves = [outline.intersection(box(X + x, Y, X + x + 120, Y + 200)) for x in (0, 80)]
    result = run(
        "pointclusters",
        INPUT=points(tmp_path / "a.gpkg", feature=[f"tree {n}" for n in range(len(XY))]),
        BOUNDARY=write_layer(tmp_path / "b.gpkg", halves),
        **{**ONE, "SIMULATIONS": 19},
        OUTPUT_REPORT=tmp_path / "report.html",
    )
    (cluster,), (shape,) = result.features(), shapes(result.features())
    truth = outline.intersection(box(X + 30, Y + 30, X + 90, Y + 90))
    assert shape.intersection(truth).area / shape.union(truth).area > 0.65
    assert shape.difference(outline).area < 1e-3
    assert cluster["area_m2"] == pytest.approx(shape.area, abs=0.1)
    assert cluster["n_points"] == sum(result.column("feature", "OUTPUT_POINTS"))
    assert result.column("in_feature", "OUTPUT_POINTS") == [f"tree {n}" for n in range(len(XY))]
    assert result["P_VALUE"] == cluster["p_value"] == 0.05
    assert "Clustered (p = 0.05)" in Path(result["OUTPUT_REPORT"]).read_text()


def test_noise_is_called_noise(run, tmp_path):
    path, report = points(tmp_path / "a.gpkg", NOISE), tmp_path / "a.html"
    result = run("pointclusters", INPUT=path, SIMULATIONS=19, OUTPUT_REPORT=report)
    assert result["P_VALUE"] > 0.05
    assert "No clustering" in result.log.warnings[0]
    assert "No clustering" in report.read_text()


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:2285", "EPSG:3857", None])
def test_any_crs_gives_the_same_clusters(run, tmp_path, clean, crs):
    change = osr.CoordinateTransformation(reference("EPSG:32610"), reference(crs or "EPSG:32610"))
    path = points(tmp_path / "a.gpkg", np.array(change.TransformPoints(XY))[:, :2], crs)
    result = run("pointclusters", INPUT=path, **ONE)
    # The smoothed outline is traced along the map's axes, which turn a little between CRSs.
    marks = result.column("feature", "OUTPUT_POINTS")
    assert np.count_nonzero(np.subtract(marks, clean["marks"])) <= 2
    assert result.column("area_m2") == pytest.approx(clean["areas"], rel=0.02)


def test_selected_multipoints_with_z_and_m(run, clean):
    layer = QgsVectorLayer("MultiPointZM?crs=EPSG:32610", "stems", "memory")
    for part in [*np.split(XY, 8), NOISE + 3]:
        feature = QgsFeature()
        text = ", ".join(f"({x} {y} 5 6)" for x, y in part.tolist())
        feature.setGeometry(QgsGeometry.fromWkt(f"MultiPointZM ({text})"))
        layer.dataProvider().addFeature(feature)
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds(list(range(1, 9)))
    result = run(
        "pointclusters", INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True), **ONE
    )
    assert result.column("area_m2") == pytest.approx(clean["areas"])
    QgsProject.instance().clear()


def test_a_stem_map_with_semicolons_and_decimal_commas(run, tmp_path, clean):
    lines = ["x;y;espèce", *(f"{x};{y};hêtre".replace(".", ",") for x, y in XY.tolist())]
    (tmp_path / "stems.csv").write_text("\n".join(lines), "cp1252")
    result = run("pointclusters", INPUT=tmp_path / "stems.csv", **ONE)
    assert result.column("area_m2") == pytest.approx(clean["areas"])
    assert set(result.column("espèce", "OUTPUT_POINTS")) == {"hêtre"}


def test_no_points(run, tmp_path):
    result = run("pointclusters", INPUT=QgsVectorLayer("Point?crs=EPSG:32610", "stems", "memory"))
    assert (result["CLUSTER_COUNT"], result["P_VALUE"], result.features()) == (0, None, [])
    assert "no points" in result.log.warnings[0]


def test_too_few_points_in_the_boundary(run, tmp_path):
    boundary = write_layer(tmp_path / "b.gpkg", [box(0, 0, 9, 9)])
    with pytest.raises(QgsProcessingException, match="at least three distinct points"):
        run("pointclusters", INPUT=points(tmp_path / "a.gpkg"), BOUNDARY=boundary)


def test_polygons_are_not_points(run, tmp_path):
    with pytest.raises(QgsProcessingException, match="holds polygons, but points are needed"):
        run("pointclusters", INPUT=write_layer(tmp_path / "b.gpkg", [box(0, 0, 9, 9)]))
