"""The canopy of an image: told from the ground where ground shows, and from shade otherwise."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage, special

from ...filters import otsu_threshold, smooth
from ...survey import known_values
from ...text import tr
from .spectral import BRIGHTNESS, EXCESS_GREEN, TEXTURE, SpectralPlanes
from .surface import View

# Brightness, in deviations from the scene's mean.
_LIT, _SHADE = -0.3, -1.0
# Greenness, (2G - R - B) / brightness: nothing over the first is bare, all over the second is leaf.
_BARE, _LEAFY = 0.12, 0.22
_LEAST_GREEN_CONTRAST, _BARE_SHARE_OF_MEAN = 0.15, 0.7
_SMOOTH_TEXTURE = -3.85
# The shares of a scene past which it is an open stand on bare ground, or on a meadow.
_BARE_SHARE, _MEADOW_SHARE = 0.19, 0.3
_EDGE_SOFTNESS = 0.17
_TWO_CLASSES = 0.85
"""The share of the variance that one split has to explain; in a bell curve it is 0.64."""
_BLANK = 0.025
"""A scene whose brightness and colour vary less than this shows nothing but noise."""


@dataclass(frozen=True)
class Cover:
    """Canopy is where a weighted sum of the four planes exceeds `level`."""

    weights: tuple[float, ...]
    level: float

    def score(self, planes: np.ndarray) -> np.ndarray:
        return sum(float(w) * plane for w, plane in zip(self.weights, planes)) - float(self.level)


@dataclass(frozen=True)
class ImageCanopy:
    """With a `cover` the stand is open. Without one, all that is not shade may be a crown."""

    spectral: SpectralPlanes
    source: str
    bare: float
    """The greenness under which a lit pixel has no leaves."""
    shade: float
    cover: Cover | None = None
    lit_centre: float = 0.0
    lit_spread: float = 1.0
    spread: float = 1.0

    @property
    def diameter(self) -> float:
        return self.spectral.diameter

    @classmethod
    def of(cls, patches: list[np.ndarray], diameter: float) -> ImageCanopy:
        spectral = SpectralPlanes.of(patches, diameter)
        sample = spectral.sample(patches)
        greenness = spectral.absolute(sample, EXCESS_GREEN)
        if (sample.std(axis=1) * spectral.spread)[:TEXTURE].max() < _BLANK:
            return cls(spectral, "colour", -np.inf, shade=np.inf)
        shade = shade_level(sample[BRIGHTNESS])
        if np.ptp(greenness) < 1e-3:
            return cls(spectral, "grey", -np.inf, shade).covered_by(None, patches)
        split = otsu_threshold(greenness)
        closed = cls(spectral, "colour", min(split, _BARE), shade)
        return closed.covered_by(_natural_cover(spectral, sample, split), patches)

    def covered_by(self, cover: Cover | None, patches: list[np.ndarray]) -> ImageCanopy:
        """Return this canopy with another cover, and its surface scaled on the patches."""
        canopy = replace(self, cover=cover, lit_centre=0.0, lit_spread=1.0, spread=1.0)
        planes = [self.spectral.planes(patch) for patch in patches]
        if cover is not None:
            lit = known_values([p[BRIGHTNESS][cover.score(p) > 0] for p in planes])
            if len(lit):
                canopy = replace(
                    canopy, lit_centre=float(lit.mean()), lit_spread=float(lit.std()) + 0.05
                )
        surface = known_values([canopy.view_of_planes(p).surface for p in planes])
        return replace(canopy, spread=float(surface.std()) + 0.05)

    def description(self) -> str:
        if self.cover is None:
            return tr("Canopy: closed. Crowns are sought in all but shade, by their brightness.")
        signs = (
            (tr("darker"), tr("brighter")),
            (tr("less green"), tr("greener")),
            (tr("less blue"), tr("bluer")),
            (tr("smoother"), tr("rougher")),
        )
        traits = [
            f"{words[int(weight > 0)]} ({abs(weight):.2f})"
            for words, weight in zip(signs, self.cover.weights)
            if abs(weight) >= 0.05
        ]
        message = tr(
            "Canopy: open. Against the ground it is {traits}; the threshold is {level:.2f}."
        )
        return message.format(traits=", ".join(traits), level=self.cover.level)

    def view(self, values: np.ndarray) -> View:
        return self.view_of_planes(self.spectral.planes(values))

    def view_of_planes(self, planes: np.ndarray) -> View:
        view = self._closed(planes) if self.cover is None else self._open(planes, self.cover)
        texture = self.spectral.absolute(planes, TEXTURE)
        return replace(
            view, surface=view.surface / self.spread, spectral=planes[:3], texture=texture
        )

    def _open(self, planes: np.ndarray, cover: Cover) -> View:
        """Each patch of canopy is a plateau over the ground, with its lit parts as hills."""
        score = cover.score(planes)
        lit = np.clip((planes[BRIGHTNESS] - self.lit_centre) / self.lit_spread, -1.5, 2)
        return View(special.expit(score / _EDGE_SOFTNESS) * (1.75 + (lit + score) / 2), score > 0)

    def _closed(self, planes: np.ndarray) -> View:
        """Brightness is the surface, raised for the pale crowns of dead trees."""
        brightness = planes[BRIGHTNESS]
        mask = brightness > self.shade
        if self.source == "grey":
            return View(brightness, mask)
        greenness = self.spectral.absolute(planes, EXCESS_GREEN)
        if self.spectral.centre[EXCESS_GREEN] > _BARE:
            mask &= ~self._clearings(greenness, mask)
        pallor = np.clip((self.bare + 0.03 - greenness) / 0.1, 0, 1) * np.clip(brightness, 0, 1)
        pale = smooth(pallor, 0.07 * self.diameter) > 0.15
        return View(brightness + 1.5 * pallor, mask, pale=pale)

    def _clearings(self, greenness: np.ndarray, unshaded: np.ndarray) -> np.ndarray:
        """Mark roads, rock and soil in a green forest: bare patches too big to be a dead crown."""
        bare = unshaded & (
            greenness < max(self.bare, _BARE_SHARE_OF_MEAN * self.spectral.centre[EXCESS_GREEN])
        )
        near_bare, near = (
            smooth(m.astype(np.float32), 0.6 * self.diameter) for m in (bare, unshaded)
        )
        wide = near_bare > 0.6 * np.maximum(near, 0.6)
        return bare & ndimage.maximum_filter(wide, 2 * round(self.diameter) + 1)


def shade_level(brightness: np.ndarray) -> float:
    """Return the level between two clear classes of brightness, or else that of deep shade.

    Both are in deviations from the mean of the logarithm.
    """
    split = otsu_threshold(brightness)
    bright = brightness > split
    if bright.any() and not bright.all():
        step = brightness[bright].mean() - brightness[~bright].mean()
        if step**2 * bright.var() > _TWO_CLASSES * brightness.var():
            return max(split, _SHADE)
    return _SHADE


def _natural_cover(spectral: SpectralPlanes, sample: np.ndarray, split: float) -> Cover | None:
    """Return greenness where much bare ground shows, texture on a meadow, or else nothing."""
    greenness, lit = spectral.absolute(sample, EXCESS_GREEN), sample[BRIGHTNESS] > _LIT
    greener = greenness > split
    if greener.any() and not greener.all():
        contrast = greenness[greener].mean() - greenness[~greener].mean()
        bare = np.mean(lit & (greenness < min(split, _BARE)))
        if bare > _BARE_SHARE and contrast > _LEAST_GREEN_CONTRAST:
            level = min(split + 0.02, _LEAFY) - spectral.centre[EXCESS_GREEN]
            return Cover((0, 1, 0, 0), level / spectral.spread[EXCESS_GREEN])
    is_smooth = spectral.absolute(sample, TEXTURE) < _SMOOTH_TEXTURE
    if np.mean(is_smooth & lit & (greenness > _BARE)) > _MEADOW_SHARE:
        darker = np.mean(sample[BRIGHTNESS][is_smooth]) > 0.15
        weights = (-0.55, 0, 0, 0.55) if darker else (0, 0, 0, 1)
        return Cover(weights, otsu_threshold(Cover(weights, 0).score(sample)))
    return None
