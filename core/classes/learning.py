"""Learning a class model from labelled crowns, and applying one to the crowns of a flight."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..raster.bands import HEIGHTS
from ..raster.scene import Scene
from ..raster.tiling import Engine
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import listed, tr
from ..trees.names import class_key
from .chips import FINEST_PIXEL, measure_crowns
from .classifier import fit_classifier
from .footprints import Footprints
from .measures import (
    FEW_BANDS,
    N_HEIGHTS,
    count_measures,
    measure_heights,
    measure_image,
    measure_pixels,
    measure_shapes,
)
from .model import ClassModel
from .samples import Labelled
from .validation import Validation, cross_validate
from .variables import LogScale, times, whitener

# So many crowns are enough to tell the noise within crowns, or a flight's exposure.
_ENOUGH_CROWNS = 300
_MOST_CLASSES = 100
# In squared distances, which average 1 between samples. A crown so far from all is unlike them.
_UNLIKE, _MOST_UNLIKE_SHARE = 2, 0.25
# Within these factors, another flight's exposure and pixels count as the same.
_SAME_EXPOSURE, _SAME_PIXELS = 1.1, 1.5


@dataclass(frozen=True)
class Flight:
    """An image with the role of each band, any heights from its corner, and where work runs."""

    image: Scene
    roles: tuple[str, ...]
    heights: Scene | None
    engine: Engine

    def measured(
        self, measure: Callable[..., np.ndarray], crowns: Footprints, progress: Progress
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        return measure_crowns(measure, self.image, crowns, self.engine, progress)

    def image_measures(self, crowns: Footprints, progress: Progress) -> np.ndarray:
        measures = np.empty((len(crowns), *count_measures(self.image.n_bands)))
        for group, found in self.measured(measure_image, crowns, progress):
            measures[group] = found
        return measures

    def height_measures(self, crowns: Footprints, progress: Progress) -> np.ndarray:
        measures = np.full((len(crowns), N_HEIGHTS), np.nan, np.float32)
        if (scene := self.heights) is not None:
            placed = crowns.scaled(self.image.pixel_size / scene.pixel_size)
            for group, found in measure_crowns(
                measure_heights, scene, placed, self.engine, progress
            ):
                measures[group] = found
        return measures

    def tops(self, crowns: Footprints, progress: Progress) -> np.ndarray:
        return self.height_measures(crowns, progress)[:, 0]


def learn(flight: Flight, labelled: Labelled, progress: Progress) -> tuple[ClassModel, Validation]:
    """Fit a model to the labelled crowns that have data, and check it by spatial blocks."""
    measures = flight.image_measures(labelled.footprints, progress.part(0, 0.4))
    seen = np.flatnonzero(np.isfinite(measures).all(axis=(1, 2)))
    crowns, measures = labelled.footprints[seen], measures[seen]
    names, codes = _numbered([labelled.classes[n] for n in seen], labelled.classes, progress)

    spectra = measures[:, 0, : flight.image.n_bands]
    log_scale, shapes = LogScale.of(spectra), measure_shapes(crowns, flight.image.pixel_size)
    heights = flight.height_measures(crowns, progress.part(0.4, 0.5))
    if not (uses_heights := bool(np.isfinite(heights).any())):
        heights = heights[:, :0]
        if flight.heights is not None:
            message = tr("The heights cover no sample, so they are not used.")
            progress.warn(about("heights", message))
    variables = np.hstack([log_scale.variables(measures), shapes, heights])
    centre = np.nanmean(variables, axis=0)
    variables, pixels = np.nan_to_num(variables - centre), None
    if flight.image.n_bands > FEW_BANDS:
        groups = flight.measured(measure_pixels, _some(crowns), progress.part(0.5, 0.6))
        pixels = np.concatenate([log_scale.slopes(found).astype("f4") for _, found in groups])
    matrix = whitener(variables, pixels)
    values = times(variables, matrix).astype(float)

    validation = cross_validate(values, codes, crowns.centres, names, progress.part(0.6, 1))
    for doubt in validation.doubts():
        progress.warn(doubt)
    model = ClassModel(
        names=names,
        roles=flight.roles,
        pixel_size=flight.image.pixel_size,
        uses_heights=uses_heights,
        shares=validation.counts / len(codes),
        brightness=np.array([_brightness(spectra[codes == code]) for code in range(len(names))]),
        sharpness=validation.sharpness,
        log_scale=log_scale,
        centre=centre,
        classifier=fit_classifier(values, codes).after(matrix),
    )
    return model, validation


def apply_model(
    model: ClassModel, flight: Flight, crowns: Footprints, gain: float, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return each crown's class and its chance, or -1 and NaN where it has no data."""
    codes, chances, n_unlike = np.full(len(crowns), -1), np.full(len(crowns), np.nan), 0
    heights = np.zeros((len(crowns), 0))
    if model.uses_heights:
        heights = flight.height_measures(crowns, progress.part(0, 0.2))
        progress = progress.part(0.2, 1)
    for group, measures in flight.measured(measure_image, crowns, progress):
        is_seen = np.isfinite(measures).all(axis=(1, 2))
        if len(seen := group[is_seen]):
            spectral = model.log_scale.variables(measures[is_seen].astype(float), gain)
            shapes = measure_shapes(crowns[seen], flight.image.pixel_size)
            variables = np.hstack([spectral, shapes, heights[seen]])
            codes[seen], chances[seen], distances = model.predict(variables)
            n_unlike += int(np.sum(distances > _UNLIKE))
    if lacking := int(np.sum(np.isnan(heights).any(axis=1) & (codes >= 0))):
        message = tr("{count} crowns have no heights, and are classified as if of middling height.")
        progress.warn(about("heights", message.format(count=lacking)))
    if n_unlike > _MOST_UNLIKE_SHARE * (n_seen := np.sum(codes >= 0)):
        message = tr(
            "{share:.0%} of the crowns look unlike every sample, so their classes and chances are "
            "not to be trusted. The light, the season or the forest may differ: take samples "
            "among them."
        )
        progress.warn(message.format(share=n_unlike / n_seen))
    return codes, chances


def suit_exposure(
    model: ClassModel, flight: Flight, crowns: Footprints, progress: Progress
) -> float:
    """Return the gain that brings a flight to a model's exposure, or 1 if it is near enough."""
    sizes = model.pixel_size, flight.image.pixel_size
    if max(sizes) > _SAME_PIXELS * max(min(sizes), FINEST_PIXEL):
        message = tr(
            "The model was learnt on pixels of {learnt:.2g} m, and these are of {given:.2g} m. "
            "Crowns look different at another resolution, so check the classes."
        )
        progress.warn(message.format(learnt=sizes[0], given=sizes[1]))
    if flight.roles == (HEIGHTS,):
        return 1
    spectra = flight.image_measures(_some(crowns), progress)[:, 0, : flight.image.n_bands]
    if not len(spectra := spectra[np.isfinite(spectra[:, 0])]):
        return 1
    own, known = _brightness(spectra), model.brightness
    if known.min() / _SAME_EXPOSURE <= own <= known.max() * _SAME_EXPOSURE:
        return 1
    gain = float(known @ model.shares / own)
    message = tr("The image is multiplied by {gain:.3g}, to be as bright as the model's samples.")
    progress.info(message.format(gain=gain))
    return gain


def _numbered(
    seen: list[str], given: list[str], progress: Progress
) -> tuple[tuple[str, ...], np.ndarray]:
    """Return the classes of the samples that have data, and each one's index among them."""
    names = tuple(sorted({*seen}, key=class_key))
    if len(seen) < len(given):
        message = tr("{count} samples lie outside the image or on nodata, and are left out.")
        progress.warn(message.format(count=len(given) - len(seen)))
    if not names:
        message = tr(
            "No sample with a class lies both in a crown and on the image. Check the class field, "
            "and the CRS of the samples."
        )
        raise CrownwiseError(message)
    if len(names) == 1:
        message = tr("All the samples that can be used are of {name}. Add some of another class.")
        raise CrownwiseError(message.format(name=names[0]))
    if len(names) > _MOST_CLASSES:
        message = tr("The samples have too many classes: {classes}. Is it the right field?")
        raise CrownwiseError(about("class_field", message.format(classes=listed(names))))
    return names, np.array([names.index(name) for name in seen])


def _some(crowns: Footprints) -> Footprints:
    return crowns[:: len(crowns) // _ENOUGH_CROWNS + 1]


def _brightness(spectra: np.ndarray) -> float:
    return max(float(np.median(np.abs(spectra).mean(axis=1))), 1e-12)
