"""An orchard: its image, samples of six classes, two blocks and the true crowns."""

from __future__ import annotations

from shapely.geometry import box

from ....core.counting.simulation import PIXEL_SIZE, simulate_orchard
from ....core.runtime.text import tr
from ... import styles
from ...io.writing.layer_sink import POLYGON
from .folder import SampleFolder, sample_frame


def write(folder: SampleFolder, seed: int) -> None:
    orchard = simulate_orchard(seed=seed)
    frame = sample_frame(PIXEL_SIZE, south=-120)
    rows, columns = orchard.rgb.shape[1:]
    blocks = [box(0, 24, columns / 2, rows), box(columns / 2, 24, columns, rows)]
    folder.raster("counting/rgb.tif", orchard.rgb, frame)
    for name, shapes, field, kind, values in (
        ("training", orchard.samples, "class", str, orchard.classes),
        ("zones", blocks, "name", str, ["West", "East"]),
        ("truth", orchard.crowns, "tree_id", int, range(1, len(orchard.crowns) + 1)),
    ):
        folder.layer(
            f"counting/{name}.gpkg", {field: kind}, POLYGON, frame, shapes, {field: values}
        )

    folder.load("counting/training.gpkg", tr("Sample orchard: samples"), styles.plain(styles.CYAN))
    folder.load("counting/zones.gpkg", tr("Sample orchard: zones"), styles.plain(styles.WHITE))
    folder.load("counting/rgb.tif", tr("Sample orchard: image"))
