"""A mixed stand: its image, canopy heights, true crowns, five examples, and a later flight."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ....core.crowns.simulation import Stand, simulate_stand
from ....core.geometry.tracing import trace_outlines
from ....core.runtime.text import tr
from ... import styles
from ...io.writing.layer_sink import POLYGON
from . import later_flight
from .folder import SampleFolder, sample_frame

_FIELDS = {"crown_id": int, "kind": str, "area_m2": float, "height_m": float}
_N_EXAMPLES = 5


def write(folder: SampleFolder, seed: int) -> None:
    stand = simulate_stand(seed=seed)
    frame = sample_frame(stand.pixel_size)
    folder.raster("crowns/rgb.tif", stand.rgb, frame)
    folder.raster("crowns/chm.tif", stand.heights, frame)

    ids = np.arange(1, len(stand.is_conifer) + 1)
    areas = np.bincount(stand.labels.ravel())[1:] * stand.pixel_size**2
    columns = {
        "crown_id": ids,
        "kind": np.where(stand.is_conifer, "conifer", "hardwood"),
        "area_m2": areas.round(2),
        "height_m": ndimage.maximum(stand.heights, stand.labels, ids).astype(float).round(2),
    }
    for name, chosen in (("truth", ids), ("examples", _examples(stand, areas))):
        outlines = trace_outlines(stand.labels * np.isin(stand.labels, chosen))
        rows = {field: column[chosen - 1] for field, column in columns.items()}
        folder.layer(f"crowns/{name}.gpkg", _FIELDS, POLYGON, frame, outlines, rows)
    later_flight.write(folder, stand, frame, seed)

    thin = styles.unticked(styles.plain(styles.WHITE, 0.15))
    folder.load("crowns/examples.gpkg", tr("Sample stand: examples"), styles.plain(styles.CYAN))
    folder.load("crowns/truth.gpkg", tr("Sample stand: true crowns"), thin)
    folder.load("crowns/rgb.tif", tr("Sample stand: image"))
    folder.load("crowns/chm.tif", tr("Sample stand: canopy heights"), styles.heights(30))


def _examples(stand: Stand, areas: np.ndarray) -> np.ndarray:
    """Return the ids of whole crowns from small to large, as an analyst would pick them."""
    rim = np.concatenate([stand.labels[[0, -1]].ravel(), stand.labels[:, [0, -1]].ravel()])
    by_size = np.argsort(areas, kind="stable") + 1
    whole = by_size[~np.isin(by_size, rim)]
    return np.sort(whole[(np.linspace(0.15, 0.85, _N_EXAMPLES) * len(whole)).astype(int)])
