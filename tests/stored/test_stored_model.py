"""A crown model as version 1 of the format wrote it, with small random layers. Never rewrite it."""

from pathlib import Path

import numpy as np
import pytest

from crownwise.core import ArrayScene, Window
from crownwise.core.crowns import CrownModel, plan_crowns


def test_a_model_gives_the_same_maps_from_the_same_rasters():
    file = Path(__file__).with_name("1") / "model.npz"
    y, x = np.indices((32, 32))
    plan = plan_crowns(
        ArrayScene(np.array([60 + 3 * x, 90 + x * y / 8, 150 - 4 * y]), 0.25),
        heights=ArrayScene(20 - np.hypot(x - 12, y - 16) / 2, 0.25),
        model=CrownModel.from_bytes(file.read_bytes(), file.name),
    )
    assert (plan.evidence.cells.pixel_size, plan.diameter) == (0.5, 7)
    maps = plan.evidence.maps.read(Window(5, 9, 6, 10)).ravel()
    assert maps == pytest.approx([0.31, 0.92, 0.54, 0.18, 0.27, 0.32, 0.45, 0.01], abs=0.01)
