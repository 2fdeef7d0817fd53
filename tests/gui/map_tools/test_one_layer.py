"""The dock's verdicts and the map tools' edits end in one layer, and outlast teaching."""

import numpy as np
import processing
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsGeometry, QgsProject, QgsRasterLayer, QgsRenderContext
from shapely.affinity import translate
from shapely.geometry import Point
from shapely.ops import unary_union

from crownwise.core.crowns.review import Verdict
from crownwise.core.crowns.teaching import fine_tuning
from crownwise.gui.dock import BreakPointDock
from crownwise.gui.editing.checked_area import checked_area

PIXEL = 0.5
PLACES = [(east, south) for south in range(5, 60, 10) for east in range(5, 60, 10)]
TREES = [Point(ORIGIN[0] + east, ORIGIN[1] - south) for east, south in PLACES]


@pytest.fixture
def crowns(desk, tmp_path):
    """Thirty-six cones, mapped to files, with their curves in the dock."""
    y, x = (np.indices((120, 120)) + 0.5) * PIXEL
    out = np.min([np.hypot(x - east, y - south) for east, south in PLACES], axis=0)
    heights = np.where(out <= 3.5, 20 - 1.5 * out, 0).astype(np.float32)
    desk.add(chm := QgsRasterLayer(write_raster(tmp_path / "chm.tif", heights, PIXEL), "chm"))
    desk.look_at(chm.extent(), chm.crs())
    names = "OUTPUT", "OUTPUT_TOPS", "OUTPUT_ISOLS", "OUTPUT_HIERARCHY"
    files = {name: str(tmp_path / f"{name}.gpkg") for name in names}
    processing.runAndLoadResults("crownwise:mapcrowns", {"INPUT": chm, **files})
    desk.dock = BreakPointDock(desk)
    desk.dock.install()
    desk.dock.action.trigger()
    layers = QgsProject.instance().mapLayers().values()
    desk.setActiveLayer(layer := next(one for one in layers if "OUTPUT.gpkg" in one.source()))
    desk.settle()
    yield layer
    desk.dock.uninstall()


def at(layer, tree):
    place = QgsGeometry.fromWkt(TREES[tree].wkt)
    return next((f for f in layer.getFeatures() if f.geometry().contains(place)), None)


def judge(desk, tree, verdict):
    page, (x, y) = desk.settle(), TREES[tree].coords[0]
    bounds = page.review.result.bounds
    page.review.pick(int(np.abs((bounds[:, :2] + bounds[:, 2:]) / 2 - (x, y)).sum(axis=1).argmin()))
    page.review.judge([page.review.node], verdict)


def gesture(desk, tool, *trees):
    desk.choose(tool)
    desk.drag(*(TREES[tree].coords[0] for tree in trees))


def save(desk, path=None):
    desk.dock.panel.save(path and str(path))
    desk.settle()
    return desk.activeLayer()


def marks(layer, trees):
    found = (at(layer, tree) for tree in trees)
    return ["gone" if crown is None else crown["review"] or None for crown in found]


def looks(layer, trees):
    """Return the colour of the topmost symbol of each tree's crown."""
    renderer, context, colours = layer.renderer().clone(), QgsRenderContext(), []
    renderer.startRender(context, layer.fields())
    for feature in (at(layer, tree) for tree in trees):
        context.expressionContext().setFeature(feature)
        colours.append(renderer.symbolsForFeature(feature, context)[-1].color().name())
    renderer.stopRender(context)
    return colours


def is_shown(layer):
    return QgsProject.instance().layerTreeRoot().findLayer(layer).isVisible()


def assert_sound(layer):
    outlines = shapes(features := list(layer.getFeatures()))
    assert len({f["crown_id"] for f in features}) == len(features)
    assert unary_union(outlines).area == pytest.approx(sum(shape.area for shape in outlines))
    assert [f["area_m2"] for f in features] == pytest.approx([s.area for s in outlines], rel=1e-3)


def test_saving_from_the_dock_keeps_the_edits_of_any_tool(desk, crowns, tmp_path):
    gesture(desk, "Join", 0, 1)
    gesture(desk, "Delete", 2)
    crowns.deleteFeature(at(crowns, 3).id())
    crowns.changeGeometry(at(crowns, 4).id(), QgsGeometry.fromWkt(TREES[4].buffer(2).wkt))
    for tree, verdict in ((6, Verdict.ACCEPTED), (7, Verdict.NO_TREE), (2, Verdict.ACCEPTED)):
        judge(desk, tree, verdict)
    saved = save(desk, tmp_path / "saved.gpkg")
    expected = ["joined", "joined", "gone", "gone", "reshaped", None, "accepted", "gone"]
    assert marks(saved, range(8)) == expected and saved.featureCount() == 32
    assert "edited or deleted: 1." in desk.dock.panel.status.message
    for tree in (0, 5, 6):
        assert at(saved, tree)["crown_id"] == at(crowns, tree)["crown_id"]
        assert at(saved, tree).geometry().symDifference(at(crowns, tree).geometry()).area() < 1e-6
    assert is_shown(crowns), "it has unsaved edits"
    assert len(set(looks(saved, [0, 5, 6]))) == 3 and len(set(looks(crowns, [0, 5]))) == 2
    assert_sound(saved)

    gesture(desk, "Delete", 6)
    gesture(desk, "Add", 3)
    judge(desk, 7, None)
    judge(desk, 8, Verdict.NO_TREE)
    assert save(desk, tmp_path / "saved.gpkg") is saved
    expected = ["joined", "joined", "gone", "added", "reshaped", None, "gone", None, "gone"]
    assert marks(saved, range(9)) == expected
    assert_sound(saved)


def test_a_crown_that_a_run_cut_to_fit_does_not_pass_for_an_edit(desk, crowns, tmp_path):
    beside = write_layer(tmp_path / "kept.gpkg", [translate(TREES[0], 4.5).buffer(2)])
    given = {"INPUT": str(tmp_path / "chm.tif"), "KEEP": beside, "OUTPUT": "TEMPORARY_OUTPUT"}
    again = processing.runAndLoadResults("crownwise:mapcrowns", given)["OUTPUT"]
    desk.setActiveLayer(again := QgsProject.instance().mapLayer(again))
    desk.settle()
    desk.dock.panel.notice.work_out.click()
    desk.settle()
    saved = save(desk)
    assert marks(saved, [0]) == [None] and saved.featureCount() == again.featureCount() == 37
    assert at(saved, 0)["area_m2"] == pytest.approx(at(again, 0)["area_m2"], rel=1e-3)
    assert at(again, 0)["area_m2"] < at(crowns, 0)["area_m2"] - 1


def test_a_filter_does_not_pass_for_deleted_crowns(desk, crowns):
    crowns.setSubsetString("crown_id > 5")
    assert save(desk) is crowns and "Clear the filter" in desk.dock.panel.status.message


def test_the_whole_loop_loses_no_correction(desk, crowns, tmp_path, monkeypatch):
    """Map, correct, teach, map again, correct more, save and reopen."""
    monkeypatch.setattr(fine_tuning, "_FEWEST_STEPS", 5)
    monkeypatch.setattr(fine_tuning, "_MOST_STEPS", 5)
    monkeypatch.setattr(fine_tuning, "is_clear_gain", lambda *_: True)
    gesture(desk, "Join", 0, 1)
    gesture(desk, "Delete", 8)
    gesture(desk, "Join", 34, 35)
    gesture(desk, "Delete", 30)
    crowns.commitChanges()
    judge(desk, 6, Verdict.ACCEPTED)
    judge(desk, 7, Verdict.NO_TREE)
    crowns.selectByIds([at(crowns, tree).id() for tree in range(18) if tree != 8])
    desk.choose("Teach")
    desk.settle()
    desk.wait()
    taught, watched = desk.activeLayer(), [0, 6, 7, 8, 30, 35]
    expected = ["joined", "accepted", "gone", "gone", "gone", "joined"]
    assert "Of 31 crowns, 16 are yours" in desk.message
    assert marks(taught, watched) == expected and not is_shown(crowns)
    for tree in (0, 5, 35):
        assert at(taught, tree)["crown_id"] == at(crowns, tree)["crown_id"]
    assert at(taught, 0).geometry().equals(at(crowns, 0).geometry())
    assert len(set(looks(taught, [0, 5, 20]))) == 3
    assert_sound(taught)

    gesture(desk, "Delete", 5)
    gesture(desk, "Join", 20, 21)
    assert desk.settle() is None
    desk.dock.panel.notice.work_out.click()
    judge(desk, 26, Verdict.NO_TREE)
    save(desk, tmp_path / "final.gpkg")
    project = QgsProject.instance()
    taught.rollBack()
    project.write(str(tmp_path / "forest.qgz"))
    project.clear()
    project.read(str(tmp_path / "forest.qgz"))
    (final,) = project.mapLayersByName("final")
    assert marks(final, [*watched, 5, 20, 26]) == [*expected, "gone", "joined", "gone"]
    assert len(set(looks(final, [0, 4, 28]))) == 3 and final.featureCount() == 28
    area = checked_area(final, desk.canvas).shape
    held = [area.contains(QgsGeometry.fromWkt(TREES[tree].wkt)) for tree in (7, 12, 26, 29)]
    assert held == [True, True, True, False]
    assert_sound(final)
