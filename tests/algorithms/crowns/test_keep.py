"""Mapping again without losing corrections."""

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from shapely.affinity import translate
from shapely.geometry import Point, box
from shapely.ops import unary_union

from crownwise.core.assessment import assess

PIXEL = 0.5
X, Y = ORIGIN
# Twelve cones of 4 m radius and 20 m, in three rows.
PLACES = [(east + 0.25, south + 0.25) for south in (6, 18, 30) for east in (6, 18, 30, 42)]
TREES = [Point(X + east, Y - south).buffer(4) for east, south in PLACES]
ALL = dict.fromkeys(("OUTPUT_TOPS", "OUTPUT_ISOLS"), "TEMPORARY_OUTPUT")


@pytest.fixture
def chm(tmp_path):
    y, x = (np.indices((72, 96)) + 0.5) * PIXEL
    out = np.min([np.hypot(x - east, y - south) for east, south in PLACES], axis=0)
    heights = np.where(out <= 4, 20 - 1.5 * out, 0).astype(np.float32)
    return write_raster(tmp_path / "chm.tif", heights, PIXEL)


@pytest.mark.parametrize("tile_size", [1024, 48])
def test_kept_crowns_come_through_and_the_others_make_room(run, chm, tmp_path, tile_size):
    """The second tree was deleted, and the last crown lies on the side of the seventh."""
    kept = [TREES[0], translate(TREES[4], 0.7), translate(TREES[6], 5.5)]
    own = {
        "crown_id": [40, 7, 12],
        "species": ["épicéa", None, "=1"],
        "height_m": [19.5, None, 3.0],
    }
    given = {
        "KEEP": write_layer(tmp_path / "keep.gpkg", kept, review=["joined", None, None], **own),
        "KEEP_AREA": write_layer(tmp_path / "area.gpkg", [box(X, Y - 12, X + 27, Y)]),
    }
    result = run("mapcrowns", INPUT=chm, TILE_SIZE=tile_size, **given, **ALL)
    crowns, tops = shapes(result.features()), shapes(result.features("OUTPUT_TOPS"))
    assert all(ours.equals(theirs) for ours, theirs in zip(crowns, kept))
    assert result.column("crown_id") == [40, 7, 12, *range(41, 50)]
    assert result.column("crown_id", "OUTPUT_TOPS") == result.column("crown_id")
    assert [value or None for value in result.column("species")] == own["species"] + [None] * 9
    assert [value or None for value in result.column("review")] == ["joined"] + [None] * 11
    assert [bool(value) for value in result.column("kept")] == [True] * 3 + [False] * 9
    assert result.column("height_m") == [19.5, 20, 3, *[20] * 9]
    assert result["TREE_COUNT"] == 12 and not result.log.warnings
    assert assess(crowns[3:], [*TREES[2:4], *TREES[5:]]).f1 == 1
    assert all(crown.is_valid and crown.contains(top) for crown, top in zip(crowns, tops))
    assert result.column("area_m2") == pytest.approx([crown.area for crown in crowns])
    assert unary_union(crowns).area == pytest.approx(sum(crown.area for crown in crowns))
    by_id = dict(zip(result.column("crown_id"), crowns))
    isols = [isol for isol in result.features("OUTPUT_ISOLS") if isol["crown_id"]]
    assert {isol["crown_id"] for isol in isols} == set(range(41, 50))
    assert all(by_id[f["crown_id"]].distance(shape) < 3 for f, shape in zip(isols, shapes(isols)))


def test_a_whole_map_that_is_kept_comes_out_as_it_went_in(run, chm, tmp_path):
    first = run("mapcrowns", INPUT=chm, OUTPUT=tmp_path / "first.gpkg")
    again = run("mapcrowns", INPUT=chm, KEEP=first["OUTPUT"], OUTPUT=tmp_path / "again.gpkg")
    third = run("mapcrowns", INPUT=chm, KEEP=again["OUTPUT"], OUTPUT=tmp_path / "third.gpkg")
    assert third.layer().fields().names() == [*first.layer().fields().names(), "review", "kept"]
    for name in first.layer().fields().names():
        assert third.column(name) == first.column(name)
    assert [s.wkb for s in shapes(third.features())] == [s.wkb for s in shapes(first.features())]


def test_no_value_is_lost_to_a_clash_of_ids_or_of_names(run, chm, tmp_path):
    own = {"crown_id": [5, 5, None], "likeness": ["good", "poor", "fair"], "area_m2": [1.0] * 3}
    result = run("mapcrowns", INPUT=chm, KEEP=write_layer(tmp_path / "k.gpkg", TREES[:3], **own))
    assert result.column("crown_id") == list(range(5, 17))
    assert result.column("in_crown_id")[:2] == [5, 5] and "in_crown_id" in result.log.warnings[0]
    assert result.column("in_likeness")[:3] == own["likeness"]
    assert result.column("area_m2")[:3] == pytest.approx([TREES[0].area] * 3)


def test_crowns_off_the_raster_are_kept_with_a_warning(run, chm, tmp_path):
    far = write_layer(tmp_path / "far.gpkg", [translate(TREES[0], 900)])
    result = run("mapcrowns", INPUT=chm, KEEP=far)
    assert result["TREE_COUNT"] == 13 and "check the CRS" in result.log.warnings[0]


def test_an_area_alone_is_left_empty(run, chm, tmp_path):
    area = write_layer(tmp_path / "area.gpkg", [box(X - 9, Y - 99, X + 99, Y - 12)])
    result = run("mapcrowns", INPUT=chm, KEEP_AREA=area)
    assert assess(shapes(result.features()), TREES[:4]).f1 == 1
