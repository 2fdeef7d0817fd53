"""Crown models as each version of the format wrote them. Never rewrite the files or the figures."""

import io
import subprocess
from pathlib import Path

import numpy as np
import pytest

from crownwise.core import ArrayScene, Window
from crownwise.core.crowns import CrownModel, Kind, map_crowns, plan_crowns
from crownwise.core.crowns.simulation import simulate_stand


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("1/model.npz", [0.31, 0.92, 0.54, 0.18, 0.27, 0.32, 0.45, 0.01]),
        ("2/model_image.npz", [-0.05, 0.23, 0.29, -0.2, -0.05, 0.06, 0.01, -0.39]),
        ("2/model_heights.npz", [0.43, 2.07, 1.51, 0.54, -1.63, 0.88, -1.47, 0.47]),
    ],
)
def test_a_model_of_small_random_layers_gives_the_same_maps(name, expected):
    model = CrownModel.from_bytes((Path(__file__).parent / name).read_bytes(), name)
    y, x = np.indices((32, 32))
    image = ArrayScene(np.array([60 + 3 * x, 90 + x * y / 8, 150 - 4 * y]), 0.25)
    heights = ArrayScene(20 - np.hypot(x - 12, y - 16) / 2, 0.25)
    if "heights" in name:
        plan = plan_crowns(heights, kind=Kind.HEIGHTS, model=model)
    else:
        plan = plan_crowns(image, heights=heights, model=model)
    assert (plan.evidence.cells.pixel_size, plan.diameter) == (0.5, 7)
    maps = plan.evidence.maps.read(Window(5, 9, 6, 10)).ravel()
    assert maps == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("scale", "expected"),
    [
        ({}, [(43, 1166.37, 31.925), (38, 1177.08, 30.139), (39, 1130.9, 31.836)]),
        (
            {"cell_size": 0.45, "diameter": 6.0},
            [(40, 1160.42, 30.986), (37, 1169.72, 29.999), (42, 1122.64, 32.254)],
        ),
    ],
    ids=["kept", "taught"],
)
def test_the_network_of_1_2_0_maps_as_that_release_did(scale, expected):
    command = ["git", "show", "8a9b624:core/crowns/maps/crowns.npz"]
    shown = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True, check=False)
    if shown.returncode:
        pytest.skip("The weights of 1.2.0 are in the project's history, which is not here.")
    file, stand = io.BytesIO(), simulate_stand(40, seed=3, pixel_size=0.2)
    np.savez(file, **np.load(io.BytesIO(shown.stdout)), **scale)
    model = CrownModel.from_bytes(file.getvalue(), "taught.npz")
    assert np.load(io.BytesIO(model.to_bytes()))["version"] == 1
    rasters = (stand.rgb, None), (stand.heights, None), (stand.rgb, stand.heights)
    for (main, heights), figures in zip(rasters, expected):
        found = map_crowns(main, 0.2, heights=heights, model=model)
        assert (len(found), found.areas.sum(), found.likeness.sum()) == pytest.approx(figures, 1e-3)
