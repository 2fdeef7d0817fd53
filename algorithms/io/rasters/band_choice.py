"""Choosing the bands in which crowns are sought, and saying what each was taken for."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....core import Progress
from ....core.raster.bands import (
    BLUE,
    GREEN,
    GREY,
    HEIGHTS,
    INDEX,
    NIR,
    RED,
    RED_EDGE,
    colour_roles,
    fraction_role,
    is_by_wavelength,
    roles_without_blue,
)
from ....core.raster.survey import Kind, is_image, sample_patches
from ....core.runtime.text import tr
from .band_labels import role_in_name
from .scene import RasterScene

_TRUE_COLOUR = RED, GREEN, BLUE
_TRIPLES = _TRUE_COLOUR, (RED, GREEN, NIR), (RED, GREEN, RED_EDGE)
_SINGLES = INDEX, GREY, NIR, GREEN, RED_EDGE, RED, BLUE, HEIGHTS
# Where red, green and blue lie among unnamed bands: MicaSense, DJI and RapidEye have five or six,
# and WorldView has eight. Those places hold yellow, green and blue in PlanetScope's eight.
_USUAL_PLACES = {5: (2, 1, 0), 6: (2, 1, 0), 8: (4, 2, 1), 10: (2, 1, 0)}
# In the ten bands of a MicaSense Dual: 668, 560 and 444 nm.
_DUAL_PLACES = 5, 3, 0
# Red tells soil from foliage, so it varies more than blue does.
_RED_SPREAD = 1.15


class Bands(NamedTuple):
    """A scene with the role of each band, in the words of `core.spectral`.

    `roles` is red and green with blue, nir or rededge; or grey, index or heights alone.
    """

    scene: RasterScene
    roles: tuple[str, ...]

    @property
    def are_heights(self) -> bool:
        return self.roles == (HEIGHTS,)


def choose_bands(
    scene: RasterScene, kind: Kind | None, progress: Progress, *, is_picked: bool = False
) -> Bands:
    """Return the bands to work on, and log what each is taken for.

    Three bands that the user picked are red, green and blue in that order, unless one is infrared.
    """
    known, is_named = scene.stated_roles()
    if kind in (Kind.HEIGHTS, Kind.ELEVATIONS):
        chosen = {HEIGHTS: known.get(HEIGHTS, scene.bands[0])}
    elif colours := _colours(scene, known, is_named, is_picked, progress):
        chosen = colours
    else:
        role = next((role for role in _SINGLES if role in known), "")
        number = known.get(role, scene.bands[0])
        chosen = {_single_role(scene.with_bands([number]), role, kind, progress): number}
    said = ", ".join(
        tr("band {number} as {role}").format(number=number, role=_role_name(role))
        for role, number in chosen.items()
    )
    progress.info(tr("{name} is read with {bands}.").format(name=scene.name, bands=said))
    return Bands(scene.with_bands(list(chosen.values())), tuple(chosen))


def _colours(
    scene: RasterScene, known: dict[str, int], is_named: bool, is_picked: bool, progress: Progress
) -> dict[str, int]:
    """Return three bands by their roles, or none if the file has no such three."""
    if scene.n_bands < 3:
        return {}
    said = _first_triple(known)
    in_order = dict(zip(_TRUE_COLOUR, scene.bands))
    if is_picked and scene.n_bands == 3:
        if said and BLUE not in said:
            return said
        return in_order if is_named else _by_values(scene, progress)
    # A TIFF of four 8-bit bands calls the first three red, green and blue, whatever they are.
    is_doubtful = scene.n_bands == 4 and not is_named and said in ({}, in_order)
    if is_doubtful and (roles := roles_without_blue(_pixels(_sample(scene, progress)))):
        _warn_of_guess(scene, progress)
        return _first_triple(dict(zip(roles, scene.bands)))
    if said and (is_named or said != in_order or scene.n_bands > 3):
        return said
    if any(role in known for role in (NIR, RED_EDGE)) and len(known) >= scene.n_bands:
        return {}
    if scene.n_bands == 3:
        guess = _by_values(scene, progress)
        # Colour infrared is saved as if it were true colour, but a bright blue is likelier a lake.
        return guess if not said or guess.get(NIR) == scene.bands[0] else said
    _warn_of_guess(scene, progress)
    if places := _USUAL_PLACES.get(scene.n_bands):
        if scene.n_bands == 10:
            pixels = _pixels(_sample(scene.with_bands(scene.bands[:6]), progress))
            places = _DUAL_PLACES if pixels.size and is_by_wavelength(pixels) else places
        return {role: scene.bands[place] for role, place in zip(_TRUE_COLOUR, places)}
    return _by_values(scene, progress)


def _warn_of_guess(scene: RasterScene, progress: Progress) -> None:
    message = tr(
        "{name} does not say what its {count} bands are, so their order is a guess. If it is "
        "wrong, choose the bands (BANDS)."
    )
    progress.warn(message.format(name=scene.name, count=scene.n_bands))


def _first_triple(known: dict[str, int]) -> dict[str, int]:
    triple = next((roles for roles in _TRIPLES if known.keys() >= set(roles)), ())
    return {role: known[role] for role in triple}


def _by_values(scene: RasterScene, progress: Progress) -> dict[str, int]:
    pixels = _pixels(_sample(scene.with_bands(scene.bands[:3]), progress))
    roles = colour_roles(pixels) if pixels.size else _TRUE_COLOUR
    if scene.n_bands == 4 and pixels.size:
        if roles == (GREEN, RED, NIR):  # As from a Sequoia or a Mavic 3M, with red edge third.
            return _first_triple(dict(zip((GREEN, RED, RED_EDGE, NIR), scene.bands)))
        if roles == _TRUE_COLOUR and pixels[2].std() > _RED_SPREAD * pixels[0].std():
            roles = BLUE, GREEN, RED
    return _first_triple(dict(zip(roles, scene.bands)))


def _single_role(scene: RasterScene, named: str, kind: Kind | None, progress: Progress) -> str:
    """Return GREY, INDEX or HEIGHTS for one band, whose name gives the role `named`, or none."""
    if named == INDEX:
        return INDEX
    if kind is None and (named == HEIGHTS or scene.unit):
        return HEIGHTS
    if not (patches := _sample(scene, progress)):
        return GREY if kind or named else HEIGHTS
    fraction = fraction_role(_pixels(patches)[0])
    if not (fraction or kind or named or is_image(patches, scene, progress)):
        return HEIGHTS
    if named:
        return GREY
    return INDEX if role_in_name(Path(scene.name).stem) == INDEX else fraction or GREY


def _sample(scene: RasterScene, progress: Progress) -> list[np.ndarray]:
    return sample_patches(scene, progress.part(0, 0))


def _pixels(patches: list[np.ndarray]) -> np.ndarray:
    """Return the patches' pixels that have data, as (bands, pixels)."""
    known = [patch[:, ~np.isnan(patch[0])] for patch in patches]
    return np.concatenate(known, axis=1) if known else np.empty((0, 0))


def _role_name(role: str) -> str:
    return {
        RED: tr("red"),
        GREEN: tr("green"),
        BLUE: tr("blue"),
        NIR: tr("near infrared"),
        RED_EDGE: tr("red edge"),
        GREY: tr("brightness"),
        INDEX: tr("a vegetation index"),
        HEIGHTS: tr("heights"),
    }[role]
