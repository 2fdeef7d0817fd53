"""Accept and Reject on the outlined group, by the buttons and the keys, and the list's order."""

from functools import partial

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsProject, QgsRectangle
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QFont, QKeySequence
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication
from shapely.geometry import Point, Polygon
from shapely.ops import unary_union

from crownwise.algorithms.io.writing.layer_sink import qgis_fields

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def page(desktop, written, labels, tmp_path):
    """A guarded result, with an ISOL in view that has two larger groups beyond its crown."""
    path = write_raster(tmp_path / "a.tif", labels, 0.5)
    page = desktop.open(written("mergeisols", "shapes", LABELS=path, CROWN_DIAMETER=8))
    review = page.review
    tree = review.cut.tree
    depths = tree.path_sums(np.ones(len(tree), int))[review.outcome.groups[review.result.leaves]]
    review.pick(int(depths.argmax()))
    assert review.step + 2 < len(review.path)
    return page


def place_of(page, step):
    box = page.plots.path.rows[0].plot.getViewBox()
    return page.plots.view.mapFromScene(box.mapViewToScene(QPointF(step, 0.5)))


def test_accept_takes_the_group_that_was_clicked_and_it_holds_under_other_cuts(page, saved):
    review, view = page.review, page.plots.view
    step = review.step + 1
    QTest.mouseClick(view.viewport(), LEFT, pos=place_of(page, step))
    view.scene().sigMouseMoved.emit(view.mapToScene(place_of(page, step + 1)))
    assert review.step == step + 1
    QApplication.sendEvent(view, QEvent(QEvent.Type.Leave))
    node, outlined = review.node, page.outline.band.asGeometry()
    assert node == review.path[step]
    page.verdicts.accept.trigger()
    assert "you accepted" in page.reason.text()
    for change in (0, 1, "N_pix"):
        controls = page.controls
        (controls.parameter.setCurrentText if change == "N_pix" else controls.cost.setValue)(change)
        (crown,) = (f for f in saved().getFeatures() if f["review"] == "accepted")
        assert crown["n_isols"] == review.cut.tree.sizes[node]
        assert outlined.difference(crown.geometry()).area() < 1e-6


def test_the_keys_work_on_the_map_and_the_plots_over_those_of_qgis(desktop, page):
    review, fired = page.review, []
    theirs = QAction(desktop, shortcut=QKeySequence("R"), triggered=fired.append)
    desktop.addAction(theirs)
    QApplication.setActiveWindow(desktop)
    for widget in (desktop.canvas, page.plots.view, page.tree, page.crowns.table):
        widget.setFocus()
        step, centre = review.step, desktop.canvas.center()
        QTest.keyClick(widget, Qt.Key.Key_Right)
        for key, said in (("a", [True]), ("r", [False]), ("n", [2]), ("c", [])):
            QTest.keyClick(widget, key)
            assert review.verdicts == dict(zip(review.path[step + 1 :], said))
        QTest.keyClick(widget, Qt.Key.Key_Left)
        assert (review.step, desktop.canvas.center(), fired) == (step, centre, [])
    desktop.dock.close()
    QTest.keyClick(desktop.canvas, "r")
    assert (review.verdicts, len(fired)) == ({}, 1)


def test_the_list_opens_on_the_most_area_in_doubt_and_can_be_filtered(page):
    review, crowns = page.review, page.crowns
    areas = {f["node_id"] - 1: f.geometry().area() for f in review.layer.getFeatures()}

    def area(node):
        return sum(areas[leaf] for leaf in review.cut.tree.leaves(node))

    every = crowns.model.nodes.tolist()
    doubts = [area(node) * (1 - review.cut.merging.likeness[node]) for node in every]
    assert len(every) == review.outcome.n_crowns
    assert np.diff(doubts).max() < 1e-6

    crowns.visit(0)
    page.verdicts.accept.trigger()
    assert (review.verdicts, review.node) == ({every[0]: True}, every[1])
    sizes = review.cut.tree.sizes
    for name, expected in (
        ("Reviewed", every[:1]),
        ("One ISOL", [node for node in every if sizes[node] == 1]),
        ("Merged", [node for node in every if sizes[node] > 1]),
        ("Not reviewed", every[1:]),
    ):
        crowns.filter.setCurrentText(name)
        assert crowns.model.nodes.tolist() == expected
    page.verdicts.accept.trigger()
    assert review.node == every[2]
    crowns.least_area.setValue(12)
    assert crowns.model.nodes.tolist() == [node for node in every[2:] if area(node) >= 12.01]
    crowns.table.selectAll()
    listed = set(crowns.model.nodes)
    page.verdicts.accept.trigger()
    assert set(review.verdicts) == listed | set(every[:2])


def test_a_click_in_the_hierarchy_outlines_that_group(desktop, page):
    desktop.dock.panel.tools.tree.trigger()
    desktop.settle()
    review, boxes = page.review, page.tree.boxes()
    assert set(review.path[: review.step + 3]) & set(boxes) >= {review.node}
    aside = next(node for node in boxes if node not in review.path)
    before = page.tree.grab().toImage()
    QTest.mouseClick(page.tree, LEFT, pos=boxes[aside].center().toPoint())
    assert review.node == aside
    assert page.tree.grab().toImage() != before


def test_smooth_isols_save_as_their_union_with_heights_and_no_sliver(
    desktop, written, saved, tmp_path
):
    """Three slices of a disc, one of them a sliver."""
    x, y = np.add(ORIGIN, (10.0, -10.0)).tolist()
    rim = np.array(Point(x, y).buffer(4, 32).exterior.coords)
    slices = [Polygon([(x, y), *rim[a : b + 1]]) for a, b in ((0, 60), (60, 124), (124, 128))]
    tops = {"height_m": [21.0, 17.0, 9.0], "top_x": [x, x, x + 3], "top_y": [y - 2, y + 2, y + 0.1]}
    path = write_layer(tmp_path / "slices.gpkg", slices, **tops)
    page = desktop.open(written("mergeisols", "disc", INPUT=path, PIXEL_SIZE=0.1, CROWN_DIAMETER=8))
    review = page.review
    review.pick(0)
    review.go_to(2)
    page.verdicts.accept.trigger()
    (whole,) = saved().getFeatures()
    assert shapes([whole])[0].symmetric_difference(unary_union(slices)).area < 1e-6
    assert (whole["height_m"], whole["top_x"], whole["top_y"]) == (21, x, y - 2)

    page.controls.cost.setValue(1)
    page.verdicts.reject.trigger()
    parts = sorted(saved().getFeatures(), key=lambda crown: crown["height_m"])
    assert [(f["height_m"], f["top_y"], f["review"]) for f in parts] == [
        (17, y + 2, "rejected"),
        (21, y - 2, "rejected"),
    ]
    assert sum(f.geometry().area() for f in parts) == pytest.approx(whole.geometry().area())


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp"])
def test_saved_crowns_carry_the_fields_that_the_dock_does_not_know(
    desktop, guarded, saved, tmp_path, suffix
):
    crowns = guarded.crowns
    for name, kind, value in (("species", str, "'s' || crown_id"), ("dbh_cm", float, "30")):
        crowns.addExpressionField(value, qgis_fields({name: kind}).at(0))
    QgsProject.instance().addMapLayer(crowns)
    page = desktop.open(guarded)
    same = saved(suffix and tmp_path / f"same.{suffix}")
    found = {f["crown_id"]: (f["species"], f["dbh_cm"]) for f in same.getFeatures()}
    assert found == {f["crown_id"]: (f["species"], 30) for f in crowns.getFeatures()}
    QgsProject.instance().removeMapLayer(same)

    tree, groups = page.review.cut.tree, page.review.outcome.groups[page.review.result.leaves]
    larger = page.review.result.areas[tree.parent[groups]] / page.review.result.areas[groups]
    page.review.pick(int(np.abs(larger - 2).argmin()))
    page.review.go_to(page.review.step + 1)
    page.verdicts.accept.trigger()
    (joined,) = (f for f in saved().getFeatures() if f["review"] == "accepted")
    assert joined["species"].startswith("s")
    assert not joined["dbh_cm"]


def test_without_heights_a_saved_top_lies_in_its_crown(page, saved):
    for crown in saved().getFeatures():
        x, y = crown["top_x"], crown["top_y"]
        assert crown.geometry().intersects(QgsRectangle(x, y, x, y).buffered(1e-6))
        assert not crown["height_m"]


def test_it_fits_the_dock_of_a_small_screen(desktop, guarded, request):
    """At 1366 × 768, QGIS with three rows of toolbars leaves a tabbed dock 525 × 480 pixels."""
    request.addfinalizer(partial(QApplication.setFont, font := QApplication.font()))
    font = QFont(font)
    font.setPointSizeF(12 * 72 / desktop.logicalDpiY())
    QApplication.setFont(font)
    page = desktop.open(guarded)
    page.review.pick(0)
    for rule in ("Likeness", "LW_ratio / A_cumulative"):
        page.controls.parameter.setCurrentText(rule)
        desktop.settle()
        assert desktop.dock.panel.minimumSizeHint().width() <= 525
        assert desktop.dock.panel.heightForWidth(525) <= 480
