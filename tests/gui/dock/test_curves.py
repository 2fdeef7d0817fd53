"""A crown of an ordinary run leads to its curves."""

import processing
import pytest
from files import write_raster
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer


@pytest.fixture
def chm(stand, tmp_path):
    return write_raster(tmp_path / "chm.tif", stand.heights, stand.pixel_size)


def mapped(chm, **settings):
    values = {"INPUT": chm, "OUTPUT": "TEMPORARY_OUTPUT", **settings}
    result = processing.runAndLoadResults("crownwise:mapcrowns", values)
    return QgsProject.instance().mapLayer(result["OUTPUT"])


def work_out(desktop, crowns):
    crowns.selectByIds([3])
    assert desktop.settle() is None
    notice = desktop.dock.panel.notice
    assert crowns.name() in notice.text.text()
    assert notice.work_out.isVisible()
    notice.work_out.click()
    return desktop.settle()


def assert_shows_selection(page, crowns):
    (crown,) = crowns.selectedFeatures()
    assert page.review.result.crown_ids[page.review.row] == crown["crown_id"]
    assert page.outline.band.asGeometry().symDifference(crown.geometry()).area() < 1e-3


def test_each_run_gets_the_curves_of_its_own_settings(desktop, chm, saved):
    runs = [mapped(chm, CROWN_DIAMETER=diameter) for diameter in (4, 9)]
    desktop.canvas.setDestinationCrs(runs[0].crs())
    for crowns in runs:
        page = work_out(desktop, crowns)
        assert page.review.outcome.n_crowns == crowns.featureCount()
        assert_shows_selection(page, crowns)
    assert desktop.messageBar().currentItem() is None
    names = [layer.name() for layer in QgsProject.instance().mapLayers().values()]
    assert len(set(names)) == len(names) == 6
    runs[0].selectByIds([5])
    assert_shows_selection(desktop.settle(), runs[0])

    reviewed = saved()
    assert reviewed.name() == "Reviewed crowns – chm"
    reviewed.selectByIds([2])
    assert_shows_selection(desktop.settle(), reviewed)
    QgsProject.instance().removeMapLayer(reviewed)
    assert desktop.settle().review.outcome.n_crowns == runs[0].featureCount()


def test_a_file_with_no_record_is_mapped_again_from_the_raster_under_it(
    desktop, run, chm, tmp_path
):
    path = run("mapcrowns", INPUT=chm, CROWN_DIAMETER=20, OUTPUT=tmp_path / "a.gpkg")["OUTPUT"]
    crowns = QgsVectorLayer(path, "By hand")
    QgsProject.instance().addMapLayers([crowns, QgsRasterLayer(chm, "chm")])
    assert work_out(desktop, crowns) is not None
    assert "other settings" in desktop.messageBar().currentItem().text()


def test_files_of_one_run_are_paired_by_their_ids(desktop, guarded):
    page = desktop.open(guarded)
    QgsProject.instance().addMapLayer(guarded.crowns).selectByIds([4])
    assert desktop.settle() is page
    assert_shows_selection(page, guarded.crowns)


def test_an_input_that_is_gone_is_named(desktop, chm, tmp_path):
    crowns = mapped(chm)
    (tmp_path / "chm.tif").unlink()
    assert work_out(desktop, crowns) is None
    assert "chm, an input of that run, is gone" in desktop.dock.panel.status.message
    QgsProject.instance().removeMapLayer(crowns)
    desktop.settle()
    assert not desktop.dock.panel.notice.work_out.isVisible()


def test_emptied_curves_are_worked_out_again_with_their_verdicts(desktop, chm, tmp_path):
    project = QgsProject.instance()
    mapped(chm, OUTPUT=str(tmp_path / "crowns.gpkg"))
    review = work_out(desktop, *project.mapLayers().values()).review
    review.judge([node := review.node], True)
    project.write(str(tmp_path / "a.qgs"))
    project.clear()
    project.read(str(tmp_path / "a.qgs"))
    assert desktop.settle() is None
    desktop.dock.panel.notice.work_out.click()
    assert desktop.settle().review.verdicts == {node: True}
