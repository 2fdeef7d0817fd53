import json
import re
from pathlib import Path

import pytest
from files import ORIGIN, shapes, write_layer
from osgeo import gdal
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry import LineString, MultiPoint, Point, box, mapping

from crownwise.algorithms.evaluation import assess_report

X, Y = ORIGIN
REFERENCE = [Point(X + x, Y).buffer(2) for x in (0, 10, 20)]
CROWNS = [Point(X + x, Y).buffer(2) for x in (0.5, 10, 40, 50)]
STEMS = (
    "tree,species,x,y\n1,Épicéa,500000.25,5400000.5\n2,Hêtre,500010.5,5400000\n3,,500020,5400000\n"
)
SEMICOLONS = STEMS.replace(",", ";").replace(".", ",")


@pytest.fixture
def crowns(tmp_path):
    return write_layer(tmp_path / "crowns.gpkg", CROWNS)


@pytest.fixture
def reference(tmp_path):
    return write_layer(tmp_path / "a <b> & c.gpkg", REFERENCE)


def geojson(path, geometries):
    features = [{"type": "Feature", "properties": {}, "geometry": mapping(g)} for g in geometries]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_scores_layer_and_report_agree(run, crowns, reference, tmp_path):
    layer = QgsVectorLayer(reference, "a <b> & c")
    result = run("assess", INPUT=crowns, REFERENCE=layer, OUTPUT_REPORT=tmp_path / "report.html")
    scores = [result[name] for name in ("PRECISION", "RECALL", "F1", "COUNT_ERROR")]
    assert scores == pytest.approx([1 / 2, 2 / 3, 4 / 7, 1 / 3])
    rows = [(f["status"], f["input_id"] or 0, f["ref_id"] or 0) for f in result.features()]
    assert rows == [
        ("missed", 0, 3),
        ("matched", 1, 1),
        ("matched", 2, 2),
        ("extra", 3, 0),
        ("extra", 4, 0),
    ]
    assert shapes(result.features())[0].bounds == pytest.approx(REFERENCE[2].bounds, abs=1e-6)
    page = Path(result["OUTPUT_REPORT"]).read_text("utf-8")
    assert "2 of the 3 trees in a &lt;b&gt; &amp; c" in page
    assert "0.571" in page


def test_area_and_layers_in_other_crs(run, crowns, reference, tmp_path):
    area = write_layer(tmp_path / "area.gpkg", [box(X - 5, Y - 5, X + 30, Y + 5)])
    moved = {}
    for name, path, crs in (
        ("INPUT", crowns, 4326),
        ("REFERENCE", reference, 3857),
        ("AREA", area, 2926),
    ):
        moved[name] = str(tmp_path / f"{name}.shp")
        gdal.VectorTranslate(moved[name], path, dstSRS=f"EPSG:{crs}")
    result = run("assess", **moved)
    assert (result["PRECISION"], result["RECALL"]) == (1, 2 / 3)
    assert result.column("offset_m")[1] == pytest.approx(0.5, abs=0.01)


def test_a_crowded_map_shows_its_middle(run, crowns, reference, monkeypatch):
    monkeypatch.setattr(assess_report, "_MOST_DRAWN", 2)
    result = run("assess", INPUT=crowns, REFERENCE=reference, OUTPUT_REPORT="TEMPORARY_OUTPUT")
    page = Path(result["OUTPUT_REPORT"]).read_text("utf-8")
    assert re.findall("</i>([^<]*)", page) == ["Matched"]


def test_cancelling_writes_nothing(run, crowns, reference, log, tmp_path):
    log.progressChanged.connect(lambda done: done > 80 and log.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("assess", log, INPUT=crowns, REFERENCE=reference, OUTPUT=tmp_path / "out.gpkg")
    assert not (tmp_path / "out.gpkg").exists()


def test_boxes_are_logged(run, crowns, tmp_path):
    boxes = write_layer(tmp_path / "boxes.gpkg", [crown.envelope for crown in CROWNS])
    result = run("assess", INPUT=crowns, REFERENCE=boxes, IOU=0.9)
    assert result["F1"] == 1
    assert any("bounding boxes" in line for line in result.log.infos)
    assert run("assess", INPUT=crowns, REFERENCE=boxes, IOU=0.9, COMPARE=1)["F1"] == 0


def test_points_against_crowns_and_points(run, reference, tmp_path):
    points = write_layer(tmp_path / "points.gpkg", [MultiPoint([(X, Y), (X + 13, Y)])])
    result = run("assess", INPUT=points, REFERENCE=reference)
    assert result["RECALL"] == 1 / 3
    assert {shape.geom_type for shape in shapes(result.features())} == {"Point"}
    stems = write_layer(tmp_path / "stems.gpkg", [crown.centroid for crown in REFERENCE])
    assert run("assess", INPUT=points, REFERENCE=stems)["RECALL"] == 2 / 3
    assert run("assess", INPUT=points, REFERENCE=stems, DISTANCE=2)["RECALL"] == 1 / 3


@pytest.mark.parametrize("x", [0, 2000])
def test_layers_drawn_on_a_photograph(run, tmp_path, x):
    points = [Point(x + 5, -5), Point(x + 30, -20)]
    stems = geojson(tmp_path / "stems.geojson", [Point(x + 8, -5), Point(x + 40, -20)])
    for found in (
        write_layer(tmp_path / "a.gpkg", points, None),
        geojson(tmp_path / "a.geojson", points),
    ):
        assert run("assess", INPUT=found, REFERENCE=stems)["F1"] == 0.5


@pytest.mark.parametrize(
    "content",
    [
        STEMS.encode(),
        SEMICOLONS.encode("utf-8-sig"),
        SEMICOLONS.replace("\n", "\r\n").encode("cp1252"),
        STEMS.replace(",", "\t").encode("utf-16"),
        STEMS.encode("utf-16-be"),
        f"Plot 7: x, y in metres\n\n{SEMICOLONS};;;\nTotal;3;;\n".encode(),
        SEMICOLONS.replace("5400000", "5.400.000").replace(";500", ";500.").encode(),
        STEMS.replace("x,y", " Easting (m) ,NORTHING_m").replace("\n", "\r").encode(),
    ],
)
def test_stem_maps_as_people_save_them(run, crowns, tmp_path, content):
    stems = tmp_path / "stems.csv"
    stems.write_bytes(content)
    for source in (stems, QgsVectorLayer(str(stems))):
        result = run("assess", INPUT=crowns, REFERENCE=source)
        assert result["RECALL"] == 2 / 3
        assert result.column("offset_m")[1:3] == pytest.approx([0.559, 0.5], abs=1e-3)


def test_stems_in_degrees_or_selected(run, crowns, tmp_path):
    stems = tmp_path / "stems.csv"
    stems.write_text("Latitude,Longitude\n48.753013,-123\n48.76,-123\n")
    assert run("assess", INPUT=crowns, REFERENCE=stems)["RECALL"] == 0.5
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(stems)))
    layer.selectByIds([1])
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert run("assess", INPUT=crowns, REFERENCE=selection)["RECALL"] == 1
    QgsProject.instance().clear()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (STEMS.replace("x,y", "a,b"), "Name two columns x and y"),
        (STEMS.replace(".", ","), "Row 2 of stems.csv has more cells"),
        (STEMS.replace("500020", "5OOO2O"), "Row 4 of stems.csv has '5OOO2O'"),
        ("plot_x,plot_y,stem_x,stem_y\n1,2,3,4\n", "plot_x, stem_x"),
        ("x,y\n", "no trees"),
        ("", "no columns of coordinates"),
    ],
)
def test_stem_maps_that_cannot_be_read(run, crowns, tmp_path, content, cause):
    (tmp_path / "stems.csv").write_text(content)
    with pytest.raises(QgsProcessingException, match=cause):
        run("assess", INPUT=crowns, REFERENCE=tmp_path / "stems.csv")


def test_empty_distant_and_wrong_layers(run, crowns, reference, tmp_path):
    empty = write_layer(tmp_path / "empty.gpkg", [])
    result = run("assess", INPUT=empty, REFERENCE=reference, OUTPUT_REPORT="TEMPORARY_OUTPUT")
    assert (result["F1"], result.column("status")) == (0, ["missed"] * 3)
    assert "no trees" in result.log.warnings[0]
    swapped = write_layer(tmp_path / "swapped.gpkg", [Point(Y, X)])
    assert "swapped" in run("assess", INPUT=crowns, REFERENCE=swapped).log.warnings[0]
    lines = geojson(tmp_path / "lines.geojson", [LineString([(X, Y), (X + 1, Y + 1)])])
    with pytest.raises(QgsProcessingException, match="holds lines"):
        run("assess", INPUT=crowns, REFERENCE=lines)
    with pytest.raises(QgsProcessingException, match="lies in"):
        far = write_layer(tmp_path / "far.gpkg", [Point(Y, X).buffer(9)])
        run("assess", INPUT=crowns, REFERENCE=reference, AREA=far)


def test_a_row_of_totals_is_not_a_stem(run, crowns, tmp_path):
    stems = tmp_path / "stems.csv"
    stems.write_text(f"id,x,y\n1,{X},{Y}\n2,{X + 9},{Y}\nTotal,{2 * X + 9},{2 * Y}\n")
    result = run("assess", INPUT=crowns, REFERENCE=stems)
    assert sum(map(bool, result.column("ref_id"))) == 2
    assert "(rows 4)" in result.log.warnings[0]
