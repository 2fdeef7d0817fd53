"""Ground plots, and the metrics above those that can be used."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import listed, tr
from .sources import Source


@dataclass(frozen=True)
class GroundPlots:
    """Polygons in pixel coordinates, each with a name and a value of `attribute`, or NaN."""

    outlines: Sequence[BaseGeometry]
    values: np.ndarray
    names: Sequence[str]
    attribute: str


@dataclass(frozen=True)
class MeasuredPlots:
    """The plots that have a value and data above them. `centres` is (n, 2), in pixels."""

    names: list[str]
    values: np.ndarray
    metrics: np.ndarray
    hectares: np.ndarray
    centres: np.ndarray

    @property
    def side(self) -> float:
        """The side in metres of a square of the median plot's area."""
        return float(np.median(self.hectares) ** 0.5 * 100)


def measure_plots(
    plots: GroundPlots, source: Source, fewest: int, needed: Sequence[str], progress: Progress
) -> MeasuredPlots:
    """Warn of the plots that are left out, and raise if under `fewest` remain.

    A plot that lacks one of the metrics `needed` counts as off the data.
    """
    metrics, shares = np.zeros((len(plots.names), len(source.names))), np.zeros(len(plots.names))
    for number, outline in enumerate(plots.outlines):
        progress.update(number / len(shares))
        metrics[number], shares[number] = source.of_plot(outline)
    if not shares.any():
        message = tr("No plot lies on the data of {raster}; check the CRS of both.")
        raise CrownwiseError(message.format(raster=source.name))
    is_off = shares < source.least_of_a_plot
    is_off |= np.isnan(metrics[:, [source.names.index(name) for name in needed]]).any(axis=1)
    is_used, reasons = np.ones(len(shares), bool), []
    for is_bad, message in (
        (~np.isfinite(plots.values), tr("Plots with no value of {field} are left out: {plots}.")),
        (plots.values < 0, tr("Plots whose {field} is negative are left out: {plots}.")),
        (is_off, tr("Plots that lie off the data of {raster}, or partly, are left out: {plots}.")),
    ):
        if names := [plots.names[number] for number in np.flatnonzero(is_bad & is_used)]:
            words = {"field": plots.attribute, "raster": source.name, "plots": listed(names)}
            reasons.append(message.format(**words))
        is_used &= ~is_bad
    used = np.flatnonzero(is_used)
    if len(used) < fewest:
        message = tr("Too few plots: {count} can be used, and it takes at least {fewest}.")
        raise CrownwiseError(" ".join([message.format(count=len(used), fewest=fewest), *reasons]))
    for reason in reasons:
        progress.warn(reason)
    outlines = [plots.outlines[number] for number in used]
    return MeasuredPlots(
        names=[plots.names[number] for number in used],
        values=plots.values[used],
        metrics=metrics[used],
        hectares=np.array([each.area for each in outlines]) * source.scene.pixel_size**2 / 10_000,
        centres=np.array([each.centroid.coords[0] for each in outlines]),
    )
