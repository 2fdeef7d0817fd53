import numpy as np
import pytest
from scipy import ndimage
from shapely.geometry import Point
from shapely.ops import unary_union

from crownwise.core.crowns.outlines import corner_shifts, smoothed
from crownwise.core.geometry.polygons import paint
from crownwise.core.geometry.tracing import trace_outlines


def drawn(labels, crowns=None, known=None):
    known = np.ones(labels.shape, bool) if known is None else known
    shifts = (
        corner_shifts(known, labels) if crowns is None else corner_shifts(known, crowns, labels)
    )
    return smoothed(trace_outlines(labels), shifts)


@pytest.mark.parametrize("grain", [1, 3])
@pytest.mark.parametrize("seed", range(8))
def test_any_labels_stay_valid_and_tile_the_same_ground(seed, grain):
    noise = np.random.default_rng(seed).random((6, 14, 17))
    isols = ndimage.uniform_filter(noise, (1, grain, grain)).argmax(axis=0).astype(np.int32) + 1
    crowns = (isols + 1) // 2
    pieces, wholes = drawn(isols, crowns).geometries(), drawn(crowns).geometries()
    assert all(shape.is_valid for shape in pieces + wholes)
    assert sum(shape.area for shape in pieces) == unary_union(pieces).area == 14 * 17
    assert all(
        whole.equals(unary_union(pieces[2 * i : 2 * i + 2])) for i, whole in enumerate(wholes)
    )

    painted = np.zeros_like(isols)
    paint(painted, drawn(isols, crowns), np.arange(1, 7))
    assert np.array_equal(painted, isols)


@pytest.mark.parametrize("radius", [4, 9, 20])
def test_a_disc_becomes_a_circle(radius):
    y, x = np.indices((50, 50)) + 0.5
    disc = (np.hypot(x - 25.2, y - 24.7) < radius).astype(np.int32)
    (outline,), circle = drawn(disc).geometries(), Point(25.2, 24.7).buffer(radius, 64)
    assert outline.area == pytest.approx(disc.sum(), rel=0.02)
    # The staircase is longer by a quarter.
    assert outline.length == pytest.approx(circle.length, rel=0.02)


def test_no_outline_bulges_into_nodata():
    known = np.tri(20, dtype=bool)
    (outline,), (staircase,) = (
        outlines.geometries()
        for outlines in (drawn(known * 1, known=known), trace_outlines(known * 1))
    )
    assert outline.equals(staircase)
