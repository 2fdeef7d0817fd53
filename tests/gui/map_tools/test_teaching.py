"""The button that goes from the corrections to the taught map."""

from pathlib import Path

import numpy as np
import processing
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsApplication, QgsPointXY, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtWidgets import QPushButton
from shapely.geometry import Point

from crownwise.algorithms.io.run_record import RunRecord
from crownwise.core.assessment import assess
from crownwise.core.crowns.teaching import fine_tuning
from crownwise.gui.editing.checked_area import checked_area

PIXEL, RADIUS = 0.25, 2.5
PLACES = np.indices((6, 6)).reshape(2, -1).T * 8 + 4
IS_CROP = PLACES.sum(axis=1) // 8 % 2 == 0
TREES = [Point(ORIGIN[0] + east, ORIGIN[1] - south).buffer(RADIUS) for east, south in PLACES]
CROP = [tree for tree, is_crop in zip(TREES, IS_CROP) if is_crop]
WEEDS = [tree for tree, is_crop in zip(TREES, IS_CROP) if not is_crop]


@pytest.fixture
def image(desk, tmp_path, monkeypatch):
    """Purple trees are the crop, and the green ones are not wanted: no shipped model knows that."""
    monkeypatch.setattr(fine_tuning, "_MOST_STEPS", 100)
    y, x = (np.indices((192, 192)) + 0.5) * PIXEL
    colours = np.multiply.outer([170.0, 150, 125], np.ones(x.shape))
    for (east, south), is_crop in zip(PLACES, IS_CROP):
        reach = np.hypot(x - east, y - south) / RADIUS
        colour = [110, 60, 130] if is_crop else [70, 120, 50]
        colours[:, reach < 1] = np.multiply.outer(colour, 1.1 - reach[reach < 1] ** 2 / 3)
    colours *= np.random.default_rng(0).normal(1, 0.05, x.shape)
    path = write_raster(tmp_path / "grove.tif", colours.clip(1, 254).astype(np.uint8), PIXEL)
    desk.add(layer := QgsRasterLayer(path, "grove"))
    desk.look_at(layer.extent(), layer.crs())
    return layer


@pytest.fixture
def crowns(desk, image, tmp_path):
    path = write_layer(tmp_path / "crowns.gpkg", TREES, crown_id=range(1, len(TREES) + 1))
    desk.add(layer := QgsVectorLayer(path, "crowns"))
    return layer


def delete(desk, trees):
    desk.choose("Delete")
    for tree in trees:
        desk.click(tree.centroid.coords[0])


def teach(desk):
    desk.choose("Teach")
    desk.wait()


def is_shown(layer):
    return QgsProject.instance().layerTreeRoot().findLayer(layer).isVisible()


def models():
    return set(Path(QgsApplication.qgisSettingsDirPath(), "crownwise", "models").glob("*"))


def test_unsaved_corrections_lead_to_a_taught_map(desk, crowns):
    delete(desk, WEEDS)
    earlier = models()
    teach(desk)
    taught, (model,) = desk.activeLayer(), models() - earlier
    assert assess(shapes(taught.getFeatures()), CROP).f1 > 0.9
    assert desk.message.startswith("F1") and model.name in desk.message
    assert RunRecord.of(taught).settings["MODEL"] == str(model)
    assert crowns.isModified() and crowns.featureCount() == len(CROP)
    assert is_shown(crowns) and "unsaved edits" in desk.message


def test_a_lesson_that_does_not_help_leaves_the_map_as_it_is(desk, image):
    values = {"INPUT": image, "OUTPUT": "TEMPORARY_OUTPUT"}
    mapped = processing.runAndLoadResults("crownwise:mapcrowns", values)["OUTPUT"]
    desk.setActiveLayer(own := QgsProject.instance().mapLayer(mapped))
    earlier = models()
    teach(desk)
    assert "your map stays as it is" in desk.message and "F1" in desk.message
    assert desk.activeLayer() is own and is_shown(own) and models() == earlier


def test_a_lesson_can_be_cancelled_and_a_small_one_is_refused(desk, crowns):
    earlier = models()
    desk.choose("Teach")
    desk.messageBar().currentItem().findChild(QPushButton).click()
    desk.wait()
    assert desk.message == "Cancelled."
    crowns.selectByIds([1, 2, 3, 7, 8])
    teach(desk)
    assert "crowns" in desk.message and "Only" in desk.message
    assert len(QgsProject.instance().mapLayersByName("Checked area")) == 1
    assert is_shown(crowns) and models() == earlier


def test_the_checked_area_is_the_selection_or_the_corrections_or_the_view(desk, crowns):
    def held():
        area = checked_area(crowns, desk.canvas).shape
        return [
            n for n, tree in enumerate(TREES) if area.contains(QgsPointXY(*tree.centroid.coords[0]))
        ]

    assert len(held()) == len(TREES)
    delete(desk, [TREES[0], TREES[1]])
    assert held() == [0, 1]
    crowns.undoStack().undo()
    assert held() == [0]
    crowns.selectByIds([31, 32, 33, 34, 35])
    assert held() == [30, 31, 32, 33, 34]
