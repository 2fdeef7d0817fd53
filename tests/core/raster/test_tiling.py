import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from crownwise.core import CancelledError, CrownwiseError, Progress
from crownwise.core.raster.tiling import Engine, sample_windows, tile_windows


@pytest.mark.parametrize("size", [1, 4, 7, 100])
def test_tiles_cover_each_pixel_once(size):
    cover = np.zeros((7, 12), int)
    for window in tile_windows(cover.shape, size):
        cover[window.slices] += 1
    assert (cover == 1).all()
    assert sorted(sample_windows(cover.shape, size)) == tile_windows(cover.shape, size)


def test_results_keep_their_order_when_a_later_one_is_ready_first():
    second_done, fractions = threading.Event(), []

    def work(unit):
        second_done.wait() if unit == 0 else second_done.set()
        return unit

    assert list(Engine(workers=2).map(work, range(4), Progress(fractions.append))) == [0, 1, 2, 3]
    assert fractions == [0.25, 0.5, 0.75, 1]


def test_work_runs_only_a_little_ahead_of_its_reader():
    started = []
    for unit in Engine(workers=3).map(lambda unit: started.append(unit) or unit, range(200)):
        assert max(started) < unit + 6


def test_cancelling_neither_waits_for_running_work_nor_starts_more():
    started, release = [], threading.Event()

    def work(unit):
        started.append(unit)
        release.wait()

    with ThreadPoolExecutor(2) as executor:
        progress = Progress(is_cancelled=lambda: len(started) == 2)
        with pytest.raises(CancelledError):
            list(Engine(workers=2, executor=executor).map(work, range(100), progress))
        release.set()
    assert sorted(started) == [0, 1]


def test_a_failing_unit_stops_the_work():
    started = []

    def work(unit):
        started.append(unit)
        if unit == 3:
            raise CrownwiseError("unit 3")

    with pytest.raises(CrownwiseError, match="unit 3"):
        list(Engine().map(work, range(100)))
    assert max(started) <= 4
