"""F1 of the peer's segments before and after `mergeisols`, by site, with no diameter given."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core.crowns import (
    ArrayIsols,
    link_isols,
    map_tiles,
    merge_guarded,
    merge_published,
    plan_crowns,
)
from ...core.crowns.mapping import MIN_ISOLS, MergeRules, Plan
from ...core.geometry.tracing import trace_outlines
from ..benchmarks.measure import print_table
from .crown_plots import FRAGMENTED, GOOD, Plot, f1_by_site, peer_segments, read_plots

Rows = Iterator[tuple[str, Sequence[BaseGeometry]]]
_LEFT_OUT = " ".join(
    f"training/neon_{place}_*" for place in ("blan", "clbj", "dsny", "leno", "scbi", "tall")
)
_TUNING = "crowns/idtrees* crowns/neon*"


def repairs(plot: Plot, plan: Plan, what: str, smoothing: float) -> Rows:
    """The steps of `merge_isols`, with one plan for all, so that the network runs once."""
    labels = peer_segments(plot.scene.values, plot.diameter, smoothing)
    isols = ArrayIsols(labels, plot.scene.pixel_size)
    index, links = link_isols(isols, MergeRules().longest_link(isols))

    def crowns(nodes: np.ndarray) -> Sequence[BaseGeometry]:
        of_label = np.zeros(labels.max() + 1, np.int32)
        of_label[index.ids] = nodes + 1
        return trace_outlines(of_label[labels]).geometries()

    yield f"Peer's {what}", crowns(np.arange(len(index)))
    published = merge_published(link_isols(isols)[1])
    yield f"{what}, published method", crowns(published.crowns(MIN_ISOLS["published"]))
    yield f"{what}, no `SURFACE`", crowns(merge_guarded(isols, index, links, None).crowns(2))
    merging = merge_guarded(isols, index, links, plan, trees_only=True)
    nodes = merging.crowns(2)
    yield f"{what}, `SURFACE`", crowns(nodes)
    yield f"{what}, `TREES_ONLY`", crowns(np.where(merging.crown_ids(nodes), nodes, -1))


def results(plot: Plot) -> Rows:
    plan = plan_crowns(plot.scene, true_scale=plot.true_scale)
    assert plan is not None
    yield "`mapcrowns`", [crown for tile in map_tiles(plan) for crown in tile.outlines.geometries()]
    if plot.scene.n_bands >= 3:
        yield from repairs(plot, plan, "good segments", GOOD)
        yield from repairs(plot, plan, "fragments", FRAGMENTED)
    else:
        yield from repairs(plot, plan, "segments", FRAGMENTED)


def print_scores(title: str, plots: Sequence[Plot]) -> None:
    tallies = defaultdict(list)
    for plot in plots:
        for name, crowns in results(plot):
            tallies[name].append((plot.site, plot.tally(crowns)))
    scores = {name: f1_by_site(own) for name, own in tallies.items()}
    rows = [
        [f"… {name}" if "," in name else name, *f1.values(), f"{np.mean([*f1.values()]):.3f}"]
        for name, f1 in scores.items()
    ]
    print_table([title, *scores["`mapcrowns`"], "Mean"], rows)


def main() -> None:
    print_scores("Imagery", read_plots(f"{_LEFT_OUT} crowns/campo* crowns/paracou*"))
    print_scores("Heights", read_plots(_LEFT_OUT, "chm") + read_plots("crowns/china*", "dsm"))
    print_scores("Tuning imagery", read_plots(_TUNING))


if __name__ == "__main__":
    main()
