"""The sampling tool and the count that it runs, on a small simulated orchard."""

import numpy as np
import pytest
from files import ORIGIN, UTM, shapes, write_raster
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QPushButton
from shapely.geometry import Point

from crownwise.tools.map_desk import RIGHT

TREES = [(ORIGIN[0] + x, ORIGIN[1] - y) for y in (6, 16, 26) for x in (6, 16, 26, 36)]
SOIL = [(x + 5, y - 5) for x, y in TREES[:6]]


def orchard():
    south, east = (np.indices((128, 168)) + 0.5) / 4
    is_tree = np.hypot((east - 1) % 10 - 5, (south - 1) % 10 - 5) < 2.5
    colours = np.where(is_tree, [[[50]], [[110]], [[40]]], [[[170]], [[140]], [[110]]])
    return (colours + np.random.default_rng(1).normal(0, 6, colours.shape)).astype(np.uint8)


@pytest.fixture(params=[UTM])
def image(desk, tmp_path, request):
    path = write_raster(tmp_path / "rgb.tif", orchard(), 0.25, request.param)
    desk.add(layer := QgsRasterLayer(path, "orchard"))
    desk.look_at(layer.extent(), layer.crs())
    desk.choose("Sample")
    return layer


def named(name):
    return QgsProject.instance().mapLayersByName(name)


def classes(layer):
    return sorted(feature["class"] for feature in layer.getFeatures())


def take_samples(desk):
    for place in TREES[:4]:
        desk.click(place)
    for place in SOIL:
        desk.click(place, RIGHT)


def count(desk):
    desk.choose("Count")
    desk.wait()
    (trees,) = named("Trees in orchard")
    return trees


def test_clicks_make_a_styled_layer_and_can_be_taken_back(desk, image):
    desk.click(TREES[0])
    desk.click(TREES[1])
    desk.click(SOIL[0], RIGHT)
    (samples,) = named("Samples of orchard")
    assert desk.activeLayer() is samples and samples.crs() == image.crs()
    assert [category.value() for category in samples.renderer().categories()] == [
        "tree",
        "other",
        "false point",
    ]
    assert classes(samples) == ["other", "tree", "tree"]
    desk.click(TREES[1], RIGHT)
    assert classes(samples) == ["other", "other", "tree"]
    desk.click(TREES[1], RIGHT)
    assert classes(samples) == ["other", "tree"]
    samples.undoStack().undo()
    assert classes(samples) == ["other", "other", "tree"]


def test_the_users_own_active_layer_takes_the_samples(desk, image):
    desk.add(own := QgsVectorLayer("MultiPoint?crs=EPSG:4326&field=Class:string", "own", "memory"))
    desk.click(TREES[0])
    assert shapes(own.getFeatures())[0].centroid.x == pytest.approx(-123, abs=0.001)
    assert not named("Samples of orchard")


def test_samples_on_a_map_in_degrees_lie_where_they_were_clicked(desk, image):
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    to_map = QgsCoordinateTransform(image.crs(), degrees, QgsProject.instance())
    desk.look_at(to_map.transformBoundingBox(image.extent()), degrees)
    desk.click(to_map.transform(*TREES[0]))
    (sample,) = shapes(desk.activeLayer().getFeatures())
    assert sample.distance(Point(TREES[0])) < 0.2
    desk.click(to_map.transform(*TREES[0]))
    assert not classes(desk.activeLayer())


def test_read_only_samples_are_named_and_left_alone(desk, image):
    desk.add(own := QgsVectorLayer(f"Point?crs={UTM}&field=class:string", "own", "memory"))
    own.setReadOnly(True)
    desk.click(TREES[0])
    assert "own is read-only" in desk.message and not classes(own)


@pytest.mark.parametrize("image", [UTM, None], indirect=True)
def test_a_point_clicked_away_becomes_a_sample_and_the_count_is_rerun(desk, image):
    take_samples(desk)
    samples, trees = desk.activeLayer(), count(desk)
    assert trees.featureCount() == 12 and "12 trees" in desk.message
    assert trees.crs() == image.crs() and desk.activeLayer() is samples
    point = shapes(trees.getFeatures())[-1]
    desk.click((point.x + 0.1, point.y), RIGHT)
    assert trees.featureCount() == 11 and point in shapes(
        samples.getFeatures("class = 'false point'")
    )
    samples.undoStack().undo()
    assert trees.featureCount() == 12 and samples.featureCount() == 10
    samples.undoStack().redo()
    desk.click(SOIL[0])
    places = shapes(count(desk).getFeatures())
    assert min(map(point.distance, places)) > 2 and min(map(Point(SOIL[0]).distance, places)) < 4
    assert f"{len(places)} trees" in desk.message


def test_a_count_outlives_its_layers_and_can_be_cancelled(desk, image):
    take_samples(desk)
    desk.choose("Count")
    desk.messageBar().currentItem().findChild(QPushButton).click()
    desk.wait()
    assert desk.message == "Cancelled." and not named("Trees in orchard")
    desk.choose("Count")
    desk.choose("Count")
    assert "under way" in desk.message
    QgsProject.instance().removeAllMapLayers()
    desk.wait()
    assert named("Trees in orchard")[0].featureCount() == 12


def test_unloading_stops_a_count(desk, image):
    take_samples(desk)
    desk.choose("Count")
    desk.toolbar.runner.close()
    assert not desk.toolbar.runner.is_busy and not named("Trees in orchard")


def test_what_is_missing_is_asked_for(desk, image):
    desk.click(SOIL[0], RIGHT)
    desk.choose("Count")
    assert "Take samples first" in desk.message
    QgsProject.instance().removeMapLayer(image)
    desk.click(TREES[0])
    assert "Click on the image" in desk.message
    desk.choose("Count")
    assert "Show the image" in desk.message
