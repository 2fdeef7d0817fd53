"""How the scoring of crowns grows with their number, beside trying every pair."""

from __future__ import annotations

import time
from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment
from shapely.geometry import Polygon

from crownwise.core.assessment import assess
from crownwise.tools.benchmarks.measure import best_time, print_table


def crowns(count: int, seed: int) -> list[Polygon]:
    """Return discs of about 5 m, shaken about a grid of 5 m."""
    rng = np.random.default_rng(seed)
    centres = 5 * np.column_stack(np.divmod(np.arange(count), int(count**0.5)))
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    disc = np.column_stack([np.cos(angles), np.sin(angles)])
    return [Polygon(xy + rng.normal(0, 0.7, 2) + disc * rng.uniform(2, 3)) for xy in centres]


def every_pair(found: list[Polygon], reference: list[Polygon]) -> int:
    def can_match(a: Polygon, b: Polygon) -> bool:
        return a.intersects(b) and a.intersection(b).area >= 0.4 * a.union(b).area

    allowed = np.array([[can_match(a, b) for b in reference] for a in found])
    return int(allowed[linear_sum_assignment(allowed, maximize=True)].sum())


def main() -> None:
    rows = []
    for count in (500, 3_000, 30_000):
        layers = crowns(count, 1), crowns(count, 2)
        ours = best_time(partial(assess, *layers), 1, time.process_time)
        peer = best_time(partial(every_pair, *layers), 1, time.process_time) if count < 1000 else 0
        rows.append((f"{count:,}", ours, 1e6 * ours / count, peer / ours or "–"))
    print_table(["Crowns", "CPU seconds", "µs a crown", "Times faster than every pair"], rows)


if __name__ == "__main__":
    main()
