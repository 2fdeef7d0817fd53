import itertools

import numpy as np
import pytest
from scipy import ndimage
from shapely.geometry import LineString, MultiPolygon, Point, box

from crownwise.core import ArrayScene, CrownwiseError
from crownwise.core.crowns.editing import trimmed
from crownwise.core.crowns.editing.backdrop import Backdrop
from crownwise.core.crowns.editing.checked import checked_ground
from crownwise.core.crowns.editing.joining import crossed, join
from crownwise.core.crowns.editing.measures import Top, height_among, top_of
from crownwise.core.crowns.editing.outlining import outline_at, outline_in
from crownwise.core.crowns.editing.paths import best_path
from crownwise.core.crowns.editing.splitting import split, struck
from crownwise.core.geometry.tracing import trace_outlines

Y, X = np.indices((120, 120)) + 0.5


def heights(values):
    return Backdrop(surface=ArrayScene(values), above_ground=True)


def overlap(one, other):
    return one.intersection(other).area / one.union(other).area


def test_the_best_path_is_the_best_of_all():
    scores = np.random.default_rng(1).normal(size=(5, 4))

    def total(path):
        return scores[range(5), path].sum() - 0.3 * (np.diff(path) ** 2).sum()

    assert tuple(best_path(scores, 0.3)) == max(itertools.product(range(4), repeat=5), key=total)


def test_a_stroke_joins_what_it_enters_and_not_what_it_grazes():
    crowns = [box(0, 0, 10, 10), box(10, 0, 20, 5.4), box(10, 5.4, 20, 20)]
    assert crossed(LineString([(9.9, 5), (15, 10)]), crowns) == [0, 2]


def test_joining_closes_the_seam_and_spares_neighbours_and_bays():
    west, east = box(0, 0, 10, 20).difference(box(0, 9, 3, 10)), box(11, 0, 20, 20)
    joined = join([west, east], [box(10, 0, 11, 4)])
    assert len(joined.geoms) == 1
    assert joined.area == pytest.approx(400 - 3 - 4, abs=0.3)
    assert len(join([west, east], [box(10, -5, 11, 25)]).geoms) == 2


def test_joining_fills_the_gap_that_pieces_enclose_unless_a_tree_stands_there():
    gap = box(8, 8, 12, 12)
    halves = [box(0, 0, 10, 20).difference(gap), box(10, 0, 20, 20).difference(gap)]
    assert [join(halves, others).area for others in ([], [gap])] == pytest.approx([400, 384])


def test_a_stroke_that_overshoots_strikes_the_crown_that_it_cuts_through():
    crowns = [box(-30, 0, 0, 30), box(0, 0, 8, 8)]
    assert struck(LineString([(-12, 4), (9, 4)]), crowns) == 1
    assert struck(LineString([(20, 4), (30, 4)]), crowns) is None


@pytest.mark.parametrize("kind", ["heights", "image"])
def test_a_split_follows_a_winding_valley(kind):
    floor = 60 + 6 * np.sin(Y / 12)
    values = np.minimum(np.abs(X - floor), 15) + 5
    backdrop = (
        heights(values) if kind == "heights" else Backdrop(ArrayScene(np.stack([values] * 3)))
    )
    crown = box(20, 25, 110, 95)
    _, west = split(crown, LineString([(66, 40), (64, 80)]), backdrop)
    truth = trace_outlines((floor > X).astype(int)).geometries()[0].intersection(crown)
    assert west.symmetric_difference(truth).area / 70 < 1.5  # In pixels; the line is 5 off.


@pytest.mark.parametrize(
    "values", [X * 0, X / 3, 30 - np.hypot(X - 60, Y - 60) / 3, X * np.nan, X[:5, :5]]
)
def test_with_no_valley_a_split_keeps_to_the_line(values):
    sides = split(box(20, 20, 100, 100), LineString([(50, 10), (50, 70)]), heights(values))
    assert [side.area for side in sides] == pytest.approx([4000, 2400])


def test_a_loop_cuts_out_what_it_surrounds():
    loop = LineString(Point(50, 50).buffer(15).exterior.coords)
    _, inner = split(box(0, 0, 100, 100), loop, Backdrop())
    assert overlap(inner, Point(50, 50).buffer(15)) > 0.95


@pytest.mark.parametrize("seed", range(12))
def test_ragged_crowns_split_into_two_whole_ones_that_join_again(seed):
    rng = np.random.default_rng(seed)
    noise = ndimage.gaussian_filter(rng.normal(size=X.shape), 1.5) * 25
    inside = ndimage.binary_fill_holes(np.hypot(X - 60, Y - 60) + noise < 35)
    crown = max(trace_outlines(inside.astype(int)).geometries()[0].geoms, key=lambda p: p.area)
    turn = np.exp(1j * rng.uniform(0, np.pi))
    places = 60 + 60j + turn * (np.linspace(-40, 25, 20) + 1j * rng.normal(0, 1, 20))
    sides = split(crown, LineString(zip(places.real, places.imag)), heights(noise + 20))
    assert all(side.is_valid and len(side.geoms) == 1 for side in sides)
    assert sum(side.area for side in sides) == pytest.approx(crown.area)
    assert sides[0].intersection(sides[1]).area < 1e-6
    assert overlap(join(sides, []), crown) > 0.98


@pytest.mark.parametrize("kind", ["heights", "elevations", "image"])
@pytest.mark.parametrize("radius", [7, 15, 30])
def test_a_click_finds_a_tree_of_half_to_twice_the_usual_width(kind, radius):
    out = np.hypot(X - 60, Y - 60) / radius
    dome = np.where(out < 1, 10 - 5 * out**2, 0)
    colours = np.where(out < 1, [[[50]], [[110]], [[40]]], [[[170]], [[140]], [[110]]])
    backdrop = {
        "heights": heights(dome),
        "elevations": Backdrop(surface=ArrayScene(dome + 800)),
        "image": Backdrop(ArrayScene(colours + np.random.default_rng(1).normal(0, 8, X.shape))),
    }[kind]
    found = outline_at(Point(60 + radius / 4, 60), 30, backdrop, [])
    assert overlap(found, Point(60, 60).buffer(radius)) > 0.8


def test_a_click_stops_at_the_valley_at_neighbours_and_at_the_rasters_edge():
    domes = [20 - np.hypot(X - x, Y - 10) ** 2 / 30 for x in (40, 66)]
    neighbour = box(0, 0, 30, 40)
    found = outline_at(Point(40, 10), 36, heights(np.maximum(*domes).clip(0)), [neighbour])
    assert found.bounds[:3] == pytest.approx((30, 0, 55), abs=3)
    assert found.bounds[1] >= 0 and found.intersection(neighbour).area == 0


def test_a_box_with_no_raster_gives_its_oval_and_a_click_nothing():
    assert outline_in(box(0, 0, 20, 10), Backdrop(), []).area == pytest.approx(50 * np.pi, rel=0.02)
    with pytest.raises(CrownwiseError, match="No raster has data"):
        outline_at(Point(9, 9), 10, heights(X * np.nan), [])


def test_a_trimmed_crown_keeps_no_scraps():
    assert trimmed(box(0, 0, 10, 10), [box(1, 0, 4, 10)]).equals(box(4, 0, 10, 10))
    assert trimmed(box(0, 0, 10, 10), [box(1, 0, 9, 10)]).is_empty


def test_a_crown_that_gives_way_keeps_its_other_tree_and_no_rim():
    west, east = Point(0, 0).buffer(4), Point(9, 0).buffer(4)
    both = LineString([(0, 0), (9, 0)]).buffer(5.5)
    (left,) = trimmed(both, [west]).geoms
    assert left.contains(east) and left.bounds[0] > 0
    assert left.difference(east).area > left.area / 3
    assert trimmed(left, [east]).is_empty


def test_the_top_is_the_middle_of_the_highest_pixels_inside():
    values = np.zeros((9, 9))
    values[2, 1:4], values[4, 4], values[0, 8] = 7, np.nan, 30
    assert top_of(box(0, 0, 6, 6), heights(values)) == (Point(2.5, 2.5), 7)
    earlier = [Top(Point(1, 1), 5), Top(Point(8, 8), 9)]
    assert top_of(box(0, 0, 6, 6), Backdrop(), earlier) == earlier[0]
    assert top_of(box(0, 0, 6, 6), Backdrop()) == (Point(3, 3), None)


def test_on_elevations_the_ground_comes_from_the_neighbours_heights():
    values = 500 + X / 5 - Y / 10
    places = {(20, 20): 12, (80, 30): 30, (40, 90): 18, (70, 70): 25}
    for (x, y), height in places.items():
        values[y, x] += height
    *trees, (crown, _) = [(Point(place).buffer(8), height) for place, height in places.items()]
    assert height_among(crown, ArrayScene(values), trees) == pytest.approx(25, abs=0.01)
    assert height_among(crown, ArrayScene(values), []) is None


def test_the_checked_ground_spans_near_corrections_but_not_far_ones():
    corners = [(0, 0), (40, 0), (0, 40), (40, 40), (300, 0)]
    crowns = [Point(corner).buffer(5) for corner in corners]
    checked = checked_ground(crowns, with_margin=True)
    assert checked.contains(MultiPolygon(crowns)) and checked.contains(Point(20, 20))
    assert not checked.intersects(LineString([(55, 20), (285, 0)]))
