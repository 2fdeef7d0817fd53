"""Join, Split, Delete and Add, by mouse events, on a stand whose every crown is known."""

import time
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from files import ORIGIN, UTM, shapes, write_layer, write_raster
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication
from shapely.geometry import Point, box

from crownwise.tools.map_desk import RIGHT, SHIFT

PIXEL = 0.25
# Metres east and south of the corner, radius and height. Two trees touch at x = 35.
TREES = {
    "halved": (10.125, 10.125, 5, 20),
    "west": (31.125, 10.125, 5, 18),
    "east": (38.875, 10.125, 5, 18),
    "missed": (10.125, 30.125, 4, 12),
}
# Id, box, top and height: a tree in two halves, two trees in one, and bare ground.
CROWNS = [
    (1, (5, 5, 11, 15), (10.125, 10.125), 20.0),
    (2, (11, 5, 15, 15), (11.125, 10.125), 19.6),
    (3, (26, 5, 45, 15), (31.125, 10.125), 18.0),
    (7, (30, 26, 38, 34), (34, 30), 0.0),
]


def at(east, south):
    return ORIGIN[0] + east, ORIGIN[1] - south


GESTURES = {
    "Join": [at(8, 10), at(13, 10)],
    "Split": [at(36.5, 4), at(36, 10), at(36.5, 16)],
    "Delete": [at(33, 31)],
    "Add": [at(10.5, 29.5)],
}
AFTER = {"Join": 3, "Split": 5, "Delete": 3, "Add": 5}
each_tool = pytest.mark.parametrize("tool", GESTURES)


def canopy():
    south, east = (np.indices((160, 200)) + 0.5) * PIXEL
    domes = []
    for x, y, radius, height in TREES.values():
        out = np.hypot(east - x, south - y) / radius
        domes.append(np.where(out < 1, height * (1 - out**2 / 2), 0))
    return np.max(domes, axis=0).astype(np.float32)


@pytest.fixture
def stand(desk, tmp_path):
    ids, boxes, tops, heights = zip(*CROWNS)
    outlines = [box(*at(west, south), *at(east, north)) for west, north, east, south in boxes]
    areas = [outline.area for outline in outlines]
    columns = {
        "crown_id": ids,
        "area_m2": areas,
        "diameter_m": [2 * (area / np.pi) ** 0.5 for area in areas],
        "height_m": heights,
        "likeness": [0.5] * 4,
        "species": ["oak", "ash", "fir", "elm"],
    }
    points = [Point(at(*top)) for top in tops]
    layers = SimpleNamespace(
        heights=QgsRasterLayer(write_raster(tmp_path / "chm.tif", canopy(), PIXEL), "chm"),
        tops=QgsVectorLayer(write_layer(tmp_path / "tops.gpkg", points, **columns), "tops"),
        crowns=QgsVectorLayer(write_layer(tmp_path / "c.gpkg", outlines, **columns), "<crowns>"),
    )
    desk.add(*vars(layers).values())
    desk.look_at(layers.heights.extent(), layers.heights.crs())
    return layers


def make(desk, tool, places=None):
    desk.choose(tool)
    desk.drag(*places or GESTURES[tool])


def by_id(layer):
    return {feature["crown_id"]: feature for feature in layer.getFeatures()}


def state(*layers):
    return [
        sorted((str(f.attributes()), f.geometry().asWkt()) for f in layer.getFeatures())
        for layer in layers
    ]


def reopened(layer):
    return QgsVectorLayer(layer.source())


def assert_tidy(stand):
    """Crowns are valid and apart, and each has one top inside, which agrees with it."""
    crowns, tops = by_id(stand.crowns), by_id(stand.tops)
    assert len(crowns) == stand.crowns.featureCount() == stand.tops.featureCount()
    outlines = shapes(crowns.values())
    assert all(outline.is_valid for outline in outlines)
    assert all(a.intersection(b).area < 1e-8 for a, b in combinations(outlines, 2))
    for (id_, crown), outline in zip(crowns.items(), outlines):
        assert crown["area_m2"] == pytest.approx(outline.area)
        assert crown["diameter_m"] == pytest.approx(2 * (outline.area / np.pi) ** 0.5)
        assert outline.contains(shapes([tops[id_]])[0])
        assert all(tops[id_][name] == crown[name] for name in ("area_m2", "height_m", "species"))


def top_of(stand, id_):
    return shapes([by_id(stand.tops)[id_]])[0].centroid.coords[0]


def test_join_makes_one_crown_with_the_larger_ones_fields(desk, stand):
    make(desk, "Join", [at(13, 10), at(8, 10)])
    crowns = by_id(stand.crowns)
    assert set(crowns) == {1, 3, 7}
    names = "area_m2", "height_m", "review", "species", "likeness"
    assert [crowns[1][name] for name in names] == [pytest.approx(100), 20, "joined", "oak", NULL]
    assert crowns[3]["review"] == NULL
    assert top_of(stand, 1) == at(10.125, 10.125)
    assert_tidy(stand)


def test_split_leaves_a_rough_line_for_the_valley(desk, stand):
    make(desk, "Split")
    east, west = by_id(stand.crowns)[3], by_id(stand.crowns)[8]
    assert (west["area_m2"], east["area_m2"]) == pytest.approx((90, 100), abs=3)
    assert west["area_m2"] + east["area_m2"] == pytest.approx(190)
    for half in (west, east):
        assert (half["height_m"], half["review"], half["species"]) == (18, "split", "fir")
    assert (top_of(stand, 8), top_of(stand, 3)) == (at(31.125, 10.125), at(38.875, 10.125))
    assert_tidy(stand)


def test_delete_takes_the_crown_and_its_top(desk, stand):
    make(desk, "Delete")
    assert set(by_id(stand.crowns)) == {1, 2, 3}
    assert_tidy(stand)


@pytest.mark.parametrize("places", [GESTURES["Add"], [at(5.5, 25.5), at(15, 35)]])
def test_add_outlines_the_tree_at_a_click_or_in_a_box(desk, stand, places):
    make(desk, "Add", places)
    added, tree = by_id(stand.crowns)[8], Point(at(10.125, 30.125)).buffer(4)
    assert shapes([added])[0].symmetric_difference(tree).area < 0.2 * tree.area
    assert (added["height_m"], added["review"], added["species"]) == (12, "added", NULL)
    assert top_of(stand, 8) == at(10.125, 30.125)
    assert_tidy(stand)


def test_a_box_stops_at_other_crowns_unless_shift_is_held(desk, stand):
    make(desk, "Add", [at(24, 26), at(33, 34)])
    assert by_id(stand.crowns)[7]["area_m2"] == 64
    assert_tidy(stand)
    stand.crowns.undoStack().undo()
    desk.drag(at(24, 26), at(33, 34), keys=SHIFT)
    neighbour = by_id(stand.crowns)[7]
    assert neighbour["area_m2"] < 55 and neighbour["review"] == "trimmed"
    assert_tidy(stand)
    desk.drag(at(4, 4), at(16, 16), keys=SHIFT)
    assert not {1, 2} & set(by_id(stand.crowns))
    assert_tidy(stand)


@each_tool
def test_a_gesture_is_one_step_of_undo_for_crowns_and_tops(desk, stand, tool):
    before = state(stand.crowns, stand.tops)
    make(desk, tool)
    after, steps = state(stand.crowns, stand.tops), stand.crowns.undoStack()
    assert steps.count() == 1 and len(after[0]) == AFTER[tool]
    assert state(reopened(stand.crowns), reopened(stand.tops)) == before
    steps.undo()
    assert state(stand.crowns, stand.tops) == before
    steps.redo()
    assert state(stand.crowns, stand.tops) == after


@pytest.mark.parametrize("saves", [True, False])
def test_tops_are_saved_or_rolled_back_with_the_crowns(desk, stand, saves):
    before = state(stand.crowns, stand.tops)
    for tool in GESTURES:
        make(desk, tool)
    assert stand.crowns.commitChanges() if saves else stand.crowns.rollBack()
    assert not stand.tops.isEditable()
    stored = SimpleNamespace(crowns=reopened(stand.crowns), tops=reopened(stand.tops))
    assert_tidy(stored)
    assert set(by_id(stored.crowns)) == ({1, 3, 8, 9} if saves else {1, 2, 3, 7})
    assert saves or state(stored.crowns, stored.tops) == before


def test_undo_restores_tops_that_were_saved_on_their_own(desk, stand):
    make(desk, "Split")
    stand.tops.commitChanges()
    stand.crowns.rollBack()
    assert_tidy(SimpleNamespace(crowns=reopened(stand.crowns), tops=reopened(stand.tops)))


def test_the_tops_of_another_run_are_left_alone(desk, stand, tmp_path):
    points = [Point(at(*top)) for _, _, top, _ in CROWNS]
    path = write_layer(tmp_path / "other.gpkg", points, crown_id=[1, 2, 3, 7], area_m2=[9.0] * 4)
    desk.add(other := QgsVectorLayer(path))
    make(desk, "Delete")  # On the only layer of crowns, though the points are active.
    assert desk.activeLayer() is stand.crowns
    assert other.featureCount() == 4 and stand.tops.featureCount() == 3


@pytest.mark.parametrize("moved", ["map", "layer"])
def test_the_layer_may_be_in_another_crs_than_the_map_and_the_raster(desk, stand, tmp_path, moved):
    utm, degrees = QgsCoordinateReferenceSystem(UTM), QgsCoordinateReferenceSystem("EPSG:4326")
    project, layer = QgsProject.instance(), stand.crowns
    to_map = QgsCoordinateTransform(utm, degrees if moved == "map" else utm, project)
    desk.look_at(to_map.transformBoundingBox(stand.heights.extent()), to_map.destinationCrs())
    if moved == "layer":
        path, options = str(tmp_path / "degrees.shp"), QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.ct = (
            "ESRI Shapefile",
            QgsCoordinateTransform(utm, degrees, project),
        )
        QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, project.transformContext(), options)
        project.removeMapLayer(layer)
        desk.add(layer := QgsVectorLayer(path))
    for tool, places in GESTURES.items():
        make(desk, tool, [to_map.transform(*place) for place in places])
    crowns = by_id(layer)
    areas = {id_: crown["area_m2"] for id_, crown in crowns.items()}
    assert areas == pytest.approx({1: 100, 3: 100, 8: 90, 9: 50}, abs=6)
    assert {id_: c["height_m"] for id_, c in crowns.items()} == {1: 20, 3: 18, 8: 18, 9: 12}
    assert top_of(stand, 9) == pytest.approx(at(10.125, 30.125), abs=0.01)
    assert layer.commitChanges()


@each_tool
def test_a_read_only_layer_is_named_and_left_alone(desk, stand, tool):
    stand.crowns.setReadOnly(True)
    before = state(stand.crowns, stand.tops)
    make(desk, tool)
    assert "&lt;crowns&gt; is read-only" in desk.message
    assert state(stand.crowns, stand.tops) == before


@each_tool
def test_a_layer_may_be_removed_in_the_middle_of_a_gesture(desk, stand, tool):
    desk.choose(tool)
    desk.press(GESTURES[tool][0])
    QgsProject.instance().removeMapLayer(stand.crowns)
    desk.move_to(GESTURES[tool][-1])
    let_highlight()
    desk.release(GESTURES[tool][-1])
    assert "removed" in desk.message
    assert not stand.tops.isEditable() and not bands(desk)


def let_highlight():
    time.sleep(0.06)
    QApplication.processEvents()


def bands(desk):
    return [item for item in desk.canvas.scene().items() if isinstance(item, QgsRubberBand)]


@pytest.mark.parametrize("way", ["escape", "right button", "another tool"])
def test_a_drag_shows_its_crowns_and_can_be_given_up(desk, stand, way):
    desk.choose("Join")
    desk.press(at(8, 10))
    desk.move_to(at(13, 10))
    let_highlight()
    assert max(band.asGeometry().area() for band in bands(desk)) == pytest.approx(100)
    if way == "escape":
        QTest.keyClick(desk.canvas, Qt.Key.Key_Escape)
    elif way == "right button":
        desk.click(at(13, 10), RIGHT)
    else:
        desk.choose("Delete")
    desk.release(at(13, 10))
    assert not stand.crowns.isEditable() and not bands(desk)


@pytest.mark.parametrize(
    ("tool", "places", "advice"),
    [
        ("Join", [at(7, 7), at(9, 12)], "two or more"),
        ("Split", [at(20, 20), at(20, 30)], "across it"),
        ("Split", [at(25.5, 6), at(27, 4.5)], "grazes"),
        ("Add", [at(8, 10)], "already"),
        ("Add", [at(22, 22)], "bare ground"),
        ("Add", [at(28, 7), at(40, 13)], "Shift"),
        ("Add", [at(5, 30), at(15, 30)], "corner to corner"),
    ],
)
def test_a_gesture_that_cannot_work_says_why(desk, stand, tool, places, advice):
    make(desk, tool, places)
    assert advice in desk.message
    assert not stand.crowns.isModified() and not stand.crowns.undoStack().count()


def test_without_a_raster_the_line_is_followed_and_known_heights_stay(desk, stand):
    QgsProject.instance().removeMapLayer(stand.heights)
    make(desk, "Join")
    make(desk, "Split", [at(37, 7), at(37, 13)])
    crowns = by_id(stand.crowns)
    assert crowns[3]["area_m2"] == pytest.approx(110, abs=1)
    assert [crowns[id_]["height_m"] for id_ in (1, 3, 8)] == [20, 18, NULL]
    assert_tidy(stand)
    make(desk, "Add")
    assert "No raster" in desk.message


def test_hidden_heights_in_feet_are_found_under_an_image(desk, stand, tmp_path):
    QgsProject.instance().removeMapLayer(stand.heights)
    feet = QgsRasterLayer(write_raster(tmp_path / "feet.tif", canopy() / 0.3048, PIXEL))
    terrain = QgsRasterLayer(write_raster(tmp_path / "dtm.tif", canopy() * 0 + 31, PIXEL))
    colours = (canopy().repeat(2, 0).repeat(2, 1) * [[[4]], [[9]], [[3]]] + 20).astype(np.uint8)
    desk.add(feet, terrain, QgsRasterLayer(write_raster(tmp_path / "rgb.tif", colours, PIXEL / 2)))
    QgsProject.instance().layerTreeRoot().findLayer(feet).setItemVisibilityChecked(False)
    make(desk, "Add")
    assert by_id(stand.crowns)[8]["height_m"] == 12
    assert top_of(stand, 8) == at(10.125, 30.125)


def test_plain_polygons_are_corrected_and_never_become_several_parts(desk, stand):
    layer = QgsVectorLayer(f"Polygon?crs={UTM}", "plain", "memory")
    layer.dataProvider().addFeatures(
        stand.crowns.getFeatures(QgsFeatureRequest().setNoAttributes())
    )
    desk.add(layer)
    make(desk, "Join", [at(33, 10), at(33, 30), at(8, 30), at(8, 10)])
    assert "several parts" in desk.message and layer.featureCount() == 4
    assert not layer.isModified() and not layer.fields().names()
    make(desk, "Join")
    assert layer.commitChanges() and layer.featureCount() == 3


def test_a_run_of_map_crowns_is_corrected_with_its_tops(desk, run, tmp_path):
    path = write_raster(tmp_path / "chm.tif", canopy(), PIXEL)
    result = run("mapcrowns", INPUT=path, OUTPUT_TOPS="TEMPORARY_OUTPUT", OUTPUT_ISOLS="memory:")
    take = result.context.takeResultLayer
    crowns, tops, isols = (take(result[f"OUTPUT{name}"]) for name in ("", "_TOPS", "_ISOLS"))
    desk.add(raster := QgsRasterLayer(path), crowns, tops, isols)
    desk.look_at(raster.extent(), raster.crs())
    count = crowns.featureCount()
    make(desk, "Split", [at(10, 4), at(10.5, 16)])
    assert crowns.featureCount() == tops.featureCount() == count + 1
    make(desk, "Join", [at(7, 10), at(13, 10)])
    assert crowns.featureCount() == tops.featureCount() == count
    assert [f["height_m"] for f in crowns.getFeatures("review = 'joined'")] == [20]
    assert not isols.isEditable()


def test_each_tool_has_a_key_and_one_is_checked_at_a_time(desk, stand):
    QApplication.setActiveWindow(desk)
    actions = [desk.findChild(QAction, f"Crownwise{tool}") for tool in GESTURES]
    for action, key in zip(actions, "JSDA"):
        for _ in range(2):
            QTest.keyClick(desk.canvas, key, SHIFT)
            assert [other for other in actions if other.isChecked()] == [action]


def test_with_no_layer_of_crowns_the_tools_ask_for_one(desk):
    desk.look_at(QgsRectangle(*at(0, 40), *at(50, 0)), QgsCoordinateReferenceSystem(UTM))
    make(desk, "Add")
    assert "Choose a layer of crowns" in desk.message
