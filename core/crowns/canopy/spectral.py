"""Brightness, colour and texture of an image, on scales that do not depend on its units."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...filters import fill_small_holes, smooth
from ...survey import known_values
from .surface import largest_hole

BRIGHTNESS, EXCESS_GREEN, BLUENESS, TEXTURE = range(4)

# In crown diameters: what is finer than this is texture, and it is averaged over the second.
_GRAIN, _TEXTURE_SPAN = 0.05, 0.08
_LEAST_TEXTURE_SIGMA = 0.8
# A quarter of the mean brightness is added before dividing, to calm the colours of deep shade.
_SHADE_FLOOR = 0.25
_NOISE_FLOOR = 0.004
# Added to each deviation, so that the noise of a blank scene is not stretched into crowns.
_LEAST_SPREAD = np.array([0.03, 0.02, 0.02, 0.05])
# Foliage in a colour-infrared picture is redder than any soil.
_FALSE_COLOUR_EXCESS_GREEN = -0.6


@dataclass(frozen=True)
class SpectralPlanes:
    """Turns an image's bands into four planes, with the scene's mean and deviation of each."""

    diameter: float
    """In pixels."""
    exposure: float
    false_colour: bool
    centre: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    spread: tuple[float, ...] = (1.0, 1.0, 1.0, 1.0)

    @classmethod
    def of(cls, patches: list[np.ndarray], diameter: float) -> SpectralPlanes:
        exposure = float(known_values([_colours(patch).mean(axis=0) for patch in patches]).mean())
        raw = cls(diameter, exposure or 1.0, false_colour=False)
        sample = raw.sample(patches)
        if np.percentile(sample[EXCESS_GREEN], 12) < _FALSE_COLOUR_EXCESS_GREEN:
            raw = cls(diameter, raw.exposure, false_colour=True)
            sample = raw.sample(patches)
        centre, spread = sample.mean(axis=1), sample.std(axis=1) + _LEAST_SPREAD
        return cls(diameter, raw.exposure, raw.false_colour, tuple(centre), tuple(spread))

    def planes(self, values: np.ndarray) -> np.ndarray:
        """Return the four planes, in deviations from the scene's mean."""
        largest = largest_hole(self.diameter)
        red, green, blue = (fill_small_holes(band, largest) for band in _colours(values))
        if self.false_colour:
            red, green = green, red
        level = (red + green + blue) / 3 + _SHADE_FLOOR * self.exposure
        brightness = np.log(level / self.exposure)
        grain = _GRAIN * self.diameter
        detail = np.abs(brightness - smooth(brightness, max(grain, _LEAST_TEXTURE_SIGMA)))
        span = max(_TEXTURE_SPAN * self.diameter, _LEAST_TEXTURE_SIGMA)
        planes = np.stack(
            [
                smooth(brightness, grain),
                smooth((2 * green - red - blue) / level, grain),
                smooth((blue - red) / level, grain),
                smooth(np.log(detail + _NOISE_FLOOR), span),  # Logs first, or edges would glow.
            ]
        )
        planes -= np.array(self.centre, np.float32)[:, None, None]
        planes /= np.array(self.spread, np.float32)[:, None, None]
        return planes

    def sample(self, patches: list[np.ndarray]) -> np.ndarray:
        """Return the planes of the patches' pixels that have data, as (4, pixels)."""
        planes = [self.planes(patch) for patch in patches]
        return np.concatenate([p[:, ~np.isnan(p[0])] for p in planes], axis=1).astype(float)

    def absolute(self, planes: np.ndarray, which: int) -> np.ndarray:
        """Return one plane on the scale that all scenes share."""
        return planes[which] * float(self.spread[which]) + float(self.centre[which])


def _colours(values: np.ndarray) -> np.ndarray:
    return np.maximum(values[:3] if len(values) >= 3 else values[[0, 0, 0]], 0)
