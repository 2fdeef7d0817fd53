"""The outputs that the radar algorithms share."""

from __future__ import annotations

from typing import Any

import numpy as np
from osgeo import gdal

from ...core import Progress
from ...core.geometry.tracing import trace_outlines
from ...core.polsar import matrices
from ...core.polsar.dendrogram import Dendrogram, Partition
from ...core.polsar.pauli import PauliStretch
from ...core.runtime.background import cancellable
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..io.outputs import Outputs
from ..io.radar.grid import Grid
from ..io.radar.hierarchy import attach_hierarchy, write_hierarchy
from ..io.writing.layer_sink import NO_GEOMETRY, POLYGON
from ..io.writing.raster_sink import RasterSink
from .legend import Legend
from .reading import RadarImage

_LONGEST_LEGEND, _LONGEST_LOGGED = 20_000, 64


def polygons_output(label: str) -> Any:
    hint = tr("Outlines, each with its area, mean matrix and scattering.")
    return p.layer_output("OUTPUT_POLYGONS", label, p.POLYGONS, hint)


def table_output() -> Any:
    hint = tr("A row for each value of the raster: its area, colour, mean matrix and scattering.")
    return p.layer_output("OUTPUT_TABLE", tr("Mean matrices"), p.TABLE, hint, by_default=True)


def image_outputs(*, hierarchy_by_default: bool) -> list[Any]:
    return [
        p.raster_output(
            "OUTPUT_HIERARCHY",
            tr("Hierarchy"),
            tr("The finest groups and their merges, for Cut radar hierarchy."),
            by_default=hierarchy_by_default,
        ),
        p.raster_output(
            "OUTPUT_PAULI",
            tr("Pauli image"),
            tr("The input in colour: red for double bounce, green for volume, blue for surface."),
        ),
    ]


def write_image_outputs(outputs: Outputs, image: RadarImage, dendrogram: Dendrogram) -> None:
    grid, unticked = image.grid, styles.unticked()
    if sink := outputs.raster("OUTPUT_HIERARCHY", grid.frame, grid.shape, np.int32, 0, unticked):
        write_hierarchy(sink, grid, dendrogram, image.letter)
    if sink := outputs.raster("OUTPUT_PAULI", grid.frame, grid.shape, np.uint8, 0, n_bands=3):
        colours = PauliStretch.fitted(dendrogram.leaves).colours(image.pixels.planes)
        grid.fill(sink, np.array([image.pixels.image(channel) for channel in colours]))


def write_partition(
    outputs: Outputs,
    grid: Grid,
    letter: str,
    dendrogram: Dendrogram,
    partition: Partition,
    progress: Progress,
) -> None:
    """Write OUTPUT, and OUTPUT_TABLE and OUTPUT_POLYGONS where they are wanted."""
    groups = partition.groups
    legend = Legend.of(groups, dendrogram)
    elements = matrices.ELEMENTS[matrices.order(groups.sums)]
    id_field = "segment_id" if dendrogram.is_spatial else "class_id"
    columns = {
        id_field: np.arange(1, len(groups) + 1),
        "n_pixels": groups.sizes.astype(int),
        "area_m2": groups.sizes * grid.pixel_area,
        "span_db": legend.span_db.round(2),
        "colour": legend.colours(),
        **{letter + element: plane for element, plane in zip(elements, groups.means)},
        "entropy": legend.entropy.round(3),
        "alpha_deg": legend.alpha.round(1),
        "scattering": legend.mechanisms,
        "scatt_pct": legend.percents.round(1),
    }
    kinds = {id_field: int, "n_pixels": int, "colour": str, "scattering": str}
    fields = {**dict.fromkeys(columns, float), **kinds}

    if None in legend.mechanisms:
        progress.info(tr("Two channels cannot tell the main scattering, so it is left empty."))
    if len(groups) <= _LONGEST_LOGGED:
        for label in legend.labels():
            progress.info(label)
    sink = _write_raster(outputs, grid, partition, legend)
    if sink and not dendrogram.is_spatial:
        attach_hierarchy(sink, dendrogram, letter)
    if table := outputs.layer("OUTPUT_TABLE", fields, NO_GEOMETRY, grid.frame):
        table.add(None, columns)
    style = styles.plain(styles.YELLOW, 0.25)
    if polygons := outputs.layer("OUTPUT_POLYGONS", fields, POLYGON, grid.frame, style):
        if grid.control_points:
            progress.warn(tr("The image is not geocoded, so the polygons are in its pixels."))
        polygons.add(cancellable(lambda _: trace_outlines(partition.labels), progress), columns)


def _write_raster(
    outputs: Outputs, grid: Grid, partition: Partition, legend: Legend
) -> RasterSink | None:
    count, style = len(legend.rgb), None
    if count <= _LONGEST_LEGEND:
        style = styles.palette(dict(enumerate(zip(legend.colours(), legend.labels()), 1)))
    dtype = np.uint8 if count <= np.iinfo(np.uint8).max else np.int32
    sink = outputs.raster("OUTPUT", grid.frame, grid.shape, dtype, 0, style)
    if sink is None:
        return None
    if dtype is np.uint8:
        band, table = sink.dataset.GetRasterBand(1), gdal.ColorTable()
        for value, colour in enumerate(legend.rgb, 1):
            table.SetColorEntry(value, tuple(colour))
        band.SetColorTable(table)
        band.SetCategoryNames(["", *legend.labels()])  # For when the file is opened later.
    grid.fill(sink, partition.labels.astype(dtype))
    return sink
