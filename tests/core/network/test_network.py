import numpy as np
import pytest
from scipy.signal import correlate2d

from crownwise.core import CancelledError, Progress
from crownwise.core.crowns.prediction import shipped_model
from crownwise.core.network import Layer, Network, neighbourhoods, refit, strips
from crownwise.core.network.refitting import gradients
from crownwise.core.network.unet import LAST_LAYERS


def slowly(layer, values):
    """Every tap of the kernel in turn, in double precision."""
    size = len(layer.kernel)
    stride, padding = {1: (1, 0), 2: (2, 0), 3: (1, 1), 4: (2, 1)}[size]
    padded = np.pad(values.astype(float), [(padding, padding)] * 2 + [(0, 0)])
    result = np.tile(layer.bias.astype(float), (*np.floor_divide(values.shape[:2], stride), 1))
    for row, column, down, across in np.ndindex(*result.shape[:2], size, size):
        pixel = padded[stride * row + down, stride * column + across]
        result[row, column] += pixel @ layer.kernel[down, across]
    return result


def test_the_shipped_network_agrees_with_a_slow_reference():
    network = shipped_model().network
    planes = np.random.default_rng(0).normal(size=(32, 48, 8)).astype(np.float32)

    def layer(name, values, added=0):
        return np.maximum(slowly(network.layers[name], values) + added, 0)

    levels = [layer("fine", layer("stem", planes))]
    for level, blocks in (1, 1), (2, 2), (3, 2):
        values = layer(f"down{level}", levels[-1])
        for name in (f"block{level}_{block}" for block in range(blocks)):
            values = layer(name + "b", layer(name + "a", values), values)
        levels.append(values)
    for level in 3, 2, 1:
        coarse = slowly(network.layers[f"up{level}"], values)
        values = layer(f"join{level}", levels[level - 1] + np.kron(coarse, np.ones((2, 2, 1))))
    expected = slowly(network.layers["maps"], layer("head", values))
    assert expected.std() > 0.5
    np.testing.assert_allclose(network(planes), expected, atol=1e-3)


def test_a_layer_is_a_correlation_even_across_its_strips():
    rng = np.random.default_rng(1)
    values, kernel = rng.normal(size=(300, 200, 1)), rng.normal(size=(3, 3, 1, 1))
    found = Layer(kernel.astype("f4"), np.float32([2]))(values.astype("f4"), rectify=False)
    expected = correlate2d(values[..., 0], kernel[..., 0, 0], "same") + 2
    np.testing.assert_allclose(found[..., 0], expected, atol=1e-4)


@pytest.mark.parametrize("size", [1, 2, 3, 4])
@pytest.mark.parametrize("cached", [1, 2000, 10**6])
@pytest.mark.parametrize("shape", [(2, 2), (14, 4), (26, 6), (12, 8)])
def test_every_kind_of_layer_agrees_with_it_in_strips_of_any_height(
    monkeypatch, size, cached, shape
):
    monkeypatch.setattr(strips, "_CACHED_VALUES", cached)
    rng = np.random.default_rng(2)
    layer = Layer(rng.standard_normal((size, size, 5, 3), "f4"), rng.standard_normal(3, "f4"))
    values = rng.standard_normal((*shape, 5), "f4")
    np.testing.assert_allclose(layer(values, rectify=False), slowly(layer, values), atol=1e-4)


def test_planes_that_are_left_off_count_as_zeros():
    planes = np.random.default_rng(0).standard_normal((32, 32, 8), "f4")
    planes[..., 4:], network = 0, shipped_model().network
    np.testing.assert_allclose(network(planes[..., :4]), network(planes), atol=1e-4)


@pytest.mark.parametrize("shape", [(1, 1), (2, 34), (17, 16)])
def test_any_shape_gives_a_cell_for_two_pixels(shape):
    maps = shipped_model().network(np.ones((*shape, 8), np.float32))
    assert maps.shape == (*np.ceil(np.divide(shape, 2)), 8)


def last_layers(rng):
    shapes = (3, 3, 4, 6), (1, 1, 6, 5), (1, 1, 5, 2)
    layers = [Layer(*(rng.normal(0, 0.4, s).astype("f4") for s in (k, k[-1]))) for k in shapes]
    return Network(dict(zip(LAST_LAYERS, layers)))


def test_gradients_are_the_slopes_of_the_loss():
    rng = np.random.default_rng(2)
    weights = [rng.normal(size=shape) for shape in [(5, 4), (1, 4), (4, 3), (1, 3), (3, 2), (1, 2)]]
    inputs, wanted = rng.normal(size=(20, 5)), rng.normal(size=(20, 2))

    def loss():
        a, b, c, d, e, f = weights
        return ((((inputs @ a + b).clip(0) @ c + d).clip(0) @ e + f - wanted) ** 2).sum() / 40

    found = gradients(weights, inputs, np.arange(20), lambda maps, rows: maps - wanted[rows])
    for weight, slopes in zip(weights, found):
        for index in np.ndindex(weight.shape):
            before = loss()
            weight[index] += 1e-7
            assert slopes[index] == pytest.approx((loss() - before) / 1e-7, abs=1e-3)
            weight[index] -= 1e-7


def test_refitting_learns_from_the_chosen_cells_alone_and_can_be_cancelled():
    rng = np.random.default_rng(3)
    network, features = last_layers(rng), rng.normal(size=(30, 40, 4)).astype(np.float32)
    wanted = network.maps(features) + np.roll(features[..., :2], 1, axis=1) / 2
    told = np.where(np.arange(30)[:, None, None] < 20, wanted, np.nan).reshape(-1, 2)
    sample = neighbourhoods(features, *np.indices((30, 40)).reshape(2, -1))
    lesson = sample, np.arange(800), lambda maps, rows: maps - told[rows], 300
    before, after = (
        np.mean((each.maps(features) - wanted)[20:, 1:] ** 2)
        for each in (network, refit(network, *lesson))
    )
    assert after < 0.3 * before
    with pytest.raises(CancelledError):
        refit(network, *lesson, Progress(is_cancelled=lambda: True))
