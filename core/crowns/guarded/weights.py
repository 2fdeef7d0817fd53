"""The guarded method's weights, with a column for each source of evidence.

`tools/accuracy/crown_weights.py` fits them and rewrites the two tables.
"""

from __future__ import annotations

from .tree import Weights

SOURCES = "colour", "grey", "heights", "shape"

_PAIR = {
    "constant": (-0.64, -0.54, -0.72, -0.66),
    "size": (-0.62, -0.71, -0.66, -0.88),
    "oversize": (-0.44, -0.42, -0.14, -0.53),
    "added spread": (-1.34, -0.94, -2.71, -2.23),
    "colour difference": (-0.96, 0.0, 0.0, 0.0),
    "valley depth": (-0.68, -0.99, -1.45, 0.0),
    "divide": (-0.83, -0.46, -0.99, 0.0),
    "big divide": (-1.17, -0.48, 0.0, 0.0),
}
_CROWN = {
    "constant": (-0.86, -1.78, 0.61, -1.09),
    "size": (0.02, 0.06, 0.02, 0.17),
    "size squared": (-0.35, -0.31, -0.56, -0.54),
    "oversize squared": (-0.19, -0.18, -0.09, -0.17),
    "spread": (-1.18, -0.74, -2.58, -1.79),
    "free outline": (0.93, 1.31, -0.22, 0.47),
    "height over rim": (0.69, 1.01, 0.52, 0.0),
    "prominence": (0.53, 0.18, 0.0, 0.0),
    "variation": (0.15, -0.02, 0.04, 0.0),
    "edge on rim": (1.29, -0.23, 0.64, 0.0),
    "divide on rim": (1.51, 1.82, -0.31, 0.0),
    "colour against rim": (0.69, 0.0, 0.0, 0.0),
    "smoothness": (-1.32, -1.95, 0.0, 0.0),
    "single ISOL": (0.04, -0.01, 0.52, 0.58),
    "contrast within": (-0.29, -0.17, -0.36, -0.05),
    "contrast to next": (0.24, 0.11, 0.41, 0.24),
}

WEIGHTS = {
    source: Weights(*({term: row[column] for term, row in t.items()} for t in (_PAIR, _CROWN)))
    for column, source in enumerate(SOURCES)
}
