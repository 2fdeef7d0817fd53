"""A polarimetric scene as PolSARpro, SNAP or a GeoTIFF holds it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal

from ....core import CrownwiseError, Progress
from ....core.polsar import matrices
from ....core.raster.scene import Window
from ....core.runtime.text import tr
from ..gdal_calls import open_dataset, reading
from ..rasters.bands import alpha_band
from .files import (
    PlaneName,
    find_planes,
    has_header,
    read_config,
    refuse_intensities,
    required_elements,
)
from .grid import Grid
from .planes import BandPlane, Plane, check_whole, open_plane

_SIDE_FILES = (".txt", ".hdr", ".dim", ".xml", ".bmp", ".png", ".pal", ".kml", ".csv")
_ROUNDING = 1.01
_SAMPLE_SIDE = 300


@dataclass(frozen=True)
class PolsarScene:
    """`letter` is T for coherency matrices and C for covariance matrices."""

    name: str
    letter: str
    planes: Sequence[Plane]
    mask: Plane | None = None

    @property
    def grid(self) -> Grid:
        first = self.planes[0]
        return Grid.of(first.dataset) if isinstance(first, BandPlane) else Grid(first.shape)

    @property
    def matrix(self) -> str:
        return f"{self.letter}{3 if len(self.planes) == 9 else 2}"

    def read(self, window: Window, progress: Progress) -> np.ndarray:
        """Return (elements, rows, columns), NaN where missing. C3 comes as T3."""
        values = np.empty((len(self.planes), *window.shape), np.float32)
        for done, plane in enumerate(self.planes):
            progress.update(done / len(self.planes))
            values[done] = plane.read(window)
        values[:, np.isnan(values).any(axis=0)] = np.nan
        if self.mask is not None:
            values[:, ~(self.mask.read(window) > 0)] = np.nan
        self._check_matrices(values)
        if self.matrix == "C3":
            return matrices.coherency_from_covariance(values.astype(float))
        return values

    def _check_matrices(self, values: np.ndarray) -> None:
        down, across = (1 + side // _SAMPLE_SIDE for side in values.shape[1:])
        sample = values[:, ::down, ::across].reshape(len(values), -1).astype(float)
        # A fill value is the same in every plane.
        sample = sample[:, np.ptp(sample, axis=0) > 0]
        powers = sample[matrices.diagonal(sample)]
        too_correlated = sample[1] ** 2 + sample[2] ** 2 > _ROUNDING * powers[0] * powers[1]
        if np.sum((powers < 0).any(axis=0) | too_correlated) > sample.shape[1] / 2:
            message = tr(
                "Most pixels of {name} are not {matrix} matrices. The planes have to be linear "
                "power, not decibels, in the order {planes}."
            )
            planes = ", ".join(self.letter + e for e in matrices.ELEMENTS[matrices.order(values)])
            raise CrownwiseError(message.format(name=self.name, matrix=self.matrix, planes=planes))


def open_polsar(text: str, progress: Progress) -> PolsarScene:
    """Open a multiband raster, or the folder of planes that a path names or lies in."""
    source = Path(text)
    if not text or not source.exists():
        message = tr("'{path}' is not a file or a folder. Radar data has to be on a disk.")
        raise CrownwiseError(message.format(path=text))
    dataset = open_dataset(text) if _may_be_multiband(source) else None
    if dataset is not None and dataset.RasterCount >= 4:
        return _multiband_scene(source, dataset, progress)
    files = find_planes(source)
    if files is None:
        refuse_intensities(_channel_names(source, dataset), source.name)
        message = tr(
            "{path} is not a polarimetric matrix. Choose a file in a folder of planes such as "
            "T11.bin or C11.img, or a raster with the 9 bands of T3 or C3 or the 4 of C2."
        )
        raise CrownwiseError(message.format(path=source))
    if len(files.paths) == 4 and read_config(files.paths[0].parent).get("PolarType") == "full":
        # SNAP writes this over dual-polarised data.
        message = tr(
            "config.txt says that the data is fully polarimetric, but only the planes of a "
            "{matrix} matrix are there, so it is read as one."
        )
        progress.warn(message.format(matrix=f"{files.letter}2"))
    first = open_plane(files.paths[0])
    planes = [first, *(open_plane(path, first.shape) for path in files.paths[1:])]
    mask_path = first.path.with_name(f"mask_valid_pixels{first.path.suffix}")
    mask = open_plane(mask_path, first.shape) if mask_path.is_file() else None
    for plane in (*planes, mask or first):
        if plane.shape != first.shape:
            message = tr("{path} has {size} pixels, but {first} has {first_size}.")
            size, first_size = (f"{p.shape[1]} × {p.shape[0]}" for p in (plane, first))
            raise CrownwiseError(
                message.format(
                    path=plane.path, size=size, first=first.path.name, first_size=first_size
                )
            )
    return PolsarScene(str(first.path.parent), files.letter, planes, mask)


def _channel_names(source: Path, dataset: gdal.Dataset | None) -> list[str]:
    """Return the names of a raster's bands and layers, or of the rasters in a folder."""
    if dataset is None:
        folder = source.with_suffix(".data") if source.suffix.lower() == ".dim" else source
        return sorted(path.stem for path in folder.glob("*.img"))
    names = [dataset.GetRasterBand(n + 1).GetDescription() for n in range(dataset.RasterCount)]
    names += [re.split("[/:]", layer)[-1] for layer, _ in dataset.GetSubDatasets()]
    return names if any(names) or len(names) > 1 else [source.stem]


def _may_be_multiband(path: Path) -> bool:
    suffix = path.suffix.lower()
    return path.is_file() and (has_header(path) if suffix == ".bin" else suffix not in _SIDE_FILES)


def _multiband_scene(path: Path, dataset: gdal.Dataset, progress: Progress) -> PolsarScene:
    with reading(path.name):
        alpha = alpha_band(dataset)
    bands = [dataset.GetRasterBand(n) for n in range(1, dataset.RasterCount + 1) if n != alpha]
    check_whole(BandPlane(path, dataset))
    parsed = [(PlaneName.parse(band.GetDescription()), band.GetBand()) for band in bands]
    names = [(name, number) for name, number in parsed if name]
    is_complex = any(gdal.DataTypeIsComplex(band.DataType) for band in bands)
    if not names and not is_complex:
        refuse_intensities(_channel_names(path, dataset), path.name)
    if bands[0].DataType == gdal.GDT_Byte or is_complex:
        message = tr(
            "{name} holds a picture or complex channels, not the real planes of a matrix. "
            "Make a T3, C3 or C2 matrix in SNAP or PolSARpro first."
        )
        raise CrownwiseError(message.format(name=path.name))
    if names:
        letter = names[0][0].letter
        numbers = {name.element: n for name, n in reversed(names) if name.letter == letter}
        order = [numbers[e] for e in required_elements(letter, set(numbers), path.name)]
    elif len(bands) in (4, 9):
        says_c3 = re.search(r"(?<![a-z0-9])c3(?![a-z0-9])", path.stem.lower())
        letter, order = "C" if says_c3 or len(bands) == 4 else "T", list(range(1, len(bands) + 1))
        message = tr("The bands of {name} have no names; they are taken as {first} and so on.")
        first = ", ".join(letter + element for element in matrices.ELEMENTS[2][:3])
        progress.info(message.format(name=path.name, first=first))
        _warn_if_never_negative(BandPlane(path, dataset, 2), BandPlane(path, dataset, 3), progress)
    else:
        message = tr(
            "{name} has {count} bands with no names such as T11. "
            "A matrix takes 9 (T3 or C3) or 4 (C2)."
        )
        raise CrownwiseError(message.format(name=path.name, count=len(bands)))
    planes = [BandPlane(path, dataset, number) for number in order]
    return PolsarScene(
        path.name, letter, planes, BandPlane(path, dataset, alpha) if alpha else None
    )


def _warn_if_never_negative(real: BandPlane, imaginary: BandPlane, progress: Progress) -> None:
    """The parts of a correlation take both signs in any scene, and intensities only one."""
    row, column = (side // 2 for side in real.shape)
    middle = Window(row, column, row, column).grown(_SAMPLE_SIDE, real.shape)
    values = np.array([real.read(middle), imaginary.read(middle)])
    if (values > 0).any() and not (values < 0).any():
        message = tr(
            "The second and third bands of {name} are never negative, so they may be intensities "
            "such as HV and VH. If so, it is not a matrix and the result means nothing."
        )
        progress.warn(message.format(name=real.path.name))
