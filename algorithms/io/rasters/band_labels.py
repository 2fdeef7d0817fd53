"""What a file says that its bands are, by their names, wavelengths and colour interpretation."""

from __future__ import annotations

import re
from collections.abc import Sequence

from osgeo import gdal

from ....core.raster.bands import BLUE, GREEN, GREY, HEIGHTS, INDEX, NIR, RED, RED_EDGE

OTHER = "other"
"""A band that is known, and of no use for crowns."""

# The first that matches a name's words counts, so "red edge" and "coastal blue" come early.
_NAMES = {
    INDEX: r"[a-z]?ndvi|ndre|evi ?2?|[a-z]?savi|exg|vari|gli",
    HEIGHTS: r"chm|n?dsm|dem|heights?|elevations?",
    OTHER: r"coastal|aerosol|deep blue|yellow|swir|lwir|mwir|tir|thermal|short ?wave|green i",
    RED_EDGE: r"red ?edge|edge|reg?",
    NIR: r"nir|n|ir|(near ?)?infra ?(red|rot|rouge|rojo)|pir",
    RED: r"red|r|rot|rouge|rojo|vermelho",
    GREEN: r"green|g|gr[uü]e?n|vert|verde",
    BLUE: r"blue|b(?! \d)|blau|bleu|azul",
    GREY: r"pan|panchro(matic)?|gr[ae]y|reflectance|brightness|intensity",
}
# In nanometres: where a band's centre may lie, and the best place for it.
_WAVELENGTHS = {
    BLUE: (435, 475, 515),
    GREEN: (515, 555, 585),
    RED: (620, 660, 695),
    RED_EDGE: (695, 720, 760),
    NIR: (760, 840, 1000),
}
_NAME_KEYS = "commonname", "bandname", "name", "description"
_WAVELENGTH_KEY = re.compile(r"(cent(ral|er|re))?wavelength(um|nm)?")
_WAVELENGTH_IN_NAME = re.compile(r"(\d+\.?\d*) ?(nm|nanomet|[uµμ]m|micromet)", re.IGNORECASE)
# Sentinel-2 and Landsat 8 agree on the visible bands. Only the first has a band 8 beside them.
_SATELLITE_BAND = re.compile(r"(?:sr_)?b0?(\d+)a?", re.IGNORECASE)
_SATELLITE_ROLES = {2: BLUE, 3: GREEN, 4: RED, 8: NIR}


def labelled_bands(dataset: gdal.Dataset, numbers: Sequence[int]) -> dict[str, int]:
    """Return the number of the band that the file gives each role, by name or by wavelength."""
    bands = {number: dataset.GetRasterBand(number) for number in numbers}
    named = {number: _named_role(band) for number, band in bands.items()}
    lengths = {number: _wavelength(band) for number, band in bands.items()}
    found = {role: number for number, role in reversed(named.items()) if role}
    for role, (shortest, best, longest) in _WAVELENGTHS.items():
        fitting = [n for n in bands if named[n] in (role, "") and shortest <= lengths[n] < longest]
        if fitting and not (role in found and found[role] not in fitting):
            found[role] = min((abs(lengths[n] - best), n) for n in fitting)[1]
    return found or _satellite_bands({n: band.GetDescription() for n, band in bands.items()})


def interpreted_bands(dataset: gdal.Dataset, numbers: Sequence[int]) -> dict[str, int]:
    """As `labelled_bands`, by colour interpretation, which GDAL sets on any three 8-bit bands."""
    colours = {n: dataset.GetRasterBand(n).GetColorInterpretation() for n in reversed(numbers)}
    # GDAL calls the first band of any other file grey.
    named = {n: gdal.GetColorInterpretationName(c) for n, c in colours.items() if c > 2}
    return {role: number for number, name in named.items() if (role := role_in_name(name))}


def role_in_name(name: str) -> str:
    """Return the role that a name such as "Band 4 (NIR)" or "red_edge" gives, or ""."""
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", name.lower()))
    return next((role for role, said in _NAMES.items() if re.search(rf"\b({said})\b", words)), "")


def _metadata(band: gdal.Band) -> dict[str, str]:
    items = {**band.GetMetadata(), **band.GetMetadata("IMAGERY")}
    return {re.sub(r"[\W_]", "", key.lower()): value for key, value in items.items()}


def _named_role(band: gdal.Band) -> str:
    metadata = _metadata(band)
    names = [band.GetDescription(), *(metadata.get(key, "") for key in _NAME_KEYS)]
    return next(filter(None, map(role_in_name, names)), "")


def _wavelength(band: gdal.Band) -> float:
    """Return the band's centre in nanometres, or 0."""
    said = [value for key, value in _metadata(band).items() if _WAVELENGTH_KEY.fullmatch(key)]
    number = re.search(r"(\d+\.?\d*)", " ".join(said))
    number = number or _WAVELENGTH_IN_NAME.search(band.GetDescription())
    length = float(number[1]) if number else 0.0
    return length * 1000 if length < 100 else length


def _satellite_bands(names: dict[int, str]) -> dict[str, int]:
    """Read names such as B04, unless they only count the few bands of the file."""
    matches = {n: _SATELLITE_BAND.fullmatch(name.strip()) for n, name in reversed(names.items())}
    own = {int(match[1]): number for number, match in matches.items() if match}
    if len(own) <= 10 and all(said == number for said, number in own.items()):
        return {}
    return {role: own[said] for said, role in _SATELLITE_ROLES.items() if said in own}
