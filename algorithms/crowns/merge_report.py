"""The report of `mergeisols`: the ranked candidates over the image, as in the paper's results."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ...core import Progress, Window
from ...core.crowns import Merging
from ...core.crowns.isols import IsolIndex
from ...core.crowns.outlines import Crowns
from ...core.crowns.published import edge_pixels
from ...core.raster.coarsened import Coarsened
from ...core.runtime.text import tr
from ..io.isols.hierarchy_table import Settings
from ..io.isols.sources import Isols
from ..io.rasters.regridding import Regridded
from ..io.rasters.scene import RasterScene
from ..report import Figure, Report, Series, draw_picture, draw_plot, stretched
from ..report.gallery import draw_gallery
from .termination import parameter_name

_MOST_SHOWN, _SIDE = 24, 240
_MARGIN = 0.15  # Of a candidate's longer side.
_DIMMED = 0.6  # The brightness round a candidate, as yellow alone is lost on sunlit leaves.
_OWN_EDGE, _OTHER_EDGE = np.array([[255, 225, 77], [77, 225, 255]])[..., None]
# With no image: the valleys, other ISOLs, and the candidate's own.
_PLAIN = np.array([[30, 36, 32], [110, 120, 114], [63, 155, 87]], np.uint8).T


@dataclass(frozen=True)
class Merged:
    """`candidates` has the columns of OUTPUT_CANDIDATES, in order of rank."""

    isols: Isols
    isol_index: IsolIndex
    merging: Merging
    settings: Settings
    crowns: Crowns
    candidates: dict[str, np.ndarray]

    @cached_property
    def written(self) -> np.ndarray:
        """The place in `crowns` of each crown that is not left out, in the order of their ids."""
        return np.flatnonzero(self.merging.crown_ids(self.crowns.nodes))


def write_report(
    path: Path, merged: Merged, image: RasterScene | None, by_sum: bool, progress: Progress
) -> None:
    report = Report(tr("Merged ISOLs of {name}").format(name=merged.isols.name))
    count = len(merged.candidates["rank"])
    report.numbers(
        {
            tr("ISOLs"): len(merged.isol_index),
            tr("Candidates"): count,
            tr("Crowns"): len(merged.written),
        }
    )
    if count:
        _add_candidates(report, merged, image, by_sum, progress)
    else:
        report.note(tr("No group has enough ISOLs to be a candidate, so none were merged."))
    if merged.settings.method == "published":
        _add_breaks(report, merged)
    report.write(path)


def _add_candidates(
    report: Report, merged: Merged, image: RasterScene | None, by_sum: bool, progress: Progress
) -> None:
    shown = {name: values[:_MOST_SHOWN].tolist() for name, values in merged.candidates.items()}
    report.heading(tr("Candidates"))
    order = (
        tr("They are ranked by rising sum, as in the paper's tables, so small ones come first.")
        if by_sum
        else tr("They are ranked by rising score, so the least compact come first.")
    )
    text = tr(
        "Each candidate may be one broken crown. {order} Here are the first {count}, with their "
        "ISOLs in yellow and the others in blue."
    )
    report.paragraph(text.format(order=order, count=len(shown["rank"])))
    report.figure(draw_gallery(_gallery(merged, shown, image, progress)))
    headers = {
        "rank": tr("Rank"),
        "crown_id": tr("Crown"),
        "n_isols": tr("ISOLs"),
        "mad": tr("Mean distance (m)"),
        "max_ad": tr("Greatest (m)"),
        "score": tr("Score"),
        "sum_score": tr("Sum"),
    }
    report.table(list(headers.values()), zip(*(shown[name] for name in headers)))
    report.paragraph(
        tr(
            "Distances are those of a candidate's pixels from their centroid. The score is their "
            "mean over their greatest, and the sum is the score times the number of pixels."
        )
    )


def _gallery(
    merged: Merged, shown: dict[str, list[int]], image: RasterScene | None, progress: Progress
) -> Iterator[tuple[Figure, str]]:
    for rank, crown, size in zip(shown["rank"], shown["crown_id"], shown["n_isols"]):
        progress.update((rank - 1) / len(shown["rank"]))
        picture, width = _picture(merged, merged.written[crown - 1], image)
        caption = tr("{rank}. Crown {crown}: {size} ISOLs, in a view of {width:,.0f} m")
        yield draw_picture(picture), caption.format(rank=rank, crown=crown, size=size, width=width)


def _picture(merged: Merged, crown: int, image: RasterScene | None) -> tuple[np.ndarray, float]:
    """Return a square view of a crown, white beyond the ISOLs' grid, and its side in metres."""
    isols, box = merged.isols, merged.crowns.boxes[crown]
    side = (box[2:] - box[:2]).max() * (1 + 2 * _MARGIN)
    along = ((np.arange(_SIDE) + 0.5) / _SIDE - 0.5) * side
    places = np.floor((box[:2] + box[2:])[:, None] / 2 + along).astype(int)
    rows, columns = clipped = np.clip(places, 0, np.array(isols.scene.shape)[:, None] - 1)
    window = Window(int(rows[0]), int(columns[0]), int(rows[-1]) + 1, int(columns[-1]) + 1)
    labels = isols.scene.read(window)[np.ix_(rows - window.top, columns - window.left)]
    is_own = np.isin(labels, merged.isol_index.ids[merged.crowns.of_leaf == crown])
    if image is None:
        picture = _PLAIN[:, (labels > 0).astype(int) + is_own]
    else:
        scene = Regridded(image, isols.frame, isols.scene.shape, isols.scene.pixel_size)
        step = max(int(side // _SIDE), 1)
        down, across = rows // step, columns // step
        coarse = Window(int(down[0]), int(across[0]), int(down[-1]) + 1, int(across[-1]) + 1)
        values = Coarsened(scene, step).read(coarse)
        picture = stretched(values[:, down - coarse.top][:, :, across - coarse.left])
        picture[:, ~is_own] = picture[:, ~is_own] * _DIMMED
    is_edge = edge_pixels(np.pad(labels, 1, "edge"))[1:-1, 1:-1] & (labels > 0)
    picture[:, is_edge] = (picture[:, is_edge] + _OTHER_EDGE) // 2
    picture[:, is_edge & is_own] = _OWN_EDGE
    picture[:, np.logical_or.outer(*(places != clipped))] = 255
    return picture, side * isols.scene.pixel_size


def _add_breaks(report: Report, merged: Merged) -> None:
    merging = merged.merging
    report.heading(tr("Where merging stopped"))
    text = tr(
        "A break is a jump in {parameter} on the way from an ISOL to the largest group. Merges "
        "with more than {threshold} breaks were undone, and a candidate has at least {least} ISOLs."
    )
    name, least = parameter_name(merged.settings.termination), merged.settings.min_isols
    report.paragraph(text.format(parameter=name, threshold=merging.threshold, least=least))
    counts, merges = np.unique(merging.breaks[merging.breaks > 0], return_counts=True)
    kept = counts <= merging.threshold
    series = [
        Series(label, counts[part], merges[part], "points")
        for label, part in ((tr("Up to the threshold"), kept), (tr("Above it"), ~kept))
    ]
    report.figure(
        draw_plot(series, tr("Breaks at a merge"), tr("Merges")),
        tr("The histogram of the counts of breaks, without the merges that have none."),
    )
