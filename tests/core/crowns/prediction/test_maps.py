import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from crownwise.core import ArrayScene, Window
from crownwise.core.crowns.prediction import (
    Boxes,
    Inputs,
    Prediction,
    Rasters,
    scene,
    shipped_model,
)
from crownwise.core.crowns.prediction.targets import OFFSET_X, crown_targets
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.scene import whole
from crownwise.core.raster.tiling import tile_windows


def test_targets_worked_on_paper_give_their_box_back():
    owners = np.zeros((8, 12), int)
    owners[1:6, 2:11] = 1
    targets = crown_targets(owners, np.array([[2, 1, 11, 6]]))
    assert targets.centre[3, 6] == 1 and not targets.centre[owners == 0].any()
    assert targets.radius[3, 2] == pytest.approx(4 / 4.5)
    assert targets.border[3].tolist() == [0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1]
    boxes = Boxes.of(np.concatenate([np.zeros((OFFSET_X, 8, 12)), targets.box])[:, 1, 2])
    assert boxes == pytest.approx((4, 2, 9, 5))


def test_blocks_are_run_once_and_read_alike_in_any_windows(monkeypatch):
    monkeypatch.setattr(scene, "_BLOCK", 64)
    heights = ArrayScene(simulate_stand(50, pixel_size=0.4).heights, 0.4)
    maps, runs = Prediction(Rasters(heights=heights), shipped_model(Inputs.HEIGHTS), 0.4), []
    predict, afresh = Prediction.predict, pickle.loads(pickle.dumps(maps))
    everything, unbroken = afresh.read(whole(maps)), maps.predict(whole(maps))
    monkeypatch.setattr(Prediction, "predict", lambda *a: runs.append(a[1]) or predict(*a))
    windows = tile_windows(maps.shape, 37)
    with ThreadPoolExecutor(3) as threads:
        for window, part in zip(windows, threads.map(maps.read, windows)):
            assert np.array_equal(part, everything[(..., *window.slices)])
    assert len(runs) == len(set(runs)) == 4 and Window(0, 0, 64, 64) in runs
    assert np.abs(everything - unbroken).mean() < 0.01
