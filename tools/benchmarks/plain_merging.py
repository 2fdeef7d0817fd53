"""The published termination as one would first write it, with Python sets and a heap."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict

import numpy as np

Pair = tuple[int, int]


def plain_links(labels: np.ndarray) -> dict[Pair, set[int]]:
    """Return the link pixels of each pair of ISOLs, which do not touch and count from 1."""
    width = labels.shape[1] + 2
    image = np.pad(labels, 1, constant_values=-1).ravel().tolist()
    links: dict[Pair, set[int]] = defaultdict(set)
    for start, isol in enumerate(image):
        if isol > 0:
            for step in (1, width - 1, width, width + 1):
                end = start + step
                while not image[end]:
                    end += step
                if image[end] > 0 and image[end] != isol:
                    pair = min(isol, image[end]) - 1, max(isol, image[end]) - 1
                    links[pair].update(range(start + step, end, step))
    return links


def plain_tree(count: int, links: dict[Pair, set[int]]) -> tuple[list[int], list[int]]:
    """Return each node's parent and A_merge."""
    near: list[dict[int, tuple[set[int], Pair]]] = [{} for _ in range(count)]
    for (a, b), pixels in links.items():
        near[a][b] = near[b][a] = pixels, (a, b)
    heap = [(len(pixels), pair, *pair) for pair, pixels in links.items()]
    heapq.heapify(heap)
    parent, areas = list(range(count)), [0] * count
    while heap:
        area, _, a, b = heapq.heappop(heap)
        if parent[a] != a or parent[b] != b:
            continue
        node = parent[a] = parent[b] = len(parent)
        parent.append(node)
        areas.append(area)
        near.append({})
        for other in (near[a].keys() | near[b].keys()) - {a, b}:
            edges = [near[other].pop(old) for old in (a, b) if old in near[other]]
            pixels, tie = edges[0]
            if len(edges) == 2:
                pixels, tie = pixels | edges[1][0], min(tie, edges[1][1])
            near[node][other] = near[other][node] = pixels, tie
            heapq.heappush(heap, (len(pixels), tie, other, node))
        near[a] = near[b] = {}
    return parent, areas


def plain_trimmed(count: int, parent: list[int], areas: list[int]) -> list[int]:
    breaks: Counter[int] = Counter()
    for node in range(count):
        highest = None
        while parent[node] != node:
            step, node = areas[parent[node]] - areas[node], parent[node]
            if highest is None:
                highest = step
            elif step > highest:
                highest = step
                breaks[node] += 1
    threshold = sorted(breaks.values())[math.ceil(0.75 * len(breaks)) - 1]
    trimmed = set()
    for node in (node for node, total in breaks.items() if total > threshold):
        while node not in trimmed:
            trimmed.add(node)
            node = parent[node]
    return sorted(trimmed)


def plain_termination(labels: np.ndarray) -> list[int]:
    """Return the trimmed nodes. Of the five parameters, it measures A_merge alone."""
    count = int(labels.max())
    return plain_trimmed(count, *plain_tree(count, plain_links(labels)))
