"""The mixed stand some years on, flown a little out of register, with what became of each tree."""

from __future__ import annotations

from shapely.geometry import box

from ....core.change.findings import Change, words
from ....core.change.simulation import simulate_later_flight
from ....core.crowns.simulation import Stand
from ....core.geometry.tracing import trace_outlines
from ...io.frame import Frame
from ...io.writing.layer_sink import POLYGON
from .folder import SampleFolder

# In metres east and south.
_SHIFT = 1.2, 0.8


def write(folder: SampleFolder, stand: Stand, frame: Frame, seed: int) -> None:
    later = simulate_later_flight(stand, seed)
    moved = frame.of_cells((_SHIFT[0] / stand.pixel_size, _SHIFT[1] / stand.pixel_size), 1)
    folder.raster("change/later_rgb.tif", later.rgb, moved)
    folder.raster("change/later_chm.tif", later.heights, moved)
    outlines = trace_outlines(later.labels)
    truth = {"crown_id": outlines.labels, "change": words(later.change, Change)}
    fields = {"crown_id": int, "change": str}
    folder.layer("change/truth.gpkg", fields, POLYGON, frame, outlines, truth)
    side = len(stand.labels)
    halves = [box(0, 0, side * 0.45, side), box(side * 0.45, 0, side, side)]
    names = {"name": ["West", "East"]}
    folder.layer("change/stands.gpkg", {"name": str}, POLYGON, frame, halves, names)
