"""Cross-validation by spatial blocks, and the probabilities that are calibrated on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import bdtrc, log_softmax, softmax

from ..runtime.progress import Progress
from ..runtime.text import listed, tr
from .classifier import fit_classifier

_BLOCKS = 10
# A class is chosen with its share of the samples to this power. With 1, rare classes would all but
# vanish from the map, and with 0 they would be too many.
_PRIOR_POWER = 0.5
_SHARPNESSES = np.geomspace(1e-6, 5, 160)
_SIGNIFICANCE = 0.05
# Two classes are not told apart if the choice between them is right less often than this.
_LEAST_PAIR_ACCURACY = 0.7


def decide(
    scores: np.ndarray, shares: np.ndarray, sharpness: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the class for each row of scores, and the chance that it is right."""
    codes = (scores + _PRIOR_POWER * np.log(shares)).argmax(axis=1)
    chances = softmax(sharpness * scores + np.log(shares), axis=1)
    return codes, chances[np.arange(len(codes)), codes]


@dataclass(frozen=True)
class Validation:
    """How the samples fare when their block is left out.

    `confusion` has a row for each true class and a column for each given one. A class that lies
    in one block cannot be tested, so its row is empty. `alike` are the pairs of classes that are
    not told apart. `chances` and `are_right` have an entry for each tested sample.
    """

    names: Sequence[str]
    counts: np.ndarray
    n_blocks: int
    confusion: np.ndarray
    alike: list[tuple[str, str]]
    sharpness: float
    chances: np.ndarray
    are_right: np.ndarray

    @property
    def accuracy(self) -> float:
        return float(_share(np.trace(self.confusion), self.confusion.sum()))

    @property
    def commonest(self) -> str:
        return self.names[self.confusion.sum(axis=1).argmax()]

    @property
    def baseline(self) -> float:
        """The accuracy of always guessing the `commonest` class."""
        return float(_share(self.confusion.sum(axis=1).max(), self.confusion.sum()))

    @property
    def precisions(self) -> np.ndarray:
        return _share(np.diag(self.confusion), self.confusion.sum(axis=0))

    @property
    def recalls(self) -> np.ndarray:
        return _share(np.diag(self.confusion), self.confusion.sum(axis=1))

    @property
    def f1s(self) -> np.ndarray:
        true, given = self.confusion.sum(axis=1), self.confusion.sum(axis=0)
        return _share(2 * np.diag(self.confusion), (true + given) * (true > 0))

    def summary(self) -> str:
        if not self.confusion.any():
            return tr("The samples are too few to check the classes.")
        message = tr(
            "Of {count} samples, each left out with its neighbours, {accuracy:.0%} were right. "
            "Always guessing {name} gives {baseline:.0%}."
        )
        figures = {"accuracy": self.accuracy, "baseline": self.baseline}
        return message.format(count=self.confusion.sum(), name=self.commonest, **figures)

    def doubts(self) -> list[str]:
        """Return what the user has to be told before trusting the classes."""
        found, total = [], self.confusion.sum()
        if untested := [name for name, row in zip(self.names, self.confusion) if not row.any()]:
            message = tr(
                "These classes have one sample, or all their samples in one place, so they could "
                "not be checked: {classes}. Add samples of them elsewhere."
            )
            found.append(message.format(classes=listed(untested)))
        if total and bdtrc(np.trace(self.confusion) - 1, total, self.baseline) > _SIGNIFICANCE:
            message = tr(
                "The model is not clearly better than always guessing {name}: it is right for "
                "{accuracy:.0%} of the samples left out, and the guess for {baseline:.0%}. Add "
                "samples or bands, or join classes."
            )
            figures = {"accuracy": self.accuracy, "baseline": self.baseline}
            found.append(message.format(name=self.commonest, **figures))
        if self.alike:
            pairs = [tr("{one} from {other}").format(one=a, other=b) for a, b in self.alike]
            found.append(tr("The model cannot tell {pairs}.").format(pairs=listed(pairs)))
        return found


def cross_validate(
    values: np.ndarray, codes: np.ndarray, xy: np.ndarray, names: Sequence[str], progress: Progress
) -> Validation:
    """Leave out each block in turn: neighbours share their light, and would flatter the score."""
    blocks, counts = spatial_blocks(xy, min(_BLOCKS, len(xy))), np.bincount(codes)
    scores = np.full((len(codes), len(names)), -np.inf)
    shares = np.ones_like(scores)
    for done, block in enumerate(blocks):
        progress.update(done / len(blocks))
        learnt = np.delete(np.arange(len(codes)), block)
        present, renumbered, sizes = np.unique(
            codes[learnt], return_inverse=True, return_counts=True
        )
        cells = np.ix_(block, present)
        scores[cells] = fit_classifier(values[learnt], renumbered).scores(values[block])[0]
        shares[cells] = sizes / len(learnt)
    is_known = np.isfinite(scores)
    tested = is_known[np.arange(len(codes)), codes] & (is_known.sum(axis=1) > 1)
    scores, shares, codes = scores[tested], shares[tested], codes[tested]
    sharpness = _calibrated(scores, shares, codes)
    given, chances = decide(scores, shares, sharpness)
    confusion = np.zeros((len(names), len(names)), int)
    np.add.at(confusion, (codes, given), 1)
    pairs = combinations(np.unique(codes).tolist(), 2)
    alike = [(names[a], names[b]) for a, b in pairs if _are_alike(scores, codes, a, b)]
    return Validation(
        names, counts, len(blocks), confusion, alike, sharpness, chances, given == codes
    )


def spatial_blocks(xy: np.ndarray, count: int) -> list[np.ndarray]:
    """Part (n, 2) places into compact blocks of about one size, by halving them again and again."""
    if count < 2 or len(xy) < 2:
        return [np.arange(len(xy))]
    along = xy[:, np.ptp(xy, axis=0).round(3).argmax()].round(3)
    order, even = np.argsort(along, kind="stable"), len(xy) * (count // 2) / count
    # The widest gap near the even cut is likely to run between plots.
    cuts = np.arange(max(round(0.75 * even), 1), min(round(1.25 * even) + 1, len(xy)))
    cut = cuts[np.diff(along[order])[cuts - 1].round(2).argmax()]
    halves = (order[:cut], count // 2), (order[cut:], count - count // 2)
    return [half[block] for half, share in halves for block in spatial_blocks(xy[half], share)]


def _calibrated(scores: np.ndarray, shares: np.ndarray, codes: np.ndarray) -> float:
    """Return the factor on the scores that makes the true classes likeliest (temperature scaling).

    As in Platt's method the truth is softened, since a few right answers prove no certainty.
    """
    is_known, doubt = np.isfinite(scores), 2 / (len(codes) + 2)
    targets = is_known * doubt / is_known.sum(axis=1, keepdims=True)
    targets[np.arange(len(codes)), codes] += 1 - doubt
    logs = (log_softmax(factor * scores + np.log(shares), axis=1) for factor in _SHARPNESSES)
    fits = [log[is_known] @ targets[is_known] for log in logs] if len(codes) else [0]
    return float(_SHARPNESSES[np.argmax(fits)])


def _are_alike(scores: np.ndarray, codes: np.ndarray, a: int, b: int) -> bool:
    wins = (np.mean(scores[codes == x, x] > scores[codes == x, y]) for x, y in ((a, b), (b, a)))
    return bool(sum(wins) / 2 < _LEAST_PAIR_ACCURACY)


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return part / np.where(whole > 0, whole, np.nan)
