import re

import numpy as np
import pytest

from crownwise.core import Progress
from crownwise.core.assessment import assess
from crownwise.core.crowns import map_crowns
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.tiling import Engine

PIXEL = 0.25
STAND = simulate_stand(56, seed=5, pixel_size=PIXEL)
SLOPE = 400 + 0.3 * PIXEL * np.arange(224)


def cut(values, right=0, down=0):
    return values[..., 16 - down : 208 - down, 16 - right : 208 - right]


def mapped(heights, image=cut(STAND.rgb), **options):  # noqa: B008
    said = []
    progress = Progress(info=said.append, warn=said.append)
    crowns = map_crowns(image, PIXEL, diameter=6, heights=heights, progress=progress, **options)
    return crowns, "\n".join(said)


@pytest.fixture(scope="module")
def clean():
    crowns, log = mapped(cut(STAND.heights))
    assert "are in register" in log
    return crowns


@pytest.mark.parametrize(
    ("surface", "step"), [(STAND.heights, 1), (STAND.heights, 4), (STAND.heights + SLOPE, 2)]
)
def test_heights_three_metres_off_give_the_same_crowns(clean, surface, step):
    crowns, log = mapped(cut(surface, -12, 8)[step // 2 :: step, step // 2 :: step])
    left, down = re.search(r"\((.*) m left, (.*) m down\) off the image", log).groups()
    assert (float(left), float(down)) == pytest.approx((3, 2), abs=0.4)
    assert assess(crowns.polygons, clean.polygons).f1 > 0.8
    assert np.nanmedian(crowns.heights) == pytest.approx(np.median(clean.heights), abs=1)


def test_tiles_and_threads_change_nothing():
    heights = cut(STAND.heights, 6, 0)
    whole, tiled = mapped(heights)[0], mapped(heights, engine=Engine(70, workers=2))[0]
    assert sorted(zip(whole.areas, whole.tops.tolist())) == sorted(
        zip(tiled.areas, tiled.tops.tolist())
    )


def test_an_arrays_bands_are_aligned_too(clean):
    image = np.array([cut(STAND.rgb[0], 7), cut(STAND.rgb[1]), cut(STAND.rgb[2], 0, -5)])
    crowns, log = mapped(cut(STAND.heights), image)
    assert log.count("off band 2") == 2
    assert assess(crowns.polygons, clean.polygons).f1 > 0.8
