"""The crown of one tree, seen from above."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .ground import tint
from .textures import PIXEL, lobes, noise

_LEAVES = np.array([[72, 104, 60], [58, 88, 56], [104, 132, 62], [96, 112, 84], [128, 146, 72]])
_DEAD_WOOD = np.array([[176, 172, 170], [190, 184, 190], [150, 142, 134], [168, 140, 112]])
_ODD_LEAVES = np.array([[170, 160, 70], [160, 110, 64], [150, 142, 134], [176, 130, 150]])


@dataclass(frozen=True)
class Species:
    """`form` is broadleaf, conifer, palm, bare or plain. Sizes are shares of a tree's radius."""

    form: str
    colour: np.ndarray
    stature: float
    depth: float
    lobe_size: float
    lobe_depth: float
    raggedness: float
    openness: float
    """How much the ground shows through; not at all if it is well under 0."""

    @classmethod
    def random(cls, rng: np.random.Generator, form: str) -> Species:
        """A spire is a dark, narrow conifer, such as a subalpine spruce."""
        palette = _DEAD_WOOD if form == "bare" else _ODD_LEAVES if rng.random() < 0.06 else _LEAVES
        if form == "spire":
            dark = cls.random(rng, "conifer")
            colour, stature = dark.colour * rng.uniform(0.6, 1.1), rng.uniform(6, 13)
            return replace(dark, colour=colour, stature=stature, depth=rng.uniform(2.5, 6.5))
        is_steep = form == "conifer" or (form == "plain" and rng.random() < 0.6)
        return cls(
            form,
            tint(rng, palette, 0.025 if form == "bare" else 0.05),
            stature=rng.uniform(3, 8) if is_steep else rng.uniform(1.5, 4.5),
            depth=rng.uniform(1.3, 3.5) if is_steep else rng.uniform(0.35, 1.1),
            lobe_size=rng.uniform(0.15, 0.42),
            lobe_depth=rng.uniform(0.05, 0.45),
            raggedness=rng.uniform(0.02, 0.11),
            openness=rng.uniform(0.3, 0.6) if form == "bare" else rng.choice([-0.3, -0.3, 0, 0.15]),
        )


class Crown(NamedTuple):
    """The drop below the top (inf outside), where leaves are, and their brightness.

    `opacity` is under 1 where twigs are too fine to hide the ground.
    """

    drop: np.ndarray
    solid: np.ndarray
    shine: np.ndarray
    opacity: np.ndarray | float = 1.0


def crown(rng: np.random.Generator, species: Species, offsets: np.ndarray, radius: float) -> Crown:
    """`offsets` are complex metres from the stem, and `radius` is in metres."""
    shape, angle, reach = offsets.shape, np.angle(offsets), np.abs(offsets) / radius
    if species.form == "plain":
        drop = species.depth * radius * reach ** (1 if species.lobe_size < 0.28 else 2)
        shine = 1.1 - species.lobe_depth * reach**2 + species.openness * noise(rng, shape, 0.5) / 3
        return Crown(np.where(reach < 1, drop, np.inf), reach < 1, shine)
    if species.form == "palm":
        return _palm(rng, species, angle, reach, radius)
    waves = np.arange(2, 6)
    sway = np.cos(angle[..., None] * waves + rng.uniform(0, 7, 4)) @ rng.normal(0, 2 / waves)
    reach /= np.clip(1 + species.raggedness * sway, 0.6, 1.35)
    twigs = lobes(rng, shape, rng.uniform(1, 2.5))
    shine = 1 + rng.uniform(0.03, 0.16) * noise(rng, shape, 0.5) + rng.uniform(0, 0.25) * twigs
    solid = noise(rng, shape, rng.uniform(0.5, 1.2)) > 4 * species.openness * (0.4 + reach) - 2.4
    if species.form == "broadleaf":
        boughs = lobes(rng, shape, species.lobe_size * radius / PIXEL)
        reach -= 0.16 * boughs + 0.04 * twigs
        drop = radius * (
            species.depth * reach**2 * (1 + reach**2) / 2 - species.lobe_depth * boughs
        )
        branches = lobes(rng, shape, species.lobe_size * radius / PIXEL / 2)
        drop -= species.lobe_depth * radius / 2 * branches
        drop -= rng.uniform(0.1, 0.5) * min(radius / 2, 1) * twigs
        shine *= 1 + species.lobe_depth * (0.6 * boughs + 0.8 * branches)
    else:
        twist = 12 * species.raggedness * sway + rng.uniform(0, 7)
        spokes = np.cos(rng.integers(6, 14) * angle + twist)
        reach *= 1 - (0.1 * spokes + 0.15 * twigs) * rng.uniform(0.3, 1)
        drop = radius * species.depth * reach ** (1 if species.form == "conifer" else 2)
        solid |= spokes > 0.8
        if species.form == "bare":
            veil = 2.2 * species.lobe_size * (1.25 - reach) + 0.15 * noise(rng, shape, 0.5)
            opacity = np.clip(veil + species.lobe_depth * np.maximum(spokes, 0), 0.1, 1)
            solid |= species.openness < 0.52
            return Crown(np.where(reach < 1, drop, np.inf), solid, shine, opacity)
    return Crown(np.where(reach < 1, drop, np.inf), solid, shine)


def _palm(
    rng: np.random.Generator, species: Species, angle: np.ndarray, reach: np.ndarray, radius: float
) -> Crown:
    """Return whorls of arching fronds, of which the upper are the shorter and the brighter."""
    drop, shine = np.full(reach.shape, np.inf), np.ones(reach.shape)
    width, arch = 0.02 + species.lobe_size / 4, min(12 * species.raggedness, 1)
    for depth, length in ((0.3, 1.0), (0.15, 0.9), (0.0, 0.6)):
        count = rng.integers(6, 11)
        turns = angle * count / (2 * np.pi) + rng.random()
        frond = np.floor(turns).astype(int) % count
        aside = (turns % 1 - rng.uniform(0.3, 0.7, count)[frond]) * 2 * np.pi / count * reach
        along = reach / (length * rng.uniform(0.8, 1.05, count)[frond])
        # Fronds that arch much have a bare stalk, and leave the palm's heart low and dark.
        blade = 1.3 - along**2 - 1.4 * arch * (1 - along) ** 3
        on = (np.abs(aside) < width * blade) & (along < 1)
        drop[on] = (radius * (depth + species.depth / 2 * (reach - arch / 2) ** 2))[on]
        glint = 1.15 - depth + species.lobe_depth * np.sign(aside) / 2
        glint *= 1 - 0.7 * arch * np.exp(-((reach / 0.3) ** 2))
        shine[on] = (glint * np.exp(rng.normal(0, 0.1 + arch / 4, count))[frond])[on]
    solid = np.isfinite(drop)
    between = np.where(reach < 0.85, radius * (0.35 + species.depth / 2 * reach**2), np.inf)
    return Crown(np.where(solid, drop, between), solid, shine)
