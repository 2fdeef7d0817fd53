"""Crown models as each version of the format wrote them. Never rewrite the files or the figures."""

import io
import subprocess
from pathlib import Path

import numpy as np
import pytest

from crownwise.core import ArrayScene, Window
from crownwise.core.crowns import CrownModel, map_crowns, plan_crowns
from crownwise.core.crowns.simulation import simulate_stand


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
