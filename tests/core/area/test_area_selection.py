import json

import numpy as np
import pytest

from crownwise.core import CrownwiseError
from crownwise.core.area import model_from_json, model_to_json
from crownwise.core.area.model import AreaModel, Form
from crownwise.core.area.selection import choose_equation
from crownwise.core.area.validation import Validation, cross_validate

NAMES = ["zmean", *"abcdefghijklmno"]


def metrics_of(count, seed=0):
    rng = np.random.default_rng(seed)
    return rng.uniform(3, 30, (count, len(NAMES))), rng


def test_it_finds_the_two_metrics_that_matter_and_their_slopes():
    x, rng = metrics_of(80)
    found = choose_equation(x, NAMES, 200 + 10 * x[:, 3] - 4 * x[:, 7] + rng.normal(0, 5, 80))
    assert found.form is Form.LINEAR
    assert found.slopes == pytest.approx({"c": 10, "g": -4}, abs=0.2)
    assert found.ranges["c"] == (x[:, 3].min(), x[:, 3].max())


def test_few_plots_seldom_draw_in_a_metric_that_is_noise():
    lured = 0
    for seed in range(100):
        x, rng = metrics_of(12, seed)
        values = (50 + 10 * x[:, 0] + rng.normal(0, 60, 12)).clip(0)
        lured += bool(choose_equation(x, NAMES, values).slopes.keys() - {"zmean"})
    assert lured <= 10


def test_the_error_includes_the_choice_of_model():
    """The best of so many noisy metrics would seem to explain over half."""
    rng = np.random.default_rng(1)
    names, explained = [f"band_{n}" for n in range(200)], []
    for _ in range(5):
        x, values = rng.uniform(0, 1, (12, 200)), rng.uniform(100, 300, 12)
        explained.append(cross_validate(x, names, values).explained)
    assert np.mean(explained) < 0.1


def test_a_plot_has_no_say_in_its_own_prediction():
    x, rng = metrics_of(15)
    values = 10 * x[:, 0] * rng.lognormal(0, 0.2, 15)
    before = cross_validate(x, NAMES, values).predicted
    values[4] *= 30
    after = cross_validate(x, NAMES, values).predicted
    assert after[4] == before[4] and not np.allclose(after, before)


def test_a_logarithmic_fit_is_corrected_for_bias():
    x, rng = metrics_of(2000)
    means = 2 * (1 + x[:, 0]) ** 1.6
    found = choose_equation(x, NAMES, means * rng.lognormal(-(0.6**2) / 2, 0.6, 2000))
    assert found.form is Form.POWER
    assert found.factor == pytest.approx(np.exp(0.6**2 / 2), rel=0.04)
    assert found.predict(x, NAMES).mean() == pytest.approx(means.mean(), rel=0.04)


@pytest.mark.parametrize(
    ("form", "curve"),
    [
        (Form.LINEAR, lambda h: 12 * h - 30),
        (Form.ROOT, lambda h: (h - 2.5) ** 2),
        (Form.POWER, lambda h: 9e3 * (1 + h) ** -1.5),
    ],
)
def test_the_written_equation_is_the_one_used_and_is_never_negative_or_endless(form, curve):
    x, _ = metrics_of(30)
    found = choose_equation(x, NAMES, curve(x[:, 0]))
    assert found.form is form
    text = found.written("y").partition("=")[2]
    for sign, code in {"×": "*", "−": "-", "^": "**", "²": "**2"}.items():
        text = text.replace(sign, code)
    assert eval(text, {"zmean": x[:, 0]}) == pytest.approx(found.predict(x, NAMES), rel=1e-3)
    far = found.predict(np.outer([-5, 0, 1, 1e4], np.ones(len(NAMES))), NAMES)
    assert (far >= 0).all() and (far <= found.ceiling).all()
    model = AreaModel("объём", found, 20, 0.5, 30, 1.5)
    assert model_from_json(model_to_json(model)) == model


@pytest.mark.parametrize("value", [0, 7])
def test_plots_that_are_all_alike_give_their_value(value):
    x, _ = metrics_of(9)
    assert cross_validate(x, NAMES, np.full(9, float(value))).predicted == pytest.approx(value)


def test_two_felled_plots_do_not_hide_each_other_and_sound_plots_are_seldom_named():
    named = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        predicted = rng.uniform(100, 500, 20)
        observed = predicted * rng.lognormal(0, 0.15, 20)
        named += len(Validation(observed, predicted).misfits())
        felled = np.argsort(predicted)[-2:]
        observed[felled] = 10
        assert set(Validation(observed, predicted).misfits()[:2]) == set(felled)
    assert named <= 8


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"version": 2}, "Update the plugin"),
        ({"format": "crownwise-classifier"}, "not a saved area-based model"),
        ({"form": "cubic"}, "damaged"),
        ({"slopes": {"other": 1}}, "ranges"),
        ({"slopes": [1]}, "damaged"),
        ({"intercept": float("nan")}, "intercept"),
        ({"factor": -1}, "factor"),
        ({"cell_size": 0}, "cell_size"),
    ],
)
def test_a_newer_or_damaged_file_is_refused(change, said):
    x, _ = metrics_of(9)
    text = model_to_json(AreaModel("v", choose_equation(x, NAMES, x[:, 0]), 20, 1, 9, 0))
    with pytest.raises(CrownwiseError, match=said):
        model_from_json(json.dumps(json.loads(text) | change))
