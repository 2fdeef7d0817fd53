"""The image with the roles of its bands, the heights, and the samples."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core import CrownwiseError, Scene
from ...core.classes import Samples
from ...core.classes.measures import FEW_BANDS
from ...core.raster.bands import BLUE, GREEN, HEIGHTS, NIR, RED, infrared_among
from ...core.raster.survey import Kind, sample_patches
from ...core.runtime.advice import about
from ...core.runtime.progress import SILENT
from ...core.runtime.text import tr
from ..io.field import stem_sizes
from ..io.field.columns import CLASS, DBH, GIRTH, SPECIES, Columns, folded
from ..io.inputs import Inputs
from ..io.layers.features import LINES, POINTS, POLYGONS, wrong_kind
from ..io.rasters.band_choice import Bands, choose_bands
from ..io.rasters.heights import as_heights
from ..io.rasters.regridding import from_corner_of
from ..io.rasters.scene import RasterScene

_NO_CLASS = {"", "na", "n/a", "nan", "null", "?", "-"}


def read_image(inputs: Inputs, *, every_band: bool) -> Bands:
    """Return every band, with "" for an unknown role, or those that show whether trees live."""
    if not inputs.given("IMAGE"):
        if not (inputs.given("HEIGHTS") and every_band):
            message = tr("Give the image that shows the crowns. Samples can do with heights alone.")
            raise CrownwiseError(about("image", message))
        return Bands(_heights(inputs), (HEIGHTS,))
    scene, picked = inputs.image("IMAGE"), inputs.band_numbers()
    scene = scene.with_bands(picked) if picked else scene
    return _every_band(inputs, scene) if every_band else _colours_and_infrared(inputs, scene)


def read_heights(inputs: Inputs, image: Bands) -> Scene | None:
    if not inputs.given("HEIGHTS"):
        return None
    return image.scene if image.are_heights else from_corner_of(image.scene, _heights(inputs))


def read_samples(inputs: Inputs, image: RasterScene) -> Samples:
    layer = inputs.features("SAMPLES", image.frame, beside="INPUT")
    if not len(layer):
        raise CrownwiseError(
            tr("{layer} has no samples, or none is selected.").format(layer=layer.name)
        )
    if wrong := layer.kinds - {POINTS, POLYGONS}:
        raise wrong_kind(layer.name, LINES if LINES in wrong else "", POLYGONS)
    columns = Columns.of(layer)
    cells = columns.cells[_class_column(inputs, columns)]
    parts = [
        (row, part)
        for row, shape in enumerate(layer.geometries)
        for part in getattr(shape, "geoms", [shape])
    ]
    rows = [row for row, _ in parts]
    dbh, heights = _stem_sizes(inputs, columns) if layer.kinds == {POINTS} else (None, None)
    return Samples(
        [part for _, part in parts],
        [None if folded(cells[row]) in _NO_CLASS else cells[row] for row in rows],
        None if dbh is None else dbh[rows],
        None if heights is None else heights[rows],
        [layer.ids[row] for row in rows],
    )


def _heights(inputs: Inputs) -> RasterScene:
    scene = inputs.image_or_heights("HEIGHTS")
    return as_heights(scene, inputs.progress).with_bands(scene.bands[:1])


def _every_band(inputs: Inputs, scene: RasterScene) -> Bands:
    """Colours come first, so that a model suits the same bands in another order."""
    if scene.n_bands == 3:
        quiet = replace(SILENT, is_cancelled=inputs.progress.is_cancelled)
        colours = choose_bands(scene, Kind.IMAGE, quiet, is_picked=bool(inputs.band_numbers()))
        if colours.scene.n_bands == 3:
            return colours
    scene = scene.colours_first() if scene.n_bands <= FEW_BANDS else scene
    roles = {number: role for role, number in scene.stated_roles()[0].items()}
    return Bands(scene, tuple(roles.get(number, "") for number in scene.bands))


def _colours_and_infrared(inputs: Inputs, scene: RasterScene) -> Bands:
    progress, is_picked = inputs.progress, bool(inputs.band_numbers())
    known = scene.stated_roles()[0]
    if is_picked and scene.n_bands == 4:
        return Bands(scene, (RED, GREEN, BLUE, NIR))
    if {RED, NIR} <= known.keys() and GREEN not in known:
        return Bands(scene.with_bands([known[RED], known[NIR]]), (RED, NIR))
    colours = choose_bands(scene, Kind.IMAGE, progress, is_picked=is_picked)
    if NIR in colours.roles or RED not in colours.roles:
        return colours
    number, bands = known.get(NIR), colours.scene.bands
    spare = [band for band in scene.bands if band not in (*bands, *known.values())]
    if number is None and 0 < len(spare) <= FEW_BANDS:
        patches = sample_patches(scene.with_bands([*bands[:2], *spare]), progress.part(0, 0))
        place = (
            infrared_among(np.hstack([p.reshape(len(p), -1) for p in patches])) if patches else None
        )
        number = None if place is None else spare[place]
    if number is None or number in bands:
        return colours
    progress.info(tr("Band {number} is read as near infrared.").format(number=number))
    return Bands(scene.with_bands([*bands, number]), (*colours.roles, NIR))


def _class_column(inputs: Inputs, columns: Columns) -> int:
    if (column := columns.find(inputs, "CLASS_FIELD")) is not None:
        return column
    if not (named := columns.named(SPECIES) + columns.named(CLASS)):
        message = tr("Choose the field that holds the samples' classes.")
        raise CrownwiseError(about("class_field", message))
    message = tr("The samples' classes are taken from the field {field}.")
    inputs.progress.info(message.format(field=columns.header[named[0]]))
    return named[0]


def _stem_sizes(inputs: Inputs, columns: Columns) -> list[np.ndarray | None]:
    """Return DBH and heights, or None for one that the layer lacks: clicks have neither."""
    # diameter_m is the name that Map crowns gives to a crown's.
    header = ["crown_m" if title == "diameter_m" else title for title in columns.header]
    columns = replace(columns, header=header)
    has_dbh = inputs.given("DBH_FIELD") or columns.named(DBH) or columns.named(GIRTH)
    heights = stem_sizes.heights(inputs, columns)
    return [
        stem_sizes.diameters(inputs, columns) if has_dbh else None,
        heights if np.isfinite(heights).any() else None,
    ]
