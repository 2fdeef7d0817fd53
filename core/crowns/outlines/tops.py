"""The highest pixel of each crown."""

from __future__ import annotations

import numpy as np


def highest_pixels(labels: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """Return the flat index of the highest value in each of the labels 1 to `count`.

    Of a flat top, it is the pixel nearest to the middle.
    """
    flat, values = labels.ravel(), values.ravel()
    starts = np.flatnonzero(np.diff(flat, prepend=-1))
    run_maxima = np.fmax.reduceat(values, starts)
    labelled = np.flatnonzero(flat[starts])
    rising = labelled[np.argsort(run_maxima[labelled])]
    maxima = np.zeros(count + 1, values.dtype)
    maxima[flat[starts[rising]]] = run_maxima[rising]  # The last value assigned stays.
    maxima[0] = np.nan

    pixels = np.flatnonzero(values == maxima.take(flat))
    label = flat[pixels]
    ties = np.bincount(label)[label]
    # In whole numbers, so that the choice does not depend on where the window starts.
    off_centre = sum(
        (ties * axis - np.bincount(label, axis)[label]) ** 2
        for axis in np.divmod(pixels, labels.shape[1])
    )
    order = np.lexsort((off_centre, label))
    return pixels[order[np.flatnonzero(np.diff(label[order], prepend=0))]]
