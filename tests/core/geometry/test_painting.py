import numpy as np
import pytest

from crownwise.core.geometry.polygons import paint
from crownwise.core.geometry.tracing import trace_outlines


@pytest.mark.parametrize("seed", range(5))
def test_painting_undoes_tracing(seed):
    labels = np.random.default_rng(seed).integers(0, 4, (13, 17))
    outlines, image = trace_outlines(labels), np.zeros((15, 20), np.int32)
    paint(image, outlines.placed(3, 2), outlines.labels)
    assert np.array_equal(image, np.pad(labels, ((2, 0), (3, 0))))
