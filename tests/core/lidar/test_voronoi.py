import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import Voronoi
from shapely.affinity import translate
from shapely.geometry import MultiPoint, Point, Polygon, box
from shapely.ops import unary_union

from crownwise.core.geometry.region import Region
from crownwise.core.lidar.clustering.voronoi import dissolve, tessellate
from crownwise.core.raster.scene import Window

NOTCHED = box(0, 0, 100, 80).difference(box(40, 0, 42, 50)).difference(Point(70, 40).buffer(15))
ISLANDS = unary_union([NOTCHED, box(110, 0, 130, 30)])
GRID = np.argwhere(np.ones((13, 8))) * 10 + 5.0


def clipped_cells(xy, boundary):
    diagram = Voronoi(np.vstack([xy, [(-9e3, -9e3), (9e3, -9e3), (9e3, 9e3), (-9e3, 9e3)]]))
    corners = (diagram.vertices[diagram.regions[r]] for r in diagram.point_region[: len(xy)])
    return [MultiPoint(cell).convex_hull.intersection(boundary) for cell in corners]


def pattern(kind):
    region = Region.of(ISLANDS)
    return {
        "random": region.random_points(60, np.random.default_rng(3)),
        "three": region.random_points(3, np.random.default_rng(4)),
        "gridded": GRID[region.contains(GRID)],
        "collinear": np.column_stack([np.linspace(2, 97, 12), np.full(12, 70.0)]),
    }[kind]


@pytest.mark.parametrize("offset", [(0, 0), (500_000, 5_400_000)])
@pytest.mark.parametrize("kind", ["random", "three", "gridded", "collinear"])
def test_areas_and_outlines_are_those_of_clipped_polygons(kind, offset):
    xy, boundary = pattern(kind), translate(ISLANDS, *offset)
    expected = clipped_cells(xy, ISLANDS)
    cells = tessellate(xy + offset, Region.of(boundary))
    assert_allclose(cells.areas, [cell.area for cell in expected], rtol=1e-5)

    labels = np.arange(len(xy)) % 3
    for label, outline in enumerate(dissolve(cells, labels, boundary), 1):
        parts = [cell.buffer(1e-7) for cell, own in zip(expected, labels) if own == label]
        assert outline.is_valid
        assert outline.symmetric_difference(translate(unary_union(parts), *offset)).area < 0.1


def test_cells_touch_only_within_the_boundary():
    xy = pattern("random")
    grown = [cell.buffer(1e-6) for cell in clipped_cells(xy, ISLANDS)]
    expected = [[a.intersects(b) for b in grown] for a in grown]
    assert_array_equal(tessellate(xy, Region.of(ISLANDS)).touching.toarray(), expected)


def test_gridded_cells_do_not_touch_at_their_corners():
    touching = tessellate(GRID, Region.of(box(0, 0, 130, 80))).touching
    assert_array_equal(touching.toarray(), np.linalg.norm(GRID[:, None] - GRID, axis=2) < 11)


def test_region_agrees_with_shapely_and_with_its_mask():
    centres = np.argwhere(np.ones((140, 30))) + np.array([-4.5, 25.5])
    inside = Region.of(ISLANDS).contains(centres)
    assert inside.tolist() == [ISLANDS.contains(Point(centre)) for centre in centres]
    assert_array_equal(Region.of(ISLANDS).mask(Window(25, -5, 55, 135)).T.ravel(), inside)


def test_a_point_between_two_regions_is_in_exactly_one():
    corners = [(0, 0), (9, 0), (9, 9), (0, 9)]
    below, above = (Region.of(Polygon(c)) for c in (corners[:3], [*corners[2:], corners[0]]))
    on_line = np.repeat(np.arange(1, 9.0), 2).reshape(-1, 2)
    assert (below.contains(on_line) ^ above.contains(on_line)).all()
