"""F1 of crowns on the labelled plots, by site, beside the peer and the published method."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby
from typing import Callable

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
from ...core.crowns.guarded.tree import LONGEST_LINK, Weights
from ...core.outlines import trace_outlines
from ..benchmarks.measure import plots, print_table
from .crown_plots import (
    FRAGMENTED,
    GOOD,
    Plot,
    f1_by_site,
    height_plots,
    image_plots,
    peer_segments,
    read_plot,
)
from .crown_weights import fit_weights, training_cases

Method = Callable[[Plot], Sequence[BaseGeometry]]
_PUBLISHED_MIN_ISOLS = 7


def mapped(
    plot: Plot,
    *,
    diameter: bool = True,
    examples: bool = False,
    weights: Mapping[str, Weights] | None = None,
) -> list[BaseGeometry]:
    given = plot.diameter_m if diameter else None
    plan = plan_crowns(plot.scene, given, plot.examples if examples else ())
    if plan is None:
        return []
    if weights:
        plan = replace(plan, weights=weights[plot.site])
    return [crown for tile in map_tiles(plan) for crown in tile.outlines.geometries()]


def with_other_examples(plot: Plot, seed: int) -> list[BaseGeometry]:
    """The plot's own examples are one draw, and another can be less lucky."""
    chosen = np.random.default_rng([seed, len(plot.truth)]).permutation(len(plot.truth))[:5]
    return mapped(replace(plot, examples=[plot.truth[i] for i in chosen]), examples=True)


@cache
def segments(plot: Plot, smoothing: float) -> np.ndarray:
    return peer_segments(plot.scene.values, plot.diameter, smoothing)


def merged(plot: Plot, smoothing: float, method: str) -> list[BaseGeometry]:
    """Return the peer's segments after `method`: none, guarded, shape or published."""
    labels, pixel = segments(plot, smoothing), plot.scene.pixel_size
    if method == "none":
        return trace_outlines(labels).geometries()
    isols = ArrayIsols(labels, pixel)
    isol_index, links = link_isols(isols, 0 if method == "published" else LONGEST_LINK * pixel)
    if method == "published":
        nodes = merge_published(links).crowns(_PUBLISHED_MIN_ISOLS)
    else:
        surface = plan_crowns(plot.scene, plot.diameter_m) if method == "guarded" else None
        nodes = merge_guarded(isols, isol_index, links, surface, plot.diameter_m).crowns(2)
    crown_of = np.zeros(labels.max() + 1, int)
    crown_of[isol_index.ids] = nodes + 1
    return trace_outlines(crown_of[labels]).geometries()


def merging_rows(what: str, smoothing: float) -> Iterator[tuple[str, Method]]:
    yield f"Peer's {what}", partial(merged, smoothing=smoothing, method="none")
    for name, method in (
        ("guarded", "guarded"),
        ("guarded, no SURFACE", "shape"),
        ("published", "published"),
    ):
        yield f"… after `mergeisols`, {name}", partial(merged, smoothing=smoothing, method=method)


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


def main() -> None:
    cases = training_cases()

    def mapping_rows(chosen: Sequence[Plot], source: str) -> list[tuple[str, Method]]:
        unseen = {
            site: fit_weights([case for case in cases[source] if case.plot.site != site])
            for site in {plot.site for plot in chosen}
        }
        return [
            ("`mapcrowns`", mapped),
            ("… weights fitted without the site", partial(mapped, weights=unseen)),
            ("… no diameter given", partial(mapped, diameter=False)),
        ]

    images, heights = image_plots(), height_plots()
    print_scores(
        "Imagery",
        images,
        [
            *mapping_rows(images, "colour"),
            ("… with EXAMPLES", partial(mapped, examples=True)),
            ("… with EXAMPLES, no diameter", partial(mapped, examples=True, diameter=False)),
            *(
                ("… with five random examples, 8 draws", partial(with_other_examples, seed=seed))
                for seed in range(8)
            ),
            *merging_rows("good segments", GOOD),
            *merging_rows("fragmented segments", FRAGMENTED),
        ],
    )
    rows = [*mapping_rows(heights, "heights"), *merging_rows("segments", FRAGMENTED)]
    print_scores("Heights", heights, rows)

    single = read_plot(plots() / "crowns" / "australia_single" / "rgb.tif")
    methods = {
        "Peer": merged(single, GOOD, "none"),
        "`mapcrowns`": mapped(single),
        "… no diameter given": mapped(single, diameter=False),
    }
    print_table(
        ["One eucalypt crown", "Pieces"],
        [[name, single.tally(crowns)[1] - 1] for name, crowns in methods.items()],
    )


if __name__ == "__main__":
    main()
