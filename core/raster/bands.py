"""What the bands of an image are, as far as their values tell."""

from __future__ import annotations

import numpy as np

RED, GREEN, BLUE, NIR, RED_EDGE = "red", "green", "blue", "nir", "rededge"
GREY = "grey"
"""One band of brightness or reflectance."""
INDEX = "index"
"""One band that is high on foliage, such as NDVI."""
HEIGHTS = "heights"
"""One band of canopy heights or of surface elevations."""

# Bright roofs and sunlit slopes pass a reflectance of 1 by a little.
_MOST_REFLECTANCE = 1.1
# An index is often stored as integers, times 10,000. No land lies under the second, in metres.
_INDEX_SCALE, _LOWEST_LAND = 10_000, -500
# Closed canopy has an NDVI over this, which is more than it reflects in any band.
_LEAFY_INDEX = 0.6
# Between seedlings, this share of the pixels at least is ground, within 5% of their height of 0.
_GROUND_SHARE, _GROUND_BAND = 0.3, 0.05
# The heights of a bare field span less than this, in metres, and are commonest at 0.
_BARE_RELIEF = 0.6
# Foliage is so many times brighter in the infrared than in green. In true colour, 5% of the pixels
# at most were that red on the plots tried, and as many were that blue under a strong cast.
_GAIN_OF_FIRST, _GAIN_OF_LAST, _FOLIAGE_SHARE = 1.3, 1.8, 0.1
# Bands that are lit by one sun correlate more than this.
_SHARED_LIGHT = 0.4
# Red edge and infrared correlate by this much, outright or once red and green are allowed for, and
# by so much more than with those. Blue and infrared did not in ten scenes of aerial imagery.
_INFRARED_PAIR, _CLOSER, _ROUNDING = 0.7, 0.1, 1e-3


def fraction_role(values: np.ndarray) -> str | None:
    """Return INDEX or GREY if one band's values, without NaN, are an index or a reflectance.

    Both lie between -1 and 1. So do the heights of seedlings or of a field, which crowd at 0.
    """
    low, floor, middle, high = np.percentile(values, [1, 10, 50, 99])
    if -_INDEX_SCALE <= low < _LOWEST_LAND and -_LOWEST_LAND < high <= _INDEX_SCALE:
        return INDEX if np.array_equal(values, np.round(values)) else None
    if low < -1 or high > _MOST_REFLECTANCE or low == high:
        return None
    near = _GROUND_BAND * max(high, -low)
    ground = np.mean(np.abs(values) <= near)
    commonest = np.histogram(values, 20, (low, high))[0].max() / len(values)
    is_bare = high - low < _BARE_RELIEF and ground > 0.8 * commonest and low < near / 4
    if is_bare or (floor < near / 4 and ground > _GROUND_SHARE):
        return None
    return INDEX if low < -near or middle > _LEAFY_INDEX else GREY


def colour_roles(pixels: np.ndarray) -> tuple[str, str, str]:
    """Return the roles of three unnamed bands, given as (3, pixels) without NaN.

    They are red, green and blue, unless foliage shows that the first or the last is infrared.
    """
    first, second, third = pixels
    green_leaves = np.mean(second > 1.05 * np.maximum(first, third))
    least = max(_FOLIAGE_SHARE, 2 * green_leaves)
    if _foliage_share(first, second, third, _GAIN_OF_FIRST) > least:
        return NIR, RED, GREEN
    red_first = _foliage_share(third, first, second, _GAIN_OF_LAST)
    green_first = _foliage_share(third, second, first, _GAIN_OF_LAST)
    if max(red_first, green_first) > least:
        return (RED, GREEN, NIR) if red_first >= green_first else (GREEN, RED, NIR)
    return RED, GREEN, BLUE


def roles_without_blue(pixels: np.ndarray) -> tuple[str, ...] | None:
    """Return the roles of four bands, given as (4, pixels), if the last two are both infrared.

    Each band may have been stretched on its own, which changes ratios and not correlations.
    """
    if pixels.shape[1] < 2 or not pixels.std(axis=1).all():
        return None
    likeness, roles = np.corrcoef(pixels), colour_roles(pixels[:3])
    if roles[0] == NIR or likeness[0, 1] < likeness[1, 2:].min():
        return None
    # What the first two bands do not explain of the last two.
    weights = np.linalg.lstsq(likeness[:2, :2], likeness[:2, 2:], rcond=None)[0]
    rest = likeness[2:, 2:] - likeness[2:, :2] @ weights
    share_a_rest = rest[0, 1] > _INFRARED_PAIR * np.sqrt(abs(rest[0, 0] * rest[1, 1])) > _ROUNDING
    are_alike = likeness[2, 3] > _INFRARED_PAIR
    if roles[2] == NIR and are_alike:
        is_green_first = roles[0] == GREEN
    elif share_a_rest or (are_alike and likeness[2, 3] > likeness[2, :2].max() + _CLOSER):
        is_green_first = weights[0].sum() > weights[1].sum()  # Leaves are green, and dark in red.
    else:
        return None
    if is_green_first:  # As from a Sequoia or a Mavic 3M.
        return GREEN, RED, RED_EDGE, NIR
    is_nir_third = pixels[2].mean() >= pixels[3].mean()
    return (RED, GREEN, NIR, RED_EDGE) if is_nir_third else (RED, GREEN, RED_EDGE, NIR)


def is_by_wavelength(pixels: np.ndarray) -> bool:
    """Whether the first six of ten bands, given as (6, pixels), are all visible light.

    They are in a MicaSense Dual's mosaic. In Sentinel-2's ten, and in the Dual's two cameras one
    after the other, the fourth or the sixth is infrared.
    """
    means = pixels.mean(axis=1)
    return bool(max(means[3], means[5]) <= _GAIN_OF_LAST * means[1:3].max())


def _foliage_share(infrared: np.ndarray, red: np.ndarray, green: np.ndarray, gain: float) -> float:
    """Red soil has less blue than green, and blue shade is darker than the scene."""
    lit = infrared > np.median(np.maximum(red, green))
    return float(np.mean(lit & (infrared > gain * green) & (green >= red)))


def infrared_among(pixels: np.ndarray) -> int | None:
    """Of (bands, pixels) red, green and unnamed bands, return the unnamed one that is infrared.

    It is the brightest of those that outshine red, and share green's light and shade.
    """
    red, green, *others = pixels[:, np.isfinite(pixels).all(axis=0)]
    fitting = {
        place: np.median(band)
        for place, band in enumerate(others)
        if len(band) and band.std() * green.std() > 0 and np.median(band) > np.median(red)
        if np.corrcoef(band, green)[0, 1] > _SHARED_LIGHT
    }
    return max(fitting, key=fitting.__getitem__, default=None)
