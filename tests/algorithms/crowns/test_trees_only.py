"""Merging another tool's segments, and leaving out those that are not tree."""

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from qgis.core import QgsProcessingException
from shapely.affinity import affine_transform
from shapely.geometry import Point

from crownwise.core.assessment import assess
from crownwise.core.crowns import merge_isols
from crownwise.core.geometry.tracing import trace_outlines

PIXEL = 0.5
LAYERS = dict.fromkeys(("OUTPUT_CANDIDATES", "OUTPUT_ISOLS"), "TEMPORARY_OUTPUT")
# Four discs of 5 m radius, each in quarters. The first and the third lie on bare ground.
ROWS, COLUMNS = np.indices((32, 128)) + 0.5
OUT, DISC = np.hypot(ROWS - 16, COLUMNS % 32 - 16) * PIXEL, (COLUMNS // 32).astype(int)
LABELS = np.where(OUT < 5, 1 + 4 * DISC + 2 * (ROWS > 16) + (COLUMNS % 32 > 16), 0)
HEIGHTS = np.where((OUT < 5) & (DISC % 2 == 1), 22 - OUT**2 / 3, 0).astype(np.float32)
TREES = [Point(ORIGIN[0] + east, ORIGIN[1] - 8).buffer(5) for east in (24, 56)]


@pytest.fixture(params=["LABELS", "INPUT"])
def given(request, tmp_path):
    surface = {"SURFACE": write_raster(tmp_path / "chm.tif", HEIGHTS, PIXEL)}
    if request.param == "LABELS":
        return {"LABELS": write_raster(tmp_path / "a.tif", LABELS.astype("i4"), PIXEL), **surface}
    placed = [PIXEL, 0, 0, -PIXEL, *ORIGIN]
    isols = (affine_transform(each, placed) for each in trace_outlines(LABELS).geometries())
    smooth = [isol.simplify(0.4) for isol in isols]
    return {"INPUT": write_layer(tmp_path / "a.gpkg", smooth), **surface}


def test_segments_on_bare_ground_are_left_out_only_when_asked(run, given, tmp_path):
    assert all(run("mergeisols", **given, **LAYERS).column("crown_id", "OUTPUT_ISOLS"))
    report = tmp_path / "report.html"
    result = run("mergeisols", **given, **LAYERS, TREES_ONLY=True, OUTPUT_REPORT=report)
    assert assess(shapes(result.features()), TREES, iou=0.85).f1 == 1
    assert result["TREE_COUNT"] == 2 and result.column("crown_id") == [1, 2]
    assert sorted(result.column("crown_id", "OUTPUT_CANDIDATES")) == [1, 2]
    ids = [value or 0 for value in result.column("crown_id", "OUTPUT_ISOLS")]
    assert np.bincount(ids).tolist() == [8, 4, 4]
    assert "ISOLs that are no tree, and left out: 8" in result.log.infos


def test_the_published_merges_stay_as_they_are(run, given):
    rule = {"METHOD": 1, "MAX_LINK": 2, "THRESHOLD": 99, "MIN_ISOLS": 2}
    every, trees = (run("mergeisols", **given, **rule, TREES_ONLY=only) for only in (False, True))
    nodes = dict(zip(every.column("node_id"), shapes(every.features())))
    assert len(nodes) > trees["TREE_COUNT"] > 0
    for node, crown in zip(trees.column("node_id"), shapes(trees.features())):
        assert crown.equals(nodes[node]) and any(map(crown.intersects, TREES))


def test_with_no_tree_at_all_the_result_is_empty_and_says_so(run, given, tmp_path):
    given["SURFACE"] = write_raster(tmp_path / "bare.tif", HEIGHTS / 100, PIXEL)
    result = run("mergeisols", **given, TREES_ONLY=True, RASTER_TYPE=2)
    assert not result.features() and "left out: 16" in result.log.warnings[-1]


def test_it_needs_a_surface(run, given):
    del given["SURFACE"]
    with pytest.raises(QgsProcessingException, match="SURFACE"):
        run("mergeisols", **given, TREES_ONLY=True)


@pytest.mark.parametrize("step", [1, 3])
def test_pieces_that_shade_has_parted_are_one_crown_on_fine_heights_and_coarse(step):
    """The gap of 3 m is too wide for a valley, and 1.5 m pixels are mapped by rule."""
    parted = np.where(np.abs(COLUMNS % 32 - 16) > 3, LABELS, 0)[::step, ::step]
    surface = HEIGHTS[::step, ::step]
    crowns = merge_isols(parted, PIXEL * step, surface=surface, trees_only=True)
    assert crowns.n_isols.tolist() == [4, 4]
    assert set(crowns.labels[(parted > 0) & (surface == 0)].tolist()) == {0}
