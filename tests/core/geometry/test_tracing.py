import numpy as np
import pytest
import shapely.wkb
from scipy import ndimage
from shapely.geometry import box
from shapely.ops import unary_union

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.layers.wkb import outlines_wkb
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.raster.labels import connected_pieces


def random_labels(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 18, 2)
    return rng.choice([0, 3, 7, 8], shape, p=rng.dirichlet([1, 3, 1, 1]))


@pytest.mark.parametrize("seed", range(40))
def test_outlines_are_valid_and_equal_the_union_of_their_pixels(seed):
    labels = random_labels(seed)
    outlines = trace_outlines(labels)
    assert outlines.labels.tolist() == sorted(set(labels.ravel()) - {0})
    decoded = [shapely.wkb.loads(blob) for blob in outlines_wkb(outlines, Frame())]
    assert decoded == outlines.geometries()
    for label, shape in zip(outlines.labels, decoded):
        pixels = [box(x, y, x + 1, y + 1) for y, x in np.argwhere(labels == label)]
        assert shape.is_valid
        assert shape.equals(unary_union(pixels))


def test_an_empty_image_has_no_outlines():
    outlines = trace_outlines(np.zeros((3, 3), int))
    assert outlines.geometries() == outlines_wkb(outlines, Frame()) == []


@pytest.mark.parametrize("seed", range(10))
def test_pieces_agree_with_labelling_each_value_apart(seed):
    labels = random_labels(seed)
    pieces, piece_labels = connected_pieces(labels)
    assert np.array_equal(piece_labels[pieces], labels)
    assert pieces.max() == sum(ndimage.label(labels == value)[1] for value in (3, 7, 8))
