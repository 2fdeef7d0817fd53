"""The ranked list, the verdicts, and the crowns that are saved."""

from pathlib import Path

import pytest
from files import shapes, write_layer, write_raster
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from shapely.geometry import box


def assert_same_crowns(ours, theirs, key="crown_id"):
    ours, theirs = ({f[key]: f for f in layer.getFeatures()} for layer in (ours, theirs))
    assert ours.keys() == theirs.keys()
    for name, crown in ours.items():
        shape, other = crown.geometry(), theirs[name].geometry()
        assert shape.isGeosValid()
        assert shape.symDifference(other).area() < 1e-4 * other.area()
        assert crown["n_isols"] == theirs[name]["n_isols"]
        assert crown["area_m2"] == pytest.approx(theirs[name]["area_m2"], rel=1e-4)


def test_the_ranking_is_that_of_the_algorithm(desktop, published):
    nodes, scores, sums = desktop.open(published).review.ranking
    expected = list(published.candidates.getFeatures())
    assert (nodes + 1).tolist() == [f["node_id"] for f in expected]
    assert scores == pytest.approx([f["score"] for f in expected])
    assert sums == pytest.approx([f["sum_score"] for f in expected])


def test_the_stored_cut_of_mapcrowns_saves_as_it_was(desktop, saved, guarded):
    desktop.open(guarded)
    assert_same_crowns(saved(), guarded.crowns)


@pytest.mark.parametrize(
    ("suffix", "grid"),
    [
        ("shp", {}),
        ("gpkg", {"crs": None}),
        ("gpkg", {"crs": "EPSG:2227", "transform": (6e6, 2, 0, 2e6, 0, -2)}),
        ("gpkg", {"transform": (5e5, 0.8, 0.6, 54e5, 0.6, -0.8)}),
    ],
)
def test_another_cut_saves_as_the_algorithm_would(
    desktop, saved, written, labels, tmp_path, suffix, grid
):
    given = {"LABELS": write_raster(tmp_path / "a.tif", labels, **grid), "METHOD": 1}
    page = desktop.open(written("mergeisols", "first", suffix, **given))
    page.controls.parameter.setCurrentText("N_edge")
    page.controls.threshold.setValue(4)
    page.controls.min_isols.setValue(2)
    expected = written("mergeisols", "second", PARAMETER=4, THRESHOLD=4, MIN_ISOLS=2, **given)
    assert_same_crowns(saved(tmp_path / f"revu é.{suffix}"), expected.crowns, "node_id")


def test_smooth_polygons_save_as_the_algorithm_drew_them(
    desktop, saved, written, published, tmp_path
):
    smooth = [shape.centroid.buffer(1.2) for shape in shapes(published.isols.getFeatures())]
    path = write_layer(tmp_path / "smooth.gpkg", smooth)
    result = written("mergeisols", "smooth", INPUT=path, METHOD=1, MIN_ISOLS=2)
    desktop.open(result)
    assert_same_crowns(saved(), result.crowns)


def test_a_sliver_along_the_side_of_a_pixel_is_saved(desktop, saved, written, published, tmp_path):
    isols = shapes(published.isols.getFeatures())
    x, y = isols[0].bounds[0] - 50, isols[0].bounds[1]
    path = write_layer(tmp_path / "sliver.gpkg", [*isols, box(x, y, x + 1e-6, y + 0.5)])
    result = written("mergeisols", "sliver", INPUT=path, METHOD=1, MIN_ISOLS=3)
    assert result.crowns.featureCount() == published.crowns.featureCount() + 1
    desktop.open(result)
    assert_same_crowns(saved(), result.crowns)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_areas_are_in_true_metres(desktop, saved, written, labels, tmp_path, crs):
    grid = (-123, 1e-5, 0, 49, 0, -1e-5) if crs == "EPSG:4326" else (-137e5, 1, 0, 63e5, 0, -1)
    path = write_raster(tmp_path / "a.tif", labels, crs=crs, transform=grid)
    result = written("mergeisols", "far", LABELS=path, METHOD=1)
    desktop.open(result)
    assert_same_crowns(saved(), result.crowns)


def test_the_list_scrolls_to_the_candidate_of_a_selected_isol(desktop, guarded):
    page = desktop.open(guarded)
    review, table, last = page.review, page.crowns.table, page.crowns.model.nodes[-1]
    guarded.isols.selectByIds([int(review.result.fids[review.result.rows(last)][0])])
    page.controls.cost.stepUp()
    page.controls.reset.click()
    desktop.settle()
    assert page.crowns.model.nodes[table.currentIndex().row()] == last
    assert table.viewport().rect().intersects(table.visualRect(table.currentIndex()))


def test_a_click_zooms_and_verdicts_reach_the_saved_crowns(desktop, saved, published, tmp_path):
    source = Path(published.isols.source())
    page = desktop.open(published)
    before, table = source.read_bytes(), page.crowns.table
    first, second = list(published.candidates.getFeatures())[:2]
    place = table.visualRect(page.crowns.model.index(0, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert desktop.canvas.center().distance(first.geometry().boundingBox().center()) < 0.5
    page.verdicts.accept.trigger()
    page.verdicts.reject.trigger()
    assert "Reviewed: 2" in page.crowns.tally.text()

    crowns = list(saved(tmp_path / "reviewed.gpkg").getFeatures())
    assert len(crowns) == published.crowns.featureCount() + 1
    assert len({f["crown_id"] for f in crowns}) == len(crowns)
    assert [f["node_id"] for f in crowns if f["review"] == "accepted"] == [first["node_id"]]
    parts = [f["n_isols"] for f in crowns if f["review"] == "rejected"]
    assert (len(parts), sum(parts)) == (2, second["n_isols"])

    desktop.dock.panel.save(str(source))
    desktop.settle()
    assert "Choose another file" in desktop.dock.panel.status.message
    assert source.read_bytes() == before


@pytest.mark.parametrize("name", ["again.gpkg", "again.shp"])
def test_saving_again_updates_the_layer_of_the_first_save(desktop, published, tmp_path, name):
    review, counts = desktop.open(published).review, []
    for _ in range(2):
        desktop.dock.panel.save(str(tmp_path / name))
        desktop.settle()
        (saved,) = QgsProject.instance().mapLayersByName("again")
        counts.append(len(list(saved.getFeatures())))
        assert counts[-1] == review.outcome.n_crowns
        review.judge(review.cut.candidates[:1].tolist(), False)
    assert counts[1] > counts[0]


@pytest.mark.parametrize("plane", ["heights", "rgb"])
def test_saved_crowns_have_the_heights_and_tops_of_mapcrowns(
    desktop, saved, written, stand, tmp_path, plane
):
    path, tops = write_raster(tmp_path / "a.tif", getattr(stand, plane), stand.pixel_size), {}
    result = written("mapcrowns", "a", INPUT=path, OUTPUT_TOPS=tmp_path / "tops.gpkg")
    for top in QgsVectorLayer(str(tmp_path / "tops.gpkg")).getFeatures():
        tops[top["crown_id"]] = [*top.geometry().asPoint(), top["height_m"] or None]
    desktop.open(result)
    ours = {
        f["crown_id"]: [f["top_x"], f["top_y"], f["height_m"] or None]
        for f in saved().getFeatures()
    }
    assert ours == tops
    assert {top[2] is None for top in tops.values()} == {plane == "rgb"}
