"""Pictures of the largest losses, before and after."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...core import Progress
from ...core.change.findings import Change
from ...core.change.job import Comparison
from ...core.change.losses import largest_gaps
from ...core.change.pixels import CrownPixels
from ...core.classes.footprints import Footprints
from ...core.raster.labels import borders
from ...core.raster.resampled import Resampled
from ...core.raster.scene import Window, read_beyond
from ...core.runtime.text import tr
from ..io.frame import Frame
from ..report import Figure, draw_picture, stretched

_PICTURES, _SIDE, _GUTTER = 6, 180, 4
# In metres: the least and the most ground along a picture's side.
_NARROWEST, _WIDEST = 30.0, 150.0
_RED = np.array([[255], [40], [30]], np.uint8)


def loss_pictures(
    result: Comparison, volumes: np.ndarray, frame: Frame, progress: Progress
) -> list[tuple[Figure, str]]:
    """Return a pair of pictures with its caption for each of the largest gaps."""
    lost = np.flatnonzero(result.findings.are(Change.LOST))
    in_metres = result.on_cells[lost].scaled(result.pair.before.pixel_size)
    pictures = []
    for gap in largest_gaps(in_metres, result.areas[lost], _PICTURES):
        progress.check()
        rows = lost[gap]
        x, y = frame.points_to_map(np.median(result.xy[rows], axis=0))[0]
        place = f"{x:.5f}, {y:.5f}" if max(abs(x), abs(y)) <= 180 else f"{x:.0f}, {y:.0f}"
        caption = tr("At {place}. Trees: {count:,}. Canopy: {area:,.0f} m².")
        text = caption.format(place=place, count=len(rows), area=result.areas[rows].sum())
        if not np.isnan(volumes[rows]).all():
            text += " " + tr("Volume: {volume:,.1f} m³.").format(volume=np.nansum(volumes[rows]))
        pictures.append((draw_picture(_pair(result, in_metres[gap], in_metres)), text))
    return pictures


def _pair(result: Comparison, gap: Footprints, lost: Footprints) -> np.ndarray:
    """Return (3, rows, columns) bytes of both flights around a gap. Crowns are in metres."""
    low, high = gap.boxes[:, :2].min(axis=0), gap.boxes[:, 2:].max(axis=0)
    width = float(np.clip(1.4 * (high - low).max(), _NARROWEST, _WIDEST))
    middle = (low + high) / 2
    if width == _WIDEST:  # The middle of a long gap may lie outside it.
        middle = gap.centres[np.hypot(*(gap.centres - middle).T).argmin()]
    first, second = result.pair.pictured
    extent = np.array(first.shape[::-1]) * first.pixel_size
    middle = np.maximum(np.minimum(middle, extent - width / 2), width / 2)
    left, top = np.round((middle / width - 0.5) * _SIDE).astype(int).tolist()
    window, size = Window(top, left, top + _SIDE, left + _SIDE), width / _SIDE
    views = [read_beyond(Resampled(s, size / s.pixel_size), window) for s in (first, second)]
    if result.flights.are_images:
        halves = [stretched(view) for view in views]
    else:
        halves = np.split(stretched(np.concatenate(views, axis=2)), 2, axis=2)
    near = lost[(np.abs(lost.centres - middle) < width).all(axis=1)].scaled(1 / size)
    inside = ndimage.grey_closing(CrownPixels.of(near, window).mask(window.shape), 5)
    for half in halves:
        half[:, borders(inside) & ~inside] = _RED
    return np.concatenate([halves[0], np.full((3, _SIDE, _GUTTER), 255, np.uint8), halves[1]], 2)
