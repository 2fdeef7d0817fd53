"""The published termination against a plain version, and how its time grows with the ISOLs."""

from __future__ import annotations

import time
from functools import partial

import numpy as np
from scipy import ndimage
from skimage.segmentation import watershed

from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core.crowns import ArrayIsols, Merging, link_isols, merge_published
from crownwise.core.crowns.published.runs import open_valleys
from crownwise.core.raster.labels import connected_pieces
from crownwise.core.raster.scene import whole
from crownwise.tools.benchmarks.measure import best_time, plots, print_table
from crownwise.tools.benchmarks.plain_merging import plain_termination

PIXEL_SIZE = 2.0
SIGMA = 0.83


def quesnel_isols() -> np.ndarray:
    """Return about 10,000 ISOLs of a watershed, parted by valleys and numbered in scan order."""
    scene = open_raster(str(plots() / "crowns" / "quesnel_notruth" / "chm.tif"))
    heights = ndimage.gaussian_filter(np.nan_to_num(scene.read(whole(scene))[0]), SIGMA)
    labels = watershed(-heights, connectivity=2, mask=heights > 2)
    while not np.array_equal(labels, apart := connected_pieces(open_valleys(labels))[0]):
        labels = apart
    return labels


def tenfold(labels: np.ndarray) -> np.ndarray:
    """Return two by five copies of the ISOLs, side by side."""
    rows, columns = (spaced := np.pad(labels, (0, 1))).shape
    return connected_pieces(np.pad(spaced, ((0, rows), (0, 4 * columns)), "wrap"))[0]


def published(labels: np.ndarray, max_link: float = 0) -> Merging:
    return merge_published(link_isols(ArrayIsols(labels, PIXEL_SIZE), max_link)[1])


def link_pixels(labels: np.ndarray, max_link: float) -> int:
    """Unlimited links reach across the empty corners between copies, so they grow faster."""
    return int(link_isols(ArrayIsols(labels, PIXEL_SIZE), max_link)[1].total_length.sum())


def main() -> None:
    timed = partial(best_time, clock=time.process_time)
    small = quesnel_isols()
    large = tenfold(small)
    if np.flatnonzero(published(small).trimmed).tolist() != plain_termination(small):
        raise SystemExit("The plain version trims other nodes.")
    plain, ours = timed(partial(plain_termination, small), 2), timed(partial(published, small))
    print_table(
        ["ISOLs", "Sets and a heap (s)", "Crownwise (s)", "Times faster (target 3)"],
        [[f"{small.max():,}", plain, ours, plain / ours]],
    )
    rows = []
    for name, max_link in (("none", 0), ("10 m", 10)):
        one = timed(partial(published, small, max_link))
        ten = timed(partial(published, large, max_link), 2)
        growth = link_pixels(large, max_link) / link_pixels(small, max_link)
        rows.append([name, one, ten, ten / one, growth])
    sizes = [f"{labels.max():,} ISOLs (s)" for labels in (small, large)]
    print_table(["MAX_LINK", *sizes, "Ratio (target 13)", "Ratio of link pixels"], rows)


if __name__ == "__main__":
    main()
