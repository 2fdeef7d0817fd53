from functools import cache

import numpy as np
import pytest

from crownwise.core import ArrayScene, Progress, Window
from crownwise.core.change import compare_crowns
from crownwise.core.change.findings import Change, words
from crownwise.core.change.images import Glance
from crownwise.core.change.simulation import simulate_later_flight
from crownwise.core.crowns.prediction import Colours, shipped_model
from crownwise.core.crowns.simulation import photographed, simulate_stand
from crownwise.core.geometry.tracing import trace_outlines

PIXEL = 0.2


@cache
def stand():
    return simulate_stand(80, seed=3, pixel_size=PIXEL)


def compared(after):
    crowns = trace_outlines(stand().labels).geometries()
    found = compare_crowns(stand().rgb, after, PIXEL, crowns)
    return found, found.change[: len(crowns)], np.array([crown.bounds for crown in crowns])


@cache
def intact():
    """The same trees under a sun from the other side, in 16 bits and a metre off."""
    rgb = photographed(stand().albedo[:, ::-1], stand().heights[:, ::-1], PIXEL)[:, :, ::-1]
    return np.pad(rgb, ((0, 0), (0, 0), (5, 0)), "edge")[:, :, :-5] * np.float32(200)


def test_other_light_and_a_shift_are_no_change():
    found, earlier, _ = compared(intact())
    assert np.mean(earlier == "standing") > 0.95
    assert np.isin(found.change, ["lost", "new", "died"]).mean() < 0.03
    assert found.shift == pytest.approx((1, 0), abs=0.3)
    assert np.isnan(found.h_after).all()


def test_the_lost_the_dead_and_the_new():
    later = simulate_later_flight(stand(), seed=2)
    found, earlier, _ = compared(later.rgb)
    truth = words(later.change, Change)
    was, n_new = truth[: len(earlier)], np.sum(truth == "new")
    assert np.mean(earlier[was == "lost"] == "lost") >= 0.5, "a quarter of the cut lies in shadow"
    assert np.mean(earlier[was == "lost"] == "standing") <= 0.2
    assert np.mean(earlier[was == "died"] == "died") >= 0.6
    assert np.mean(earlier[was == "standing"] == "standing") >= 0.95
    tops = [crown.representative_point() for crown in found.polygons[len(earlier) :]]
    hits = sum(later.labels[int(top.y), int(top.x)] > len(earlier) for top in tops)
    assert 1 <= hits <= n_new and len(tops) <= hits + 1


@pytest.mark.parametrize(("light", "reason"), [(np.nan, "nodata"), (0.15, "shadow")])
def test_nodata_and_deep_shadow_are_unsure_and_never_lost(light, reason):
    after = intact().copy()
    after[:, 200:] *= light
    found, earlier, bounds = compared(after)
    assert set(found.reason[: len(earlier)][bounds[:, 1] > 205]) == {reason}
    assert not np.any((earlier == "lost") & (bounds[:, 3] > 195))
    assert np.mean(earlier[bounds[:, 3] < 195] == "standing") > 0.9


def test_a_copy_is_pointed_out_and_cells_of_other_pixels_do_not_drift():
    warnings, corner = [], stand().rgb[:, :150, :150]
    compare_crowns(corner, corner.copy(), PIXEL, [], progress=Progress(warn=warnings.append))
    assert "hold the same values" in " ".join(warnings)
    ramp = np.tile(np.arange(7000, dtype=np.float32) + 0.5, (3, 12, 1)) * 0.13
    image = Colours.of(ArrayScene(ramp, 0.13, False), ("red", "green", "blue"), [ramp])
    far = Glance(image, shipped_model(), 0.4).colours(Window(0, 2000, 2, 2002))
    assert far[0, 0, 0] == pytest.approx(2000.5 * 0.4, abs=0.05)
