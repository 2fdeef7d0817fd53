"""The analyst's samples, and the pixels under them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Callable

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ..geometry.shapes import pixels_under
from ..raster.scene import Scene, Window, placed, under, whole
from ..raster.tiling import DEFAULT_TILE_SIZE, sample_windows
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from ..trees.names import class_key, class_name

_READ_SIDE = 256
_MOST_PIXELS_A_SAMPLE = 10_000


@dataclass(frozen=True)
class Training:
    """Single points and polygons in pixel coordinates; `codes` index `classes`."""

    classes: tuple[str, ...]
    shapes: tuple[BaseGeometry, ...]
    codes: np.ndarray

    @classmethod
    def named(cls, geometries: Sequence[BaseGeometry], names: Sequence[Any]) -> Training:
        """Return each part of each geometry as a sample. Case and stray spaces do not count."""
        spellings: dict[str, str] = {}
        for name in names:
            spellings.setdefault(class_key(name), class_name(name))
        keys = sorted(spellings)
        parts = [getattr(geometry, "geoms", [geometry]) for geometry in geometries]
        codes = np.array([keys.index(class_key(name)) for name in names], int)
        return cls(
            tuple(spellings[key] for key in keys),
            tuple(shape for shapes in parts for shape in shapes),
            np.repeat(codes, [len(shapes) for shapes in parts]),
        )

    def only(self, kept: np.ndarray) -> Training:
        """Return the samples at the indices `kept`."""
        return replace(self, shapes=tuple(self.shapes[i] for i in kept), codes=self.codes[kept])

    def points_as_discs(self, radii: np.ndarray | float) -> Training:
        shapes = (
            shape.buffer(radius, 4) if radius and not shape.area else shape
            for shape, radius in zip(self.shapes, np.broadcast_to(radii, len(self.shapes)))
        )
        return replace(self, shapes=tuple(shapes))


@dataclass(frozen=True)
class TrainingPixels:
    """Training pixels: their (n, variables) values, their classes and the samples they lie in."""

    values: np.ndarray
    codes: np.ndarray
    samples: np.ndarray

    def only(self, kept: np.ndarray) -> TrainingPixels:
        return TrainingPixels(self.values[kept], self.codes[kept], self.samples[kept])

    def in_groups(self, groups: Sequence[Sequence[int]]) -> tuple[TrainingPixels, np.ndarray]:
        """Return the pixels whose class is in one of the groups, and the index of that group."""
        found = np.full(len(self.codes), -1)
        for index, group in enumerate(groups):
            found[np.isin(self.codes, group)] = index
        return self.only(found >= 0), found[found >= 0]


def find_class(classes: Sequence[str], name: str) -> int:
    """Return the index of a class, however its name was typed."""
    keys = [class_key(known) for known in classes]
    # A field of reals shows the class 1 as 1.0.
    for key in (class_key(name), re.sub(r"\.0+$", "", class_key(name))):
        if key in keys:
            return keys.index(key)
    raise CrownwiseError(
        tr("There is no class '{name}'; the classes are: {classes}.").format(
            name=name, classes=", ".join(classes)
        )
    )


def has_data(scene: Scene, training: Training, progress: Progress = SILENT) -> bool:
    """Return whether any pixel is known. It looks under the samples first, which is quick."""
    under_samples = (len(v) for shape in training.shapes for v in _values_under(scene, shape))
    for found in chain(under_samples, _known_counts(scene)):
        progress.check()
        if found:
            return True
    return False


def usable_samples(scene: Scene, training: Training, progress: Progress = SILENT) -> Training:
    """Return the samples that lie on data; raise unless they are of two classes or more."""
    on_data = np.zeros(len(training.shapes), bool)
    for index, shape in enumerate(training.shapes):
        progress.update(index / len(on_data))
        on_data[index] = any(len(values) for values in _values_under(scene, shape))
    if not on_data.any():
        raise CrownwiseError(
            tr(
                "No sample of the classes {classes} lies on the image's data. "
                "Check the CRS of the samples and of the image."
            ).format(classes=", ".join(training.classes))
        )
    for code, name in enumerate(training.classes):
        lost = np.count_nonzero(~on_data[training.codes == code])
        if lost == np.count_nonzero(training.codes == code):
            message = tr(
                "Every sample of the class '{name}' lies outside the image or on nodata. "
                "Move those samples onto the image, or remove them."
            )
            raise CrownwiseError(message.format(name=name))
        if lost:
            message = tr("Class '{name}': samples outside the image or on nodata, left out: {n}.")
            progress.warn(message.format(name=name, n=lost))
    if len(training.classes) < 2:
        message = tr(
            "All samples are of the class '{name}'. Add samples of what else is in the image, "
            "such as soil or shadow, under another class name."
        )
        raise CrownwiseError(message.format(name=training.classes[0]))
    return training.only(np.flatnonzero(on_data))


def gather_pixels(
    scene: Scene,
    training: Training,
    progress: Progress = SILENT,
    read: Callable[[Window], np.ndarray] | None = None,
) -> TrainingPixels:
    """Return the pixels under the samples, thinned where a sample is very large.

    `read` gives other variables than the scene's bands.
    """
    found = []
    for index, shape in enumerate(training.shapes):
        progress.update(index / len(training.shapes))
        parts = []
        for values in _values_under(scene, shape, read):
            parts.append(values)
            if sum(map(len, parts)) > 50 * _MOST_PIXELS_A_SAMPLE:
                break
        values = np.concatenate(parts) if parts else np.zeros((0, 0))
        kept = np.linspace(0, len(values) - 1, min(len(values), _MOST_PIXELS_A_SAMPLE))
        found.append(values[kept.round().astype(int)])
    samples = np.repeat(np.arange(len(found)), [len(values) for values in found])
    values = np.concatenate([values for values in found if len(values)] or [np.zeros((0, 0))])
    return TrainingPixels(values.astype(float), training.codes[samples], samples)


def _values_under(
    scene: Scene, shape: BaseGeometry, read: Callable[[Window], np.ndarray] | None = None
) -> Iterator[np.ndarray]:
    outer = under(shape.bounds, whole(scene))
    for part in sample_windows(outer.shape, _READ_SIDE):
        window = placed(part, outer)
        if shape.intersects(box(window.left, window.top, window.right, window.bottom)):
            rows, columns = pixels_under(shape, window)
            values = (read or scene.read)(window)[:, rows, columns].T
            yield values[np.isfinite(values).all(axis=1)]


def _known_counts(scene: Scene) -> Iterator[int]:
    for window in sample_windows(scene.shape, DEFAULT_TILE_SIZE):
        yield np.count_nonzero(~np.isnan(scene.read(window)[0]))
