"""Two flights checked against each other, and brought into register."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..crowns.mapping import CrownInput, Source, survey_source
from ..crowns.prediction import Colours, Inputs, Rasters, choose_scale, shipped_model
from ..raster.alignment import BLOCK, Alignment, Cue, Shifted, align
from ..raster.alignment.level import NO_RISE, Rise, level
from ..raster.resampled import Resampled
from ..raster.scene import Derived, Scene, Window, name_of, placed
from ..raster.survey import Kind, detect_kind, sample_patches
from ..raster.tiling import sample_windows
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import tr
from ..terrain import HeightsAboveTerrain
from .heights import HeightFlights
from .images import Glance, ImageFlights

REACHES = 4.0, 12.0
"""In metres: how far off the later flight is looked for, and how far if it is not found."""

# In metres: the finest cells on which heights are compared, and on which any flights are aligned.
_FINEST_HEIGHTS, _FINEST_ALIGNED = 0.25, 0.4
# The alignment looks at this share of the area, within these numbers of blocks of 160 cells.
_SAMPLED_SHARE, _FEWEST_BLOCKS, _MOST_BLOCKS = 0.1, 9, 64
_LEAST_RISE = 0.02


@dataclass(frozen=True)
class _Inner(Derived):
    """A scene without the `border` pixels along each of its sides."""

    border: int

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.scene.shape
        return rows - 2 * self.border, columns - 2 * self.border

    def read(self, window: Window) -> np.ndarray:
        return self.scene.read(placed(window, Window(self.border, self.border, 0, 0)))


@dataclass(frozen=True)
class _Highest(Derived):
    """The highest of the heights in each cell, as a sparser flight would have made its raster."""

    scene: Resampled

    def read(self, window: Window) -> np.ndarray:
        if self.scene.step == 1:
            return self.scene.read(window)[:1]
        return self.scene.read_highest(window).values[None]


@dataclass(frozen=True)
class _Lowered(Derived):
    """Heights less a `rise`, and elevations less the `terrain` of another flight too."""

    terrain: HeightsAboveTerrain | None = None
    rise: Rise | None = None

    def read(self, window: Window) -> np.ndarray:
        values = self.scene.read(window)[:1]
        if self.terrain is not None:
            ground = _Terrain(self.terrain)
            values -= Resampled(ground, self.pixel_size / ground.pixel_size).read(window)
        if self.rise is not None:
            values = np.maximum(values - self.rise.over(window, self.pixel_size), 0)
        return values


@dataclass(frozen=True)
class _Terrain(Derived):
    scene: HeightsAboveTerrain

    def read(self, window: Window) -> np.ndarray:
        return self.scene.read_terrain(window)[None]


@dataclass(frozen=True)
class Flights:
    """The survey of the first flight, and the later one in register with it."""

    source: Source
    later: Scene
    alignment: Alignment
    terrain: HeightsAboveTerrain | None = None
    """The first flight's, if the later one holds elevations to be measured from it."""

    @property
    def are_images(self) -> bool:
        return self.source.rasters.colours is not None

    def on_cells(
        self, given: CrownInput, diameter: float, progress: Progress
    ) -> HeightFlights | ImageFlights:
        """Return both on one grid, for crowns of `diameter` metres."""
        first = self.source.rasters
        if first.colours is None or not isinstance(self.later, Colours):
            return self._heights(first, progress)
        is_suited = given.model is not None and given.model.inputs is not Inputs.HEIGHTS
        model = given.model if given.model and is_suited else shipped_model()
        size = first.cells(choose_scale(first, model, diameter, progress).cell_size).pixel_size
        return ImageFlights(Glance(first.colours, model, size), Glance(self.later, model, size))

    def _heights(self, first: Rasters, progress: Progress) -> HeightFlights:
        earlier = first.main
        size = max(earlier.pixel_size, self.later.pixel_size, _FINEST_HEIGHTS)

        def on_cells(scene: Scene) -> Scene:
            step = size / scene.pixel_size
            return _Highest(Resampled(scene, 1 if math.isclose(step, 1) else step))

        if not math.isclose(size, earlier.pixel_size):
            progress.info(tr("Heights are compared on cells of {size:.3g} m.").format(size=size))
        later = _Lowered(self.later, self.terrain)
        before, are_real = on_cells(earlier), self.source.are_heights_real
        rise = level(before, on_cells(later), progress)
        if rise is None:
            progress.info(tr("No open ground shows, so the heights are taken to be level."))
        elif abs(rise.mean) + rise.variation < _LEAST_RISE:
            progress.info(tr("The open ground is level in both flights."))
        else:
            message = tr(
                "The open ground lies {rise:+.2f} m higher in the later flight, varying by "
                "{variation:.2f} m. That is taken off its heights."
            )
            progress.info(message.format(rise=rise.mean, variation=rise.variation))
        if not are_real:
            message = tr(
                "Too little ground shows in the surface model to tell growth from a change of "
                "datum, so only losses are found. For growth, give canopy height models."
            )
            progress.warn(message)
        after = on_cells(replace(later, rise=rise or NO_RISE))
        return HeightFlights(before, after, first.lowest_tree, are_real, rise or NO_RISE)


def survey(given: CrownInput, progress: Progress) -> Source | None:
    return survey_source(
        given.scene, given.kind, None, given.bands, given.min_height, given.true_scale, progress
    )


def register(source: Source, after: CrownInput, border: int, progress: Progress) -> Flights:
    """Align the later flight, which reaches `border` pixels beyond the first on every side."""
    first, quiet = source.rasters, replace(progress.part(0, 0.3), info=lambda _: None)
    names = {"before": name_of(first.main), "after": name_of(after.scene)}
    if not (patches := sample_patches(_Inner(after.scene, border), quiet, pixels=250_000)):
        raise _no_overlap(names)
    kind = after.kind or detect_kind(patches, after.scene, quiet)
    check_kinds(first.colours is not None, kind is Kind.IMAGE, **names)
    reference, later, terrain = first.main, after.scene, None
    if isinstance(reference, HeightsAboveTerrain) and kind is Kind.ELEVATIONS:
        terrain = reference
        reference = terrain.scene
    elif second := survey(replace(after, kind=kind), quiet):
        later = second.rasters.main
        if first.colours is None and not second.are_heights_real:
            message = tr(
                "{after} is a surface model that shows too little ground. Subtract the "
                "terrain first."
            )
            raise CrownwiseError(message.format(**names))
    found = _align(reference, _Inner(later, border), kind, progress.part(0.3, 1))
    if not found.blocks and not _share_data(reference, _Inner(later, border), progress):
        raise _no_overlap(names)
    if not found.found:
        message = tr(
            "{after} does not match {before} at any shift of up to {reach:g} m, so they are "
            "compared as they lie. Unless nearly all has changed, check the georeferencing."
        )
        progress.warn(message.format(reach=REACHES[-1], **names))

    def moved(scene: Scene) -> Scene:
        return _Inner(Shifted(scene, found.shift, nearest=True), border)

    if isinstance(later, Colours):
        return Flights(source, replace(later, scene=moved(later.scene)), found)
    return Flights(source, moved(later), found, terrain)


def check_kinds(first_is_image: bool, second_is_image: bool, before: str, after: str) -> None:
    if first_is_image != second_is_image:
        image, heights = (before, after) if first_is_image else (after, before)
        message = tr(
            "{image} is an image, but {heights} holds heights. Compare two images, or two rasters "
            "of heights."
        )
        raise CrownwiseError(about("raster_type", message.format(image=image, heights=heights)))


def _no_overlap(names: dict[str, str]) -> CrownwiseError:
    message = tr(
        "{before} and {after} do not overlap, or have no data where they do. Check the CRS of both."
    )
    return CrownwiseError(message.format(**names))


def _share_data(first: Scene, second: Scene, progress: Progress) -> bool:
    """For rasters too small, or too narrow in their overlap, to be aligned."""
    other = Resampled(second, first.pixel_size / second.pixel_size)
    for window in sample_windows(first.shape, 512):
        progress.check()
        if not np.isnan(first.read(window)[0] + other.read(window)[0]).all():
            return True
    return False


def _align(first: Scene, second: Scene, kind: Kind, progress: Progress) -> Alignment:
    cell = max(first.pixel_size, second.pixel_size, _FINEST_ALIGNED)
    blocks = math.prod(first.shape) * (first.pixel_size / cell / BLOCK) ** 2
    count = int(np.clip(_SAMPLED_SHARE * blocks, _FEWEST_BLOCKS, _MOST_BLOCKS))
    cue = Cue.COLOURS if kind is Kind.IMAGE else Cue.VALUES
    for reach in REACHES:
        found = align(first, second, cue, progress, reach=reach, cell=cell, most_blocks=count)
        if found.found or not found.blocks:
            break
        progress = progress.part(1, 1)
    return found
