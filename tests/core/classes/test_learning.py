import doctest
import json
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import Point
from sklearn.metrics import precision_recall_fscore_support

from crownwise.core import ArrayScene, CrownwiseError, Engine, Progress
from crownwise.core.classes import ClassModel, Footprints, Samples, classify_crowns, job
from crownwise.core.classes.classifier import fit_classifier
from crownwise.core.classes.validation import Validation, cross_validate, decide, spatial_blocks

XY = np.argwhere(np.ones((12, 12)))[:, ::-1] * 10 + 5.0
CROWNS, KINDS = Footprints.of_discs(XY, 9), np.random.default_rng(0).integers(3, size=144)
TRUTH = np.array(["ash", "elm", "oak"])[KINDS]
STORED = Path(__file__).parents[2] / "stored/1/class_model.json"


def image(n_bands=5, seed=0):
    """Squares of three kinds, of which the second and the third each stand out in one band."""
    spectra = np.ones((3, n_bands))
    spectra[1, 0] = spectra[2, -1] = 1.3
    values = np.kron(spectra[KINDS].T.reshape(-1, 12, 12), np.ones((10, 10)))
    return values * np.random.default_rng(seed).lognormal(0, 0.1, values.shape)


def classified(values, taught=slice(0, None, 3), classes=TRUTH, **more):
    samples = Samples([Point(xy) for xy in XY[taught]], classes[taught])
    return classify_crowns(ArrayScene(values, 0.5, False), CROWNS, samples, **more)


@pytest.mark.parametrize("n_bands", [3, 5, 40])
def test_every_band_counts_and_a_saved_model_gives_the_same(n_bands):
    values = image(n_bands)
    result = classified(values)
    assert np.mean(result.classes == TRUTH) > 0.97
    model = ClassModel.from_bytes(result.model.to_bytes(), "model")
    again = classify_crowns(
        ArrayScene(values, 0.5, False), CROWNS, model=model, engine=Engine(32, 2)
    )
    assert again.chances[1::3] == pytest.approx(result.chances[1::3], abs=1e-4)
    assert (result.chances[::3] == 1).all() and (again.chances < 1).all()


@pytest.mark.parametrize("n_bands", [5, 40])
def test_negative_constant_and_repeated_bands(n_bands):
    values = image(n_bands)
    values[0], values[1], values[2] = values[0] - 1.2, 0, values[3]
    assert np.mean(classified(values).classes == TRUTH) > 0.95


def test_heights_on_another_grid_tell_what_the_image_does_not():
    heights = ArrayScene(np.kron(10 + 5 * KINDS.reshape(12, 12), np.ones((5, 5))), 1)
    result = classified(image()[1:4], heights=heights)
    assert np.mean(result.classes == TRUTH) > 0.9
    with pytest.raises(CrownwiseError, match="needs them here too"):
        classify_crowns(ArrayScene(image()[1:4], 0.5), CROWNS, model=result.model)


def test_a_class_of_one_sample_is_learnt_but_not_scored():
    taught, warnings = [*np.flatnonzero(KINDS < 2)[::3], np.argmax(KINDS == 2)], []
    result = classified(image(), taught, progress=Progress(warn=warnings.append))
    assert "could not be checked: oak." in warnings[0]
    assert result.validation.confusion.sum() == len(taught) - 1
    assert np.mean(result.classes[KINDS == 2] == "oak") > 0.5


def test_one_sample_of_each_class_promises_nothing():
    result = classified(image(), [np.argmax(kind == KINDS) for kind in range(3)])
    assert np.isnan(result.validation.accuracy)
    assert np.sort(result.chances)[-4] < 0.6


def test_a_flight_unlike_the_samples_is_doubted():
    model, warnings = classified(image()).model, []
    for values, size in ((image(seed=1), 0.5), (image() * [[[1]], [[2]], [[1]], [[1]], [[1]]], 2)):
        assert not warnings
        progress = Progress(warn=warnings.append)
        classify_crowns(ArrayScene(values, size), CROWNS, model=model, progress=progress)
    assert "pixels of 0.5 m" in warnings[0] and "unlike every sample" in warnings[1]


def test_a_model_of_version_1_still_works():
    model = ClassModel.from_bytes(STORED.read_bytes(), STORED.name)
    result = classify_crowns(ArrayScene(image(3), 0.5), CROWNS, model=model)
    assert np.mean(result.classes == TRUTH) > 0.95


@pytest.mark.parametrize(
    "damage",
    [{"names": ["a"]}, {"centre": [1]}, {"classifier": 3}, {"shares": [0, 1, 1]}, {"roles": []}],
)
def test_a_damaged_model_is_refused(damage):
    with pytest.raises(CrownwiseError, match="damaged"):
        ClassModel.from_bytes(json.dumps(json.loads(STORED.read_text()) | damage).encode(), "m")


def test_blocks_keep_plots_whole_so_that_their_light_cannot_flatter():
    rng = np.random.default_rng(0)
    plots = np.repeat(np.arange(10), rng.integers(28, 33, 10))
    xy = np.column_stack([100 * plots, 0 * plots]) + rng.uniform(0, 20, (len(plots), 2))
    assert [len(set(plots[block])) for block in spatial_blocks(xy, 10)] == [1] * 10
    values = rng.normal(size=(10, 20))[plots] + rng.normal(0, 0.3, (len(plots), 20))
    assert cross_validate(values, plots % 2, xy, "ab", Progress()).accuracy < 0.75


def test_chances_are_calibrated_on_new_crowns():
    rng = np.random.default_rng(0)
    codes = rng.choice(3, 6000, p=[0.6, 0.3, 0.1])
    values = 1.5 * np.eye(3, 30)[codes] + rng.normal(size=(6000, 30))
    checked = cross_validate(values[:300], codes[:300], rng.random((300, 2)), "abc", Progress())
    scores = fit_classifier(values[:300], codes[:300]).scores(values[300:])[0]
    given, chances = decide(scores, checked.counts / 300, checked.sharpness)
    for part in np.array_split(np.argsort(chances), 4):
        assert chances[part].mean() == pytest.approx(
            np.mean((given == codes[300:])[part]), abs=0.07
        )


def test_the_example_in_the_docstring_runs():
    failed, tried = doctest.testmod(job)
    assert tried and not failed


def test_scores_agree_with_scikit_learn():
    truth, given = np.random.default_rng(0).integers(3, size=(2, 50))
    table = np.histogram2d(truth, given, 3)[0].astype(int)
    checked = Validation("abc", table.sum(1), 10, table, [], 1, np.ones(50), truth == given)
    ours = checked.precisions, checked.recalls, checked.f1s
    assert np.array(ours) == pytest.approx(
        np.array(precision_recall_fscore_support(truth, given)[:3])
    )
    assert checked.baseline == np.bincount(truth).max() / 50
