"""The published ISOL merging, word for word and slowly, with scenes to try it on."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations

import numpy as np

COMPASS = [(r, c) for r in (-1, 0, 1) for c in (-1, 0, 1) if r or c]


def random_isols(seed, shape=(36, 44), count=32):
    """Patches with any ids. By seed they touch, are ragged, or lie far apart."""
    rng = np.random.default_rng(seed)
    centres = rng.random((count, 2)) * shape
    distances = np.linalg.norm(np.indices(shape).transpose(1, 2, 0)[:, :, None] - centres, axis=3)
    nearest, second = np.moveaxis(np.sort(distances, axis=2)[..., :2], 2, 0)
    labels = rng.choice(10**6, count, replace=False)[distances.argmin(axis=2)] + 1
    valleys = [nearest > 6, second - nearest < 1.2, rng.random(shape) < 0.25, nearest > 1.3]
    return np.where(valleys[seed % 4], 0, labels)


class Reference:
    """Nodes are numbered from 0, and `ids` has the label of each leaf."""

    def __init__(self, labels, longest=math.inf):
        owner = {pixel: int(label) for pixel, label in np.ndenumerate(labels) if label}
        self.ids = list(dict.fromkeys(owner.values()))
        owner = {pixel: self.ids.index(label) for pixel, label in owner.items()}
        for steps in ([(0, 1), (1, 0)], [(1, 1), (1, -1)]):
            owner = {
                (r, c): isol
                for (r, c), isol in owner.items()
                if all(owner.get((r + dr, c + dc), isol) == isol for dr, dc in steps)
            }
        self.owner = owner
        self.edges = [
            (r, c)
            for (r, c), isol in owner.items()
            if any(owner.get((r + dr, c + dc)) != isol for dr, dc in COMPASS)
        ]
        self.links = defaultdict(set)
        for start in self.edges:
            for step in COMPASS:
                self._walk(start, step, labels.shape, longest)
        self._agglomerate()

    def _walk(self, start, step, shape, longest):
        run, (r, c) = [], start
        while 0 <= (r := r + step[0]) < shape[0] and 0 <= (c := c + step[1]) < shape[1]:
            if (r, c) in self.owner:
                pair = sorted([self.owner[start], self.owner[r, c]])
                if pair[0] != pair[1] and len(run) * math.hypot(*step) <= longest:
                    self.links[tuple(pair)].add((frozenset([start, (r, c)]), frozenset(run)))
                return
            run.append((r, c))

    def _between(self, a, b):
        pairs = [(min(i, j), max(i, j)) for i in self.members[a] for j in self.members[b]]
        pairs = [pair for pair in pairs if pair in self.links]
        return pairs, [run for pair in pairs for _, run in self.links[pair]]

    def _agglomerate(self):
        self.members = [{leaf} for leaf in range(len(self.ids))]
        self.parent = list(range(len(self.ids)))
        self.runs = [[] for _ in self.ids]
        alive = set(self.parent)
        while True:
            options = []
            for a, b in combinations(alive, 2):
                pairs, runs = self._between(a, b)
                if pairs:
                    options.append((len(set().union(*runs)), min(pairs), a, b))
            if not options:
                return
            *_, a, b = min(options)
            node = self.parent[a] = self.parent[b] = len(self.parent)
            self.parent.append(node)
            self.runs.append(self._between(a, b)[1])
            self.members.append(self.members[a] | self.members[b])
            alive = alive - {a, b} | {node}

    def pixels(self, node):
        return [pixel for pixel, isol in self.owner.items() if isol in self.members[node]]

    def parameters(self, node):
        runs, members = self.runs[node], self.members[node]
        area = len(set().union(*runs))
        under = [n for n, others in enumerate(self.members) if others <= members]
        return {
            "a_merge": area,
            "lw_ratio": (sum(map(len, runs)) / len(runs)) ** 2 / area if runs else 0,
            "n_pix": len(self.pixels(node)),
            "n_edge": sum(self.owner[pixel] in members for pixel in self.edges),
            "a_cumul": len({pixel for n in under for run in self.runs[n] for pixel in run}),
        }

    def path(self, node):
        return [node] if self.parent[node] == node else [node, *self.path(self.parent[node])]

    def terminate(self, parameter="a_merge", denominator=None, equation=4, percent=25):
        """Returns each node's breaks, the trimmed nodes, and each leaf's terminal node."""
        f = []
        for node in range(len(self.parent)):
            values = self.parameters(node)
            below = values[denominator] if denominator else 1
            f.append(values[parameter] / below if below else 0)
        breaks, leaves = Counter(), range(len(self.ids))
        for path in map(self.path, leaves):
            formed = [max(node - len(leaves) + 1, 0) for node in path]
            d = [
                (f[path[j + 1]] - f[path[j]]) / (formed[j + 1] - formed[j] if equation == 3 else 1)
                for j in range(len(path) - 1)
            ]
            breaks.update(path[j + 1] for j in range(1, len(d)) if d[j] > max(d[:j]))
        counts = sorted(breaks.values())
        position = math.ceil(Fraction(100 - percent, 100) * len(counts))
        threshold = counts[position - 1] if position else 0
        trimmed = {n for node in breaks if breaks[node] > threshold for n in self.path(node)}
        groups = [[n for n in self.path(leaf) if n not in trimmed][-1] for leaf in leaves]
        return [breaks[node] for node in range(len(f))], sorted(trimmed), groups

    def distances(self, node):
        """Returns how far each of a node's pixels lies from their centroid."""
        pixels = np.array(self.pixels(node))
        return np.linalg.norm(pixels - pixels.mean(axis=0), axis=1)
