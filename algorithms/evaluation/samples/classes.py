"""A stand with dead trees: an image with infrared, its true crowns, and a table of field stems."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ....core.classes.simulation import simulate_species
from ....core.geometry.tracing import trace_outlines
from ....core.runtime.text import tr
from ... import styles
from ...io.writing.layer_sink import POLYGON
from .folder import SampleFolder, sample_frame

_SOUTH = -240
_SURVEYED_SHARE, _HIDDEN_PER_STEM = 0.5, 2


def write(folder: SampleFolder, seed: int) -> None:
    stand, rng = simulate_species(seed=seed), np.random.default_rng(seed)
    frame, ids = sample_frame(stand.pixel_size, _SOUTH), np.arange(1, len(stand.classes) + 1)
    folder.raster("classes/image.tif", stand.image, frame, infrared=4)
    columns = {"crown_id": ids, "truth": stand.classes}
    fields, outlines = {"crown_id": int, "truth": str}, trace_outlines(stand.labels)
    folder.layer("classes/crowns.gpkg", fields, POLYGON, frame, outlines, columns)

    # Around each surveyed tree of the canopy stand thin ones of any species, which no image shows.
    seen = ids[rng.random(len(ids)) < _SURVEYED_SHARE]
    tops = np.array(ndimage.center_of_mass(stand.labels > 0, stand.labels, seen))[:, ::-1] + 0.5
    widths = 2 * np.sqrt(np.bincount(stand.labels.ravel())[seen] / np.pi) * stand.pixel_size
    hidden = tops.repeat(_HIDDEN_PER_STEM, axis=0)
    hidden += rng.normal(0, 1.2 / stand.pixel_size, hidden.shape)
    xy = frame.points_to_map(np.vstack([tops, hidden]))
    dbh = np.append(12 + 4 * widths, rng.uniform(5, 12, len(hidden)))
    species = [*stand.classes[seen - 1], *rng.choice(np.unique(stand.classes), len(hidden))]
    rows = (f"{x:.1f},{y:.1f},{name},{d:.1f}\n" for (x, y), name, d in zip(xy, species, dbh))
    folder.file("classes/stems.csv").write_text("x,y,species,dbh_cm\n" + "".join(rows))

    thin = styles.plain(styles.WHITE, 0.15)
    folder.load("classes/crowns.gpkg", tr("Sample species: crowns"), thin)
    folder.load("classes/image.tif", tr("Sample species: image"))
