"""A few steps on simulated plots. `make train` runs these first; `make test` has no PyTorch."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from crownwise.core.crowns import CrownModel
from crownwise.core.crowns.prediction import shipped_model
from crownwise.tools.training.recipes import HEIGHTS, IMAGE

torch = pytest.importorskip("torch", reason="Only training needs PyTorch.")

from crownwise.tools.training import train  # noqa: E402
from crownwise.tools.training.batches import Batches  # noqa: E402
from crownwise.tools.training.muon import orthogonalised  # noqa: E402
from crownwise.tools.training.simulation import simulate_plot  # noqa: E402
from crownwise.tools.training.unet import UNet  # noqa: E402

simulated = cache(simulate_plot)
DEAD = [np.random.default_rng(0).uniform(50, 200, (3, 60, 60)).astype("f4")]


def run(recipe, folder, validate=lambda model: 0.5):
    folder.mkdir(exist_ok=True)
    return train.train(recipe, Batches(recipe, [], DEAD, simulated), validate, folder).read_bytes()


@pytest.mark.parametrize("recipe", [IMAGE, HEIGHTS], ids=["image", "heights"])
def test_pytorch_and_numpy_give_the_same_maps(recipe):
    planes = np.random.default_rng(0).standard_normal((2, 48, 64, recipe.inputs.n_planes), "f4")
    shipped, network = shipped_model(recipe.inputs).network, UNet(recipe)
    network.begin_from(shipped, torch.from_numpy(planes))
    maps = network.eval()(torch.from_numpy(planes))[0, :-1].permute(1, 2, 0).detach().numpy()
    assert maps.std() > 0.5
    np.testing.assert_allclose(shipped(planes[0]), maps, atol=2e-3)
    np.testing.assert_allclose(network.exported()(planes[0]), maps, atol=2e-3)


def test_muon_brings_singular_values_near_one():
    matrix = torch.randn(40, 12, generator=torch.manual_seed(0)) * torch.linspace(1, 9, 12)
    assert np.linalg.svd(orthogonalised(matrix))[1] == pytest.approx([1] * 12, abs=0.35)


@pytest.mark.parametrize("recipe", [IMAGE, HEIGHTS], ids=["image", "heights"])
def test_a_stopped_run_ends_as_an_unbroken_one_and_with_no_other_recipe(
    recipe, tmp_path, monkeypatch
):
    monkeypatch.setattr(train, "_SAVE_EVERY", 2)
    recipe = replace(recipe, steps=4, crops=2, side=32, simulated_plots=3, start=None)
    unbroken = run(recipe, tmp_path / "unbroken")
    record = json.loads(CrownModel.from_bytes(unbroken, "model").training)
    assert (record["validation"], record["recipe"]["steps"]) == ({"4": 0.5}, 4)

    with pytest.raises(ZeroDivisionError):
        run(recipe, tmp_path / "stopped", lambda model: 1 / 0)
    with pytest.raises(SystemExit, match="have changed"):
        run(replace(recipe, rate=1), tmp_path / "stopped")
    assert hash(run(recipe, tmp_path / "stopped")) == hash(unbroken)


def test_the_loss_of_a_batch_falls():
    recipe = replace(HEIGHTS, crops=2, side=32, simulated_plots=3)
    network, batch = UNet(recipe), Batches(recipe, [], [], simulated).draw(1)
    optimisers = train._optimisers(network)
    losses = [train._learn(network, optimisers, batch, 0.02).sum() for _ in range(15)]
    assert losses[-1] < 0.7 * losses[0]
