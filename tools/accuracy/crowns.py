"""F1 of crowns on the labelled plots, by site, beside the peer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Callable

import numpy as np
from shapely.affinity import scale
from shapely.geometry.base import BaseGeometry

from ...core.geometry.tracing import trace_outlines
from ..benchmarks.measure import print_table
from ..training.manifest import Split, labelled_crowns
from .crown_plots import (
    FRAGMENTED,
    GOOD,
    Plot,
    f1_by_site,
    mapped,
    on_metre_pixels,
    peer_segments,
    read_plots,
)

Method = Callable[[Plot], Sequence[BaseGeometry]]
UNSEEN = labelled_crowns(Split.TEST)
ELSEWHERE = "validation/* crowns/paracou*"


def by_peer(plot: Plot, smoothing: float) -> list[BaseGeometry]:
    return trace_outlines(peer_segments(plot.scene.values, plot.diameter, smoothing)).geometries()


def print_scores(title: str, chosen: Sequence[Plot], methods: Sequence[tuple[str, Method]]) -> None:
    """Neighbouring methods of one name are pooled."""
    names, scores = [], []
    for name, group in groupby(methods, lambda named: named[0]):
        names.append(name)
        scores.append(f1_by_site((p.site, p.tally(run(p))) for _, run in group for p in chosen))
    print_table(
        [title, *scores[0], "Mean"],
        [
            [name, *by_site.values(), f"{np.mean(list(by_site.values())):.3f}"]
            for name, by_site in zip(names, scores)
        ],
    )


def _by_heights_alone(plot: Plot) -> list[BaseGeometry]:
    assert plot.heights is not None
    step = plot.heights.pixel_size / plot.scene.pixel_size
    crowns = mapped(replace(plot, scene=plot.heights, heights=None))
    return [scale(crown, step, step, origin=(0, 0)) for crown in crowns]


def mapping_rows(smoothing: float) -> list[tuple[str, Method]]:
    return [
        ("`mapcrowns`", mapped),
        ("… given the true diameter", partial(mapped, diameter=True)),
        *(("… given five examples, 3 draws", partial(mapped, seed=seed)) for seed in range(3)),
        ("Peer, given the true diameter", partial(by_peer, smoothing=smoothing)),
    ]


def main() -> None:
    print_scores("Imagery", read_plots(UNSEEN), mapping_rows(GOOD))
    heights = read_plots(UNSEEN, "chm")
    print_scores("Heights, 0.5 m", heights, mapping_rows(FRAGMENTED))
    print_scores("Heights, 1 m", list(map(on_metre_pixels, heights)), [("`mapcrowns`", mapped)])
    for title, raster in (("Tuning imagery", "rgb"), ("Tuning heights", "chm")):
        tuning = read_plots(labelled_crowns(Split.TUNING), raster)
        print_scores(title, tuning, [("`mapcrowns`", mapped)])
    both = read_plots(UNSEEN, with_heights=True)
    print_scores(
        "Plots with both",
        both,
        [
            ("Image", lambda plot: mapped(replace(plot, heights=None))),
            ("Heights", _by_heights_alone),
            ("Image and `HEIGHTS`", mapped),
        ],
    )
    print_scores("Imagery", read_plots(ELSEWHERE), mapping_rows(GOOD))
    (single,) = read_plots("crowns/australia_single")
    print_table(
        ["One eucalypt crown", "Pieces"], [["`mapcrowns`", single.tally(mapped(single))[1] - 1]]
    )


if __name__ == "__main__":
    main()
