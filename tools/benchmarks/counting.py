"""Counting on a 12-megapixel photograph beside scikit-learn, and how clustering grows."""

from __future__ import annotations

import shutil
import tempfile
from functools import partial

import numpy as np
from scipy import ndimage

from crownwise.core.counting import cluster_pixels
from crownwise.tools.accuracy.counting import ours, peer_labels, read_plot
from crownwise.tools.benchmarks.measure import best_time, plots, print_table, run_measured

# By the wall's clock: processor time would count the idle threads of BLAS, which spin.
timed = partial(best_time, repeats=3)


def speckled_crowns(count: int) -> np.ndarray:
    """Return a mask of `count` pixels, a quarter of its area, in ragged patches and specks."""
    random, side = np.random.default_rng(0), int(2 * count**0.5)
    field = ndimage.gaussian_filter(random.normal(size=(side, side)), 6)
    field += random.normal(0, field.std() / 3, field.shape)
    return field >= np.partition(field.ravel(), -count)[-count]


def counting_table() -> None:
    folder = plots() / "counting" / "orange_0051"
    plot = read_plot(folder)
    with tempfile.TemporaryDirectory() as scratch:
        settings = {
            # A copy, as QGIS leaves statistics beside a raster that it opens.
            "INPUT": shutil.copy(folder / "rgb.tif", scratch),
            "TRAINING": folder / "training.geojson",
            "CLASS_FIELD": "class",
            "TARGET_CLASS": "target",
            "OUTPUT": f"{scratch}/trees.gpkg",
            "OUTPUT_REPORT": f"{scratch}/report.html",
        }
        arguments = [f"{name}={value}" for name, value in settings.items()]
        usage = run_measured(["qgis_process", "run", "crownwise:counttrees", "--", *arguments])

    peer = timed(partial(peer_labels, plot))
    times = {
        "scikit-learn's quadratic discriminant and ndimage.label": peer,
        "Default method": timed(partial(ours, plot)),
        "Default method, diameter estimated": timed(partial(ours, plot, estimates=True)),
    }
    print_table(
        ["12 megapixels, from the file", "Seconds", "Ratio to the peer (at most 2)"],
        [(name, seconds, seconds / peer) for name, seconds in times.items()],
    )
    print_table(
        ["The same, diameter estimated", "Seconds", "Peak MB (under 1,500)"],
        [("qgis_process with a report", usage.seconds, round(usage.peak_mb))],
    )


def clustering_table() -> None:
    small, large = speckled_crowns(100_000), speckled_crowns(1_000_000)
    # Ten small runs last as long as one large one, so that both meet the same disturbances.
    once = timed(lambda: [len(cluster_pixels(small).centres) for _ in range(10)]) / 10
    tenfold = timed(partial(cluster_pixels, large))
    print_table(
        ["Target pixels clustered", "Seconds", "Ratio (at most 13)"],
        [("100,000", once, 1.0), ("1,000,000", tenfold, tenfold / once)],
    )


def main() -> None:
    counting_table()
    clustering_table()


if __name__ == "__main__":
    main()
