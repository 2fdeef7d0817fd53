"""Small polarimetric scenes for tests, and the folders that radar programs write."""

import numpy as np
from osgeo import gdal

from crownwise.core.polsar.matrices import ELEMENTS, order, to_complex, to_planes
from crownwise.core.polsar.simulation import speckled

SIGNATURES = np.array(
    [np.diag(powers) for powers in ([0.1, 0.012, 0.005], [0.5, 0.25, 0.25], [0.9, 2.5, 0.2])],
    complex,
)
"""Water, forest and town, from dark to bright."""


def strips(shape=(24, 36), looks=8, size=3, seed=0):
    """Returns planes with three upright strips, and each pixel's strip from 1."""
    classes = np.indices(shape)[1] * 3 // shape[1]
    random = np.random.default_rng(seed)
    return speckled(SIGNATURES[:, :size, :size], classes, looks, random), classes + 1


def covariance_of(coherency):
    pauli = np.array([[1, 0, 1], [1, 0, -1], [0, 2**0.5, 0]]) / 2**0.5
    return to_planes(pauli.T @ to_complex(coherency) @ pauli).astype(np.float32)


def agreement(labels, truth):
    """The share of pixels that are right when each label takes its commonest truth."""
    counts = np.zeros((labels.max() + 1, truth.max() + 1))
    np.add.at(counts, (labels, truth), 1)
    return counts.max(axis=1).sum() / labels.size


def same_partition(first, second):
    return agreement(first, second) == agreement(second, first) == 1


def write_folder(folder, planes, letter="T", header=".bin.hdr", suffix=".bin", big_endian=False):
    """Writes raw planes, with ENVI headers or else config.txt. Returns the first plane's path."""
    folder.mkdir(parents=True, exist_ok=True)
    rows, columns = planes.shape[1:]
    for element, plane in zip(ELEMENTS[order(planes)], planes):
        plane.astype(">f4" if big_endian else "<f4").tofile(folder / f"{letter}{element}{suffix}")
        if header:
            (folder / f"{letter}{element}{header}").write_text(
                f"ENVI\nsamples = {columns}\nlines = {rows}\nbands = 1\nheader offset = 0\n"
                f"data type = 4\ninterleave = bsq\nbyte order = {int(big_endian)}\n"
                "map info = {UTM, 1, 1, 500000, 5400000, 10, 10, 10, North, WGS-84}\n"
            )
    if suffix == ".bin":
        (folder / "config.txt").write_text(f"Nrow\r\n{rows}\r\n---------\r\nNcol\r\n{columns}\r\n")
    return folder / f"{letter}11{suffix}"


def name_bands(path, names):
    dataset = gdal.Open(str(path), gdal.GA_Update)
    for number, name in enumerate(names, 1):
        dataset.GetRasterBand(number).SetDescription(name)
    return path
