"""What is plotted and outlined, and how the mouse and the keys move it."""

import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QImage, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from crownwise.core.crowns import ArrayIsols, Termination, link_isols, merge_published
from crownwise.core.crowns.guarded.cut import optimal_cut
from crownwise.core.hierarchy import path_curves

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def plotted(page):
    return [row.curve.getData()[1].tolist() for row in page.plots.path.rows]


def mouse(page, plot, x, kind=QEvent.Type.MouseMove, held=NONE):
    """Sends the mouse to `x`, a quarter of the way up a plot."""
    box, view = plot.getViewBox(), page.plots.view
    place = view.mapFromScene(box.mapViewToScene(QPointF(x, box.viewRange()[1][1] / 4)))
    button = NONE if kind == QEvent.Type.MouseMove else LEFT
    on_screen = QPointF(view.viewport().mapToGlobal(place))
    event = QMouseEvent(
        kind, QPointF(place), on_screen, button, held, Qt.KeyboardModifier.NoModifier
    )
    QTest.qWait(25)
    QApplication.sendEvent(view.viewport(), event)


def drag_line(page, to):
    side = page.plots.side
    start = side.line.value()
    mouse(page, side.plot, start)
    mouse(page, side.plot, start, QEvent.Type.MouseButtonPress, LEFT)
    for x in ((start + to) / 2, to):
        mouse(page, side.plot, x, held=LEFT)
    QTest.qWait(25)
    while_held = page.review.cut
    mouse(page, side.plot, to, QEvent.Type.MouseButtonRelease)
    return while_held


def longest_path(review):
    paths = [len(review.cut.tree.path(leaf)) for leaf in review.result.leaves]
    review.layer.selectByIds([int(review.result.fids[np.argmax(paths)])])


@pytest.mark.parametrize(
    ("name", "fields"),
    [("A_merge", ["a_merge"]), ("LW_ratio / A_cumulative", ["lw_ratio", "a_cumul"])],
)
def test_plotted_values_are_those_of_the_core(desktop, published, labels, name, fields):
    page = desktop.open(published)
    page.controls.parameter.setCurrentText(name)
    merging = merge_published(link_isols(ArrayIsols(labels))[1], Termination(*fields))
    for feature in list(published.isols.getFeatures())[::9]:
        published.isols.selectByIds([feature.id()])
        curves = path_curves(
            merging.tree, merging.parameters.values(*fields), feature["node_id"] - 1
        )
        expected = curves.values, curves.differences[1:], curves.maxima[1:]
        assert plotted(page) == [values.tolist() for values in expected]
        for row in page.plots.path.rows:
            assert row.marks.getData()[0].tolist() == np.flatnonzero(curves.is_break).tolist()
            assert row.cut.value() == (~merging.trimmed[curves.nodes]).sum() - 0.5
        assert page.reason.text().startswith(f"ISOL {feature['isol_id']} was ")
    bars, counts = page.plots.side.bars.opts, np.bincount(merging.breaks)
    assert bars["height"][1:].tolist() == counts[1:][counts[1:] > 0].tolist()
    assert page.plots.side.line.value() == merging.threshold + 0.5
    published.isols.removeSelection()
    assert plotted(page) == [[], [], []]


def test_a_guarded_result_opens_on_its_likeness_and_contrast(desktop, guarded):
    page = desktop.open(guarded)
    longest_path(page.review)
    table = {row["node_id"]: row for row in guarded.table.getFeatures()}
    rows = [table[guarded.isols.selectedFeatures()[0]["node_id"]]]
    while rows[-1]["parent_id"]:
        rows.append(table[rows[-1]["parent_id"]])
    likeness, contrast, gain = plotted(page)
    assert likeness == [row["likeness"] for row in rows]
    assert contrast == [row["contrast"] for row in rows[1:]]
    kept = sum(not row["trimmed"] for row in rows)
    assert page.plots.path.rows[0].stored.value() == kept - 0.5
    assert max(gain[kept - 1 :], default=0) <= 0
    page.controls.parameter.setCurrentText("N_pix")
    assert plotted(page)[0] == [row["n_pix"] for row in rows]


def test_hovering_and_keys_outline_each_group(desktop, published):
    page = desktop.open(published)
    review = page.review
    longest_path(review)
    desktop.settle()
    shapes = {f["node_id"] - 1: f.geometry() for f in published.isols.getFeatures()}

    def outlines(step):
        group = [shapes[leaf] for leaf in review.cut.tree.leaves(review.path[step])]
        return (
            page.outline.band.asGeometry().symDifference(QgsGeometry.unaryUnion(group)).area() == 0
        )

    mouse(page, page.plots.path.rows[1].plot, 3)
    assert outlines(3)
    assert not outlines(2)
    for key, step in (
        (Qt.Key.Key_Left, 2),
        (Qt.Key.Key_Home, 0),
        (Qt.Key.Key_Right, 1),
        (Qt.Key.Key_End, -1),
    ):
        QTest.keyClick(page.plots.view, key)
        assert outlines(step)


def test_dragging_the_threshold_previews_at_once(desktop, published, labels):
    page = desktop.open(published)
    before = QImage(page.preview.picture.image)
    cut = drag_line(page, 9.5)
    expected = merge_published(link_isols(ArrayIsols(labels))[1], Termination(threshold=9))
    assert cut.nodes.tolist() == expected.crowns(3).tolist()
    assert page.controls.threshold.value() == 9
    assert page.preview.picture.image != before
    page.controls.reset.click()
    assert page.preview.picture.image == before


def test_dragging_the_cost_gives_larger_groups(desktop, guarded):
    page = desktop.open(guarded)
    stored, cut = page.review.cut, drag_line(page, 0.7)
    assert cut.rule.cost == pytest.approx(0.7, abs=0.03) == page.controls.cost.value()
    expected = optimal_cut(cut.tree, cut.merging.likeness, cut.rule.cost)
    assert cut.merging.trimmed.tolist() == expected.tolist()
    assert len(set(cut.crowns)) < len(set(stored.crowns))


def test_picking_and_the_preview_work_on_a_turned_map_in_another_crs(desktop, published):
    page, canvas, isols = desktop.open(published), desktop.canvas, published.isols
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    canvas.setExtent(
        canvas.mapSettings().layerExtentToOutputExtent(isols, isols.extent()).buffered(20)
    )
    canvas.setRotation(30)
    page.controls.threshold.setValue(1)
    canvas.mapCanvasRefreshed.emit()
    desktop.settle()
    desktop.dock.panel.tools.pick.trigger()
    picture, merged = canvas.viewport().grab().toImage(), set()
    for feature in list(isols.getFeatures())[::7]:
        middle = feature.geometry().poleOfInaccessibility(0.1)[0].asPoint()
        on_map = canvas.mapSettings().layerToMapCoordinates(isols, middle)
        place = canvas.getCoordinateTransform().transform(on_map).toQPointF().toPoint()
        QTest.mouseClick(canvas.viewport(), LEFT, pos=place)
        assert page.review.result.fids[page.review.row] == feature.id()
        is_merged = page.review.cut.nodes[page.review.leaf] != page.review.leaf
        assert (picture.pixelColor(place).name() != "#ffffff") == is_merged
        merged.add(is_merged)
    assert merged == {True, False}


def test_exports(desktop, published, tmp_path):
    page = desktop.open(published)
    page.export(str(tmp_path / "none.csv"))
    assert desktop.dock.panel.status.message == "Select an ISOL first."
    published.isols.setName('=1+1,"é"')
    longest_path(page.review)
    for suffix in ("png", "svg", "csv"):
        page.export(str(tmp_path / f"tracé 1.{suffix}"))
    picture = QImage(str(tmp_path / "tracé 1.png"))
    middle = {picture.pixel(x, picture.height() // 2) for x in range(picture.width())}
    assert len(middle) > 5
    assert "A_merge" in "".join(ElementTree.parse(tmp_path / "tracé 1.svg").getroot().itertext())
    rows = list(csv.DictReader((tmp_path / "tracé 1.csv").read_text("utf-8-sig").splitlines()))
    for field, values in zip(("value", "difference", "cumul_max"), plotted(page)):
        assert [float(row[field]) for row in rows if row[field]] == values
    assert rows[0]["layer"] == '\'=1+1,"é"'
    page.export(str(tmp_path / "tracé 1.png" / "a.png"))
    assert "cannot be written" in desktop.dock.panel.status.message
