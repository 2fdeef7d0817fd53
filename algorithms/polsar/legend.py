"""What each class or segment is called, and its colour."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.polsar import matrices, palette, scattering
from ...core.polsar.dendrogram import Dendrogram
from ...core.polsar.groups import Groups
from ...core.polsar.pauli import PauliStretch
from ...core.runtime.text import tr

# More colours than this cannot be told apart, however they are chosen.
_MOST_KEPT_APART = 255


@dataclass(frozen=True)
class Legend:
    """An entry for each group. `mechanisms` are the main ones, with their `percents` of the power.

    Two channels cannot tell them, and they are then None and NaN.
    """

    rgb: list[list[int]]
    span_db: np.ndarray
    entropy: np.ndarray
    alpha: np.ndarray
    mechanisms: list[str | None]
    percents: np.ndarray

    @classmethod
    def of(cls, groups: Groups, dendrogram: Dendrogram) -> Legend:
        means = groups.means
        rgb = palette.off_white(PauliStretch.fitted(dendrogram.leaves).colours(means).T)
        # Segments of one cover are meant to look alike.
        if not dendrogram.is_spatial and len(groups) <= _MOST_KEPT_APART:
            rgb = palette.kept_apart(rgb, groups.sizes)
        entropy, alpha = scattering.entropy_and_alpha(means)
        mechanisms: list[str | None] = [None] * len(groups)
        percents = np.full(len(groups), np.nan)
        if matrices.order(means) == 3:
            shares = scattering.mechanism_shares(means)
            mechanisms = [scattering.MECHANISMS[main] for main in shares.argmax(axis=0)]
            percents = 100 * shares.max(axis=0)
        span_db = 10 * np.log10(matrices.span(means))
        return cls(rgb.tolist(), span_db, entropy, alpha, mechanisms, percents)

    def colours(self) -> list[str]:
        return ["#{:02x}{:02x}{:02x}".format(*colour) for colour in self.rgb]

    def labels(self) -> list[str]:
        names = {
            scattering.SURFACE: tr("surface {percent:.0f}%"),
            scattering.VOLUME: tr("volume {percent:.0f}%"),
            scattering.DOUBLE_BOUNCE: tr("double bounce {percent:.0f}%"),
        }
        figures, labels = tr("entropy {entropy:.2f}, alpha {alpha:.0f}°, {power:.1f} dB"), []
        for row, mechanism in enumerate(self.mechanisms):
            name = names[mechanism].format(percent=self.percents[row]) + ", " if mechanism else ""
            measured = figures.format(
                entropy=self.entropy[row], alpha=self.alpha[row], power=self.span_db[row]
            )
            labels.append(f"{row + 1}: {name}{measured}")
        return labels
