"""Which files hold the planes of a polarimetric matrix, and whether they are all there."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ....core import CrownwiseError
from ....core.polsar.matrices import ELEMENTS
from ....core.runtime.text import tr
from ..stored import read_stored

_PLANE_SUFFIXES = (".bin", ".img", ".tif", ".tiff")
_PLANE_NAME = re.compile(r"(.*[\W_]|)([TC])([1-6]{2}(?:_real|_imag)?)([\W_].*|)", re.IGNORECASE)
# A channel (HH, VH, and RH for compact data), NISAR's product of one with itself, or a measure.
_INTENSITY_NAME = re.compile(
    r"(?<![a-z])(([hv]{2}|[rl][hv])\2?|(sigma|gamma|beta)_?(0|nought|naught)[hv]*"
    r"|intensity|amplitude)"
    r"(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class PlaneName:
    """A name such as scene_T12_real_2019, taken apart."""

    prefix: str
    letter: str
    element: str
    suffix: str

    @classmethod
    def parse(cls, name: str) -> PlaneName | None:
        match = _PLANE_NAME.fullmatch(name)
        return cls(match[1], match[2].upper(), match[3].lower(), match[4]) if match else None


@dataclass(frozen=True)
class PlaneFiles:
    """The files of a matrix, in the order of `ELEMENTS`. `letter` is T or C."""

    letter: str
    paths: list[Path]


def find_planes(source: Path) -> PlaneFiles | None:
    """Return the matrix that a folder, or any file in it, belongs to; None if there is none."""
    if source.suffix.lower() == ".dim":
        source = source.with_suffix(".data")
    folder = source if source.is_dir() else source.parent
    families: dict[tuple[str, str, str], dict[str, Path]] = defaultdict(dict)
    for path in sorted(folder.iterdir()):
        name = PlaneName.parse(path.stem)
        if name and path.suffix.lower() in _PLANE_SUFFIXES:
            families[name.prefix, name.letter, name.suffix + path.suffix][name.element] = path
    if not families:
        return None
    picked = [
        key
        for key, files in families.items()
        if any(source in (path, *_headers(path)) for path in files.values())
    ]
    # A lone file, such as T11_db.bin, is a by-product and not a matrix.
    whole = [key for key in families if len(families[key]) > 1]
    chosen = [key for key in picked if key in whole] or whole or picked or list(families)
    if len(chosen) > 1:
        message = tr("{folder} holds several matrices. Choose one of these files: {names}.")
        names = ", ".join(next(iter(families[key].values())).name for key in chosen)
        raise CrownwiseError(message.format(folder=folder, names=names))
    letter, files = chosen[0][1], families[chosen[0]]
    elements = required_elements(letter, set(files), str(folder))
    return PlaneFiles(letter, [files[element] for element in elements])


def required_elements(letter: str, present: set[str], place: str) -> tuple[str, ...]:
    """Return the elements of the matrix that those `present` belong to, or name the missing."""
    size = max(2, *(int(element[1]) for element in present))
    if size > 3:
        message = tr("{place} holds a {matrix} matrix. Convert it to T3, C3 or C2 first.")
        raise CrownwiseError(message.format(place=place, matrix=f"{letter}{size}"))
    if missing := [letter + element for element in ELEMENTS[size] if element not in present]:
        message = tr("{place} lacks {planes} of its {matrix} matrix. Export the matrix again.")
        raise CrownwiseError(
            message.format(place=place, planes=", ".join(missing), matrix=f"{letter}{size}")
        )
    return ELEMENTS[size]


def refuse_intensities(names: Iterable[str], place: str) -> None:
    """Raise if bands or files are named for the backscatter of single channels."""
    if found := [name for name in names if _INTENSITY_NAME.search(name)]:
        message = tr(
            "{place} holds intensities ({names}), which lack the phase between the channels and "
            "so are not a matrix. Make a T3, C3 or C2 matrix from the complex product in SNAP or "
            "PolSARpro first."
        )
        raise CrownwiseError(message.format(place=place, names=", ".join(found[:4])))


def has_header(path: Path) -> bool:
    return any(header.is_file() for header in _headers(path))


def read_config(folder: Path) -> dict[str, str]:
    """Return each word of PolSARpro's config.txt with the word after it, which is its value."""
    path = folder / "config.txt"
    words = read_stored(path).decode("utf-8-sig", "replace").split() if path.is_file() else []
    return dict(zip(words, words[1:]))


def _headers(path: Path) -> tuple[Path, Path]:
    return path.with_suffix(".hdr"), path.with_name(f"{path.name}.hdr")
