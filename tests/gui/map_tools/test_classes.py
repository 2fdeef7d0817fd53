"""Labelling crowns by clicks, classifying them, and correcting them afterwards."""

import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtWidgets import QComboBox
from shapely.geometry import Point

from crownwise.tools.map_desk import RIGHT

TREES = [(ORIGIN[0] + x, ORIGIN[1] - y) for y in (5, 15, 25) for x in range(5, 60, 10)]
# Green and grey trees by turns, but the last is half-way between them.
GREYNESS = np.append(np.arange(17) % 2, 0.5)


@pytest.fixture
def crowns(desk, tmp_path):
    grey = np.kron(GREYNESS.reshape(3, 6), np.ones((40, 40)))
    rgb = np.array([60, 120, 50])[:, None, None] * (1 - grey) + 150 * grey
    rgb = (rgb + np.random.default_rng(1).normal(0, 8, grey.shape)).astype(np.uint8)
    image = QgsRasterLayer(write_raster(tmp_path / "rgb.tif", rgb, 0.25), "rgb")
    outlines = [Point(xy).buffer(4.5, 4) for xy in TREES]
    path = write_layer(tmp_path / "crowns.gpkg", outlines, **{"class": ["mine"] * 18})
    desk.add(image, layer := QgsVectorLayer(path, "crowns"))
    desk.look_at(image.extent(), image.crs())
    desk.choose("Label")
    return layer


def label(desk, name, *trees):
    desk.findChild(QComboBox, "CrownwiseClass").setEditText(name)
    for tree in trees:
        desk.click(TREES[tree])


def samples():
    (layer,) = QgsProject.instance().mapLayersByName("Classes in rgb")
    return sorted(sample["tree_class"] for sample in layer.getFeatures())


def classify(desk, crowns):
    desk.choose("Classify")
    desk.wait()
    return [crown["class"] for crown in sorted(crowns.getFeatures(), key=lambda f: f.id())]


def label_and_classify(desk, crowns):
    label(desk, "Épicéa", 0, 4, 8, 14)
    label(desk, "<b>birch", 1, 5, 9, 13)
    return classify(desk, crowns)


def test_a_click_labels_changes_or_takes_back(desk, crowns):
    label(desk, " ", 0)
    assert "Type a class" in desk.message
    label(desk, "Oak", 0, 1)
    label(desk, "OAK ", 2, 0)
    label(desk, "ash", 1)
    assert samples() == ["Oak", "ash"]
    desk.activeLayer().undoStack().undo()
    assert samples() == ["Oak", "Oak"]
    desk.click((ORIGIN[0] + 10, ORIGIN[1] - 10))
    assert "no crown here" in desk.message


def test_one_button_colours_the_crowns_and_offers_the_least_sure(desk, crowns):
    assert label_and_classify(desk, crowns)[:17] == ["Épicéa", "<b>birch"] * 8 + ["Épicéa"]
    assert "100% of the samples" in desk.message
    assert [c.value() for c in crowns.renderer().categories()] == ["Épicéa", "<b>birch", ""]
    assert {crown["in_class"] for crown in crowns.getFeatures()} == {"mine"}
    (band,) = [item for item in desk.canvas.scene().items() if isinstance(item, QgsRubberBand)]
    assert band.size() == 10
    desk.click(TREES[0], RIGHT)
    assert list(desk.canvas.center()) == pytest.approx(TREES[17])
    label(desk, "épicéa", 17)
    assert list(desk.canvas.center()) != pytest.approx(TREES[17], abs=1)
    assert classify(desk, crowns)[17] == "Épicéa"
    assert crowns.commitChanges()
    assert crowns.fields().names() == ["fid", "in_class", "class", "class_p"]
    assert crowns.getFeature(18)["class_p"] == 1 and crowns.getFeature(18)["in_class"] == "mine"


def test_with_no_labels_crowns_are_alive_or_dead_until_undone(desk, crowns):
    assert classify(desk, crowns)[:2] == ["alive", "dead"]
    crowns.undoStack().undo()
    assert {crown["class"] for crown in crowns.getFeatures()} == {"mine"}


def test_one_class_is_not_enough(desk, crowns):
    label(desk, "oak", 0, 2)
    assert set(classify(desk, crowns)) == {"mine"}
    assert "another class" in desk.message


def test_a_map_in_another_crs(desk, crowns):
    mercator = QgsCoordinateReferenceSystem("EPSG:3857")
    to_map = QgsCoordinateTransform(crowns.crs(), mercator, QgsProject.instance())
    desk.look_at(to_map.transformBoundingBox(crowns.extent()), mercator)
    for tree, name in enumerate("abab"):
        label(desk, name)
        desk.click(list(to_map.transform(QgsPointXY(*TREES[tree]))))
    assert classify(desk, crowns)[6:10] == list("abab")


def test_classes_survive_the_correcting_tools(desk, crowns):
    label_and_classify(desk, crowns)
    desk.setActiveLayer(crowns)
    x, y = TREES[7]
    desk.choose("Split")
    desk.drag((x, y - 5), (x, y + 5))
    desk.choose("Join")
    desk.drag(TREES[2], TREES[8])
    changed = [crown for crown in crowns.getFeatures() if crown["review"]]
    assert sorted(crown["class"] for crown in changed) == ["<b>birch", "<b>birch", "Épicéa"]
    assert not any(crown["class_p"] for crown in changed)
