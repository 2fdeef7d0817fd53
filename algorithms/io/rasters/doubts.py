"""Warnings for rasters that read without an error, but may not mean what they seem to."""

from __future__ import annotations

from ....core import Progress
from ....core.runtime.text import tr
from ..frame import looks_like_degrees, spatial_reference
from .scene import RasterScene


def warn_of_palette(scene: RasterScene, progress: Progress) -> None:
    with scene.handle.lock:
        table = scene.handle.dataset().GetRasterBand(1).GetColorTable()
        colours = [table.GetColorEntry(n)[:3] for n in range(table.GetCount())] if table else []
    if any(len(set(colour)) > 1 for colour in colours):
        message = tr(
            "{name} has a colour table, and its values are read and not their colours. If it is "
            "a picture, convert it first with Raster ▸ Conversion ▸ PCT to RGB."
        )
        progress.warn(message.format(name=scene.name))


def warn_of_degrees(scene: RasterScene, declared_crs: str, progress: Progress) -> None:
    """A world file gives coordinates and no CRS."""
    if scene.frame.crs and not declared_crs:
        message = tr(
            "{name} has no CRS, but its coordinates look like degrees. It is read as WGS 84, with "
            "pixels of {size:.2f} m. If that is wrong, assign its CRS."
        )
        progress.warn(message.format(name=scene.name, size=scene.pixel_size))
    elif declared_crs and looks_like_degrees(scene.frame.transform, scene.shape):
        if spatial_reference(declared_crs).IsProjected():
            message = tr(
                "The coordinates of {name} look like degrees, but its CRS is projected, which "
                "makes its pixels {size:.1g} m. Assign it its true CRS, such as EPSG:4326."
            )
            progress.warn(message.format(name=scene.name, size=scene.pixel_size))


def warn_of_feet(scene: RasterScene, progress: Progress) -> None:
    """Heights are often in the unit of the map, and files seldom say so."""
    with scene.handle.lock:
        band = scene.handle.dataset().GetRasterBand(1)
        is_unsaid = scene.n_bands == 1 and not band.GetUnitType()
    crs = scene.frame.crs
    if is_unsaid and crs and round(spatial_reference(crs).GetLinearUnits(), 3) == 0.305:
        message = tr(
            "The CRS of {name} is in feet, but its heights are taken as metres. If they are in "
            "feet too, set the unit of the heights (Z_UNIT)."
        )
        progress.warn(message.format(name=scene.name))
