import json
from dataclasses import replace

import numpy as np
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.metrics import confusion_matrix
from sklearn.model_selection import PredefinedSplit, cross_val_predict

from crownwise.core import CrownwiseError, Progress
from crownwise.core.counting import Strategy, train_classifier
from crownwise.core.counting.classification.classifier import classifier_confusion, stage_confusion
from crownwise.core.counting.classification.comparison import PixelTraining, compare_strategies
from crownwise.core.counting.classification.discriminant import LINEAR, QUADRATIC, fit_discriminant
from crownwise.core.counting.classification.storage import classifier_from_json, classifier_to_json
from crownwise.core.counting.classification.strategy import Split, parse_priors, parse_stages
from crownwise.core.counting.classification.variables import BOTH
from crownwise.core.counting.training import TrainingPixels

CLASSES = ("hedge", "lake", "tree")


def clouds(sizes=(900, 1500, 600), seed=0):
    random = np.random.default_rng(seed)
    parts = [random.normal(size=(n, 4)) @ random.normal(size=(4, 4)) for n in sizes]
    values = np.vstack([part + random.normal(0, 1.5, 4) for part in parts])
    return TrainingPixels(values, np.repeat(range(len(sizes)), sizes), np.arange(sum(sizes)) // 100)


@pytest.mark.parametrize("priors", [(1, 1, 1), (9, 15, 6), (7, 1, 2)])
@pytest.mark.parametrize(
    ("pooling", "peer"),
    [(LINEAR, LinearDiscriminantAnalysis), (QUADRATIC, QuadraticDiscriminantAnalysis)],
)
def test_discriminants_agree_with_scikit_learn(pooling, peer, priors):
    pixels, unseen = clouds(), clouds(seed=1).values
    priors = np.array(priors) / sum(priors)
    ours = fit_discriminant(pixels.values, pixels.codes, priors, pooling)
    theirs = peer(priors=priors).fit(pixels.values, pixels.codes).predict_proba(unseen).T
    # Newer versions of scikit-learn divide by n where older ones, and we, divide by n - 1.
    sizes = np.bincount(pixels.codes)[:, None, None]
    shrunk = ours.covariances * (1 - 1 / (sizes if pooling == QUADRATIC else sizes.mean()))
    readings = ours, replace(ours, covariances=shrunk)
    assert min(np.abs(one.probabilities(unseen) - theirs).max() for one in readings) < 1e-8


def test_regression_on_a_dummy_variable_is_the_linear_rule():
    pixels, unseen = clouds((300, 1100)), clouds(seed=2).values
    x, w = pixels.values, pixels.codes == 0
    b0, *b = np.linalg.lstsq(np.column_stack([np.ones(len(x)), x]), w * 1.0, rcond=None)[0]
    boundary = w.mean() - (x.mean(axis=0) - (x[w].mean(axis=0) + x[~w].mean(axis=0)) / 2) @ b
    scores = fit_discriminant(x, pixels.codes, np.ones(2), LINEAR).scores(unseen)
    ratios = (scores[0] - scores[1]) / (b0 + unseen @ b - boundary)
    assert ratios.min() > 0
    assert ratios == pytest.approx(ratios[0], rel=1e-6)


def test_stages_are_discriminants_in_turn_each_on_its_own_bands():
    pixels, unseen = clouds(), clouds(seed=3).values
    strategy = Strategy(parse_stages("LAKE | * @ 1; tree | hedge @ 2, 4", CLASSES))
    classifier = train_classifier(pixels, CLASSES, [1, 2, 3, 4], strategy)
    land = pixels.codes != 1
    first, second = (QuadraticDiscriminantAnalysis(priors=[0.5, 0.5]) for _ in range(2))
    first.fit(pixels.values[:, :1], land)
    second.fit(pixels.values[land][:, [1, 3]], pixels.codes[land])
    expected = np.where(first.predict(unseen[:, :1]), second.predict(unseen[:, [1, 3]]), 1)
    assert np.mean(classifier.classify(unseen)[0] == expected) > 0.998


def test_a_pooled_group_has_the_sum_of_its_priors():
    splits = parse_stages("tree | *", CLASSES)
    given = Strategy(splits, priors=parse_priors("tree=0,5; lake = 1; hedge=2.5", CLASSES))
    for strategy, expected in ((given, 0.125), (Strategy(splits, proportional=True), 0.2)):
        classifier = train_classifier(clouds(), CLASSES, [1, 2, 3, 4], strategy)
        assert classifier.names == ["hedge + lake", "tree"]
        assert classifier.stages[0].discriminant.priors[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("ending", "expected"),
    [("", 0.2), ("= Equal", 0.5), ("= proportional", 0.4), ("@ 1 = 1,5 : 0.5", 0.75)],
)
def test_a_stage_may_have_its_own_priors(ending, expected):
    splits = parse_stages(f"lake | *; tree | hedge {ending}", CLASSES)
    classifier = train_classifier(
        clouds(), CLASSES, [1, 2, 3, 4], Strategy(splits, priors=(4, 5, 1))
    )
    assert [s.discriminant.priors[0] for s in classifier.stages] == pytest.approx([0.5, expected])


def test_a_stage_counts_the_pixels_that_were_passed_to_it():
    pixels, strategy = clouds(), Strategy(parse_stages("lake | * @ 1; tree | hedge", CLASSES))
    classifier = train_classifier(pixels, CLASSES, [1, 2, 3, 4], strategy)
    whole = classifier_confusion(classifier, pixels, strategy)
    first, second = classifier.stages
    is_land = pixels.codes != 1
    passed = first.discriminant.scores(pixels.values[:, :1]).argmax(axis=0) == 1
    expected = confusion_matrix(is_land, passed)
    assert np.array_equal(stage_confusion(classifier, first, whole).apparent, expected)
    land = pixels.only(is_land & passed)
    expected = confusion_matrix(land.codes == 0, second.discriminant.scores(land.values).argmax(0))
    assert np.array_equal(stage_confusion(classifier, second, whole).apparent, expected)


def test_densities_are_logarithms_beside_the_values_and_black_has_one():
    pixels = clouds()
    light = replace(pixels, values=np.exp(pixels.values / 5))
    strategy = Strategy(parse_stages("hedge | lake | tree @ 2, D3", CLASSES))
    classifier = train_classifier(light, CLASSES, [1, 2, 3, 4], strategy)
    mixed = np.column_stack([light.values[:, 1], pixels.values[:, 2]])
    peer = QuadraticDiscriminantAnalysis(priors=[1 / 3] * 3).fit(mixed, pixels.codes)
    assert np.mean(classifier.classify(light.values)[0] == peer.predict(mixed)) > 0.998
    assert np.isfinite(classifier.classify(np.array([[0.0] * 4, [-1.0] * 4]))[1]).all()
    (stage,) = train_classifier(light, CLASSES, [1, 2, 3, 4], Strategy(variables=BOTH)).stages
    assert " ".join(map(str, stage.variables)) == "1 2 3 4 d1 d2 d3 d4"


def test_a_compared_strategy_scores_as_it_does_in_scikit_learn():
    pixels = clouds((300, 500, 200))
    classifier = train_classifier(pixels, CLASSES, [1, 2, 3, 4], Strategy())
    trials = compare_strategies(PixelTraining(classifier, pixels, Strategy()), 2)
    pooled = next(t for t in trials if t.grouping == "Pooled" and t.strategy.proportional)
    is_other = pixels.codes != 2
    # Ten samples, so each fold holds one out.
    given = cross_val_predict(
        QuadraticDiscriminantAnalysis(), pixels.values, is_other, cv=PredefinedSplit(pixels.samples)
    )
    assert pooled.confusion.validated == pytest.approx(confusion_matrix(is_other, given), abs=2)


def test_class_names_may_hold_the_separators():
    assert parse_stages("a+b + x|y | c; d", ("a+b", "c; d", "x|y")) == (Split(((0, 2), (1,))),)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tree | pond", "no class 'pond'"),
        ("tree | lake", "each class once"),
        ("tree | tree | *", "each class once"),
        ("tree | *; tree | lake", r"hedge \+ lake"),
        ("tree | * @ red", "band numbers"),
        ("tree | * @ d", "band numbers"),
        ("tree | * = 1 : 2 : 3", "each of its 2 groups"),
        ("tree | * = 1 : 0", "above 0"),
        ("tree | * = even", "'= equal'"),
        ("@", "each class once"),
    ],
)
def test_faulty_stages_are_explained(text, cause):
    with pytest.raises(CrownwiseError, match=cause):
        parse_stages(text, CLASSES)


def test_selection_keeps_the_bands_that_part_the_classes():
    random, codes = np.random.default_rng(0), np.repeat([0, 1], 500)
    values = random.normal(size=(1000, 5)) + np.outer(codes, [0, 2, 0, 4, 0])
    pixels = TrainingPixels(values, codes, codes)
    classifier = train_classifier(pixels, "ab", range(1, 6), Strategy(selects_bands=True))
    assert classifier.stages[0].bands == (4, 2)


def test_singular_covariances_work_and_are_named():
    pixels, warnings = clouds((200, 200, 1)), []
    values = np.column_stack([pixels.values, pixels.values[:, 0], np.full(401, 7)])
    values[pixels.codes == 1, :5] = 30
    pixels = TrainingPixels(values, pixels.codes, pixels.samples)
    progress = Progress(warn=warnings.append)
    classifier = train_classifier(pixels, CLASSES, range(1, 7), Strategy(), progress)
    assert np.mean(classifier.classify(values)[0] == pixels.codes) > 0.9
    assert len(warnings) == 4
    for name, warning in zip(["Band 5", "Band 6", "'lake'", "'tree'"], warnings):
        assert name in warning
    with pytest.raises(CrownwiseError, match="same value in bands 6"):
        train_classifier(pixels, CLASSES, range(1, 7), Strategy(parse_stages("tree|*@6", CLASSES)))


def test_cross_validation_holds_out_whole_samples():
    # Each sample has its own colour, so only a rule that saw it can know it.
    random, samples = np.random.default_rng(0), np.repeat(range(9), 30)
    values = random.normal(0, 5, (9, 12))[samples] + random.normal(0, 0.1, (270, 12))
    pixels = TrainingPixels(values, samples // 4, samples)
    classifier = train_classifier(pixels, CLASSES, range(12), Strategy())
    tables = classifier_confusion(classifier, pixels, Strategy())
    assert np.diag(tables.apparent).tolist() == [120, 120, 30]
    assert tables.validated.sum(axis=1).tolist() == [120, 120, 0]
    assert np.trace(tables.validated) < 200


def test_a_saved_classifier_gives_the_same_classes_and_damage_is_refused():
    pixels = clouds()
    strategy = Strategy(parse_stages("lake | * @ 4; tree | * @ 2 4", CLASSES))
    classifier = train_classifier(pixels, CLASSES, [1, 2, 3, 4], strategy)
    text = classifier_to_json(classifier)
    loaded = classifier_from_json(text, "rule.json")
    assert loaded.bands == (2, 4)
    assert np.array_equal(
        loaded.classify(pixels.values[:, [1, 3]]), classifier.classify(pixels.values)
    )

    document = json.loads(text)
    assert document["version"] == 1, "which release 1.1 can read"
    with pytest.raises(CrownwiseError, match=r"version 3.*Update"):
        classifier_from_json(json.dumps({**document, "version": 3}), "rule.json")
    first, second = document["stages"]
    stages = [[], [second], [{**first, "means": [1]}], [{**first, "covariances": [[[-1]]] * 2}]]
    stages += [[{**first, "whites": whites}] for whites in ([-1], [9, 9], 9)]
    for damaged in (
        text[:99],
        "[]",
        b"\xff",
        *(json.dumps({**document, "stages": s}) for s in stages),
    ):
        with pytest.raises(CrownwiseError, match=r"rule\.json is not a classifier"):
            classifier_from_json(damaged, "rule.json")
